//! Centroid decomposition: each path of a tree is seen once, at a centroid that it passes.
//!
//! A centroid splits its part of the tree into branches of at most half the size. Each branch is
//! then split in turn. So a vertex is in at most log2(n) branches.
//!
//! - **Range:** any `Tree`.
//! - **Panics:** only if the closure does.
//! - **Complexity:** O(n log n).
//! - **Tested:** against the distances of all pairs.
//!
//! ```
//! use snippets::centroid::*;
//!
//! let tree = Tree::new(4, [(0, 1), (1, 2), (1, 3)], 0);
//! let mut pairs = 0;
//! let parents = centroid_decomposition(&tree, |_centroid, branches| {
//!     let mut seen = 1;
//!     for branch in branches {
//!         pairs += seen * branch.len();
//!         seen += branch.len();
//!     }
//! });
//! assert_eq!((pairs, parents), (6, vec![Some(1), None, Some(1), Some(1)]));
//! ```
#![doc(alias = "centroid_decomposition")]

use crate::buckets::bucketed;
use crate::machineint::MachineInt;
pub use crate::tree::Tree;

/// A vertex of a branch, as its centroid sees it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct BranchVertex {
    pub vertex: usize,
    /// The next vertex towards the centroid.
    pub parent: usize,
    /// The edge to `parent`.
    pub edge: usize,
    /// The number of edges to the centroid.
    pub depth: usize,
}

/// Calls `visit(centroid, branches)` for each vertex, and returns each one's parent in the centroid
/// tree. A centroid comes before those of its branches. A branch lists its vertices by depth.
pub fn centroid_decomposition<W: MachineInt>(
    tree: &Tree<W>,
    mut visit: impl FnMut(usize, &[&[BranchVertex]]),
) -> Vec<Option<usize>> {
    let n = tree.vertex_count();
    let links =
        (0..n).filter_map(|v| Some([v, tree.parent(v)?, tree.parent_edge(v)?].map(|it| it as u32)));
    let (starts, arcs) = bucketed(
        n,
        links.flat_map(|[u, v, edge]| [(u, [v, edge]), (v, [u, edge])]),
    );
    let arcs_from = |v: usize| {
        let arcs = arcs[starts[v] as usize..starts[v + 1] as usize].iter();
        arcs.map(|&[to, edge]| (to as usize, edge as usize))
    };
    // The last subtree in the preorder that has over half of the vertices starts at a centroid.
    let first = tree.preorder().rfind(|&v| tree.subtree(v).len() > n / 2);
    let mut pending: Vec<usize> = first.into_iter().collect();
    let (mut parents, mut is_removed, mut sizes) = (vec![None; n], vec![false; n], vec![0; n]);
    let (mut members, mut ranges) = (Vec::new(), Vec::new());
    while let Some(centroid) = pending.pop() {
        is_removed[centroid] = true;
        members.clear();
        for (vertex, edge) in arcs_from(centroid).filter(|arc| !is_removed[arc.0]) {
            let (start, mut done) = (members.len(), members.len());
            members.push(BranchVertex {
                vertex,
                parent: centroid,
                edge,
                depth: 1,
            });
            while let Some(&member) = members.get(done) {
                let (parent, depth) = (member.vertex, member.depth + 1);
                for (vertex, edge) in arcs_from(parent) {
                    if vertex != member.parent && !is_removed[vertex] {
                        members.push(BranchVertex {
                            vertex,
                            parent,
                            edge,
                            depth,
                        });
                    }
                }
                done += 1;
            }
            let next = centroid_of(&members[start..], &mut sizes);
            parents[next] = Some(centroid);
            pending.push(next);
            ranges.push(start..done);
        }
        let branches: Vec<_> = ranges.drain(..).map(|range| &members[range]).collect();
        visit(centroid, &branches);
    }
    parents
}

/// The deepest vertex whose subtree has over half of `branch`. `sizes` is room to work in.
fn centroid_of(branch: &[BranchVertex], sizes: &mut [usize]) -> usize {
    branch.iter().for_each(|member| sizes[member.vertex] = 1);
    for member in branch[1..].iter().rev() {
        if sizes[member.vertex] > branch.len() / 2 {
            return member.vertex;
        }
        sizes[member.parent] += sizes[member.vertex];
    }
    branch[0].vertex
}
