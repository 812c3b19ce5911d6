//! The square root of a power series modulo a prime.
//!
//! A series is a slice of `ModInt` or `DynModInt`, from the constant term up. Terms past its end
//! are 0.
//!
//! - **Range:** any series, leading zeros included; any prime modulus, 2 included; up to 2^25 terms.
//!   If the lowest nonzero term is 1, any odd modulus will do.
//! - **Panics:** on any other modulus, unless the answer is certain all the same.
//! - **Complexity:** O(n log n), by Newton's method.
//! - **Tested:** by squaring on plain integers, and against exhaustive search for small primes.
//!
//! ```
//! use snippets::{modint::*, seriesroot::*};
//! type Mint = ModInt998244353;
//!
//! let root = series_sqrt(&[1, -4].map(Mint::new), 4).unwrap();
//! assert_eq!(root, [1, -2, -2, -4].map(Mint::new));
//! assert_eq!(series_sqrt(&[0, 1].map(Mint::new), 4), None);
//! ```
#![doc(alias = "series_sqrt")]
#![doc(alias = "fps_sqrt")]

use crate::modroot::tonelli_shanks;
use crate::polyops::{product_terms, scaled};
use crate::residue::Modular;
use crate::series::{first_terms, quotient, term};

/// The first `n` terms of a square root of `f`, or `None` if `f` has none.
///
/// The other root is its negative. This is the one whose lowest nonzero term is the smaller.
#[track_caller]
pub fn series_sqrt<T: Modular>(f: &[T], n: usize) -> Option<Vec<T>> {
    let zeros = match f.iter().position(|&c| c != T::default()) {
        Some(zeros) => zeros,
        None => return Some(vec![T::default(); n]),
    };
    if T::modulus() == 2 {
        // Here g(x)^2 is g(x^2).
        let is_square = f.iter().skip(1).step_by(2).all(|&c| c == T::default());
        return is_square.then(|| (0..n).map(|i| term(f, 2 * i)).collect());
    }
    let first = lowest_root(zeros, f[zeros])?;
    let (f, len) = (&f[zeros..], n.saturating_sub(zeros / 2));
    let mut g = Vec::with_capacity(len);
    g.push(first);
    let half = T::from(2).inv();
    while g.len() < len {
        // g + (f - g^2) / 2g is right to twice as many terms as g.
        let next = g.len()..len.min(2 * g.len());
        let square = product_terms(&g, &g, next.clone());
        let error: Vec<T> = next.zip(square).map(|(i, c)| term(f, i) - c).collect();
        g.extend(scaled(&quotient(&error, &g, error.len()), half));
    }
    Some(first_terms([vec![T::default(); zeros / 2], g].concat(), n))
}

/// The coefficient of a square root of the nonzero term `c * x^degree`, if it has one.
///
/// For an odd modulus that is not prime, each answer is either certain or a panic.
#[track_caller]
pub(crate) fn lowest_root<T: Modular>(degree: usize, c: T) -> Option<T> {
    let (m, one) = (T::modulus(), T::from(1));
    assert!(
        m % 2 == 1 && c.checked_inv().is_some(),
        "modulus must be prime"
    );
    // Euler's criterion. No square gives -1, even modulo a composite number.
    if degree % 2 == 1 || c.pow(m / 2) == -one {
        return None;
    }
    if c == one {
        return Some(one);
    }
    // Squaring proves the root, where `sqrt_mod` would bring a primality test into the bundle.
    let root = tonelli_shanks(c.remainder(), m);
    assert!(T::from(root).pow(2) == c, "modulus must be prime");
    Some(T::from(root.min(m - root)))
}
