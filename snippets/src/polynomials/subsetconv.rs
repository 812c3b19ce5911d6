//! Subset convolution: for each set, the sum of a[s] * b[t] over its splits into two disjoint parts.
//!
//! An index is a bit mask. The operands are padded with zeros to one power of two, which is the
//! length of the result. The result is empty if either operand is.
//!
//! - **Range:** modints of every modulus, primitive integers and `f64`; slices of any length.
//!   Integers are convolved in `i128`.
//! - **Panics:** when an integer overflows, in release builds too.
//! - **Complexity:** O(n log^2 n) for n values, with memory for 13 n. Tuned, a modulus below 2^30
//!   takes a third of that, and uses AVX2 where there is one.
//! - **Tested:** against the sums over all pairs of indices, for moduli from 1 to `u64::MAX`.
//!
//! ```
//! use snippets::subsetconv::*;
//!
//! assert_eq!(subset_convolution(&[1, 2, 3, 4], &[1, 1, 1, 1]), [1, 3, 4, 10]);
//! ```
#![doc(alias = "subset_convolution")]

use crate::ring::{mask_count, widened, Ring};
#[cfg(feature = "tuned")]
use crate::tuned::subset_lanes::subsets_in_lanes;

/// The sums `c[k]` of `a[i] * b[j]` over `i | j == k` and `i & j == 0`.
pub fn subset_convolution<T: Ring>(a: &[T], b: &[T]) -> Vec<T> {
    #[cfg(feature = "tuned")]
    if T::IS_MODINT {
        if let Some(product) = subsets_in_lanes(a, b) {
            return product;
        }
    }
    let len = mask_count(a, b);
    let mut ranked = Ranked::new([widened(a, len), widened(b, len)], len, 0);
    ranked.multiply(&mut Scalars, 0, 0);
    let product = ranked.products[0].iter().rev();
    product.map(|&sum| T::narrow(sum)).collect()
}

/// The ranked zeta transform, the product and the Mobius transform, depth first to save memory.
pub(crate) struct Ranked<T> {
    len: usize,
    /// At k, the operands once the top k elements of the current set are transformed. Each value
    /// is then a polynomial in the rank, with k more terms.
    pub factors: Vec<[Vec<T>; 2]>,
    /// At z, the results beneath the top z elements that the set lacks, from the last down. Those
    /// elements can raise a rank by at most z, so each result has z more terms.
    pub products: Vec<Vec<T>>,
}

impl<T: Copy + Default> Ranked<T> {
    /// For `len` sets, whose values start as polynomials of degree at most `degree`.
    pub fn new(operands: [Vec<T>; 2], len: usize, degree: usize) -> Self {
        let bits = len.max(1).trailing_zeros() as usize;
        let level = |k: usize| vec![T::default(); (len >> k) * (degree + k + 1)];
        let mut factors = vec![operands];
        factors.extend((1..=bits).map(|k| [level(k), level(k)]));
        let products = (0..=bits).map(level).collect();
        Ranked {
            len,
            factors,
            products,
        }
    }

    /// Sets `products[0]`, beneath `held` elements that every set has and `lacked` that none has.
    #[inline(always)]
    pub fn multiply(&mut self, ring: &mut impl Arithmetic<T>, held: usize, lacked: usize) {
        for set in (0..self.len).rev() {
            let k = set.count_ones() as usize;
            let z = self.products.len() - 1 - k;
            for bit in (0..set.trailing_ones() as usize).rev() {
                let (parents, children) = self.factors.split_at_mut(k - bit);
                for (from, to) in parents[k - bit - 1].iter().zip(&mut children[0]) {
                    zeta_step(ring, from, to, 1 << bit, held + k - bit);
                }
            }
            let ([a, b], c) = (&self.factors[k], &mut self.products[z]);
            ring.upper_product(&a[..=held + k], &b[..=held + k], &mut c[..=lacked + z]);
            for bit in 0..(set | self.len).trailing_zeros() as usize {
                let (parents, children) = self.products.split_at_mut(z - bit);
                let to = &mut parents[z - bit - 1];
                mobius_step(ring, &children[0], to, 1 << bit, lacked + z - bit);
            }
        }
    }
}

/// Adds to each of `count` polynomials its partner with one more element, a rank higher.
#[inline(always)]
fn zeta_step<T: Copy>(
    ring: &impl Arithmetic<T>,
    from: &[T],
    to: &mut [T],
    count: usize,
    terms: usize,
) {
    for i in 0..count {
        let without = &from[i * terms..][..terms];
        let with = &from[(count + i) * terms..][..terms];
        let sum = &mut to[i * (terms + 1)..][..=terms];
        sum[0] = without[0];
        for r in 1..terms {
            sum[r] = ring.add(without[r], with[r - 1]);
        }
        sum[terms] = with[terms - 1];
    }
}

/// Takes `count` results without an element from those with it, and stores them after those.
#[inline(always)]
fn mobius_step<T: Copy>(
    ring: &impl Arithmetic<T>,
    from: &[T],
    to: &mut [T],
    count: usize,
    terms: usize,
) {
    let (with, without) = to.split_at_mut(count * terms);
    for i in 0..count {
        let (with, without) = (
            &mut with[i * terms..][..terms],
            &mut without[i * terms..][..terms],
        );
        let from = &from[i * (terms + 1)..][..=terms];
        for r in 0..terms {
            without[r] = from[r];
            with[r] = ring.subtract(with[r], from[r + 1]);
        }
    }
}

/// What `Ranked` needs of its values, which may be vectors.
pub(crate) trait Arithmetic<T> {
    fn add(&self, x: T, y: T) -> T;
    fn subtract(&self, x: T, y: T) -> T;
    /// Fills `c` with the terms from k on of the product of two polynomials of k + 1 terms.
    fn upper_product(&mut self, a: &[T], b: &[T], c: &mut [T]);
}

struct Scalars;

impl<T: Ring> Arithmetic<T> for Scalars {
    fn add(&self, x: T, y: T) -> T {
        x.plus(y)
    }
    fn subtract(&self, x: T, y: T) -> T {
        x.minus(y)
    }
    fn upper_product(&mut self, a: &[T], b: &[T], c: &mut [T]) {
        for (r, term) in c.iter_mut().enumerate() {
            let pairs = a.iter().skip(r).zip(b.iter().rev());
            *term = pairs.fold(T::default(), |sum, (x, &y)| sum.plus(x.times(y)));
        }
    }
}
