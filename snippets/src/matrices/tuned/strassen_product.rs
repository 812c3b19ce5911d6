//! The vectorized matrix product modulo any number below 2^30, with Strassen's recursion on top.
//!
//! A matrix is padded with zeros and cut into contiguous quadrants, `levels` times over. Within a
//! leaf, the first eight columns of every row come first, then the next eight.

use crate::tuned::huge_pages::zeroed;
use crate::tuned::lanes::{dispatch, Block, Factor, Kernel, Lanes};
use crate::tuned::window_power::window_power;
use std::{cell::Cell, convert::TryInto, ops::Range, slice};

/// Halve a product while its smallest side is at least this.
const SPLIT_FROM: usize = 112;

/// Cells, so that a sum can overwrite one of its terms. The right-hand factor of a product has one
/// more block than its layout, as `Leaf` reads a lane past the end.
type Blocks = [Cell<Block>];

/// The product of `a` and `b` modulo `m`, where `b` has `cols` columns. All go row by row, and none
/// is empty.
pub(crate) fn product(a: &[u32], b: &[u32], cols: usize, m: u32) -> Vec<u32> {
    let inner = b.len() / cols;
    let rows = a.len() / inner;
    let side = rows.min(inner).min(cols);
    let levels = (0..).take_while(|i| side >> i >= SPLIT_FROM).count();
    let [h, d, w] = [rows, inner, cols].map(|n| leaf_side(n, levels));
    let [x, y, z] = [h * d, d * w, h * w].map(|n| (n / 8) << (2 * levels));
    // The spare quadrants of all levels come to a third. One allocation saves page faults.
    let memory = zeroed((x + y + z) * 4 / 3 + levels + 1);
    let ([x, y, z], spare) = carve(&memory, [x, y + 1, z]);
    pack(x, a, inner, levels);
    pack(y, b, cols, levels);
    multiply([z, x, y], spare, levels, h, m);
    unpack(z, rows, cols, levels)
}

/// `a^k` for an `n` by `n` matrix and `k > 0`. A small one stays in the kernel's layout throughout.
pub(crate) fn power(a: &[u32], n: usize, k: u64, m: u32) -> Vec<u32> {
    if n >= SPLIT_FROM {
        return window_power(&a.to_vec(), k, |c, a, b| *c = product(a, b, n, m));
    }
    let height = leaf_side(n, 0);
    let base = vec![Cell::default(); height * height / 8 + 1];
    pack(&base, a, n, 0);
    let power = window_power(&base, k, |c, a, b| dispatch(Leaf([c, a, b], height, m)));
    unpack(&power, n, n, 0)
}

/// The side of a leaf, a multiple of eight, when the whole side is `n`.
fn leaf_side(n: usize, levels: usize) -> usize {
    ((n - 1) >> levels | 7) + 1
}

/// Three slices of the given lengths, and what is left.
fn carve(all: &Blocks, [x, y, z]: [usize; 3]) -> ([&Blocks; 3], &Blocks) {
    (
        [&all[..x], &all[x..][..y], &all[x + y..][..z]],
        &all[x + y + z..],
    )
}

/// Visits each block that holds entries, with their row-major indices.
fn walk(
    blocks: &Blocks,
    [rows, cols, levels]: [usize; 3],
    mut visit: impl FnMut(&Cell<Block>, Range<usize>),
) {
    let (h, w) = (leaf_side(rows, levels), leaf_side(cols, levels));
    let even_bits = |x: usize| (0..levels).fold(0, |y, i| y | x >> i & 1 << i);
    for (i, leaf) in blocks.chunks_exact(h * w / 8).enumerate() {
        let (top, left) = (even_bits(i / 2) * h, even_bits(i) * w);
        for (panel, col) in leaf.chunks(h).zip((left..cols).step_by(8)) {
            for (cell, row) in panel.iter().zip(top..rows) {
                visit(cell, row * cols + col..row * cols + cols.min(col + 8));
            }
        }
    }
}

fn pack(blocks: &Blocks, values: &[u32], cols: usize, levels: usize) {
    let copy = |cell: &Cell<_>, range| {
        let row: &[u32] = &values[range];
        let padded = |_| Block::each(|i| *row.get(i).unwrap_or(&0));
        cell.set(row.try_into().map_or_else(padded, Block));
    };
    walk(blocks, [values.len() / cols, cols, levels], copy);
}

fn unpack(blocks: &Blocks, rows: usize, cols: usize, levels: usize) -> Vec<u32> {
    let mut values = zeroed(rows * cols);
    // The first case needs no call to `memcpy`.
    let copy = |cell: &Cell<Block>, range: Range<_>| match &mut values[range] {
        row if row.len() == 8 => row.copy_from_slice(&cell.get().0),
        row => row.iter_mut().zip(cell.get().0).for_each(|(x, y)| *x = y),
    };
    walk(blocks, [rows, cols, levels], copy);
    values
}

