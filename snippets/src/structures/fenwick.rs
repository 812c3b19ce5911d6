//! Sums of ranges in an array that changes: a Fenwick tree, with search by prefix sum.
//!
//! - **Range:** integers, floats, modints, or any type with `+` and `-` whose default is zero.
//! - **Panics:** on an index out of range, or if the sum of some range overflows an integer type,
//!   in release builds too. Negative entries need a signed type.
//! - **Complexity:** O(n) to build, and O(log n) for each operation.
//! - **Tested:** against a plain array.
//!
//! ```
//! use snippets::fenwick::*;
//!
//! let mut tree = Fenwick::from(vec![3i64, 1, 4, 1]); // or `Fenwick::new(n)`, all zeros
//! tree.add(1, 10);
//! assert_eq!((tree.sum(1..3), tree.sum(..=1), tree.sum(..)), (15, 14, 19));
//! assert_eq!(tree.lower_bound(15), 2); // the first i with sum(..=i) >= 15
//! ```
#![doc(alias = "bit")]
#![doc(alias = "fenwicktree")]
#![doc(alias = "fenwick_tree")]
#![doc(alias = "binary_indexed_tree")]

use crate::bounds::{check_index, checked_range};
use crate::summand::{minus, plus, Summand};
use std::iter::FromIterator;
use std::ops::RangeBounds;

/// An array with sums of ranges.
#[derive(Clone, Debug)]
pub struct Fenwick<T = i64> {
    /// `sums[i]` is the sum of the entries `i & (i - 1)..i`, and `sums[0]` is zero.
    sums: Vec<T>,
}

impl<T: Summand> Fenwick<T> {
    /// `n` zeros.
    pub fn new(n: usize) -> Self {
        let sums = vec![T::default(); n.saturating_add(1)];
        Fenwick { sums }
    }

    /// Adds `x` to entry `i`.
    #[inline]
    #[track_caller]
    pub fn add(&mut self, i: usize, x: T) {
        self.update(i, |sum| plus(sum, x.clone()));
    }

    /// Subtracts `x` from entry `i`.
    #[track_caller]
    pub fn sub(&mut self, i: usize, x: T) {
        self.update(i, |sum| minus(sum, x.clone()));
    }

    /// Makes entry `i` equal to `x`.
    #[track_caller]
    pub fn set(&mut self, i: usize, x: T) {
        let old = self.get(i);
        self.update(i, |sum| plus(minus(sum, old.clone()), x.clone()));
    }

    /// Changes each sum that holds entry `i`.
    #[inline]
    #[track_caller]
    fn update(&mut self, mut i: usize, change: impl Fn(T) -> T) {
        check_index(i, self.len());
        i += 1;
        while let Some(sum) = self.sums.get_mut(i) {
            *sum = change(sum.clone());
            i += i & i.wrapping_neg();
        }
    }

    /// Entry `i`.
    #[track_caller]
    pub fn get(&self, i: usize) -> T {
        check_index(i, self.len());
        self.sum(i..=i)
    }

    /// The sum of the entries in `range`.
    #[inline]
    #[track_caller]
    pub fn sum(&self, range: impl RangeBounds<usize>) -> T {
        let (mut l, mut r) = checked_range(range, self.len());
        let (mut longer, mut shorter) = (T::default(), T::default());
        // One loop for both prefixes is mispredicted once. The first to end waits at 0.
        while l | r != 0 {
            longer = plus(longer, self.sums[r].clone());
            shorter = plus(shorter, self.sums[l].clone());
            (l, r) = (l & l.wrapping_sub(1), r & r.wrapping_sub(1));
        }
        minus(longer, shorter)
    }

    /// The first `i` with `sum(..=i) >= target`, or the length if there is none. No entry may be
    /// negative. If the entries are counts, `lower_bound(k + 1)` has `k` members before it.
    pub fn lower_bound(&self, target: T) -> usize
    where
        T: PartialOrd,
    {
        let (mut end, mut sum) = (0, T::default());
        let mut step = self.len().next_power_of_two();
        while step > 0 {
            if let Some(next) = self.sums.get(end + step) {
                let longer = plus(sum.clone(), next.clone());
                if longer < target {
                    end += step;
                    sum = longer;
                }
            }
            step /= 2;
        }
        end
    }

    /// The number of entries.
    pub fn len(&self) -> usize {
        self.sums.len() - 1
    }

    /// Whether there are no entries.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }
}

impl<T: Summand> From<Vec<T>> for Fenwick<T> {
    fn from(mut sums: Vec<T>) -> Self {
        sums.reserve_exact(1);
        sums.insert(0, T::default());
        for i in 1..sums.len() {
            let parent = i + (i & i.wrapping_neg());
            if parent < sums.len() {
                sums[parent] = plus(sums[parent].clone(), sums[i].clone());
            }
        }
        Fenwick { sums }
    }
}

impl<T: Summand> FromIterator<T> for Fenwick<T> {
    fn from_iter<I: IntoIterator<Item = T>>(entries: I) -> Self {
        Self::from(Vec::from_iter(entries))
    }
}
