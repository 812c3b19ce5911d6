//! One factorial modulo a prime, for n as large as the modulus, in about sqrt(n) steps.
//!
//! For many factorials of small numbers, see `binomial`.
//!
//! - **Range:** any prime modulus p, or 1, as `ModInt` or `DynModInt`. Any n, but that n or p - n
//!   must be at most 10^13. The factorial is 0 from p on.
//! - **Panics:** if n is below a modulus that is not prime, or is outside that range.
//! - **Complexity:** O(sqrt(n) log n), with no table.
//! - **Tested:** against the running product, at every n for small primes.
//!
//! ```
//! use snippets::{bigfactorial::*, modint::*};
//!
//! assert_eq!(big_factorial::<ModInt1000000007>(500_000_003).val(), 1_000_000_006);
//! ```
#![doc(alias = "big_factorial")]
#![doc(alias = "wilson")]

use crate::polyshift::shift_samples;
use crate::prime::is_prime;
use crate::residue::Modular;

/// `n!`.
#[track_caller]
pub fn big_factorial<T: Modular>(n: u64) -> T {
    let p = T::modulus();
    if n >= p || p == 1 {
        return T::default();
    }
    assert!(is_prime(p), "modulus must be prime");
    if n > p / 2 {
        // By Wilson's theorem, n! (p - 1 - n)! is (-1)^(n + 1).
        let inverse = big_factorial::<T>(p - 1 - n).inv();
        return if n % 2 == 1 { inverse } else { -inverse };
    }
    assert!(
        n <= 10_000_000_000_000,
        "n or modulus - n must be at most 10^13"
    );
    // Block i is (d i + 1) ... (d i + d). As a polynomial of degree d in i, d + 1 blocks fix it.
    let (mut d, mut blocks) = (1, vec![T::from(1), T::from(2)]);
    while 4 * d * d <= n {
        let more = shift_samples(&blocks, T::from(d + 1), 3 * d as usize + 1);
        blocks.extend(more);
        blocks = blocks.chunks(2).map(|pair| pair[0] * pair[1]).collect();
        d *= 2;
    }
    let whole = shift_samples(&blocks, T::default(), (n / d) as usize);
    let rest = (n / d * d + 1..n + 1).map(T::from);
    whole.into_iter().chain(rest).product()
}
