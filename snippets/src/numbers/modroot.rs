//! Square and k-th roots modulo a prime, primitive roots and multiplicative order.
//!
//! - **Range:** any operands, reduced or not. Square and k-th roots take any 64-bit prime, 2
//!   included; `primitive_root` and `multiplicative_order` take any modulus from 1 up.
//! - **Panics:** if the modulus is 0, or is not prime where it must be.
//! - **Complexity:** O(log^2 p) for `sqrt_mod`, or O(log p) tuned. The others factorize, and
//!   `kth_root_mod` adds up to O(p^(1/4)) for a discrete logarithm.
//! - **Tested:** against exhaustive search for small moduli, and on known powers for large ones.
//!
//! ```
//! use snippets::modroot::*;
//!
//! assert_eq!(sqrt_mod(2, 7), Some(3));
//! assert_eq!(sqrt_mod(3, 7), None);
//! assert_eq!(kth_root_mod(8, 3, 11), Some(2));
//! assert_eq!(primitive_root(998_244_353), Some(3));
//! assert_eq!(multiplicative_order(10, 21), Some(6));
//! ```
#![doc(alias = "modsqrt")]
#![doc(alias = "sqrt_mod")]
#![doc(alias = "kth_root")]
#![doc(alias = "primitive_root")]

#[cfg(not(feature = "tuned"))]
use self::tonelli_shanks as root_of_square;
use crate::binmul::mul_mod;
use crate::binpow::binpow;
use crate::modinv::{div_mod, gcd};
use crate::modlog::{discrete_log, factored_order};
use crate::prime::{factorize, is_prime};
#[cfg(feature = "tuned")]
use crate::tuned::lucas_sqrt::{is_square, root_of_square};

/// The smaller square root of `a` modulo the prime `p`, if it has one. The other is its negative.
#[track_caller]
pub const fn sqrt_mod(a: u64, p: u64) -> Option<u64> {
    assert!(is_prime(p), "modulus must be prime");
    let a = a % p;
    if a < 2 {
        return Some(a);
    }
    if !is_square(a, p) {
        return None;
    }
    let root = root_of_square(a, p);
    Some(if root < p - root { root } else { p - root })
}

/// Whether a nonzero `a` is a square modulo an odd prime, by Euler's criterion.
#[cfg(not(feature = "tuned"))]
const fn is_square(a: u64, p: u64) -> bool {
    binpow(a, p / 2, p) == 1
}

/// A root of a nonzero square modulo an odd prime. For another odd modulus, it may be any number.
pub(crate) const fn tonelli_shanks(a: u64, p: u64) -> u64 {
    let mut twos = (p - 1).trailing_zeros();
    let (odd, mut non_square) = (p >> twos, 2);
    while binpow(non_square, p / 2, p) == 1 {
        non_square += 1;
    }
    // Throughout, root^2 = a * error, `fix` has order 2^twos, and `error` has a lower one.
    let (mut root, mut error) = (binpow(a, odd / 2 + 1, p), binpow(a, odd, p));
    let mut fix = binpow(non_square, odd, p);
    while error != 1 && twos > 1 {
        let fix_squared = mul_mod(fix, fix, p);
        if binpow(error, 1 << (twos - 2), p) != 1 {
            root = mul_mod(root, fix, p);
            error = mul_mod(error, fix_squared, p);
        }
        (fix, twos) = (fix_squared, twos - 1);
    }
    root
}

/// Some `x` with x^k = a modulo the prime `p`, if there is one.
#[track_caller]
pub fn kth_root_mod(a: u64, k: u64, p: u64) -> Option<u64> {
    assert!(is_prime(p), "modulus must be prime");
    let a = a % p;
    if k == 0 || a == 0 {
        return (a == (k == 0) as u64).then_some(a);
    }
    // The k-th powers are the numbers whose order divides this.
    let mut order = (p - 1) / gcd(k, p - 1);
    if binpow(a, order, p) != 1 {
        return None;
    }
    // Inverting k takes care of the part of the order that is coprime to it.
    while gcd(order, k) != 1 {
        order /= gcd(order, k);
    }
    let guess = binpow(a, div_mod(1, k, order), p);
    let error = div_mod(a, binpow(guess, k, p), p);
    if error == 1 {
        return Some(guess);
    }
    // Each prime in the order of the error divides p - 1 twice, so this logarithm is cheap.
    let step = binpow(primitive_root(p)?, order, p);
    let count = discrete_log(binpow(step, k, p), error, p)?;
    Some(mul_mod(guess, binpow(step, count, p), p))
}

/// The least number whose powers give everything coprime to `m`.
///
/// There is one just if `m` is 1, 2, 4, a power of an odd prime or twice such a power.
pub fn primitive_root(m: u64) -> Option<u64> {
    assert!(m != 0, "modulus must be positive");
    let (p, exp) = match factorize(m)[..] {
        [] | [(2, 1..=2)] => return Some(m - 1),
        [(p, exp)] | [(2, 1), (p, exp)] if p != 2 => (p, exp),
        _ => return None,
    };
    let order = p.pow(exp - 1) * (p - 1);
    let factors = factorize(order);
    let generates = |g| factors.iter().all(|&(q, _)| binpow(g, order / q, m) != 1);
    (2..m).find(|&g| gcd(g, m) == 1 && generates(g))
}

/// The least positive `k` with a^k = 1 (mod m), or `None` if `a` shares a factor with `m`.
pub fn multiplicative_order(a: u64, m: u64) -> Option<u64> {
    assert!(m != 0, "modulus must be positive");
    (gcd(a, m) == 1).then(|| factored_order(a, m).0)
}
