//! The inner loops over rows of modints: dot products, and adding a multiple of a row to another.

use crate::residue::Modular;
#[cfg(feature = "tuned")]
use crate::tuned::{lanes::fits_lanes, row_multiples::add_multiple_in_lanes};

/// The sum of the products of `pairs`, reduced only once for a modulus of 32 bits.
#[inline]
pub(crate) fn dot<'a, T: Modular>(pairs: impl ExactSizeIterator<Item = (&'a T, &'a T)>) -> T {
    let m = T::modulus();
    if m >> 32 != 0 {
        return pairs.map(|(&a, &b)| a * b).sum();
    }
    let fits = (m * m).checked_mul(pairs.len() as u64).is_some();
    let terms = pairs.map(|(a, b)| a.remainder() * b.remainder());
    if fits {
        return T::from(terms.sum());
    }
    T::from_remainder((terms.map(u128::from).sum::<u128>() % m as u128) as u64)
}

/// Adds `factor * row` to `sum`, as far as the shorter of the two goes.
pub(crate) fn add_multiple<T: Modular>(sum: &mut [T], factor: T, row: &[T]) {
    if factor == T::default() {
        return;
    }
    #[cfg(feature = "tuned")]
    if fits_lanes::<T>() {
        return add_multiple_in_lanes(sum, factor, row);
    }
    for (x, &y) in sum.iter_mut().zip(row) {
        *x += factor * y;
    }
}