/// Sets the first matrix to the product of the others by Winograd's form of Strassen's step, with
/// 7 products and 15 sums. `height` is that of the first matrix's leaves.
fn multiply(all: [&Blocks; 3], spare: &Blocks, levels: usize, height: usize, m: u32) {
    if levels == 0 {
        return dispatch(Leaf(all, height, m));
    }
    let [[c11, c12, c21, c22], [a11, a12, a21, a22], [b11, b12, b21, b22]] = all.map(quadrants);
    let ([x, y, z], spare) = carve(spare, [a11.len(), b11.len(), c11.len()]);
    let add = |c, a, b| dispatch(Sum::<false>([c, a, b], m));
    let sub = |c, a, b| dispatch(Sum::<true>([c, a, b], m));
    let mul = |c, a, b| multiply([c, a, b], spare, levels - 1, height, m);
    sub(x, a11, a21);
    sub(y, b22, b12);
    mul(c21, x, y);
    add(x, a21, a22);
    sub(y, b12, b11);
    mul(c22, x, y);
    sub(x, x, a11);
    sub(y, b22, y);
    mul(c12, x, y);
    sub(x, a12, x);
    mul(c11, x, b22);
    mul(z, a11, b11);
    add(c12, c12, z);
    add(c21, c21, c12);
    add(c12, c12, c22);
    add(c22, c22, c21);
    add(c12, c12, c11);
    sub(y, y, b21);
    mul(c11, a22, y);
    sub(c21, c21, c11);
    mul(c11, a12, b21);
    add(c11, c11, z);
}

/// The quadrants of a right-hand factor have the extra block too.
fn quadrants(x: &Blocks) -> [&Blocks; 4] {
    [0, 1, 2, 3].map(|i| &x[x.len() / 4 * i..][..x.len() / 4 + x.len() % 4])
}

/// Sets the first matrix to the sum or the difference of the others.
struct Sum<'a, const SUBTRACT: bool>([&'a Blocks; 3], u32);

impl<const SUBTRACT: bool> Kernel for Sum<'_, SUBTRACT> {
    #[inline(always)]
    fn run<V: Lanes>(self) {
        let ([c, a, b], m) = (self.0, V::splat(self.1));
        for ((c, a), b) in c.iter().zip(a).zip(b) {
            let (a, b) = (V::load(a.get()), V::load(b.get()));
            c.set(a.add(if SUBTRACT { m.sub(b) } else { b }).shrink(m).store());
        }
    }
}

/// Sets the first leaf, of the given height, to the product of the others.
pub(crate) struct Leaf<'a>(pub [&'a Blocks; 3], pub usize, pub u32);

impl Kernel for Leaf<'_> {
    #[inline(always)]
    fn run<V: Lanes>(self) {
        let Leaf([c, a, b], height, modulus) = self;
        let (zero, m, twice) = (V::splat(0), V::splat(modulus), V::splat(2 * modulus));
        let (one, shift) = (Factor(1, !0 / modulus), Factor::new(1 << 32, modulus));
        let steps = a.len() / height;
        let written = c.as_ptr_range();
        for read in [a.as_ptr_range(), b.as_ptr_range()] {
            assert!(read.end <= written.start || written.end <= read.start);
        }
        // SAFETY: a block is eight `u32`. Only `c` is written here, and it overlaps neither factor.
        let lanes = |x: &Blocks| unsafe { slice::from_raw_parts(x.as_ptr().cast(), 8 * x.len()) };
        let (a, b): (&[u32], &[u32]) = (lanes(a), lanes(b));
        for (j, c) in c.chunks_exact(height).enumerate() {
            for (i, c) in c.chunks_exact(4).enumerate() {
                // Four rows by eight columns: the even columns of a row, then its odd ones.
                let mut sums = [zero; 8];
                for step in 0..steps {
                    // Eight products add less than 2m * 2^32, so they fit in a sum below that.
                    if step > 1 {
                        for sum in &mut sums {
                            *sum = sum.shrink(zero.blend(twice));
                        }
                    }
                    let a = &a[8 * step * height + 32 * i..][..32];
                    let b = &b[64 * (j * steps + step)..][..65];
                    for k in 0..8 {
                        for (t, sum) in sums.iter_mut().enumerate() {
                            // A load one lane along brings the odd columns without a shuffle.
                            let x = V::splat(a[t / 2 * 8 + k]);
                            let y = V::front(&b[8 * k + t % 2..]);
                            *sum = sum.add_wide(x.mul_wide(y));
                        }
                    }
                }
                for (c, row) in c.iter().zip(sums.chunks_exact(2)) {
                    let high = row[0].swap().blend(row[1]).scale(shift, m);
                    let low = row[0].blend(row[1].swap()).scale(one, m);
                    c.set(high.add(low).shrink(twice).shrink(m).store());
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tuned::lanes::{sample, MODULUS_LIMIT};

    #[test]
    fn dispatched_and_portable_agree() {
        for &m in &[1, 2, 998_244_353, 1_000_000_007, MODULUS_LIMIT - 1] {
            let packed = |rows: usize, cols, seed| {
                let blocks = vec![Cell::default(); rows * leaf_side(cols, 0) / 8 + 1];
                pack(&blocks, &sample(rows * cols, m, seed), cols, 0);
                blocks
            };
            let (a, b) = (&packed(24, 104, 1), &packed(104, 24, 2));
            let (fast, portable) = (&packed(24, 24, 3), &packed(24, 24, 4));
            dispatch(Leaf([fast, a, b], 24, m));
            Leaf([portable, a, b], 24, m).run::<Block>();
            assert!(fast == portable);
            dispatch(Sum::<false>([fast, fast, a], m));
            dispatch(Sum::<true>([fast, b, fast], m));
            Sum::<false>([portable, portable, a], m).run::<Block>();
            Sum::<true>([portable, b, portable], m).run::<Block>();
            assert!(fast == portable);
        }
    }

    #[test]
    #[should_panic(expected = "read.end <= written.start")]
    fn a_product_may_not_overwrite_the_extra_block_of_a_factor() {
        let memory = vec![Cell::default(); 24];
        dispatch(Leaf([&memory[16..], &memory[..8], &memory[8..17]], 8, 7));
    }
}
