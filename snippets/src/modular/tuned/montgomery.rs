//! Montgomery's arithmetic: products modulo an odd 64-bit number with no division.
//!
//! The Montgomery form of x is x * 2^64 mod m. Forms add and subtract as usual, and `mul` divides
//! by 2^64: two forms give a form, while a form and a plain number give a plain number.

/// An odd modulus. Operands and results are in `0..m`.
#[derive(Clone, Copy)]
pub(crate) struct Montgomery {
    pub(crate) m: u64,
    /// The inverse of `m` modulo 2^64.
    pub(crate) m_inv: u64,
    /// The form of 1.
    pub(crate) one: u64,
}

/// The upper half of `a * b`.
#[inline]
const fn high(a: u64, b: u64) -> u64 {
    ((a as u128 * b as u128) >> 64) as u64
}

/// The inverse of an odd `m` modulo 2^64, by Newton's method.
#[inline]
pub(crate) const fn word_inverse(m: u64) -> u64 {
    // The first guess has 5 correct bits, and each step doubles them.
    let mut inverse = m.wrapping_mul(3) ^ 2;
    let mut error = 1u64.wrapping_sub(m.wrapping_mul(inverse));
    let mut bits = 5;
    while bits < 64 {
        inverse = inverse.wrapping_mul(error.wrapping_add(1));
        error = error.wrapping_mul(error);
        bits *= 2;
    }
    inverse
}

impl Montgomery {
    #[inline]
    pub(crate) const fn new(m: u64) -> Self {
        let m_inv = word_inverse(m);
        let one = m.wrapping_neg() % m;
        Self { m, m_inv, one }
    }

    /// The form of `x`, which need not be reduced.
    #[inline]
    pub(crate) const fn form(self, x: u64) -> u64 {
        (((x as u128) << 64) % self.m as u128) as u64
    }

    #[inline]
    pub(crate) const fn add(self, a: u64, b: u64) -> u64 {
        self.sub(a, self.m - b)
    }

    #[inline]
    pub(crate) const fn sub(self, a: u64, b: u64) -> u64 {
        a.wrapping_sub(b)
            .wrapping_add(if a < b { self.m } else { 0 })
    }

    #[inline]
    pub(crate) const fn mul(self, a: u64, b: u64) -> u64 {
        self.mul_sub(a, b, 0)
    }

    /// `mul(a, b) - c`, as quick as `mul` because the subtraction overlaps the reduction.
    #[inline]
    pub(crate) const fn mul_sub(self, a: u64, b: u64, c: u64) -> u64 {
        let product = a as u128 * b as u128;
        // Take away the multiple of m that has the same lower half as the product.
        let excess = high((product as u64).wrapping_mul(self.m_inv), self.m);
        self.sub(self.sub((product >> 64) as u64, c), excess)
    }

    /// `mul_sub` with no correction, for `m` below 2^61 and `c` in `0..m`. The other operands and the
    /// result are loose: as an `i64`, each is between `-2 * m` and `2 * m`.
    #[inline]
    pub(crate) const fn mul_sub_loose(self, a: u64, b: u64, c: u64) -> u64 {
        let product = a as i64 as i128 * b as i64 as i128;
        let excess = high((product as u64).wrapping_mul(self.m_inv), self.m);
        ((product >> 64) as i64 + (self.m - c) as i64 - excess as i64) as u64
    }

    /// A loose value in `0..m`.
    #[inline]
    pub(crate) const fn tighten(self, x: u64) -> u64 {
        let x = x.wrapping_add(if (x as i64) < 0 { 2 * self.m } else { 0 });
        self.sub(x, self.m)
    }

    /// `base` to the power `exp`, with plain numbers in and out.
    ///
    /// The time goes to a chain of squarings, each of three multiplications in a row. Carrying
    /// `scaled = square * m_inv` along takes the middle one out of that chain.
    #[inline]
    pub(crate) const fn pow(self, base: u64, mut exp: u64) -> u64 {
        // One more of Newton's steps gives the inverse modulo 2^128.
        let error = self.m as u128 * self.m_inv as u128;
        let wide_inv = 2u128.wrapping_sub(error).wrapping_mul(self.m_inv as u128);
        let one = (self.one, self.one.wrapping_mul(self.m_inv));
        let (mut result, mut square) = ((self.m > 1) as u64, self.form(base));
        let mut scaled = square.wrapping_mul(self.m_inv);
        while exp != 0 {
            // Multiplying by 1 costs less than a mispredicted branch.
            let factor = if exp % 2 == 1 { (square, scaled) } else { one };
            let excess = high(result.wrapping_mul(factor.1), self.m);
            result = self.sub(high(result, factor.0), excess);

            let product = square as u128 * square as u128;
            let (top, excess) = (
                (product >> 64) as u64,
                high(square.wrapping_mul(scaled), self.m),
            );
            square = self.sub(top, excess);
            scaled = (product.wrapping_mul(wide_inv) >> 64) as u64;
            scaled = scaled.wrapping_add((top < excess) as u64);
            exp /= 2;
        }
        result
    }
}
