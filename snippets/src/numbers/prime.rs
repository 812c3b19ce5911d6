//! Primality, factorization and divisors for any 64-bit number, and sieves.
//!
//! - **Range:** every `u64`; positive ones for `factorize` and `divisors`.
//! - **Panics:** on factorizing 0 or listing its divisors.
//! - **Complexity:** O(log n) for `is_prime`, which is exact. Expected O(n^(1/4)) for `factorize`;
//!   tuned, elliptic curves bring the hardest cases down to some tens of microseconds.
//!   O(limit log log limit) for the sieves.
//! - **Tested:** against trial division and Miller-Rabin, on pseudoprimes, prime powers and
//!   semiprimes of every length.
//!
//! ```
//! use snippets::prime::*;
//!
//! assert!(is_prime(998_244_353));
//! assert_eq!(factorize(360), [(2, 3), (3, 2), (5, 1)]);
//! assert_eq!(divisors(12), [1, 2, 3, 4, 6, 12]);
//! assert_eq!(primes_up_to(13), [2, 3, 5, 7, 11, 13]);
//! assert_eq!(smallest_prime_factors(100)[91], 7);
//! ```
#![doc(alias = "primes")]
#![doc(alias = "is_prime")]
#![doc(alias = "miller_rabin")]
#![doc(alias = "factorize")]
#![doc(alias = "pollard")]
#![doc(alias = "divisors")]
#![doc(alias = "sieve")]

#[cfg(feature = "tuned")]
use crate::tuned::block_sieve::sieve_in_blocks;
#[cfg(feature = "tuned")]
use crate::tuned::factoring::{is_odd_prime, push_factors};
#[cfg(not(feature = "tuned"))]
use crate::{binmul::mul_mod, binpow::binpow, modinv::gcd};
use std::convert::TryFrom;

/// Whether `n` is prime.
pub const fn is_prime(n: u64) -> bool {
    if n < 2 || n % 2 == 0 {
        return n == 2;
    }
    is_odd_prime(n)
}

/// Miller and Rabin's test, to seven bases that no composite below 2^64 passes together.
#[cfg(not(feature = "tuned"))]
const fn is_odd_prime(n: u64) -> bool {
    const BASES: [u64; 7] = [2, 325, 9375, 28178, 450775, 9780504, 1795265022];
    let twos = (n - 1).trailing_zeros();
    let mut i = 0;
    while i < BASES.len() {
        let mut x = binpow(BASES[i], n >> twos, n);
        if x != 1 && BASES[i] % n != 0 {
            // Modulo a prime, the squares reach 1 by way of -1.
            let mut squarings = 1;
            while x != n - 1 && squarings < twos {
                x = mul_mod(x, x, n);
                squarings += 1;
            }
            if x != n - 1 {
                return false;
            }
        }
        i += 1;
    }
    true
}

/// The prime factors of `n` in ascending order, each with its exponent.
#[track_caller]
pub fn factorize(n: u64) -> Vec<(u64, u32)> {
    assert!(n != 0, "cannot factorize 0: the number must be positive");
    let mut factors = Vec::new();
    push_factors(n, &mut factors);
    factors.sort_unstable();
    factors.dedup_by(|next, kept| {
        kept.1 += if next.0 == kept.0 { next.1 } else { 0 };
        next.0 == kept.0
    });
    factors
}

/// Appends the prime factors of `n`, in any order and with repeats.
#[cfg(not(feature = "tuned"))]
fn push_factors(n: u64, factors: &mut Vec<(u64, u32)>) {
    if is_prime(n) {
        factors.push((n, 1));
    } else if n > 1 {
        let small = (2..100).find(|d| n % d == 0);
        let divisor = small.unwrap_or_else(|| rho_divisor(n, 1));
        push_factors(divisor, factors);
        push_factors(n / divisor, factors);
    }
}

/// A proper divisor of a composite `n` by Pollard's rho: x^2 + c cycles sooner modulo a factor.
#[cfg(not(feature = "tuned"))]
fn rho_divisor(n: u64, c: u128) -> u64 {
    let step = |x: u64| ((x as u128 * x as u128 + c) % n as u128) as u64;
    let (mut slow, mut fast, mut product) = (2, step(2), 1);
    while slow != fast {
        // One gcd serves many differences.
        for _ in 0..64 {
            match mul_mod(product, slow.abs_diff(fast), n) {
                0 => break,
                next => product = next,
            }
            (slow, fast) = (step(slow), step(step(fast)));
        }
        if gcd(product, n) != 1 {
            return gcd(product, n);
        }
    }
    rho_divisor(n, c + 1)
}

/// All divisors of `n` in ascending order. A `u64` has at most 184,320.
#[track_caller]
pub fn divisors(n: u64) -> Vec<u64> {
    let mut all = vec![1];
    for (p, exp) in factorize(n) {
        for i in 0..all.len() * exp as usize {
            all.push(all[i] * p);
        }
    }
    all.sort_unstable();
    all
}

/// The primes up to and including `limit`, by the sieve of Eratosthenes.
///
/// It takes a byte for each number. Tuned, it sieves in blocks, so only the result takes memory.
pub fn primes_up_to(limit: usize) -> Vec<usize> {
    #[cfg(feature = "tuned")]
    if limit > 100 {
        return sieve_in_blocks(limit, &primes_up_to((limit as f64).sqrt() as usize));
    }
    let (mut primes, mut composite) = (Vec::new(), vec![false; limit.saturating_add(1)]);
    for p in 2..=limit {
        if !composite[p] {
            primes.push(p);
            for multiple in (p.saturating_mul(p)..=limit).step_by(p) {
                composite[multiple] = true;
            }
        }
    }
    primes
}

/// The smallest prime factor of each number up to and including `limit`, and 0 for 0 and 1.
///
/// Dividing by it repeatedly factorizes a number in O(log n). `limit` must fit in a `u32`.
pub fn smallest_prime_factors(limit: usize) -> Vec<u32> {
    let last = u32::try_from(limit).expect("the limit must fit in a u32");
    let mut smallest: Vec<u32> = (0..=last).map(|n| if n < 2 { 0 } else { n }).collect();
    // Smaller primes come later and overwrite larger ones.
    for &p in primes_up_to((limit as f64).sqrt() as usize).iter().rev() {
        let stride = if p == 2 { 2 } else { 2 * p };
        for entry in smallest[p * p..].iter_mut().step_by(stride) {
            *entry = p as u32;
        }
    }
    smallest
}
