//! The operators of `BigNum`, its order and its conversions.

use crate::bignum::{BigNum, Form};
use crate::limbs::{compare, BASE};
use crate::primitive::Integer;
use std::borrow::Cow;
use std::cmp::Ordering;
use std::{iter, ops};

/// A `BigNum` or a primitive integer, or a reference to one.
pub trait Operand {
    fn to_big(&self) -> Cow<'_, BigNum>;
}

impl Operand for BigNum {
    fn to_big(&self) -> Cow<'_, BigNum> {
        Cow::Borrowed(self)
    }
}

impl Operand for &BigNum {
    fn to_big(&self) -> Cow<'_, BigNum> {
        Cow::Borrowed(self)
    }
}

impl<T: Integer> Operand for T {
    fn to_big(&self) -> Cow<'_, BigNum> {
        Cow::Owned(BigNum::from(*self))
    }
}

macro_rules! big_operators {
    ($($Op:ident $op:ident $Assign:ident $assign:ident |$a:ident, $b:ident| $result:expr;)*) => {$(
        impl<T: Operand> ops::$Op<T> for &BigNum {
            type Output = BigNum;
            #[track_caller]
            fn $op(self, other: T) -> BigNum {
                let ($a, $b) = (self, &*other.to_big());
                $result
            }
        }
        impl<T: Operand> ops::$Op<T> for BigNum {
            type Output = BigNum;
            #[track_caller]
            fn $op(self, other: T) -> BigNum {
                ops::$Op::$op(&self, other)
            }
        }
        impl<T: Operand> ops::$Assign<T> for BigNum {
            #[track_caller]
            fn $assign(&mut self, other: T) {
                *self = ops::$Op::$op(&*self, other);
            }
        }
        // With one integer type on the left, a literal there needs no suffix.
        impl ops::$Op<&BigNum> for i64 {
            type Output = BigNum;
            #[track_caller]
            fn $op(self, other: &BigNum) -> BigNum {
                ops::$Op::$op(BigNum::from(self), other)
            }
        }
        impl ops::$Op<BigNum> for i64 {
            type Output = BigNum;
            #[track_caller]
            fn $op(self, other: BigNum) -> BigNum {
                ops::$Op::$op(self, &other)
            }
        }
    )*};
}
big_operators! {
    Add add AddAssign add_assign |a, b| a.plus(b);
    Sub sub SubAssign sub_assign |a, b| a.minus(b);
    Mul mul MulAssign mul_assign |a, b| a.times(b);
    Div div DivAssign div_assign |a, b| a.div_rem(b).0;
    Rem rem RemAssign rem_assign |a, b| a.div_rem(b).1;
}

impl ops::Neg for &BigNum {
    type Output = BigNum;
    fn neg(self) -> BigNum {
        BigNum::default().minus(self)
    }
}

impl ops::Neg for BigNum {
    type Output = BigNum;
    fn neg(self) -> BigNum {
        -&self
    }
}

impl<T: Operand> iter::Sum<T> for BigNum {
    fn sum<I: Iterator<Item = T>>(terms: I) -> BigNum {
        terms.fold(BigNum::default(), |sum, x| sum + x)
    }
}

impl<T: Operand> iter::Product<T> for BigNum {
    /// Multiplies neighbours in rounds, so that n! takes O(n log^3 n) and not O(n^2 log n).
    fn product<I: Iterator<Item = T>>(factors: I) -> BigNum {
        let mut factors: Vec<BigNum> = factors.map(|x| x.to_big().into_owned()).collect();
        while factors.len() > 1 {
            let pair_up = |pair: &[BigNum]| pair[1..].iter().fold(pair[0].clone(), |a, b| a * b);
            factors = factors.chunks(2).map(pair_up).collect();
        }
        factors.pop().unwrap_or_else(|| BigNum::from(1))
    }
}

impl Ord for BigNum {
    fn cmp(&self, other: &BigNum) -> Ordering {
        match (&self.0, &other.0) {
            (Form::Small(a), Form::Small(b)) => a.cmp(b),
            (Form::Large(false, a), Form::Large(false, b)) => compare(a, b),
            (Form::Large(true, a), Form::Large(true, b)) => compare(b, a),
            (Form::Large(true, _), _) | (_, Form::Large(false, _)) => Ordering::Less,
            _ => Ordering::Greater,
        }
    }
}

impl PartialOrd for BigNum {
    fn partial_cmp(&self, other: &BigNum) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<T: Integer> PartialEq<T> for BigNum {
    fn eq(&self, other: &T) -> bool {
        self.0 == BigNum::from(*other).0
    }
}

impl<T: Integer> PartialOrd<T> for BigNum {
    fn partial_cmp(&self, other: &T) -> Option<Ordering> {
        Some(self.cmp(&BigNum::from(*other)))
    }
}

impl Default for BigNum {
    fn default() -> BigNum {
        BigNum(Form::Small(0))
    }
}

impl<T: Integer> From<T> for BigNum {
    #[inline]
    fn from(x: T) -> BigNum {
        let (negative, mut size) = x.sign_and_size();
        if size <= i64::MAX as u128 {
            return BigNum(Form::Small(if negative {
                -(size as i64)
            } else {
                size as i64
            }));
        }
        let mut limbs = Vec::new();
        while size > 0 {
            limbs.push((size % BASE as u128) as u32);
            size /= BASE as u128;
        }
        BigNum::from_parts(negative, limbs)
    }
}
