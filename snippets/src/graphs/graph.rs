//! A compact directed or undirected graph, built from a list of edges.
//!
//! An edge is `(from, to)` or `(from, to, weight)`. Vertices count from 0, and edges are numbered
//! from 0 in the order given. Loops and parallel edges are allowed, here and in every algorithm.
//!
//! - **Range:** fewer than 2^31 vertices and edges.
//! - **Panics:** on a vertex, edge or component that is out of range.
//! - **Complexity:** O(n + m) to build, and O(1) for each neighbour.
//! - **Tested:** against filtering the list of edges.
//!
//! ```
//! use snippets::graph::*;
//!
//! let graph = Graph::undirected(3, [(0, 1, 50), (2, 0, 70)]);
//! assert!(graph.neighbors(0).eq([1, 2]));
//! assert!(graph.edges_from(2).eq([(0, 1)]));
//! assert_eq!((graph.ends(1), graph.weight(1)), ((2, 0), 70));
//! ```
#![doc(alias = "adjacency")]
#![doc(alias = "csr")]

use crate::buckets::bucketed;
use crate::vertices::{check_count, checked_vertex};

/// A graph whose edges have weights of type `W`.
#[derive(Clone, Debug)]
pub struct Graph<W = ()> {
    directed: bool,
    ends: Vec<[u32; 2]>,
    weights: Vec<W>,
    /// `arcs[starts[v]..starts[v + 1]]` has `[neighbour, edge]` for each edge from `v`.
    pub(crate) starts: Vec<u32>,
    pub(crate) arcs: Vec<[u32; 2]>,
}

impl<W: Copy> Graph<W> {
    /// `n` vertices, with edges that go one way.
    #[track_caller]
    pub fn directed(n: usize, edges: impl IntoIterator<Item = impl GraphEdge<W>>) -> Self {
        Self::new(n, edges.into_iter(), true)
    }

    /// `n` vertices, with edges that go both ways. A loop's vertex is its own neighbour twice.
    #[track_caller]
    pub fn undirected(n: usize, edges: impl IntoIterator<Item = impl GraphEdge<W>>) -> Self {
        Self::new(n, edges.into_iter(), false)
    }

    #[track_caller]
    fn new(n: usize, edges: impl Iterator<Item = impl GraphEdge<W>>, directed: bool) -> Self {
        let m = edges.size_hint().0;
        let (mut ends, mut weights) = (Vec::with_capacity(m), Vec::with_capacity(m));
        for edge in edges {
            let (from, to, weight) = edge.parts();
            ends.push([checked_vertex(from, n), checked_vertex(to, n)]);
            weights.push(weight);
        }
        check_count(n.max(ends.len()));
        let numbered = ends.iter().zip(0..ends.len() as u32);
        let (starts, arcs) = if directed {
            bucketed(n, numbered.map(|(&[u, v], id)| (u, [v, id])))
        } else {
            bucketed(
                n,
                numbered.flat_map(|(&[u, v], id)| [(u, [v, id]), (v, [u, id])]),
            )
        };
        Graph {
            directed,
            ends,
            weights,
            starts,
            arcs,
        }
    }

    /// The number of vertices.
    pub fn vertex_count(&self) -> usize {
        self.starts.len() - 1
    }

    /// The number of edges. An undirected edge counts once.
    pub fn edge_count(&self) -> usize {
        self.ends.len()
    }

    /// Whether its edges go one way.
    pub fn is_directed(&self) -> bool {
        self.directed
    }

    /// The two vertices of an edge, as they were given.
    #[track_caller]
    pub fn ends(&self, edge: usize) -> (usize, usize) {
        (self.ends[edge][0] as usize, self.ends[edge][1] as usize)
    }

    /// The weight of an edge.
    #[track_caller]
    pub fn weight(&self, edge: usize) -> W {
        self.weights[edge]
    }

