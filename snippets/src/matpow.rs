//! Matrices and their powers, over modints, plain numbers, min-plus or a semiring of your own.
//!
//! [`matpow`] takes plain rows of `u64` and a modulus. [`Matrix`] has any shape and operators.
//! [`FixedMatrix`] is square, `Copy` and never allocates, which suits a small recurrence asked many
//! times.
//!
//! - **Range:** any shape, empty ones too, and any exponent; `a.pow(0)` is the identity. Entries
//!   are anything that implements [`Semiring`].
//! - **Panics:** on mismatched shapes, ragged rows, a modulus of 0, and when plain integers or
//!   [`MinPlus`] weights overflow, in release too. Use `std::num::Wrapping` to work modulo 2^64.
//! - **Complexity:** O(n^3) a product and O(n^3 log k) a power. Tuned, a `Matrix` of modints below
//!   2^30 uses AVX2 where there is one, and Strassen's method when large. With a prime modulus, its
//!   large powers take about 2 sqrt(n) products, whatever the exponent.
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

#[cfg(feature = "tuned")]
use crate::tuned::matrices::{row_by_row, windowed_power};
#[cfg(not(feature = "tuned"))]
use crate::{residue::Modular, rowops::dot};
use std::{num::Wrapping, ops};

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
    assert!(
        fits && b.iter().all(|row| row.as_ref().len() == cols),
        "matrix shapes do not match"
    );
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
        a.iter()
            .zip(b)
            .fold(Self::zero(), |sum, (x, y)| sum.plus(&x.times(y)))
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
        let mut entries = Vec::with_capacity(rows.saturating_mul(cols));
        for i in 0..rows {
            entries.extend((0..cols).map(|j| entry(i, j)));
        }
        Matrix {
            rows,
            cols,
            entries,
        }
    }

    /// Takes the entries row by row.
    #[track_caller]
    pub fn from_flat(rows: usize, cols: usize, entries: Vec<T>) -> Self {
        assert!(
            rows.checked_mul(cols) == Some(entries.len()),
            "matrix entries do not fit the shape"
        );
        Matrix {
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
        if self.side() == 0 || k == 0 {
            return Self::identity(self.rows);
        }
        #[cfg(feature = "tuned")]
        if k > 1 {
            let entries = T::matrix_power(self, k);
            return Matrix { entries, ..*self };
        }
        let mut power = self.clone();
        for bit in (0..63 - k.leading_zeros()).rev() {
            power = &power * &power;
            if k >> bit & 1 == 1 {
                power = &power * self;
            }
        }
        power
    }
}

impl<T> From<Vec<Vec<T>>> for Matrix<T> {
    #[track_caller]
    fn from(rows: Vec<Vec<T>>) -> Self {
        let cols = rows.first().map_or(0, Vec::len);
        assert!(
            rows.iter().all(|row| row.len() == cols),
            "matrix rows differ in length"
        );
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

impl<T: Semiring> ops::Add for &Matrix<T> {
    type Output = Matrix<T>;
    fn add(self, b: Self) -> Matrix<T> {
        assert!(
            (self.rows, self.cols) == (b.rows, b.cols),
            "matrix shapes do not match"
        );
        Matrix::from_fn(b.rows, b.cols, |i, j| self[i][j].plus(&b[i][j]))
    }
}

impl<T: Semiring> ops::Mul for &Matrix<T> {
    type Output = Matrix<T>;
    fn mul(self, b: Self) -> Matrix<T> {
        assert!(self.cols == b.rows, "matrix shapes do not match");
        #[cfg(feature = "tuned")]
        if !self.entries.is_empty() && !b.entries.is_empty() {
            return Matrix::from_flat(self.rows, b.cols, T::matrix_product(self, b));
        }
        let columns = b.transpose();
        let entry = |i, j| T::dot_product(&self[i], &columns[j]);
        Matrix::from_fn(self.rows, b.cols, entry)
    }
}

/// The product with a column vector: a slice, an array or a `Vec`.
impl<T: Semiring, V: AsRef<[T]> + ?Sized> ops::Mul<&V> for &Matrix<T> {
    type Output = Vec<T>;
    fn mul(self, v: &V) -> Vec<T> {
        assert!(
            self.cols == v.as_ref().len(),
            "matrix and vector shapes do not match"
        );
        (0..self.rows)
            .map(|i| T::dot_product(&self[i], v.as_ref()))
            .collect()
    }
}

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

    /// The identity.
    pub fn identity() -> Self {
        Self::from_fn(|i, j| if i == j { T::one() } else { T::zero() })
    }

    /// The matrix to the power `k`.
    pub fn pow(&self, mut k: u64) -> Self {
        let (mut result, mut square) = (Self::identity(), *self);
        while k > 0 {
            if k % 2 == 1 {
                result = result * square;
            }
            k /= 2;
            // One square too many could overflow.
            if k > 0 {
                square = square * square;
            }
        }
        result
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
        MinPlus(sum.expect("min-plus weight overflows"))
    }
}

// Tuned, the modints have impls of their own beside the kernels.
#[cfg(not(feature = "tuned"))]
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
        dot(a.iter().zip(b))
    }
}

macro_rules! semirings {
    ($($number:ty),*; one: $one:expr, plus: $plus:expr, times: $times:expr) => {$(
        impl Semiring for $number {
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
semirings!(
    i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize;
    one: 1,
    plus: |a, b| Self::checked_add(a, b).expect("matrix entry overflows"),
    times: |a, b| Self::checked_mul(a, b).expect("matrix entry overflows")
);
semirings!(f32, f64; one: 1.0, plus: |a, b| a + b, times: |a, b| a * b);
semirings!(Wrapping<u32>, Wrapping<u64>; one: Wrapping(1), plus: |a, b| a + b, times: |a, b| a * b);
semirings!(bool; one: true, plus: |a, b| a | b, times: |a, b| a & b);
