//! Updates and folds of ranges, under operations of your own: a lazy segment tree.
//!
//! For adding and assigning under sum, least or greatest, `rangetrees` has them ready.
//!
//! - **Range:** any associative `op`, and updates that distribute over it. Neither need commute.
//! - **Panics:** on an index out of range, and if a search's test fails on the identity.
//! - **Complexity:** O(n) to build, O(1) for `fold(..)`, and O(log n) for the rest.
//! - **Tested:** against a plain array, with folds and updates that do not commute.
//!
//! ```
//! use snippets::lazysegmenttree::*;
//!
//! // Sums, under updates (b, c) that make each entry b * x + c.
//! let mut tree = LazySegmentTree::new(
//!     [1i64, 2, 3, 4],
//!     0,
//!     |left, right| left + right,
//!     (1, 0),
//!     |(b, c), sum, len| b * sum + c * len as i64,
//!     |new, old| (new.0 * old.0, new.0 * old.1 + new.1),
//! );
//! tree.apply(1..3, (10, 1));
//! assert_eq!((tree.fold(..), tree.get(2)), (57, 31));
//! ```
#![doc(alias = "lazysegtree")]
#![doc(alias = "lazy_segtree")]
#![doc(alias = "lazy_segment_tree")]

use crate::bounds::{check_index, checked_range};
use crate::lazyrules::{Pointers, Rules};
use crate::lazysearch::longest;
use std::ops::RangeBounds;

/// An array of `T` with updates `U`. With closures that capture nothing, its type can be written
/// `LazySegmentTree<T, U>`.
#[derive(Clone)]
pub struct LazySegmentTree<T, U, R = Pointers<T, U>> {
    /// Node 0 is the identity, and node `i` has the children `2i` and `2i + 1`.
    folds: Vec<T>,
    /// What each inner node has had and its children have not. The first is no update.
    pending: Vec<U>,
    len: usize,
    pub(crate) rules: R,
}

impl<T: Clone, U: Clone, Op, Apply, Compose> LazySegmentTree<T, U, (Op, Apply, Compose)>
where
    Op: Fn(T, T) -> T,
    Apply: Fn(U, T, usize) -> T,
    Compose: Fn(U, U) -> U,
{
    /// A tree of `entries`, folded by `op`, whose identity is `identity`.
    ///
    /// `apply(update, fold, len)` is what an update makes of the fold of `len` entries.
    /// `compose(new, old)` does `old` and then `new`. `no_update` must change nothing in either.
    pub fn new(
        entries: impl AsRef<[T]>,
        identity: T,
        op: Op,
        no_update: U,
        apply: Apply,
        compose: Compose,
    ) -> Self {
        Self::with_rules(entries.as_ref(), identity, no_update, (op, apply, compose))
    }
}

impl<T: Clone, U: Clone, R: Rules<T, U>> LazySegmentTree<T, U, R> {
    pub(crate) fn with_rules(entries: &[T], identity: T, no_update: U, rules: R) -> Self {
        let (len, leaves) = (entries.len(), entries.len().next_power_of_two());
        let (folds, pending) = (vec![identity; 2 * leaves], vec![no_update; leaves]);
        let mut tree = LazySegmentTree {
            folds,
            pending,
            len,
            rules,
        };
        tree.folds[leaves..leaves + len].clone_from_slice(entries);
        (1..leaves).rev().for_each(|node| tree.refold(node));
        tree
    }

    /// Applies `update` to each entry in `range`.
    #[track_caller]
    pub fn apply(&mut self, range: impl RangeBounds<usize>, update: U) {
        let (l, r) = checked_range(range, self.len);
        if l == r {
            return;
        }
        // The paths to the first and the last leaf part below level `fork`.
        let (first, last) = (self.leaves() + l, self.leaves() + r - 1);
        let fork = usize::BITS - (first ^ last).leading_zeros();
        let above = self.push(first, fork);
        if l + 1 == r {
            self.receive(first, 0, self.rules.compose(update, above));
        } else {
            let above = self.collect(first >> fork, above);
            let (mut left, mut right) = (above.clone(), above);
            let extra = [self.owed(0), update.clone()];
            for level in (0..fork - 1).rev() {
                // A path's sibling gets what was pending, and the update if it is in the range.
                let (a, b) = ((first >> level) ^ 1, (last >> level) ^ 1);
                (left, right) = (self.collect(a / 2, left), self.collect(b / 2, right));
                let for_a = self.rules.compose(extra[a % 2].clone(), left.clone());
                let for_b = self.rules.compose(extra[1 - b % 2].clone(), right.clone());
                self.receive(a, level, for_a);
                self.receive(b, level, for_b);
            }
            self.receive(first, 0, self.rules.compose(update.clone(), left));
            self.receive(last, 0, self.rules.compose(update, right));
            for level in 1..fork {
                self.refold(first >> level);
                self.refold(last >> level);
            }
        }
        (fork.max(1)..self.height() + 1).for_each(|level| self.refold(first >> level));
    }

