//! `Matrix`, whose shape is chosen at run time.

use crate::matpow::shared::{check_shapes, minus, wide_power};
use crate::matpow::Semiring;
use crate::primitive::Integer;
use crate::residue::Scalars;
use std::{borrow::Borrow, ops};

/// A rectangular matrix. `m[i]` is row `i`, as a slice.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Matrix<T> {
    rows: usize,
    cols: usize,
    pub(crate) entries: Vec<T>,
}

impl<T> Matrix<T> {
    /// The matrix of `entry(i, j)`, which is called row by row.
    #[track_caller]
    pub fn from_fn(rows: usize, cols: usize, mut entry: impl FnMut(usize, usize) -> T) -> Self {
        assert!(rows.max(cols) <= isize::MAX as usize, "matrix is too large");
        let mut entries = Vec::with_capacity(rows.saturating_mul(cols));
        for i in 0..rows {
            entries.extend((0..cols).map(|j| entry(i, j)));
        }
        Self::from_flat(rows, cols, entries)
    }

    /// Takes the entries row by row.
    #[track_caller]
    pub fn from_flat(rows: usize, cols: usize, entries: Vec<T>) -> Self {
        let fits = rows.checked_mul(cols) == Some(entries.len());
        assert!(fits, "matrix entries do not fit the shape");
        Self {
            rows,
            cols,
            entries,
        }
    }

    /// The number of rows.
    pub fn rows(&self) -> usize {
        self.rows
    }

    /// The number of columns.
    pub fn cols(&self) -> usize {
        self.cols
    }

    /// The side of a square matrix.
    #[track_caller]
    pub(crate) fn side(&self) -> usize {
        assert!(self.rows == self.cols, "matrix is not square");
        self.rows
    }
}

impl<T: Semiring> Matrix<T> {
    /// The matrix whose entries are all `T::zero()`.
    pub fn zeros(rows: usize, cols: usize) -> Self {
        Self::from_fn(rows, cols, |_, _| T::zero())
    }

    /// The `n` by `n` identity.
    pub fn identity(n: usize) -> Self {
        Self::from_fn(n, n, |i, j| if i == j { T::one() } else { T::zero() })
    }

    /// The matrix with rows and columns exchanged.
    pub fn transpose(&self) -> Self {
        Self::from_fn(self.cols, self.rows, |i, j| self[j][i].clone())
    }

    /// A square matrix to the power `k`.
    #[track_caller]
    pub fn pow(&self, k: u64) -> Self {
        let n = self.side();
        if k == 0 {
            return Self::identity(n);
        }
        #[cfg(feature = "tuned")]
        if let Some(power) = T::matrix_power(self, k) {
            return power;
        }
        // From the top bit down, so that no power above `k` is formed, which could overflow.
        let mut power = self.clone();
        for bit in (0..63 - k.leading_zeros()).rev() {
            power = &power * &power;
            if k >> bit & 1 == 1 {
                power = &power * self;
            }
        }
        power
    }

    /// `pow` for an exponent of any integer type.
    #[track_caller]
    pub fn powi(&self, k: impl Integer) -> Self {
        wide_power(self, k, Self::pow)
    }

    fn zip(&self, b: &Self, op: impl Fn(&T, &T) -> T) -> Self {
        check_shapes(self.rows == b.rows && self.cols == b.cols);
        Self::from_fn(b.rows, b.cols, |i, j| op(&self[i][j], &b[i][j]))
    }
}

impl<T> From<Vec<Vec<T>>> for Matrix<T> {
    #[track_caller]
    fn from(rows: Vec<Vec<T>>) -> Self {
        let cols = rows.first().map_or(0, Vec::len);
        let even = rows.iter().all(|row| row.len() == cols);
        assert!(even, "matrix rows differ in length");
        Self::from_flat(rows.len(), cols, rows.into_iter().flatten().collect())
    }
}

impl<T, const R: usize, const C: usize> From<[[T; C]; R]> for Matrix<T> {
    fn from(rows: [[T; C]; R]) -> Self {
        Self::from_flat(R, C, IntoIterator::into_iter(rows).flatten().collect())
    }
}

