//! Shortest paths from one vertex or several: Dijkstra's algorithm, BFS and 0-1 BFS.
//!
//! For negative weights, see `bellmanford`.
//!
//! - **Range:** weights of any primitive integer type, and distances below its greatest value.
//! - **Panics:** on a negative weight, on a distance that overflows, and on a vertex out of range.
//! - **Complexity:** O(n + m log m) for `dijkstra`, and O(n + m) for the other two.
//! - **Tested:** against relaxing every edge until nothing changes.
//!
//! ```
//! use snippets::dijkstra::*;
//!
//! let graph = Graph::directed(4, [(0, 1, 5u64), (1, 2, 1), (0, 2, 9)]);
//! let paths = dijkstra(&graph, 0);
//! assert_eq!((paths.distance(2), paths.distance(3)), (Some(6), None));
//! assert_eq!(paths.path(2).unwrap().vertices, [0, 1, 2]);
//! assert_eq!(bfs(&graph, [0, 3]).distances(), [0, 1, 1, 0].map(Some));
//! ```
#![doc(alias = "bfs")]
#![doc(alias = "zero_one_bfs")]
#![doc(alias = "shortest_path")]
#![doc(alias = "shortestpath")]

pub use crate::graph::{Graph, Walk};
use crate::machineint::{fitting, MachineInt};
use crate::search::{traced, Sources};
use crate::vertices::{checked_vertex, NONE};
use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

/// The lightest paths from `sources`, which is a vertex or a list of them.
#[track_caller]
pub fn dijkstra<W: MachineInt>(graph: &Graph<W>, sources: impl Sources) -> ShortestPaths<W> {
    for edge in 0..graph.edge_count() {
        assert!(
            graph.weight(edge) >= W::ZERO,
            "edge {} has a negative weight: use bellman_ford",
            edge
        );
    }
    let (mut paths, sources) = ShortestPaths::start(graph.vertex_count(), sources.vertices());
    let (mut heap, mut overflowed) = (BinaryHeap::new(), Vec::new());
    sources
        .iter()
        .for_each(|&v| heap.push(Reverse((W::ZERO, v))));
    while let Some(Reverse((distance, v))) = heap.pop() {
        if distance > paths.distances[v as usize] {
            continue;
        }
        for (to, edge) in graph.edges_from(v as usize) {
            let further = distance.try_add(graph.weight(edge)).unwrap_or(W::GREATEST);
            if paths.improve(to, further, v, edge) {
                heap.push(Reverse((further, to as u32)));
            } else if further == W::GREATEST {
                overflowed.push(to);
            }
        }
    }
    // A sum that overflows does no harm if its vertex has a shorter path.
    for v in overflowed {
        fitting(paths.distance(v));
    }
    paths
}

/// The paths with the fewest edges from `sources`. It ignores weights.
#[track_caller]
pub fn bfs<W: Copy>(graph: &Graph<W>, sources: impl Sources) -> ShortestPaths<usize> {
    let (mut paths, mut queue) = ShortestPaths::start(graph.vertex_count(), sources.vertices());
    while let Some(v) = queue.pop_front() {
        let further = paths.distances[v as usize] + 1;
        for (to, edge) in graph.edges_from(v as usize) {
            if paths.improve(to, further, v, edge) {
                queue.push_back(to as u32);
            }
        }
    }
    paths
}

/// The lightest paths from `sources`. Panics unless each weight is 0 or 1.
#[track_caller]
pub fn zero_one_bfs<W: MachineInt>(
    graph: &Graph<W>,
    sources: impl Sources,
) -> ShortestPaths<usize> {
    for edge in 0..graph.edge_count() {
        let is_bit = [W::ZERO, W::ONE].contains(&graph.weight(edge));
        assert!(is_bit, "edge {} weighs neither 0 nor 1: use dijkstra", edge);
    }
    let (mut paths, mut queue) = ShortestPaths::start(graph.vertex_count(), sources.vertices());
    while let Some(v) = queue.pop_front() {
        let distance = paths.distances[v as usize];
        for (to, edge) in graph.edges_from(v as usize) {
            if graph.weight(edge) == W::ZERO {
                if paths.improve(to, distance, v, edge) {
                    queue.push_front(to as u32);
                }
            } else if paths.improve(to, distance + 1, v, edge) {
                queue.push_back(to as u32);
            }
        }
    }
    paths
}

/// A shortest path to each vertex from the nearest source.
#[derive(Clone, Debug)]
pub struct ShortestPaths<W> {
    /// The greatest value stands for no path.
    distances: Vec<W>,
    /// The previous vertex and edge of each path.
    steps: Vec<[u32; 2]>,
}

impl<W: MachineInt> ShortestPaths<W> {
    /// The paths of no edges, and a queue of the different sources.
    #[track_caller]
    fn start(n: usize, sources: &[usize]) -> (Self, VecDeque<u32>) {
        let mut paths = ShortestPaths {
            distances: vec![W::GREATEST; n],
            steps: vec![[0; 2]; n],
        };
        let mut queue = VecDeque::new();
        for &source in sources {
            let vertex = checked_vertex(source, n);
            if paths.improve(source, W::ZERO, NONE, 0) {
                queue.push_back(vertex);
            }
        }
        (paths, queue)
    }

    #[inline]
    fn improve(&mut self, v: usize, distance: W, previous: u32, edge: usize) -> bool {
        let is_shorter = distance < self.distances[v];
        if is_shorter {
            self.distances[v] = distance;
            self.steps[v] = [previous, edge as u32];
        }
        is_shorter
    }

    /// The distance to `v`, or `None` if it cannot be reached.
    #[track_caller]
    pub fn distance(&self, v: usize) -> Option<W> {
        checked_vertex(v, self.distances.len());
        Some(self.distances[v]).filter(|&distance| distance != W::GREATEST)
    }

    /// The `distance` of each vertex.
    pub fn distances(&self) -> Vec<Option<W>> {
        (0..self.steps.len()).map(|v| self.distance(v)).collect()
    }

    /// The last step to `v` as `(previous vertex, edge)`, or `None` for a source or no path.
    #[track_caller]
    pub fn previous(&self, v: usize) -> Option<(usize, usize)> {
        let [previous, edge] = self.distance(v).map(|_| self.steps[v])?;
        (previous != NONE).then_some((previous as usize, edge as usize))
    }

    /// A shortest path to `v`, which repeats no vertex, or `None` if it cannot be reached.
    #[track_caller]
    pub fn path(&self, v: usize) -> Option<Walk> {
        self.distance(v).map(|_| traced(&self.steps, v))
    }
}
