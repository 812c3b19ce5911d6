//! Coordinate compression: each value becomes its rank among the distinct values.
//!
//! - **Range:** any ordered type.
//! - **Panics:** never.
//! - **Complexity:** O(n log n) to build, and O(log n) for `rank`.
//! - **Tested:** against counting the smaller values.
//!
//! ```
//! use snippets::compress::*;
//!
//! assert_eq!(compress(&[50, -3, 50, 8]), [2, 0, 2, 1]);
//! let xs = Compressed::new([50, -3, 50, 8]);
//! assert_eq!((xs.len(), xs.rank(&8), xs[2]), (3, 1, 50));
//! ```
#![doc(alias = "coordinate_compression")]
#![doc(alias = "zaatsu")]

use std::iter::FromIterator;
use std::ops::Deref;

/// For each entry, the number of distinct entries below it.
pub fn compress<T: Clone + Ord>(entries: &[T]) -> Vec<usize> {
    ranks_and_values(entries).0
}

/// `compress`, and the distinct entries in ascending order.
pub(crate) fn ranks_and_values<T: Clone + Ord>(entries: &[T]) -> (Vec<usize>, Vec<T>) {
    let mut sorted: Vec<(T, usize)> = entries.iter().cloned().zip(0..entries.len()).collect();
    sorted.sort_unstable_by(|a, b| a.0.cmp(&b.0));
    let (mut ranks, mut values) = (vec![0; entries.len()], Vec::new());
    for (x, i) in sorted {
        if values.last() != Some(&x) {
            values.push(x);
        }
        ranks[i] = values.len() - 1;
    }
    (ranks, values)
}

/// Distinct values in ascending order. It has a slice's methods, and `xs[rank]` is a value.
#[derive(Clone, Debug)]
pub struct Compressed<T>(Vec<T>);

impl<T: Clone + Ord> Compressed<T> {
    /// The distinct ones of `values`.
    pub fn new(values: impl AsRef<[T]>) -> Self {
        values.as_ref().iter().cloned().collect()
    }

    /// The number of distinct values below `x`, which is the place of `x` if it is there.
    pub fn rank(&self, x: &T) -> usize {
        self.0.partition_point(|value| value < x)
    }
}

impl<T: Ord> FromIterator<T> for Compressed<T> {
    fn from_iter<I: IntoIterator<Item = T>>(values: I) -> Self {
        let mut values = Vec::from_iter(values);
        values.sort_unstable();
        values.dedup();
        Compressed(values)
    }
}

impl<T> Deref for Compressed<T> {
    type Target = [T];
    fn deref(&self) -> &[T] {
        &self.0
    }
}
