//! The traits that every modint has.

use std::{fmt, iter, ops};

/// A modular integer type, such as `ModInt` or `DynModInt`. `T::default()` is its zero.
pub trait Modular:
    'static
    + Copy
    + Default
    + Eq
    + From<u64>
    + fmt::Debug
    + fmt::Display
    + iter::Sum
    + iter::Product
    + ops::Neg<Output = Self>
    + ops::Add<Output = Self>
    + ops::Sub<Output = Self>
    + ops::Mul<Output = Self>
    + ops::Div<Output = Self>
    + ops::AddAssign
    + ops::SubAssign
    + ops::MulAssign
    + ops::DivAssign
{
    /// The modulus, if the compiler knows it and it fits.
    #[doc(hidden)]
    const FIXED_MODULUS: Option<u32> = None;
    /// Which run-time modulus the type has, if any. What is kept for its last value can be dropped.
    #[doc(hidden)]
    const MODULUS_SLOT: Option<u8> = None;
    /// The modulus of the type.
    fn modulus() -> u64;
    /// Wraps a value below the modulus.
    fn from_remainder(value: u64) -> Self;
    /// The remainder, from 0 to the modulus less 1.
    fn remainder(self) -> u64;
    /// `self` to the power `exp`.
    fn pow(self, exp: u64) -> Self;
    /// The inverse, or `None` if `self` shares a factor with the modulus.
    fn checked_inv(self) -> Option<Self>;
    /// The inverse. Panics if `self` shares a factor with the modulus.
    fn inv(self) -> Self;
}

/// Implemented for `[T]` if a matrix of `T` can be multiplied by a `T`. With a bound on `T` itself,
/// that product would overlap the one with a vector, as another crate could make `&V` meet it.
pub trait Scalars {}

macro_rules! scalars {
    ($($number:ty)*) => {$(impl Scalars for [$number] {})*};
}
scalars!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize f32 f64);
