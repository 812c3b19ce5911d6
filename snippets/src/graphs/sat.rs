//! 2-SAT: values for boolean variables that satisfy clauses of two literals.
//!
//! - **Range:** fewer than 2^30 variables and clauses together.
//! - **Panics:** on a variable out of range.
//! - **Complexity:** O(variables + clauses) for each `solve`.
//! - **Tested:** against trying every assignment.
//!
//! ```
//! use snippets::sat::*;
//!
//! let mut solver = TwoSatSolver::new(2);
//! solver.add_clause(0, true, 1, true); // x0 or x1
//! solver.implies(0, true, 1, true);
//! solver.at_most_one(&[(0, true), (1, true)]);
//! assert_eq!(solver.solve(), Some(vec![false, true]));
//! solver.set(1, false);
//! assert_eq!(solver.solve(), None);
//! ```
#![doc(alias = "twosat")]
#![doc(alias = "two_sat")]
#![doc(alias = "2sat")]

use crate::bounds::check_index;
use crate::components::strong_components;
use crate::graph::Graph;

/// Clauses over the variables `0..n`.
#[derive(Clone, Debug)]
pub struct TwoSatSolver {
    n: usize,
    /// The variables from `n` on, which `at_most_one` adds.
    helpers: usize,
    /// The literal "variable `i` is `value`" is `2 * i + value`.
    clauses: Vec<[u32; 2]>,
}

impl TwoSatSolver {
    /// `n` variables and no clauses.
    pub fn new(n: usize) -> Self {
        TwoSatSolver {
            n,
            helpers: 0,
            clauses: Vec::new(),
        }
    }

    /// Values that satisfy every clause, if there are any. More clauses may follow.
    #[track_caller]
    pub fn solve(&self) -> Option<Vec<bool>> {
        let implications = self
            .clauses
            .iter()
            .flat_map(|&[a, b]| [[a ^ 1, b], [b ^ 1, a]]);
        let edges = implications.map(|[from, to]| (from as usize, to as usize));
        let components = strong_components(&Graph::directed(2 * (self.n + self.helpers), edges));
        let mut values = Vec::with_capacity(self.n + self.helpers);
        for i in 0..self.n + self.helpers {
            let (if_false, if_true) = (components.id(2 * i), components.id(2 * i + 1));
            if if_false == if_true {
                return None;
            }
            values.push(if_false < if_true);
        }
        values.truncate(self.n);
        Some(values)
    }

    /// Requires that variable `i` is `a`, or variable `j` is `b`, or both.
    #[inline]
    #[track_caller]
    pub fn add_clause(&mut self, i: usize, a: bool, j: usize, b: bool) {
        self.clauses.push([self.literal(i, a), self.literal(j, b)]);
    }

    /// Requires that if variable `i` is `a`, then variable `j` is `b`.
    #[track_caller]
    pub fn implies(&mut self, i: usize, a: bool, j: usize, b: bool) {
        self.add_clause(i, !a, j, b);
    }

    /// Requires that variable `i` is `value`.
    #[track_caller]
    pub fn set(&mut self, i: usize, value: bool) {
        self.add_clause(i, value, i, value);
    }

    /// Requires that at most one `(variable, value)` of the list holds, by three clauses each.
    #[track_caller]
    pub fn at_most_one(&mut self, literals: &[(usize, bool)]) {
        let mut any_before = None;
        for &(i, value) in literals {
            let fails = self.literal(i, !value);
            let any_so_far = (2 * (self.n + self.helpers) + 1) as u32;
            self.helpers += 1;
            self.clauses.push([fails, any_so_far]);
            if let Some(any_before) = any_before.replace(any_so_far) {
                self.clauses.push([any_before ^ 1, any_so_far]);
                self.clauses.push([any_before ^ 1, fails]);
            }
        }
    }

    #[inline]
    #[track_caller]
    fn literal(&self, i: usize, value: bool) -> u32 {
        check_index(i, self.n);
        (2 * i + value as usize) as u32
    }
}
