//! Shifting a polynomial from f(x) to f(x + c), by its coefficients (Taylor shift) or by its samples.
//!
//! A polynomial is a slice of `ModInt` or `DynModInt`, from the constant term up.
//!
//! - **Range:** any `c`, and n terms or samples, up to 2^25. The modulus must have no prime factor
//!   below n, and `shift_samples` is for a prime.
//! - **Panics:** on such a factor, and as `shift_samples` says.
//! - **Complexity:** O(n log n), where n includes the number of samples wanted.
//! - **Tested:** against Horner's rule on plain integers, for moduli from 1 to `u64::MAX`.
//!
//! ```
//! use snippets::{modint::*, polyshift::*};
//! type Mint = ModInt998244353;
//!
//! let square = [0, 0, 1].map(Mint::new);
//! assert_eq!(taylor_shift(&square, Mint::new(3)), [9, 6, 1].map(Mint::new));
//! let samples = [0, 1, 4].map(Mint::new);
//! assert_eq!(shift_samples(&samples, Mint::new(10), 2), [100, 121].map(Mint::new));
//! ```
#![doc(alias = "taylor")]
#![doc(alias = "taylor_shift")]
#![doc(alias = "shift_samples")]

use crate::modtables::{factorials, inverses, powers};
use crate::polyops::{middle_product, mirrored, product_terms, reversed, termwise};
use crate::residue::Modular;

/// The coefficients of `f(x + c)`, as many as `f` has.
#[track_caller]
pub fn taylor_shift<T: Modular>(f: &[T], c: T) -> Vec<T> {
    // Term i, times i!, is the sum over j of f[i + j] (i + j)! times c^j / j!.
    let (factorials, inverses) = factorials::<T>(f.len().saturating_sub(1));
    let mut derivatives = termwise(factorials, f);
    derivatives.reverse();
    let exp: Vec<T> = inverses
        .iter()
        .zip(powers(c))
        .map(|(&a, b)| a * b)
        .collect();
    let mut shifted = product_terms(&derivatives, &exp, 0..f.len());
    shifted.reverse();
    termwise(shifted, &inverses)
}

/// `count` values `f(c), f(c + 1), ...` of the polynomial of least degree with `f(i) = samples[i]`.
///
/// A modulus that is not prime panics if some `c + j - i` is not 0 and has no inverse.
#[track_caller]
pub fn shift_samples<T: Modular>(samples: &[T], c: T, count: usize) -> Vec<T> {
    let (n, one) = (samples.len(), T::from(1));
    if n == 0 || count == 0 {
        return vec![T::default(); count];
    }
    // By Lagrange, f(x) is the product of all x - i, times the sum of weights[i] / (x - i).
    let (_, below) = factorials::<T>(n - 1);
    let above = reversed(&mirrored(below.clone()));
    let weights = termwise(termwise(below, &above), samples);
    // Every x - i that occurs. Where one is 0, x has a sample, so 1 may stand in for it.
    let first = c - T::from(n as u64 - 1);
    let len = count.checked_add(n - 1).expect("too many samples");
    let gaps = (0..len).map(|i| first + T::from(i as u64));
    let gaps: Vec<T> = gaps
        .map(|d| if d == T::default() { one } else { d })
        .collect();
    let reciprocals = inverses(&gaps).expect("modulus must be prime");
    let mut values = middle_product(&reciprocals, &weights);
    let mut product: T = gaps[..n - 1].iter().copied().product();
    for (j, value) in values.iter_mut().enumerate() {
        product *= gaps[j + n - 1];
        *value = match (c + T::from(j as u64)).remainder() {
            x if x < n as u64 => samples[x as usize],
            _ => *value * product,
        };
        product *= reciprocals[j];
    }
    values
}
