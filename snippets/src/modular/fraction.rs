//! The small fraction behind a remainder.

use crate::residue::Modular;
use std::fmt;

/// A fraction in lowest terms, as its numerator and positive denominator. It prints as `-2/3` or `5`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Fraction(pub i64, pub i64);

/// The one fraction equal to `x` whose terms both have squares below half the modulus, if any.
pub(crate) fn small_fraction<T: Modular>(x: T) -> Option<Fraction> {
    let m = T::modulus() as i128;
    let is_small = |n: i128| n.saturating_mul(2 * n) < m.max(3);
    // Euclid's algorithm keeps top = x * bottom, modulo m.
    let (mut last, mut top, mut last_bottom, mut bottom) = (m, x.remainder() as i128, 0, 1);
    while !is_small(top) {
        (last_bottom, bottom) = (bottom, last_bottom - last / top * bottom);
        (last, top) = (top, last % top);
    }
    let fraction = Fraction((top * bottom.signum()) as i64, bottom.abs() as i64);
    (is_small(bottom) && T::from(fraction.1 as u64).checked_inv().is_some()).then_some(fraction)
}

impl fmt::Display for Fraction {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.1 {
            1 => write!(f, "{}", self.0),
            _ => write!(f, "{}/{}", self.0, self.1),
        }
    }
}

impl fmt::Debug for Fraction {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}", self)
    }
}
