//! Products modulo m that cannot overflow, by doubling and adding or through a wider type.
//!
//! `mul_mod` is the fast one. `binmul` shows the method that needs no wider type, and
//! `binmul_u128` uses it where there is none.
//!
//! - **Range:** any operands, reduced or not, and any modulus from 1 up.
//! - **Panics:** if the modulus is 0.
//! - **Complexity:** O(1) for `mul_mod`; O(log b) additions for the others.
//! - **Tested:** against big integers, on operands and moduli of every length.
//!
//! ```
//! use snippets::binmul::*;
//!
//! let big = 10u64.pow(18);
//! assert_eq!(binmul(big, big, 1_000_000_007), 2401);
//! assert_eq!(mul_mod(big, big, 1_000_000_007), 2401);
//! assert_eq!(binmul_u128(1 << 127, 2, u128::MAX), 1);
//! assert_eq!(checked_binmul(big, 19), None);
//! ```
#![doc(alias = "mulmod")]
#![doc(alias = "modmul")]
#![doc(alias = "qmul")]

/// `a * b % m`, through `u128`.
#[inline]
pub const fn mul_mod(a: u64, b: u64, m: u64) -> u64 {
    assert!(m != 0, "modulus must be positive");
    (a as u128 * b as u128 % m as u128) as u64
}

/// `a * b % m` by doubling and adding, with no wider type.
pub const fn binmul(mut a: u64, mut b: u64, m: u64) -> u64 {
    /// `(x + y) % m` for reduced operands, without forming a sum that could overflow.
    const fn add(x: u64, y: u64, m: u64) -> u64 {
        if x >= m - y {
            x - (m - y)
        } else {
            x + y
        }
    }
    assert!(m != 0, "modulus must be positive");
    a %= m;
    let mut product = 0;
    while b != 0 {
        if b % 2 == 1 {
            product = add(product, a, m);
        }
        a = add(a, a, m);
        b /= 2;
    }
    product
}

/// `a * b % m` for 128-bit numbers, by doubling and adding.
pub const fn binmul_u128(mut a: u128, mut b: u128, m: u128) -> u128 {
    const fn add(x: u128, y: u128, m: u128) -> u128 {
        let (diff, borrow) = x.overflowing_sub(m - y);
        diff.wrapping_add(if borrow { m } else { 0 })
    }
    assert!(m != 0, "modulus must be positive");
    if let Some(product) = a.checked_mul(b) {
        return product % m;
    }
    a %= m;
    let mut product = 0;
    while b != 0 {
        product = add(product, if b % 2 == 1 { a } else { 0 }, m);
        a = add(a, a, m);
        b /= 2;
    }
    product
}

/// `a * b` by doubling and adding, or `None` if it does not fit in a `u64`.
pub const fn checked_binmul(mut a: u64, mut b: u64) -> Option<u64> {
    let mut product = 0;
    loop {
        if b % 2 == 1 {
            if a > u64::MAX - product {
                return None;
            }
            product += a;
        }
        b /= 2;
        if b == 0 {
            return Some(product);
        }
        if a > u64::MAX / 2 {
            return None;
        }
        a *= 2;
    }
}
