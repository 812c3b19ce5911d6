//! Newton's method on power series with cyclic products, each transform used as often as it can be.
//!
//! A cyclic product wraps its high terms onto its low ones. That does no harm where the low terms
//! are known already, so it needs half the size of a full product.

use crate::residue::Modular;
use crate::series::{term, times_index, up_to};
use crate::tuned::huge_pages::zeroed;
use crate::tuned::lanes::{modints, residues, Block};
use crate::tuned::vector_ntt::{Cyclic, Roots};
use std::ops::Range;

/// The number of terms that the plain code works out, for the doubling to start from.
pub(crate) const START: usize = 16;

/// The transforms for one series, and their scratch space.
pub(crate) struct Newton {
    cyclic: Cyclic,
    work: Vec<Block>,
}

impl Newton {
    /// `None` if `n` terms are too few, or more than the modulus has roots of unity for.
    pub(crate) fn for_terms<T: Modular>(n: usize) -> Option<Self> {
        if n <= START {
            return None;
        }
        let size = n.next_power_of_two();
        let cyclic = Cyclic::new(&Roots::for_size::<T>(size)?, size);
        let work = zeroed(size / 8);
        Some(Newton { cyclic, work })
    }

    /// `f` made ready for products modulo `x^size - 1`.
    fn spectrum<T: Modular>(&self, f: &[T], size: usize) -> Vec<Block> {
        let mut spectrum = zeroed(size / 8);
        self.cyclic.prepare(&residues(f), &mut spectrum);
        spectrum
    }

    /// Some terms of the cyclic product of `f` and a spectrum, from a multiple of eight on.
    fn product<T: Modular>(&mut self, f: &[T], spectrum: &[Block], terms: Range<usize>) -> Vec<T> {
        let mut out = Vec::new();
        self.cyclic
            .multiply(&residues(f), spectrum, &mut self.work, terms, &mut out);
        modints(out)
    }

    /// Doubles the terms of `inverse`, which is `1 / f`, given its spectrum at twice its length.
    fn extend_inverse<T: Modular>(&mut self, f: &[T], inverse: &mut Vec<T>, spectrum: &[Block]) {
        let m = inverse.len();
        let error = self.product(up_to(f, 2 * m), spectrum, m..2 * m);
        let correction = self.product(&error, spectrum, 0..m);
        inverse.extend(correction.iter().map(|&c| T::default() - c));
    }

    /// `n` terms of `1 / f`, from the first `START` of them.
    pub(crate) fn inverse<T: Modular>(&mut self, f: &[T], mut inverse: Vec<T>, n: usize) -> Vec<T> {
        while inverse.len() < n {
            let spectrum = self.spectrum(&inverse, 2 * inverse.len());
            self.extend_inverse(f, &mut inverse, &spectrum);
        }
        inverse.truncate(n);
        inverse
    }

    /// `n` terms of `f / g`, from `START` terms of `1 / g`. Karp and Markstein's step needs only
    /// half of the inverse: it gives the low half, and then divides what that leaves of `f`.
    pub(crate) fn quotient<T: Modular>(
        &mut self,
        f: &[T],
        g: &[T],
        start: Vec<T>,
        n: usize,
    ) -> Vec<T> {
        let half = n.next_power_of_two() / 2;
        let inverse = self.inverse(g, start, half);
        let inverse = self.spectrum(&inverse, 2 * half);
        let mut quotient = self.product(up_to(f, half), &inverse, 0..half);
        let mut rest = self.product(up_to(g, n), &self.spectrum(&quotient, 2 * half), half..n);
        for (i, c) in rest.iter_mut().enumerate() {
            *c = term(f, half + i) - *c;
        }
        quotient.extend(self.product(&rest, &inverse, 0..n - half));
        quotient
    }

    /// `exp f` to as many terms as there are `reciprocals`, from the first `START` of them.
    ///
    /// With D for x d/dx and `g` right to m terms, `g * (Df mod x^m)` is `Dg + x^m excess`. So
    /// `D log g` is `(Df mod x^m) - x^m excess / g`, and `1 / g` is needed to m terms only.
    pub(crate) fn exponential<T: Modular>(
        &mut self,
        f: &[T],
        mut g: Vec<T>,
        reciprocals: &[T],
    ) -> Vec<T> {
        let n = reciprocals.len();
        let slope = times_index(f, n.next_power_of_two() / 2);
        let mut inverse = crate::series::series_inv(&g, START);
        loop {
            let (m, len) = (g.len(), g.len().min(n - g.len()));
            let mut excess = self.product(up_to(&slope, m), &self.spectrum(&g, m), 0..len);
            for (c, wrapped) in excess.iter_mut().zip(times_index(&g, len)) {
                *c -= wrapped;
            }
            let inverse_spectrum = self.spectrum(&inverse, 2 * m);
            let mut error = self.product(&excess, &inverse_spectrum, 0..len);
            for (i, c) in error.iter_mut().enumerate() {
                *c = term(f, m + i) + *c * reciprocals[m + i];
            }
            g.extend(self.product(&error, &self.spectrum(&g, 2 * m), 0..len));
            if g.len() == n {
                return g;
            }
            self.extend_inverse(&g, &mut inverse, &inverse_spectrum);
        }
    }
}
