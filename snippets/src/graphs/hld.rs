//! Heavy-light decomposition: a path of a tree as O(log n) ranges of positions.
//!
//! Keep the value of vertex `v` at `tree.position(v)` in a Fenwick or segment tree. Keep an edge's
//! value at the position of its deeper end. `tree.subtree(v)` is the range of a subtree.
//!
//! - **Range:** any `Tree`.
//! - **Panics:** on a vertex out of range.
//! - **Complexity:** O(log n).
//! - **Tested:** against walking the paths.
//!
//! ```
//! use snippets::hld::*;
//!
//! let tree = Tree::new(4, [(0, 1), (1, 2), (0, 3)], 0);
//! assert_eq!(path_ranges(&tree, 2, 3), [(0..3, true), (3..4, false)]);
//! assert_eq!(path_edge_ranges(&tree, 2, 3), [(1..3, true), (3..4, false)]);
//! ```
#![doc(alias = "heavy_light")]
#![doc(alias = "heavylight")]

use crate::machineint::MachineInt;
pub use crate::tree::Tree;
use std::ops::Range;

/// The positions of the vertices from `from` to `to`, both included, as ranges in the path's order.
///
/// A range comes with `true` if the path runs through it backwards, towards the root.
#[track_caller]
pub fn path_ranges<W: MachineInt>(
    tree: &Tree<W>,
    from: usize,
    to: usize,
) -> Vec<(Range<usize>, bool)> {
    ranges(tree, from, to, 0)
}

/// The same as `path_ranges` for the path's edges, so without the lowest common ancestor.
#[track_caller]
pub fn path_edge_ranges<W: MachineInt>(
    tree: &Tree<W>,
    from: usize,
    to: usize,
) -> Vec<(Range<usize>, bool)> {
    ranges(tree, from, to, 1)
}

/// `skipped` is 1 to leave out the lowest common ancestor. No range is empty.
#[track_caller]
fn ranges<W: MachineInt>(
    tree: &Tree<W>,
    mut from: usize,
    mut to: usize,
    skipped: usize,
) -> Vec<(Range<usize>, bool)> {
    // The ranges from both ends grow towards `middle`.
    let (mut ranges, mut middle) = (Vec::with_capacity(16), 0);
    loop {
        let ((up, above_from), (down, above_to)) = (tree.heavy_path(from), tree.heavy_path(to));
        if up.start > down.start {
            ranges.insert(middle, (up, true));
            (from, middle) = (above_from, middle + 1);
        } else if up.start < down.start {
            ranges.insert(middle, (down, false));
            to = above_to;
        } else {
            let shared = up.end.min(down.end) - 1 + skipped..up.end.max(down.end);
            if !shared.is_empty() {
                ranges.insert(middle, (shared, up.end > down.end));
            }
            return ranges;
        }
    }
}
