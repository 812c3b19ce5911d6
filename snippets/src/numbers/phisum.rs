//! The sums of Euler's totient and of the Mobius function up to n, in sublinear time.
//!
//! - **Range:** any primitive integer up to 10^13. The sums are exact, and 0 for `n` below 1.
//! - **Panics:** if `n` is larger than that.
//! - **Complexity:** about O(n^(2/3)), with n^(2/3) bytes and never over 80 MB.
//! - **Tested:** against tables, and against the known sums at powers of ten.
//!
//! ```
//! use snippets::phisum::*;
//!
//! assert_eq!(phi_sum(10), 32);
//! assert_eq!(phi_sum(1_000_000u64) % 1000, 392);
//! assert_eq!(mobius_sum(10), -1);
//! ```
#![doc(alias = "phi_sum")]
#![doc(alias = "totient_sum")]
#![doc(alias = "mertens")]

use crate::floatdiv::{quotient, square_root};
use crate::prime::primes_up_to;
use crate::primitive::{to_natural, Integer};
use crate::quotients::quotient_blocks;

/// `phi(1) + ... + phi(n)`. `Mint::new` reduces it.
#[track_caller]
pub fn phi_sum(n: impl Integer) -> u128 {
    // The sum over d of mobius(d) times the number of pairs i <= j <= n / d.
    let mertens = Mertens::new(to_natural(n));
    let (mut sum, mut before) = (0, 0);
    for (_, r, q) in quotient_blocks(mertens.n) {
        let up_to_r = mertens.at(r);
        sum += (up_to_r - before) as i128 * (q as i128 * (q as i128 + 1) / 2);
        before = up_to_r;
    }
    sum as u128
}

/// `mobius(1) + ... + mobius(n)`, which is Mertens' function.
#[track_caller]
pub fn mobius_sum(n: impl Integer) -> i64 {
    let mertens = Mertens::new(to_natural(n));
    mertens.at(mertens.n)
}

/// The sums S(x) of the Mobius function over the odd numbers up to x, at the quotients of `n`.
struct Mertens {
    n: u64,
    /// At i, the sum over the first i odd numbers.
    small: Vec<i32>,
    /// At k, S(n / k) where that is past `small`.
    large: Vec<i64>,
}

impl Mertens {
    #[track_caller]
    fn new(n: u64) -> Self {
        assert!(n <= 10_000_000_000_000, "n must be at most 10^13");
        let limit = ((n as f64).powf(2.0 / 3.0) as usize / 2).clamp(100, 1 << 25);
        let small = odd_mobius_sums(limit);
        let mut large = vec![0; (n / limit as u64) as usize + 1];
        for k in (1..large.len()).rev() {
            // S(x / j) over the odd j adds up to 1. By the hyperbola method, take the j up to the
            // root one by one, and count the larger j for each odd d with d j <= x.
            let x = n / k as u64;
            let odd_count = (square_root(x) + 1) / 2;
            let mut sum = 1 + small[odd_count] as i64 * odd_count as i64 - ((x + 1) / 2) as i64;
            for i in 1..odd_count {
                let j = 2 * i + 1;
                let (known, odds) = (
                    large.get(k.saturating_mul(j)),
                    quotient(x + j as u64, 2 * j),
                );
                sum -= known.map_or_else(|| small[odds as usize] as i64, |&known| known);
                sum -= (small[i + 1] - small[i]) as i64 * odds as i64;
            }
            large[k] = sum;
        }
        Mertens { n, small, large }
    }

    /// Mertens' function at a quotient `x` of `n`. An even number has minus the value of its half.
    fn at(&self, x: u64) -> i64 {
        let odd_sum = |x: u64| match (x + 1) / 2 {
            odds if odds < self.small.len() as u64 => self.small[odds as usize] as i64,
            _ => self.large[(self.n / x) as usize],
        };
        odd_sum(x) - odd_sum(x / 2)
    }
}

/// At i, the sum of the Mobius function over the first i odd numbers, for those up to `limit`.
fn odd_mobius_sums(limit: usize) -> Vec<i32> {
    // First the product of the small primes of each number, with its Mobius function for a sign.
    let mut table = vec![1i32; (limit + 1) / 2 + 1];
    for &p in &primes_up_to(square_root(limit as u64))[1..] {
        for product in table[p / 2 + 1..].iter_mut().step_by(p) {
            *product *= -(p as i32);
        }
        for product in table[p * p / 2 + 1..].iter_mut().step_by(p * p) {
            *product = 0;
        }
    }
    table[0] = 0;
    let mut sum = 0;
    for (i, entry) in table.iter_mut().enumerate() {
        // A product that falls short of its number lacks one large prime.
        let is_whole = entry.abs() == 2 * i as i32 - 1;
        sum += entry.signum() * if is_whole { 1 } else { -1 };
        *entry = sum;
    }
    table
}
