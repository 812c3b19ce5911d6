//! Determinant, inverse, rank, linear systems and the characteristic polynomial modulo a prime.
//!
//! These are methods of `Matrix`, from `matpow`, for every modint. Each is also a function for
//! `ModInt`s, with a `_dyn` twin for any modint.
//!
//! - **Range:** every prime modulus, and any shape, empty ones too. The determinant takes every
//!   modulus, prime or not.
//! - **Panics:** if the modulus is not prime where it must be, and on a shape that does not fit the
//!   operation.
//! - **Complexity:** O(n^3), and O(n^2 log m) more for the determinant. Tuned, a modulus below 2^30
//!   eliminates by blocks, at the pace of a matrix product. The kernel of `solve` takes up to n^2
//!   entries for n unknowns; `solve_any` has none.
//! - **Tested:** against cofactor expansion, against exhaustive search over small fields, and by
//!   substituting the answers back.
//!
//! ```
//! use snippets::{linalg::*, matpow::*, modint::*};
//! type Mint = ModInt998244353;
//!
//! let a = Matrix::from([[2, 1], [5, 3]].map(|row| row.map(Mint::new)));
//! assert_eq!((a.determinant(), a.rank()), (Mint::ONE, 2));
//! assert_eq!(a.inverse().unwrap() * &a, Matrix::identity(2));
//! assert_eq!(a.characteristic_polynomial(), [1, -5, 1].map(Mint::new));
//!
//! let b = [4, 11].map(Mint::new);
//! assert_eq!(a.solve_any(&b).unwrap(), [1, 2].map(Mint::new));
//! let solutions: LinearSolutions<Mint> = a.solve(&b).unwrap();
//! assert!(solutions.kernel.is_empty());
//! ```
#![doc(alias = "gauss")]
#![doc(alias = "determinant")]
#![doc(alias = "det")]
#![doc(alias = "charpoly")]

use crate::matpow::Matrix;
use crate::modint::ModInt;
use crate::prime::is_prime;
use crate::residue::Modular;
use crate::rowops::add_multiple;
#[cfg(feature = "tuned")]
use crate::tuned::block_elimination;

/// Every solution of a linear system: `particular` plus any combination of `kernel`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LinearSolutions<T> {
    /// The solution in which every free unknown is 0.
    pub particular: Vec<T>,
    /// A basis of the solutions of `a * x = 0`.
    pub kernel: Vec<Vec<T>>,
}

impl<T: Modular> Matrix<T> {
    /// The determinant of a square matrix, for any modulus.
    #[track_caller]
    pub fn determinant(&self) -> T {
        let n = self.side();
        #[cfg(feature = "tuned")]
        if let Some(determinant) = block_elimination::determinant(self) {
            return determinant;
        }
        let mut rows: Vec<Vec<T>> = (0..n).map(|i| self[i].to_vec()).collect();
        let (zero, mut product) = (T::default(), T::from(1));
        for j in 0..n {
            let (pivot, below) = rows[j..].split_first_mut().unwrap();
            for row in below {
                // Euclid's algorithm on two rows clears an entry, and needs no inverse.
                while row[j] != zero {
                    if let Some(times) = row[j].remainder().checked_div(pivot[j].remainder()) {
                        add_multiple(&mut row[j..], zero - T::from(times), &pivot[j..]);
                    }
                    if row[j] != zero {
                        std::mem::swap(row, pivot);
                        product = zero - product;
                    }
                }
            }
            product *= pivot[j];
        }
        product
    }

    /// The number of independent rows.
    #[track_caller]
    pub fn rank(&self) -> usize {
        check_prime::<T>();
        #[cfg(feature = "tuned")]
        if let Some(rank) = block_elimination::rank(self) {
            return rank;
        }
        to_echelon(&mut self.clone(), self.cols()).len()
    }

    /// The inverse of a square matrix, or `None` if it is singular.
    #[track_caller]
    pub fn inverse(&self) -> Option<Self> {
        let n = self.side();
        let mut both = Matrix::from_fn(n, 2 * n, |_, _| T::default());
        for i in 0..n {
            both[i][..n].copy_from_slice(&self[i]);
            both[i][n + i] = T::from(1);
        }
        if to_reduced(&mut both, n).len() < n {
            return None;
        }
        let mut entries = both.entries;
        (0..n).for_each(|i| entries.copy_within((2 * i + 1) * n..(2 * i + 2) * n, i * n));
        entries.truncate(n * n);
        entries.shrink_to_fit();
        Some(Matrix::from_flat(n, n, entries))
    }

