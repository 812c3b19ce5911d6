//! Some terms of a product by one cyclic product, whose high terms wrap onto the unwanted low ones.

use crate::residue::Modular;
use crate::tuned::huge_pages::Scratch;
use crate::tuned::vector_ntt::{Cyclic, Roots};
use std::ops::Range;

/// The `terms` of `f * g`, neither of which is longer than `terms.end`. `None` if wrapping saves
/// nothing, or if the modulus lacks the roots of unity.
pub(crate) fn terms_by_cyclic_product<T: Modular>(
    f: &[T],
    g: &[T],
    terms: Range<usize>,
) -> Option<Vec<T>> {
    let len = (f.len() + g.len()).saturating_sub(1);
    let size = terms.end.max(len.saturating_sub(terms.start));
    let size = size.next_power_of_two();
    if size >= len || f.len().min(g.len()) <= 8 {
        return None;
    }
    Roots::with::<T, _>(size, |roots| {
        let (cyclic, mut memory) = (Cyclic::new(roots, size), Scratch::new(size / 4));
        let (product, spectrum) = memory.blocks().split_at_mut(size / 8);
        cyclic.prepare(f, spectrum);
        cyclic.multiply(g, spectrum, product);
        // The kernel starts at a whole vector.
        let (spare, mut out) = (terms.start % 8, Vec::new());
        cyclic.append(product, terms.start - spare..terms.end, &mut out);
        out.drain(..spare);
        out
    })
}
