//! Integers modulo a constant, with the usual operators.
//!
//! The right-hand side of an operator may be a `ModInt`, any primitive integer, a `bool`, or a
//! reference to one. The left-hand side may be an integer literal or an `i64`. Values are ordered by
//! their remainders. For a modulus that is read from the input, see `dynmodint`, and for a 64-bit
//! one, `modint64`.
//!
//! - **Range:** every `M` from 1 to `u32::MAX`, prime or not. Modulo 1 everything is 0; otherwise
//!   0^0 = 1.
//! - **Panics:** if `M` is 0, and on dividing by a number that shares a factor with `M`.
//! - **Complexity:** O(log exp) for `pow`, O(log M) for `inv` and `/`, O(1) for the rest.
//! - **Tested:** against big integers, for prime, composite and even moduli up to `u32::MAX`.
//!
//! ```
//! use snippets::modint::*;
//! type Mint = ModInt998244353;
//!
//! assert_eq!((Mint::new(2).pow(10) + 1).val(), 1025);
//! assert_eq!(Mint::new(-1) / 2 * 2, -Mint::ONE);
//! assert_eq!(1 - Mint::new(2).powi(-1), Mint::ONE / 2);
//! assert_eq!((1..=20).product::<Mint>().to_string(), "401576539");
//! assert_eq!(ModInt::<12>::new(8).checked_inv(), None);
//! ```
#![doc(alias = "mint")]
#![doc(alias = "static_modint")]

use crate::fraction::{small_fraction, Fraction};
use crate::modops::{parse_remainder, reduce, signed_power};
use crate::primitive::Integer;
use crate::residue::{Modular, Scalars};
#[cfg(feature = "tuned")]
use crate::tuned::fixed_power::FixedModulus;
use std::{fmt, iter, num, ops, str};

/// An integer modulo `M`, stored as its remainder in `0..M`.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[repr(transparent)]
pub struct ModInt<const M: u32>(u32);

/// Integers modulo the prime 998,244,353.
pub type ModInt998244353 = ModInt<998244353>;
/// Integers modulo the prime 1,000,000,007.
pub type ModInt1000000007 = ModInt<1000000007>;

impl<const M: u32> ModInt<M> {
    /// The additive identity.
    pub const ZERO: Self = Self(0);
    /// The multiplicative identity, which is 0 modulo 1.
    pub const ONE: Self = Self((M > 1) as u32);

    /// Reduces any primitive integer, negative ones included.
    pub fn new(value: impl Into<Self>) -> Self {
        value.into()
    }

    /// Wraps a value that is already below `M`. Only debug builds check that.
    pub const fn raw(value: u32) -> Self {
        debug_assert!(value < M, "raw value must be below the modulus");
        Self(value)
    }

    /// `new` for constants: `const HALF: Mint = Mint::from_u64(2).inv();`.
    pub const fn from_u64(value: u64) -> Self {
        Self((value % Self::modulus() as u64) as u32)
    }

    /// The modulus `M`.
    pub const fn modulus() -> u32 {
        assert!(M != 0, "modulus must be positive");
        M
    }

    /// The remainder, in `0..M`.
    pub const fn val(self) -> u32 {
        self.0
    }

    /// Whether it is 0.
    pub const fn is_zero(self) -> bool {
        self.0 == 0
    }

    /// The small fraction that it equals, for debugging a probability.
    ///
    /// Both terms are below sqrt(M / 2), which is about 22,000 for the usual primes. A larger
    /// fraction gives a small one with the same remainder, or `None`.
    pub fn to_fraction(self) -> Option<Fraction> {
        small_fraction(self)
    }

    /// `self` to the power `exp`.
    pub const fn pow(self, mut exp: u64) -> Self {
        #[cfg(feature = "tuned")]
        if M > 1 {
            return Self(FixedModulus::<M>::power(self.0, exp));
        }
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
        // The extended Euclidean algorithm keeps a = self * x and b = self * y, modulo M.
        let (mut a, mut b, mut x, mut y) = (Self::modulus(), self.0, 0, 1);
        while b != 0 {
            (x, y) = (y, x - (a / b) as i64 * y);
            (a, b) = (b, a % b);
        }
        match a {
            1 => Some(Self(x.rem_euclid(M as i64) as u32)),
            _ => None,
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

    // These sums compile to a conditional move or to vector code, where plainer ones give a branch.

    fn plus(self, rhs: Self) -> Self {
        let excess = if self.0 < M - rhs.0 { 0 } else { M };
        Self(self.0.wrapping_add(rhs.0).wrapping_sub(excess))
    }

    fn minus(self, rhs: Self) -> Self {
        let lack = if self.0 < rhs.0 { M } else { 0 };
        Self(self.0.wrapping_sub(rhs.0).wrapping_add(lack))
    }

    const fn times(self, rhs: Self) -> Self {
        Self::from_u64(self.0 as u64 * rhs.0 as u64)
    }

    fn over(self, rhs: Self) -> Self {
        self.times(rhs.inv())
    }
}

modint_traits!(ModInt<M: u32>(u32) {
    const FIXED_MODULUS: Option<u32> = Some(M);
});
