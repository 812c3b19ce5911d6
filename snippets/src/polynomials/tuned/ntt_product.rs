//! Products of polynomials by the vectorized transform, with a long operand cut into pieces.

use crate::modint::ModInt;
use crate::residue::Modular;
use crate::tuned::huge_pages::{zeroed, Scratch};
use crate::tuned::lanes::{Block, Residue};
use crate::tuned::vector_ntt::{Cyclic, Roots};

/// The size of a transform that serves operands of every length.
pub(crate) const MANY_ROOTS: usize = 1 << 26;

/// Whether the quadratic product beats one transform, or three if the modulus needs them.
pub(crate) fn is_short<T: Modular>(short: &[T], long: &[T]) -> bool {
    let direct = 2 * short.len() <= Roots::size_limit(T::modulus());
    let (few_terms, few_products) = if direct { (4, 324) } else { (16, 1500) };
    short.len() <= few_terms || short.len().saturating_mul(long.len()) <= few_products
}

/// Whether `m` has the roots of unity for operands of every length.
pub(crate) const fn has_many_roots(m: u64) -> bool {
    matches!(Roots::find(m), Some(roots) if roots.max_size >= MANY_ROOTS)
}

/// The product by transforms modulo `T`'s own modulus, or `None` if that lacks the roots of unity.
pub(crate) fn by_transform<T: Modular>(short: &[T], long: &[T]) -> Option<Vec<T>> {
    Roots::with::<T, _>(2 * short.len(), |roots| {
        let mut memory = scratch_for(short.len(), long.len(), roots.max_size);
        let mut product = zeroed(short.len() + long.len() - 1);
        convolve(roots, [short, long], memory.blocks(), &mut product);
        product
    })
}

/// The product of a short and a long operand modulo `P`, one of the three primes.
pub(crate) fn product_modulo<const P: u32, T: Residue>(short: &[T], long: &[T]) -> Vec<u32> {
    let mut memory = scratch_for(short.len(), long.len(), MANY_ROOTS);
    let mut product = zeroed(short.len() + long.len() - 1);
    convolve_modulo::<P, T>([short, long], memory.blocks(), &mut product);
    product
}

/// `convolve` modulo `P`, a prime above 2^32 / 6 with many roots.
pub(crate) fn convolve_modulo<const P: u32, T: Residue>(
    operands: [&[T]; 2],
    memory: &mut [Block],
    out: &mut [u32],
) {
    Roots::with::<ModInt<P>, _>(MANY_ROOTS, |roots| convolve(roots, operands, memory, out)).unwrap()
}

/// Sets `out` to the product. `short` is not empty and no longer than `long`, and `memory` is from
/// `scratch_for`.
fn convolve<T: Residue, U: Residue>(
    roots: &Roots,
    [short, long]: [&[T]; 2],
    memory: &mut [Block],
    out: &mut [U],
) {
    let (product, spectrum) = memory.split_at_mut(memory.len() / 2);
    let (cyclic, step) = (
        Cyclic::new(roots, 8 * product.len()),
        8 * product.len() - short.len() + 1,
    );
    cyclic.prepare(short, spectrum);
    for (i, piece) in long.chunks(step).enumerate() {
        let terms = &mut out[i * step..][..piece.len() + short.len() - 1];
        let overlap = terms[..if i == 0 { 0 } else { short.len() - 1 }].to_vec();
        cyclic.multiply(piece, spectrum, product);
        cyclic.unload(product, 0, terms);
        for (x, y) in terms.iter_mut().zip(&overlap) {
            let sum = x.to_lane() + y.to_lane();
            *x = U::from_lane(sum.min(sum.wrapping_sub(roots.modulus)));
        }
    }
}

/// Room for two transforms of the cheapest size up to `max_size`, which is at least `2 * short`.
/// Several small ones over pieces of the long operand may cost less than one over all of it.
pub(crate) fn scratch_for(short: usize, long: usize, max_size: usize) -> Scratch {
    let cost = |size: usize| {
        let pieces = (long - 1) / (size - short + 1) + 1;
        (2 * pieces as u64 + 1) * (size as u64 + 32) * (size.trailing_zeros() as u64 + 4)
    };
    let smallest = short.next_power_of_two().max(16);
    let sizes = (0..6).map(|shift| smallest << shift);
    let allowed = sizes.filter(|&size| size <= max_size);
    Scratch::new(allowed.min_by_key(|&size| cost(size)).unwrap() / 4)
}
