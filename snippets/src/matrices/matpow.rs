//! Matrices and their powers, over modints, plain numbers, min-plus or a semiring of your own.
//!
//! [`matpow`] takes plain rows of `u64` and a modulus. [`Matrix`] has any shape and operators.
//! [`FixedMatrix`] is square, `Copy` and never allocates, and its bundle is a third of the size:
//! take it for a small size that is known beforehand. Both have `+`, `-`, `*` and their assigning
//! forms, and `*` also takes a column vector, or an integer, float or modint, on the right.
//!
//! - **Range:** any shape, empty ones too, and any exponent; `a.pow(0)` is the identity. Entries
//!   are anything that implements [`Semiring`].
//! - **Panics:** on mismatched shapes, ragged rows, a modulus of 0, a negative exponent, and when plain integers or
//!   [`MinPlus`] weights overflow, in release too. Use `std::num::Wrapping` to work modulo 2^64.
//! - **Complexity:** O(n^3) a product and O(n^3 log k) a power. Tuned, a modulus below 2^30 uses
//!   AVX2 where there is one, and Strassen's method when large. With a prime modulus, large powers
//!   of a `Matrix` take a few products' time, whatever the exponent.
//! - **Tested:** against the triple loop and repeated squaring on plain integers, for moduli from 1
//!   to `u64::MAX`; the AVX2 kernels against the portable ones.
//!
//! ```
//! use snippets::{matpow::*, modint::*};
//!
//! assert_eq!(matpow(&[[1, 1], [1, 0]], 10, 50), [[39, 5], [5, 34]]);
//!
//! let a = Matrix::from(vec![vec![1, 1], vec![1, 0]]);
//! assert_eq!(a.pow(10)[0][1], 55);
//! assert_eq!(&a * &vec![3, 2], [5, 3]);
//!
//! let step = FixedMatrix([[1, 1], [1, 0]].map(|row| row.map(ModInt1000000007::new)));
//! assert_eq!(step.pow(1000)[0][1].val(), 517691607);
//!
//! // The cheapest walk of exactly five edges from vertex 0 to vertex 1.
//! let edges = Matrix::from([[MinPlus(4), MinPlus(1)], [MinPlus(2), MinPlus::INFINITY]]);
//! assert_eq!(edges.pow(5)[0][1], MinPlus(7));
//! ```
#![doc(alias = "matrix")]
#![doc(alias = "matmul")]
#![doc(alias = "semiring")]
#![doc(alias = "minplus")]

use crate::primitive::Integer;
use crate::residue::Scalars;
#[cfg(feature = "tuned")]
use crate::tuned::{
    integer_matrices, matrix_dispatch::row_by_row, matrix_dispatch::windowed_power,
};
use std::{borrow::Borrow, iter::zip, num::Wrapping, ops};

/// A square matrix to the power `k` modulo `m`. Its rows may be `Vec`s or arrays.
#[track_caller]
pub fn matpow(a: &[impl AsRef<[u64]>], mut k: u64, m: u64) -> Vec<Vec<u64>> {
    assert!(m != 0, "modulus must be positive");
    let n = a.len();
    let mut square: Vec<_> = a.iter().map(|row| row.as_ref().to_vec()).collect();
    assert!(
        square.iter().all(|row| row.len() == n),
        "matrix is not square"
    );
    #[cfg(feature = "tuned")]
    if let Some(power) = integer_matrices::power(a, k, m) {
        return power;
    }
    let mut result = vec![vec![0; n]; n];
    (0..n).for_each(|i| result[i][i] = 1 % m);
    while k != 0 {
        if k % 2 == 1 {
            result = matmul(&result, &square, m);
        }
        square = matmul(&square, &square, m);
        k /= 2;
    }
    result
}

/// The product of two matrices modulo `m`. Their rows may be `Vec`s or arrays.
#[track_caller]
pub fn matmul(a: &[impl AsRef<[u64]>], b: &[impl AsRef<[u64]>], m: u64) -> Vec<Vec<u64>> {
    assert!(m != 0, "modulus must be positive");
    let cols = b.first().map_or(0, |row| row.as_ref().len());
    let fits = a.iter().all(|row| row.as_ref().len() == b.len());
    check_shapes(fits && b.iter().all(|row| row.as_ref().len() == cols));
    #[cfg(feature = "tuned")]
    if let Some(product) = integer_matrices::product(a, b, cols, m) {
        return product;
    }
    let entry = |row: &[u64], j: usize| {
        let mut sum = 0u128;
        for (&x, b) in row.iter().zip(b) {
            // The sum is reduced only when it would overflow.
            let term = x as u128 * b.as_ref()[j] as u128;
            sum = sum
                .checked_add(term)
                .unwrap_or_else(|| sum % m as u128 + term);
        }
        (sum % m as u128) as u64
    };
    let row_times_b = |row: &[u64]| (0..cols).map(|j| entry(row, j)).collect();
    a.iter().map(|row| row_times_b(row.as_ref())).collect()
}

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

    /// The entries of `a * b`, whose shapes match and are not empty.
    #[cfg(feature = "tuned")]
    #[doc(hidden)]
    fn matrix_product(a: &Matrix<Self>, b: &Matrix<Self>) -> Vec<Self> {
        row_by_row(a, b)
    }

    /// The entries of `a^k`, for a square `a` that is not empty and `k > 0`.
    #[cfg(feature = "tuned")]
    #[doc(hidden)]
    fn matrix_power(a: &Matrix<Self>, k: u64) -> Vec<Self> {
        windowed_power(a, k)
    }
}

