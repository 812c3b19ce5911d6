//! A minimum spanning tree or forest of an undirected graph, by Kruskal's algorithm.
//!
//! Of two edges with the same weight, the earlier one is tried first.
//!
//! - **Range:** weights of any primitive integer type, below 2^80 in size. They may be negative.
//! - **Panics:** on a directed graph, and on a total that overflows.
//! - **Complexity:** O(n + m log m).
//! - **Tested:** against trying every set of edges.
//!
//! ```
//! use snippets::mst::*;
//!
//! let edges = [(0, 1, 7), (1, 2, 2), (0, 2, 3)];
//! assert_eq!(minimum_spanning_tree(&Graph::undirected(3, edges)), Some((5, vec![1, 2])));
//! assert_eq!(minimum_spanning_tree(&Graph::undirected(4, edges)), None);
//! assert_eq!(minimum_spanning_forest(&Graph::undirected(4, edges)).0, 5);
//! ```
#![doc(alias = "kruskal")]
#![doc(alias = "spanning_tree")]

pub use crate::graph::Graph;
use crate::machineint::MachineInt;
use crate::unionfind::UnionFind;
use crate::wideweight::{narrowed_weight, widened_weight};

/// The total weight and the edges, lightest first, of a minimum spanning tree of each component.
#[track_caller]
pub fn minimum_spanning_forest<W: MachineInt>(graph: &Graph<W>) -> (W, Vec<usize>) {
    assert!(
        !graph.is_directed(),
        "a spanning tree needs an undirected graph"
    );
    let weighed = |edge| (graph.weight(edge), edge);
    let mut by_weight: Vec<_> = (0..graph.edge_count()).map(weighed).collect();
    by_weight.sort_unstable();
    let (mut joined, mut total, mut edges) = (UnionFind::new(graph.vertex_count()), 0, Vec::new());
    for (weight, edge) in by_weight {
        let (u, v) = graph.ends(edge);
        if joined.union(u, v) {
            total += widened_weight(weight);
            edges.push(edge);
        }
    }
    (narrowed_weight(total), edges)
}

/// The same as `minimum_spanning_forest`, or `None` if the graph is not connected.
#[track_caller]
pub fn minimum_spanning_tree<W: MachineInt>(graph: &Graph<W>) -> Option<(W, Vec<usize>)> {
    let (total, edges) = minimum_spanning_forest(graph);
    (edges.len() + 1 >= graph.vertex_count()).then_some((total, edges))
}
