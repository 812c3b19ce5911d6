//! What a matrix can hold: modints, plain numbers, `bool`, or a type of your own.

#[cfg(feature = "tuned")]
use crate::matpow::Matrix;
use crate::residue::Modular;
use crate::rowops::dot;
#[cfg(feature = "tuned")]
use crate::tuned::matrix_dispatch::{modular_power, modular_product, row_by_row};
use std::{iter::zip, num::Wrapping};

/// What the entries of a matrix need: a sum and a product.
///
/// `plus` and `times` are associative, `plus` commutes, `times` distributes over it, and `zero`
/// times anything is `zero`.
///
/// ```
/// use snippets::matpow::*;
///
/// /// The width of the widest path.
/// #[derive(Clone)]
/// struct Width(u32);
///
/// impl Semiring for Width {
///     fn zero() -> Self { Width(0) }
///     fn one() -> Self { Width(u32::MAX) }
///     fn plus(&self, other: &Self) -> Self { Width(self.0.max(other.0)) }
///     fn times(&self, other: &Self) -> Self { Width(self.0.min(other.0)) }
/// }
///
/// let roads = Matrix::from([[Width(1), Width(5)], [Width(3), Width(0)]]);
/// assert_eq!(roads.pow(2)[0][0].0, 3);
/// ```
pub trait Semiring: Clone {
    /// The identity of `plus`.
    fn zero() -> Self;
    /// The identity of `times`.
    fn one() -> Self;
    /// Addition.
    fn plus(&self, other: &Self) -> Self;
    /// Multiplication, which need not commute.
    fn times(&self, other: &Self) -> Self;

    // The modints override the rest with faster ways to the same results.

    #[doc(hidden)]
    fn dot_product(a: &[Self], b: &[Self]) -> Self {
        zip(a, b).fold(Self::zero(), |sum, (x, y)| sum.plus(&x.times(y)))
    }

    /// `a * b`, for shapes that match.
    #[cfg(feature = "tuned")]
    #[doc(hidden)]
    fn matrix_product(a: &Matrix<Self>, b: &Matrix<Self>) -> Matrix<Self> {
        row_by_row(a, b)
    }

    /// `a^k` for a square `a` and `k > 0`, if a kernel beats repeated squaring.
    #[cfg(feature = "tuned")]
    #[doc(hidden)]
    fn matrix_power(_a: &Matrix<Self>, _k: u64) -> Option<Matrix<Self>> {
        None
    }
}

impl<T: Modular> Semiring for T {
    fn zero() -> Self {
        T::default()
    }
    fn one() -> Self {
        T::from(1)
    }
    fn plus(&self, other: &Self) -> Self {
        *self + *other
    }
    fn times(&self, other: &Self) -> Self {
        *self * *other
    }
    #[inline]
    fn dot_product(a: &[Self], b: &[Self]) -> Self {
        dot(zip(a, b))
    }
    #[cfg(feature = "tuned")]
    fn matrix_product(a: &Matrix<T>, b: &Matrix<T>) -> Matrix<T> {
        modular_product(a, b)
    }
    #[cfg(feature = "tuned")]
    fn matrix_power(a: &Matrix<T>, k: u64) -> Option<Matrix<T>> {
        modular_power(a, k)
    }
}

/// Implements `Semiring` for some types, given their one, sum and product.
macro_rules! numbers {
    ($($T:ty),*; $one:expr, $plus:expr, $times:expr) => {$(
        impl Semiring for $T {
            fn zero() -> Self {
                Self::default()
            }
            fn one() -> Self {
                $one
            }
            #[inline]
            fn plus(&self, other: &Self) -> Self {
                $plus(*self, *other)
            }
            #[inline]
            fn times(&self, other: &Self) -> Self {
                $times(*self, *other)
            }
        }
    )*};
}
numbers!(
    i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize;
    1,
    |a, b| Self::checked_add(a, b).expect("matrix entry overflows"),
    |a, b| Self::checked_mul(a, b).expect("matrix entry overflows")
);
numbers!(f32, f64; 1.0, |a, b| a + b, |a, b| a * b);
numbers!(Wrapping<u32>, Wrapping<u64>; Wrapping(1), |a, b| a + b, |a, b| a * b);
numbers!(bool; true, |a, b| a | b, |a, b| a & b);
