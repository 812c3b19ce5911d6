//! Inverse, log, exp, power and square root of a power series with few nonzero terms.
//!
//! A sparse series is a slice of `(degree, coefficient)`, with `ModInt` or `DynModInt`
//! coefficients. The order is free, and those of one degree add up. The result is `n` terms from
//! the constant term up, the same as `series` and `seriesroot` give.
//!
//! - **Range:** any degrees. `sparse_inv` takes any modulus. The others divide by 1 to n - 1, so
//!   the modulus must have no prime factor below n.
//! - **Panics:** on such a factor, and as each function says.
//! - **Complexity:** O(n t) for t terms, as each term of the result follows from t earlier ones.
//! - **Tested:** by substituting the results into their defining equations on plain integers, for
//!   moduli from 1 to `u64::MAX`.
//!
//! ```
//! use snippets::{modint::*, sparseseries::*};
//! type Mint = ModInt998244353;
//!
//! let f = [(0, Mint::new(1)), (2, Mint::new(-1))];
//! assert_eq!(sparse_inv(&f, 5), [1, 0, 1, 0, 1].map(Mint::new));
//! assert_eq!(sparse_pow(&f, 3, 5), [1, 0, -3, 0, 3].map(Mint::new));
//! assert_eq!(sparse_exp(&[(1, Mint::new(6))], 4), [1, 6, 18, 36].map(Mint::new));
//! ```
#![doc(alias = "sparse_fps")]
#![doc(alias = "sparse_pow")]

use crate::polyops::termwise;
use crate::residue::Modular;
use crate::series::{first_terms, reciprocals, SMALL_FACTOR};
use crate::seriesroot::lowest_root;

/// The first `n` terms of `1 / f`. Panics unless the constant term has an inverse.
#[track_caller]
pub fn sparse_inv<T: Modular>(f: &[(usize, T)], n: usize) -> Vec<T> {
    let (constant, rest) = split_constant(f);
    let inverse = constant
        .checked_inv()
        .expect("the constant term has no inverse");
    let rest: Vec<_> = rest.iter().map(|&(j, c)| (j, c * inverse)).collect();
    divided(first_terms(vec![inverse], n), &rest)
}

/// The first `n` terms of `log f`. Panics unless the constant term is 1.
#[track_caller]
pub fn sparse_log<T: Modular>(f: &[(usize, T)], n: usize) -> Vec<T> {
    let (constant, rest) = split_constant(f);
    assert!(constant == T::from(1), "the constant term must be 1");
    let reciprocals = reciprocals(n).expect(SMALL_FACTOR);
    // It is the integral of f' / f.
    let mut slope = vec![T::default(); n];
    for &(j, c) in rest.iter().take_while(|term| term.0 < n) {
        slope[j] = c * T::from(j as u64);
    }
    termwise(divided(slope, &rest), &reciprocals)
}

/// The first `n` terms of `exp f`. Panics unless the constant term is 0.
#[track_caller]
pub fn sparse_exp<T: Modular>(f: &[(usize, T)], n: usize) -> Vec<T> {
    let (constant, rest) = split_constant(f);
    assert!(constant == T::default(), "the constant term must be 0");
    let reciprocals = reciprocals::<T>(n).expect(SMALL_FACTOR);
    // g' = f' g.
    let slope: Vec<_> = rest
        .iter()
        .map(|&(j, c)| (j, c * T::from(j as u64)))
        .collect();
    let mut g = first_terms(vec![T::from(1)], n);
    for i in 1..n {
        g[i] = product_term(&slope, &g, i) * reciprocals[i];
    }
    g
}

/// The first `n` terms of `f` to the power `k`. The power 0 is 1.
///
/// Panics if the lowest nonzero term has no inverse. `series_pow` takes that, and any modulus.
#[track_caller]
pub fn sparse_pow<T: Modular>(f: &[(usize, T)], k: u64, n: usize) -> Vec<T> {
    let f = nonzero_terms(f);
    match f.first() {
        Some(&(degree, c)) if k > 0 => {
            let shift = k.saturating_mul(degree as u64).min(n as u64) as usize;
            raised(&f, T::from(k), (shift, c.pow(k)), n)
        }
        _ => first_terms(vec![T::from((k == 0) as u64)], n),
    }
}

/// The first `n` terms of a square root of `f`, or `None` if `f` has none.
///
/// Panics on an even modulus, and as `series_sqrt` does on one that is not prime.
#[track_caller]
pub fn sparse_sqrt<T: Modular>(f: &[(usize, T)], n: usize) -> Option<Vec<T>> {
    let f = nonzero_terms(f);
    let (degree, c) = match f.first() {
        Some(&lowest) => lowest,
        None => return Some(vec![T::default(); n]),
    };
    let half = T::from(2).checked_inv().expect("modulus must be odd");
    let lowest = (n.min(degree / 2), lowest_root(degree, c)?);
    Some(raised(&f, half, lowest, n))
}

/// `n` terms of `f^k`, given its lowest term, whose degree `shift` is at most `n`.
#[track_caller]
fn raised<T: Modular>(f: &[(usize, T)], k: T, (shift, first): (usize, T), n: usize) -> Vec<T> {
    let (lowest, len) = (f[0], n - shift);
    let inverse = lowest
        .1
        .checked_inv()
        .expect("the lowest term has no inverse");
    let reciprocals = reciprocals::<T>(len).expect(SMALL_FACTOR);
    // With f scaled and shifted to 1 + h, the equation f g' = k f' g is g' = (k + 1) h' g - (h g)'.
    let h: Vec<_> = f[1..]
        .iter()
        .map(|&(j, c)| (j - lowest.0, c * inverse))
        .collect();
    let factor = k + T::from(1);
    let slope: Vec<_> = h
        .iter()
        .map(|&(j, c)| (j, c * factor * T::from(j as u64)))
        .collect();
    let mut g = first_terms(vec![first], len);
    for i in 1..len {
        g[i] = product_term(&slope, &g, i) * reciprocals[i] - product_term(&h, &g, i);
    }
    [vec![T::default(); shift], g].concat()
}

/// `g / (1 + h)`, where `h` has no constant term.
fn divided<T: Modular>(mut g: Vec<T>, h: &[(usize, T)]) -> Vec<T> {
    for i in 1..g.len() {
        g[i] = g[i] - product_term(h, &g, i);
    }
    g
}

/// Term `i` of `f * g`, where `f` is sorted.
fn product_term<T: Modular>(f: &[(usize, T)], g: &[T], i: usize) -> T {
    let terms = f.iter().take_while(|term| term.0 <= i);
    terms.map(|&(j, c)| c * g[i - j]).sum()
}

/// The constant term, and the `nonzero_terms` above it.
fn split_constant<T: Modular>(f: &[(usize, T)]) -> (T, Vec<(usize, T)>) {
    let mut rest = nonzero_terms(f);
    match rest.first() {
        Some(&(0, _)) => (rest.remove(0).1, rest),
        _ => (T::default(), rest),
    }
}

/// The terms by rising degree, with each degree once and no zeros.
fn nonzero_terms<T: Modular>(f: &[(usize, T)]) -> Vec<(usize, T)> {
    let mut sums = std::collections::BTreeMap::<usize, T>::new();
    for &(degree, c) in f {
        *sums.entry(degree).or_default() += c;
    }
    sums.into_iter()
        .filter(|term| term.1 != T::default())
        .collect()
}
