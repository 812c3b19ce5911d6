//! A sorted set that may hold a value many times.
//!
//! For the k-th smallest member, keep counts in a `fenwick` tree.
//!
//! - **Range:** any ordered type.
//! - **Panics:** if a range starts after its end, or the length overflows a `usize`.
//! - **Complexity:** O(log d) for each operation, with d distinct values.
//! - **Tested:** against a sorted array.
//!
//! ```
//! use snippets::multiset::*;
//!
//! let mut set = MultiSet::from(vec![5, 1, 5, 9]);
//! assert!(set.remove(&5) && set.count(&5) == 1); // one copy only
//! assert_eq!(set.range(2..).next(), Some(&5)); // the least that is at least 2
//! assert_eq!(set.range(..5).next_back(), Some(&1)); // the greatest below 5
//! assert_eq!((set.pop_last(), set.len()), (Some(9), 2));
//! ```
#![doc(alias = "bag")]
#![doc(alias = "btreemultiset")]

use std::collections::btree_map::{BTreeMap, Entry};
use std::fmt;
use std::iter::FromIterator;
use std::ops::RangeBounds;

/// Values in ascending order, with repeats.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct MultiSet<T> {
    /// No count is 0.
    counts: BTreeMap<T, usize>,
    len: usize,
}

impl<T: Ord + Clone> MultiSet<T> {
    /// An empty set.
    pub fn new() -> Self {
        let counts = BTreeMap::new();
        MultiSet { counts, len: 0 }
    }

    /// Adds one copy of `x`.
    pub fn insert(&mut self, x: T) {
        self.insert_many(x, 1);
    }

    /// Adds `copies` copies of `x`.
    #[track_caller]
    pub fn insert_many(&mut self, x: T, copies: usize) {
        self.len = self.len.checked_add(copies).expect("the length overflows");
        if copies > 0 {
            *self.counts.entry(x).or_insert(0) += copies;
        }
    }

    /// Removes one copy of `x`, and tells whether there was one.
    pub fn remove(&mut self, x: &T) -> bool {
        self.remove_many(x, 1) == 1
    }

    /// Removes up to `copies` copies of `x`, and returns how many. `usize::MAX` removes all.
    pub fn remove_many(&mut self, x: &T, copies: usize) -> usize {
        let removed = match self.counts.entry(x.clone()) {
            Entry::Vacant(_) => 0,
            Entry::Occupied(count) if *count.get() <= copies => count.remove(),
            Entry::Occupied(count) => {
                *count.into_mut() -= copies;
                copies
            }
        };
        self.len -= removed;
        removed
    }

    /// The number of copies of `x`.
    pub fn count(&self, x: &T) -> usize {
        self.counts.get(x).copied().unwrap_or(0)
    }

    /// Whether there is a copy of `x`.
    pub fn contains(&self, x: &T) -> bool {
        self.counts.contains_key(x)
    }

    /// The least member.
    pub fn first(&self) -> Option<&T> {
        self.counts.keys().next()
    }

    /// The greatest member.
    pub fn last(&self) -> Option<&T> {
        self.counts.keys().next_back()
    }

    /// Removes one copy of the least member, and returns it.
    pub fn pop_first(&mut self) -> Option<T> {
        let x = self.first()?.clone();
        self.remove(&x);
        Some(x)
    }

    /// Removes one copy of the greatest member, and returns it.
    pub fn pop_last(&mut self) -> Option<T> {
        let x = self.last()?.clone();
        self.remove(&x);
        Some(x)
    }

    /// The members in `range`, ascending, with repeats.
    pub fn range(&self, range: impl RangeBounds<T>) -> impl DoubleEndedIterator<Item = &T> {
        let counts = self.counts.range(range);
        counts.flat_map(|(x, &count)| (0..count).map(move |_| x))
    }

    /// The members, ascending, with repeats.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = &T> {
        self.range(..)
    }

    /// Each distinct member with its number of copies.
    pub fn counts(&self) -> &BTreeMap<T, usize> {
        &self.counts
    }

    /// The number of members, with repeats.
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether there are no members.
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }
}

impl<T: Ord + Clone> Default for MultiSet<T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T: Ord + Clone> Extend<T> for MultiSet<T> {
    fn extend<I: IntoIterator<Item = T>>(&mut self, members: I) {
        members.into_iter().for_each(|x| self.insert(x));
    }
}

impl<T: Ord + Clone> FromIterator<T> for MultiSet<T> {
    fn from_iter<I: IntoIterator<Item = T>>(members: I) -> Self {
        let mut set = Self::new();
        set.extend(members);
        set
    }
}

impl<T: Ord + Clone> From<Vec<T>> for MultiSet<T> {
    fn from(members: Vec<T>) -> Self {
        Self::from_iter(members)
    }
}

impl<T: Ord + Clone + fmt::Debug> fmt::Debug for MultiSet<T> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_set().entries(self.iter()).finish()
    }
}
