//! Matrix powers through the characteristic polynomial, by the Cayley-Hamilton theorem.

use crate::linalg::charpoly;
use crate::matpow::{Matrix, Semiring};
use crate::residue::Modular;
use crate::rowops::add_multiple;

/// `a^k` in about `2 * sqrt(n)` products, or `None` if `charpoly` fails. The modulus is at least 2.
pub(crate) fn power<T: Modular + Semiring>(a: &Matrix<T>, k: u64) -> Option<Matrix<T>> {
    let (n, remainder) = (a.rows(), power_of_x(k, &charpoly(a)?));
    // Paterson and Stockmeyer: Horner's rule in a^stride, over sums of the lower powers.
    let stride = (n as f64).sqrt().ceil() as usize;
    let mut powers = vec![Matrix::identity(n), a.clone()];
    for i in 1..stride {
        powers.push(&powers[i] * a);
    }
    let mut result = Matrix::zeros(n, n);
    for (i, coefficients) in remainder.chunks(stride).rev().enumerate() {
        if i > 0 {
            result = &result * &powers[stride];
        }
        for (&c, power) in coefficients.iter().zip(&powers) {
            add_multiple(&mut result.entries, c, &power.entries);
        }
    }
    Some(result)
}

/// `x^k` modulo a monic polynomial that is not constant, for `k > 0`.
pub(crate) fn power_of_x<T: Modular>(k: u64, modulus: &[T]) -> Vec<T> {
    let (n, mut remainder) = (modulus.len() - 1, vec![T::from(1)]);
    for bit in (0..64 - k.leading_zeros()).rev() {
        let mut square = vec![T::default(); 2 * n];
        for (i, &c) in remainder.iter().enumerate() {
            add_multiple(&mut square[i + (k >> bit & 1) as usize..], c, &remainder);
        }
        divide(&mut square, modulus);
        square.truncate(n);
        remainder = square;
    }
    remainder
}

/// Long division by a monic polynomial, in place: `f` becomes the remainder and then the quotient.
pub(crate) fn divide<T: Modular>(f: &mut [T], divisor: &[T]) {
    let n = divisor.len() - 1;
    for i in (n..f.len()).rev() {
        let factor = -f[i];
        add_multiple(&mut f[i - n..], factor, &divisor[..n]);
    }
}
