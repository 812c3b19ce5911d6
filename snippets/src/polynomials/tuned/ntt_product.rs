//! Products of polynomials by the vectorized transform, with a long operand cut into pieces.

use crate::modint::ModInt;
use crate::residue::Modular;
use crate::tuned::huge_pages::{reserved, zeroed};
use crate::tuned::lanes::Residue;
use crate::tuned::vector_ntt::{Cyclic, Roots};

/// Whether the quadratic product beats one transform, or three if the modulus needs them.
pub(crate) fn is_short<T: Modular>(short: &[T], long: &[T]) -> bool {
    let direct = 2 * short.len() <= Roots::size_limit(T::modulus());
    let (few_terms, few_products) = if direct { (4, 324) } else { (16, 1500) };
    short.len() <= few_terms || short.len().saturating_mul(long.len()) <= few_products
}

/// Whether `m` has the roots of unity for operands of every length.
pub(crate) const fn has_many_roots(m: u64) -> bool {
    matches!(Roots::find(m), Some(roots) if roots.max_size >= 1 << 26)
}

/// The product by transforms modulo `T`'s own modulus, or `None` if that lacks the roots of unity.
pub(crate) fn by_transform<T: Modular>(short: &[T], long: &[T]) -> Option<Vec<T>> {
    Roots::with::<T, _>(2 * short.len(), |roots| convolve(roots, short, long))
}

/// The product of a short and a long operand modulo `P`, a prime above 2^32 / 6 with many roots.
pub(crate) fn product_modulo<const P: u32, T: Residue>(short: &[T], long: &[T]) -> Vec<u32> {
    Roots::with::<ModInt<P>, _>(2 * short.len(), |roots| convolve(roots, short, long)).unwrap()
}

/// `short` is not empty, no longer than `long`, and at most half of the largest transform.
fn convolve<T: Residue, U: Residue>(roots: &Roots, short: &[T], long: &[T]) -> Vec<U> {
    let size = cheapest_size(short.len(), long.len(), roots.max_size);
    let (cyclic, mut memory) = (Cyclic::new(roots, size), zeroed(size / 4));
    let (product, spectrum) = memory.split_at_mut(size / 8);
    cyclic.prepare(short, spectrum);
    let mut out: Vec<U> = reserved(short.len() + long.len() - 1);
    for piece in long.chunks(size - short.len() + 1) {
        let start = out.len().saturating_sub(short.len() - 1);
        let overlap = out[start..].to_vec();
        out.truncate(start);
        cyclic.multiply(piece, spectrum, product);
        cyclic.append(product, 0..piece.len() + short.len() - 1, &mut out);
        for (x, y) in out[start..].iter_mut().zip(&overlap) {
            let sum = x.to_lane() + y.to_lane();
            *x = U::from_lane(sum.min(sum.wrapping_sub(roots.modulus)));
        }
    }
    out
}

/// Several small transforms over pieces of the long operand may cost less than one over all of it.
fn cheapest_size(short: usize, long: usize, max_size: usize) -> usize {
    let cost = |size: usize| {
        let pieces = (long - 1) / (size - short + 1) + 1;
        (2 * pieces as u64 + 1) * (size as u64 + 32) * (size.trailing_zeros() as u64 + 4)
    };
    let smallest = short.next_power_of_two().max(16);
    let sizes = (0..6).map(|shift| smallest << shift);
    let allowed = sizes.filter(|&size| size <= max_size);
    allowed.min_by_key(|&size| cost(size)).unwrap()
}
