//! Subset convolution: for each set, the sum of a[s] * b[t] over its splits into two disjoint parts.
//!
//! An index is a bit mask. The operands are padded with zeros to one power of two, which is the
//! length of the result. The result is empty if either operand is.
//!
//! - **Range:** modints of every modulus, primitive integers and `f64`; slices of any length.
//!   Integers are convolved in `i128`.
//! - **Panics:** when an integer overflows, in release builds too.
//! - **Complexity:** O(n log^2 n) for n values, with memory for 12 n. Tuned, a modulus below 2^30
//!   uses AVX2 where there is one.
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
use crate::tuned::subsets::subsets_in_lanes;

/// The sums `c[k]` of `a[i] * b[j]` over `i | j == k` and `i & j == 0`.
pub fn subset_convolution<T: Ring>(a: &[T], b: &[T]) -> Vec<T> {
    #[cfg(feature = "tuned")]
    if let Some(product) = subsets_in_lanes(a, b) {
        return product;
    }
    let len = mask_count(a, b);
    let product = ranked_product(&mut Scalars, widened(a, len), widened(b, len));
    product.into_iter().map(T::narrow).collect()
}

/// The ranked zeta transform of `a` and `b`, their product, and its Mobius transform, depth first.
///
/// The sets are visited from the full one down. `factors[k]` holds the operands once the top k
/// elements of the set are transformed, as polynomials in the rank with k + 1 terms. `products[z]`
/// holds the results beneath the top z elements that it lacks, from the last down. Those elements
/// can raise a rank by at most z, so z + 1 terms are enough.
#[inline(always)]
pub(crate) fn ranked_product<T: Copy + Default>(
    ring: &mut impl Arithmetic<T>,
    a: Vec<T>,
    b: Vec<T>,
) -> Vec<T> {
    let (len, bits) = (a.len(), a.len().max(1).trailing_zeros() as usize);
    let level = |k: usize| vec![T::default(); (len >> k) * (k + 1)];
    let mut factors = vec![[a, b]];
    factors.extend((1..=bits).map(|k| [level(k), level(k)]));
    let mut products: Vec<_> = (0..=bits).map(level).collect();
    for set in (0..len).rev() {
        let size = set.count_ones() as usize;
        for bit in (0..set.trailing_ones() as usize).rev() {
            let k = size - bit;
            let (parents, children) = factors.split_at_mut(k);
            for (from, to) in parents[k - 1].iter().zip(&mut children[0]) {
                for i in 0..1 << bit {
                    let (without, with) = (&from[i * k..][..k], &from[(i + (1 << bit)) * k..][..k]);
                    let sum = &mut to[i * (k + 1)..][..=k];
                    (sum[0], sum[k]) = (without[0], with[k - 1]);
                    for r in 1..k {
                        sum[r] = ring.add(without[r], with[r - 1]);
                    }
                }
            }
        }
        let ([a, b], lacking) = (&factors[size], bits - size);
        ring.upper_product(&a[..=size], &b[..=size], &mut products[lacking][..=lacking]);
        for bit in 0..(set | len).trailing_zeros() as usize {
            let z = lacking - bit;
            let (parents, children) = products.split_at_mut(z);
            let (with, without) = parents[z - 1].split_at_mut(z << bit);
            for i in 0..1 << bit {
                let (with, without) = (&mut with[i * z..][..z], &mut without[i * z..][..z]);
                let from = &children[0][i * (z + 1)..][..=z];
                for r in 0..z {
                    (with[r], without[r]) = (ring.subtract(with[r], from[r + 1]), from[r]);
                }
            }
        }
    }
    products[0].reverse();
    products.swap_remove(0)
}

/// What `ranked_product` needs of its values, which may be vectors.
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