    /// `(neighbour, edge)` for each edge that leaves `v`, in the order given.
    #[inline]
    #[track_caller]
    pub fn edges_from(
        &self,
        v: usize,
    ) -> impl DoubleEndedIterator<Item = (usize, usize)> + ExactSizeIterator + '_ {
        checked_vertex(v, self.vertex_count());
        let arcs = &self.arcs[self.starts[v] as usize..self.starts[v + 1] as usize];
        arcs.iter().map(|&[to, edge]| (to as usize, edge as usize))
    }

    /// The other end of each edge that leaves `v`.
    #[inline]
    #[track_caller]
    pub fn neighbors(
        &self,
        v: usize,
    ) -> impl DoubleEndedIterator<Item = usize> + ExactSizeIterator + '_ {
        self.edges_from(v).map(|(to, _)| to)
    }

    /// The number of edges that leave `v`.
    #[track_caller]
    pub fn degree(&self, v: usize) -> usize {
        self.edges_from(v).len()
    }

    /// The graph with each edge turned round. The edges keep their numbers.
    pub fn reversed(&self) -> Self {
        let edges = self.ends.iter().zip(&self.weights);
        let turned = edges.map(|(&[u, v], &weight)| (v as usize, u as usize, weight));
        Self::new(self.vertex_count(), turned, self.directed)
    }

    /// The graph with a vertex for each component, and all the edges that join different ones.
    #[track_caller]
    pub fn contracted(&self, components: &Components) -> Self {
        let id = |v: u32| components.id(v as usize);
        let edges = self.ends.iter().zip(&self.weights);
        let renamed = edges.map(|(&[u, v], &weight)| (id(u), id(v), weight));
        let between = renamed.filter(|edge| edge.0 != edge.1);
        Self::new(components.count(), between, self.directed)
    }
}

/// `(from, to)`, `(from, to, weight)`, or a reference to either. The vertices are `usize`.
pub trait GraphEdge<W> {
    #[doc(hidden)]
    fn parts(&self) -> (usize, usize, W);
}

impl GraphEdge<()> for (usize, usize) {
    fn parts(&self) -> (usize, usize, ()) {
        (self.0, self.1, ())
    }
}

impl<W: Copy> GraphEdge<W> for (usize, usize, W) {
    fn parts(&self) -> (usize, usize, W) {
        *self
    }
}

impl<W, E: GraphEdge<W>> GraphEdge<W> for &E {
    fn parts(&self) -> (usize, usize, W) {
        E::parts(self)
    }
}

/// A path, trail or cycle. A cycle ends with its first vertex again.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Walk {
    /// The vertices in order.
    pub vertices: Vec<usize>,
    /// `edges[i]` leads from `vertices[i]` to `vertices[i + 1]`.
    pub edges: Vec<usize>,
}

/// The vertices, parted into components that are numbered from 0.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Components {
    ids: Vec<u32>,
    starts: Vec<u32>,
    members: Vec<usize>,
}

impl Components {
    pub(crate) fn from_ids(ids: Vec<u32>, count: usize) -> Self {
        let (starts, members) = bucketed(count, ids.iter().copied().zip(0..ids.len()));
        Components {
            ids,
            starts,
            members,
        }
    }

    /// The number of components.
    pub fn count(&self) -> usize {
        self.starts.len() - 1
    }

    /// The component of `v`.
    #[track_caller]
    pub fn id(&self, v: usize) -> usize {
        self.ids[checked_vertex(v, self.ids.len()) as usize] as usize
    }

    /// The vertices of a component, in ascending order.
    #[track_caller]
    pub fn members(&self, id: usize) -> &[usize] {
        &self.members[self.starts[id] as usize..self.starts[id + 1] as usize]
    }

    /// The members of each component in turn.
    pub fn groups(&self) -> impl DoubleEndedIterator<Item = &[usize]> + ExactSizeIterator {
        (0..self.count()).map(move |id| self.members(id))
    }
}
