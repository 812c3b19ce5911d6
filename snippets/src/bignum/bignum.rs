//! Signed integers of any length, with the usual operators, powers, parsing and printing.
//!
//! An operand may be owned or borrowed, and the right-hand side may also be any primitive integer.
//! The left-hand side may be a literal or an `i64`. `/` and `%` round toward zero.
//!
//! - **Range:** the shorter factor of a product has at most 37 million digits.
//! - **Panics:** past that, on dividing by zero, and on a negative exponent.
//! - **Complexity:** for n digits, O(n) to add, compare, parse and print, and O(n log n) to
//!   multiply and divide, by `convolution`. Arithmetic within `i64` allocates nothing.
//! - **Tested:** against num-bigint, on both sides of each change of algorithm.
//!
//! ```
//! use snippets::bignum::*;
//!
//! let a: BigNum = "-123456789012345678901234567890".parse().unwrap(); // or `input.read()`
//! let b = BigNum::from(2).pow(64) + 1;
//! assert_eq!((&a * &b / &b - &a, &a % 1000), (0.into(), BigNum::from(-890)));
//! assert!(a < 0 && a.rem_euclid(1000).to_i64() == Some(110));
//! assert_eq!((1..=25).product::<BigNum>().to_string(), "15511210043330985984000000");
//! ```
#![doc(alias = "bigint")]
#![doc(alias = "biginteger")]
#![doc(alias = "big_integer")]

use crate::bigdivision::divide_limbs;
use crate::bigops::Operand;
use crate::limbs::{compare, difference, product, sum, trimmed, BASE};
use crate::primitive::Integer;
use std::borrow::Cow;
use std::cmp::Ordering;
use std::convert::TryFrom;

/// An integer of any length. Its default is 0.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct BigNum(pub(crate) Form);

#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum Form {
    /// Every number that fits.
    Small(i64),
    /// Whether it is negative, and its size in base 10^9.
    Large(bool, Vec<u32>),
}

impl BigNum {
    /// `self` to the power `exp`, which is any primitive integer. 0^0 = 1.
    #[track_caller]
    pub fn pow(&self, exp: impl Integer) -> BigNum {
        let (negative, exp) = exp.sign_and_size();
        assert!(!negative, "the exponent is negative");
        let mut power = BigNum::from(1);
        for place in (0..128 - exp.leading_zeros()).rev() {
            power = power.times(&power);
            if (exp >> place) & 1 == 1 {
                power = power.times(self);
            }
        }
        power
    }

    /// `self / divisor` and `self % divisor`, for the cost of one.
    #[inline]
    #[track_caller]
    pub fn div_rem(&self, divisor: impl Operand) -> (BigNum, BigNum) {
        let divisor = divisor.to_big();
        assert!(*divisor != 0, "division by zero");
        match (
            self.small_result(&divisor, i64::checked_div),
            self.small_result(&divisor, i64::checked_rem),
        ) {
            (Some(quotient), Some(remainder)) => (quotient, remainder),
            _ => {
                let ((negative, a), (other_negative, b)) = (self.parts(), divisor.parts());
                let (quotient, remainder) = divide_limbs(&a, &b);
                let quotient = Self::from_parts(negative != other_negative, quotient);
                (quotient, Self::from_parts(negative, remainder))
            }
        }
    }

    /// The remainder that is not negative.
    #[track_caller]
    pub fn rem_euclid(&self, divisor: impl Operand) -> BigNum {
        let divisor = divisor.to_big();
        let remainder = self.div_rem(&*divisor).1;
        if remainder < 0 {
            remainder + divisor.abs()
        } else {
            remainder
        }
    }

    /// The absolute value.
    pub fn abs(&self) -> BigNum {
        if *self < 0 {
            -self
        } else {
            self.clone()
        }
    }

    /// The number as an `i64`, if it fits.
    #[inline]
    pub fn to_i64(&self) -> Option<i64> {
        match self.0 {
            Form::Small(x) => Some(x),
            Form::Large(..) => None,
        }
    }

    /// The number as an `i128`, if it fits.
    pub fn to_i128(&self) -> Option<i128> {
        let (negative, limbs) = self.parts();
        let sign = if negative { -1 } else { 1 };
        let push = |x: i128, &limb: &u32| {
            x.checked_mul(BASE as i128)?
                .checked_add(sign * limb as i128)
        };
        limbs.iter().rev().try_fold(0, push)
    }

    #[inline]
    pub(crate) fn plus(&self, other: &BigNum) -> BigNum {
        let small = self.small_result(other, i64::checked_add);
        small.unwrap_or_else(|| self.signed_sum(other, false))
    }

    #[inline]
    pub(crate) fn minus(&self, other: &BigNum) -> BigNum {
        let small = self.small_result(other, i64::checked_sub);
        small.unwrap_or_else(|| self.signed_sum(other, true))
    }

    pub(crate) fn times(&self, other: &BigNum) -> BigNum {
        self.small_result(other, i64::checked_mul)
            .unwrap_or_else(|| {
                let ((negative, a), (other_negative, b)) = (self.parts(), other.parts());
                Self::from_parts(negative != other_negative, product(&a, &b))
            })
    }

    fn signed_sum(&self, other: &BigNum, subtracts: bool) -> BigNum {
        let ((negative, a), (other_negative, b)) = (self.parts(), other.parts());
        if negative == (other_negative != subtracts) {
            Self::from_parts(negative, sum(&a, &b))
        } else if compare(&a, &b) == Ordering::Less {
            Self::from_parts(!negative, difference(&b, &a))
        } else {
            Self::from_parts(negative, difference(&a, &b))
        }
    }

    #[inline]
    fn small_result(&self, other: &BigNum, op: impl Fn(i64, i64) -> Option<i64>) -> Option<BigNum> {
        op(self.to_i64()?, other.to_i64()?).map(|x| BigNum(Form::Small(x)))
    }

    /// Whether it is negative, and the limbs of its size.
    pub(crate) fn parts(&self) -> (bool, Cow<'_, [u32]>) {
        match self.0 {
            Form::Small(x) => {
                let (size, base) = (x.unsigned_abs(), BASE as u64);
                let limbs = [size % base, size / base % base, size / base / base];
                (
                    x < 0,
                    Cow::Owned(trimmed(limbs.map(|limb| limb as u32).to_vec())),
                )
            }
            Form::Large(negative, ref limbs) => (negative, Cow::Borrowed(limbs)),
        }
    }

    pub(crate) fn from_parts(negative: bool, limbs: Vec<u32>) -> BigNum {
        if limbs.len() <= 3 {
            let size = limbs
                .iter()
                .rev()
                .fold(0, |x, &limb| x * BASE as i128 + limb as i128);
            if let Ok(x) = i64::try_from(if negative { -size } else { size }) {
                return BigNum(Form::Small(x));
            }
        }
        BigNum(Form::Large(negative, limbs))
    }
}
