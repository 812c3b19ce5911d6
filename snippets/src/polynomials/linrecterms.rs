//! Consecutive terms of a linear recurrence, from any index on.
//!
//! As in `linrec`, a recurrence of order d is its first d terms and its d coefficients `c`, with
//! `a[i] = c[0] * a[i - 1] + ... + c[d - 1] * a[i - d]`. They are `ModInt`s or `DynModInt`s.
//!
//! - **Range:** any index and any modulus; d and the number of terms add up to at most 2^25.
//! - **Panics:** if there are fewer initial terms than coefficients.
//! - **Complexity:** O(d log d log k + n log n) for n terms from index k, and O(d log k + n) memory.
//! - **Tested:** against running the recurrence on plain integers, and powers for a huge index, for
//!   moduli from 1 to `u64::MAX`.
//!
//! ```
//! use snippets::{linrecterms::*, modint::*};
//! type Mint = ModInt998244353;
//!
//! let fibonacci = consecutive_terms(&[0, 1].map(Mint::new), &[Mint::ONE; 2], 10, 3);
//! assert_eq!(fibonacci, [55, 89, 144].map(Mint::new));
//! ```
#![doc(alias = "consecutive_terms")]

use crate::polyops::{full_product, middle_product, mirrored, product_terms};
use crate::residue::Modular;
use crate::series::series_inv;

/// `count` terms from term `k` on, counted from 0. A recurrence of order 0 goes on with zeros.
///
/// Spare initial terms are fine: the recurrence carries on from the last ones.
#[track_caller]
pub fn consecutive_terms<T: Modular>(
    initial: &[T],
    coefficients: &[T],
    k: u64,
    count: usize,
) -> Vec<T> {
    let order = coefficients.len();
    assert!(
        initial.len() >= order,
        "a recurrence needs at least as many initial terms as coefficients"
    );
    assert!(count <= isize::MAX as usize, "too many terms");
    if initial.is_empty() || count == 0 {
        return vec![T::default(); count];
    }
    // The terms are those of the series p / q.
    let mut q = vec![T::from(1)];
    q.extend(coefficients.iter().map(|&c| -c));
    let p = product_terms(initial, &q, 0..initial.len());
    let end = k as u128 + count as u128;
    middle_product(&inverse_terms(q, end, count + p.len() - 1), &p)
}

/// The `len` terms of `1 / q` that come before index `end`. Those of negative index are 0.
fn inverse_terms<T: Modular>(q: Vec<T>, end: u128, len: usize) -> Vec<T> {
    let span = len + q.len() - 1;
    if end <= 2 * span as u128 + 2 {
        let padded = [vec![T::default(); len], series_inv(&q, end as usize)].concat();
        return padded[end as usize..].to_vec();
    }
    // 1 / q(x) is q(-x) / v(x^2), which takes `span` terms of 1 / v(x^2). Every other one is 0.
    let mirror = mirrored(q.clone());
    let v = full_product(&q, &mirror)
        .iter()
        .step_by(2)
        .copied()
        .collect();
    drop(q);
    let first_even = ((end - span as u128) % 2) as usize;
    let halves = inverse_terms(v, (end + 1) / 2, (span + 1 - first_even) / 2);
    let mut spread = vec![T::default(); span];
    for (i, c) in halves.into_iter().enumerate() {
        spread[first_even + 2 * i] = c;
    }
    middle_product(&spread, &mirror)
}
