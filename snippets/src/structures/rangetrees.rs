//! Add to a range or assign to it, and ask for a range's sum, least or greatest entry.
//!
//! These are ready-made lazy segment trees. For other operations, see `lazysegmenttree`.
//!
//! - **Range:** any primitive integers; `RangeSum` also takes modints and `f64`.
//! - **Panics:** on an index out of range, or if an entry, a sum or the total of some additions
//!   overflows, in release builds too. So an "infinite" entry must leave room for what is added.
//! - **Complexity:** O(n) to build, and O(log n) for each operation.
//! - **Tested:** against a plain array.
//!
//! ```
//! use snippets::rangetrees::*;
//!
//! let mut sums = RangeSum::new([3i64, 1, 4, 1, 5]);
//! sums.add(1..4, 10);
//! sums.assign(3.., 2);
//! assert_eq!((sums.sum(..), sums.get(2)), (32, 14));
//!
//! let mut least = RangeMin::new(vec![0; 5]);
//! least.add(2..=3, -7);
//! assert_eq!((least.min(..2), least.min(..)), (0, -7));
//! assert_eq!(least.max_right(0, |min| min >= 0), 2); // the first negative entry
//! ```
#![doc(alias = "range_add")]
#![doc(alias = "range_assign")]

use crate::lazyrules::Rules;
use crate::lazysegmenttree::LazySegmentTree;
use crate::machineint::MachineInt;
use crate::ring::Ring;
use std::fmt;
use std::ops::RangeBounds;

/// Adds `amount` to an entry, which is first made zero unless it `keeps`.
#[derive(Clone, Copy)]
struct Change<T> {
    keeps: bool,
    amount: T,
}

impl<T: Ring> Change<T> {
    fn adding(amount: T) -> Self {
        Change {
            keeps: true,
            amount,
        }
    }

    fn applied_to(self, x: T) -> T {
        // An `if` here becomes a branch, which mixed changes mispredict.
        self.amount.plus([T::default(), x][self.keeps as usize])
    }

    fn after(self, old: Self) -> Self {
        let (keeps, amount) = (self.keeps & old.keeps, self.applied_to(old.amount));
        Change { keeps, amount }
    }
}

#[derive(Clone)]
struct Total;

impl<T: Ring> Rules<T, Change<T>> for Total {
    fn op(&self, left: T, right: T) -> T {
        left.plus(right)
    }
    fn apply(&self, change: Change<T>, sum: T, len: usize) -> T {
        let amount = change.amount.times(T::from_word(len as u64));
        Change { amount, ..change }.applied_to(sum)
    }
    fn compose(&self, new: Change<T>, old: Change<T>) -> Change<T> {
        new.after(old)
    }
}

#[derive(Clone)]
struct Extreme<const GREATEST: bool>;

impl<T: Ring + Ord, const GREATEST: bool> Rules<T, Change<T>> for Extreme<GREATEST> {
    fn op(&self, left: T, right: T) -> T {
        if GREATEST {
            left.max(right)
        } else {
            left.min(right)
        }
    }
    fn apply(&self, change: Change<T>, extreme: T, _len: usize) -> T {
        change.applied_to(extreme)
    }
    fn compose(&self, new: Change<T>, old: Change<T>) -> Change<T> {
        new.after(old)
    }
}

/// An array with `add` and `assign` on ranges, and their `sum`.
#[derive(Clone)]
pub struct RangeSum<T = i64>(LazySegmentTree<T, Change<T>, Total>);

/// An array with `add` and `assign` on ranges, and their `min`.
#[derive(Clone)]
pub struct RangeMin<T = i64>(LazySegmentTree<T, Change<T>, Extreme<false>>);

/// An array with `add` and `assign` on ranges, and their `max`.
#[derive(Clone)]
pub struct RangeMax<T = i64>(LazySegmentTree<T, Change<T>, Extreme<true>>);

impl<T: Ring> RangeSum<T> {
    /// A tree of `entries`. An empty range's sum is 0.
    #[track_caller]
    pub fn new(entries: impl AsRef<[T]>) -> Self {
        let (entries, zero) = (entries.as_ref(), T::default());
        let len = entries.len() as u64;
        let len_fits = T::modulus_if_any().is_some() || T::from_word(len).to_word() == len;
        assert!(
            len_fits,
            "the length overflows the entries' type: use a wider one"
        );
        RangeSum(LazySegmentTree::with_rules(
            entries,
            zero,
            Change::adding(zero),
            Total,
        ))
    }
}

impl<T: Ring + MachineInt> RangeMin<T> {
    /// A tree of `entries`. An empty range's least entry is `T::MAX`.
    pub fn new(entries: impl AsRef<[T]>) -> Self {
        let (entries, none) = (entries.as_ref(), Change::adding(T::ZERO));
        RangeMin(LazySegmentTree::with_rules(
            entries,
            T::GREATEST,
            none,
            Extreme,
        ))
    }
}

impl<T: Ring + MachineInt> RangeMax<T> {
    /// A tree of `entries`. An empty range's greatest entry is `T::MIN`.
    pub fn new(entries: impl AsRef<[T]>) -> Self {
        let (entries, none) = (entries.as_ref(), Change::adding(T::ZERO));
        RangeMax(LazySegmentTree::with_rules(
            entries,
            T::LEAST,
            none,
            Extreme,
        ))
    }
}

macro_rules! range_methods {
    ($Tree:ident.$fold:ident, $($Bound:ident),*) => {
        impl<T> $Tree<T> where $(T: $Bound),* {
            /// Adds `x` to each entry in `range`.
            #[track_caller]
            pub fn add(&mut self, range: impl RangeBounds<usize>, x: T) {
                self.0.apply(range, Change::adding(x));
            }

            /// Makes each entry in `range` equal to `x`.
            #[track_caller]
            pub fn assign(&mut self, range: impl RangeBounds<usize>, x: T) {
                self.0.apply(range, Change { keeps: false, amount: x });
            }

            /// The sum, least or greatest of the entries in `range`.
            #[track_caller]
            pub fn $fold(&self, range: impl RangeBounds<usize>) -> T {
                self.0.fold(range)
            }

            /// Entry `i`.
            #[track_caller]
            pub fn get(&self, i: usize) -> T {
                self.0.get(i)
            }

            /// The greatest `r` for which `l..r` passes `test`. No range may pass once one fails.
            #[track_caller]
            pub fn max_right(&self, l: usize, test: impl FnMut(T) -> bool) -> usize {
                self.0.max_right(l, test)
            }

            /// The least `l` for which `l..r` passes `test`. No range may pass once one fails.
            #[track_caller]
            pub fn min_left(&self, r: usize, test: impl FnMut(T) -> bool) -> usize {
                self.0.min_left(r, test)
            }
        }

        impl<T: fmt::Debug> fmt::Debug for $Tree<T> where $(T: $Bound),* {
            fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
                fmt::Debug::fmt(&self.0, f)
            }
        }
    };
}
range_methods!(RangeSum.sum, Ring);
range_methods!(RangeMin.min, Ring, Ord);
range_methods!(RangeMax.max, Ring, Ord);
