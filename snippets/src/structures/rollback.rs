//! Union-find whose unions can be undone, latest first.
//!
//! - **Range:** `n < 2^31`.
//! - **Panics:** on an index out of range, and on undoing more than was done.
//! - **Complexity:** O(log n) for each operation, and O(1) for each union undone.
//! - **Tested:** against a stack of relabelled arrays.
//!
//! ```
//! use snippets::rollback::*;
//!
//! let mut sets = RollbackUnionFind::new(4);
//! sets.union(0, 1);
//! let before = sets.snapshot();
//! sets.union(1, 2);
//! sets.union(2, 3);
//! sets.undo();
//! assert!(sets.same(0, 2) && !sets.same(0, 3));
//! sets.rollback(before);
//! assert_eq!((sets.size(0), sets.count()), (2, 3));
//! ```
#![doc(alias = "rollback_dsu")]
#![doc(alias = "undo_dsu")]

use crate::bounds::check_index;

/// Disjoint sets, joined by size, with a history.
#[derive(Clone, Debug)]
pub struct RollbackUnionFind {
    /// A member's parent, or for a root, minus the size of its set.
    links: Vec<i32>,
    /// For each call of `union`, the root that it gave a parent, with its link before that.
    history: Vec<Option<(usize, i32)>>,
    count: usize,
}

impl RollbackUnionFind {
    /// Each of `0..n` in a set of its own.
    #[track_caller]
    pub fn new(n: usize) -> Self {
        assert!(n < 1 << 31, "a union-find has fewer than 2^31 members");
        let (links, history) = (vec![-1; n], Vec::new());
        RollbackUnionFind {
            links,
            history,
            count: n,
        }
    }

    /// The member that stands for the set of `a`, until the sets change.
    #[track_caller]
    pub fn find(&self, mut a: usize) -> usize {
        check_index(a, self.links.len());
        while self.links[a] >= 0 {
            a = self.links[a] as usize;
        }
        a
    }

    /// Joins the sets of `a` and `b`, and tells whether they were apart.
    #[track_caller]
    pub fn union(&mut self, a: usize, b: usize) -> bool {
        let (a, b) = (self.find(a), self.find(b));
        let a_is_larger = self.links[a] <= self.links[b];
        let (root, child) = if a_is_larger { (a, b) } else { (b, a) };
        self.history
            .push((a != b).then_some((child, self.links[child])));
        if a != b {
            self.links[root] += self.links[child];
            self.links[child] = root as i32;
            self.count -= 1;
        }
        a != b
    }

    /// Undoes the latest call of `union`, whether or not it joined two sets.
    #[track_caller]
    pub fn undo(&mut self) {
        if let Some((child, link)) = self.history.pop().expect("there is no union to undo") {
            let root = std::mem::replace(&mut self.links[child], link) as usize;
            self.links[root] -= link;
            self.count += 1;
        }
    }

    /// The number of calls of `union` that stand, to pass to `rollback`.
    pub fn snapshot(&self) -> usize {
        self.history.len()
    }

    /// Undoes each union since `snapshot`.
    #[track_caller]
    pub fn rollback(&mut self, snapshot: usize) {
        assert!(
            snapshot <= self.snapshot(),
            "that snapshot is already undone"
        );
        (snapshot..self.snapshot()).for_each(|_| self.undo());
    }

    /// Whether `a` and `b` are in one set.
    #[track_caller]
    pub fn same(&self, a: usize, b: usize) -> bool {
        self.find(a) == self.find(b)
    }

    /// The number of members in the set of `a`.
    #[track_caller]
    pub fn size(&self, a: usize) -> usize {
        -self.links[self.find(a)] as usize
    }

    /// The number of sets.
    pub fn count(&self) -> usize {
        self.count
    }
}
