//! Sums of ranges in a fixed array, and of rectangles in a fixed grid, in constant time.
//!
//! - **Range:** integers, floats, modints, or any type with `+` and `-` whose default is zero.
//! - **Panics:** on an index out of range, on rows of different lengths, or if a sum overflows an
//!   integer type, in release builds too.
//! - **Complexity:** linear to build, and O(1) for each sum.
//! - **Tested:** against adding up each range and rectangle.
//!
//! ```
//! use snippets::prefixsums::*;
//!
//! assert_eq!(PrefixSums::new([3, 1, 4, 1]).sum(1..3), 5);
//! assert_eq!(PrefixSums2d::new(&[[1, 2, 3], [4, 5, 6]]).sum(.., 1..=2), 16);
//! ```
#![doc(alias = "prefix_sums")]
#![doc(alias = "cumsum")]

use crate::bounds::checked_range;
use crate::summand::{minus, plus, Summand};
use std::ops::RangeBounds;

/// The sums of an array's prefixes.
#[derive(Clone, Debug)]
pub struct PrefixSums<T = i64> {
    sums: Vec<T>,
}

impl<T: Summand> PrefixSums<T> {
    /// The sums of `entries`.
    pub fn new(entries: impl AsRef<[T]>) -> Self {
        let mut sums = vec![T::default(); entries.as_ref().len() + 1];
        for (i, x) in entries.as_ref().iter().enumerate() {
            sums[i + 1] = plus(sums[i].clone(), x.clone());
        }
        PrefixSums { sums }
    }

    /// The sum of the entries in `range`.
    #[inline]
    #[track_caller]
    pub fn sum(&self, range: impl RangeBounds<usize>) -> T {
        let (l, r) = checked_range(range, self.sums.len() - 1);
        minus(self.sums[r].clone(), self.sums[l].clone())
    }

    /// The sums of the first 0, 1, ..., n entries.
    pub fn as_slice(&self) -> &[T] {
        &self.sums
    }
}

/// The sums of the rectangles at a grid's first corner.
#[derive(Clone, Debug)]
pub struct PrefixSums2d<T = i64> {
    /// Row by row, with a row and a column of zeros first.
    sums: Vec<T>,
    rows: usize,
    cols: usize,
}

impl<T: Summand> PrefixSums2d<T> {
    /// The sums of `grid`, a list of rows.
    #[track_caller]
    pub fn new(grid: &[impl AsRef<[T]>]) -> Self {
        let (rows, cols) = (grid.len(), grid.first().map_or(0, |row| row.as_ref().len()));
        let mut sums = vec![T::default(); (rows + 1) * (cols + 1)];
        for (i, row) in grid.iter().enumerate() {
            assert!(row.as_ref().len() == cols, "the rows differ in length");
            let mut in_row = T::default();
            for (j, x) in row.as_ref().iter().enumerate() {
                in_row = plus(in_row, x.clone());
                let above = i * (cols + 1) + j + 1;
                sums[above + cols + 1] = plus(sums[above].clone(), in_row.clone());
            }
        }
        PrefixSums2d { sums, rows, cols }
    }

    /// The sum of the entries in the given rows and columns.
    #[inline]
    #[track_caller]
    pub fn sum(&self, rows: impl RangeBounds<usize>, cols: impl RangeBounds<usize>) -> T {
        let (top, bottom) = checked_range(rows, self.rows);
        let (left, right) = checked_range(cols, self.cols);
        let corner = |i: usize, j: usize| self.sums[i * (self.cols + 1) + j].clone();
        let above = |i: usize| minus(corner(i, right), corner(i, left));
        minus(above(bottom), above(top))
    }
}
