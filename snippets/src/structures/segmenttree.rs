//! Folds of ranges in an array that changes, under any associative operation: a segment tree.
//!
//! To change a whole range at once, see `rangetrees` and `lazysegmenttree`.
//!
//! - **Range:** any associative `op` with an identity. It need not commute.
//! - **Panics:** on an index out of range, and if a search's test fails on the identity.
//! - **Complexity:** O(n) to build, O(1) for `get` and `fold(..)`, and O(log n) for the rest.
//! - **Tested:** against a plain array, with an operation that does not commute.
//!
//! ```
//! use snippets::segmenttree::*;
//!
//! let mut tree = SegmentTree::new([3, 1, 4, 1, 5], 0, |a, b| a + b);
//! tree.set(1, 10);
//! assert_eq!((tree.fold(1..3), tree.fold(..), tree.fold(2..2)), (14, 23, 0));
//! assert_eq!(tree.max_right(1, |sum| sum <= 15), 4); // 1..4 is the longest such range
//! ```
#![doc(alias = "segtree")]
#![doc(alias = "segment_tree")]

use crate::bounds::{check_index, checked_range};
use std::fmt;
use std::ops::RangeBounds;

/// An array with folds of ranges. With a closure that captures nothing, its type can be written
/// `SegmentTree<T>`.
#[derive(Clone)]
pub struct SegmentTree<T, Op = fn(T, T) -> T> {
    /// Node 0 is the identity, node `i` folds `2i` and `2i + 1`, and the upper half are leaves.
    nodes: Vec<T>,
    len: usize,
    op: Op,
}

impl<T: Clone, Op: Fn(T, T) -> T> SegmentTree<T, Op> {
    /// A tree of `entries`. `op(identity, x)` and `op(x, identity)` must be `x`.
    pub fn new(entries: impl AsRef<[T]>, identity: T, op: Op) -> Self {
        let len = entries.as_ref().len();
        let leaves = len.next_power_of_two();
        let mut nodes = vec![identity; 2 * leaves];
        nodes[leaves..leaves + len].clone_from_slice(entries.as_ref());
        for i in (1..leaves).rev() {
            nodes[i] = op(nodes[2 * i].clone(), nodes[2 * i + 1].clone());
        }
        SegmentTree { nodes, len, op }
    }

    /// Makes entry `i` equal to `x`.
    #[inline]
    #[track_caller]
    pub fn set(&mut self, i: usize, x: T) {
        check_index(i, self.len);
        let mut node = self.leaves() + i;
        let nodes = &mut self.nodes[..];
        nodes[node] = x;
        while node > 1 {
            let (right, left) = (nodes[node | 1].clone(), nodes[node & !1].clone());
            node /= 2;
            nodes[node] = (self.op)(left, right);
        }
    }

    /// The entries in `range`, joined by `op` from left to right. The identity if there are none.
    #[inline]
    #[track_caller]
    pub fn fold(&self, range: impl RangeBounds<usize>) -> T {
        let (l, r) = checked_range(range, self.len);
        if r - l == self.len {
            return self.node(1);
        }
        // Climb from the leaves on both sides of the range until they meet. A 0 bit of `before` is
        // a level whose right sibling is in the range. A 1 bit of `after` means the left sibling.
        let (before, after) = (self.leaves() + l - 1, self.leaves() + r);
        let below_meeting = usize::MAX >> (before ^ after).leading_zeros() >> 1;
        let (mut left, mut right) = (self.node(0), self.node(0));
        let (mut lefts, mut rights) = (!before & below_meeting, after & below_meeting);
        // The two sides go in step, so that they wait for memory together.
        while lefts | rights != 0 {
            if lefts != 0 {
                left = (self.op)(left, self.node((before >> lefts.trailing_zeros()) + 1));
                lefts &= lefts - 1;
            }
            if rights != 0 {
                right = (self.op)(self.node((after >> rights.trailing_zeros()) - 1), right);
                rights &= rights - 1;
            }
        }
        (self.op)(left, right)
    }

    /// The greatest `r` for which `test(fold(l..r))` holds. Once it fails, it must keep failing.
    #[track_caller]
    pub fn max_right(&self, l: usize, mut test: impl FnMut(T) -> bool) -> usize {
        checked_range(l.., self.len);
        let (start, mut folded) = (self.leaves() + l, self.node(0));
        assert!(test(self.node(0)), "the test must hold for an empty range");
        let mut take = |node| {
            let longer = (self.op)(folded.clone(), self.node(node));
            test(longer.clone()).then(|| folded = longer).is_some()
        };
        for level in one_bits(self.leaves() - l) {
            let mut node = ((start - 1) >> level) + 1;
            if !take(node) {
                for _ in 0..level {
                    node = 2 * node + take(2 * node) as usize;
                }
                return node - self.leaves();
            }
        }
        self.len
    }

    /// The least `l` for which `test(fold(l..r))` holds. Once it fails, it must keep failing.
    #[track_caller]
    pub fn min_left(&self, r: usize, mut test: impl FnMut(T) -> bool) -> usize {
        checked_range(..r, self.len);
        let (end, mut folded) = (self.leaves() + r, self.node(0));
        assert!(test(self.node(0)), "the test must hold for an empty range");
        let mut take = |node| {
            let longer = (self.op)(self.node(node), folded.clone());
            test(longer.clone()).then(|| folded = longer).is_some()
        };
        for level in one_bits(r) {
            let mut node = (end >> level) - 1;
            if !take(node) {
                for _ in 0..level {
                    node = 2 * node + 1 - take(2 * node + 1) as usize;
                }
                return node + 1 - self.leaves();
            }
        }
        0
    }

    /// Entry `i`.
    #[track_caller]
    pub fn get(&self, i: usize) -> T {
        check_index(i, self.len);
        self.node(self.leaves() + i)
    }

    fn node(&self, node: usize) -> T {
        self.nodes[node].clone()
    }
}

impl<T, Op> SegmentTree<T, Op> {
    /// The entries.
    pub fn as_slice(&self) -> &[T] {
        &self.nodes[self.leaves()..][..self.len]
    }

    /// The number of entries.
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether there are no entries.
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    fn leaves(&self) -> usize {
        self.nodes.len() / 2
    }
}

impl<T: fmt::Debug, Op> fmt::Debug for SegmentTree<T, Op> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        fmt::Debug::fmt(self.as_slice(), f)
    }
}

/// The places of the 1 bits of `mask`, lowest first.
#[inline]
fn one_bits(mut mask: usize) -> impl Iterator<Item = u32> {
    std::iter::from_fn(move || {
        let place = (mask != 0).then(|| mask.trailing_zeros())?;
        mask &= mask - 1;
        Some(place)
    })
}
