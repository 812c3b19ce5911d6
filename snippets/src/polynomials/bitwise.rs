//! AND, OR and XOR convolution; sums over subsets and supersets; the Walsh-Hadamard transform.
//!
//! An index is a bit mask. A convolution pads its operands with zeros to one power of two, which is
//! the length of its result. It gives nothing if either is empty.
//!
//! - **Range:** modints of every modulus, primitive integers and `f64`; slices of any length, but a
//!   power of two for the Walsh-Hadamard transform. Integers are convolved in `i128`.
//! - **Panics:** when an integer overflows, in release builds too, and as noted on each function.
//! - **Complexity:** O(n log n) for n values. Tuned, xor convolution uses AVX2 where there is one,
//!   for an odd modulus below 2^30.
//! - **Tested:** against the sums over all pairs of indices, for moduli from 1 to `u64::MAX`.
//!
//! ```
//! use snippets::bitwise::*;
//!
//! let mut a = [1, 2, 3, 4];
//! assert_eq!(xor_convolution(&a, &[0, 1]), [2, 1, 4, 3]);
//! assert_eq!(or_convolution(&a, &[0, 1]), [0, 3, 0, 7]);
//! subset_zeta(&mut a);
//! assert_eq!(a, [1, 3, 4, 10]);
//! ```
#![doc(alias = "sos")]
#![doc(alias = "zeta")]
#![doc(alias = "fwht")]
#![doc(alias = "hadamard")]
#![doc(alias = "xor_convolution")]

use crate::ring::{convolve_by, mask_count, Ring};
#[cfg(feature = "tuned")]
use crate::tuned::xor_lanes::xor_in_lanes;

/// For each bit in turn, applies `op` to each value without that bit and its partner with it.
fn for_each_pair<T>(values: &mut [T], mut op: impl FnMut(&mut T, &mut T)) {
    let mut bit = 1;
    while bit < values.len() {
        for block in values.chunks_mut(2 * bit) {
            let (without, with) = block.split_at_mut(bit.min(block.len()));
            without.iter_mut().zip(with).for_each(|(x, y)| op(x, y));
        }
        bit *= 2;
    }
}

/// Replaces each `values[s]` with the sum over the subsets of `s`.
pub fn subset_zeta<T: Ring>(values: &mut [T]) {
    subset_zeta_by(values, T::plus);
}

/// Undoes `subset_zeta`.
pub fn subset_mobius<T: Ring>(values: &mut [T]) {
    for_each_pair(values, |x, y| *y = y.minus(*x));
}

/// Replaces each `values[s]` with the sum over the supersets of `s`.
pub fn superset_zeta<T: Ring>(values: &mut [T]) {
    superset_zeta_by(values, T::plus);
}

/// Undoes `superset_zeta`.
pub fn superset_mobius<T: Ring>(values: &mut [T]) {
    for_each_pair(values, |x, y| *x = x.minus(*y));
}

/// `subset_zeta` with any associative and commutative `op` for the sum, such as `max`.
pub fn subset_zeta_by<T: Copy>(values: &mut [T], mut op: impl FnMut(T, T) -> T) {
    for_each_pair(values, |x, y| *y = op(*x, *y));
}

/// `superset_zeta` with any associative and commutative `op` for the sum, such as `max`.
pub fn superset_zeta_by<T: Copy>(values: &mut [T], mut op: impl FnMut(T, T) -> T) {
    for_each_pair(values, |x, y| *x = op(*x, *y));
}

/// Replaces each `values[s]` with the sum of all `values[t]`, negated where `s & t` has an odd
/// number of bits. Panics unless the length is 0 or a power of two.
#[track_caller]
pub fn walsh_hadamard<T: Ring>(values: &mut [T]) {
    let fits = values.len().count_ones() <= 1;
    assert!(fits, "the length must be a power of two");
    for_each_pair(values, |x, y| (*x, *y) = (x.plus(*y), x.minus(*y)));
}

/// Undoes `walsh_hadamard`. That divides by the length, so it panics for an even modulus, and for
/// integers that leave a remainder.
#[track_caller]
pub fn inverse_walsh_hadamard<T: Ring>(values: &mut [T]) {
    walsh_hadamard(values);
    if values.len() > 1 {
        T::divide_by_len(values);
    }
}

/// The sums `c[k]` of `a[i] * b[j]` over `i & j == k`.
pub fn and_convolution<T: Ring>(a: &[T], b: &[T]) -> Vec<T> {
    convolve_by([a, b], mask_count(a, b), superset_zeta, superset_mobius)
}

/// The sums `c[k]` of `a[i] * b[j]` over `i | j == k`.
pub fn or_convolution<T: Ring>(a: &[T], b: &[T]) -> Vec<T> {
    convolve_by([a, b], mask_count(a, b), subset_zeta, subset_mobius)
}

/// The sums `c[k]` of `a[i] * b[j]` over `i ^ j == k`.
pub fn xor_convolution<T: Ring>(a: &[T], b: &[T]) -> Vec<T> {
    #[cfg(feature = "tuned")]
    if T::IS_MODINT {
        if let Some(product) = xor_in_lanes(a, b) {
            return product;
        }
    }
    if T::MAY_HAVE_EVEN_MODULUS {
        if let Some(m) = T::modulus_if_any().filter(|m| m % 2 == 0) {
            return xor_over_integers(a, b, m);
        }
    }
    xor_by_transform(a, b)
}

fn xor_by_transform<T: Ring>(a: &[T], b: &[T]) -> Vec<T> {
    let len = mask_count(a, b);
    convolve_by([a, b], len, walsh_hadamard, inverse_walsh_hadamard)
}

/// An even modulus cannot divide by the length, so this convolves the remainders exactly, in
/// halves of 32 bits, and reduces afterwards.
fn xor_over_integers<T: Ring>(a: &[T], b: &[T], m: u64) -> Vec<T> {
    let half = |f: &[T], shift: u32| -> Vec<i128> {
        let bits = |x: &T| (x.to_word() >> shift) as u32 as i128;
        f.iter().map(bits).collect()
    };
    let mut product = vec![T::default(); mask_count(a, b)];
    for &(i, j) in &[(0, 0), (0, 32), (32, 0), (32, 32)] {
        if (m - 1) >> i.max(j) != 0 {
            let weight = T::from_word(1 << i).times(T::from_word(1 << j));
            let terms = xor_by_transform(&half(a, i), &half(b, j));
            for (sum, term) in product.iter_mut().zip(terms) {
                *sum = sum.plus(T::from_word((term % m as i128) as u64).times(weight));
            }
        }
    }
    product
}
