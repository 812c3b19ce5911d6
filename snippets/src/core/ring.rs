//! The numbers that transforms and tables work on: modints, primitive integers and `f64`.

use crate::residue::Modular;
use std::convert::TryFrom;

/// A modint, a primitive integer or `f64`. Integers panic on overflow, in release builds too.
pub trait Ring: Copy + Default {
    /// What a convolution works in: `i128` for an integer, so that only its result must fit.
    type Wide: Ring;
    // The compiler generates no code for a branch that one of these rules out.
    const IS_MODINT: bool = false;
    const MAY_HAVE_EVEN_MODULUS: bool = false;

    fn widen(self) -> Self::Wide;
    fn narrow(wide: Self::Wide) -> Self;

    fn plus(self, other: Self) -> Self;
    fn minus(self, other: Self) -> Self;
    fn times(self, other: Self) -> Self;
    /// Divides each of `values` by their number, a power of two.
    fn divide_by_len(values: &mut [Self]);

    /// The modulus of a modint.
    fn modulus_if_any() -> Option<u64> {
        None
    }
    /// The remainder of a modint; for the rest, a cast.
    fn to_word(self) -> u64;
    /// Reduces `word` to a modint; for the rest, a cast.
    fn from_word(word: u64) -> Self;
    /// `from_word` for a word below the modulus.
    fn from_reduced(word: u64) -> Self {
        Self::from_word(word)
    }
}

impl<T: Modular> Ring for T {
    type Wide = T;
    const IS_MODINT: bool = true;
    const MAY_HAVE_EVEN_MODULUS: bool = !matches!(T::FIXED_MODULUS, Some(m) if m % 2 == 1);

    fn widen(self) -> T {
        self
    }
    fn narrow(wide: T) -> T {
        wide
    }
    fn plus(self, other: T) -> T {
        self + other
    }
    fn minus(self, other: T) -> T {
        self - other
    }
    fn times(self, other: T) -> T {
        self * other
    }
    fn divide_by_len(values: &mut [T]) {
        let inverse = T::from(values.len() as u64).checked_inv();
        let inverse = inverse.expect("cannot divide by the length: the modulus must be odd");
        values.iter_mut().for_each(|x| *x *= inverse);
    }
    fn modulus_if_any() -> Option<u64> {
        Some(T::modulus())
    }
    fn to_word(self) -> u64 {
        self.remainder()
    }
    fn from_word(word: u64) -> T {
        T::from(word)
    }
    fn from_reduced(word: u64) -> T {
        T::from_remainder(word)
    }
}

const OVERFLOW: &str = "a value overflows: use a wider, signed or modular type";

macro_rules! integer_rings {
    ($($int:ty)*) => {$(
        impl Ring for $int {
            type Wide = i128;
            fn widen(self) -> i128 {
                i128::try_from(self).expect(OVERFLOW)
            }
            fn narrow(wide: i128) -> Self {
                Self::try_from(wide).expect(OVERFLOW)
            }
            #[inline]
            fn plus(self, other: Self) -> Self {
                self.checked_add(other).expect(OVERFLOW)
            }
            #[inline]
            fn minus(self, other: Self) -> Self {
                self.checked_sub(other).expect(OVERFLOW)
            }
            #[inline]
            fn times(self, other: Self) -> Self {
                self.checked_mul(other).expect(OVERFLOW)
            }
            fn divide_by_len(values: &mut [Self]) {
                let shift = values.len().trailing_zeros();
                for x in values.iter_mut().filter(|x| **x != 0) {
                    assert!(x.trailing_zeros() >= shift, "the result is not an integer");
                    *x >>= shift;
                }
            }
            fn to_word(self) -> u64 {
                self as u64
            }
            fn from_word(word: u64) -> Self {
                word as Self
            }
        }
    )*};
}
integer_rings!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);

impl Ring for f64 {
    type Wide = f64;
    fn widen(self) -> f64 {
        self
    }
    fn narrow(wide: f64) -> f64 {
        wide
    }
    fn plus(self, other: f64) -> f64 {
        self + other
    }
    fn minus(self, other: f64) -> f64 {
        self - other
    }
    fn times(self, other: f64) -> f64 {
        self * other
    }
    fn divide_by_len(values: &mut [f64]) {
        let len = values.len() as f64;
        values.iter_mut().for_each(|x| *x /= len);
    }
    fn to_word(self) -> u64 {
        self as u64
    }
    fn from_word(word: u64) -> f64 {
        word as f64
    }
}

/// The length of a convolution over bit masks: a power of two, or 0 if an operand is empty.
pub(crate) fn mask_count<T>(a: &[T], b: &[T]) -> usize {
    if a.is_empty() || b.is_empty() {
        return 0;
    }
    a.len().max(b.len()).next_power_of_two()
}

/// `values` in their wide type, cut or padded with zeros to `len`.
pub(crate) fn widened<T: Ring>(values: &[T], len: usize) -> Vec<T::Wide> {
    let mut wide = Vec::with_capacity(len);
    wide.extend(values.iter().take(len).map(|x| x.widen()));
    wide.resize(len, Default::default());
    wide
}

/// The `len` terms of a convolution that the transform `forward` makes a product term by term.
pub(crate) fn convolve_by<T: Ring>(
    [a, b]: [&[T]; 2],
    len: usize,
    forward: fn(&mut [T::Wide]),
    inverse: fn(&mut [T::Wide]),
) -> Vec<T> {
    let (mut product, mut other) = (widened(a, len), widened(b, len));
    forward(&mut product);
    forward(&mut other);
    for (x, y) in product.iter_mut().zip(other) {
        *x = x.times(y);
    }
    inverse(&mut product);
    product.into_iter().map(T::narrow).collect()
}