    /// The entries in `range`, joined by `op` from left to right. The identity if there are none.
    #[track_caller]
    pub fn fold(&self, range: impl RangeBounds<usize>) -> T {
        let (l, r) = checked_range(range, self.len);
        if l == r || r - l == self.len {
            return self.node((l < r) as usize);
        }
        // Climb from both ends, applying what is pending to the folds so far. Nothing is pushed.
        let (mut first, mut last) = (self.leaves() + l, self.leaves() + r - 1);
        let mut left = self.node(first);
        if first < last {
            let (mut right, mut left_len, mut right_len, mut width) = (self.node(last), 1, 1, 1);
            while first / 2 < last / 2 {
                // A sibling outside the range counts as node 0, which saves a branch.
                let (takes_next, takes_previous) = (1 - first % 2, last % 2);
                left = self.rules.op(left, self.node((first + 1) * takes_next));
                right = self.rules.op(self.node((last - 1) * takes_previous), right);
                left_len += width * takes_next;
                right_len += width * takes_previous;
                (first, last, width) = (first / 2, last / 2, width * 2);
                left = self.rules.apply(self.owed(first), left, left_len);
                right = self.rules.apply(self.owed(last), right, right_len);
            }
            left = self.rules.op(left, right);
        }
        while first > 1 {
            first /= 2;
            left = self.rules.apply(self.owed(first), left, r - l);
        }
        left
    }

    /// Entry `i`.
    #[track_caller]
    pub fn get(&self, i: usize) -> T {
        check_index(i, self.len);
        self.fold(i..i + 1)
    }

    /// Makes entry `i` equal to `x`.
    #[track_caller]
    pub fn set(&mut self, i: usize, x: T) {
        check_index(i, self.len);
        let leaf = self.leaves() + i;
        self.push(leaf, 0);
        self.folds[leaf] = x;
        (1..self.height() + 1).for_each(|level| self.refold(leaf >> level));
    }

    /// The greatest `r` for which `test(fold(l..r))` holds. Once it fails, it must keep failing.
    #[track_caller]
    pub fn max_right(&self, l: usize, test: impl FnMut(T) -> bool) -> usize {
        checked_range(l.., self.len);
        l + longest::<_, _, _, false>(self, l, self.len - l, test)
    }

    /// The least `l` for which `test(fold(l..r))` holds. Once it fails, it must keep failing.
    #[track_caller]
    pub fn min_left(&self, r: usize, test: impl FnMut(T) -> bool) -> usize {
        checked_range(..r, self.len);
        r - longest::<_, _, _, true>(self, self.leaves() - r, r, test)
    }

    /// Moves what is pending on the path to `leaf`, above level `lowest`, to the path's siblings.
    /// Returns what the path is then owed. Its own folds are left for `refold`.
    #[inline]
    fn push(&mut self, leaf: usize, lowest: u32) -> U {
        let mut update = self.owed(0);
        for level in (lowest..self.height()).rev() {
            update = self.collect(leaf >> level >> 1, update);
            self.receive((leaf >> level) ^ 1, level, update.clone());
        }
        update
    }

    /// Takes what is pending at `node`, followed by `update`.
    #[inline]
    fn collect(&mut self, node: usize, update: U) -> U {
        let none = self.owed(0);
        let old = std::mem::replace(&mut self.pending[node], none);
        self.rules.compose(update, old)
    }

    #[inline]
    fn receive(&mut self, node: usize, level: u32, update: U) {
        let (fold, len) = (self.node(node), 1 << level);
        self.folds[node] = self.rules.apply(update.clone(), fold, len);
        if let Some(pending) = self.pending.get_mut(node) {
            *pending = self.rules.compose(update, pending.clone());
        }
    }

    #[inline]
    fn refold(&mut self, node: usize) {
        self.folds[node] = self.rules.op(self.node(2 * node), self.node(2 * node + 1));
    }

    pub(crate) fn node(&self, node: usize) -> T {
        self.folds[node].clone()
    }

    pub(crate) fn owed(&self, node: usize) -> U {
        self.pending[node].clone()
    }

    pub(crate) fn leaves(&self) -> usize {
        self.pending.len()
    }

    pub(crate) fn height(&self) -> u32 {
        self.leaves().trailing_zeros()
    }

    /// The number of entries.
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether there are no entries.
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }
}
