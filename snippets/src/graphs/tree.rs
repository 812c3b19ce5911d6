//! A rooted tree: lowest common ancestors, distances, the k-th vertex of a path, and subtrees.
//!
//! Vertices count from 0, and edges are numbered from 0 in the order given. Each vertex has a
//! position in a preorder, where each subtree is a range. `hld` gives the ranges of a path.
//!
//! - **Range:** from 1 to 2^31 - 1 vertices. Weights are of any primitive integer type, may be
//!   negative, and are below 2^80 in size.
//! - **Panics:** if the edges are not a tree, on a distance that overflows, and on a vertex out of
//!   range.
//! - **Complexity:** O(n) to build, and O(log n) for a question about a path, by heavy paths.
//! - **Tested:** against walking the paths.
//!
//! ```
//! use snippets::tree::*;
//!
//! let tree = Tree::new(4, [(0, 1), (1, 2), (3, 1)], 0);
//! assert_eq!((tree.lca(2, 3), tree.distance(2, 3)), (1, 2));
//! assert_eq!((tree.jump(2, 0, 1), tree.ancestor(3, 3)), (Some(1), None));
//! assert_eq!((tree.position(1), tree.subtree(1)), (1, 1..4));
//! assert_eq!(Tree::weighted(3, [(0, 1, 5u64), (0, 2, 7)], 0).distance(1, 2), 12);
//! ```
#![doc(alias = "lca")]
#![doc(alias = "level_ancestor")]
#![doc(alias = "binary_lifting")]
#![doc(alias = "euler_tour")]

use crate::machineint::MachineInt;
use crate::rooting::{lay_out, peel, Link, Place};
use crate::vertices::checked_vertex;
use crate::wideweight::{narrowed_weight, widened_weight};
use std::borrow::Borrow;
use std::iter::successors;
use std::marker::PhantomData;
use std::ops::Range;

/// A rooted tree whose distances have the type `W`.
#[derive(Clone, Debug)]
pub struct Tree<W = usize> {
    links: Vec<Link>,
    places: Vec<Place>,
    preorder: Vec<u32>,
    /// The distance of each vertex from the root, or nothing if the edges have no weights.
    lengths: Vec<i128>,
    weight: PhantomData<W>,
}

impl Tree {
    /// `n` vertices and `n - 1` undirected edges `(u, v)`, each of length 1.
    #[track_caller]
    pub fn new(
        n: usize,
        edges: impl IntoIterator<Item = impl Borrow<(usize, usize)>>,
        root: usize,
    ) -> Self {
        Self::rooted(n, edges.into_iter().map(|edge| *edge.borrow()), root)
    }

    /// The tree with root 0 in which edge `i` joins vertex `i + 1` to its parent, `parents[i]`.
    #[track_caller]
    pub fn from_parents(parents: &[usize]) -> Self {
        Self::new(parents.len() + 1, parents.iter().copied().zip(1..), 0)
    }
}

impl<W: MachineInt> Tree<W> {
    /// `n` vertices and `n - 1` undirected edges `(u, v, weight)`.
    #[track_caller]
    pub fn weighted(
        n: usize,
        edges: impl IntoIterator<Item = impl Borrow<(usize, usize, W)>>,
        root: usize,
    ) -> Self {
        let edges: Vec<_> = edges.into_iter().map(|edge| *edge.borrow()).collect();
        let tree = Self::rooted(n, edges.iter().map(|edge| (edge.0, edge.1)), root);
        let mut lengths = vec![0; n];
        for v in tree.preorder().skip(1) {
            let Link { parent, edge, .. } = tree.links[v];
            lengths[v] = lengths[parent as usize] + widened_weight(edges[edge as usize].2);
        }
        Tree { lengths, ..tree }
    }

    #[track_caller]
    fn rooted(n: usize, edges: impl Iterator<Item = (usize, usize)>, root: usize) -> Self {
        let (links, peeled) = peel(n, edges, root);
        let (places, preorder) = lay_out(&links, &peeled, root);
        Tree {
            links,
            places,
            preorder,
            lengths: Vec::new(),
            weight: PhantomData,
        }
    }

    /// The lowest common ancestor of `u` and `v`.
    #[inline]
    #[track_caller]
    pub fn lca(&self, mut u: usize, mut v: usize) -> usize {
        loop {
            let (a, b) = (self.place(u), self.place(v));
            if a.top == b.top {
                return if a.depth < b.depth { u } else { v };
            }
            // A heavy path cannot hold the ancestor unless it starts higher than the other.
            let [top_a, top_b] = [a, b].map(|it| it.depth - (it.position - it.top));
            u = if top_a >= top_b { a.above as usize } else { u };
            v = if top_b >= top_a { b.above as usize } else { v };
        }
    }

