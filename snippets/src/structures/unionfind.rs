//! Disjoint sets of `0..n` that can be joined: union-find.
//!
//! For differences between members, see `potentials`. To undo unions, see `rollback`.
//!
//! - **Range:** `n < 2^31`.
//! - **Panics:** on an index out of range.
//! - **Complexity:** amortised O(alpha(n)) for each operation, and O(n) for `groups`.
//! - **Tested:** against relabelling an array.
//!
//! ```
//! use snippets::unionfind::*;
//!
//! let mut sets = UnionFind::new(4);
//! assert!(sets.union(0, 2) && !sets.union(2, 0));
//! assert!(sets.same(0, 2) && sets.size(2) == 2 && sets.count() == 3);
//! assert_eq!(sets.groups(), [vec![0, 2], vec![1], vec![3]]);
//! ```
#![doc(alias = "dsu")]
#![doc(alias = "union_find")]
#![doc(alias = "disjoint_set")]

use crate::bounds::check_index;

/// Disjoint sets, joined by size, with path halving.
#[derive(Clone, Debug)]
pub struct UnionFind {
    /// A member's parent, or for a root, minus the size of its set.
    links: Vec<i32>,
    count: usize,
}

impl UnionFind {
    /// Each of `0..n` in a set of its own.
    #[track_caller]
    pub fn new(n: usize) -> Self {
        assert!(n < 1 << 31, "a union-find has fewer than 2^31 members");
        let links = vec![-1; n];
        UnionFind { links, count: n }
    }

    /// The member that stands for the set of `a`, until the next union.
    #[inline]
    #[track_caller]
    pub fn find(&mut self, mut a: usize) -> usize {
        check_index(a, self.links.len());
        while self.links[a] >= 0 {
            let parent = self.links[a] as usize;
            let grandparent = self.links[parent];
            if grandparent < 0 {
                return parent;
            }
            self.links[a] = grandparent;
            a = grandparent as usize;
        }
        a
    }

    /// Joins the sets of `a` and `b`, and tells whether they were apart.
    #[inline]
    #[track_caller]
    pub fn union(&mut self, a: usize, b: usize) -> bool {
        let (a, b) = (self.find(a), self.find(b));
        if a == b {
            return false;
        }
        let a_is_larger = self.links[a] <= self.links[b];
        let (root, child) = if a_is_larger { (a, b) } else { (b, a) };
        self.links[root] = self.links[a] + self.links[b];
        self.links[child] = root as i32;
        self.count -= 1;
        true
    }

    /// Whether `a` and `b` are in one set.
    #[inline]
    #[track_caller]
    pub fn same(&mut self, a: usize, b: usize) -> bool {
        self.find(a) == self.find(b)
    }

    /// The number of members in the set of `a`.
    #[track_caller]
    pub fn size(&mut self, a: usize) -> usize {
        let root = self.find(a);
        -self.links[root] as usize
    }

    /// The number of sets.
    pub fn count(&self) -> usize {
        self.count
    }

    /// The sets, each in ascending order, in the order of their least members.
    pub fn groups(&mut self) -> Vec<Vec<usize>> {
        let mut groups: Vec<Vec<usize>> = Vec::with_capacity(self.count);
        let mut place_of_root = vec![usize::MAX; self.links.len()];
        for a in 0..self.links.len() {
            let place = &mut place_of_root[self.find(a)];
            if *place == usize::MAX {
                *place = groups.len();
                groups.push(Vec::with_capacity(self.size(a)));
            }
            groups[*place].push(a);
        }
        groups
    }
}
