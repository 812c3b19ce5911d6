//! Newton's method on power series with cyclic products, each transform used as often as it can be.
//!
//! A cyclic product wraps its high terms onto its low ones. That does no harm where the low terms
//! are known already, so it needs half the size of a full product.

use crate::residue::Modular;
use crate::series::{self, series_inv, term, times_index, up_to};
use crate::tuned::huge_pages::{reserved, Scratch};
use crate::tuned::lanes::Block;
use crate::tuned::vector_ntt::{Cyclic, Roots};
use std::ops::Range;

/// The number of terms that the plain code works out, for the doubling to start from.
const START: usize = 16;

// Each of these gives `None` if the terms are too few, or more than the modulus has roots for.

/// `n` terms of `1 / f`.
pub(crate) fn inverse<T: Modular>(f: &[T], n: usize) -> Option<Vec<T>> {
    Newton::run(n, 1, |newton, spectrum| {
        let mut inverse = newton.inverse(f, n.next_power_of_two(), spectrum);
        inverse.truncate(n);
        inverse
    })
}

/// `n` terms of `f / g`. Karp and Markstein's step needs only half of the inverse: it gives the low
/// half, and then divides what that leaves of `f`.
pub(crate) fn quotient<T: Modular>(f: &[T], g: &[T], n: usize) -> Option<Vec<T>> {
    Newton::run(n, 2, |newton, spectra| {
        let half = n.next_power_of_two() / 2;
        let (of_inverse, of_quotient) = spectra.split_at_mut(spectra.len() / 2);
        let inverse = newton.inverse(g, half, of_inverse);
        newton.cyclic.prepare(&inverse, of_inverse);
        let mut quotient = reserved(n);
        newton.append_product(up_to(f, half), of_inverse, 0..half, &mut quotient);
        newton.cyclic.prepare(&quotient, of_quotient);
        newton.append_product(up_to(g, n), of_quotient, half..n, &mut quotient);
        for (i, c) in quotient[half..].iter_mut().enumerate() {
            *c = term(f, half + i) - *c;
        }
        newton.multiply_tail(&mut quotient, half, of_inverse);
        quotient
    })
}

/// `exp f` to as many terms as there are `reciprocals`.
///
/// With D for x d/dx and `g` right to m terms, `g * (Df mod x^m)` is `Dg + x^m excess`. So
/// `D log g` is `(Df mod x^m) - x^m excess / g`, and `1 / g` is needed to m terms only.
pub(crate) fn exponential<T: Modular>(f: &[T], reciprocals: &[T]) -> Option<Vec<T>> {
    let n = reciprocals.len();
    Newton::run(n, 2, |newton, spectra| {
        let (for_g, for_inverse) = spectra.split_at_mut(spectra.len() / 2);
        let slope = times_index(f, n.next_power_of_two() / 2);
        let mut g = reserved(n);
        g.extend_from_slice(&series::exponential(f, &reciprocals[..START]));
        let mut inverse = series_inv(&g, START);
        loop {
            // The new terms of `g` hold the excess, then the error of `log g`, then themselves.
            let (m, len) = (g.len(), g.len().min(n - g.len()));
            let of_g = newton.spectrum(&g, m, for_g);
            newton.append_product(up_to(&slope, m), of_g, 0..len, &mut g);
            let (known, excess) = g.split_at_mut(m);
            for (i, (c, &wrapped)) in excess.iter_mut().zip(&*known).enumerate() {
                *c -= wrapped * T::from(i as u64);
            }
            let of_inverse = newton.spectrum(&inverse, 2 * m, for_inverse);
            newton.multiply_tail(&mut g, m, of_inverse);
            for (i, c) in g[m..].iter_mut().enumerate() {
                *c = term(f, m + i) + *c * reciprocals[m + i];
            }
            let of_g = newton.spectrum(&g[..m], 2 * m, for_g);
            newton.multiply_tail(&mut g, m, of_g);
            if g.len() == n {
                return g;
            }
            newton.extend_inverse(&g, &mut inverse, of_inverse);
        }
    })
}

/// The transforms for one series, and the room for their products.
struct Newton<'a> {
    cyclic: Cyclic,
    work: &'a mut [Block],
}

impl Newton<'_> {
    /// Runs `job` for a series of `n` terms, with room for some of its `spectra`. Every step reuses
    /// that one allocation, as fresh pages cost about as much as a transform.
    fn run<T: Modular>(
        n: usize,
        spectra: usize,
        job: impl FnOnce(&mut Newton, &mut [Block]) -> Vec<T>,
    ) -> Option<Vec<T>> {
        let size = n.checked_next_power_of_two().filter(|_| n > START)?;
        Roots::with::<T, _>(size, |roots| {
            let (cyclic, mut memory) = (
                Cyclic::new(roots, size),
                Scratch::new((1 + spectra) * size / 8),
            );
            let (work, room) = memory.blocks().split_at_mut(size / 8);
            job(&mut Newton { cyclic, work }, room)
        })
    }

    /// `f` made ready, in `room`, for products modulo `x^size - 1`.
    fn spectrum<'b, T: Modular>(&self, f: &[T], size: usize, room: &'b mut [Block]) -> &'b [Block] {
        self.cyclic.prepare(f, &mut room[..size / 8]);
        &room[..size / 8]
    }

    /// Appends some terms of the cyclic product of `f` and a spectrum, from a multiple of eight on.
    fn append_product<T: Modular>(
        &mut self,
        f: &[T],
        spectrum: &[Block],
        terms: Range<usize>,
        out: &mut Vec<T>,
    ) {
        let product = &mut self.work[..spectrum.len()];
        self.cyclic.multiply(f, spectrum, product);
        self.cyclic.append(product, terms, out);
    }

    /// Multiplies `f[start..]`, as a series of its own, by a spectrum.
    fn multiply_tail<T: Modular>(&mut self, f: &mut Vec<T>, start: usize, spectrum: &[Block]) {
        let (product, len) = (&mut self.work[..spectrum.len()], f.len() - start);
        self.cyclic.multiply(&f[start..], spectrum, product);
        f.truncate(start);
        self.cyclic.append(product, 0..len, f);
    }

    /// Doubles the terms of `inverse`, which is `1 / f`, given its spectrum at twice its length.
    fn extend_inverse<T: Modular>(&mut self, f: &[T], inverse: &mut Vec<T>, spectrum: &[Block]) {
        let m = inverse.len();
        self.append_product(up_to(f, 2 * m), spectrum, m..2 * m, inverse);
        self.multiply_tail(inverse, m, spectrum);
        inverse[m..].iter_mut().for_each(|c| *c = -*c);
    }

    /// `n` terms of `1 / f`, where `n` is a power of two from `START` up.
    fn inverse<T: Modular>(&mut self, f: &[T], n: usize, room: &mut [Block]) -> Vec<T> {
        let mut inverse = reserved(n);
        inverse.extend_from_slice(&series_inv(f, START));
        while inverse.len() < n {
            let spectrum = self.spectrum(&inverse, 2 * inverse.len(), room);
            self.extend_inverse(f, &mut inverse, spectrum);
        }
        inverse
    }
}
