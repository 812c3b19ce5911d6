//! Matrices modulo 2, with 64 entries to a word: product, power, rank, inverse and linear systems.
//!
//! An entry is a `bool`, and a sum is a xor. For reachability, where a sum is an or, use
//! `Matrix<bool>` of `matpow`.
//!
//! - **Range:** any shape, empty ones too, and any exponent; `a.pow(0)` is the identity.
//! - **Panics:** on a shape that does not fit the operation, ragged rows, an index out of range,
//!   and a digit that is not 0 or 1.
//! - **Complexity:** O(n^3 / 64) for a product or an elimination, and log k products for a power.
//!   Tuned, large ones use the method of Four Russians, with AVX2 where there is one.
//! - **Tested:** against the triple loop and elimination on single entries, and by substituting the
//!   answers back.
//!
//! ```
//! use snippets::bitmatrix::*;
//!
//! let a = BitMatrix::from_digits(["11", "10"]); // or input.byte_grid(n)
//! assert_eq!((&a * &a).to_string(), "01\n11");
//! assert_eq!((a.rank(), a.inverse()), (2, Some(a.pow(2))));
//! assert_eq!(a.solve_any(&[false, true]), Some(vec![true, true]));
//! ```
#![doc(alias = "gf2")]
#![doc(alias = "f2")]
#![doc(alias = "mod2")]

use crate::bitrows::{add_selected, eliminate, ones, pack_digits, unpack_digits};
use crate::primitive::Integer;
use std::{borrow::Borrow, fmt, ops};

/// A rectangular matrix modulo 2. It prints as rows of digits, with no newline after the last.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct BitMatrix {
    rows: usize,
    cols: usize,
    /// Row by row, each in `width` words. The bits past the last column are 0.
    words: Vec<u64>,
}

/// Every solution of a linear system modulo 2: `particular` plus any subset of `kernel`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct BitSolutions {
    /// The solution in which every free unknown is 0.
    pub particular: Vec<bool>,
    /// A basis of the solutions of `a * x = 0`.
    pub kernel: Vec<Vec<bool>>,
}

impl BitMatrix {
    /// The matrix whose entries are all 0.
    #[track_caller]
    pub fn zeros(rows: usize, cols: usize) -> Self {
        assert!(rows.max(cols) <= isize::MAX as usize, "matrix is too large");
        let words = vec![0; rows.saturating_mul(words_for(cols))];
        BitMatrix { rows, cols, words }
    }

    /// The `n` by `n` identity.
    pub fn identity(n: usize) -> Self {
        let mut matrix = Self::zeros(n, n);
        (0..n).for_each(|i| matrix.flip(i, i));
        matrix
    }

    /// The matrix of `entry(i, j)`, which is called row by row.
    pub fn from_fn(rows: usize, cols: usize, mut entry: impl FnMut(usize, usize) -> bool) -> Self {
        let mut matrix = Self::zeros(rows, cols);
        for i in 0..rows {
            (0..cols).for_each(|j| matrix.set(i, j, entry(i, j)));
        }
        matrix
    }

    /// Takes rows of the characters `0` and `1`, as strings or bytes. No rows give no columns.
    #[track_caller]
    pub fn from_digits(rows: impl IntoIterator<Item = impl AsRef<[u8]>>) -> Self {
        let (mut matrix, rows) = (Self::zeros(0, 0), rows.into_iter());
        let expected = rows.size_hint().0;
        for row in rows {
            let row = row.as_ref();
            if matrix.rows == 0 {
                matrix.cols = row.len();
                matrix
                    .words
                    .reserve(expected.saturating_mul(words_for(row.len())));
            }
            assert!(row.len() == matrix.cols, "matrix rows differ in length");
            pack_digits(row, &mut matrix.words);
            matrix.rows += 1;
        }
        matrix
    }

    /// The number of rows.
    pub fn rows(&self) -> usize {
        self.rows
    }

    /// The number of columns.
    pub fn cols(&self) -> usize {
        self.cols
    }

    /// The entry in row `i` and column `j`.
    #[inline]
    #[track_caller]
    pub fn get(&self, i: usize, j: usize) -> bool {
        self.words[self.word_of(i, j)] >> (j % 64) & 1 == 1
    }

    /// Sets an entry.
    #[inline]
    #[track_caller]
    pub fn set(&mut self, i: usize, j: usize, value: bool) {
        let at = self.word_of(i, j);
        self.words[at] = self.words[at] & !(1 << (j % 64)) | u64::from(value) << (j % 64);
    }

    /// Adds 1 to an entry.
    #[inline]
    #[track_caller]
    pub fn flip(&mut self, i: usize, j: usize) {
        let at = self.word_of(i, j);
        self.words[at] ^= 1 << (j % 64);
    }

    /// The matrix with rows and columns exchanged.
    pub fn transpose(&self) -> Self {
        let mut transposed = Self::zeros(self.cols, self.rows);
        for w in 0..self.width() {
            for i in 0..self.rows {
                ones(self.row(i)[w]).for_each(|bit| transposed.flip(64 * w + bit, i));
            }
        }
        transposed
    }

