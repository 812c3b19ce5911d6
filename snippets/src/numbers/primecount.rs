//! The number of primes up to n, in sublinear time.
//!
//! - **Range:** any primitive integer up to 10^14. There are no primes below 2.
//! - **Panics:** if `n` is larger than that.
//! - **Complexity:** O(n^(3/4) / log n), with 12 sqrt(n) bytes.
//! - **Tested:** against a sieve, and against the known counts at powers of ten.
//!
//! ```
//! use snippets::primecount::*;
//!
//! assert_eq!(prime_count(100), 25);
//! assert_eq!(prime_count(1_000_000_000u64), 50_847_534);
//! ```
#![doc(alias = "prime_count")]
#![doc(alias = "prime_pi")]
#![doc(alias = "lucy")]

use crate::floatdiv::{quotient, square_root};
use crate::primitive::{from_natural, to_natural, Integer};
use std::convert::TryFrom;

/// How many primes there are up to and including `n`, in the type of `n`.
#[track_caller]
pub fn prime_count<N: Integer + TryFrom<u64>>(n: N) -> N {
    let n = to_natural(n);
    assert!(n <= 100_000_000_000_000, "n must be at most 10^14");
    from_natural(if n < 2 { 0 } else { count_by_sieving(n) })
}

/// Lucy's method: the sieve of Eratosthenes, on only the counts up to each quotient of `n`.
fn count_by_sieving(n: u64) -> u64 {
    let root = square_root(n);
    // How many numbers the sieve has left from 2 up to x, and from 2 up to n / k, after the prime 2.
    let mut small: Vec<u32> = (0..=root as u32).map(|x| x - x / 2).collect();
    let mut large: Vec<u64> = (0..=root as u64).map(|k| n / k.max(1)).collect();
    large.iter_mut().for_each(|x| *x -= *x / 2);
    // The k whose count still matters: those with no prime factor that has been sieved.
    let mut rough: Vec<u32> = (1..=root as u32).step_by(2).collect();
    for p in (3..=root).step_by(2) {
        if small[p] == small[p - 1] {
            continue;
        }
        // p strikes its product with each number that is left from p up.
        let (below, rest) = (small[p - 1], n / p as u64);
        let last = (rest / p as u64).min(root as u64) as u32;
        for &k in rough.iter().take_while(|&&k| k <= last) {
            let left = match large.get((k as usize).saturating_mul(p)) {
                Some(&left) => left,
                None => small[quotient(rest, k as usize) as usize] as u64,
            };
            large[k as usize] -= left - below as u64;
        }
        if p <= root / p {
            rough.retain(|k| k % p as u32 != 0);
        }
        for q in (p..=root / p).rev() {
            let struck = small[q] - below;
            small[q * p..].iter_mut().take(p).for_each(|x| *x -= struck);
        }
    }
    large[1]
}
