//! Matrices and their powers, over modints, plain numbers, min-plus or a semiring of your own.
//!
//! [`matpow`] takes plain rows of `u64` and a modulus. [`Matrix`] has any shape and operators.
//! [`FixedMatrix`] is square, `Copy` and never allocates, and its bundle is much smaller: take it
//! for a small size that is known beforehand. Both have `+`, `-`, `*` and their assigning forms,
//! and `*` also takes a column vector, or an integer, float or modint, on the right. The snippet
//! `linalg` gives `Matrix` its `determinant`, `rank`, `inverse` and `solve`.
//!
//! - **Range:** any shape, empty ones too, and any exponent; `a.pow(0)` is the identity. Entries
//!   are anything that implements [`Semiring`].
//! - **Panics:** on mismatched shapes, ragged rows, a modulus of 0, a negative exponent, and when
//!   plain integers or [`MinPlus`] weights overflow, in release too. Use `std::num::Wrapping` to
//!   work modulo 2^64.
//! - **Complexity:** O(n^3) a product and O(n^3 log k) a power. Tuned, a modulus below 2^30 uses
//!   AVX2 where there is one, and Strassen's method when large. Modulo a large prime, large powers
//!   of a `Matrix` take a few products' time, whatever the exponent.
//! - **Tested:** against the triple loop and repeated squaring on plain integers, for moduli from 1
//!   to `u64::MAX`.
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

#[path = "matpow/fixed_matrix.rs"]
mod fixed_matrix;
#[path = "matpow/matrix.rs"]
mod matrix;
#[path = "matpow/min_plus.rs"]
mod min_plus;
#[path = "matpow/semiring.rs"]
mod semiring;
#[path = "matpow/shared.rs"]
mod shared;

pub use self::{fixed_matrix::FixedMatrix, matrix::Matrix, min_plus::MinPlus, semiring::Semiring};

use self::shared::check_shapes;
#[cfg(feature = "tuned")]
use crate::tuned::integer_matrices;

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
