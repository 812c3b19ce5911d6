//! Miller and Rabin's test for 30-bit numbers, to the bases 2, 7 and 61 in step.
//!
//! No composite below 4,759,123,141 passes all three. Values are in Montgomery form with the radix
//! -2^64, and at most about n / 2 in size. So a square times a base fits in one word, and one
//! reduction with no correction serves both.

use crate::tuned::montgomery::word_inverse;

/// Below this, 61 times the square of n / 2 fits in 64 bits.
pub(crate) const THREE_BASES_LIMIT: u64 = 1_099_000_000;

/// Whether an odd `n` above 61 and below the limit is prime.
pub(crate) const fn passes_three_bases(n: u64) -> bool {
    let (inverse, twos) = (word_inverse(n), (n - 1).trailing_zeros());
    let minus_one = (n.wrapping_neg() % n) as i64;
    let minus_one = minus_one
        - if minus_one > n as i64 / 2 {
            n as i64
        } else {
            0
        };
    let (mut x, mut y, mut z) = (minus_one, minus_one, minus_one);
    let mut bit = 64 - n.leading_zeros();
    while bit > twos {
        bit -= 1;
        let extra = inverse * ((n >> bit) % 2);
        x = square(x, inverse.wrapping_add(extra), n);
        y = square(y, inverse.wrapping_add(extra.wrapping_mul(6)), n);
        z = square(z, inverse.wrapping_add(extra.wrapping_mul(60)), n);
    }
    let mut passed = (
        is_either_sign(x, minus_one, n),
        is_either_sign(y, minus_one, n),
        is_either_sign(z, minus_one, n),
    );
    while bit > 1 {
        bit -= 1;
        (x, y, z) = (
            square(x, inverse, n),
            square(y, inverse, n),
            square(z, inverse, n),
        );
        passed.0 |= x == minus_one;
        passed.1 |= y == minus_one;
        passed.2 |= z == minus_one;
    }
    passed.0 & passed.1 & passed.2
}

/// `x * x * base`, given `base / n` modulo 2^64. It is at most (n + 1) / 2 in size, and below
/// n / 2 if the base is 1.
#[inline]
const fn square(x: i64, base_over_n: u64, n: u64) -> i64 {
    // With both factors negated, the compiler keeps to one signed multiplication.
    let multiple = ((x * x) as u64).wrapping_mul(base_over_n.wrapping_neg()) as i64;
    ((multiple as i128 * (n as i64).wrapping_neg() as i128) >> 64) as i64
}

/// Whether a result of `square` is `y` or `-y` modulo `n`, for `y` below n / 2 in size.
#[inline]
const fn is_either_sign(x: i64, y: i64, n: u64) -> bool {
    let x = if 2 * x < -(n as i64) { x + n as i64 } else { x };
    (x == y) | (x == -y)
}