impl<T> ops::Index<usize> for Matrix<T> {
    type Output = [T];
    fn index(&self, i: usize) -> &[T] {
        &self.entries[i.saturating_mul(self.cols)..][..self.cols]
    }
}

impl<T> ops::IndexMut<usize> for Matrix<T> {
    fn index_mut(&mut self, i: usize) -> &mut [T] {
        &mut self.entries[i.saturating_mul(self.cols)..][..self.cols]
    }
}

// The only sum for `&Matrix`: with a second, `&a + &rows.into()` or `&a + &&b` would not infer.
impl<T: Semiring> ops::Add<&Matrix<T>> for &Matrix<T> {
    type Output = Matrix<T>;
    fn add(self, b: &Matrix<T>) -> Matrix<T> {
        self.zip(b, T::plus)
    }
}

impl<T: Semiring> ops::Add for Matrix<T> {
    type Output = Self;
    fn add(self, b: Self) -> Self {
        &self + &b
    }
}

impl<T: Semiring + ops::Sub<Output = T>, B: Borrow<Matrix<T>>> ops::Sub<B> for &Matrix<T> {
    type Output = Matrix<T>;
    fn sub(self, b: B) -> Matrix<T> {
        self.zip(b.borrow(), minus)
    }
}

impl<T: Semiring> ops::Mul<&Matrix<T>> for &Matrix<T> {
    type Output = Matrix<T>;
    fn mul(self, b: &Matrix<T>) -> Matrix<T> {
        check_shapes(self.cols == b.rows);
        product(self, b)
    }
}

#[cfg(not(feature = "tuned"))]
fn product<T: Semiring>(a: &Matrix<T>, b: &Matrix<T>) -> Matrix<T> {
    let columns = b.transpose();
    Matrix::from_fn(a.rows, b.cols, |i, j| T::dot_product(&a[i], &columns[j]))
}

#[cfg(feature = "tuned")]
fn product<T: Semiring>(a: &Matrix<T>, b: &Matrix<T>) -> Matrix<T> {
    T::matrix_product(a, b)
}

impl<T: Semiring> ops::Mul<Matrix<T>> for &Matrix<T> {
    type Output = Matrix<T>;
    fn mul(self, b: Matrix<T>) -> Matrix<T> {
        self * &b
    }
}

impl<T: Semiring> ops::Mul<T> for &Matrix<T>
where
    [T]: Scalars,
{
    type Output = Matrix<T>;
    fn mul(self, x: T) -> Matrix<T> {
        self.zip(self, |a, _| a.times(&x))
    }
}

/// The product with a column vector: a slice, an array or a `Vec`.
impl<T: Semiring, V: AsRef<[T]> + ?Sized> ops::Mul<&V> for &Matrix<T> {
    type Output = Vec<T>;
    fn mul(self, v: &V) -> Vec<T> {
        let v = v.as_ref();
        check_shapes(self.cols == v.len());
        let dot = |i| T::dot_product(&self[i], v);
        (0..self.rows).map(dot).collect()
    }
}

impl<T: Semiring> ops::Mul<Vec<T>> for &Matrix<T> {
    type Output = Vec<T>;
    fn mul(self, v: Vec<T>) -> Vec<T> {
        self * &v[..]
    }
}

impl<T: Semiring, const N: usize> ops::Mul<[T; N]> for &Matrix<T> {
    type Output = Vec<T>;
    fn mul(self, v: [T; N]) -> Vec<T> {
        self * &v[..]
    }
}

/// An owned matrix, and the assigning operator, take every operand that a borrowed matrix does.
macro_rules! owned {
    ($Op:ident $op:tt $name:ident, $Assign:ident $assign:ident) => {
        impl<T, B, C> ops::$Op<B> for Matrix<T> where for<'a> &'a Self: ops::$Op<B, Output = C> {
            type Output = C;
            fn $name(self, b: B) -> C {
                &self $op b
            }
        }
        impl<T, B> ops::$Assign<B> for Matrix<T> where Self: Clone + ops::$Op<B, Output = Self> {
            fn $assign(&mut self, b: B) {
                *self = self.clone() $op b;
            }
        }
    };
}

owned!(Add + add, AddAssign add_assign);
owned!(Sub - sub, SubAssign sub_assign);
owned!(Mul * mul, MulAssign mul_assign);
