//! Running products of an arithmetic progression, such as factorials, eight at a time.
//!
//! Result `i + 8` is result `i` times eight factors. Their product is a polynomial in `i` of degree
//! 8, so that its values come from finite differences, by additions alone.

use crate::residue::Modular;
use crate::tuned::lanes::{dispatch, Block, Kernel, Lanes};

/// Setting up takes about as long as this many products do.
pub(crate) const FEWEST: usize = 1024;

/// `binomial::running_products` for at least `FEWEST` factors and an odd modulus that fits the lanes.
pub(crate) fn running_in_lanes<T: Modular>(
    mut product: T,
    count: usize,
    factor: impl Fn(usize) -> T,
    put: impl FnMut(usize, T),
) {
    let first = [0, 1, 2, 3, 4, 5, 6, 7].map(|i| {
        product *= factor(i);
        product
    });
    // The factor 2^32 cancels the one that Montgomery's reduction removes.
    let window = |i: usize| (i + 1..i + 9).map(&factor).product::<T>() * T::from(1 << 32);
    let mut steps: Vec<T> = (0..72).map(window).collect();
    for order in 1..9 {
        for i in (8 * order..72).rev() {
            steps[i] = steps[i] - steps[i - 8];
        }
    }
    dispatch(Running(&first, &steps, count, put));
}

/// The first eight results, the differences of each order, the count, and where the results go.
struct Running<'a, T, P>(&'a [T], &'a [T], usize, P);

impl<T: Modular, P: FnMut(usize, T)> Kernel for Running<'_, T, P> {
    #[inline(always)]
    fn run<V: Lanes>(self) {
        let Running(first, differences, count, mut put) = self;
        let modulus = T::modulus();
        let inverse = crate::tuned::montgomery::word_inverse(modulus);
        let (m, neg_inverse) = (
            V::splat(modulus as u32),
            V::splat(inverse.wrapping_neg() as u32),
        );
        let mut results = V::load(Block::of(first));
        let mut steps = [results; 9];
        for (step, lanes) in steps.iter_mut().zip(differences.chunks(8)) {
            *step = V::load(Block::of(lanes));
        }
        for start in (0..count).step_by(8) {
            let Block(lanes) = results.store();
            for (i, &x) in (start..count).zip(&lanes) {
                put(i, T::from_remainder(x as u64));
            }
            let mut wide = [
                results.mul_wide(steps[0]),
                results.swap().mul_wide(steps[0].swap()),
            ];
            for x in &mut wide {
                *x = x.add_wide(x.mul_wide(neg_inverse).mul_wide(m));
            }
            results = wide[0].swap().blend(wide[1]).shrink(m);
            for order in 0..8 {
                steps[order] = steps[order].add(steps[order + 1]).shrink(m);
            }
        }
    }
}
