//! The product of two polynomials, modulo any number or exactly, by the number-theoretic transform.
//!
//! A modulus such as 998244353, with enough roots of unity, takes one transform. Any other takes
//! three, modulo three such primes, and the Chinese remainder theorem; one above 2^32 takes twelve.
//! Tuned, the transform uses AVX2 when the processor has it.
//!
//! - **Range:** every modulus, prime or not; the shorter operand has at most 2^25 terms.
//! - **Panics:** if both operands are longer than that, and as `convolution_i64` says.
//! - **Complexity:** O(n log n); tuned, O(n log m) for lengths n >= m.
//! - **Tested:** against the quadratic product, and for long operands by evaluation at random
//!   points, for moduli from 1 to `u64::MAX`.
//!
//! ```
//! use snippets::{convolution::*, modint::*};
//!
//! let a = [1, 2, 3].map(ModInt1000000007::new);
//! let b = [1, -1].map(ModInt1000000007::new);
//! assert_eq!(convolution(&a, &b), [1, 1, 1, -3].map(ModInt::new));
//! assert_eq!(convolution_i64(&[1 << 40, 2], &[1, -1]), [1 << 40, 2 - (1 << 40), -2]);
//! ```
#![doc(alias = "fft")]
#![doc(alias = "polymul")]

#[cfg(not(feature = "tuned"))]
use crate::binpow::binpow;
use crate::modint::ModInt;
use crate::residue::Modular;
use crate::rowops::dot;
#[cfg(feature = "tuned")]
use crate::tuned::ntt_product::{by_transform, has_many_roots, is_short, product_modulo};
#[cfg(feature = "tuned")]
use crate::tuned::{garner_crt::product_in_lanes, lanes::fits_lanes, lanes::MODULUS_LIMIT};
use std::convert::TryFrom;

/// The `a.len() + b.len() - 1` sums `c[k]` of `a[i] * b[k - i]`, or nothing if either is empty.
#[track_caller]
pub fn convolution<const M: u32>(a: &[ModInt<M>], b: &[ModInt<M>]) -> Vec<ModInt<M>> {
    convolution_dyn(a, b)
}

/// `convolution` for any modint, `DynModInt` included.
#[track_caller]
pub fn convolution_dyn<T: Modular>(a: &[T], b: &[T]) -> Vec<T> {
    let (short, long) = short_and_long(a, b);
    if short.is_empty() {
        Vec::new()
    } else if is_short(short, long) {
        schoolbook(short, long)
    } else if let Some(product) = by_transform(short, long) {
        product
    } else if Fixed::<T>::HAS_MANY_ROOTS {
        by_halves(short, long)
    } else {
        for_any_modulus(short, long)
    }
}

/// What is known of a constant modulus. The compiler generates no code that one of these rules out.
struct Fixed<T>(T);

impl<T: Modular> Fixed<T> {
    const HAS_MANY_ROOTS: bool = matches!(T::FIXED_MODULUS, Some(m) if has_many_roots(m as u64));
    #[cfg(not(feature = "tuned"))]
    const HAS_FEW_ROOTS: bool = matches!(T::FIXED_MODULUS, Some(m) if m % 256 != 1);
    #[cfg(feature = "tuned")]
    const FITS_LANES: bool = matches!(T::FIXED_MODULUS, Some(m) if m < MODULUS_LIMIT);
    const FITS_32_BITS: bool = T::FIXED_MODULUS.is_some();
}

/// The product from those with each half of `long`, when one transform cannot hold it.
fn by_halves<T: Modular>(short: &[T], long: &[T]) -> Vec<T> {
    let (low, high) = long.split_at(long.len() / 2);
    let mut product = convolution_dyn(short, low);
    product.resize(short.len() + long.len() - 1, T::default());
    for (sum, &term) in product[low.len()..]
        .iter_mut()
        .zip(&convolution_dyn(short, high))
    {
        *sum += term;
    }
    product
}

