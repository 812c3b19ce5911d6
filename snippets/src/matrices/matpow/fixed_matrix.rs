//! `FixedMatrix`, which is square and has its size in its type.

use crate::matpow::shared::{minus, wide_power};
use crate::matpow::{Matrix, Semiring};
use crate::primitive::Integer;
use std::{borrow::Borrow, ops};

/// An `N` by `N` matrix on the stack. `m[i]` is row `i`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct FixedMatrix<T, const N: usize>(pub [[T; N]; N]);

impl<T: Semiring + Copy, const N: usize> FixedMatrix<T, N> {
    /// The matrix of `entry(i, j)`, which is called row by row.
    #[inline(always)]
    pub fn from_fn(mut entry: impl FnMut(usize, usize) -> T) -> Self {
        // Loops optimize better than `array::from_fn`.
        let mut rows = [[T::zero(); N]; N];
        for (i, row) in rows.iter_mut().enumerate() {
            for (j, x) in row.iter_mut().enumerate() {
                *x = entry(i, j);
            }
        }
        FixedMatrix(rows)
    }

    /// The matrix whose entries are all `T::zero()`.
    pub fn zeros() -> Self {
        FixedMatrix([[T::zero(); N]; N])
    }

    /// The matrix with rows and columns exchanged.
    pub fn transpose(&self) -> Self {
        Self::from_fn(|i, j| self[j][i])
    }

    /// The identity.
    pub fn identity() -> Self {
        Self::from_fn(|i, j| if i == j { T::one() } else { T::zero() })
    }

    /// The matrix to the power `k`.
    pub fn pow(&self, mut k: u64) -> Self {
        let (mut result, mut square) = (Self::identity(), *self);
        while k > 0 {
            if k % 2 == 1 {
                result *= square;
            }
            k /= 2;
            // One square too many could overflow.
            if k > 0 {
                square = square * square;
            }
        }
        result
    }

    /// `pow` for an exponent of any integer type.
    #[track_caller]
    pub fn powi(&self, k: impl Integer) -> Self {
        wide_power(self, k, Self::pow)
    }
}

impl<T, const N: usize> From<[[T; N]; N]> for FixedMatrix<T, N> {
    fn from(rows: [[T; N]; N]) -> Self {
        FixedMatrix(rows)
    }
}

impl<T, const N: usize> From<FixedMatrix<T, N>> for Matrix<T> {
    fn from(a: FixedMatrix<T, N>) -> Self {
        a.0.into()
    }
}

impl<T, const N: usize> ops::Deref for FixedMatrix<T, N> {
    type Target = [[T; N]; N];
    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl<T, const N: usize> ops::DerefMut for FixedMatrix<T, N> {
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.0
    }
}

// The only sum and difference for an owned matrix: with a second, `a + rows.into()` would not infer.
impl<T: Semiring + Copy, const N: usize> ops::Add for FixedMatrix<T, N> {
    type Output = Self;
    fn add(self, b: Self) -> Self {
        Self::from_fn(|i, j| self[i][j].plus(&b[i][j]))
    }
}

impl<T: Semiring + Copy + ops::Sub<Output = T>, const N: usize> ops::Sub for FixedMatrix<T, N> {
    type Output = Self;
    fn sub(self, b: Self) -> Self {
        Self::from_fn(|i, j| minus(&self[i][j], &b[i][j]))
    }
}

impl<T: Semiring + Copy, const N: usize> ops::Mul<T> for FixedMatrix<T, N> {
    type Output = Self;
    fn mul(self, x: T) -> Self {
        Self::from_fn(|i, j| self[i][j].times(&x))
    }
}

impl<T: Semiring + Copy, const N: usize> ops::Mul for FixedMatrix<T, N> {
    type Output = Self;
    #[inline]
    fn mul(self, b: Self) -> Self {
        let columns = b.transpose();
        Self::from_fn(|i, j| T::dot_product(&self[i], &columns[j]))
    }
}

impl<T: Semiring + Copy, const N: usize> ops::Mul<&Self> for FixedMatrix<T, N> {
    type Output = Self;
    fn mul(self, b: &Self) -> Self {
        self * *b
    }
}

/// The product with a column vector.
impl<T: Semiring + Copy, const N: usize> ops::Mul<[T; N]> for FixedMatrix<T, N> {
    type Output = [T; N];
    fn mul(self, v: [T; N]) -> [T; N] {
        self.0.map(|row| T::dot_product(&row, &v))
    }
}

impl<T: Semiring + Copy, const N: usize> ops::Mul<&[T; N]> for FixedMatrix<T, N> {
    type Output = [T; N];
    fn mul(self, v: &[T; N]) -> [T; N] {
        self * *v
    }
}

impl<T: Semiring + Copy, B, const N: usize> ops::Add<B> for &FixedMatrix<T, N>
where
    B: Borrow<FixedMatrix<T, N>>,
{
    type Output = FixedMatrix<T, N>;
    fn add(self, b: B) -> Self::Output {
        *self + *b.borrow()
    }
}

impl<T: Semiring + Copy + ops::Sub<Output = T>, B, const N: usize> ops::Sub<B>
    for &FixedMatrix<T, N>
where
    B: Borrow<FixedMatrix<T, N>>,
{
    type Output = FixedMatrix<T, N>;
    fn sub(self, b: B) -> Self::Output {
        *self - *b.borrow()
    }
}

/// A borrowed matrix takes every factor that an owned one does.
impl<T: Copy, B, C, const N: usize> ops::Mul<B> for &FixedMatrix<T, N>
where
    FixedMatrix<T, N>: ops::Mul<B, Output = C>,
{
    type Output = C;
    fn mul(self, b: B) -> C {
        *self * b
    }
}

/// The assigning form of an operator of `FixedMatrix`.
macro_rules! assigning {
    ($Op:ident::$op:ident, $Assign:ident::$assign:ident) => {
        impl<T: Copy, B, const N: usize> ops::$Assign<B> for FixedMatrix<T, N>
        where
            Self: ops::$Op<B, Output = Self>,
        {
            fn $assign(&mut self, b: B) {
                *self = ops::$Op::$op(*self, b);
            }
        }
    };
}
assigning!(Add::add, AddAssign::add_assign);
assigning!(Sub::sub, SubAssign::sub_assign);
assigning!(Mul::mul, MulAssign::mul_assign);
