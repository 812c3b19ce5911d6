//! Powers modulo a constant: the exponent is reduced first, and the loop has no branch or division.

use crate::tuned::montgomery::word_inverse;

/// A modulus of at least 2, with the constants that the compiler works out for it.
pub(crate) struct FixedModulus<const M: u32>;

impl<const M: u32> FixedModulus<M> {
    /// Euler's totient of `M`.
    const PHI: u64 = {
        let (mut phi, mut rest, mut p) = (1, M as u64, 2);
        while p * p <= rest {
            if rest % p == 0 {
                rest /= p;
                phi *= if rest % p == 0 { p } else { p - 1 };
            } else {
                p += 1 + p % 2;
            }
        }
        phi * if rest > 1 { rest - 1 } else { 1 }
    };

    const M_INV: u64 = word_inverse(M as u64);

    /// `base` to the power `exp`.
    pub(crate) const fn power(base: u32, mut exp: u64) -> u32 {
        // No prime divides M 32 times, so from there on the powers repeat with period PHI.
        if exp >= 32 + Self::PHI {
            exp = 32 + (exp - 32) % Self::PHI;
        }
        // The squares carry the factor R that `redc` removes, so the result never does.
        let m = M as u64;
        let r = if M % 2 == 0 { 1 } else { m - 1 - u64::MAX % m };
        let (mut result, mut square) = (1, base as u64 * r % m);
        while exp != 0 {
            result = Self::redc(result * if exp % 2 == 1 { square } else { r });
            square = Self::redc(square * square);
            exp /= 2;
        }
        result as u32
    }

    /// Montgomery's reduction, `x / R` modulo `M`. R is -2^64, which needs no final correction, or
    /// 1 for an even `M`.
    const fn redc(x: u64) -> u64 {
        if M % 2 == 0 {
            return x % M as u64;
        }
        ((x.wrapping_mul(Self::M_INV) as u128 * M as u128) >> 64) as u64
    }
}
