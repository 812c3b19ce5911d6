//! Integers modulo a 64-bit constant, with `ModInt61` for hashing modulo 2^61 - 1.
//!
//! The operators and methods are those of `modint`, with `u64` in place of `u32`. Where a function
//! has a `_dyn` twin, use that.
//!
//! - **Range:** every `M` from 1 to `u64::MAX`, prime or not. Modulo 1 everything is 0; otherwise
//!   0^0 = 1.
//! - **Panics:** if `M` is 0, on dividing by a number that shares a factor with `M`, and on
//!   converting to an `i64` or `usize` that cannot hold the remainder.
//! - **Complexity:** O(log exp) for `pow`, O(log M) for `inv` and `/`, O(1) for the rest.
//! - **Tested:** against big integers, for prime, composite and even moduli up to `u64::MAX`.
//!
//! ```
//! use snippets::modint64::*;
//!
//! let base = ModInt61::new(1000);
//! let hash = "abc".bytes().fold(ModInt61::ZERO, |hash, c| hash * base + c);
//! assert_eq!(hash.val(), 97_098_099);
//! assert_eq!(ModInt64::<{ 10u64.pow(18) }>::new(-1).pow(3).val(), 10u64.pow(18) - 1);
//! ```
#![doc(alias = "modint61")]
#![doc(alias = "mersenne")]

use crate::binmul::mul_mod;
use crate::fraction::{small_fraction, Fraction};
use crate::modinv::inv_mod;
use crate::modops::{parse_remainder, reduce, signed_power};
use crate::primitive::Integer;
use crate::residue::{Modular, Scalars};
#[cfg(feature = "tuned")]
use crate::tuned::wide_reciprocal::WideModulus;
use std::{fmt, iter, num, ops, str};

/// An integer modulo `M`, stored as its remainder in `0..M`.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[repr(transparent)]
pub struct ModInt64<const M: u64>(u64);

/// Integers modulo the prime 2^61 - 1, the usual choice for hashing strings.
pub type ModInt61 = ModInt64<{ (1 << 61) - 1 }>;

impl<const M: u64> ModInt64<M> {
    /// The additive identity.
    pub const ZERO: Self = Self(0);
    /// The multiplicative identity, which is 0 modulo 1.
    pub const ONE: Self = Self((M > 1) as u64);

    /// Reduces any primitive integer, negative ones included.
    pub fn new(value: impl Into<Self>) -> Self {
        value.into()
    }

    /// Wraps a value that is already below `M`. Only debug builds check that.
    pub const fn raw(value: u64) -> Self {
        debug_assert!(value < M, "raw value must be below the modulus");
        Self(value)
    }

    /// `new` for constants: `const HALF: Mint = Mint::from_u64(2).inv();`.
    pub const fn from_u64(value: u64) -> Self {
        Self(value % Self::modulus())
    }

    /// The modulus `M`.
    pub const fn modulus() -> u64 {
        assert!(M != 0, "modulus must be positive");
        M
    }

    /// The remainder, in `0..M`.
    pub const fn val(self) -> u64 {
        self.0
    }

    /// Whether it is 0.
    pub const fn is_zero(self) -> bool {
        self.0 == 0
    }

    /// The small fraction that it equals, for debugging a probability. See `modint`.
    pub fn to_fraction(self) -> Option<Fraction> {
        small_fraction(self)
    }

    /// `self` to the power `exp`.
    pub const fn pow(self, mut exp: u64) -> Self {
        let (mut result, mut square) = (Self::from_u64(1), self);
        while exp != 0 {
            if exp % 2 == 1 {
                result = result.times(square);
            }
            square = square.times(square);
            exp /= 2;
        }
        result
    }

    /// `pow` for an exponent of any integer type. A negative one inverts first.
    pub fn powi(self, exp: impl Integer) -> Self {
        signed_power(self, exp)
    }

    /// The inverse, or `None` if `self` shares a factor with `M`.
    pub const fn checked_inv(self) -> Option<Self> {
        match inv_mod(self.0, M) {
            Some(inverse) => Some(Self(inverse)),
            None => None,
        }
    }

    /// The inverse. Panics if `self` shares a factor with `M`.
    #[track_caller]
    pub const fn inv(self) -> Self {
        match self.checked_inv() {
            Some(inverse) => inverse,
            None => panic!("no inverse: not coprime to M"),
        }
    }

    fn plus(self, rhs: Self) -> Self {
        if M >> 63 != 0 {
            return self.minus(Self(M - rhs.0));
        }
        Self::below_twice(self.0 + rhs.0)
    }

    fn minus(self, rhs: Self) -> Self {
        let lack = if self.0 < rhs.0 { M } else { 0 };
        Self(self.0.wrapping_sub(rhs.0).wrapping_add(lack))
    }

    const fn times(self, rhs: Self) -> Self {
        if M == (1 << 61) - 1 {
            // 2^61 is 1, so add the bits from there on to the rest. The shift parts them by words.
            let product = self.0 as u128 * (rhs.0 << 3) as u128;
            return Self::below_twice((product >> 64) as u64 + (product as u64 >> 3));
        }
        #[cfg(feature = "tuned")]
        if M > 1 {
            return Self(WideModulus::<M>::product(self.0, rhs.0));
        }
        Self(mul_mod(self.0, rhs.0, M))
    }

    /// Reduces a value below `2 * M`.
    const fn below_twice(value: u64) -> Self {
        let (less, borrow) = value.overflowing_sub(M);
        Self(if borrow { value } else { less })
    }

    fn over(self, rhs: Self) -> Self {
        self.times(rhs.inv())
    }
}

modint_traits!(ModInt64<M: u64>(u64) {});
