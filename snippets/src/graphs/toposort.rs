//! A topological order of a directed graph, or a cycle in any graph.
//!
//! - **Range:** any `Graph`. A loop is a cycle, and so are two parallel undirected edges.
//! - **Panics:** on asking for the order of an undirected graph.
//! - **Complexity:** O(n log n + m) for the order, and O(n + m) for a cycle.
//! - **Tested:** against taking the least free vertex, and by following each cycle.
//!
//! ```
//! use snippets::toposort::*;
//!
//! let graph = Graph::directed(3, [(2, 0), (1, 0)]);
//! assert_eq!(topological_order(&graph), Ok(vec![1, 2, 0]));
//! let graph = Graph::directed(3, [(0, 1), (1, 2), (2, 1)]);
//! assert_eq!(topological_order(&graph).unwrap_err().vertices, [1, 2, 1]);
//! assert_eq!(find_cycle(&Graph::undirected(2, [(0, 1)])), None);
//! ```
#![doc(alias = "topological_sort")]
#![doc(alias = "topsort")]
#![doc(alias = "cycle")]
#![doc(alias = "dag")]

pub use crate::graph::{Graph, Walk};
use crate::vertices::NONE;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// The lexicographically least order in which each edge goes forward, or else a cycle.
#[track_caller]
pub fn topological_order<W: Copy>(graph: &Graph<W>) -> Result<Vec<usize>, Walk> {
    assert!(
        graph.is_directed(),
        "a topological order needs a directed graph"
    );
    let n = graph.vertex_count();
    let mut waiting = vec![0u32; n];
    (0..graph.edge_count()).for_each(|edge| waiting[graph.ends(edge).1] += 1);
    // Only the vertices that become free after the scan has passed them go through the heap.
    let (mut order, mut free) = (Vec::with_capacity(n), BinaryHeap::new());
    for scanned in 0..n {
        if waiting[scanned] == 0 {
            free.push(Reverse(scanned));
        }
        while let Some(Reverse(v)) = free.pop() {
            order.push(v);
            for to in graph.neighbors(v) {
                waiting[to] -= 1;
                if waiting[to] == 0 && to < scanned {
                    free.push(Reverse(to));
                }
            }
        }
    }
    if order.len() < n {
        return Err(find_cycle(graph).expect("only a cycle keeps a vertex waiting"));
    }
    Ok(order)
}

/// A cycle that repeats no edge, and no vertex but its first, if there is one.
pub fn find_cycle<W: Copy>(graph: &Graph<W>) -> Option<Walk> {
    const FINISHED: u32 = NONE - 1;
    let mut depths = vec![NONE; graph.vertex_count()];
    let mut path = Vec::new();
    for root in 0..depths.len() {
        if depths[root] == NONE {
            depths[root] = 0;
            path.push((root, usize::MAX, graph.edges_from(root)));
        }
        while let Some((v, entered_by, onward)) = path.last_mut() {
            match onward.next() {
                None => {
                    depths[*v] = FINISHED;
                    path.pop();
                }
                Some((to, edge)) if edge == *entered_by || depths[to] == FINISHED => {}
                Some((to, edge)) if depths[to] == NONE => {
                    depths[to] = path.len() as u32;
                    path.push((to, edge, graph.edges_from(to)));
                }
                Some((to, edge)) => {
                    let cycle = &path[depths[to] as usize..];
                    let vertices = cycle.iter().map(|step| step.0).chain([to]).collect();
                    let edges = cycle[1..].iter().map(|step| step.1).chain([edge]).collect();
                    return Some(Walk { vertices, edges });
                }
            }
        }
    }
    None
}
