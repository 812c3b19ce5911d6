//! Bell numbers: the ways to split n things into nonempty sets.
//!
//! - **Range:** n below 2^25, and a `ModInt` or `DynModInt` whose modulus has no prime factor up to n.
//! - **Panics:** on such a factor.
//! - **Complexity:** O(n log n).
//! - **Tested:** against the sums of Stirling's triangle, for moduli from 1 to `u64::MAX`.
//!
//! ```
//! use snippets::{bell::*, modint::*};
//! type Mint = ModInt998244353;
//!
//! assert_eq!(bell_numbers::<Mint>(5), [1, 1, 2, 5, 15, 52].map(Mint::new));
//! ```
#![doc(alias = "bell_numbers")]

use crate::modtables::factorials;
use crate::polyops::termwise;
use crate::residue::Modular;
use crate::series::series_exp;

/// The `n + 1` numbers B(0) to B(n).
#[track_caller]
pub fn bell_numbers<T: Modular>(n: usize) -> Vec<T> {
    // Their exponential generating function is exp(e^x - 1).
    let (factorials, mut exponent) = factorials::<T>(n);
    exponent[0] = T::default();
    termwise(series_exp(&exponent, n + 1), &factorials)
}
