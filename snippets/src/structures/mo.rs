//! Mo's order: a way through some ranges in which their ends move little.
//!
//! Keep a window, and move its ends to each range in turn. Grow it before you shrink it.
//!
//! - **Range:** pairs `(l, r)`, whether or not they include `r`.
//! - **Panics:** never.
//! - **Complexity:** O(q log q) for q ranges within `0..n`. The ends then move O(n sqrt q) in all.
//! - **Tested:** that it is a permutation, and keeps to that bound.
//!
//! ```
//! use snippets::mo::*;
//!
//! let (a, ranges) = ([3, 1, 4, 1, 5], [(2, 5), (0, 2), (1, 4)]);
//! let (mut l, mut r, mut sum, mut sums) = (0, 0, 0, [0; 3]);
//! for i in mo_order(&ranges) {
//!     let (from, to) = ranges[i];
//!     while r < to { sum += a[r]; r += 1; }
//!     while l > from { l -= 1; sum += a[l]; }
//!     while r > to { r -= 1; sum -= a[r]; }
//!     while l < from { sum -= a[l]; l += 1; }
//!     sums[i] = sum;
//! }
//! assert_eq!(sums, [10, 4, 6]);
//! ```
#![doc(alias = "mo_order")]
#![doc(alias = "mos_algorithm")]

/// The places of `ranges`, in the order in which to answer them.
pub fn mo_order(ranges: &[(usize, usize)]) -> Vec<usize> {
    let n = ranges.iter().map(|&(l, r)| l.max(r)).max().unwrap_or(0);
    // For random ranges, blocks of this width balance the moves of the two ends.
    let width = (n as f64 * (1.5 / ranges.len() as f64).sqrt()) as usize;
    let mut order: Vec<usize> = (0..ranges.len()).collect();
    order.sort_unstable_by_key(|&i| {
        let (block, r) = (ranges[i].0 / width.max(1), ranges[i].1);
        (block, if block % 2 == 0 { r } else { n - r })
    });
    order
}