    /// The solutions of `self * x = b`, or `None` if there are none.
    ///
    /// The kernel has `cols - rank` vectors of `cols` entries. For one solution, use `solve_any`.
    #[track_caller]
    pub fn solve(&self, b: &[T]) -> Option<LinearSolutions<T>> {
        let system = ReducedSystem::new(self, b)?;
        let free = (0..self.cols()).filter(|j| system.pivots.binary_search(j).is_err());
        let kernel = free.map(|j| {
            let mut x = system.express(j);
            x[j] = -T::from(1);
            x
        });
        Some(LinearSolutions {
            particular: system.express(self.cols()),
            kernel: kernel.collect(),
        })
    }

    /// The solution of `self * x = b` in which every free unknown is 0, or `None` if there is none.
    ///
    /// Its memory is proportional to the matrix.
    #[track_caller]
    pub fn solve_any(&self, b: &[T]) -> Option<Vec<T>> {
        Some(ReducedSystem::new(self, b)?.express(self.cols()))
    }

    /// The `n + 1` coefficients of `det(xI - self)`, from the constant term up.
    ///
    /// Krylov's method: reduce `v, va, va^2, ...` against the vectors so far, carrying after each
    /// the polynomial that made it. When a vector vanishes its polynomial is a factor of the
    /// answer, and a new chain starts from the product so far.
    #[track_caller]
    pub fn characteristic_polynomial(&self) -> Vec<T> {
        check_prime::<T>();
        let n = self.side();
        // The column of each vector's pivot, minus the pivot's inverse, and the vector.
        let mut basis: Vec<(usize, T, Vec<_>)> = Vec::new();
        let mut row = vec![T::default(); n + 1];
        row[n] = T::from(1);
        while let Some(free) = (0..n).find(|&j| basis.iter().all(|old| old.0 != j)) {
            row[free] = T::from(1);
            while let Some(pivot) = row[..n].iter().position(|x| *x != T::default()) {
                let mut next = vec![T::default(); n + 1];
                for i in 0..n {
                    add_multiple(&mut next, row[i], &self[i]);
                }
                next.extend_from_slice(&row[n..]);
                basis.push((pivot, -row[pivot].inv(), row));
                for (pivot, scale, old) in &basis {
                    let factor = next[*pivot] * *scale;
                    add_multiple(&mut next[*pivot..], factor, &old[*pivot..]);
                }
                row = next;
            }
            // Later chains work modulo these vectors, so their polynomials no longer count.
            basis.iter_mut().for_each(|old| old.2.truncate(n));
        }
        row.split_off(n)
    }
}

/// A linear system that has a solution, in reduced form. The last column is the right-hand side.
struct ReducedSystem<T> {
    both: Matrix<T>,
    pivots: Vec<usize>,
}

impl<T: Modular> ReducedSystem<T> {
    #[track_caller]
    fn new(a: &Matrix<T>, b: &[T]) -> Option<Self> {
        assert!(a.rows() == b.len(), "matrix and vector shapes do not match");
        let n = a.cols();
        let mut both = Matrix::from_fn(b.len(), n + 1, |i, j| if j < n { a[i][j] } else { b[i] });
        let pivots = to_reduced(&mut both, n);
        let is_solvable = (pivots.len()..b.len()).all(|i| both[i][n] == T::default());
        is_solvable.then_some(ReducedSystem { both, pivots })
    }

    /// The combination of the pivot columns that makes column `j`.
    fn express(&self, j: usize) -> Vec<T> {
        let mut x = vec![T::default(); self.both.cols() - 1];
        for (i, &pivot) in self.pivots.iter().enumerate() {
            x[pivot] = self.both[i][j];
        }
        x
    }
}

/// Has the compiler test a constant modulus, so that it generates no code for the test.
struct Fixed<T>(T);

