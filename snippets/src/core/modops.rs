//! The operators and conversions of every modint type.

use crate::primitive::Integer;
use crate::residue::Modular;
use std::num::ParseIntError;

/// Every trait of a modint that wraps a `$Word`. The type supplies `new`, `modulus`, `pow`, `inv`,
/// `checked_inv`, `plus`, `minus`, `times` and `over`. The braces add to its `impl Modular`.
macro_rules! modint_traits {
    ($Mint:ident<$M:ident: $Param:ty>($Word:ty) { $($modular:tt)* }) => {
        impl<const $M: $Param> Modular for $Mint<$M> {
            $($modular)*
            fn modulus() -> u64 {
                Self::modulus() as u64
            }
            fn from_remainder(value: u64) -> Self {
                Self(value as $Word)
            }
            fn remainder(self) -> u64 {
                self.0 as u64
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
        impl<const $M: $Param> Scalars for [$Mint<$M>] {}

        impl<T: Integer, const $M: $Param> From<T> for $Mint<$M> {
            fn from(value: T) -> Self {
                Self(reduce(value, Self::modulus() as u64) as $Word)
            }
        }
        impl<const $M: $Param> From<&Self> for $Mint<$M> {
            fn from(value: &Self) -> Self {
                *value
            }
        }
        modint_as_integer!($Mint<$M: $Param>, u64 i64 usize);

        modint_operator!($Mint<$M: $Param>, Add::add, AddAssign::add_assign, plus);
        modint_operator!($Mint<$M: $Param>, Sub::sub, SubAssign::sub_assign, minus);
        modint_operator!($Mint<$M: $Param>, Mul::mul, MulAssign::mul_assign, times);
        modint_operator!($Mint<$M: $Param>, Div::div, DivAssign::div_assign, over);
        impl<const $M: $Param> ops::Neg for $Mint<$M> {
            type Output = Self;
            fn neg(self) -> Self {
                Self(0) - self
            }
        }
        impl<const $M: $Param> ops::Neg for &$Mint<$M> {
            type Output = $Mint<$M>;
            fn neg(self) -> $Mint<$M> {
                -*self
            }
        }
        impl<T: Into<Self>, const $M: $Param> iter::Sum<T> for $Mint<$M> {
            fn sum<I: Iterator<Item = T>>(terms: I) -> Self {
                terms.fold(Self(0), ops::Add::add)
            }
        }
        impl<T: Into<Self>, const $M: $Param> iter::Product<T> for $Mint<$M> {
            fn product<I: Iterator<Item = T>>(factors: I) -> Self {
                factors.fold(Self::new(1), ops::Mul::mul)
            }
        }

        /// Reads a decimal number of any length, with an optional sign.
        impl<const $M: $Param> str::FromStr for $Mint<$M> {
            type Err = num::ParseIntError;
            fn from_str(text: &str) -> Result<Self, Self::Err> {
                parse_remainder(text, Self::modulus() as u64).map(|value| Self(value as $Word))
            }
        }
        impl<const $M: $Param> fmt::Display for $Mint<$M> {
            fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
                fmt::Display::fmt(&self.0, f)
            }
        }
        impl<const $M: $Param> fmt::Debug for $Mint<$M> {
            fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
                fmt::Debug::fmt(&self.0, f)
            }
        }
    };
}

macro_rules! modint_as_integer {
    ($Mint:ident<$M:ident: $Param:ty>, $($int:ty)*) => {$(
        impl<const $M: $Param> From<$Mint<$M>> for $int {
            fn from(value: $Mint<$M>) -> Self {
                let fits = value.0 as u64 <= Self::MAX as u64;
                assert!(fits, "the remainder does not fit in {}", stringify!($int));
                value.0 as Self
            }
        }
    )*};
}

/// Every form of one operator. Only `i64` goes on the left: with more, a literal would not infer.
macro_rules! modint_operator {
    ($Mint:ident<$M:ident: $Param:ty>, $Op:ident::$op:ident, $Assign:ident::$assign:ident, $method:ident) => {
        impl<T: Into<Self>, const $M: $Param> ops::$Op<T> for $Mint<$M> {
            type Output = Self;
            fn $op(self, rhs: T) -> Self {
                self.$method(rhs.into())
            }
        }
        impl<T: Into<$Mint<$M>>, const $M: $Param> ops::$Op<T> for &$Mint<$M> {
            type Output = $Mint<$M>;
            fn $op(self, rhs: T) -> $Mint<$M> {
                self.$method(rhs.into())
            }
        }
        impl<T: Into<Self>, const $M: $Param> ops::$Assign<T> for $Mint<$M> {
            fn $assign(&mut self, rhs: T) {
                *self = self.$method(rhs.into());
            }
        }
        impl<const $M: $Param> ops::$Op<$Mint<$M>> for i64 {
            type Output = $Mint<$M>;
            fn $op(self, rhs: $Mint<$M>) -> $Mint<$M> {
                $Mint::from(self).$method(rhs)
            }
        }
        impl<const $M: $Param> ops::$Op<&$Mint<$M>> for i64 {
            type Output = $Mint<$M>;
            fn $op(self, rhs: &$Mint<$M>) -> $Mint<$M> {
                $Mint::from(self).$method(*rhs)
            }
        }
    };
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

/// The remainder in `0..m` of an optionally signed decimal number of any length.
#[inline]
pub(crate) fn parse_remainder(text: &str, m: u64) -> Result<u64, ParseIntError> {
    match text.parse::<u64>() {
        Ok(value) => Ok(value % m),
        Err(error) => parse_signed_or_long(text, m).ok_or(error),
    }
}

fn parse_signed_or_long(text: &str, m: u64) -> Option<u64> {
    let digits = text.strip_prefix(['+', '-']).unwrap_or(text).as_bytes();
    if digits.is_empty() || !digits.iter().all(u8::is_ascii_digit) {
        return None;
    }
    let append = |n: i128, digit: &u8| (n * 10 + (digit - b'0') as i128) % m as i128;
    let size = digits.iter().fold(0, append);
    Some(reduce(if text.starts_with('-') { -size } else { size }, m))
}
