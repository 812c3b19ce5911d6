//! Products modulo a 64-bit constant with no division, by Moeller and Granlund's reciprocal.

/// A positive modulus, with the constants that the compiler works out for it.
pub(crate) struct WideModulus<const M: u64>;

impl<const M: u64> WideModulus<M> {
    /// `M` shifted so that its top bit is set.
    const DIVISOR: u64 = (M | (M == 0) as u64) << (M | 1).leading_zeros();
    /// 2^128 / `DIVISOR`, without its leading bit.
    const RECIPROCAL: u64 = (u128::MAX / Self::DIVISOR as u128) as u64;

    /// `a * b % M` for reduced operands.
    #[inline]
    pub(crate) const fn product(a: u64, b: u64) -> u64 {
        if M <= 1 << 32 {
            return a * b % M;
        }
        let (shift, divisor) = (M.leading_zeros(), Self::DIVISOR);
        let product = a as u128 * (b << shift) as u128;
        let estimate = (product >> 64) * Self::RECIPROCAL as u128 + product;
        let quotient = ((estimate >> 64) as u64).wrapping_add(1);
        let rest = (product as u64).wrapping_sub(quotient.wrapping_mul(divisor));
        // The quotient is often one too large, and seldom one too small.
        let rest = rest.wrapping_add(if rest > estimate as u64 { divisor } else { 0 });
        (if rest < divisor { rest } else { rest - divisor }) >> shift
    }
}
