//! Barrett's reduction: division by a run-time constant, at the cost of two multiplications.

use crate::binmul::mul_mod;

/// A positive divisor `m` with its reciprocal `u64::MAX / m`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Barrett {
    pub(crate) m: u64,
    pub(crate) reciprocal: u64,
}

impl Barrett {
    pub(crate) const fn new(m: u64) -> Self {
        assert!(m != 0, "modulus must be positive");
        let reciprocal = u64::MAX / m;
        Self { m, reciprocal }
    }

    /// `(x / m, x % m)`.
    #[inline]
    pub(crate) const fn div_rem(self, x: u64) -> (u64, u64) {
        // The estimate is the quotient or one less.
        let estimate = ((x as u128 * self.reciprocal as u128) >> 64) as u64;
        let rest = x - estimate * self.m;
        let (less, borrow) = rest.overflowing_sub(self.m);
        (estimate + !borrow as u64, if borrow { rest } else { less })
    }

    /// `a * b % m` for reduced operands.
    #[inline]
    pub(crate) const fn mul(self, a: u64, b: u64) -> u64 {
        if self.m <= 1 << 32 {
            self.div_rem(a * b).1
        } else {
            mul_mod(a, b, self.m)
        }
    }
}
