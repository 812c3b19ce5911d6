//! The residual network of a flow, in one flat array.

use crate::buckets::bucketed;
use crate::machineint::MachineInt;
use crate::vertices::{check_count, checked_vertex};
use std::ops::Range;

/// One way of an edge. Its `room` and its twin's add up to the edge's capacity.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Residual<C, K> {
    pub(crate) to: u32,
    pub(crate) twin: u32,
    pub(crate) room: C,
    pub(crate) cost: K,
}

#[derive(Clone, Debug)]
pub(crate) struct Network<C, K> {
    /// Where each vertex's arcs start. New arcs wait at the end until `sort`.
    pub(crate) starts: Vec<u32>,
    pub(crate) arcs: Vec<Residual<C, K>>,
    /// The forward arc of each edge.
    pub(crate) forward: Vec<u32>,
}

impl<C: MachineInt, K: Copy> Network<C, K> {
    #[track_caller]
    pub(crate) fn new(n: usize) -> Self {
        check_count(n);
        Network {
            starts: vec![0; n + 1],
            arcs: Vec::new(),
            forward: Vec::new(),
        }
    }

    pub(crate) fn vertex_count(&self) -> usize {
        self.starts.len() - 1
    }

    /// Adds an edge with the costs of its two ways, and returns its number.
    #[inline]
    #[track_caller]
    pub(crate) fn add_edge(
        &mut self,
        from: usize,
        to: usize,
        room: C,
        [cost, back]: [K; 2],
    ) -> usize {
        let (n, slot) = (self.vertex_count(), self.arcs.len() as u32);
        let (from, to) = (checked_vertex(from, n), checked_vertex(to, n));
        assert!(room >= C::ZERO, "a capacity cannot be negative");
        check_count(self.forward.len() + 1);
        self.arcs.push(Residual {
            to,
            twin: slot + 1,
            room,
            cost,
        });
        self.arcs.push(Residual {
            to: from,
            twin: slot,
            room: C::ZERO,
            cost: back,
        });
        self.forward.push(slot);
        self.forward.len() - 1
    }

    /// An edge's forward and backward arcs.
    #[track_caller]
    pub(crate) fn edge(&self, edge: usize) -> [Residual<C, K>; 2] {
        let forward = self.arcs[self.forward[edge] as usize];
        [forward, self.arcs[forward.twin as usize]]
    }

    /// Checks the arguments of a flow, and sorts the arcs for it.
    #[track_caller]
    pub(crate) fn prepare(&mut self, source: usize, sink: usize, limit: C) {
        checked_vertex(source.max(sink), self.vertex_count());
        assert!(source != sink, "the source and the sink must differ");
        assert!(limit >= C::ZERO, "a limit on the flow cannot be negative");
        self.sort();
    }

    /// Puts the arcs of each vertex together, if there are new ones.
    pub(crate) fn sort(&mut self) {
        let (n, arcs) = (self.vertex_count(), &self.arcs);
        if self.starts[n] as usize == arcs.len() {
            return;
        }
        let tails = arcs.iter().map(|arc| arcs[arc.twin as usize].to);
        let (starts, old_slots) = bucketed(n, tails.zip(0..arcs.len() as u32));
        let mut new_slots = vec![0; arcs.len()];
        for (new, &old) in old_slots.iter().enumerate() {
            new_slots[old as usize] = new as u32;
        }
        let moved = |arc: Residual<C, K>| Residual {
            twin: new_slots[arc.twin as usize],
            ..arc
        };
        self.arcs = old_slots
            .iter()
            .map(|&old| moved(arcs[old as usize]))
            .collect();
        self.starts = starts;
        for slot in &mut self.forward {
            *slot = new_slots[*slot as usize];
        }
    }

    /// The slots of the arcs from `v`.
    #[inline]
    pub(crate) fn slots(&self, v: usize) -> Range<usize> {
        self.starts[v] as usize..self.starts[v + 1] as usize
    }

    /// Sends `amount` along the arc in `slot`.
    #[inline]
    pub(crate) fn send(&mut self, slot: usize, amount: C) {
        let twin = self.arcs[slot].twin as usize;
        self.arcs[slot].room = self.arcs[slot].room - amount;
        self.arcs[twin].room = self.arcs[twin].room + amount;
    }
}
