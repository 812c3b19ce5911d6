//! Shortest paths with negative weights, and negative cycles, by the Bellman-Ford algorithm.
//!
//! A vertex is unbounded if a walk to it can go round a negative cycle. In an undirected graph,
//! a negative edge is such a cycle. To find a cycle anywhere, make every vertex a source.
//!
//! - **Range:** weights of any primitive integer type, below 2^80 in size.
//! - **Panics:** on asking for the distance or path of an unbounded vertex, on a distance that
//!   overflows, and on a vertex out of range.
//! - **Complexity:** O(n(n + m)), and less where shortest paths have few edges.
//! - **Tested:** against relaxing every edge many times.
//!
//! ```
//! use snippets::bellmanford::*;
//!
//! let graph = Graph::directed(4, [(0, 1, -5), (1, 2, 1), (2, 3, 1), (3, 2, -2)]);
//! let paths = bellman_ford(&graph, 0);
//! assert_eq!(paths.distance(1), Some(-5));
//! assert!(paths.is_unbounded(2));
//! assert_eq!(paths.negative_cycle().unwrap().edges.len(), 2);
//! ```
#![doc(alias = "bellman_ford")]
#![doc(alias = "negative_cycle")]
#![doc(alias = "spfa")]

pub use crate::graph::{Graph, Walk};
use crate::machineint::MachineInt;
use crate::search::{traced, Sources};
use crate::vertices::{checked_vertex, NONE};
use crate::wideweight::{narrowed_weight, widened_weight};
use std::marker::PhantomData;

const UNREACHED: i128 = i128::MAX;
const UNBOUNDED: i128 = i128::MIN;

/// The lightest paths from `sources`, which is a vertex or a list of them.
#[track_caller]
pub fn bellman_ford<W: MachineInt>(graph: &Graph<W>, sources: impl Sources) -> SignedPaths<W> {
    let n = graph.vertex_count();
    let (mut distances, mut steps) = (vec![UNREACHED; n], vec![[NONE; 2]; n]);
    let mut is_pending = vec![false; n];
    for &source in sources.vertices() {
        checked_vertex(source, n);
        (distances[source], is_pending[source]) = (0, true);
    }
    let mut improved = Vec::new();
    for _ in 0..n {
        improved.clear();
        for v in 0..n {
            if !std::mem::take(&mut is_pending[v]) {
                continue;
            }
            for (to, edge) in graph.edges_from(v) {
                let further = distances[v] + widened_weight(graph.weight(edge));
                if further < distances[to] {
                    (distances[to], is_pending[to]) = (further, true);
                    steps[to] = [v as u32, edge as u32];
                    improved.push(to);
                }
            }
        }
        if improved.is_empty() {
            break;
        }
    }
    // Round n improves a vertex of each negative cycle, and only vertices behind one.
    let go_back = |v: usize| (0..n).fold(v, |v, _| steps[v][0] as usize);
    let cycle = improved.last().map(|&v| traced(&steps, go_back(v)));
    while let Some(v) = improved.pop() {
        if std::mem::replace(&mut distances[v], UNBOUNDED) != UNBOUNDED {
            improved.extend(graph.neighbors(v));
        }
    }
    SignedPaths {
        distances,
        steps,
        cycle,
        weight: PhantomData,
    }
}

/// A shortest path to each vertex that has one.
#[derive(Clone, Debug)]
pub struct SignedPaths<W> {
    distances: Vec<i128>,
    /// The previous vertex and edge of each path.
    steps: Vec<[u32; 2]>,
    cycle: Option<Walk>,
    weight: PhantomData<W>,
}

impl<W: MachineInt> SignedPaths<W> {
    /// A negative cycle that the sources reach, if there is one.
    pub fn negative_cycle(&self) -> Option<&Walk> {
        self.cycle.as_ref()
    }

    /// Whether there are ever lighter walks to `v`.
    #[track_caller]
    pub fn is_unbounded(&self, v: usize) -> bool {
        checked_vertex(v, self.distances.len());
        self.distances[v] == UNBOUNDED
    }

    /// The distance to `v`, or `None` if it cannot be reached. Panics if it is unbounded.
    #[track_caller]
    pub fn distance(&self, v: usize) -> Option<W> {
        Some(narrowed_weight(self.wide_distance(v)?))
    }

    /// A shortest path to `v`, or `None` if it cannot be reached. Panics if it is unbounded.
    #[track_caller]
    pub fn path(&self, v: usize) -> Option<Walk> {
        self.wide_distance(v).map(|_| traced(&self.steps, v))
    }

    #[track_caller]
    fn wide_distance(&self, v: usize) -> Option<i128> {
        assert!(
            !self.is_unbounded(v),
            "vertex {} is behind a negative cycle: ask is_unbounded first",
            v
        );
        Some(self.distances[v]).filter(|&distance| distance != UNREACHED)
    }
}
