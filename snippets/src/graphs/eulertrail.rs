//! A trail that takes each edge of a graph once, by Hierholzer's algorithm.
//!
//! If any such trail ends where it starts, they all do. A vertex with no edges need not be on it.
//!
//! - **Range:** any `Graph`, directed or not.
//! - **Panics:** on a vertex out of range.
//! - **Complexity:** O(n + m).
//! - **Tested:** against trying every order of the edges.
//!
//! ```
//! use snippets::eulertrail::*;
//!
//! let graph = Graph::directed(3, [(0, 1), (1, 0), (2, 0)]);
//! let trail = euler_trail(&graph).unwrap();
//! assert_eq!((trail.vertices, trail.edges), (vec![2, 0, 1, 0], vec![2, 0, 1]));
//! assert_eq!(euler_trail_from(&graph, 0), None);
//! ```
#![doc(alias = "euler_trail")]
#![doc(alias = "euler_path")]
#![doc(alias = "eulerian")]
#![doc(alias = "hierholzer")]

pub use crate::graph::{Graph, Walk};
use crate::vertices::checked_vertex;

/// A trail through all edges that starts at `start`, if there is one.
#[track_caller]
pub fn euler_trail_from<W: Copy>(graph: &Graph<W>, start: usize) -> Option<Walk> {
    checked_vertex(start, graph.vertex_count());
    let mut surplus = surplus(graph);
    surplus[start] = (surplus[start] - 1).max(0);
    // In an undirected graph, the trail's end has an odd degree too.
    if surplus.iter().sum::<isize>() > !graph.is_directed() as isize {
        return None;
    }
    let mut onward: Vec<_> = (0..surplus.len()).map(|v| graph.edges_from(v)).collect();
    let mut is_used = vec![false; graph.edge_count()];
    let (mut path, mut trail) = (vec![(start, None)], Walk::default());
    while let Some(&(v, entered_by)) = path.last() {
        if let Some((to, edge)) = onward[v].find(|&(_, edge)| !is_used[edge]) {
            is_used[edge] = true;
            path.push((to, Some(edge)));
        } else {
            trail.vertices.push(v);
            trail.edges.extend(entered_by);
            path.pop();
        }
    }
    trail.vertices.reverse();
    trail.edges.reverse();
    (trail.edges.len() == graph.edge_count()).then_some(trail)
}

/// A trail through all edges, if there is one. With no edges it is vertex 0, if that exists.
pub fn euler_trail<W: Copy>(graph: &Graph<W>) -> Option<Walk> {
    if graph.vertex_count() == 0 {
        return Some(Walk::default());
    }
    let forced = surplus(graph).iter().position(|&surplus| surplus > 0);
    let any = (0..graph.vertex_count()).find(|&v| graph.degree(v) > 0);
    euler_trail_from(graph, forced.or(any).unwrap_or(0))
}

/// For each vertex, how many more edges leave it than enter it, or 0 if fewer do. If the graph is
/// undirected, the parity of its degree.
fn surplus<W: Copy>(graph: &Graph<W>) -> Vec<isize> {
    let mut surplus = vec![0isize; graph.vertex_count()];
    for (from, to) in (0..graph.edge_count()).map(|edge| graph.ends(edge)) {
        surplus[from] += 1;
        surplus[to] -= 1;
    }
    let unmatched = |net: isize| {
        if graph.is_directed() {
            net.max(0)
        } else {
            net & 1
        }
    };
    surplus.into_iter().map(unmatched).collect()
}
