//! Folds of ranges in a fixed array, such as the least entry, in constant time: a sparse table.
//!
//! It is the disjoint kind, which counts no entry twice. So sums and products work as well.
//!
//! - **Range:** any associative `op`. It need not commute, and needs no identity.
//! - **Panics:** on a range that is empty or out of range.
//! - **Complexity:** O(n log n) time and memory to build, and one `op` for each fold.
//! - **Tested:** against folding each range, with an operation that does not commute.
//!
//! ```
//! use snippets::sparsetable::*;
//!
//! let table = SparseTable::new([3, 1, 4, 1, 5], i32::min);
//! assert_eq!((table.fold(..), table.fold(2..=2)), (1, 4));
//! ```
#![doc(alias = "rmq")]
#![doc(alias = "sparse_table")]

use crate::bounds::checked_range;
use std::ops::RangeBounds;

/// A fixed array with folds of ranges. With a closure that captures nothing, its type can be
/// written `SparseTable<T>`.
#[derive(Clone)]
pub struct SparseTable<T, Op = fn(T, T) -> T> {
    /// Row `k` has blocks of `2^(k + 1)` places, each with the fold from it to the block's middle.
    rows: Vec<T>,
    len: usize,
    op: Op,
}

impl<T: Clone, Op: Fn(T, T) -> T> SparseTable<T, Op> {
    /// A table of `entries`.
    pub fn new(entries: impl AsRef<[T]>, op: Op) -> Self {
        let (entries, len) = (entries.as_ref(), entries.as_ref().len());
        let height = len.next_power_of_two().trailing_zeros().max(1) as usize;
        let mut rows = Vec::with_capacity(height * len);
        for k in 0..height {
            rows.extend_from_slice(entries);
            for block in rows[k * len..].chunks_mut(2 << k) {
                let (left, right) = block.split_at_mut(block.len().min(1 << k));
                for i in (1..left.len()).rev() {
                    left[i - 1] = op(left[i - 1].clone(), left[i].clone());
                }
                for i in 1..right.len() {
                    right[i] = op(right[i - 1].clone(), right[i].clone());
                }
            }
        }
        SparseTable { rows, len, op }
    }

    /// The entries in `range`, joined by `op` from left to right.
    #[inline]
    #[track_caller]
    pub fn fold(&self, range: impl RangeBounds<usize>) -> T {
        let (l, r) = checked_range(range, self.len);
        assert!(l < r, "a sparse table has no answer for an empty range");
        if l + 1 == r {
            return self.rows[l].clone();
        }
        let k = usize::BITS - 1 - (l ^ (r - 1)).leading_zeros();
        let row = k as usize * self.len;
        (self.op)(self.rows[row + l].clone(), self.rows[row + r - 1].clone())
    }
}
