//! Euler's totient, and powers with huge exponents: a^(b^c), towers and million-digit exponents.
//!
//! - **Range:** any `u64` operands and any modulus from 1 up, coprime to the base or not. Modulo 1
//!   everything is 0; otherwise 0^0 = 1, inside a tower too.
//! - **Panics:** if the modulus is 0, and as noted on each function.
//! - **Complexity:** one factorization for `phi`, `pow_pow` and `pow_decimal`; O(log m) of them, on
//!   quickly shrinking numbers, for a tower of any height.
//! - **Tested:** against big integers, and against following the cycle of powers for small moduli.
//!
//! ```
//! use snippets::euler::*;
//!
//! assert_eq!(phi(36), 12);
//! assert_eq!(pow_pow(2, 1, 5, 8), 2); // 2^(1^5)
//! assert_eq!(pow_tower(&[2, 3, 2], 1000), 512); // 2^(3^2)
//! assert_eq!(tetration(3, 1_000_000, 1000), 387);
//! assert_eq!(pow_decimal(2, "100000000000000000000000", 1000), 376);
//! ```
#![doc(alias = "totient")]
#![doc(alias = "phi")]
#![doc(alias = "tetration")]
#![doc(alias = "tower")]

use crate::binmul::mul_mod;
use crate::binpow::{binpow, checked_binpow};
use crate::modinv::gcd;
use crate::prime::{factorize, is_prime};
#[cfg(feature = "tuned")]
use crate::tuned::totient_table::totients_by_smallest_factor;

/// How many of `1..=n` are coprime to `n`, which must be positive.
#[track_caller]
pub fn phi(n: u64) -> u64 {
    assert!(n != 0, "modulus must be positive: phi(0) is undefined");
    factorize(n)
        .iter()
        .fold(n, |count, &(p, _)| count - count / p)
}

/// `phi` of each number up to and including `limit`, and 0 for 0. `limit` must fit in a `u32`.
pub fn phi_table(limit: usize) -> Vec<u64> {
    assert!(limit as u64 >> 32 == 0, "the limit must fit in a u32");
    #[cfg(feature = "tuned")]
    if limit > 100 {
        return totients_by_smallest_factor(limit);
    }
    let mut table: Vec<u64> = (0..=limit as u64).collect();
    for p in 2..=limit {
        // No smaller prime has touched a prime's entry.
        if table[p] == p as u64 {
            for count in table[p..].iter_mut().step_by(p) {
                *count -= *count / p as u64;
            }
        }
    }
    table
}

/// An exponent below the prime `p` that gives the same powers as `exp`, by Fermat's little theorem.
///
/// A positive exponent stays positive, so multiples of `p` come out right too. Panics unless `p` is
/// prime.
#[track_caller]
pub const fn reduce_exp_fermat(exp: u64, p: u64) -> u64 {
    assert!(is_prime(p), "modulus must be prime");
    if exp == 0 {
        0
    } else {
        (exp - 1) % (p - 1) + 1
    }
}

/// `exp % phi(m)`, which gives the same power of `base` by Euler's theorem.
///
/// Panics unless `base` is coprime to `m`.
#[track_caller]
pub fn reduce_exp_euler(base: u64, exp: u64, m: u64) -> u64 {
    let period = phi(m);
    assert!(gcd(base, m) == 1, "base must be coprime to the modulus");
    exp % period
}

/// An exponent below `2 * phi(m)` that gives the same power of every base, by the extended theorem.
#[track_caller]
pub fn reduce_exp(exp: u64, m: u64) -> u64 {
    let period = phi(m);
    if exp < period {
        exp
    } else {
        exp % period + period
    }
}

/// `base` to an exponent of at least 2^64, which `exp_mod` gives modulo its argument.
fn pow_huge(base: u64, m: u64, exp_mod: impl FnOnce(u64) -> u64) -> u64 {
    if m == 1 {
        return 0;
    }
    // Two powers, because the reduced exponent plus the period could overflow.
    let period = phi(m);
    mul_mod(binpow(base, exp_mod(period), m), binpow(base, period, m), m)
}

/// a^(b^c) modulo `m`.
pub fn pow_pow(a: u64, b: u64, c: u64, m: u64) -> u64 {
    pow_tower(&[a, b, c], m)
}

/// `tower[0]^(tower[1]^(...))` modulo `m`. The empty tower is 1.
pub fn pow_tower(tower: &[u64], m: u64) -> u64 {
    // Evaluate from the top, with `None` for 2^64 or more. Only 0 and 1 come back from there.
    let mut exact = vec![Some(1); tower.len() + 1];
    for (i, &base) in tower.iter().enumerate().rev() {
        exact[i] = checked_binpow(base, exact[i + 1].unwrap_or(u64::MAX));
    }
    tower_mod(tower, &exact, m)
}

fn tower_mod(tower: &[u64], exact: &[Option<u64>], m: u64) -> u64 {
    match *exact {
        [Some(value), ..] => mul_mod(value, 1, m),
        [_, Some(exp), ..] => binpow(tower[0], exp, m),
        _ => pow_huge(tower[0], m, |period| {
            tower_mod(&tower[1..], &exact[1..], period)
        }),
    }
}

/// A tower of `height` copies of `a`, modulo `m`. Height 0 gives 1.
pub fn tetration(a: u64, height: u64, m: u64) -> u64 {
    // Repeated totients reach 1 within 65 steps, and 5 more levels pass 2^64. Beyond that only the
    // parity of the height matters, and only to a tower of zeros.
    let height = height.min(70 + height % 2);
    pow_tower(&[a; 71][..height as usize], m)
}

/// `a` to the power `exp` modulo `m`. Panics unless `exp` is one or more decimal digits.
#[track_caller]
pub fn pow_decimal(a: u64, exp: &str, m: u64) -> u64 {
    let is_decimal = !exp.is_empty() && exp.bytes().all(|c| c.is_ascii_digit());
    assert!(is_decimal, "exponent must be a string of decimal digits");
    if let Ok(exp) = exp.parse() {
        return binpow(a, exp, m);
    }
    pow_huge(a, m, |period| {
        exp.as_bytes().chunks(18).fold(0, |rest, chunk| {
            let append = |n, &c| n * 10 + (c - b'0') as u128;
            (chunk.iter().fold(rest as u128, append) % period as u128) as u64
        })
    })
}
