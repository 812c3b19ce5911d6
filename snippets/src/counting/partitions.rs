//! Partition numbers: the ways to write n as an unordered sum of positive integers.
//!
//! - **Range:** any modulus, as `ModInt` or `DynModInt`, and n below 2^25.
//! - **Panics:** as `convolution` does, on a larger n.
//! - **Complexity:** O(n log n).
//! - **Tested:** against the knapsack count, for moduli from 1 to `u64::MAX`.
//!
//! ```
//! use snippets::{modint::*, partitions::*};
//! type Mint = ModInt998244353;
//!
//! assert_eq!(partition_numbers::<Mint>(6), [1, 1, 2, 3, 5, 7, 11].map(Mint::new));
//! ```
#![doc(alias = "partition_numbers")]
#![doc(alias = "pentagonal")]

use crate::modtables::table_len;
use crate::residue::Modular;
use crate::series::series_inv;

/// The `n + 1` numbers p(0) to p(n).
pub fn partition_numbers<T: Modular>(n: usize) -> Vec<T> {
    // By Euler, the product of all 1 - x^i has the term (-1)^k at each degree k (3k +- 1) / 2.
    let (mut product, mut sign) = (vec![T::default(); table_len(n)], T::from(1));
    for k in (0..).take_while(|k| (3 * k * k - k) / 2 <= n) {
        for degree in [(3 * k * k - k) / 2, (3 * k * k + k) / 2] {
            if degree <= n {
                product[degree] = sign;
            }
        }
        sign = -sign;
    }
    series_inv(&product, n + 1)
}
