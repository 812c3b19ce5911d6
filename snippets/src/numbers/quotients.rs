//! The blocks of i on which n / i, rounded down, is the same.
//!
//! - **Range:** any primitive integer up to `u64::MAX`. There are no blocks for `n` below 1.
//! - **Panics:** if `n` is larger than that.
//! - **Complexity:** O(1) for each block, of which there are fewer than 2 sqrt(n).
//! - **Tested:** against dividing by every i, and at the largest value of each type.
//!
//! ```
//! use snippets::quotients::*;
//!
//! // The sum of 10 / i for i from 1 to 10.
//! let sum: u64 = quotient_blocks(10u64).map(|(l, r, q)| (r - l + 1) * q).sum();
//! assert_eq!(sum, 27);
//! ```
#![doc(alias = "quotient_blocks")]
#![doc(alias = "harmonic")]

use crate::primitive::{from_natural, to_natural, Integer};
use std::convert::TryFrom;

/// Each `(l, r, q)` such that `n / i == q` for just the `i` in `l..=r`, from `l = 1` to `r = n`.
#[track_caller]
pub fn quotient_blocks<N: Integer + TryFrom<u64>>(n: N) -> impl Iterator<Item = (N, N, N)> {
    let (n, mut r) = (to_natural(n), 0);
    std::iter::from_fn(move || {
        (r < n).then(|| {
            let (l, q) = (r + 1, n / (r + 1));
            r = n / q;
            (from_natural(l), from_natural(r), from_natural(q))
        })
    })
}
