//! The discrete logarithm for any modulus.
//!
//! Pohlig and Hellman's method splits the problem by the prime factors of the base's order. Each
//! part is solved by baby and giant steps or, above 2^32, by Pollard's rho in constant memory.
//!
//! - **Range:** any base and target, and any modulus from 1 up, coprime to the base or not.
//!   0^0 = 1.
//! - **Panics:** if the modulus is 0.
//! - **Complexity:** about O(sqrt q) for the largest prime q in `phi(m)`: under a millisecond for m
//!   up to 10^9, but seconds when q nears 10^18.
//! - **Tested:** against exhaustive search for small moduli, and on known powers for large ones.
//!
//! ```
//! use snippets::modlog::*;
//!
//! assert_eq!(discrete_log(3, 13, 17), Some(4));
//! assert_eq!(discrete_log(2, 0, 1024), Some(10));
//! assert_eq!(discrete_log(2, 3, 7), None);
//! ```
#![doc(alias = "dlog")]
#![doc(alias = "bsgs")]
#![doc(alias = "discrete_log")]

use crate::binmul::mul_mod;
use crate::binpow::binpow;
use crate::euler::phi;
use crate::modinv::{crt, div_mod, gcd};
use crate::prime::factorize;
#[cfg(feature = "tuned")]
use crate::tuned::baby_giant::log_by_steps;
#[cfg(not(feature = "tuned"))]
use std::collections::HashMap;

/// The least `k` with base^k = target (mod m), if there is one.
pub fn discrete_log(base: u64, target: u64, m: u64) -> Option<u64> {
    let target = mul_mod(target, 1, m);
    // Try each power until they are all 0 modulo the part of m that shares primes with the base.
    let (mut start, mut power, mut coprime) = (0, 1 % m, m);
    while power != target && gcd(base, coprime) != 1 {
        coprime /= gcd(base, coprime);
        power = mul_mod(power, base, m);
        start += 1;
    }
    if power == target {
        return Some(start);
    }
    let (mut k, period) = unit_log(base, target, coprime)?;
    while k < start {
        k += period;
    }
    (binpow(base, k, m) == target).then_some(k)
}

/// The order of a unit modulo `m`, and the factorization of that order.
pub(crate) fn factored_order(unit: u64, m: u64) -> (u64, Vec<(u64, u32)>) {
    let mut order = phi(m);
    let mut factors = factorize(order);
    factors.retain_mut(|(q, exp)| {
        while *exp > 0 && binpow(unit, order / *q, m) == 1 {
            order /= *q;
            *exp -= 1;
        }
        *exp > 0
    });
    (order, factors)
}

/// The only candidate for the logarithm to a base coprime to `m`, and the order of that base.
fn unit_log(base: u64, target: u64, m: u64) -> Option<(u64, u64)> {
    let (order, factors) = factored_order(base, m);
    let mut congruences = Vec::new();
    for (q, exp) in factors {
        // Find the logarithm modulo q^exp, one base-q digit at a time.
        let generator = binpow(base, order / q, m);
        let (mut k, mut place) = (0, 1);
        for _ in 0..exp {
            let rest = mul_mod(target, binpow(base, order - k, m), m);
            let projected = binpow(rest, order / place / q, m);
            let search = if q >> 32 == 0 {
                log_by_steps
            } else {
                log_by_rho
            };
            k += place * search(generator, projected, q, m)?;
            place *= q;
        }
        congruences.push((k, place));
    }
    crt(&congruences)
}

/// The logarithm to a base of prime order `q`, by baby steps and giant steps.
#[cfg(not(feature = "tuned"))]
fn log_by_steps(base: u64, target: u64, q: u64, m: u64) -> Option<u64> {
    let steps = (q as f64).sqrt() as u64;
    let (mut exponents, mut power) = (HashMap::with_capacity(steps as usize), 1);
    for exp in 0..steps {
        exponents.insert(power, exp);
        power = mul_mod(power, base, m);
    }
    // Each giant step divides by base^steps.
    let (stride, mut rest) = (binpow(power, q - 1, m), target);
    for skipped in (0..q).step_by(steps as usize) {
        if let Some(exp) = exponents.get(&rest) {
            return Some(skipped + exp);
        }
        rest = mul_mod(rest, stride, m);
    }
    None
}

/// The logarithm to a base of prime order `q` above 2^32, from a cycle in a pseudo-random walk.
fn log_by_rho(base: u64, target: u64, q: u64, m: u64) -> Option<u64> {
    // As q^2 exceeds m, the powers of the base are the only q-th roots of 1.
    if binpow(target, q, m) != 1 {
        return None;
    }
    let mut seed = 1u64;
    let mut random = || {
        seed = seed
            .wrapping_mul(6364136223846793005)
            .wrapping_add(1442695040888963407);
        (seed ^ (seed >> 32)) % q
    };
    loop {
        // Each jump multiplies by base^a * target^b.
        let jumps = [(); 32].map(|_| {
            let (a, b) = (random(), random());
            (mul_mod(binpow(base, a, m), binpow(target, b, m), m), a, b)
        });
        let (mut x, mut anchor, mut a, mut b) = (1, 0, 0, 0);
        let mut steps = 0u64;
        while x != anchor {
            steps += 1;
            if steps.is_power_of_two() {
                (anchor, a, b) = (x, 0, 0);
            }
            let jump = jumps[scatter(x, 5)];
            x = mul_mod(x, jump.0, m);
            a += jump.1 as u128;
            b += jump.2 as u128;
        }
        // Once round the cycle, base^a * target^b = 1.
        let (a, b) = ((a % q as u128) as u64, (b % q as u128) as u64);
        if b != 0 {
            return Some(div_mod(q - a, b, q));
        }
    }
}

/// Mixes `x` into a number of `bits` bits.
pub(crate) fn scatter(x: u64, bits: u32) -> usize {
    (x.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> (64 - bits)) as usize
}