/// A rectangular matrix. `m[i]` is row `i`, as a slice.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Matrix<T> {
    rows: usize,
    cols: usize,
    pub(crate) entries: Vec<T>,
}

impl<T> Matrix<T> {
    /// The matrix of `entry(i, j)`, which is called row by row.
    pub fn from_fn(rows: usize, cols: usize, mut entry: impl FnMut(usize, usize) -> T) -> Self {
        #[cfg(feature = "tuned")]
        let mut entries = crate::tuned::huge_pages::reserved(rows.saturating_mul(cols));
        #[cfg(not(feature = "tuned"))]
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
        if n == 0 || k == 0 {
            return Self::identity(n);
        }
        #[cfg(feature = "tuned")]
        if k > 1 {
            let entries = T::matrix_power(self, k);
            return Matrix { entries, ..*self };
        }
        let (mut power, mut old, mut column) = (self.clone(), self.clone(), self[0].to_vec());
        for bit in (0..63 - k.leading_zeros()).rev() {
            // Square, and then for a bit of 1 multiply by `self`.
            for step in 0..1 + (k >> bit & 1) {
                std::mem::swap(&mut power, &mut old);
                let factor = if step == 0 { &old } else { self };
                for j in 0..n {
                    (0..n).for_each(|i| column[i] = factor[i][j].clone());
                    (0..n).for_each(|i| power[i][j] = T::dot_product(&old[i], &column));
                }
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

// With a second impl for `&Matrix`, `&a + &rows.into()` or `&a + &&b` would no longer infer.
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
        #[cfg(feature = "tuned")]
        if !self.entries.is_empty() && !b.entries.is_empty() {
            return Matrix::from_flat(self.rows, b.cols, T::matrix_product(self, b));
        }
        let b = b.transpose();
        Matrix::from_fn(self.rows, b.rows, |i, j| T::dot_product(&self[i], &b[j]))
    }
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
    #[inline(always)]
    fn mul(self, b: Self) -> Self {
        let mut c = self;
        array_product(&mut c.0, &self.0, &b.0);
        c
    }
}

/// Sets `c` to `a * b`.
#[inline(always)]
pub(crate) fn array_product<T: Semiring + Copy, const N: usize>(
    c: &mut [[T; N]; N],
    a: &[[T; N]; N],
    b: &[[T; N]; N],
) {
    let mut columns = *b;
    for i in 0..N * N {
        columns[i / N][i % N] = b[i % N][i / N];
    }
    for (row, a) in c.iter_mut().zip(a) {
        for (x, b) in row.iter_mut().zip(&columns) {
            *x = T::dot_product(a, b);
        }
    }
}

/// The product with a column vector.
impl<T: Semiring + Copy, const N: usize> ops::Mul<[T; N]> for FixedMatrix<T, N> {
    type Output = [T; N];
    fn mul(self, v: [T; N]) -> [T; N] {
        self.0.map(|row| T::dot_product(&row, &v))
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

#[track_caller]
fn check_shapes(fit: bool) {
    assert!(fit, "matrix shapes do not match");
}

/// `a - b`. Where plain integers wrap around, adding `b` back overflows, and so panics.
fn minus<T: Semiring + ops::Sub<Output = T>>(a: &T, b: &T) -> T {
    let diff = a.clone() - b.clone();
    diff.plus(b);
    diff
}

/// `a` to a power of up to 128 bits, given the `pow` for 64 bits.
#[track_caller]
fn wide_power<A: ops::Mul<Output = A>>(a: &A, k: impl Integer, pow: fn(&A, u64) -> A) -> A {
    let (negative, k) = k.sign_and_size();
    assert!(!negative, "matrix exponent is negative: invert first");
    match (k >> 64) as u64 {
        0 => pow(a, k as u64),
        high => pow(a, k as u64) * pow(&pow(&pow(a, high), 1 << 32), 1 << 32),
    }
}

/// A path's weight, for the lightest walk of exactly `k` edges.
///
/// Sums take the lighter path and products join paths, so that walk from `i` to `j` is entry
/// `[i][j]` of the `k`-th power. Negate the weights for the heaviest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct MinPlus(pub i64);

impl MinPlus {
    /// No path at all.
    pub const INFINITY: Self = MinPlus(i64::MAX);
}

impl Semiring for MinPlus {
    fn zero() -> Self {
        Self::INFINITY
    }
    fn one() -> Self {
        MinPlus(0)
    }
    fn plus(&self, other: &Self) -> Self {
        *self.min(other)
    }
    fn times(&self, other: &Self) -> Self {
        if *self == Self::INFINITY || *other == Self::INFINITY {
            return Self::INFINITY;
        }
        let sum = self.0.checked_add(other.0).filter(|&sum| sum != i64::MAX);
        MinPlus(sum.expect("min-plus weight overflows: for no edge, use MinPlus::INFINITY"))
    }
}

// Tuned, the modints have impls of their own beside the kernels.
#[cfg(not(feature = "tuned"))]
impl<T: crate::residue::Modular> Semiring for T {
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
    fn dot_product(a: &[Self], b: &[Self]) -> Self {
        crate::rowops::dot(zip(a, b))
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
