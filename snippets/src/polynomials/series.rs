//! Power series: inverse, log, exp and power; polynomial division, and interpolation at one point.
//!
//! A series or polynomial is a slice of `ModInt` or `DynModInt`, from the constant term up. Terms
//! past its end are 0. A function that takes `n` returns exactly `n` terms.
//!
//! - **Range:** any modulus, and up to 2^25 terms. `series_log`, `series_exp` and `interpolate`
//!   divide by 1 to n - 1, so the modulus must have no prime factor below n.
//! - **Panics:** on such a factor, and as each function says.
//! - **Complexity:** O(n log n), by Newton's method; O(n) for `interpolate`. `series_pow` takes
//!   O(n log n log k) if the modulus has a prime factor below n or in the lowest term.
//! - **Tested:** by substituting the results into their defining equations, with quadratic products
//!   on plain integers, for moduli from 1 to `u64::MAX`.
//!
//! ```
//! use snippets::{modint::*, series::*};
//! type Mint = ModInt998244353;
//!
//! let f = [1, -1, -1].map(Mint::new);
//! assert_eq!(series_inv(&f, 6), [1, 1, 2, 3, 5, 8].map(Mint::new));
//! assert_eq!(series_exp(&series_log(&f, 3), 3), f);
//! assert_eq!(series_pow(&f, 2, 4), [1, -2, -1, 2].map(Mint::new));
//!
//! let (quotient, remainder) = poly_div_rem(&f, &[0, 1].map(Mint::new));
//! assert_eq!((&quotient[..], &remainder[..]), (&f[1..], &f[..1]));
//! assert_eq!(interpolate(&[0, 1, 4].map(Mint::new), Mint::new(10)).val(), 100);
//! ```
#![doc(alias = "fps")]
#![doc(alias = "poly")]
#![doc(alias = "polynomial")]
#![doc(alias = "lagrange")]

use crate::binpow::binpow_by;
use crate::convolution::convolution_dyn;
use crate::residue::Modular;
#[cfg(feature = "tuned")]
use crate::tuned::newton_series;

/// The first `n` terms of `1 / f`. Panics unless the constant term has an inverse.
#[track_caller]
pub fn series_inv<T: Modular>(f: &[T], n: usize) -> Vec<T> {
    let first = term(f, 0).checked_inv();
    let first = first.expect("the constant term has no inverse");
    #[cfg(feature = "tuned")]
    if let Some(inverse) = newton_series::inverse(f, n) {
        return inverse;
    }
    let mut g = Vec::with_capacity(n);
    g.push(first);
    while g.len() < n {
        // g - g (f g - 1) is right to twice as many terms as g.
        let len = n.min(2 * g.len());
        let error = &product(f, &g, len)[g.len()..];
        let correction = product(&g, error, error.len());
        g.extend(correction.iter().map(|&c| T::default() - c));
    }
    first_terms(g, n)
}

/// The first `n` terms of `log f`. Panics unless the constant term is 1.
#[track_caller]
pub fn series_log<T: Modular>(f: &[T], n: usize) -> Vec<T> {
    assert!(term(f, 0) == T::from(1), "the constant term must be 1");
    logarithm(f, &reciprocals(n).expect(SMALL_FACTOR))
}

/// `log f` is the integral of `f' / f`. It has as many terms as there are `reciprocals`.
fn logarithm<T: Modular>(f: &[T], reciprocals: &[T]) -> Vec<T> {
    let n = reciprocals.len();
    let mut log = quotient(&times_index(f, n), f, n);
    for (c, &reciprocal) in log.iter_mut().zip(reciprocals) {
        *c *= reciprocal;
    }
    log
}

/// The first `n` terms of `exp f`. Panics unless the constant term is 0.
#[track_caller]
pub fn series_exp<T: Modular>(f: &[T], n: usize) -> Vec<T> {
    assert!(term(f, 0) == T::default(), "the constant term must be 0");
    exponential(f, &reciprocals(n).expect(SMALL_FACTOR))
}

/// `exp f`, to as many terms as there are `reciprocals`.
pub(crate) fn exponential<T: Modular>(f: &[T], reciprocals: &[T]) -> Vec<T> {
    let n = reciprocals.len();
    #[cfg(feature = "tuned")]
    if let Some(exp) = newton_series::exponential(f, reciprocals) {
        return exp;
    }
    let mut g = vec![T::from(1)];
    while g.len() < n {
        // g + g (f - log g) is right to twice as many terms as g.
        let len = n.min(2 * g.len());
        let log = logarithm(&g, &reciprocals[..len]);
        let error: Vec<T> = (g.len()..len).map(|i| term(f, i) - log[i]).collect();
        g.extend(product(&g, &error, error.len()));
    }
    first_terms(g, n)
}

