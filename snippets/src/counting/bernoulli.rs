//! Bernoulli numbers, with B(1) = -1/2.
//!
//! - **Range:** n below 2^25, and a `ModInt` or `DynModInt` whose modulus has no prime factor up to
//!   n + 1.
//! - **Panics:** on such a factor.
//! - **Complexity:** O(n log n).
//! - **Tested:** against their recurrence with Pascal's triangle, for moduli from 1 to `u64::MAX`.
//!
//! ```
//! use snippets::{bernoulli::*, modint::*};
//! type Mint = ModInt998244353;
//!
//! let b = bernoulli_numbers::<Mint>(4);
//! assert_eq!([b[0], b[1] * 2, b[2] * 6, b[3], b[4] * 30], [1, -1, 1, 0, -1].map(Mint::new));
//! ```
#![doc(alias = "bernoulli_numbers")]

use crate::modtables::{factorials, table_len};
use crate::polyops::termwise;
use crate::residue::Modular;
use crate::series::series_inv;

/// The `n + 1` numbers B(0) to B(n).
#[track_caller]
pub fn bernoulli_numbers<T: Modular>(n: usize) -> Vec<T> {
    // Their exponential generating function is x / (e^x - 1).
    let (factorials, exp) = factorials::<T>(table_len(n));
    termwise(series_inv(&exp[1..], n + 1), &factorials)
}
