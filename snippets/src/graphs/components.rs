//! The strongly connected components of a graph, in topological order.
//!
//! Those of an undirected graph are its connected components.
//!
//! - **Range:** any `Graph` with n + m < 2^31.
//! - **Panics:** on a larger graph, and on a vertex or component out of range.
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
use crate::vertices::{check_count, NONE};

/// The components, numbered so that no edge leads to an earlier one.
#[track_caller]
pub fn strong_components<W: Copy>(graph: &Graph<W>) -> Components {
    let n = graph.vertex_count();
    check_count(n + graph.edge_count());
    let (mut ids, mut count) = (vec![NONE; n], 0);
    for v in trim(&graph.starts, &graph.arcs) {
        ids[v as usize] = count;
        count += 1;
    }
    // The search waits for memory at each step, so a vertex gets one record: its mark, where its
    // neighbours' records are, and `NONE`. No edge leads back to a trimmed vertex.
    let record = |v: usize| graph.starts[v] + 2 * v as u32;
    let rest = || (0..n).filter(|&v| ids[v] == NONE);
    let mut cells = Vec::with_capacity(record(n) as usize);
    for v in rest() {
        cells.resize(record(v) as usize + 1, 0);
        cells.extend(graph.neighbors(v).map(record));
        cells.push(NONE);
    }
    count += tarjan(&mut cells, rest().map(record));
    for (v, id) in ids.iter_mut().enumerate().filter(|it| *it.1 == NONE) {
        *id = count - 1 - !cells[record(v) as usize];
    }
    Components::from_ids(ids, count as usize)
}

/// The vertices that no cycle reaches, in topological order. Each is a component. Unlike a
/// depth-first search, this does not wait for one read from memory before the next.
fn trim(starts: &[u32], arcs: &[[u32; 2]]) -> Vec<u32> {
    let mut waiting = vec![0u32; starts.len() - 1];
    arcs.iter().for_each(|arc| waiting[arc[0] as usize] += 1);
    let is_free = |&v: &u32| waiting[v as usize] == 0;
    let mut order: Vec<u32> = (0..waiting.len() as u32).filter(is_free).collect();
    let (mut done, mut targets) = (0, Vec::new());
    while done < order.len() {
        for &v in &order[done..] {
            let arcs = &arcs[starts[v as usize] as usize..starts[v as usize + 1] as usize];
            targets.extend(arcs.iter().map(|arc| arc[0]));
        }
        done = order.len();
        for to in targets.drain(..) {
            waiting[to as usize] -= 1;
            if waiting[to as usize] == 0 {
                order.push(to);
            }
        }
    }
    order
}

/// Closes the components of the unmarked vertices in reverse topological order, and counts them.
///
/// A mark is 0 until the vertex is visited, then its height in `open`, and at last the complement
/// of the number of components closed before its own, which is above every height.
fn tarjan(cells: &mut [u32], roots: impl Iterator<Item = u32>) -> u32 {
    let (mut open, mut count) = (Vec::new(), 0u32);
    // Each ancestor of `v`, with its current cell and the lowest mark that it has reached.
    let mut path: Vec<[u32; 3]> = Vec::new();
    for root in roots {
        if cells[root as usize] != 0 {
            continue;
        }
        open.push(root);
        cells[root as usize] = 1;
        let [mut v, mut cell, mut low] = [root, root, 1];
        loop {
            cell += 1;
            let to = cells[cell as usize];
            if to != NONE {
                if cells[to as usize] == 0 {
                    path.push([v, cell, low]);
                    open.push(to);
                    [v, cell, low] = [to, to, open.len() as u32];
                    cells[to as usize] = low;
                }
                low = low.min(cells[to as usize]);
                continue;
            }
            if low == cells[v as usize] {
                for member in open.drain(low as usize - 1..) {
                    cells[member as usize] = !count;
                }
                count += 1;
            }
            match path.pop() {
                Some([parent, at, reached]) => [v, cell, low] = [parent, at, low.min(reached)],
                None => break,
            }
        }
    }
    count
}
