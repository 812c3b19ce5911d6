//! Between any primitive integer and the `u64` that a snippet counts in.

use crate::residue::Integer;
use std::convert::TryFrom;

/// `n`, or 0 if it is negative: there is nothing to count below 0.
#[track_caller]
pub(crate) fn to_natural(n: impl Integer) -> u64 {
    match n.sign_and_size() {
        (true, _) => 0,
        (false, size) => u64::try_from(size).expect("the number must fit in a u64"),
    }
}

/// A result in the type of an argument that is no smaller.
pub(crate) fn from_natural<N: TryFrom<u64>>(n: u64) -> N {
    N::try_from(n)
        .ok()
        .expect("the result is at most the argument")
}

/// `x / d` for `x` below 2^53, where floats are exact and divide faster than integers.
#[inline]
pub(crate) fn quotient(x: u64, d: usize) -> u64 {
    (x as i64 as f64 / d as isize as f64) as i64 as u64
}

/// The square root, rounded down, of `x` below 2^52.
pub(crate) fn square_root(x: u64) -> usize {
    (x as f64).sqrt() as usize
}
