//! Bridges and cut vertices of an undirected graph, and the components that they part.
//!
//! - **Range:** any undirected `Graph`, connected or not. Parallel edges are not bridges.
//! - **Panics:** on a directed graph.
//! - **Complexity:** O(n + m).
//! - **Tested:** against removing each edge and each vertex.
//!
//! ```
//! use snippets::lowlink::*;
//!
//! let graph = Graph::undirected(4, [(0, 1), (1, 2), (2, 0), (2, 3)]);
//! assert_eq!((bridges(&graph), cut_vertices(&graph)), (vec![3], vec![2]));
//! assert_eq!(two_edge_components(&graph).members(0), [0, 1, 2]);
//! assert_eq!(biconnected_components(&graph), [vec![0, 1, 2], vec![2, 3]]);
//! ```
#![doc(alias = "bridges")]
#![doc(alias = "articulation")]
#![doc(alias = "cut_vertices")]
#![doc(alias = "biconnected")]
#![doc(alias = "bcc")]

pub use crate::graph::{Components, Graph};
use crate::vertices::NONE;

/// A vertex of the depth-first forest. `low` is the earliest place in the preorder that its subtree
/// reaches without the edge to its parent.
struct Visit {
    vertex: usize,
    /// The parent's place, or `NONE` for a root.
    parent: u32,
    edge: u32,
    low: u32,
}

/// The vertices in depth-first preorder.
#[track_caller]
fn search<W: Copy>(graph: &Graph<W>) -> Vec<Visit> {
    assert!(
        !graph.is_directed(),
        "bridges and cut vertices need an undirected graph"
    );
    let (n, mut path) = (graph.vertex_count(), Vec::new());
    let (mut places, mut visits) = (vec![NONE; n], Vec::<Visit>::with_capacity(n));
    for root in 0..n {
        let mut entering = (places[root] == NONE).then_some((root, NONE, NONE));
        loop {
            if let Some((vertex, parent, edge)) = entering.take() {
                places[vertex] = visits.len() as u32;
                path.push((visits.len(), graph.edges_from(vertex)));
                visits.push(Visit {
                    vertex,
                    parent,
                    edge,
                    low: places[vertex],
                });
            }
            let (place, arc) = match path.last_mut() {
                Some((place, onward)) => (*place, onward.next()),
                None => break,
            };
            let Visit {
                parent, edge, low, ..
            } = visits[place];
            match arc {
                Some((to, via)) if places[to] == NONE => {
                    entering = Some((to, place as u32, via as u32))
                }
                Some((to, via)) if via as u32 != edge => visits[place].low = low.min(places[to]),
                Some(_) => {}
                None => {
                    path.pop();
                    if let Some(parent) = visits.get_mut(parent as usize) {
                        parent.low = parent.low.min(low);
                    }
                }
            }
        }
    }
    visits
}

/// The edges whose removal parts their ends, in ascending order.
#[track_caller]
pub fn bridges<W: Copy>(graph: &Graph<W>) -> Vec<usize> {
    let mut is_bridge = vec![false; graph.edge_count()];
    for visit in search(graph).iter().filter(|visit| visit.parent != NONE) {
        is_bridge[visit.edge as usize] = visit.low > visit.parent;
    }
    (0..is_bridge.len()).filter(|&e| is_bridge[e]).collect()
}

/// The vertices whose removal parts two others, in ascending order.
#[track_caller]
pub fn cut_vertices<W: Copy>(graph: &Graph<W>) -> Vec<usize> {
    let (visits, mut blocks) = (search(graph), vec![0u32; graph.vertex_count()]);
    for visit in visits.iter().filter(|visit| visit.parent != NONE) {
        blocks[visit.vertex] += 1;
        blocks[visits[visit.parent as usize].vertex] += (visit.low >= visit.parent) as u32;
    }
    (0..blocks.len()).filter(|&v| blocks[v] > 1).collect()
}

/// The components that are left without the bridges. `Graph::contracted` makes a forest of them.
#[track_caller]
pub fn two_edge_components<W: Copy>(graph: &Graph<W>) -> Components {
    let (visits, mut ids, mut count) = (search(graph), vec![0; graph.vertex_count()], 0);
    for visit in &visits {
        if visit.parent == NONE || visit.low > visit.parent {
            ids[visit.vertex] = count;
            count += 1;
        } else {
            ids[visit.vertex] = ids[visits[visit.parent as usize].vertex];
        }
    }
    Components::from_ids(ids, count as usize)
}

/// The vertices of each block: a largest connected part that has no cut vertex of its own.
///
/// A cut vertex is in several blocks. A vertex with no other neighbour than itself is a block.
#[track_caller]
pub fn biconnected_components<W: Copy>(graph: &Graph<W>) -> Vec<Vec<usize>> {
    let (visits, mut blocks) = (search(graph), Vec::new());
    let mut block_at = vec![0; visits.len()];
    for (place, visit) in visits.iter().enumerate() {
        let (v, parent) = (visit.vertex, visit.parent as usize);
        if visit.parent == NONE {
            if graph.neighbors(v).all(|to| to == v) {
                blocks.push(vec![v]);
            }
        } else if visit.low >= visit.parent {
            block_at[place] = blocks.len();
            blocks.push(vec![visits[parent].vertex, v]);
        } else {
            block_at[place] = block_at[parent];
            blocks[block_at[place]].push(v);
        }
    }
    blocks
}
