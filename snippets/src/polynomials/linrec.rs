//! Linear recurrences: the k-th term, Berlekamp-Massey, Fibonacci numbers and geometric sums.
//!
//! A recurrence of order d is its first d terms and its d coefficients `c`, with
//! `a[i] = c[0] * a[i - 1] + ... + c[d - 1] * a[i - d]`. A function that takes `ModInt`s has a
//! `_dyn` twin that takes any modint, `DynModInt` included.
//!
//! - **Range:** any index and any modulus from 1 up; only `berlekamp_massey` needs a prime.
//! - **Panics:** on a modulus of 0, and as each function says.
//! - **Complexity:** O(d log d log k) for the k-th term, O(n^2) for `berlekamp_massey` on n terms,
//!   O(log n) for `fibonacci` and `geometric_sum`.
//! - **Tested:** against running the recurrence, matrix powers and big integers; the shortest
//!   recurrence against exhaustive search.
//!
//! ```
//! use snippets::{linrec::*, modint::*};
//!
//! let terms = [0, 1, 1, 2, 3, 5].map(ModInt1000000007::new);
//! let coefficients = berlekamp_massey(&terms);
//! assert_eq!(coefficients, [ModInt::ONE; 2]);
//! assert_eq!(kth_term(&terms, &coefficients, 1000).val(), 517691607);
//! assert_eq!(fibonacci(1000, 1_000_000_007), 517691607);
//! assert_eq!(geometric_sum(10, 5, 1000), 111);
//! ```
#![doc(alias = "recurrence")]
#![doc(alias = "fibonacci")]
#![doc(alias = "bostan_mori")]
#![doc(alias = "kitamasa")]
#![doc(alias = "berlekamp_massey")]

use crate::convolution::convolution_dyn;
use crate::modint::ModInt;
use crate::prime::is_prime;
use crate::residue::Modular;
use crate::rowops::{add_multiple, dot};
#[cfg(feature = "tuned")]
use crate::tuned::bostan_mori;

/// Term `k`, counted from 0. A recurrence of order 0 goes on with zeros.
///
/// Spare initial terms are fine: the recurrence carries on from the last ones. Panics if there are
/// fewer initial terms than coefficients.
#[track_caller]
pub fn kth_term<const M: u32>(
    initial: &[ModInt<M>],
    coefficients: &[ModInt<M>],
    k: u64,
) -> ModInt<M> {
    kth_term_dyn(initial, coefficients, k)
}

/// `kth_term` for any modint, `DynModInt` included.
#[track_caller]
pub fn kth_term_dyn<T: Modular>(initial: &[T], coefficients: &[T], k: u64) -> T {
    assert!(
        initial.len() >= coefficients.len(),
        "a recurrence needs at least as many initial terms as coefficients"
    );
    if k < initial.len() as u64 {
        return initial[k as usize];
    }
    let (spare, initial) = initial.split_at(initial.len() - coefficients.len());
    let k = k - spare.len() as u64;
    let mut denominator = vec![T::from(1)];
    denominator.extend(coefficients.iter().map(|&c| -c));
    let numerator = convolution_dyn(initial, &denominator);
    series_coefficient_dyn(&numerator[..initial.len()], &denominator, k)
}

/// The coefficient of `x^k` in the power series `numerator / denominator`.
///
/// Both are given from the constant term up. The method is Bostan and Mori's.
///
/// Panics unless the denominator's constant term has an inverse.
#[track_caller]
pub fn series_coefficient<const M: u32>(
    numerator: &[ModInt<M>],
    denominator: &[ModInt<M>],
    k: u64,
) -> ModInt<M> {
    series_coefficient_dyn(numerator, denominator, k)
}

