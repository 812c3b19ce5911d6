//! What the polynomial snippets share: products that avoid needless padding, and small rewrites.

use crate::convolution::convolution_dyn;
use crate::residue::Modular;
use crate::rowops::{add_multiple, dot};
use crate::series::{first_terms, quotient, up_to};
#[cfg(feature = "tuned")]
use crate::tuned::middle_product::terms_by_cyclic_product;
use std::ops::Range;

/// `f * g`. A degree that is a power of two would double the transform for the sake of one term,
/// so then the top term of `f` is multiplied apart.
pub(crate) fn full_product<T: Modular>(f: &[T], g: &[T]) -> Vec<T> {
    match f.split_last() {
        Some((&top, rest)) if !g.is_empty() && (rest.len() + g.len() - 1).is_power_of_two() => {
            let mut product = first_terms(convolution_dyn(rest, g), rest.len() + g.len());
            add_multiple(&mut product[rest.len()..], top, g);
            product
        }
        _ => convolution_dyn(f, g),
    }
}

/// Multiplies `f` by `a + b x`.
#[inline]
pub(crate) fn multiply_by_linear<T: Modular>(f: &mut Vec<T>, a: T, b: T) {
    let mut below = T::default();
    for c in f.iter_mut() {
        (*c, below) = (dot([*c, below].iter().zip(&[a, b])), *c);
    }
    f.push(below * b);
}

/// The given `terms` of `f * g`.
pub(crate) fn product_terms<T: Modular>(f: &[T], g: &[T], terms: Range<usize>) -> Vec<T> {
    let (f, g) = (up_to(f, terms.end), up_to(g, terms.end));
    #[cfg(feature = "tuned")]
    if let Some(product) = terms_by_cyclic_product(f, g, terms.clone()) {
        return product;
    }
    let mut product = first_terms(convolution_dyn(f, g), terms.end);
    product.drain(..terms.start);
    product
}

/// The terms of `long * short` to which every term of `short` contributes. `short` is not empty.
pub(crate) fn middle_product<T: Modular>(long: &[T], short: &[T]) -> Vec<T> {
    product_terms(long, short, short.len() - 1..long.len())
}

/// For each `i` below `n`, the sum of `f[i + j] * h[j]`, where `h` is the series `1 / g`.
pub(crate) fn transposed_quotient<T: Modular>(f: &[T], g: &[T], n: usize) -> Vec<T> {
    first_terms(reversed(&quotient(&reversed(f), g, f.len())), n)
}

pub(crate) fn reversed<T: Copy>(f: &[T]) -> Vec<T> {
    f.iter().rev().copied().collect()
}

/// `f(-x)`.
pub(crate) fn mirrored<T: Modular>(mut f: Vec<T>) -> Vec<T> {
    for c in f.iter_mut().skip(1).step_by(2) {
        *c = -*c;
    }
    f
}

/// Multiplies each term of `f` by its factor.
pub(crate) fn termwise<T: Modular>(mut f: Vec<T>, factors: &[T]) -> Vec<T> {
    for (c, &factor) in f.iter_mut().zip(factors) {
        *c *= factor;
    }
    f
}

/// `f` times a constant.
pub(crate) fn scaled<T: Modular>(f: &[T], factor: T) -> Vec<T> {
    f.iter().map(|&c| c * factor).collect()
}
