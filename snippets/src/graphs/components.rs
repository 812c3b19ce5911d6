//! The strongly connected components of a graph, in topological order.
//!
//! Those of an undirected graph are its connected components.
//!
//! - **Range:** any `Graph`.
//! - **Panics:** on a vertex or component out of range.
//! - **Complexity:** O(n + m), by Tarjan's algorithm.
//! - **Tested:** against the transitive closure.
//!
//! ```
//! use snippets::components::*;
//!
//! let graph = Graph::directed(3, [(0, 1), (1, 0), (2, 1)]);
//! let components = strong_components(&graph);
//! assert_eq!((components.count(), components.id(2)), (2, 0));
//! assert_eq!(components.members(1), [0, 1]);
//! assert_eq!(graph.contracted(&components).ends(0), (0, 1));
//! ```
#![doc(alias = "scc")]
#![doc(alias = "strong_components")]
#![doc(alias = "tarjan")]
#![doc(alias = "kosaraju")]
#![doc(alias = "condensation")]

pub use crate::graph::{Components, Graph};

/// The components, numbered so that no edge leads to an earlier one.
pub fn strong_components<W: Copy>(graph: &Graph<W>) -> Components {
    tarjan(&graph.starts, &graph.arcs)
}

fn tarjan(starts: &[u32], arcs: &[[u32; 2]]) -> Components {
    // A vertex's mark is 0 until it is visited, then its height in `open`, and at last the
    // complement of its component's number, which is above every height.
    let mut marks = vec![0u32; starts.len() - 1];
    let (mut open, mut count) = (Vec::with_capacity(marks.len()), 0u32);
    // Each ancestor of `v`, with its next arc and the lowest mark that it has reached.
    let mut path: Vec<[u32; 3]> = Vec::with_capacity(marks.len());
    for root in 0..marks.len() {
        if marks[root] != 0 {
            continue;
        }
        open.push(root as u32);
        marks[root] = 1;
        let (mut v, mut next, mut low) = (root, starts[root], 1);
        loop {
            if next < starts[v + 1] {
                let to = arcs[next as usize][0] as usize;
                next += 1;
                if marks[to] == 0 {
                    path.push([v as u32, next, low]);
                    open.push(to as u32);
                    (v, next, low) = (to, starts[to], open.len() as u32);
                    marks[to] = low;
                }
                low = low.min(marks[to]);
                continue;
            }
            if low == marks[v] {
                for &member in &open[low as usize - 1..] {
                    marks[member as usize] = !count;
                }
                open.truncate(low as usize - 1);
                count += 1;
            }
            match path.pop() {
                Some([parent, arc, reached]) => {
                    (v, next, low) = (parent as usize, arc, low.min(reached))
                }
                None => break,
            }
        }
    }
    drop((open, path));
    // Components were closed in reverse topological order.
    marks.iter_mut().for_each(|mark| *mark = count - 1 - !*mark);
    Components::from_ids(marks, count as usize)
}
