//! What `Matrix` and `FixedMatrix` share.

use crate::matpow::Semiring;
use crate::primitive::Integer;
use std::ops;

#[track_caller]
pub(super) fn check_shapes(fit: bool) {
    assert!(fit, "matrix shapes do not match");
}

/// `a - b`. Where plain integers wrap around, adding `b` back overflows, and so panics.
pub(super) fn minus<T: Semiring + ops::Sub<Output = T>>(a: &T, b: &T) -> T {
    let diff = a.clone() - b.clone();
    diff.plus(b);
    diff
}

/// `a` to a power of up to 128 bits, given the `pow` for 64 bits.
#[track_caller]
pub(super) fn wide_power<A: ops::Mul<Output = A>>(
    a: &A,
    k: impl Integer,
    pow: fn(&A, u64) -> A,
) -> A {
    let (negative, k) = k.sign_and_size();
    assert!(!negative, "matrix exponent is negative: invert first");
    match (k >> 64) as u64 {
        0 => pow(a, k as u64),
        high => pow(a, k as u64) * pow(&pow(&pow(a, high), 1 << 32), 1 << 32),
    }
}
