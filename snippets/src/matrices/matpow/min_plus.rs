//! The min-plus semiring, whose matrix powers are shortest walks.

use crate::matpow::Semiring;

/// A path's weight, for the lightest walk of exactly `k` edges.
///
/// Sums take the lighter path and products join paths, so that walk from `i` to `j` is entry
/// `[i][j]` of the `k`-th power. Negate the weights for the heaviest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct MinPlus(pub i64);

impl MinPlus {
    /// No path at all.
    pub const INFINITY: Self = MinPlus(i64::MAX);
}

impl Semiring for MinPlus {
    fn zero() -> Self {
        Self::INFINITY
    }
    fn one() -> Self {
        MinPlus(0)
    }
    fn plus(&self, other: &Self) -> Self {
        *self.min(other)
    }
    fn times(&self, other: &Self) -> Self {
        if *self == Self::INFINITY || *other == Self::INFINITY {
            return Self::INFINITY;
        }
        let sum = self.0.checked_add(other.0).filter(|&sum| sum != i64::MAX);
        MinPlus(sum.expect("min-plus weight overflows: for no edge, use MinPlus::INFINITY"))
    }
}
