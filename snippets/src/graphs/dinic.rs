//! Maximum flow and minimum cut, by Dinic's algorithm.
//!
//! Edges may be added or changed between flows. Each flow adds to what the edges already carry.
//! For an undirected edge, add one each way.
//!
//! - **Range:** capacities of any primitive integer type. Its greatest value can stand for no
//!   limit.
//! - **Panics:** on a negative capacity, a source that is the sink, a total that overflows, and a
//!   vertex or edge out of range.
//! - **Complexity:** O(n^2 m), and O((n + m) sqrt(m)) if each capacity is 1. It is usually far
//!   less.
//! - **Tested:** against trying every cut.
//!
//! ```
//! use snippets::dinic::*;
//!
//! let mut network = MaxFlow::new(3);
//! let first = network.add_edge(0, 1, 5u64);
//! network.add_edge(1, 2, 3);
//! assert_eq!((network.flow_up_to(0, 2, 1), network.flow(0, 2)), (1, 2));
//! assert_eq!(network.edge(first).flow, 3);
//! assert_eq!(network.min_cut(0), [true, true, false]);
//! ```
#![doc(alias = "maxflow")]
#![doc(alias = "max_flow")]
#![doc(alias = "mincut")]
#![doc(alias = "flow")]

use crate::machineint::MachineInt;
use crate::residual::Network;
use crate::vertices::{checked_vertex, NONE};

/// A network with capacities of type `C`, and a flow in it.
#[derive(Clone, Debug)]
pub struct MaxFlow<C = i64> {
    network: Network<C, ()>,
}

/// An edge of a `MaxFlow`, and what it carries.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct FlowEdge<C> {
    pub from: usize,
    pub to: usize,
    pub capacity: C,
    pub flow: C,
}

impl<C: MachineInt> MaxFlow<C> {
    /// `n` vertices and no edges.
    #[track_caller]
    pub fn new(n: usize) -> Self {
        MaxFlow {
            network: Network::new(n),
        }
    }

    /// Adds a directed edge, and returns its number. The numbers count from 0.
    #[track_caller]
    pub fn add_edge(&mut self, from: usize, to: usize, capacity: C) -> usize {
        self.network.add_edge(from, to, capacity, [(); 2])
    }

    /// Sends as much more as it can from `source` to `sink`, and returns that amount.
    #[track_caller]
    pub fn flow(&mut self, source: usize, sink: usize) -> C {
        let sent = self.flow_up_to(source, sink, C::GREATEST);
        let overflows = sent == C::GREATEST && self.min_cut(source)[sink];
        assert!(!overflows, "the flow overflows: use a wider integer type");
        sent
    }

    /// The same as `flow`, but it sends at most `limit`.
    #[track_caller]
    pub fn flow_up_to(&mut self, source: usize, sink: usize, limit: C) -> C {
        self.network.prepare(source, sink, limit);
        let mut sent = C::ZERO;
        while sent < limit {
            let levels = self.levels(source, Some(sink));
            if levels[sink] == NONE {
                break;
            }
            sent = sent + self.blocking_flow(levels, sink, limit - sent);
        }
        sent
    }

    /// The distances from `source` over arcs with room, as far as `sink`.
    fn levels(&self, source: usize, sink: Option<usize>) -> Vec<u32> {
        let mut levels = vec![NONE; self.network.vertex_count()];
        let (mut queue, mut done) = (Vec::with_capacity(levels.len()), 0);
        queue.push(source);
        levels[source] = 0;
        while let Some(&v) = queue.get(done) {
            let level = levels[v] + 1;
            for arc in &self.network.arcs[self.network.slots(v)] {
                let to = arc.to as usize;
                if (levels[to] == NONE) & (arc.room > C::ZERO) {
                    levels[to] = level;
                    if Some(to) == sink {
                        return levels;
                    }
                    queue.push(to);
                }
            }
            done += 1;
        }
        levels
    }

    /// Fills the shortest paths. The search goes back from the sink, where few ways are dead ends.
    fn blocking_flow(&mut self, mut levels: Vec<u32>, sink: usize, limit: C) -> C {
        let network = &mut self.network;
        let (mut next, mut path) = (network.starts.clone(), Vec::new());
        let (mut v, mut wanted, mut got) = (sink, limit, C::ZERO);
        loop {
            if levels[v] == 0 {
                got = wanted;
            } else if got < wanted {
                let (arcs, below) = (&network.arcs, levels[v] - 1);
                let room_back = |slot: usize| arcs[arcs[slot].twin as usize].room;
                let feeds = |&slot: &usize| {
                    levels[arcs[slot].to as usize] == below && room_back(slot) > C::ZERO
                };
                if let Some(slot) = (next[v] as usize..network.slots(v).end).find(feeds) {
                    next[v] = slot as u32;
                    path.push((v, wanted, got));
                    wanted = room_back(slot).min(wanted - got);
                    (v, got) = (arcs[slot].to as usize, C::ZERO);
                    continue;
                }
                levels[v] = NONE;
            }
            let passed_on = got;
            (v, wanted, got) = match path.pop() {
                Some(caller) => caller,
                None => return got,
            };
            network.send(network.arcs[next[v] as usize].twin as usize, passed_on);
            got = got + passed_on;
        }
    }

    /// For each vertex, whether more could flow to it from `source`. After `flow`, these vertices
    /// are the smallest source side of a minimum cut.
    #[track_caller]
    pub fn min_cut(&mut self, source: usize) -> Vec<bool> {
        checked_vertex(source, self.network.vertex_count());
        self.network.sort();
        let levels = self.levels(source, None);
        levels.iter().map(|&level| level != NONE).collect()
    }

    /// The edge with this number.
    #[track_caller]
    pub fn edge(&self, edge: usize) -> FlowEdge<C> {
        let [forward, back] = self.network.edge(edge);
        FlowEdge {
            from: back.to as usize,
            to: forward.to as usize,
            capacity: forward.room + back.room,
            flow: back.room,
        }
    }

    /// All edges, in the order in which they were added.
    pub fn edges(&self) -> Vec<FlowEdge<C>> {
        let edges = 0..self.network.forward.len();
        edges.map(|edge| self.edge(edge)).collect()
    }

    /// Sets the capacity and flow of one edge, and changes no other. Panics unless
    /// `0 <= flow <= capacity`.
    #[track_caller]
    pub fn change_edge(&mut self, edge: usize, capacity: C, flow: C) {
        assert!(
            C::ZERO <= flow && flow <= capacity,
            "a flow must be from 0 to the capacity"
        );
        let [forward, back] = self.network.edge(edge);
        self.network.arcs[back.twin as usize].room = capacity - flow;
        self.network.arcs[forward.twin as usize].room = flow;
    }
}
