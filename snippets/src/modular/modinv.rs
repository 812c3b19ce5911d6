//! Modular inverses and division, the extended gcd and the Chinese remainder theorem.
//!
//! - **Range:** any operands, reduced or not, and any modulus from 1 up. Modulo 1, the inverse of
//!   everything is 0.
//! - **Panics:** if a modulus is 0; if there is no inverse, except in `inv_mod`, which returns
//!   `None`; in `crt`, if the combined modulus does not fit in a `u64`.
//! - **Complexity:** O(log m) for each inverse or congruence; O(n + log m) for `inv_mod_many`.
//! - **Tested:** against exhaustive search for small moduli and big integers for large ones.
//!
//! ```
//! use snippets::modinv::*;
//!
//! assert_eq!(inv_mod(3, 10), Some(7));
//! assert_eq!(inv_mod(4, 10), None);
//! assert_eq!(div_mod(1, 2, 1_000_000_007), 500_000_004);
//! assert_eq!(inv_mod_many(&[1, 2, 3], 7), [1, 4, 5]);
//! assert_eq!(ext_gcd(12, 18), (6, -1, 1));
//! assert_eq!(crt(&[(3, 4), (5, 6)]), Some((11, 12)));
//! ```
#![doc(alias = "inverse")]
#![doc(alias = "inv_mod")]
#![doc(alias = "gcd")]
#![doc(alias = "extgcd")]
#![doc(alias = "exgcd")]
#![doc(alias = "crt")]

#[cfg(feature = "tuned")]
use crate::barrett::Barrett;
use crate::binmul::mul_mod;
use crate::binpow::binpow;
#[cfg(feature = "tuned")]
use crate::tuned::binary_gcd::binary_gcd;

/// The greatest common divisor. `gcd(0, 0)` is 0.
pub const fn gcd(mut a: u64, mut b: u64) -> u64 {
    #[cfg(feature = "tuned")]
    if a != 0 && b != 0 {
        return binary_gcd(a, b);
    }
    while b != 0 {
        (a, b) = (b, a % b);
    }
    a
}

/// `(g, x, y)` with `a * x + b * y = g = gcd(a, b)`, and `x` and `y` as small as they can be.
pub const fn ext_gcd(mut a: u64, mut b: u64) -> (u64, i64, i64) {
    let (mut x, mut y, mut next_x, mut next_y) = (1i64, 0i64, 0, 1);
    while b != 0 {
        // Only the last pair of coefficients can wrap, and it is never used.
        let q = (a / b) as i64;
        (x, next_x) = (next_x, x.wrapping_sub(q.wrapping_mul(next_x)));
        (y, next_y) = (next_y, y.wrapping_sub(q.wrapping_mul(next_y)));
        (a, b) = (b, a % b);
    }
    (a, x, y)
}

/// `ext_gcd` for numbers that may be negative. The gcd never is.
pub const fn ext_gcd_signed(a: i64, b: i64) -> (u64, i64, i64) {
    let (g, x, y) = ext_gcd(a.unsigned_abs(), b.unsigned_abs());
    (g, x * a.signum(), y * b.signum())
}

/// The inverse of `a` modulo any `m`, or `None` if they share a factor.
pub const fn inv_mod(a: u64, m: u64) -> Option<u64> {
    assert!(m != 0, "modulus must be positive");
    match ext_gcd(m, a % m) {
        (1, _, y) if y < 0 => Some(m - y.unsigned_abs()),
        (1, _, y) => Some(y as u64),
        _ => None,
    }
}

/// The inverse of `a` modulo a prime, as a^(p-2) by Fermat's little theorem.
///
/// The result is checked: a composite `p` gives the right answer or a panic.
#[track_caller]
pub const fn inv_mod_prime(a: u64, p: u64) -> u64 {
    let inv = binpow(a, p.saturating_sub(2), p);
    assert!(
        mul_mod(a, inv, p) == 1 % p,
        "no inverse: the modulus must be a prime that does not divide the number"
    );
    inv
}

/// `a / b` modulo `m`, for `b` coprime to `m`.
#[track_caller]
pub const fn div_mod(a: u64, b: u64, m: u64) -> u64 {
    match inv_mod(b, m) {
        Some(inv) => mul_mod(a, inv, m),
        None => panic!("no inverse: not coprime to the modulus"),
    }
}

/// The inverses of all `values`, for one inversion and three multiplications each.
#[track_caller]
pub fn inv_mod_many(values: &[u64], m: u64) -> Vec<u64> {
    assert!(m != 0, "modulus must be positive");
    #[cfg(not(feature = "tuned"))]
    let times = |reduced, value| mul_mod(reduced, value, m);
    #[cfg(feature = "tuned")]
    let times = {
        let modulus = Barrett::new(m);
        move |reduced, value| modulus.mul(reduced, modulus.div_rem(value).1)
    };
    let mut product = 1 % m;
    let mut results = Vec::with_capacity(values.len());
    for &value in values {
        results.push(product);
        product = times(product, value);
    }
    // Going back, `inv` inverts the product up to this value; `result` is the product before it.
    let mut inv = div_mod(1, product, m);
    for (result, &value) in results.iter_mut().zip(values).rev() {
        *result = times(*result, inv);
        inv = times(inv, value);
    }
    results
}

/// Solves x = r (mod m) for all `(r, m)` at once; the moduli need not be coprime.
///
/// Returns the least solution and the lcm of the moduli, or `None` if the congruences conflict.
#[track_caller]
pub fn crt(congruences: &[(u64, u64)]) -> Option<(u64, u64)> {
    assert!(
        congruences.iter().all(|c| c.1 != 0),
        "modulus must be positive"
    );
    let (mut x, mut lcm) = (0, 1u64);
    for &(r, m) in congruences {
        let (want, have) = (r % m, x % m);
        let gap = if want >= have {
            want - have
        } else {
            m - (have - want)
        };
        let g = gcd(lcm, m);
        if gap % g != 0 {
            return None;
        }
        let next = lcm
            .checked_mul(m / g)
            .expect("the lcm of the moduli must fit in a u64");
        x += lcm * div_mod(gap / g, lcm / g, m / g);
        lcm = next;
    }
    Some((x, lcm))
}
