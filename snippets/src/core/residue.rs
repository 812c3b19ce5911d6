//! What the modular integer types share: their trait, reducing integers and text, and fractions.
// One macro serves signed and unsigned integers.
#![allow(unused_comparisons)]

use std::{fmt, iter, num::ParseIntError, ops};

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
    /// The modulus, if the compiler knows it and it fits. It says nothing of the type's layout.
    #[cfg(feature = "tuned")]
    #[doc(hidden)]
    const FIXED_MODULUS: Option<u32> = None;
    /// The remainders of `values` in place, if the type stores them as `u32`.
    #[cfg(feature = "tuned")]
    #[doc(hidden)]
    fn as_remainders(_values: &[Self]) -> Option<&[u32]> {
        None
    }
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

impl Scalars for [f32] {}
impl Scalars for [f64] {}

/// A primitive integer or a `bool`, or a reference to one.
pub trait Integer: Copy {
    /// Whether it is negative, and its absolute value.
    fn sign_and_size(self) -> (bool, u128);
}

macro_rules! integers {
    ($($int:ty)*) => {$(
        impl Scalars for [$int] {}
        impl Integer for $int {
            #[inline]
            fn sign_and_size(self) -> (bool, u128) {
                (self < 0, self.abs_diff(0) as u128)
            }
        }
    )*};
}
integers!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);

impl Integer for bool {
    fn sign_and_size(self) -> (bool, u128) {
        (false, self as u128)
    }
}

impl<T: Integer> Integer for &T {
    fn sign_and_size(self) -> (bool, u128) {
        T::sign_and_size(*self)
    }
}

/// The remainder of `value` in `0..m`, for negative numbers too.
#[inline]
pub(crate) fn reduce(value: impl Integer, m: u64) -> u64 {
    let (negative, size) = value.sign_and_size();
    // The optimizer narrows this division to the width of its operands.
    let rest = (size % m as u128) as u64;
    if negative && rest != 0 {
        m - rest
    } else {
        rest
    }
}

/// `base` to a power of up to 128 bits, which may be negative.
pub(crate) fn signed_power<T: Modular>(base: T, exp: impl Integer) -> T {
    let (negative, size) = exp.sign_and_size();
    let base = if negative { base.inv() } else { base };
    let low = base.pow(size as u64);
    match (size >> 64) as u64 {
        0 => low,
        high => low * base.pow(high).pow(1 << 32).pow(1 << 32),
    }
}

/// Reads an optionally signed decimal number of any length as an `i128` congruent to it modulo `m`.
#[inline]
pub(crate) fn parse_congruent(text: &str, m: u64) -> Result<i128, ParseIntError> {
    if text.len() <= 38 {
        return text.parse();
    }
    let digits = text.strip_prefix(['+', '-']).unwrap_or(text);
    if let Some(stray) = digits.matches(|c: char| !c.is_ascii_digit()).next() {
        // Only std can make its error.
        return stray.parse();
    }
    let append = |n, digit| (n * 10 + (digit - b'0') as i128) % m as i128;
    let n = digits.bytes().fold(0, append);
    Ok(if text.starts_with('-') { -n } else { n })
}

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
