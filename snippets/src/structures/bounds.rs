//! Checks of indices and ranges, with messages that name the caller's line.

use std::ops::{Bound, RangeBounds};

/// `range` as `(l, r)`, meaning `l..r`. Panics unless `l <= r <= len`.
#[inline]
#[track_caller]
pub(crate) fn checked_range(range: impl RangeBounds<usize>, len: usize) -> (usize, usize) {
    // A bound of `usize::MAX`, which `0 - 1` gives in a release build, stays out of range.
    let l = match range.start_bound() {
        Bound::Included(&l) => l,
        Bound::Excluded(&l) => l.saturating_add(1),
        Bound::Unbounded => 0,
    };
    let r = match range.end_bound() {
        Bound::Included(&r) => r.saturating_add(1),
        Bound::Excluded(&r) => r,
        Bound::Unbounded => len,
    };
    if l > r || r > len {
        bad_range(l, r, len);
    }
    (l, r)
}

/// Panics unless `index < len`.
#[inline]
#[track_caller]
pub(crate) fn check_index(index: usize, len: usize) {
    if index >= len {
        bad_index(index, len);
    }
}

#[cold]
#[track_caller]
fn bad_range(l: usize, r: usize, len: usize) -> ! {
    assert!(l <= r, "the range {}..{} starts after its end", l, r);
    panic!("{}..{} is out of range for length {}", l, r, len)
}

#[cold]
#[track_caller]
fn bad_index(index: usize, len: usize) -> ! {
    panic!("index {} is out of range for length {}", index, len)
}
