//! Fast powers by repeated squaring: modulo m, exact, floating-point or over any associative operation.
//!
//! - **Range:** any base and exponent, and any modulus from 1 up, odd or even. Modulo 1 everything
//!   is 0; otherwise 0^0 = 1.
//! - **Panics:** if the modulus is 0.
//! - **Complexity:** O(log exp) multiplications; at most five for a power from a `PowTable`.
//! - **Tested:** against big integers on operands of every length, and against repeated products.
//!
//! ```
//! use snippets::binpow::*;
//!
//! assert_eq!(binpow(3, 13, 1000), 323);
//! assert_eq!(binpow_signed(-2, 3, 5), 2);
//! assert_eq!(checked_binpow(3, 10), Some(59049));
//! assert_eq!(binpow_by("ab".to_string(), 3, String::new(), |a, b| a.clone() + b), "ababab");
//! assert_eq!(PowTable::new(2, 1000).pow(10), 24);
//! assert_eq!(binpow_many(&[(5, 7), (2, 4)], 13), [8, 3]);
//! ```
#![doc(alias = "modpow")]
#![doc(alias = "powmod")]
#![doc(alias = "pow_mod")]
#![doc(alias = "qpow")]
#![doc(alias = "fastpow")]

use crate::binmul::{binmul_u128, mul_mod};
#[cfg(feature = "tuned")]
use crate::tuned::montgomery_power::{many_powers, one_power};

/// `base` to the power `exp`, modulo `m`.
pub const fn binpow(mut base: u64, mut exp: u64, m: u64) -> u64 {
    assert!(m != 0, "modulus must be positive");
    #[cfg(feature = "tuned")]
    if exp >= 16 {
        return one_power(base, exp, m);
    }
    let mut result = 1 % m;
    while exp != 0 {
        if exp % 2 == 1 {
            result = mul_mod(result, base, m);
        }
        base = mul_mod(base, base, m);
        exp /= 2;
    }
    result
}

/// `binpow` for a base that may be negative. The result is in `0..m`.
pub const fn binpow_signed(base: i64, exp: u64, m: u64) -> u64 {
    let magnitude = binpow(base.unsigned_abs(), exp, m);
    if base < 0 && exp % 2 == 1 && magnitude != 0 {
        m - magnitude
    } else {
        magnitude
    }
}

/// `binpow` in its textbook recursive form: square the power for half the exponent.
pub const fn binpow_recursive(base: u64, exp: u64, m: u64) -> u64 {
    if exp == 0 {
        return mul_mod(1, 1, m);
    }
    let half = binpow_recursive(base, exp / 2, m);
    let factor = if exp % 2 == 1 { base } else { 1 };
    mul_mod(mul_mod(half, half, m), factor, m)
}

/// `binpow` for 128-bit numbers. Each multiplication takes O(log m) additions.
pub const fn binpow_u128(mut base: u128, mut exp: u128, m: u128) -> u128 {
    let mut result = binmul_u128(1, 1, m);
    while exp != 0 {
        if exp % 2 == 1 {
            result = binmul_u128(result, base, m);
        }
        base = binmul_u128(base, base, m);
        exp /= 2;
    }
    result
}

/// `exp` copies of `base` joined by an associative `op`, or `identity` if there are none.
///
/// No power above `exp` is formed, so `op` does not overflow on the way to a result that fits.
pub fn binpow_by<T>(mut base: T, mut exp: u64, identity: T, mut op: impl FnMut(&T, &T) -> T) -> T {
    let mut result = identity;
    while exp != 0 {
        if exp % 2 == 1 {
            result = op(&result, &base);
        }
        exp /= 2;
        if exp != 0 {
            base = op(&base, &base);
        }
    }
    result
}

/// `base` to the power `exp` exactly, or `None` if it does not fit in a `u64`.
pub const fn checked_binpow(base: u64, exp: u64) -> Option<u64> {
    // From the 64th power on, 0 and 1 stay as they are and every other base overflows.
    base.checked_pow(if exp < 64 { exp as u32 } else { 64 })
}

/// `base` to the power `exp`, which may be negative. The relative error is about |exp| * 2^-53.
pub fn binpow_f64(base: f64, exp: i64) -> f64 {
    let power = |x: f64| binpow_by(x, exp.unsigned_abs(), 1.0, |a, b| a * b);
    match power(base) {
        result if exp >= 0 => result,
        // Inverting last is more accurate, unless the power has left the normal range.
        result if result.is_normal() => 1.0 / result,
        _ => power(1.0 / base),
    }
}

/// `binpow(base, exp, m)` for each `(base, exp)`. Tuned, it is faster than one at a time.
pub fn binpow_many(pairs: &[(u64, u64)], m: u64) -> Vec<u64> {
    assert!(m != 0, "modulus must be positive");
    #[cfg(feature = "tuned")]
    if pairs.len() > 1 {
        return many_powers(pairs, m);
    }
    let power = |&(base, exp): &(u64, u64)| binpow(base, exp, m);
    pairs.iter().map(power).collect()
}

/// The powers of one base modulo `m`, each in constant time from 96 KB of tables.
#[derive(Clone, Debug)]
pub struct PowTable {
    modulus: u64,
    /// Row i holds base^(d * RADIX^i) for every digit d.
    rows: Vec<u64>,
}

impl PowTable {
    const RADIX: u64 = 1 << 11;

    /// Builds the tables, in about 12,000 multiplications.
    pub fn new(base: u64, m: u64) -> Self {
        assert!(m != 0, "modulus must be positive");
        let (mut rows, mut step) = (Vec::new(), base);
        for _ in 0..6 {
            let mut power = 1 % m;
            for _ in 0..Self::RADIX {
                rows.push(power);
                power = mul_mod(power, step, m);
            }
            step = power;
        }
        Self { modulus: m, rows }
    }

    /// The base to the power `exp`: two multiplications below 2^33, and never more than five.
    #[inline]
    pub fn pow(&self, mut exp: u64) -> u64 {
        let (mut result, mut row) = (self.rows[(exp % Self::RADIX) as usize], 0);
        while exp >= Self::RADIX {
            exp /= Self::RADIX;
            row += Self::RADIX;
            let factor = self.rows[(row + exp % Self::RADIX) as usize];
            result = mul_mod(result, factor, self.modulus);
        }
        result
    }
}
