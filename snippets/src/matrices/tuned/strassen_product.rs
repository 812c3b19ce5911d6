//! The vectorized matrix product modulo any number below 2^30, with Strassen's recursion on top.
//!
//! A matrix is padded with zeros and cut into contiguous quadrants, `levels` times over. Within a
//! leaf, the first eight columns of every row come first, then the next eight.

use crate::tuned::huge_pages::{zeroed, Scratch};
use crate::tuned::lanes::{dispatch, Block, Factor, Kernel, Lanes, Residue};
use crate::tuned::window_power::window_power;
use std::{cell::Cell, ops::Range, slice};

/// Halve a product while its smallest side is at least this.
const SPLIT_FROM: usize = 112;

/// Cells, so that a sum can overwrite one of its terms. The right-hand factor of a product has one
/// more block than its layout, as `Leaf` reads a lane past the end.
type Blocks = [Cell<Block>];

/// The product of `a` and `b` modulo `m`, where `b` has `cols` columns. All go row by row, and none
/// is empty.
pub(crate) fn product<T: Residue>(a: &[T], b: &[T], cols: usize, m: u32) -> Vec<T> {
    let inner = b.len() / cols;
    let rows = a.len() / inner;
    let side = rows.min(inner).min(cols);
    let levels = (0..).take_while(|i| side >> i >= SPLIT_FROM).count();
    let [h, d, w] = [rows, inner, cols].map(|n| leaf_side(n, levels));
    let [x, y, z] = [h * d, d * w, h * w].map(|n| (n / 8) << (2 * levels));
    // The spare quadrants of all levels come to a third. One allocation saves page faults.
    let mut memory = Scratch::new((x + y + z) * 4 / 3 + levels + 1);
    let memory = Cell::from_mut(memory.blocks()).as_slice_of_cells();
    let ([x, y, z], spare) = carve(memory, [x, y + 1, z]);
    pack(x, a, inner, levels);
    pack(y, b, cols, levels);
    multiply([z, x, y], spare, levels, h, m);
    unpack(z, rows, cols, levels)
}

/// `a^k` for an `n` by `n` matrix and `k > 0`, in the kernel's layout throughout. `None` if it is
/// empty, or so large that Strassen's products are faster.
pub(crate) fn power<T: Residue>(a: &[T], n: usize, k: u64, m: u32) -> Option<Vec<T>> {
    if n == 0 || n >= SPLIT_FROM {
        return None;
    }
    let height = leaf_side(n, 0);
    let base = vec![Cell::default(); height * height / 8 + 1];
    pack(&base, a, n, 0);
    let power = window_power(&base, k, |c, a, b| multiply_leaves([c, a, b], height, m));
    Some(unpack(&power, n, n, 0))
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

fn pack<T: Residue>(blocks: &Blocks, values: &[T], cols: usize, levels: usize) {
    let copy = |cell: &Cell<_>, range| cell.set(Block::of(&values[range]));
    walk(blocks, [values.len() / cols, cols, levels], copy);
}

fn unpack<T: Residue>(blocks: &Blocks, rows: usize, cols: usize, levels: usize) -> Vec<T> {
    let mut values = zeroed(rows * cols);
    let copy = |cell: &Cell<Block>, range| cell.get().store_in(&mut values[range]);
    walk(blocks, [rows, cols, levels], copy);
    values
}

/// Sets the first matrix to the product of the others by Winograd's form of Strassen's step, with
/// 7 products and 15 sums. `height` is that of the first matrix's leaves.
fn multiply(all: [&Blocks; 3], spare: &Blocks, levels: usize, height: usize, m: u32) {
    if levels == 0 {
        return multiply_leaves(all, height, m);
    }
    let [[c11, c12, c21, c22], [a11, a12, a21, a22], [b11, b12, b21, b22]] = all.map(quadrants);
    let ([x, y, z], spare) = carve(spare, [a11.len(), b11.len(), c11.len()]);
    let add = |c, a, b| sum([c, a, b], false, m);
    let sub = |c, a, b| sum([c, a, b], true, m);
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
fn sum(all: [&Blocks; 3], subtract: bool, m: u32) {
    dispatch(Sum(all, subtract, m));
}

struct Sum<'a>([&'a Blocks; 3], bool, u32);

impl Kernel for Sum<'_> {
    #[inline(always)]
    fn run<V: Lanes>(self) {
        let Sum([c, a, b], subtract, m) = self;
        let m = V::splat(m);
        for ((c, a), b) in c.iter().zip(a).zip(b) {
            let (a, b) = (V::load(a.get()), V::load(b.get()));
            c.set(a.add(if subtract { m.sub(b) } else { b }).shrink(m).store());
        }
    }
}

/// Sets the first leaf, of the given height, to the product of the others.
pub(crate) fn multiply_leaves(all: [&Blocks; 3], height: usize, m: u32) {
    dispatch(Leaf(all, height, m));
}

struct Leaf<'a>([&'a Blocks; 3], usize, u32);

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
        // SAFETY: a block is `repr(C)` over eight `u32`. Only `c` is written here, and it
        // overlaps neither factor.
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
    use crate::tuned::lanes::testing::{on_each_build, sample};
    use crate::tuned::lanes::MODULUS_LIMIT;

    /// The second shape takes a level of Strassen's recursion.
    #[test]
    fn each_build_matches_the_triple_loop() {
        for m in [1, 2, 998_244_353, MODULUS_LIMIT - 1] {
            for [rows, inner, cols] in [[23, 104, 21], [SPLIT_FROM, 113, 114]] {
                let (a, b) = (sample(rows * inner, m, 1), sample(inner * cols, m, 2));
                let entry = |at: usize| {
                    let (i, j) = (at / cols, at % cols);
                    let term = |k: usize| a[i * inner + k] as u128 * b[k * cols + j] as u128;
                    ((0..inner).map(term).sum::<u128>() % m as u128) as u32
                };
                let expected: Vec<_> = (0..rows * cols).map(entry).collect();
                on_each_build(|| assert!(product(&a, &b, cols, m) == expected));
            }
        }
    }

    #[test]
    #[should_panic(expected = "read.end <= written.start")]
    fn a_product_may_not_overwrite_the_extra_block_of_a_factor() {
        let memory = vec![Cell::default(); 24];
        dispatch(Leaf([&memory[16..], &memory[..8], &memory[8..17]], 8, 7));
    }
}