/// The product by one transform, or `None` if the modulus lacks the root of unity for it.
#[cfg(not(feature = "tuned"))]
fn by_transform<T: Modular>(a: &[T], b: &[T]) -> Option<Vec<T>> {
    if Fixed::<T>::HAS_FEW_ROOTS {
        return None;
    }
    let len = a.len() + b.len() - 1;
    let size = len.next_power_of_two();
    let root = root_of_unity(size as u64, T::modulus())?;
    let twiddles = bit_reversed_powers::<T>(root, size / 2);
    let [mut product, other] = [a, b].map(|f| {
        let mut values = f.to_vec();
        values.resize(size, T::default());
        // A remainder modulo x^2h - w^2 splits into those modulo x^h - w and x^h + w.
        for layer in (0..size.trailing_zeros()).rev() {
            butterflies(&mut values, layer, &twiddles, |x, y, w| {
                (x + y * w, x - y * w)
            });
        }
        values
    });
    let scale = T::from(1) / T::from(size as u64);
    for (x, y) in product.iter_mut().zip(other) {
        *x = *x * y * scale;
    }
    for layer in 0..size.trailing_zeros() {
        butterflies(&mut product, layer, &twiddles, |x, y, w| {
            (x + y, (x - y) * w)
        });
    }
    // The way back took the same twiddles, not their inverses, which left term i at index -i.
    product[1..].reverse();
    product.truncate(len);
    Some(product)
}

/// Applies `op` to each pair of values 2^layer apart, with one twiddle for each block of pairs.
#[cfg(not(feature = "tuned"))]
fn butterflies<T: Copy>(
    values: &mut [T],
    layer: u32,
    twiddles: &[T],
    op: impl Fn(T, T, T) -> (T, T),
) {
    for (block, &w) in values.chunks_exact_mut(2 << layer).zip(twiddles) {
        let (low, high) = block.split_at_mut(1 << layer);
        for (x, y) in low.iter_mut().zip(high) {
            (*x, *y) = op(*x, *y, w);
        }
    }
}

/// A root of unity of the given order, a power of two. One that squares its way to -1 will do.
#[cfg(not(feature = "tuned"))]
const fn root_of_unity(order: u64, m: u64) -> Option<u64> {
    let mut candidate = 2;
    while m % order == 1 && candidate < 99 {
        let root = binpow(candidate, m / order, m);
        if m > 1 && binpow(root, order / 2, m) == m - 1 {
            return Some(root);
        }
        candidate += 1;
    }
    None
}

/// Whether `m` has the roots of unity for a transform of 2^23 terms.
#[cfg(not(feature = "tuned"))]
const fn has_many_roots(m: u64) -> bool {
    root_of_unity(1 << 23, m).is_some()
}

/// The first `count` powers of `root`, ordered by their exponents with the bits reversed.
#[cfg(not(feature = "tuned"))]
fn bit_reversed_powers<T: Modular>(root: u64, count: usize) -> Vec<T> {
    let mut powers = vec![T::from(1)];
    for bit in (0..count.trailing_zeros()).rev() {
        let step = T::from(binpow(root, 1 << bit, T::modulus()));
        for i in 0..powers.len() {
            powers.push(powers[i] * step);
        }
    }
    powers
}

/// Whether the quadratic product beats a transform.
#[cfg(not(feature = "tuned"))]
fn is_short<T>(short: &[T], _long: &[T]) -> bool {
    short.len() <= 100
}

fn schoolbook<T: Modular>(short: &[T], long: &[T]) -> Vec<T> {
    let term = |k: usize| {
        let (from, to) = (k.saturating_sub(long.len() - 1), k.min(short.len() - 1));
        let reversed = long[k - to..k - from + 1].iter().rev();
        dot(short[from..to + 1].iter().zip(reversed))
    };
    (0..short.len() + long.len() - 1).map(term).collect()
}

#[track_caller]
fn short_and_long<'a, T>(a: &'a [T], b: &'a [T]) -> (&'a [T], &'a [T]) {
    let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
    assert!(
        short.len() <= 1 << 25,
        "convolution: both operands have more than 2^25 terms"
    );
    (short, long)
}

// Their product exceeds 2^25 * 2^64, and so every coefficient of a product of 32-bit terms.
pub(crate) const P1: u32 = 880_803_841;
pub(crate) const P2: u32 = 897_581_057;
pub(crate) const P3: u32 = 998_244_353;
pub(crate) const P1_P2: u64 = P1 as u64 * P2 as u64;
pub(crate) const OVER_P1: ModInt<P2> = ModInt::from_u64(P1 as u64).inv();
pub(crate) const OVER_P1_P2: ModInt<P3> = ModInt::from_u64(P1_P2).inv();

