//! The least or the greatest entry of each window of a fixed width.
//!
//! - **Range:** any ordered type, and floats other than NaN. A width past the length gives none.
//! - **Panics:** if the width is 0.
//! - **Complexity:** O(n).
//! - **Tested:** against scanning each window.
//!
//! ```
//! use snippets::sliding::*;
//!
//! assert_eq!(sliding_min(&[3, 1, 4, 2, 5], 2), [1, 1, 2, 2]);
//! assert_eq!(sliding_max(&[3, 1, 4, 2, 5], 3), [4, 4, 5]);
//! ```
#![doc(alias = "sliding_window")]
#![doc(alias = "sliding_min")]
#![doc(alias = "monotonic_queue")]

use std::collections::VecDeque;

/// The least entry of each of `entries.windows(width)`.
#[track_caller]
pub fn sliding_min<T: Clone + PartialOrd>(entries: &[T], width: usize) -> Vec<T> {
    best_of_windows(entries, width, T::lt)
}

/// The greatest entry of each of `entries.windows(width)`.
#[track_caller]
pub fn sliding_max<T: Clone + PartialOrd>(entries: &[T], width: usize) -> Vec<T> {
    best_of_windows(entries, width, T::gt)
}

#[track_caller]
fn best_of_windows<T: Clone>(
    entries: &[T],
    width: usize,
    beats: impl Fn(&T, &T) -> bool,
) -> Vec<T> {
    assert!(width > 0, "a window's width must be positive");
    let mut best = Vec::with_capacity(entries.len().saturating_sub(width - 1));
    // The places in the window whose entries no later one beats.
    let mut unbeaten: VecDeque<usize> = VecDeque::new();
    for (i, x) in entries.iter().enumerate() {
        while matches!(unbeaten.back(), Some(&j) if beats(x, &entries[j])) {
            unbeaten.pop_back();
        }
        unbeaten.push_back(i);
        if i - unbeaten[0] == width {
            unbeaten.pop_front();
        }
        if i + 1 >= width {
            best.push(entries[unbeaten[0]].clone());
        }
    }
    best
}