/// The first `n` terms of `f` to the power `k`, for any `f`. The power 0 is 1.
pub fn series_pow<T: Modular>(f: &[T], k: u64, n: usize) -> Vec<T> {
    // Leading zeros only shift the power.
    let zeros = f.iter().take_while(|&&c| c == T::default()).count();
    let shift = k.saturating_mul(zeros as u64).min(n as u64) as usize;
    let (f, len) = (&f[zeros..], n - shift);
    let scaled = |f: &[T], by: T| -> Vec<T> { f.iter().take(len).map(|&c| c * by).collect() };
    let power = match (term(f, 0).checked_inv(), reciprocals(len)) {
        (Some(inverse), Some(reciprocals)) if k > 4 && len > 0 => {
            let log = logarithm(&scaled(f, inverse), &reciprocals);
            let power = exponential(&scaled(&log, T::from(k)), &reciprocals);
            scaled(&power, binpow_by(term(f, 0), k, T::from(1), |&a, &b| a * b))
        }
        _ => binpow_by(f.to_vec(), k, vec![T::from(1)], |a, b| product(a, b, len)),
    };
    first_terms([vec![T::default(); shift], power].concat(), n)
}

/// The quotient and remainder of polynomials, each without trailing zeros.
///
/// Panics unless the highest nonzero term of `g` has an inverse.
#[track_caller]
pub fn poly_div_rem<T: Modular>(f: &[T], g: &[T]) -> (Vec<T>, Vec<T>) {
    let (f, g) = (trimmed(f), trimmed(g));
    let invertible = term(g, g.len().saturating_sub(1)).checked_inv().is_some();
    assert!(invertible, "the divisor's highest term has no inverse");
    if f.is_empty() || f.len() < g.len() {
        return (Vec::new(), f.to_vec());
    }
    // Read from the top down, the quotient is that of power series.
    let len = f.len() - g.len() + 1;
    let reversed = |f: &[T]| -> Vec<T> { f.iter().rev().copied().collect() };
    let whole = reversed(&quotient(&reversed(f), &reversed(g), len));
    let taken = product(&whole, g, g.len() - 1);
    let rest: Vec<T> = f.iter().zip(taken).map(|(&a, b)| a - b).collect();
    (whole, trimmed(&rest).to_vec())
}

/// The value at `x` of the polynomial of least degree that is `samples[i]` at each `i` from 0 up.
#[track_caller]
pub fn interpolate<T: Modular>(samples: &[T], x: T) -> T {
    let n = samples.len();
    let reciprocals = reciprocals::<T>(n).expect(SMALL_FACTOR);
    // Lagrange's weight for sample i is the product of (x - j) / (i - j) over every other j.
    let mut from_above = vec![T::from(1); n];
    for j in (1..n).rev() {
        from_above[j - 1] = from_above[j] * (T::from(j as u64) - x) * reciprocals[n - j];
    }
    let (mut sum, mut from_below) = (T::default(), T::from(1));
    for (i, &sample) in samples.iter().enumerate() {
        sum += sample * from_below * from_above[i];
        from_below = from_below * (x - T::from(i as u64)) * term(&reciprocals, i + 1);
    }
    sum
}

/// The first `n` terms of `f / g`.
pub(crate) fn quotient<T: Modular>(f: &[T], g: &[T], n: usize) -> Vec<T> {
    #[cfg(feature = "tuned")]
    if let Some(quotient) = newton_series::quotient(f, g, n) {
        return quotient;
    }
    product(f, &series_inv(g, n), n)
}

/// The first `n` terms of `f * g`.
fn product<T: Modular>(f: &[T], g: &[T], n: usize) -> Vec<T> {
    first_terms(convolution_dyn(up_to(f, n), up_to(g, n)), n)
}

/// `x` times the derivative of `f`, to at most `n` terms.
pub(crate) fn times_index<T: Modular>(f: &[T], n: usize) -> Vec<T> {
    let terms = up_to(f, n).iter().enumerate();
    terms.map(|(i, &c)| c * T::from(i as u64)).collect()
}

pub(crate) const SMALL_FACTOR: &str = "the modulus has a prime factor below the number of terms";

/// 0, and then `1 / i` for each `i` below `n`; or `None` if one of them does not exist.
pub(crate) fn reciprocals<T: Modular>(n: usize) -> Option<Vec<T>> {
    let (m, mut all) = (T::modulus(), first_terms(vec![T::default(), T::from(1)], n));
    for i in 2..n {
        // As m = q i + r, 1 / i is -q / r.
        let (q, r) = (m / i as u64, m % i as u64);
        if r == 0 {
            return None;
        }
        all[i] = T::default() - T::from_remainder(q) * all[r as usize];
    }
    Some(all)
}

pub(crate) fn term<T: Modular>(f: &[T], i: usize) -> T {
    f.get(i).copied().unwrap_or_default()
}

pub(crate) fn up_to<T>(f: &[T], n: usize) -> &[T] {
    &f[..n.min(f.len())]
}

pub(crate) fn first_terms<T: Modular>(mut f: Vec<T>, n: usize) -> Vec<T> {
    f.resize(n, T::default());
    f
}

fn trimmed<T: Modular>(f: &[T]) -> &[T] {
    let top = f.iter().rposition(|&c| c != T::default());
    &f[..top.map_or(0, |i| i + 1)]
}