/// The product over the integers, reduced afterwards. Terms of 64 bits go in halves.
fn for_any_modulus<T: Modular>(short: &[T], long: &[T]) -> Vec<T> {
    #[cfg(feature = "tuned")]
    if Fixed::<T>::FITS_LANES || fits_lanes::<T>() {
        return product_in_lanes(short, long);
    }
    let half = |f: &[T], shift: u32| -> Vec<u32> {
        f.iter().map(|x| (x.remainder() >> shift) as u32).collect()
    };
    if Fixed::<T>::FITS_32_BITS || T::modulus() >> 32 == 0 {
        let (a, b) = (half(short, 0), half(long, 0));
        let join = |low, high| T::from(low + P1_P2 % T::modulus() * high);
        return by_three_primes(|_| [&a, &b], join);
    }
    let mut product = vec![T::default(); short.len() + long.len() - 1];
    for (i, j) in [(0, 0), (0, 32), (32, 0), (32, 32)] {
        let (a, b) = (half(short, i), half(long, j));
        let weight = T::from(1 << i) * T::from(1 << j);
        let join = |low, high| T::from(low) + T::from(P1_P2) * T::from(high);
        for (sum, term) in product.iter_mut().zip(by_three_primes(|_| [&a, &b], join)) {
            *sum += term * weight;
        }
    }
    product
}

/// The exact product of polynomials over the integers. Each of its terms must fit in an `i64`.
///
/// Panics on a term that does not, unless it passes 2^88, where one in 2^25 goes unnoticed.
#[track_caller]
pub fn convolution_i64(a: &[i64], b: &[i64]) -> Vec<i64> {
    let (short, long) = short_and_long(a, b);
    if short.is_empty() {
        return Vec::new();
    }
    let modulo = |f: &[i64], p: u32| -> Vec<u32> {
        f.iter().map(|x| x.rem_euclid(p as i64) as u32).collect()
    };
    let join = |low: u64, high: u64| {
        // The upper half of the range stands for the negative numbers.
        let high = high as i128 - if high > P3 as u64 / 2 { P3 as i128 } else { 0 };
        i64::try_from(low as i128 + P1_P2 as i128 * high)
            .expect("convolution: a term overflows i64")
    };
    by_three_primes(|p| [modulo(short, p), modulo(long, p)], join)
}

/// `join(low, high)` for each term `low + P1 * P2 * high` of a product, by Garner's method.
/// It is called on the terms in order. `operands(p)` gives the shorter and the longer factor, neither
/// empty, in numbers congruent to them modulo `p`.
pub(crate) fn by_three_primes<V: AsRef<[u32]>, T>(
    operands: impl Fn(u32) -> [V; 2],
    mut join: impl FnMut(u64, u64) -> T,
) -> Vec<T> {
    let modulo = |p, product: fn(&[u32], &[u32]) -> Vec<u32>| {
        let [short, long] = operands(p);
        product(short.as_ref(), long.as_ref())
    };
    let r1 = modulo(P1, product_modulo::<P1, _>);
    let r2 = modulo(P2, product_modulo::<P2, _>);
    let r3 = modulo(P3, product_modulo::<P3, _>);
    let term = |i: usize| {
        let middle = (ModInt::<P2>::raw(r2[i]) - ModInt::<P2>::raw(r1[i])) * OVER_P1;
        let low = r1[i] as u64 + P1 as u64 * middle.val() as u64;
        let high = (ModInt::<P3>::raw(r3[i]) - low) * OVER_P1_P2;
        join(low, high.val() as u64)
    };
    (0..r1.len()).map(term).collect()
}

/// The product modulo one of the three primes.
#[cfg(not(feature = "tuned"))]
fn product_modulo<const P: u32, T: Copy + Into<ModInt<P>>>(a: &[T], b: &[T]) -> Vec<u32> {
    let reduced = |f: &[T]| -> Vec<ModInt<P>> { f.iter().map(|&x| x.into()).collect() };
    let product = convolution(&reduced(a), &reduced(b));
    product.iter().map(|x| x.val()).collect()
}
