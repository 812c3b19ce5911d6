//! Primality and factors without a division: trial primes, then a strong test, elliptic curves and rho.

use crate::modinv::gcd;
use crate::tuned::baillie_psw::{exact_sqrt, passes_bpsw};
use crate::tuned::elliptic_curves::ecm_divisor;
use crate::tuned::miller_rabin::{passes_three_bases, THREE_BASES_LIMIT};
use crate::tuned::montgomery::{word_inverse, Montgomery};

/// The first odd primes, each with its inverse modulo 2^64 and the largest quotient by it.
///
/// Multiplying by the inverse divides the multiples of p, and takes the rest above that quotient.
const TRIAL_PRIMES: &[(u64, u64, u64); 64] = &{
    let mut table = [(0, 0, 0); 64];
    let (mut len, mut p) = (0, 3);
    while len < 64 {
        let mut i = 0;
        while i < len && p % table[i].0 != 0 {
            i += 1;
        }
        if i == len {
            table[len] = (p, word_inverse(p), u64::MAX / p);
            len += 1;
        }
        p += 2;
    }
    table
};

/// A number below this is prime unless 2 or a trial prime divides it.
const TRIAL_LIMIT: u64 = TRIAL_PRIMES[63].0 * TRIAL_PRIMES[63].0;

/// Whether an odd `n` above 1 is prime.
#[inline]
pub(crate) const fn is_odd_prime(n: u64) -> bool {
    let mut i = 0;
    while i < TRIAL_PRIMES.len() {
        let (p, inverse, max_quotient) = TRIAL_PRIMES[i];
        if n.wrapping_mul(inverse) <= max_quotient {
            return n == p;
        }
        i += 1;
    }
    is_prime_after_trial(n)
}

/// Whether `n` is prime, given that it is above 1 and has no trial prime in it.
#[inline]
const fn is_prime_after_trial(n: u64) -> bool {
    match n {
        _ if n < TRIAL_LIMIT => true,
        _ if n < THREE_BASES_LIMIT => passes_three_bases(n),
        _ => passes_bpsw(n),
    }
}

/// Appends the prime factors of a positive `n`, in any order and with repeats.
#[inline]
pub(crate) fn push_factors(mut n: u64, factors: &mut Vec<(u64, u32)>) {
    if n % 2 == 0 {
        factors.push((2, n.trailing_zeros()));
        n >>= n.trailing_zeros();
    }
    for &(p, inverse, max_quotient) in TRIAL_PRIMES {
        while n.wrapping_mul(inverse) <= max_quotient {
            n = n.wrapping_mul(inverse);
            factors.push((p, 1));
        }
    }
    if n > 1 {
        push_large_factors(n, 1, factors);
    }
}

/// Appends the prime factors of `n` to the power `exp`, for `n` with no trial prime in it.
fn push_large_factors(n: u64, exp: u32, factors: &mut Vec<(u64, u32)>) {
    if is_prime_after_trial(n) {
        factors.push((n, exp));
    } else if let Some(root) = exact_sqrt(n) {
        push_large_factors(root, 2 * exp, factors);
    } else {
        let divisor = ecm_divisor(n).unwrap_or_else(|| rho_divisor(n));
        push_large_factors(divisor, exp, factors);
        push_large_factors(n / divisor, exp, factors);
    }
}

/// A proper divisor of an odd composite `n`, by Pollard's rho with Brent's cycle search.
fn rho_divisor(n: u64) -> u64 {
    const BATCH: u64 = 64;
    let ring = Montgomery::new(n);
    let mut c = 0;
    loop {
        c += 1;
        let step = |x| ring.mul_sub(x, x, c);
        let (mut x, mut anchor, mut batch_start) = (2, 2, 2);
        let (mut batches, mut divisor) = (0u64, 1);
        while divisor == 1 {
            batches += 1;
            if batches.is_power_of_two() {
                anchor = x;
            }
            batch_start = x;
            let mut product = 1;
            for _ in 0..BATCH {
                x = step(x);
                product = ring.mul(product, ring.sub(x, anchor));
            }
            divisor = gcd(product, n);
        }
        if divisor == n {
            // The batch caught every factor: go through it again, a step at a time.
            (x, divisor) = (batch_start, 1);
            while divisor == 1 {
                x = step(x);
                divisor = gcd(x.abs_diff(anchor), n);
            }
        }
        if divisor != n {
            return divisor;
        }
    }
}
