mod disjoint_sets;
mod fixed_arrays;
mod lichao;
mod segment_trees;
mod sets;
mod sums;
mod tools;

use std::ops::Range;

/// Empty, single, and on both sides of powers of two.
const LENGTHS: [usize; 14] = [0, 1, 2, 3, 4, 5, 7, 8, 9, 16, 21, 32, 33, 70];

/// A range within `0..n`, which may be empty.
fn any_range(rng: &mut fastrand::Rng, n: usize) -> Range<usize> {
    let (a, b) = (rng.usize(..=n), rng.usize(..=n));
    a.min(b)..a.max(b)
}

fn all_ranges(n: usize) -> impl Iterator<Item = Range<usize>> {
    (0..=n).flat_map(|r| (0..=r).map(move |l| l..r))
}
