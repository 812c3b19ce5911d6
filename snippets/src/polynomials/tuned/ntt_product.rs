//! Products of polynomials by the vectorized transform, with a long operand cut into pieces.

use crate::modint::ModInt;
use crate::residue::Modular;
use crate::tuned::huge_pages::{reserved, zeroed};
use crate::tuned::lanes::{modints, residues};
use crate::tuned::vector_ntt::{Cyclic, Roots};

/// Whether the quadratic product beats one transform, or three if the modulus needs them.
pub(crate) fn is_short<T: Modular>(short: &[T], long: &[T]) -> bool {
    let direct = 2 * short.len() <= Roots::size_limit(T::modulus());
    let (few_terms, few_products) = if direct { (4, 324) } else { (16, 1500) };
    short.len() <= few_terms || short.len().saturating_mul(long.len()) <= few_products
}

/// The product by transforms modulo `T`'s own modulus, or `None` if that lacks the roots of unity.
pub(crate) fn by_transform<T: Modular>(short: &[T], long: &[T]) -> Option<Vec<T>> {
    let roots = Roots::for_size::<T>(2 * short.len())?;
    Some(modints(convolve(&roots, &residues(short), &residues(long))))
}

/// `residues_modulo`, as modints.
pub(crate) fn product_modulo<const P: u32, V: AsRef<[u32]>>(
    [short, long]: [V; 2],
) -> Vec<ModInt<P>> {
    modints(residues_modulo::<P>([short.as_ref(), long.as_ref()]))
}

/// The product of a short and a long operand modulo `P`, a prime above 2^32 / 6 with the roots.
pub(crate) fn residues_modulo<const P: u32>([short, long]: [&[u32]; 2]) -> Vec<u32> {
    let roots = Roots::for_size::<ModInt<P>>(2 * short.len()).unwrap();
    convolve(&roots, short, long)
}

/// `short` is not empty, no longer than `long`, and at most half of the largest transform.
fn convolve(roots: &Roots, short: &[u32], long: &[u32]) -> Vec<u32> {
    // Several small transforms over pieces of `long` may cost less than one over all of it.
    let cost = |&size: &usize| {
        let pieces = (long.len() - 1) / (size - short.len() + 1) + 1;
        (2 * pieces as u64 + 1) * (size as u64 + 32) * (size.trailing_zeros() as u64 + 4)
    };
    let smallest = short.len().next_power_of_two().max(16);
    let sizes = (0..6).map(|shift| smallest << shift);
    let allowed = sizes.filter(|&size| size <= roots.max_size);
    let size = allowed.min_by_key(cost).unwrap();

    let mut memory = zeroed(size / 4);
    let cyclic = Cyclic::new(roots, size);
    let (work, spectrum) = memory.split_at_mut(size / 8);
    cyclic.prepare(short, spectrum);
    let mut out = reserved(short.len() + long.len() + 7);
    for piece in long.chunks(size - short.len() + 1) {
        let overlap = out.split_off(out.len().saturating_sub(short.len() - 1));
        let (start, len) = (out.len(), piece.len() + short.len() - 1);
        cyclic.multiply(piece, spectrum, work, 0..len, &mut out);
        for (x, y) in out[start..].iter_mut().zip(overlap) {
            let sum: u32 = *x + y;
            *x = sum.min(sum.wrapping_sub(roots.modulus));
        }
    }
    out
}
