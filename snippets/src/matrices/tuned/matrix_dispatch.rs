//! Which kernel takes a matrix product or power, by its size and the type of its entries.

use crate::dynmodint::TaggedModInt;
use crate::matpow::{array_product, Matrix, Semiring};
use crate::modint::ModInt;
use crate::modint64::ModInt64;
use crate::residue::Modular;
use crate::rowops::dot;
use crate::tuned::lanes::{fits_lanes, modints, residues};
use crate::tuned::window_power::window_power;
use crate::tuned::{cayley_power, frobenius_power, strassen_product};

/// An impl for each type, where a blanket one would bring the kernels into every matrix's bundle.
macro_rules! modular_semiring {
    ($Type:ident<const $NAME:ident: $Int:ty>) => {
        impl<const $NAME: $Int> Semiring for $Type<$NAME> {
            fn zero() -> Self {
                Self::default()
            }
            fn one() -> Self {
                Self::new(1)
            }
            fn plus(&self, other: &Self) -> Self {
                self + other
            }
            fn times(&self, other: &Self) -> Self {
                self * other
            }
            #[inline]
            fn dot_product(a: &[Self], b: &[Self]) -> Self {
                dot(a.iter().zip(b))
            }
            fn matrix_product(a: &Matrix<Self>, b: &Matrix<Self>) -> Vec<Self> {
                modular_product(a, b)
            }
            fn matrix_power(a: &Matrix<Self>, k: u64) -> Vec<Self> {
                modular_power(a, k)
            }
        }
    };
}
modular_semiring!(ModInt<const M: u32>);
modular_semiring!(ModInt64<const M: u64>);
modular_semiring!(TaggedModInt<const TAG: u8>);

fn modular_product<T: Modular + Semiring>(a: &Matrix<T>, b: &Matrix<T>) -> Vec<T> {
    // The kernel pads every side to a multiple of eight, which thin matrices do not repay.
    if !fits_lanes::<T>() || a.rows().min(a.cols()).min(b.cols()) <= 4 {
        return row_by_row(a, b);
    }
    let (x, y) = (residues(&a.entries), residues(&b.entries));
    modints(strassen_product::product(
        &x,
        &y,
        b.cols(),
        T::modulus() as u32,
    ))
}

fn modular_power<T: Modular + Semiring>(a: &Matrix<T>, k: u64) -> Vec<T> {
    let (n, bits) = (a.rows(), 64 - k.leading_zeros() as usize);
    // The characteristic polynomial saves products once `bits` passes about 2 sqrt(n).
    if T::modulus() > 1 && n >= 32 && bits * bits >= 4 * n + 400 {
        let similar = (n >= 64).then(|| frobenius_power::power(a, k)).flatten();
        if let Some(power) = similar.or_else(|| cayley_power::power(a, k)) {
            return power.entries;
        }
    }
    match n {
        2 => array_power::<_, 2>(a, k),
        3 => array_power::<_, 3>(a, k),
        4 => array_power::<_, 4>(a, k),
        5.. if fits_lanes::<T>() => {
            let entries = residues(&a.entries);
            modints(strassen_product::power(&entries, n, k, T::modulus() as u32))
        }
        _ => windowed_power(a, k),
    }
}

/// The entries of `a * b`, in the loop order that the compiler vectorizes best.
pub(crate) fn row_by_row<T: Semiring>(a: &Matrix<T>, b: &Matrix<T>) -> Vec<T> {
    let mut c = Matrix::<T>::zeros(a.rows(), b.cols());
    for i in 0..a.rows() {
        for (k, x) in a[i].iter().enumerate() {
            for (sum, y) in c[i].iter_mut().zip(&b[k]) {
                *sum = sum.plus(&x.times(y));
            }
        }
    }
    c.entries
}

/// The entries of `a^k` for `k > 0`, in fewer products than squaring and multiplying takes.
pub(crate) fn windowed_power<T: Semiring>(a: &Matrix<T>, k: u64) -> Vec<T> {
    window_power(a, k, |c, a, b| *c = a * b).entries
}

/// The entries of `a^k`, for an `a` so small that it belongs in registers.
fn array_power<T: Semiring + Copy, const N: usize>(a: &Matrix<T>, k: u64) -> Vec<T> {
    let base = std::array::from_fn(|i| std::array::from_fn(|j| a[i][j]));
    window_power(&base, k, array_product::<T, N>).concat()
}
