//! The k-th smallest entry in a range of a fixed array, and counts by value: a wavelet matrix.
//!
//! - **Range:** any ordered type, and fewer than 2^32 entries.
//! - **Panics:** on an index out of range, and unless `k` is below the range's length.
//! - **Complexity:** O(n log n) to build, and O(log n) for each question. O(n) words of memory.
//! - **Tested:** against sorting each range.
//!
//! ```
//! use snippets::wavelet::*;
//!
//! let a = WaveletMatrix::new([30, 10, 40, 10, 50]);
//! assert_eq!(a.kth_smallest(1..4, 2), 40); // from 0, of 10, 10, 40
//! assert_eq!((a.count(.., ..30), a.count(2.., 10..=40)), (2, 2));
//! ```
#![doc(alias = "wavelet_matrix")]
#![doc(alias = "kth_smallest")]
#![doc(alias = "range_kth")]

use crate::bounds::checked_range;
use crate::compress::ranks_and_values;
use std::ops::{Bound, RangeBounds};

/// A fixed array that answers questions of order about its ranges.
#[derive(Clone, Debug)]
pub struct WaveletMatrix<T> {
    /// One for each bit of the entries' ranks, from the top.
    levels: Vec<Level>,
    /// The distinct entries, ascending.
    values: Vec<T>,
    len: usize,
}

/// One bit of each entry. The next level has the entries with a 0 first, in the same order.
#[derive(Clone, Debug)]
struct Level {
    /// 32 bits, and the number of ones before them.
    words: Vec<(u32, u32)>,
    zeros: usize,
}

impl Level {
    /// Where the entries of `l..r` with a 0 go in the next level, and those with a 1.
    #[inline]
    fn split(&self, (l, r): (usize, usize)) -> [(usize, usize); 2] {
        let ones_before = |i: usize| {
            let (bits, before) = self.words[i / 32];
            (before + (bits & ((1 << (i % 32)) - 1)).count_ones()) as usize
        };
        let (a, b) = (ones_before(l), ones_before(r));
        [(l - a, r - b), (self.zeros + a, self.zeros + b)]
    }
}

impl<T: Clone + Ord> WaveletMatrix<T> {
    /// A matrix of `entries`.
    pub fn new(entries: impl AsRef<[T]>) -> Self {
        let (mut ranks, values) = ranks_and_values(entries.as_ref());
        let (len, mut levels) = (ranks.len(), Vec::new());
        let mut next = vec![0; len];
        for place in (0..usize::BITS - values.len().leading_zeros()).rev() {
            let (mut words, mut ones) = (vec![(0u32, 0); len / 32 + 1], 0);
            for (i, &rank) in ranks.iter().enumerate() {
                words[i / 32].0 |= ((rank >> place) as u32 & 1) << (i % 32);
            }
            for word in &mut words {
                word.1 = ones;
                ones += word.0.count_ones();
            }
            let zeros = len - ones as usize;
            let mut ends = [0, zeros];
            for &rank in &ranks {
                let end = &mut ends[(rank >> place) & 1];
                next[*end] = rank;
                *end += 1;
            }
            std::mem::swap(&mut ranks, &mut next);
            levels.push(Level { words, zeros });
        }
        WaveletMatrix {
            levels,
            values,
            len,
        }
    }

    /// The entry at place `k`, from 0, if `range` were sorted.
    #[track_caller]
    pub fn kth_smallest(&self, range: impl RangeBounds<usize>, mut k: usize) -> T {
        let (mut span, mut rank) = (checked_range(range, self.len), 0);
        let len = span.1 - span.0;
        assert!(k < len, "k = {} is out of range for {} entries", k, len);
        for level in &self.levels {
            let parts = level.split(span);
            let zeros = parts[0].1 - parts[0].0;
            let bit = (k >= zeros) as usize;
            (span, rank, k) = (parts[bit], 2 * rank + bit, k - bit * zeros);
        }
        self.values[rank].clone()
    }

    /// The number of entries in `range` whose value is in `values`.
    #[track_caller]
    pub fn count(&self, range: impl RangeBounds<usize>, values: impl RangeBounds<T>) -> usize {
        let span = checked_range(range, self.len);
        let (from, to) = (values.start_bound(), values.end_bound());
        let low = self
            .values
            .partition_point(|x| !(from, Bound::Unbounded).contains(x));
        let high = self
            .values
            .partition_point(|x| (Bound::Unbounded, to).contains(x));
        self.count_below(span, high.max(low)) - self.count_below(span, low)
    }

    fn count_below(&self, mut span: (usize, usize), rank: usize) -> usize {
        let mut count = 0;
        for (level, place) in self.levels.iter().zip((0..self.levels.len()).rev()) {
            let (parts, bit) = (level.split(span), (rank >> place) & 1);
            count += bit * (parts[0].1 - parts[0].0);
            span = parts[bit];
        }
        count
    }
}
