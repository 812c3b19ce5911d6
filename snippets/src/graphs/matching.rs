//! A largest matching of a bipartite graph, and a smallest vertex cover, by Hopcroft and Karp.
//!
//! Each side numbers its vertices from 0. An edge is `(left vertex, right vertex)`.
//!
//! - **Range:** fewer than 2^31 vertices and edges. Edges may repeat.
//! - **Panics:** on a vertex out of range.
//! - **Complexity:** O((n + m) sqrt(n)) for every input.
//! - **Tested:** by checking that the matching and the cover are valid and of one size.
//!
//! ```
//! use snippets::matching::*;
//!
//! let matching = bipartite_matching(3, 2, [(0, 0), (0, 1), (1, 0), (2, 0)]);
//! assert_eq!((matching.size(), matching.pairs()), (2, vec![(0, 1), (1, 0)]));
//! assert_eq!((matching.right_of(2), matching.left_of(1)), (None, Some(0)));
//! assert_eq!(matching.vertex_cover(), (vec![0], vec![0]));
//! ```
#![doc(alias = "bipartite_matching")]
#![doc(alias = "hopcroft_karp")]
#![doc(alias = "kuhn")]
#![doc(alias = "vertex_cover")]

use crate::buckets::bucketed;
use crate::vertices::{check_count, checked_vertex, NONE};
use std::borrow::Borrow;

/// A largest matching between `left` and `right` vertices.
#[track_caller]
pub fn bipartite_matching(
    left: usize,
    right: usize,
    edges: impl IntoIterator<Item = impl Borrow<(usize, usize)>>,
) -> Matching {
    let mut pairs = Vec::new();
    for edge in edges {
        let &(a, b) = edge.borrow();
        pairs.push((checked_vertex(a, left), checked_vertex(b, right)));
    }
    check_count(left.max(right).max(pairs.len()));
    let (starts, targets) = bucketed(left, pairs.iter().copied());
    let mut matching = Matching {
        right_of: vec![NONE; left],
        left_of: vec![NONE; right],
        levels: vec![NONE; left],
    };
    while matching.find_levels(&starts, &targets) {
        matching.augment(&starts, &targets);
    }
    matching
}

/// Edges that share no vertex.
#[derive(Clone, Debug)]
pub struct Matching {
    right_of: Vec<u32>,
    left_of: Vec<u32>,
    /// For each left vertex, the fewest matched edges on an alternating path from a free one.
    levels: Vec<u32>,
}

impl Matching {
    /// Sets the levels, and tells whether a free right vertex is within reach.
    fn find_levels(&mut self, starts: &[u32], targets: &[u32]) -> bool {
        let is_free = |&a: &usize| self.right_of[a] == NONE;
        let mut queue: Vec<usize> = (0..self.levels.len()).filter(is_free).collect();
        self.levels.fill(NONE);
        queue.iter().for_each(|&a| self.levels[a] = 0);
        let (mut done, mut can_grow) = (0, false);
        while let Some(&a) = queue.get(done) {
            for &b in &targets[starts[a] as usize..starts[a + 1] as usize] {
                let owner = self.left_of[b as usize];
                if owner == NONE {
                    can_grow = true;
                } else if self.levels[owner as usize] == NONE {
                    self.levels[owner as usize] = self.levels[a] + 1;
                    queue.push(owner as usize);
                }
            }
            done += 1;
        }
        can_grow
    }

    /// Flips disjoint paths that go up a level at each step, until none is left.
    fn augment(&mut self, starts: &[u32], targets: &[u32]) {
        let (mut next, mut path) = (starts.to_vec(), Vec::new());
        for root in 0..self.levels.len() {
            if self.right_of[root] == NONE {
                path.push(root);
            }
            while let Some(&a) = path.last() {
                if next[a] == starts[a + 1] {
                    path.pop();
                    continue;
                }
                let owner = self.left_of[targets[next[a] as usize] as usize];
                next[a] += 1;
                if owner == NONE {
                    for a in path.drain(..) {
                        self.right_of[a] = targets[next[a] as usize - 1];
                        self.left_of[self.right_of[a] as usize] = a as u32;
                    }
                } else if self.levels[owner as usize] as usize == path.len() {
                    self.levels[owner as usize] = NONE;
                    path.push(owner as usize);
                }
            }
        }
    }

    /// The number of matched pairs, in O(n).
    pub fn size(&self) -> usize {
        self.right_of.iter().filter(|&&b| b != NONE).count()
    }

    /// The matched pairs `(left, right)`, in ascending order.
    pub fn pairs(&self) -> Vec<(usize, usize)> {
        let pair = |a| Some((a, self.right_of(a)?));
        (0..self.right_of.len()).filter_map(pair).collect()
    }

    /// The partner of a left vertex.
    #[track_caller]
    pub fn right_of(&self, left: usize) -> Option<usize> {
        partner(&self.right_of, left)
    }

    /// The partner of a right vertex.
    #[track_caller]
    pub fn left_of(&self, right: usize) -> Option<usize> {
        partner(&self.left_of, right)
    }

    /// The fewest left and right vertices that touch every edge, each list in ascending order.
    /// The other vertices are a largest independent set.
    pub fn vertex_cover(&self) -> (Vec<usize>, Vec<usize>) {
        let is_reached = |a: usize| self.levels[a] != NONE;
        let left = (0..self.right_of.len()).filter(|&a| !is_reached(a));
        let right = (0..self.left_of.len()).filter(|&b| self.left_of(b).map_or(false, is_reached));
        (left.collect(), right.collect())
    }
}

#[track_caller]
fn partner(partners: &[u32], v: usize) -> Option<usize> {
    checked_vertex(v, partners.len());
    (partners[v] != NONE).then_some(partners[v] as usize)
}
