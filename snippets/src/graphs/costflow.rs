//! Minimum-cost flow, and its cost for every amount, by successive shortest paths.
//!
//! Each flow adds to what the edges already carry. Edges may be added between flows, unless they
//! close a negative cycle with the ways back of those that carry some.
//!
//! - **Range:** capacities and costs of any primitive integer types. Costs may be negative, and are
//!   below 2^80 in size.
//! - **Panics:** on a cycle of negative cost, a negative capacity, a source that is the sink, a
//!   total that overflows, and a vertex or edge out of range.
//! - **Complexity:** O(F (n + m log m)) for a flow of F, after at most O(nm) for negative costs.
//! - **Tested:** against trying every flow.
//!
//! ```
//! use snippets::costflow::*;
//!
//! let mut network = MinCostFlow::new(2);
//! network.add_edge(0, 1, 2, 10i64);
//! let cheap = network.add_edge(0, 1, 3, -1);
//! assert_eq!(network.clone().slope(0, 1), [(0, 0), (3, -3), (5, 17)]);
//! assert_eq!(network.flow_up_to(0, 1, 4), (4, 7));
//! assert_eq!(network.edge(cheap).flow, 3);
//! ```
#![doc(alias = "mincostflow")]
#![doc(alias = "min_cost_flow")]
#![doc(alias = "mcmf")]

use crate::machineint::{fitting, MachineInt};
use crate::residual::Network;
use crate::wideweight::{narrowed_weight, widened_weight};
use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};
use std::marker::PhantomData;

/// A network with capacities of type `C` and costs of type `W`, and a flow in it.
#[derive(Clone, Debug)]
pub struct MinCostFlow<C = i64, W = C> {
    network: Network<C, i128>,
    /// During a flow, no arc with room costs less than the rise in potential along it.
    potentials: Vec<i128>,
    cost: PhantomData<W>,
}

/// An edge of a `MinCostFlow`, and what it carries. The cost is for each unit of flow.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct CostFlowEdge<C, W> {
    pub from: usize,
    pub to: usize,
    pub capacity: C,
    pub flow: C,
    pub cost: W,
}

impl<C: MachineInt, W: MachineInt> MinCostFlow<C, W> {
    /// `n` vertices and no edges.
    #[track_caller]
    pub fn new(n: usize) -> Self {
        MinCostFlow {
            network: Network::new(n),
            potentials: vec![0; n],
            cost: PhantomData,
        }
    }

    /// Adds a directed edge with a cost for each unit, and returns its number, counted from 0.
    #[track_caller]
    pub fn add_edge(&mut self, from: usize, to: usize, capacity: C, cost: W) -> usize {
        let cost = widened_weight(cost);
        self.network.add_edge(from, to, capacity, [cost, -cost])
    }

    /// Sends as much more as it can, at the least cost, and returns that `(amount, cost)`.
    #[track_caller]
    pub fn flow(&mut self, source: usize, sink: usize) -> (C, W) {
        *self.slope(source, sink).last().unwrap()
    }

    /// The same as `flow`, but it sends at most `limit`.
    #[track_caller]
    pub fn flow_up_to(&mut self, source: usize, sink: usize, limit: C) -> (C, W) {
        *self.slope_up_to(source, sink, limit).last().unwrap()
    }

    /// Sends what `flow` does, and returns the corners `(amount, cost)` of the least cost as a
    /// function of the amount. It is convex, and starts at `(0, 0)`.
    #[track_caller]
    pub fn slope(&mut self, source: usize, sink: usize) -> Vec<(C, W)> {
        let corners = self.slope_up_to(source, sink, C::GREATEST);
        let is_full = corners[corners.len() - 1].0 == C::GREATEST;
        let overflows = is_full && self.cheapest_path(source, sink).is_some();
        assert!(!overflows, "the flow overflows: use a wider integer type");
        corners
    }

