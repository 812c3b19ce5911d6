//! A table of totients in one pass: each comes from that of the number without its smallest prime.

use crate::prime::smallest_prime_factors;

/// The totient of each number up to and including `limit`, and 0 for 0.
pub(crate) fn totients_by_smallest_factor(limit: usize) -> Vec<u64> {
    let smallest = smallest_prime_factors(limit);
    let mut table: Vec<u64> = (0..=limit as u64).collect();
    for (n, &p) in smallest.iter().enumerate().skip(2) {
        let rest = (n as u32 / p) as usize;
        let factor = if smallest[rest] == p { p } else { p - 1 };
        table[n] = table[rest] * u64::from(factor);
    }
    table
}
