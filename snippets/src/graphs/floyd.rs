//! The distances between all pairs of vertices, by the Floyd-Warshall algorithm.
//!
//! - **Range:** weights of any primitive integer type, below 2^80 in size. They may be negative,
//!   but a negative undirected edge is a negative cycle.
//! - **Panics:** on a distance that overflows.
//! - **Complexity:** O(n^3 + m).
//! - **Tested:** against relaxing every edge many times.
//!
//! ```
//! use snippets::floyd::*;
//!
//! let graph = Graph::directed(3, [(0, 1, 4), (1, 2, -1)]);
//! let distances = floyd_warshall(&graph).unwrap();
//! assert_eq!((distances[0][2], distances[2][0]), (Some(3), None));
//! ```
#![doc(alias = "floyd_warshall")]
#![doc(alias = "floydwarshall")]
#![doc(alias = "warshall_floyd")]
#![doc(alias = "apsp")]

pub use crate::graph::Graph;
use crate::machineint::MachineInt;
use crate::wideweight::{narrowed_weight, widened_weight};

/// The table of distances `[from][to]`, with `None` for no path. There is no table if the graph has
/// a negative cycle.
#[track_caller]
pub fn floyd_warshall<W: MachineInt>(graph: &Graph<W>) -> Option<Vec<Vec<Option<W>>>> {
    let sizes = (0..graph.edge_count()).map(|edge| widened_weight(graph.weight(edge)).abs());
    let longest_path = sizes.max().unwrap_or(0) * graph.vertex_count() as i128;
    if longest_path < 1 << 60 {
        all_pairs::<W, i64>(graph)
    } else {
        all_pairs::<W, i128>(graph)
    }
}

/// Works in `T`, which holds eight times the length of any path, so that no sum needs a check.
#[track_caller]
fn all_pairs<W: MachineInt, T: MachineInt>(graph: &Graph<W>) -> Option<Vec<Vec<Option<W>>>> {
    let (n, infinity) = (graph.vertex_count(), T::GREATEST.halved());
    // Negative weights wear `infinity` down, but by no more than a path's length.
    let is_finite = |distance: T| distance < infinity.halved();
    let mut rows = vec![vec![infinity; n]; n];
    for (from, row) in rows.iter_mut().enumerate() {
        row[from] = T::ZERO;
        for (to, edge) in graph.edges_from(from) {
            row[to] = row[to].min(narrowed_weight(widened_weight(graph.weight(edge))));
        }
    }
    for via in 0..n {
        let onward = rows[via].clone();
        if onward[via] < T::ZERO {
            return None;
        }
        for row in rows.iter_mut().filter(|row| is_finite(row[via])) {
            let first = row[via];
            for (distance, &second) in row.iter_mut().zip(&onward) {
                if first + second < *distance {
                    *distance = first + second;
                }
            }
        }
    }
    let entry = |distance: T| distance.try_to_i128().filter(|_| is_finite(distance));
    let narrowed = |row: Vec<T>| {
        row.into_iter()
            .map(|it| entry(it).map(narrowed_weight))
            .collect()
    };
    Some(rows.into_iter().map(narrowed).collect())
}