    /// The same as `slope`, but it sends at most `limit`.
    #[track_caller]
    pub fn slope_up_to(&mut self, source: usize, sink: usize, limit: C) -> Vec<(C, W)> {
        self.network.prepare(source, sink, limit);
        self.settle_potentials();
        let (mut sent, mut total, mut last_price) = (C::ZERO, 0i128, None);
        let mut corners = vec![(sent, W::ZERO)];
        while sent < limit {
            let path = match self.cheapest_path(source, sink) {
                Some(path) => path,
                None => break,
            };
            let rooms = path.iter().map(|&slot| self.network.arcs[slot].room);
            let amount = rooms.fold(limit - sent, C::min);
            path.iter()
                .for_each(|&slot| self.network.send(slot, amount));
            let price = self.potentials[sink] - self.potentials[source];
            let cost = amount.try_to_i128().and_then(|it| it.checked_mul(price));
            (sent, total) = (sent + amount, fitting(total.checked_add(fitting(cost))));
            if last_price.replace(price) == Some(price) {
                corners.pop();
            }
            corners.push((sent, narrowed_weight(total)));
        }
        corners
    }

    /// Lowers potentials until they suit every arc, by Bellman-Ford with a queue.
    #[track_caller]
    fn settle_potentials(&mut self) {
        let n = self.potentials.len();
        let mut queue: VecDeque<usize> = (0..n).collect();
        let (mut is_queued, mut hops) = (vec![true; n], vec![0; n]);
        while let Some(v) = queue.pop_front() {
            is_queued[v] = false;
            for arc in &self.network.arcs[self.network.slots(v)] {
                let (to, bound) = (arc.to as usize, self.potentials[v] + arc.cost);
                if arc.room > C::ZERO && bound < self.potentials[to] {
                    (self.potentials[to], hops[to]) = (bound, hops[v] + 1);
                    assert!(hops[to] < n, "the network has a cycle of negative cost");
                    if !std::mem::replace(&mut is_queued[to], true) {
                        queue.push_back(to);
                    }
                }
            }
        }
    }

    /// The arcs of a cheapest path, by Dijkstra's algorithm on the costs less the rise in
    /// potential. The potentials then rise by the full cost along it.
    fn cheapest_path(&mut self, source: usize, sink: usize) -> Option<Vec<usize>> {
        let (network, n) = (&self.network, self.potentials.len());
        let (mut distances, mut way_back) = (vec![i128::MAX; n], vec![0; n]);
        // Many arcs cost nothing, and the vertices that they reach need no heap.
        let (mut heap, mut nearest, mut distance) = (BinaryHeap::new(), vec![source], 0);
        distances[source] = 0;
        while distance < distances[sink] {
            let v = match nearest.pop() {
                Some(v) => v,
                None => {
                    let Reverse((next, v)) = heap.pop()?;
                    distance = next;
                    v
                }
            };
            if distances[v] < distance {
                continue;
            }
            let here = distance + self.potentials[v];
            for arc in network.arcs[network.slots(v)]
                .iter()
                .filter(|arc| arc.room > C::ZERO)
            {
                let to = arc.to as usize;
                let further = here + arc.cost - self.potentials[to];
                if further < distances[to] {
                    (distances[to], way_back[to]) = (further, arc.twin);
                    if further == distance {
                        nearest.push(to);
                    } else {
                        heap.push(Reverse((further, to)));
                    }
                }
            }
        }
        for (potential, &found) in self.potentials.iter_mut().zip(&distances) {
            *potential += found.min(distance);
        }
        let (mut path, mut v) = (Vec::new(), sink);
        while v != source {
            let back = &network.arcs[way_back[v] as usize];
            path.push(back.twin as usize);
            v = back.to as usize;
        }
        Some(path)
    }

    /// The edge with this number.
    #[track_caller]
    pub fn edge(&self, edge: usize) -> CostFlowEdge<C, W> {
        let [forward, back] = self.network.edge(edge);
        CostFlowEdge {
            from: back.to as usize,
            to: forward.to as usize,
            capacity: forward.room + back.room,
            flow: back.room,
            cost: narrowed_weight(forward.cost),
        }
    }

    /// All edges, in the order in which they were added.
    pub fn edges(&self) -> Vec<CostFlowEdge<C, W>> {
        let edges = 0..self.network.forward.len();
        edges.map(|edge| self.edge(edge)).collect()
    }
}
