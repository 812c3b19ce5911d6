mod connectivity;
mod deep;
mod flows;
mod paths;
mod trees;

use snippets::graph::*;
use std::ops::RangeInclusive;

/// A small graph, with loops and parallel edges.
#[derive(Clone, Debug)]
struct Sample {
    n: usize,
    edges: Vec<(usize, usize, i64)>,
    directed: bool,
}

/// Directed and undirected graphs of 0 to 7 vertices and up to 9 edges.
fn samples(weights: RangeInclusive<i64>) -> impl Iterator<Item = Sample> {
    let mut rng = fastrand::Rng::with_seed(1);
    (0..1200).map(move |round| {
        let n = round / 2 % 8;
        let m = if n == 0 { 0 } else { rng.usize(..10) };
        let edge = |_| (rng.usize(..n), rng.usize(..n), rng.i64(weights.clone()));
        Sample {
            n,
            edges: (0..m).map(edge).collect(),
            directed: round % 2 == 0,
        }
    })
}

impl Sample {
    fn graph(&self) -> Graph<i64> {
        if self.directed {
            Graph::directed(self.n, &self.edges)
        } else {
            Graph::undirected(self.n, &self.edges)
        }
    }

    /// `(from, to, edge)` for each way that an edge can be taken.
    fn arcs(&self) -> Vec<(usize, usize, usize)> {
        let ways = if self.directed { 1 } else { 2 };
        let edges = self.edges.iter().enumerate();
        edges
            .flat_map(|(id, &(u, v, _))| [(u, v, id), (v, u, id)].into_iter().take(ways))
            .collect()
    }

    /// The distances after relaxing each edge `rounds` times.
    fn relaxed(&self, sources: &[usize], rounds: usize) -> Vec<Option<i64>> {
        let mut distances = Vec::from_iter((0..self.n).map(|v| sources.contains(&v).then_some(0)));
        let arcs = self.arcs();
        for &(from, to, id) in arcs.iter().cycle().take(rounds * arcs.len()) {
            if let Some(further) = distances[from].map(|it| it + self.edges[id].2) {
                distances[to] = Some(further.min(distances[to].unwrap_or(further)));
            }
        }
        distances
    }

    /// Whether each vertex reaches each.
    fn closure(&self) -> Vec<Vec<bool>> {
        let row = |v| Vec::from_iter(self.relaxed(&[v], self.n).iter().map(Option::is_some));
        (0..self.n).map(row).collect()
    }

    /// The sample with only the edges that `keep` takes by number.
    fn only(&self, keep: impl Fn(usize) -> bool) -> Sample {
        let kept = (0..self.edges.len()).filter(|&id| keep(id));
        Sample {
            edges: kept.map(|id| self.edges[id]).collect(),
            ..*self
        }
    }

    /// Checks that `walk` follows the edges, and returns its weight.
    #[track_caller]
    fn weigh(&self, walk: &Walk) -> i64 {
        assert_eq!(walk.vertices.len(), walk.edges.len() + 1);
        let arcs = self.arcs();
        for (step, &id) in walk.vertices.windows(2).zip(&walk.edges) {
            assert!(arcs.contains(&(step[0], step[1], id)), "{walk:?} {self:?}");
        }
        walk.edges.iter().map(|&id| self.edges[id].2).sum()
    }
}

fn are_distinct(items: &[usize]) -> bool {
    (0..items.len()).all(|i| !items[..i].contains(&items[i]))
}
