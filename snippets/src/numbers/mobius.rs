//! The Mobius function, a table of it, and a table of any multiplicative function.
//!
//! - **Range:** any positive integer up to `u64::MAX` for `mobius`; a limit that fits in a `u32`
//!   for the tables. A table may hold modints, primitive integers or `f64`.
//! - **Panics:** outside that range, and when an integer overflows, in release builds too.
//! - **Complexity:** one factorization for `mobius`; O(limit log log limit) for the tables.
//! - **Tested:** against Mobius inversion, and against counting and adding up divisors.
//!
//! ```
//! use snippets::mobius::*;
//!
//! assert_eq!(mobius(30), -1);
//! assert_eq!(mobius_table(6), [0, 1, -1, -1, 0, -1, 1]);
//! // p^e has e + 1 divisors.
//! assert_eq!(multiplicative_table(6, |_, e| e + 1), [0, 1, 2, 2, 3, 2, 4]);
//! ```
#![doc(alias = "multiplicative")]
#![doc(alias = "moebius")]
#![doc(alias = "linear_sieve")]

use crate::prime::{factorize, smallest_prime_factors};
use crate::primitive::{to_natural, Integer};
use crate::ring::Ring;

/// 0 if a square above 1 divides `n`, and else 1 or -1 for an even or odd number of prime factors.
#[track_caller]
pub fn mobius(n: impl Integer) -> i64 {
    let n = to_natural(n);
    assert!(n != 0, "the Mobius function needs a positive number");
    let factors = factorize(n);
    factors.iter().map(|&(_, e)| -i64::from(e == 1)).product()
}

/// `mobius` of each number up to and including `limit`, and 0 for 0.
pub fn mobius_table(limit: usize) -> Vec<i64> {
    multiplicative_table(limit, |_, e| -i64::from(e == 1))
}

/// A multiplicative function of each number up to and including `limit`, and 0 for 0.
///
/// `at_prime_power(p, e)` gives its value at p^e. It is called once for each, in ascending order.
pub fn multiplicative_table<T: Ring>(
    limit: usize,
    mut at_prime_power: impl FnMut(u64, u32) -> T,
) -> Vec<T> {
    let smallest = smallest_prime_factors(limit);
    let mut table = vec![T::from_word(1); limit + 1];
    table[0] = T::default();
    for (n, &p) in smallest.iter().enumerate().skip(2) {
        let (mut rest, mut power, mut e) = (n as u32 / p, p, 1);
        while smallest[rest as usize] == p {
            (rest, power, e) = (rest / p, power * p, e + 1);
        }
        table[n] = match rest {
            1 => at_prime_power(p as u64, e),
            _ => table[power as usize].times(table[rest as usize]),
        };
    }
    table
}