impl<T: Modular> Fixed<T> {
    const IS_PRIME: bool = matches!(T::FIXED_MODULUS, Some(m) if is_prime(m as u64));
}

#[track_caller]
fn check_prime<T: Modular>() {
    assert!(
        Fixed::<T>::IS_PRIME || is_prime(T::modulus()),
        "modulus must be prime"
    );
}

/// Gaussian elimination on the first `cols` columns, to row echelon form with every pivot 1.
/// Returns the column of the pivot of each row that has one.
fn to_echelon<T: Modular>(a: &mut Matrix<T>, cols: usize) -> Vec<usize> {
    let mut pivots = Vec::new();
    for j in 0..cols {
        let top = pivots.len();
        if let Some(found) = (top..a.rows()).find(|&i| a[i][j] != T::default()) {
            let mut row = vec![T::default(); a.cols() - j];
            add_multiple(&mut row, T::from(1) / a[found][j], &a[found][j..]);
            let displaced = a[top].to_vec();
            a[found].copy_from_slice(&displaced);
            a[top][j..].copy_from_slice(&row);
            for i in top + 1..a.rows() {
                eliminate(&mut a[i][j..], &row);
            }
            pivots.push(j);
        }
    }
    pivots
}

/// `to_echelon`, and on to the reduced form, in which a pivot is alone in its column.
#[track_caller]
fn to_reduced<T: Modular>(a: &mut Matrix<T>, cols: usize) -> Vec<usize> {
    check_prime::<T>();
    #[cfg(feature = "tuned")]
    if let Some(pivots) = block_elimination::to_reduced(a, cols) {
        return pivots;
    }
    let pivots = to_echelon(a, cols);
    for (bottom, &j) in pivots.iter().enumerate().rev() {
        let row = a[bottom][j..].to_vec();
        for i in 0..bottom {
            eliminate(&mut a[i][j..], &row);
        }
    }
    pivots
}

/// Clears the first entry of `target` with `row`, which begins with 1.
fn eliminate<T: Modular>(target: &mut [T], row: &[T]) {
    let factor = T::default() - target[0];
    add_multiple(target, factor, row);
}

/// `a.determinant()` for `ModInt`s.
#[track_caller]
pub fn determinant<const M: u32>(a: &Matrix<ModInt<M>>) -> ModInt<M> {
    a.determinant()
}

/// `a.determinant()`.
#[track_caller]
pub fn determinant_dyn<T: Modular>(a: &Matrix<T>) -> T {
    a.determinant()
}

/// `a.rank()` for `ModInt`s.
#[track_caller]
pub fn rank<const M: u32>(a: &Matrix<ModInt<M>>) -> usize {
    a.rank()
}

/// `a.rank()`.
#[track_caller]
pub fn rank_dyn<T: Modular>(a: &Matrix<T>) -> usize {
    a.rank()
}

/// `a.inverse()` for `ModInt`s.
#[track_caller]
pub fn inverse_matrix<const M: u32>(a: &Matrix<ModInt<M>>) -> Option<Matrix<ModInt<M>>> {
    a.inverse()
}

/// `a.inverse()`.
#[track_caller]
pub fn inverse_matrix_dyn<T: Modular>(a: &Matrix<T>) -> Option<Matrix<T>> {
    a.inverse()
}

/// `a.solve(b)` for `ModInt`s.
#[track_caller]
pub fn solve_linear<const M: u32>(
    a: &Matrix<ModInt<M>>,
    b: &[ModInt<M>],
) -> Option<LinearSolutions<ModInt<M>>> {
    a.solve(b)
}

/// `a.solve(b)`.
#[track_caller]
pub fn solve_linear_dyn<T: Modular>(a: &Matrix<T>, b: &[T]) -> Option<LinearSolutions<T>> {
    a.solve(b)
}

/// `a.characteristic_polynomial()` for `ModInt`s.
#[track_caller]
pub fn characteristic_polynomial<const M: u32>(a: &Matrix<ModInt<M>>) -> Vec<ModInt<M>> {
    a.characteristic_polynomial()
}

/// `a.characteristic_polynomial()`.
#[track_caller]
pub fn characteristic_polynomial_dyn<T: Modular>(a: &Matrix<T>) -> Vec<T> {
    a.characteristic_polynomial()
}
