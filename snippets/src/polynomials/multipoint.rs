//! A polynomial's values at many points, and the polynomial through given points.
//!
//! A polynomial is a slice of `ModInt` or `DynModInt`, from the constant term up. For samples at
//! 0, 1, 2 and so on, `interpolate` in `series` and `shift_samples` in `polyshift` are faster.
//!
//! - **Range:** any modulus, and up to 2^25 terms and points.
//! - **Panics:** as `poly_interpolate` says.
//! - **Complexity:** O(n log^2 n) for n terms and points; O(n) for `poly_eval`.
//! - **Tested:** against Horner's rule on plain integers, for moduli from 1 to `u64::MAX`.
//!
//! ```
//! use snippets::{modint::*, multipoint::*};
//! type Mint = ModInt998244353;
//!
//! let (f, xs) = ([1, 0, 1].map(Mint::new), [2, 5, 10].map(Mint::new));
//! let ys = multipoint_eval(&f, &xs);
//! assert_eq!(ys, [5, 26, 101].map(Mint::new));
//! assert_eq!(poly_interpolate(&xs, &ys), f);
//! assert_eq!(poly_eval(&f, xs[0]), ys[0]);
//! ```
#![doc(alias = "multipoint_eval")]
#![doc(alias = "interpolation")]
#![doc(alias = "horner")]

use crate::convolution::convolution_dyn;
use crate::modtables::inverses;
use crate::polyops::{
    full_product, middle_product, multiply_by_linear, reversed, termwise, transposed_quotient,
};
use crate::residue::Modular;
use crate::rowops::dot;
use crate::series::times_index;

/// The value of `f` at `x`, by Horner's rule.
pub fn poly_eval<T: Modular>(f: &[T], x: T) -> T {
    f.iter().rfold(T::default(), |sum, &c| sum * x + c)
}

/// The value of `f` at each of the `points`, which may repeat.
pub fn multipoint_eval<T: Modular>(f: &[T], points: &[T]) -> Vec<T> {
    if f.len().min(points.len()) <= 2 * LEAF {
        return points.iter().map(|&x| poly_eval(f, x)).collect();
    }
    ProductTree::new(points).evaluate(f)
}

/// The `xs.len()` coefficients of the polynomial of least degree with `f(xs[i]) = ys[i]`.
///
/// Panics if the lengths differ, or if the difference of two `xs` has no inverse. Modulo a prime,
/// that is if two are equal.
#[track_caller]
pub fn poly_interpolate<T: Modular>(xs: &[T], ys: &[T]) -> Vec<T> {
    assert!(
        xs.len() == ys.len(),
        "there must be one value for each point"
    );
    // With P the product of all x - xs[i], Lagrange's weight for point i is ys[i] / P'(xs[i]).
    let tree = ProductTree::new(xs);
    let slopes = tree.evaluate(&times_index(&tree.product, xs.len() + 1)[1..]);
    let weights =
        inverses(&slopes).expect("the points must differ modulo each prime of the modulus");
    tree.numerator(&termwise(weights, ys))
}

/// The most points that are dealt with in quadratic time.
const LEAF: usize = 16;

/// The product of `x - point` over some points, and the same for two parts of them.
struct ProductTree<'a, T> {
    points: &'a [T],
    product: Vec<T>,
    parts: Option<Box<(ProductTree<'a, T>, ProductTree<'a, T>)>>,
}

impl<'a, T: Modular> ProductTree<'a, T> {
    fn new(points: &'a [T]) -> Self {
        let (product, parts) = if points.len() <= LEAF {
            let mut product = Vec::with_capacity(points.len() + 1);
            product.push(T::from(1));
            for &x in points {
                multiply_by_linear(&mut product, -x, T::from(1));
            }
            (product, None)
        } else {
            // Powers of two fill their transforms.
            let (left, right) = points.split_at(points.len().next_power_of_two() / 2);
            let (left, right) = (Self::new(left), Self::new(right));
            let product = full_product(&left.product, &right.product);
            (product, Some(Box::new((left, right))))
        };
        ProductTree {
            points,
            product,
            parts,
        }
    }

    fn evaluate(&self, f: &[T]) -> Vec<T> {
        let n = self.points.len();
        let mut values = Vec::with_capacity(n);
        self.descend(
            &transposed_quotient(f, &reversed(&self.product), n),
            &mut values,
        );
        values
    }

    /// Bernstein's scaled remainder tree, which divides only at the root. For n points, `fraction`
    /// holds the terms x^-n to x^-1 of `f / product`, as a series in 1 / x.
    fn descend(&self, fraction: &[T], values: &mut Vec<T>) {
        if let Some((left, right)) = self.parts.as_deref() {
            left.descend(&middle_product(fraction, &right.product), values);
            return right.descend(&middle_product(fraction, &left.product), values);
        }
        // The whole part of `fraction * product` is the remainder of f. Horner's rule takes it
        // term by term, at all the points together.
        let start = values.len();
        values.resize(start + fraction.len(), T::default());
        for i in (0..fraction.len()).rev() {
            let c = dot(self.product[i + 1..].iter().zip(fraction.iter().rev()));
            for (value, &x) in values[start..].iter_mut().zip(self.points) {
                *value = *value * x + c;
            }
        }
    }

    /// The sum of `weights[i] * product / (x - points[i])`.
    fn numerator(&self, weights: &[T]) -> Vec<T> {
        if let Some((left, right)) = self.parts.as_deref() {
            let (low, high) = weights.split_at(left.points.len());
            let mut sum = convolution_dyn(&left.numerator(low), &right.product);
            let other = convolution_dyn(&right.numerator(high), &left.product);
            sum.iter_mut().zip(other).for_each(|(a, b)| *a += b);
            return sum;
        }
        // Synthetic division by every x - point together, from the top term down.
        let (mut sum, mut quotients) = (self.product[1..].to_vec(), [T::default(); LEAF]);
        for c in sum.iter_mut().rev() {
            for (q, &x) in quotients.iter_mut().zip(self.points) {
                *q = *q * x + *c;
            }
            *c = dot(quotients.iter().zip(weights));
        }
        sum
    }
}