    /// A square matrix to the power `k`.
    #[track_caller]
    pub fn pow(&self, k: u64) -> Self {
        self.powi(k)
    }

    /// `pow` for an exponent of any integer type. A negative one panics if there is no inverse.
    #[track_caller]
    pub fn powi(&self, k: impl Integer) -> Self {
        let (negative, k) = k.sign_and_size();
        let inverse = negative.then(|| self.inverse().expect("matrix has no inverse"));
        let base = inverse.as_ref().unwrap_or(self);
        let mut power = Self::identity(self.side());
        for bit in (0..128 - k.leading_zeros()).rev() {
            power = &power * &power;
            if k >> bit & 1 == 1 {
                power = &power * base;
            }
        }
        power
    }

    /// The number of independent rows.
    pub fn rank(&self) -> usize {
        // A tall matrix goes in pieces, each beneath the independent rows so far.
        let (width, mut rank, mut rows) = (self.width(), 0, Vec::new());
        let piece = width
            .max(1)
            .saturating_mul(self.cols.saturating_mul(4).max(4096));
        for more in self.words.chunks(piece) {
            rows.truncate(rank * width);
            rows.extend_from_slice(more);
            rank = eliminate(&mut rows, width, width).len();
            if rank == self.cols {
                break;
            }
        }
        rank
    }

    /// The determinant of a square matrix: whether it has an inverse.
    #[track_caller]
    pub fn determinant(&self) -> bool {
        self.side() == self.rank()
    }

    /// The inverse of a square matrix, or `None` if it is singular.
    #[track_caller]
    pub fn inverse(&self) -> Option<Self> {
        let (n, width) = (self.side(), self.width());
        let mut both = self.beside(n, Some);
        let pivots = eliminate(&mut both.words, 2 * width, width);
        if pivots.len() < n {
            return None;
        }
        let mut inverse = Self::zeros(n, n);
        for (i, &j) in pivots.iter().enumerate() {
            inverse.words[j * width..][..width].copy_from_slice(&both.row(i)[width..]);
        }
        Some(inverse)
    }

    /// The solutions of `self * x = b`, or `None` if there are none.
    ///
    /// The kernel takes `cols` bytes for each of its `cols - rank` vectors. For one solution, use
    /// `solve_any`.
    #[track_caller]
    pub fn solve(&self, b: &[bool]) -> Option<BitSolutions> {
        let system = ReducedSystem::new(self, b)?;
        let mut is_free = vec![true; self.cols];
        system.pivots.iter().for_each(|&j| is_free[j] = false);
        let kernel = (0..self.cols).filter(|&j| is_free[j]).map(|j| {
            let mut x = system.express(j);
            x[j] = true;
            x
        });
        Some(BitSolutions {
            particular: system.particular(),
            kernel: kernel.collect(),
        })
    }

    /// The solution of `self * x = b` in which every free unknown is 0, or `None` if there is none.
    ///
    /// Its memory is proportional to the matrix and the solution.
    #[track_caller]
    pub fn solve_any(&self, b: &[bool]) -> Option<Vec<bool>> {
        Some(ReducedSystem::new(self, b)?.particular())
    }

    /// A copy with `cols` more columns from the next whole word on, and a 1 where `one_in_row` says.
    fn beside(&self, cols: usize, one_in_row: impl Fn(usize) -> Option<usize>) -> Self {
        let width = self.width();
        let mut both = Self::zeros(self.rows, 64 * width + cols);
        for i in 0..self.rows {
            let start = i * both.width();
            both.words[start..][..width].copy_from_slice(self.row(i));
            if let Some(j) = one_in_row(i) {
                both.flip(i, 64 * width + j);
            }
        }
        both
    }

    #[inline]
    fn width(&self) -> usize {
        words_for(self.cols)
    }

    fn row(&self, i: usize) -> &[u64] {
        &self.words[i * self.width()..][..self.width()]
    }

    #[inline]
    #[track_caller]
    fn word_of(&self, i: usize, j: usize) -> usize {
        assert!(i < self.rows && j < self.cols, "matrix index out of range");
        i * self.width() + j / 64
    }

    #[track_caller]
    fn side(&self) -> usize {
        assert!(self.rows == self.cols, "matrix is not square");
        self.rows
    }
}

/// A linear system that has a solution, in reduced form. The last column is the right-hand side.
struct ReducedSystem {
    both: BitMatrix,
    pivots: Vec<usize>,
    unknowns: usize,
}

impl ReducedSystem {
    #[track_caller]
    fn new(a: &BitMatrix, b: &[bool]) -> Option<Self> {
        assert!(a.rows == b.len(), "matrix and vector shapes do not match");
        let mut both = a.beside(1, |i| b[i].then_some(0));
        let pivots = eliminate(&mut both.words, a.width() + 1, a.width());
        let is_solvable = (pivots.len()..a.rows).all(|i| !both.get(i, both.cols - 1));
        is_solvable.then_some(ReducedSystem {
            both,
            pivots,
            unknowns: a.cols,
        })
    }

