//! Union-find that knows the differences between the potentials of a set's members.
//!
//! For parities, as in two-colouring, use `ModInt<2>`.
//!
//! - **Range:** signed integers, modints, or any group with `+` and `-` whose default is zero.
//!   It need not commute, if `a - b` means `a + (-b)`.
//! - **Panics:** on an index out of range, or if a difference overflows an integer type.
//! - **Complexity:** amortised O(alpha(n)) for each operation.
//! - **Tested:** against relabelling an array, also with permutations as potentials.
//!
//! ```
//! use snippets::potentials::*;
//!
//! let mut heights = PotentialUnionFind::new(4);
//! assert!(heights.union(0, 1, 5) && heights.union(2, 1, 3)); // h0 - h1 = 5, h2 - h1 = 3
//! assert_eq!((heights.difference(0, 2), heights.difference(0, 3)), (Some(2), None));
//! assert!(heights.union(0, 2, 2) && !heights.union(0, 2, 9));
//! ```
#![doc(alias = "weighted_dsu")]
#![doc(alias = "weighted_unionfind")]

use crate::bounds::check_index;
use crate::summand::{minus, plus, Summand};

/// Disjoint sets whose members have potentials, known up to a constant for each set.
#[derive(Clone, Debug)]
pub struct PotentialUnionFind<T = i64> {
    /// A member's parent, and its potential less its parent's. A root is its own parent.
    links: Vec<(usize, T)>,
    sizes: Vec<usize>,
}

impl<T: Summand + PartialEq> PotentialUnionFind<T> {
    /// Each of `0..n` in a set of its own.
    pub fn new(n: usize) -> Self {
        let links = (0..n).map(|a| (a, T::default())).collect();
        let sizes = vec![1; n];
        PotentialUnionFind { links, sizes }
    }

    /// Records that the potential of `a` less that of `b` is `difference`, and joins their sets.
    /// Returns `false`, and changes nothing, only if that contradicts what is known.
    #[track_caller]
    pub fn union(&mut self, a: usize, b: usize, difference: T) -> bool {
        let ((a, over_a), (b, over_b)) = (self.climb(a), self.climb(b));
        if a == b {
            return minus(over_a, over_b) == difference;
        }
        let negated = |x| minus(T::default(), x);
        let a_over_b = plus(negated(over_a), plus(difference, over_b));
        if self.sizes[a] <= self.sizes[b] {
            self.sizes[b] += self.sizes[a];
            self.links[a] = (b, a_over_b);
        } else {
            self.sizes[a] += self.sizes[b];
            self.links[b] = (a, negated(a_over_b));
        }
        true
    }

    /// The potential of `a` less that of `b`, or `None` if they are in different sets.
    #[track_caller]
    pub fn difference(&mut self, a: usize, b: usize) -> Option<T> {
        let ((a, over_a), (b, over_b)) = (self.climb(a), self.climb(b));
        (a == b).then(|| minus(over_a, over_b))
    }

    /// The member that stands for the set of `a`, until the next union.
    #[track_caller]
    pub fn find(&mut self, a: usize) -> usize {
        self.climb(a).0
    }

    /// Whether `a` and `b` are in one set.
    #[track_caller]
    pub fn same(&mut self, a: usize, b: usize) -> bool {
        self.find(a) == self.find(b)
    }

    /// The number of members in the set of `a`.
    #[track_caller]
    pub fn size(&mut self, a: usize) -> usize {
        let root = self.find(a);
        self.sizes[root]
    }

    /// The root of `a`, and the potential of `a` less the root's. It halves the path.
    #[track_caller]
    fn climb(&mut self, mut a: usize) -> (usize, T) {
        check_index(a, self.links.len());
        let mut total = T::default();
        while self.links[a].0 != a {
            let (parent, step) = self.links[a].clone();
            let (grandparent, next_step) = self.links[parent].clone();
            let both = plus(step, next_step);
            self.links[a] = (grandparent, both.clone());
            (a, total) = (grandparent, plus(total, both));
        }
        (a, total)
    }
}
