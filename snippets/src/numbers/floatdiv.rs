//! Integer quotients and square roots through floats, for the inner loops of sublinear sieves.

/// `x / d` for `x` below 2^53, where floats are exact and divide faster than integers.
#[inline]
pub(crate) fn quotient(x: u64, d: usize) -> u64 {
    (x as i64 as f64 / d as isize as f64) as i64 as u64
}

/// The square root, rounded down, of `x` below 2^52.
pub(crate) fn square_root(x: u64) -> usize {
    (x as f64).sqrt() as usize
}