    /// The sum of pivot columns that makes column `j`.
    fn express(&self, j: usize) -> Vec<bool> {
        let mut x = vec![false; self.unknowns];
        for (i, &pivot) in self.pivots.iter().enumerate() {
            x[pivot] = self.both.get(i, j);
        }
        x
    }

    fn particular(&self) -> Vec<bool> {
        self.express(self.both.cols - 1)
    }
}

#[inline]
fn words_for(bits: usize) -> usize {
    bits / 64 + usize::from(bits % 64 != 0)
}

impl From<Vec<Vec<bool>>> for BitMatrix {
    #[track_caller]
    fn from(rows: Vec<Vec<bool>>) -> Self {
        let cols = rows.first().map_or(0, Vec::len);
        let is_even = rows.iter().all(|row| row.len() == cols);
        assert!(is_even, "matrix rows differ in length");
        Self::from_fn(rows.len(), cols, |i, j| rows[i][j])
    }
}

impl ops::Add for &BitMatrix {
    type Output = BitMatrix;
    #[track_caller]
    #[allow(clippy::suspicious_arithmetic_impl)]
    fn add(self, b: Self) -> BitMatrix {
        let fits = (self.rows, self.cols) == (b.rows, b.cols);
        assert!(fits, "matrix shapes do not match");
        let words = self
            .words
            .iter()
            .zip(&b.words)
            .map(|(x, y)| x ^ y)
            .collect();
        BitMatrix { words, ..*self }
    }
}

impl ops::Mul for &BitMatrix {
    type Output = BitMatrix;
    #[track_caller]
    fn mul(self, b: Self) -> BitMatrix {
        assert!(self.cols == b.rows, "matrix shapes do not match");
        let (mut product, width) = (BitMatrix::zeros(self.rows, b.cols), b.width());
        for (w, rows) in b.words.chunks(64 * width.max(1)).enumerate() {
            let selectors: Vec<_> = (0..self.rows).map(|i| self.row(i)[w]).collect();
            add_selected(&mut product.words, width, 0, &selectors, rows);
        }
        product
    }
}

/// The product with a column vector: a slice, an array or a `Vec`.
impl<V: AsRef<[bool]> + ?Sized> ops::Mul<&V> for &BitMatrix {
    type Output = Vec<bool>;
    #[track_caller]
    fn mul(self, v: &V) -> Vec<bool> {
        let v = v.as_ref();
        assert!(
            self.cols == v.len(),
            "matrix and vector shapes do not match"
        );
        let v = BitMatrix::from_fn(1, v.len(), |_, j| v[j]).words;
        let common = |i| {
            self.row(i)
                .iter()
                .zip(&v)
                .fold(0, |sum, (x, y)| sum ^ x & y)
        };
        (0..self.rows)
            .map(|i| u64::count_ones(common(i)) % 2 == 1)
            .collect()
    }
}

impl ops::Mul<BitMatrix> for &BitMatrix {
    type Output = BitMatrix;
    #[track_caller]
    fn mul(self, b: BitMatrix) -> BitMatrix {
        self * &b
    }
}

/// The other forms of the product with a column vector.
macro_rules! vector_products {
    ($($Matrix:ty, $Vector:ty $(, $N:ident)?;)*) => {$(
        impl<$(const $N: usize)?> ops::Mul<$Vector> for $Matrix {
            type Output = Vec<bool>;
            #[track_caller]
            fn mul(self, v: $Vector) -> Vec<bool> {
                <&BitMatrix>::mul(&self, &v[..])
            }
        }
    )*};
}
vector_products! {
    &BitMatrix, Vec<bool>;
    &BitMatrix, [bool; N], N;
    BitMatrix, Vec<bool>;
    BitMatrix, [bool; N], N;
    BitMatrix, &Vec<bool>;
    BitMatrix, &[bool; N], N;
    BitMatrix, &[bool];
}

/// The owned and the assigning form of one operator.
macro_rules! owned_forms {
    ($Op:ident::$op:ident, $Assign:ident::$assign:ident) => {
        impl<B: Borrow<BitMatrix>> ops::$Op<B> for BitMatrix {
            type Output = Self;
            #[track_caller]
            fn $op(self, b: B) -> Self {
                ops::$Op::$op(&self, b.borrow())
            }
        }
        impl<B: Borrow<BitMatrix>> ops::$Assign<B> for BitMatrix {
            #[track_caller]
            fn $assign(&mut self, b: B) {
                *self = ops::$Op::$op(&*self, b.borrow());
            }
        }
    };
}
owned_forms!(Add::add, AddAssign::add_assign);
owned_forms!(Mul::mul, MulAssign::mul_assign);

impl fmt::Display for BitMatrix {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let mut digits = vec![0; 64 * self.width()];
        for i in 0..self.rows {
            unpack_digits(self.row(i), &mut digits);
            f.write_str(if i > 0 { "\n" } else { "" })?;
            f.write_str(std::str::from_utf8(&digits[..self.cols]).unwrap())?;
        }
        Ok(())
    }
}

impl fmt::Debug for BitMatrix {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_list().entries(self.to_string().lines()).finish()
    }
}
