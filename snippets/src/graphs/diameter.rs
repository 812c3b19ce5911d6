//! A longest path of a tree.
//!
//! - **Range:** any `Tree`. Weights may be negative, and a path may be one vertex.
//! - **Panics:** on a length that overflows.
//! - **Complexity:** O(n).
//! - **Tested:** against the distances of all pairs.
//!
//! ```
//! use snippets::diameter::*;
//!
//! let tree = Tree::weighted(4, [(0, 1, 5), (0, 2, 1), (0, 3, 7)], 0);
//! let (length, path) = tree_diameter(&tree);
//! assert_eq!((length, path), (12, vec![1, 0, 3]));
//! ```
#![doc(alias = "tree_diameter")]

use crate::machineint::MachineInt;
pub use crate::tree::Tree;

/// The greatest distance between two vertices, and the vertices of such a path from its lesser end.
#[track_caller]
pub fn tree_diameter<W: MachineInt>(tree: &Tree<W>) -> (W, Vec<usize>) {
    // The vertex farthest from the root in each subtree, of the children seen so far.
    let mut farthest: Vec<usize> = (0..tree.vertex_count()).collect();
    let (mut longest, mut ends) = (0, (0, 0));
    for v in tree.preorder().rev() {
        if let Some(parent) = tree.parent(v) {
            let (a, b) = (farthest[parent], farthest[v]);
            let length = tree.length(a) + tree.length(b) - 2 * tree.length(parent);
            if length > longest {
                (longest, ends) = (length, (a.min(b), a.max(b)));
            }
            if tree.length(b) > tree.length(a) {
                farthest[parent] = b;
            }
        }
    }
    (tree.distance(ends.0, ends.1), tree.path(ends.0, ends.1))
}
