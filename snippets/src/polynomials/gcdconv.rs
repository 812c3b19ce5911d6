//! Sums over divisors and multiples, their Mobius inversions, and gcd and lcm convolution.
//!
//! An index is the number itself, so the values for `1..=n` take a slice of length `n + 1`. The
//! transforms neither read nor change index 0. The convolutions count it as the number 0, with
//! gcd(0, j) = j and lcm(0, j) = 0: put a zero there to leave it out. Their result is as long as
//! the longer operand.
//!
//! - **Range:** modints of every modulus, primitive integers and `f64`; slices of any length.
//!   Integers are convolved in `i128`.
//! - **Panics:** when an integer overflows, in release builds too.
//! - **Complexity:** O(n log log n).
//! - **Tested:** against the sums over all pairs of indices, for moduli from 1 to `u64::MAX`.
//!
//! ```
//! use snippets::gcdconv::*;
//!
//! let mut a = [0, 1, 1, 1, 1];
//! assert_eq!(gcd_convolution(&a, &a), [0, 11, 3, 1, 1]);
//! divisor_zeta(&mut a);
//! assert_eq!(a, [0, 1, 2, 2, 3]);
//! ```
#![doc(alias = "gcd_convolution")]
#![doc(alias = "lcm_convolution")]
#![doc(alias = "divisor_zeta")]

use crate::prime::primes_up_to;
use crate::ring::{convolve_by, Ring};

/// Replaces each `values[k]` with the sum over the divisors of `k`.
pub fn divisor_zeta<T: Ring>(values: &mut [T]) {
    let n = values.len().saturating_sub(1);
    for p in primes_up_to(n) {
        (1..n / p + 1).for_each(|i| values[i * p] = values[i * p].plus(values[i]));
    }
}

/// Undoes `divisor_zeta`.
pub fn divisor_mobius<T: Ring>(values: &mut [T]) {
    let n = values.len().saturating_sub(1);
    for p in primes_up_to(n) {
        for i in (1..n / p + 1).rev() {
            values[i * p] = values[i * p].minus(values[i]);
        }
    }
}

/// Replaces each `values[k]` with the sum over the positive multiples of `k`.
pub fn multiple_zeta<T: Ring>(values: &mut [T]) {
    let n = values.len().saturating_sub(1);
    for p in primes_up_to(n) {
        for i in (1..n / p + 1).rev() {
            values[i] = values[i].plus(values[i * p]);
        }
    }
}

/// Undoes `multiple_zeta`.
pub fn multiple_mobius<T: Ring>(values: &mut [T]) {
    let n = values.len().saturating_sub(1);
    for p in primes_up_to(n) {
        (1..n / p + 1).for_each(|i| values[i] = values[i].minus(values[i * p]));
    }
}

/// The sums `c[k]` of `a[i] * b[j]` over `gcd(i, j) == k`.
pub fn gcd_convolution<T: Ring>(a: &[T], b: &[T]) -> Vec<T> {
    // 0 is a multiple of every number.
    let forward = |values: &mut [T::Wide]| {
        multiple_zeta(values);
        (1..values.len()).for_each(|k| values[k] = values[k].plus(values[0]));
    };
    let inverse = |values: &mut [T::Wide]| {
        (1..values.len()).for_each(|k| values[k] = values[k].minus(values[0]));
        multiple_mobius(values);
    };
    convolve_by([a, b], a.len().max(b.len()), forward, inverse)
}

/// The sums `c[k]` of `a[i] * b[j]` over `lcm(i, j) == k`.
///
/// A pair whose lcm is past the longer operand is left out: pad with zeros to see more.
pub fn lcm_convolution<T: Ring>(a: &[T], b: &[T]) -> Vec<T> {
    let mut product = convolve_by([a, b], a.len().max(b.len()), divisor_zeta, divisor_mobius);
    if let ([a0, ..], [b0, b_rest @ ..]) = (a, b) {
        let with_a0 = b_rest.iter().map(|y| a0.widen().times(y.widen()));
        let with_b0 = a.iter().map(|x| x.widen().times(b0.widen()));
        product[0] = T::narrow(with_a0.chain(with_b0).fold(Default::default(), Ring::plus));
    }
    product
}
