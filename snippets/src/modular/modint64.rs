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
use crate::modops::{parse_congruent, reduce, signed_power};
use crate::primitive::Integer;
use crate::residue::{Modular, Scalars};
#[cfg(feature = "tuned")]
use crate::tuned::wide_reciprocal::WideModulus;
use std::convert::TryFrom;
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

impl<const M: u64> Scalars for [ModInt64<M>] {}

impl<const M: u64> Modular for ModInt64<M> {
    fn modulus() -> u64 {
        Self::modulus()
    }
    fn from_remainder(value: u64) -> Self {
        Self(value)
    }
    fn remainder(self) -> u64 {
        self.0
    }
    fn pow(self, exp: u64) -> Self {
        self.pow(exp)
    }
    fn checked_inv(self) -> Option<Self> {
        self.checked_inv()
    }
    fn inv(self) -> Self {
        self.inv()
    }
}

impl<T: Integer, const M: u64> From<T> for ModInt64<M> {
    fn from(value: T) -> Self {
        Self(reduce(value, Self::modulus()))
    }
}

impl<const M: u64> From<ModInt64<M>> for u64 {
    fn from(value: ModInt64<M>) -> u64 {
        value.0
    }
}

impl<const M: u64> From<ModInt64<M>> for i64 {
    fn from(value: ModInt64<M>) -> i64 {
        i64::try_from(value.0).expect("the remainder does not fit in i64")
    }
}

impl<const M: u64> From<ModInt64<M>> for usize {
    fn from(value: ModInt64<M>) -> usize {
        usize::try_from(value.0).expect("the remainder does not fit in usize")
    }
}

impl<const M: u64> From<&Self> for ModInt64<M> {
    fn from(value: &Self) -> Self {
        *value
    }
}

/// Every form of one operator. Only `i64` goes on the left: with more, a literal would not infer.
macro_rules! wide_operator {
    ($Op:ident::$op:ident, $Assign:ident::$assign:ident, $method:ident) => {
        impl<T: Into<Self>, const M: u64> ops::$Op<T> for ModInt64<M> {
            type Output = Self;
            fn $op(self, rhs: T) -> Self {
                self.$method(rhs.into())
            }
        }
        impl<T: Into<ModInt64<M>>, const M: u64> ops::$Op<T> for &ModInt64<M> {
            type Output = ModInt64<M>;
            fn $op(self, rhs: T) -> ModInt64<M> {
                self.$method(rhs.into())
            }
        }
        impl<T: Into<Self>, const M: u64> ops::$Assign<T> for ModInt64<M> {
            fn $assign(&mut self, rhs: T) {
                *self = self.$method(rhs.into());
            }
        }
        impl<const M: u64> ops::$Op<ModInt64<M>> for i64 {
            type Output = ModInt64<M>;
            fn $op(self, rhs: ModInt64<M>) -> ModInt64<M> {
                ModInt64::from(self).$method(rhs)
            }
        }
        impl<const M: u64> ops::$Op<&ModInt64<M>> for i64 {
            type Output = ModInt64<M>;
            fn $op(self, rhs: &ModInt64<M>) -> ModInt64<M> {
                ModInt64::from(self).$method(*rhs)
            }
        }
    };
}
wide_operator!(Add::add, AddAssign::add_assign, plus);
wide_operator!(Sub::sub, SubAssign::sub_assign, minus);
wide_operator!(Mul::mul, MulAssign::mul_assign, times);
wide_operator!(Div::div, DivAssign::div_assign, over);

impl<const M: u64> ops::Neg for ModInt64<M> {
    type Output = Self;
    fn neg(self) -> Self {
        Self(0) - self
    }
}

impl<const M: u64> ops::Neg for &ModInt64<M> {
    type Output = ModInt64<M>;
    fn neg(self) -> ModInt64<M> {
        -*self
    }
}

impl<T: Into<Self>, const M: u64> iter::Sum<T> for ModInt64<M> {
    fn sum<I: Iterator<Item = T>>(terms: I) -> Self {
        terms.fold(Self(0), ops::Add::add)
    }
}

impl<T: Into<Self>, const M: u64> iter::Product<T> for ModInt64<M> {
    fn product<I: Iterator<Item = T>>(factors: I) -> Self {
        factors.fold(Self::ONE, ops::Mul::mul)
    }
}

/// Reads a decimal number of any length, with an optional sign.
impl<const M: u64> str::FromStr for ModInt64<M> {
    type Err = num::ParseIntError;
    #[inline(always)]
    fn from_str(text: &str) -> Result<Self, Self::Err> {
        #[cfg(feature = "tuned")]
        if let Some(value) = crate::tuned::digits::parse_digits(text.as_bytes()) {
            return Ok(Self::from(value));
        }
        parse_congruent(text, Self::modulus()).map(Self::new)
    }
}

impl<const M: u64> fmt::Display for ModInt64<M> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        // SAFETY: this is a transparent wrapper, and displays as its integer.
        #[cfg(feature = "tuned")]
        unsafe {
            crate::tuned::identity::note_modint::<Self>()
        };
        self.0.fmt(f)
    }
}

impl<const M: u64> fmt::Debug for ModInt64<M> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.0.fmt(f)
    }
}
