//! Gaussian elimination by halves, so that nearly all of its work is matrix products.
//!
//! No rows are exchanged: a row's pivot is its first entry that the rows above do not clear. Once
//! the upper half is in reduced form, a lower row's entries in the pivot columns are the very
//! multiples to take away.

use crate::matpow::Matrix;
use crate::residue::Modular;
use crate::rowops::add_multiple;
use crate::tuned::huge_pages::reserved;
use crate::tuned::lanes::{fits_lanes, Block, Residue};
use crate::tuned::strassen_product::multiply_leaves;
use std::cell::Cell;

/// The determinant, or `None` if the kernels cannot take the modulus or a pivot has no inverse.
pub(crate) fn determinant<T: Modular>(a: &Matrix<T>) -> Option<T> {
    let n = a.rows();
    let mut elimination = Elimination::new(n, n)?;
    let mut entries = reserved(n * n);
    entries.extend_from_slice(&a.entries);
    let mut pivots = elimination.reduce(&mut entries, false)?;
    if pivots.len() < n {
        return Some(T::default());
    }
    for i in 0..n {
        while pivots[i].col != i {
            let home = pivots[i].col;
            pivots.swap(i, home);
            elimination.product = -elimination.product;
        }
    }
    Some(elimination.product)
}

/// The rank modulo a prime, or `None` if the kernels cannot take it.
pub(crate) fn rank<T: Modular>(a: &Matrix<T>) -> Option<usize> {
    let mut elimination = Elimination::new(a.cols(), a.cols())?;
    Some(elimination.reduce(&mut a.entries.clone(), false)?.len())
}

/// The same as `linalg::to_reduced`, or `None` if the kernels cannot take the prime modulus.
pub(crate) fn to_reduced<T: Modular>(a: &mut Matrix<T>, cols: usize) -> Option<Vec<usize>> {
    let width = a.cols();
    let mut pivots = Elimination::new(width, cols)?.reduce(&mut a.entries, true)?;
    pivots.sort_by_key(|pivot| pivot.col);
    for i in 0..pivots.len() {
        // A row above `i` has moved to where the one that displaced it was.
        while pivots[i].row < i {
            pivots[i].row = pivots[pivots[i].row].row;
        }
        if pivots[i].row > i {
            let (above, below) = a.entries.split_at_mut(pivots[i].row * width);
            above[i * width..][..width].swap_with_slice(&mut below[..width]);
        }
    }
    Some(pivots.iter().map(|pivot| pivot.col).collect())
}

struct Pivot {
    row: usize,
    col: usize,
}

struct Elimination<T> {
    width: usize,
    /// Pivots lie in this many columns, from the left.
    cols: usize,
    /// The product of the pivots so far, before each was scaled to 1.
    product: T,
    scratch: Vec<Cell<Block>>,
}

impl<T: Modular> Elimination<T> {
    fn new(width: usize, cols: usize) -> Option<Self> {
        (fits_lanes::<T>() && width > 0).then(|| Elimination {
            width,
            cols,
            product: T::from(1),
            scratch: Vec::new(),
        })
    }

    /// Scales each pivot to 1 and clears the entries below it, and if `fully` those above it too.
    fn reduce(&mut self, rows: &mut [T], fully: bool) -> Option<Vec<Pivot>> {
        let height = rows.len() / self.width;
        if height <= 8 {
            return self.reduce_few(rows);
        }
        let half = (height + 15) / 16 * 8;
        let (upper, lower) = rows.split_at_mut(half * self.width);
        let mut pivots = self.reduce(upper, true)?;
        self.clear(lower, upper, &pivots);
        let more = self.reduce(lower, fully)?;
        if fully {
            self.clear(upper, lower, &more);
        }
        let shifted = |p: Pivot| Pivot {
            row: p.row + half,
            ..p
        };
        pivots.extend(more.into_iter().map(shifted));
        Some(pivots)
    }

    fn reduce_few(&mut self, rows: &mut [T]) -> Option<Vec<Pivot>> {
        let (width, mut pivots) = (self.width, Vec::new());
        for row in 0..rows.len() / width {
            let entries = &rows[row * width..][..width];
            if let Some(col) = entries[..self.cols].iter().position(|&x| x != T::default()) {
                self.product *= entries[col];
                // Whole vectors go faster, and the entries before the pivot are zeros.
                let from = width.saturating_sub((width - col + 7) / 8 * 8);
                let mut unit = vec![T::default(); width - from];
                add_multiple(&mut unit, entries[col].checked_inv()?, &entries[from..]);
                for other in rows.chunks_mut(width) {
                    let factor = -other[col];
                    add_multiple(&mut other[from..], factor, &unit);
                }
                rows[row * width + from..][..unit.len()].copy_from_slice(&unit);
                pivots.push(Pivot { row, col });
            }
        }
        Some(pivots)
    }

    /// Clears the columns of the `pivots` in `target`, with their rows of `source`, which is in
    /// reduced form.
    fn clear(&mut self, target: &mut [T], source: &[T], pivots: &[Pivot]) {
        let (width, scratch) = (self.width, &mut self.scratch);
        let (height, steps) = ((target.len() / width + 3) / 4 * 4, (pivots.len() + 7) / 8);
        scratch.resize(
            scratch.len().max((height + 8) * (steps + 1)),
            Cell::default(),
        );
        let (factors, rest) = scratch.split_at(height * steps);
        let (sums, panel) = (&rest[..height], &rest[height..][..8 * steps + 1]);
        panel.iter().for_each(|x| x.set(Block::default()));
        for (step, group) in pivots.chunks(8).enumerate() {
            let cols = Block::each(|k| group.get(k).map_or(0, |pivot| pivot.col as u32));
            for (cell, row) in factors[step * height..].iter().zip(target.chunks(width)) {
                cell.set(Block::each(|k| row[cols.0[k] as usize].to_lane()));
            }
        }
        let mut pivots_in_panel = vec![0; width / 8 + 1];
        pivots.iter().for_each(|p| pivots_in_panel[p.col / 8] += 1);
        let first = pivots.iter().map(|p| p.col).min();
        for col in (first.map_or(width, |col| col / 8 * 8)..width).step_by(8) {
            if pivots_in_panel[col / 8] == 8 {
                let clear = |row: &mut [T]| row[col..col + 8].fill(T::default());
                target.chunks_mut(width).for_each(clear);
                continue;
            }
            for (cell, pivot) in panel.iter().zip(pivots) {
                cell.set(Block::of(&source[pivot.row * width..][col..width]));
            }
            if panel.iter().all(|x| x.get() == Block::default()) {
                continue;
            }
            multiply_leaves([sums, factors, panel], height, T::modulus() as u32);
            for (sum, row) in sums.iter().zip(target.chunks_mut(width)) {
                let (old, sum) = (Block::of(&row[col..]), sum.get());
                let rest = |k: usize| T::from_lane(old.0[k]) - T::from_lane(sum.0[k]);
                Block::each(|k| rest(k).to_lane()).store_in(&mut row[col..]);
            }
        }
    }
}