    /// The vertex `k` edges above `v`, unless that is above the root.
    #[inline]
    #[track_caller]
    pub fn ancestor(&self, v: usize, k: usize) -> Option<usize> {
        let mut place = self.place(v);
        let depth = (place.depth as usize).checked_sub(k)? as u32;
        while place.depth - depth > place.position - place.top {
            place = self.places[place.above as usize];
        }
        Some(self.vertex_at((place.position - (place.depth - depth)) as usize))
    }

    /// The vertex `k` edges along the path from `from` to `to`, unless that is past its end.
    #[inline]
    #[track_caller]
    pub fn jump(&self, from: usize, to: usize, k: usize) -> Option<usize> {
        let turn = self.depth(self.lca(from, to));
        let (up, down) = (self.depth(from) - turn, self.depth(to) - turn);
        let rest = (up + down).checked_sub(k)?;
        let (end, climb) = if k <= up { (from, k) } else { (to, rest) };
        self.ancestor(end, climb)
    }

    /// The total weight of the path between `u` and `v`. With no weights, its number of edges.
    #[track_caller]
    pub fn distance(&self, u: usize, v: usize) -> W {
        let turn = self.lca(u, v);
        narrowed_weight(self.length(u) + self.length(v) - 2 * self.length(turn))
    }

    /// The vertices of the path from `from` to `to`, in O(its length).
    #[track_caller]
    pub fn path(&self, from: usize, to: usize) -> Vec<usize> {
        let turn = self.lca(from, to);
        let climb = |v| successors(Some(v), |&v| self.parent(v)).take_while(|&v| v != turn);
        let mut path: Vec<usize> = climb(from).chain([turn]).collect();
        let up = path.len();
        path.extend(climb(to));
        path[up..].reverse();
        path
    }

    /// The number of vertices.
    pub fn vertex_count(&self) -> usize {
        self.places.len()
    }

    /// The number of edges between `v` and the root.
    #[track_caller]
    pub fn depth(&self, v: usize) -> usize {
        self.place(v).depth as usize
    }

    /// The parent of `v`, unless it is the root.
    #[track_caller]
    pub fn parent(&self, v: usize) -> Option<usize> {
        (self.depth(v) > 0).then(|| self.links[v].parent as usize)
    }

    /// The edge from `v` to its parent, unless it is the root.
    #[track_caller]
    pub fn parent_edge(&self, v: usize) -> Option<usize> {
        (self.depth(v) > 0).then(|| self.links[v].edge as usize)
    }

    /// The children of `v`. The first has the largest subtree.
    #[track_caller]
    pub fn children(&self, v: usize) -> impl Iterator<Item = usize> + '_ {
        let Range { start, end } = self.subtree(v);
        let child_at = move |position| (position < end).then(|| self.vertex_at(position));
        successors(child_at(start + 1), move |&child| {
            child_at(self.subtree(child).end)
        })
    }

    /// The vertices by position, each before its children. `.rev()` suits a DP over subtrees.
    pub fn preorder(&self) -> impl DoubleEndedIterator<Item = usize> + ExactSizeIterator + '_ {
        self.preorder.iter().map(|&v| v as usize)
    }

    /// The position of `v` in the preorder.
    #[track_caller]
    pub fn position(&self, v: usize) -> usize {
        self.place(v).position as usize
    }

    /// The vertex at a position. The root is at 0.
    #[track_caller]
    pub fn vertex_at(&self, position: usize) -> usize {
        self.preorder[position] as usize
    }

    /// The positions of the subtree of `v`, which start with its own.
    #[track_caller]
    pub fn subtree(&self, v: usize) -> Range<usize> {
        self.position(v)..self.position(v) + self.links[v].size as usize
    }

    /// Whether `v` is in the subtree of `ancestor`. Each vertex is its own ancestor.
    #[track_caller]
    pub fn is_ancestor(&self, ancestor: usize, v: usize) -> bool {
        self.subtree(ancestor).contains(&self.position(v))
    }

    /// The positions from the top of the heavy path of `v` down to `v`, and the vertex above them.
    #[track_caller]
    pub(crate) fn heavy_path(&self, v: usize) -> (Range<usize>, usize) {
        let place = self.place(v);
        (
            place.top as usize..place.position as usize + 1,
            place.above as usize,
        )
    }

    /// The distance of `v` from the root.
    pub(crate) fn length(&self, v: usize) -> i128 {
        let weighted = self.lengths.get(v).copied();
        weighted.unwrap_or_else(|| self.depth(v) as i128)
    }

    #[inline]
    #[track_caller]
    fn place(&self, v: usize) -> Place {
        checked_vertex(v, self.places.len());
        self.places[v]
    }
}
