//! The lowest or highest of some lines `a * x + b` at a given `x`: a Li Chao tree.
//!
//! Lines and questions may come in any order, so it serves for the convex hull trick.
//!
//! - **Range:** any `i64` for `a`, `b` and `x`. Lines are compared exactly, in `i128`.
//! - **Panics:** if `x` is outside the tree's range, or an answer overflows `i64`.
//! - **Complexity:** for w possible values of `x`, O(log w) for a line or a question, and
//!   O(log^2 w) for a segment. A line takes O(1) memory, and a segment O(log w).
//! - **Tested:** against trying each line, up to the ends of `i64`.
//!
//! ```
//! use snippets::lichao::*;
//!
//! let mut lowest = LiChaoTree::min(-100..=100); // or `LiChaoTree::max`; `..` is all of i64
//! assert_eq!(lowest.get(0), None);
//! lowest.add_line(2, 1);
//! lowest.add_segment(5..10, -1, 0);
//! assert_eq!((lowest.get(4), lowest.get(5)), (Some(9), Some(-5)));
//! ```
#![doc(alias = "li_chao")]
#![doc(alias = "cht")]
#![doc(alias = "convex_hull_trick")]

use crate::machineint::first_and_last;
use std::convert::TryFrom;
use std::ops::RangeBounds;

/// Lines over a range of integers.
#[derive(Clone, Debug)]
pub struct LiChaoTree {
    /// The root is first. Nodes are made as they are needed, and a child of 0 is none.
    nodes: Vec<Node>,
    lines: Vec<(i64, i64)>,
    span: (i64, i64),
    seeks_max: bool,
}

/// Of the lines that reached it, the best at the middle of its span.
#[derive(Clone, Debug, Default)]
struct Node {
    /// Counts from 1, and 0 is none.
    line: u32,
    children: [u32; 2],
}

impl LiChaoTree {
    /// No lines, for asking the least value at any `x` in `xs`.
    #[track_caller]
    pub fn min(xs: impl RangeBounds<i64>) -> Self {
        let span = first_and_last(xs).expect("the range of x is empty");
        let (nodes, lines) = (vec![Node::default()], Vec::new());
        LiChaoTree {
            nodes,
            lines,
            span,
            seeks_max: false,
        }
    }

    /// No lines, for asking the greatest value at any `x` in `xs`.
    #[track_caller]
    pub fn max(xs: impl RangeBounds<i64>) -> Self {
        LiChaoTree {
            seeks_max: true,
            ..Self::min(xs)
        }
    }

    /// Adds the line `a * x + b`.
    pub fn add_line(&mut self, a: i64, b: i64) {
        self.add_segment(.., a, b);
    }

    /// Adds the line `a * x + b`, only for the `x` in `xs`.
    pub fn add_segment(&mut self, xs: impl RangeBounds<i64>, a: i64, b: i64) {
        if let Some(xs) = first_and_last(xs) {
            self.lines.push((a, b));
            self.cover(0, self.span, xs);
        }
    }

    /// The best value at `x`, or `None` if no line is there.
    #[track_caller]
    pub fn get(&self, x: i64) -> Option<i64> {
        let (mut node, mut span, mut best) = (0, self.span, i128::MAX);
        assert!(span.0 <= x && x <= span.1, "x = {} is out of range", x);
        loop {
            best = best.min(self.cost(self.nodes[node].line, x));
            let side = (x > middle(span)) as usize;
            node = self.nodes[node].children[side] as usize;
            if node == 0 {
                break;
            }
            span = half(span, side);
        }
        let value = (best < i128::MAX).then_some(if self.seeks_max { -best } else { best })?;
        Some(i64::try_from(value).expect("the line's value overflows i64"))
    }

    /// Gives the latest line to the nodes whose spans make up `xs`, at most 64 levels down.
    fn cover(&mut self, node: usize, span: (i64, i64), xs: (i64, i64)) {
        if xs.0 <= span.0 && span.1 <= xs.1 {
            return self.sift(node, span, self.lines.len() as u32);
        }
        for side in (0..2).filter(|_| span.0 < span.1) {
            let part = half(span, side);
            if xs.0 <= part.1 && part.0 <= xs.1 {
                let child = self.child(node, side);
                self.cover(child, part, xs);
            }
        }
    }

    /// Keeps the better line at each middle. The other can win on one side only, and goes there.
    fn sift(&mut self, mut node: usize, mut span: (i64, i64), mut line: u32) {
        loop {
            let mut kept = self.nodes[node].line;
            if self.cost(line, middle(span)) < self.cost(kept, middle(span)) {
                std::mem::swap(&mut line, &mut kept);
                self.nodes[node].line = kept;
            }
            let wins_at = |x| self.cost(line, x) < self.cost(kept, x);
            let side = match (wins_at(span.0), wins_at(span.1)) {
                (false, false) => return,
                (_, right) => right as usize,
            };
            (node, span) = (self.child(node, side), half(span, side));
        }
    }

    fn child(&mut self, node: usize, side: usize) -> usize {
        if self.nodes[node].children[side] == 0 {
            self.nodes[node].children[side] = self.nodes.len() as u32;
            self.nodes.push(Node::default());
        }
        self.nodes[node].children[side] as usize
    }

    /// The value of `line` at `x`, signed so that less is better.
    fn cost(&self, line: u32, x: i64) -> i128 {
        if line == 0 {
            return i128::MAX;
        }
        let (a, b) = self.lines[line as usize - 1];
        let value = a as i128 * x as i128 + b as i128;
        if self.seeks_max {
            -value
        } else {
            value
        }
    }
}

fn middle((first, last): (i64, i64)) -> i64 {
    (first & last) + ((first ^ last) >> 1)
}

fn half(span: (i64, i64), side: usize) -> (i64, i64) {
    if side == 0 {
        (span.0, middle(span))
    } else {
        (middle(span) + 1, span.1)
    }
}
