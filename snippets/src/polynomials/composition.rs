//! The composition f(g(x)) of power series, and the compositional inverse.
//!
//! A series is a slice of `ModInt` or `DynModInt`, from the constant term up. Terms past its end
//! are 0. The method is Kinoshita and Li's: `1 / (1 - y g(x))` holds every power of `g`, and each
//! step halves its terms in x and doubles those in y.
//!
//! - **Range:** up to 2^23 terms. `series_compose` takes any modulus. `compositional_inverse`
//!   divides by 1 to n - 1, so the modulus must have no prime factor below n.
//! - **Panics:** on such a factor, and as `compositional_inverse` says.
//! - **Complexity:** O(n log^2 n).
//! - **Tested:** against Horner's rule on series of plain integers, for moduli from 1 to `u64::MAX`.
//!
//! ```
//! use snippets::{composition::*, modint::*};
//! type Mint = ModInt998244353;
//!
//! let f = [0, 1, -1].map(Mint::new);
//! let catalan = compositional_inverse(&f, 6);
//! assert_eq!(catalan, [0, 1, 1, 2, 5, 14].map(Mint::new));
//! assert_eq!(series_compose(&f, &catalan, 4), [0, 1, 0, 0].map(Mint::new));
//! ```
#![doc(alias = "compose")]
#![doc(alias = "series_compose")]
#![doc(alias = "compositional_inverse")]
#![doc(alias = "reversion")]

use crate::convolution::convolution_dyn;
use crate::polyops::{mirrored, product_terms, scaled, transposed_quotient};
use crate::residue::Modular;
use crate::series::{first_terms, reciprocals, series_exp, series_log, term, up_to, SMALL_FACTOR};

/// The first `n` terms of `f(g(x))`. If `g` has a constant term, every term of `f` counts.
pub fn series_compose<T: Modular>(f: &[T], g: &[T], n: usize) -> Vec<T> {
    if n == 0 {
        return Vec::new();
    }
    // It is the term y^0 of f(1 / y) / (1 - y g(x)).
    expand(f, &Bivariate::negative_of(g, n)).terms
}

/// The first `n` terms of the series `g` with `f(g(x)) = g(f(x)) = x`.
///
/// Panics unless the constant term of `f` is 0 and the next has an inverse.
#[track_caller]
pub fn compositional_inverse<T: Modular>(f: &[T], n: usize) -> Vec<T> {
    assert!(term(f, 0) == T::default(), "the constant term must be 0");
    let first = term(f, 1)
        .checked_inv()
        .expect("the linear term has no inverse");
    let reciprocals = reciprocals::<T>(n).expect(SMALL_FACTOR);
    if n < 2 {
        return vec![T::default(); n];
    }
    // By Lagrange's inversion, term d - i of (x / g)^d is d / i times term d of f^i.
    let (d, of_powers) = (n - 1, last_terms_of_powers(f, n));
    let factor = T::from(d as u64) / of_powers[d];
    let power: Vec<T> = (1..n)
        .rev()
        .map(|i| of_powers[i] * reciprocals[i] * factor)
        .collect();
    let root = series_exp(&scaled(&series_log(&power, d), -reciprocals[d]), d);
    [vec![T::default()], scaled(&root, first)].concat()
}

/// The terms y^(1 - k) to y^0 of `f(1 / y) / (1 + y q)`, where `q` has k rows.
fn expand<T: Modular>(f: &[T], q: &Bivariate<T>) -> Bivariate<T> {
    let (k, width) = (q.rows(), q.width);
    if width == 1 {
        let mut terms = transposed_quotient(f, &[&[T::from(1)], &q.terms[..]].concat(), k);
        terms.reverse();
        return Bivariate { width, terms };
    }
    // Over the even denominator, the numerator gains the factor 1 + y q(-x).
    let even = expand(f, &q.squared_roots()).flattened(2 * width, 2);
    let wanted = (k - 1) * 2 * width..(2 * k - 1) * 2 * width;
    let product = product_terms(&even, &mirrored(q.flattened(2 * width, 1)), wanted);
    let rows = product
        .chunks(2 * width)
        .zip(even.chunks(2 * width).skip(k));
    let terms = rows
        .flat_map(|(a, b)| (0..width).map(move |i| a[i] + b[i]))
        .collect();
    Bivariate { width, terms }
}

/// Term `n - 1` of `f^i`, for each `i` below `n` at least. `f` has no constant term.
fn last_terms_of_powers<T: Modular>(f: &[T], n: usize) -> Vec<T> {
    // Bostan and Mori's method on p / (1 + y q), whose denominator ends as 1.
    let terms = first_terms(vec![T::from(1)], n);
    let (mut p, mut q) = (Bivariate { width: n, terms }, Bivariate::negative_of(f, n));
    while p.width > 1 {
        let stride = 2 * p.width;
        let flat = p.flattened(stride, 1);
        let product = convolution_dyn(&flat, &mirrored(q.flattened(stride, 1)));
        p = p.halved((p.width - 1) % 2, &flat, &product);
        q = q.squared_roots();
    }
    p.terms
}

/// A polynomial in y whose coefficients, its rows, are series of `width` terms in x.
struct Bivariate<T> {
    width: usize,
    terms: Vec<T>,
}

impl<T: Modular> Bivariate<T> {
    /// The one row `-f`.
    fn negative_of(f: &[T], width: usize) -> Self {
        let terms = first_terms(up_to(f, width).iter().map(|&c| -c).collect(), width);
        Bivariate { width, terms }
    }

    fn rows(&self) -> usize {
        self.terms.len() / self.width
    }

    /// Kronecker's substitution of `x^step` for x and `x^stride` for y.
    fn flattened(&self, stride: usize, step: usize) -> Vec<T> {
        let mut flat = vec![T::default(); self.rows() * stride];
        for (to, row) in flat.chunks_mut(stride).zip(self.terms.chunks(self.width)) {
            for (i, &c) in row.iter().enumerate() {
                to[i * step] = c;
            }
        }
        flat
    }

    /// Graeffe's step: for `self` as q, the r with `1 + y r(x^2) = (1 + y q(x)) (1 + y q(-x))`.
    fn squared_roots(&self) -> Self {
        let mut flat = self.flattened(2 * self.width, 1);
        let product = convolution_dyn(&flat, &mirrored(flat.clone()));
        flat.iter_mut().for_each(|c| *c = *c + *c);
        self.halved(0, &flat, &product)
    }

    /// Every other term in x, from `parity` on, of `low + y * high`. Those are flattened to twice
    /// the width of `self`, and the result has twice its rows.
    fn halved(&self, parity: usize, low: &[T], high: &[T]) -> Self {
        let (stride, width) = (2 * self.width, (self.width + 1) / 2);
        let mut terms = vec![T::default(); 2 * self.rows() * width];
        for (first_row, flat) in [(0, low), (1, high)] {
            let rows = terms.chunks_mut(width).skip(first_row);
            for (row, from) in rows.zip(flat.chunks(stride)) {
                for (i, sum) in row.iter_mut().enumerate() {
                    *sum += from[parity + 2 * i];
                }
            }
        }
        Bivariate { width, terms }
    }
}
