//! The product of many polynomials.
//!
//! A polynomial is a vector, array or slice of `ModInt` or `DynModInt`, from the constant term up.
//!
//! - **Range:** any modulus, and a product of up to 2^25 terms.
//! - **Panics:** as `convolution` does, on longer ones.
//! - **Complexity:** O(n log^2 n) for n terms in all.
//! - **Tested:** against multiplying one by one on plain integers, for moduli from 1 to `u64::MAX`.
//!
//! ```
//! use snippets::{modint::*, polyproduct::*};
//! type Mint = ModInt998244353;
//!
//! let factors = vec![vec![Mint::ONE; 2], vec![Mint::ONE; 3]];
//! assert_eq!(poly_product(&factors), [1, 2, 2, 1].map(Mint::new));
//! let rising = poly_product((1..=3).map(|i| [Mint::new(i), Mint::ONE]));
//! assert_eq!(rising, [6, 11, 6, 1].map(Mint::new));
//! ```
#![doc(alias = "poly_product")]
#![doc(alias = "convolution_many")]

use crate::polyops::{full_product, multiply_by_linear};
use crate::residue::Modular;

/// Up to this degree, factors are multiplied term by term.
const SHORT: usize = 16;

/// The product of all `factors`, whose degrees add up: trailing zeros are kept.
///
/// The product of none is 1. An empty factor makes the product empty, as in `convolution`.
pub fn poly_product<T: Modular, F: AsRef<[T]>>(factors: impl IntoIterator<Item = F>) -> Vec<T> {
    // Each product on the stack has at least twice the degree of the next, so merges are balanced.
    let (mut stack, mut top) = (Vec::<Vec<T>>::new(), vec![T::from(1)]);
    let degree = |f: &[T]| f.len().saturating_sub(1);
    for factor in factors {
        let factor = factor.as_ref();
        if top.is_empty() || factor.is_empty() {
            top.clear();
        } else if degree(&top) + degree(factor) <= SHORT {
            multiply_in_place(&mut top, factor);
        } else {
            while stack.last().map_or(false, |f| degree(f) < 2 * degree(&top)) {
                top = full_product(&stack.pop().unwrap(), &top);
            }
            stack.push(top);
            top = Vec::with_capacity(SHORT + 1);
            top.extend_from_slice(factor);
        }
    }
    stack.iter().rfold(top, |f, g| full_product(&f, g))
}

/// The schoolbook product, from the top term down. Neither is empty.
fn multiply_in_place<T: Modular>(f: &mut Vec<T>, g: &[T]) {
    if let [a, b] = *g {
        return multiply_by_linear(f, a, b);
    }
    let len = f.len();
    f.resize(len + g.len() - 1, T::default());
    for i in (0..len).rev() {
        let c = std::mem::take(&mut f[i]);
        for (sum, &d) in f[i..].iter_mut().zip(g) {
            *sum += c * d;
        }
    }
}
