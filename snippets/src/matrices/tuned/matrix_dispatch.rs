//! Which kernel takes a matrix product or power, by its size and the type of its entries.

use crate::matpow::{FixedMatrix, Matrix, Semiring};
use crate::residue::Modular;
use crate::tuned::lanes::fits_lanes;
use crate::tuned::{frobenius_power, strassen_product};

/// `a * b`, in the loop order that the compiler vectorizes best.
pub(crate) fn row_by_row<T: Semiring>(a: &Matrix<T>, b: &Matrix<T>) -> Matrix<T> {
    let mut c = Matrix::<T>::zeros(a.rows(), b.cols());
    for i in 0..a.rows() {
        for (k, x) in a[i].iter().enumerate() {
            for (sum, y) in c[i].iter_mut().zip(&b[k]) {
                *sum = sum.plus(&x.times(y));
            }
        }
    }
    c
}

pub(crate) fn modular_product<T: Modular>(a: &Matrix<T>, b: &Matrix<T>) -> Matrix<T> {
    // The kernel pads every side to a multiple of eight, which thin matrices do not repay.
    if !fits_lanes::<T>() || a.rows().min(a.cols()).min(b.cols()) <= 4 {
        return row_by_row(a, b);
    }
    let entries = strassen_product::product(&a.entries, &b.entries, b.cols(), T::modulus() as u32);
    Matrix::from_flat(a.rows(), b.cols(), entries)
}

pub(crate) fn modular_power<T: Modular>(a: &Matrix<T>, k: u64) -> Option<Matrix<T>> {
    let (n, bits) = (a.rows(), 64 - k.leading_zeros() as usize);
    // A change of basis saves products once `bits` passes about 2 sqrt(n).
    if T::modulus() > 1 && n >= 32 && bits * bits >= 4 * n + 400 {
        if let Some(power) = frobenius_power::power(a, k) {
            return Some(power);
        }
    }
    match n {
        2 => Some(fixed_power::<T, 2>(a, k)),
        3 => Some(fixed_power::<T, 3>(a, k)),
        4 => Some(fixed_power::<T, 4>(a, k)),
        5.. if fits_lanes::<T>() => {
            let entries = strassen_product::power(&a.entries, n, k, T::modulus() as u32)?;
            Some(Matrix::from_flat(n, n, entries))
        }
        _ => None,
    }
}

/// `a^k`, for an `a` so small that it belongs in registers.
fn fixed_power<T: Modular, const N: usize>(a: &Matrix<T>, k: u64) -> Matrix<T> {
    let power = FixedMatrix::<T, N>::from_fn(|i, j| a[i][j]).pow(k);
    Matrix::from_flat(N, N, power.concat())
}