/// `series_coefficient` for any modint, `DynModInt` included.
#[track_caller]
pub fn series_coefficient_dyn<T: Modular>(numerator: &[T], denominator: &[T], mut k: u64) -> T {
    let invertible = denominator.first().and_then(|c| c.checked_inv()).is_some();
    assert!(invertible, "the denominator's constant term has no inverse");
    let (mut p, mut q) = (numerator.to_vec(), denominator.to_vec());
    #[cfg(feature = "tuned")]
    {
        k = bostan_mori::halve(&mut p, &mut q, k);
    }
    while k > 0 {
        // Times q(-x) / q(-x), the denominator is even, so half of the numerator drops out.
        let mut mirrored = q.clone();
        for c in mirrored.iter_mut().skip(1).step_by(2) {
            *c = -*c;
        }
        let needed = (k / 2).min(u32::MAX as u64 - 1) as usize + 1;
        let halve = |f: &[T], parity: u64| {
            let product = convolution_dyn(f, &mirrored);
            product
                .iter()
                .skip(parity as usize)
                .step_by(2)
                .take(needed)
                .copied()
                .collect()
        };
        (p, q) = (halve(&p, k % 2), halve(&q, 0));
        k /= 2;
    }
    p.first().map_or(T::default(), |&c| c / q[0])
}

/// The coefficients of a shortest recurrence that `terms` obey.
///
/// To recover a recurrence of order d, give at least 2d terms.
///
/// Panics unless the modulus is prime.
#[track_caller]
pub fn berlekamp_massey<const M: u32>(terms: &[ModInt<M>]) -> Vec<ModInt<M>> {
    berlekamp_massey_dyn(terms)
}

/// `berlekamp_massey` for any modint, `DynModInt` included.
#[track_caller]
pub fn berlekamp_massey_dyn<T: Modular>(terms: &[T]) -> Vec<T> {
    assert!(is_prime(T::modulus()), "modulus must be prime");
    // Each polynomial is 1 - c[0] x - c[1] x^2 ..., and is one longer than its order.
    let (mut current, mut previous) = (vec![T::from(1)], vec![T::from(1)]);
    // Minus one over the error at which `previous` was replaced, and the number of terms since.
    let minus_one = -T::from(1);
    let (mut scale, mut gap) = (minus_one, 0);
    for i in 0..terms.len() {
        gap += 1;
        let error = dot(current.iter().zip(terms[..i + 1].iter().rev()));
        if error == T::default() {
            continue;
        }
        let outgrown = (gap + previous.len() > current.len()).then(|| current.clone());
        current.resize(current.len().max(gap + previous.len()), T::default());
        add_multiple(&mut current[gap..], error * scale, &previous);
        if let Some(outgrown) = outgrown {
            (previous, scale, gap) = (outgrown, minus_one / error, 0);
        }
    }
    current[1..].iter().map(|&c| -c).collect()
}

/// Fibonacci number `n` modulo `m`, where F(0) = 0 and F(1) = 1.
#[track_caller]
pub const fn fibonacci(n: u64, m: u64) -> u64 {
    assert!(m != 0, "modulus must be positive");
    // F(i) and F(i + 1), where i is the part of n above `bit`.
    let (mut a, mut b) = (0, 1 % m);
    let mut bit = 64 - n.leading_zeros();
    while bit > 0 {
        bit -= 1;
        // F(2i) = F(i) (F(i - 1) + F(i + 1)), and F(2i + 1) = F(i)^2 + F(i + 1)^2.
        let previous = if b < a { m - a + b } else { b - a };
        let even = mul_add(a, previous, mul_add(a, b, 0, m), m);
        let odd = mul_add(a, a, mul_add(b, b, 0, m), m);
        (a, b) = match n >> bit & 1 {
            0 => (even, odd),
            _ => (odd, mul_add(even, 1, odd, m)),
        };
    }
    a
}

/// The `n` terms `1 + ratio + ... + ratio^(n - 1)` modulo `m`.
///
/// Nothing is divided, so `ratio - 1` needs no inverse.
#[track_caller]
pub const fn geometric_sum(mut ratio: u64, mut n: u64, m: u64) -> u64 {
    assert!(m != 0, "modulus must be positive");
    // `block` is the sum of the first 2^i terms, and `ratio` is the term after them.
    let (mut sum, mut block) = (0, 1);
    while n > 0 {
        if n % 2 == 1 {
            sum = mul_add(sum, ratio, block, m);
        }
        block = mul_add(block, ratio, block, m);
        ratio = mul_add(ratio, ratio, 0, m);
        n /= 2;
    }
    sum
}

/// `a * b + c` modulo `m`, which cannot overflow 128 bits.
const fn mul_add(a: u64, b: u64, c: u64, m: u64) -> u64 {
    ((a as u128 * b as u128 + c as u128) % m as u128) as u64
}
