//! Derangement numbers: the permutations of n things that leave none in its place.
//!
//! - **Range:** any modulus, as `ModInt` or `DynModInt`, and any n.
//! - **Panics:** if the table cannot be allocated.
//! - **Complexity:** O(n).
//! - **Tested:** by adding them up to all permutations, for moduli from 1 to `u64::MAX`.
//!
//! ```
//! use snippets::{derangements::*, modint::*};
//! type Mint = ModInt998244353;
//!
//! assert_eq!(derangement_numbers::<Mint>(5), [1, 0, 1, 2, 9, 44].map(Mint::new));
//! ```
#![doc(alias = "montmort")]
#![doc(alias = "subfactorial")]

use crate::modtables::table_len;
use crate::residue::Modular;

/// The `n + 1` numbers D(0) to D(n).
pub fn derangement_numbers<T: Modular>(n: usize) -> Vec<T> {
    // D(i) = i D(i - 1) + (-1)^i.
    let (mut count, mut sign) = (T::default(), -T::from(1));
    let next = |i| {
        sign = -sign;
        count = count * T::from(i as u64) + sign;
        count
    };
    (0..table_len(n)).map(next).collect()
}
