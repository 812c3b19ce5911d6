//! Products of polynomials modulo `x^size - 1`, by a vectorized number-theoretic transform.
//!
//! A polynomial modulo `x^2h - w^2` splits into its remainders modulo `x^h - w` and `x^h + w`. The
//! splitting stops at eight coefficients, one vector, where products are taken directly: so no
//! butterfly crosses lanes, and a root of unity of order `n` serves for `8n` coefficients.

use crate::binmul::mul_mod;
use crate::binpow::binpow_recursive;
use crate::residue::Modular;
use crate::tuned::lanes::{dispatch, Block, Factor, Kernel, Lanes, MODULUS_LIMIT};
use crate::tuned::montgomery::word_inverse;
use std::ops::Range;

/// The number of vectors that go through all their layers together, while they are in cache.
const LEAF: usize = 256;

/// The roots of unity of one modulus.
#[derive(Clone, Copy)]
pub(crate) struct Roots {
    pub modulus: u32,
    /// Entry `j` has order `2^j`, as far as there are such roots.
    by_order: [u32; 32],
    /// The most coefficients in one transform.
    pub max_size: usize,
}

/// Holds the roots of a constant modulus, so that the compiler works them out.
struct Fixed<T>(T);

impl<T: Modular> Fixed<T> {
    const ROOTS: Option<Roots> = match T::FIXED_MODULUS {
        Some(m) => Roots::find(m as u64),
        None => None,
    };
}

impl Roots {
    /// The most coefficients in one transform if `m` is prime, or 0 if the lanes cannot take it.
    #[inline]
    pub const fn size_limit(m: u64) -> usize {
        if m % 2 == 0 || m == 1 || m >= MODULUS_LIMIT as u64 {
            return 0;
        }
        8 << ((m - 1) | 1 << 23).trailing_zeros()
    }

    /// The roots of `T`'s modulus, if they serve a transform of `size` coefficients.
    pub fn for_size<T: Modular>(size: usize) -> Option<Self> {
        if size > Self::size_limit(T::modulus()) {
            None
        } else if T::FIXED_MODULUS.is_some() {
            Fixed::<T>::ROOTS
        } else {
            Self::find(T::modulus())
        }
    }

    const fn find(m: u64) -> Option<Self> {
        let (max_size, mut candidate) = (Self::size_limit(m), 2);
        while max_size != 0 && candidate < 99 {
            let mut j = (m - 1).trailing_zeros() as usize;
            let (mut root, mut by_order) = (binpow_recursive(candidate, m >> j, m), [0; 32]);
            while j > 0 {
                by_order[j] = root as u32;
                (root, j) = (mul_mod(root, root, m), j - 1);
            }
            // A root that squares its way to -1 will do, whether or not m is prime.
            if by_order[1] as u64 == m - 1 {
                let modulus = m as u32;
                return Some(Roots {
                    modulus,
                    by_order,
                    max_size,
                });
            }
            // Anything else but 1 shows that m is composite, and then such a root is rare.
            if by_order[1] != 1 {
                break;
            }
            candidate += 1;
        }
        None
    }
}

/// The tables for transforms of any power of two from 16 coefficients up to some size.
pub(crate) struct Cyclic {
    modulus: u32,
    /// `-1 / modulus` modulo 2^32.
    neg_inverse: u32,
    /// The values and the quotients of the twiddle factors, in bit-reversed order.
    twiddles: Vec<[Block; 2]>,
}

impl Cyclic {
    pub fn new(roots: &Roots, size: usize) -> Self {
        let mut cyclic = Cyclic {
            modulus: roots.modulus,
            neg_inverse: word_inverse(roots.modulus as u64).wrapping_neg() as u32,
            twiddles: vec![[Block([1; 8]); 2]; (size / 128).max(1)],
        };
        dispatch(FillTwiddles(&mut cyclic, &roots.by_order));
        cyclic
    }

    /// Transforms `values` into `spectrum`, whose length sets the size of the products with it.
    /// Here and in `multiply`, values are below six times the modulus, and no more than the size.
    pub fn prepare(&self, values: &[u32], spectrum: &mut [Block]) {
        dispatch(Prepare(self, values, spectrum));
    }

    /// Appends to `out` some `terms` of the product of `values` and a spectrum. They start at a
    /// multiple of eight. `work` is scratch space, at least as long as the spectrum.
    pub fn multiply(
        &self,
        values: &[u32],
        spectrum: &[Block],
        work: &mut [Block],
        terms: Range<usize>,
        out: &mut Vec<u32>,
    ) {
        let work = &mut work[..spectrum.len()];
        dispatch(Multiply {
            cyclic: self,
            values,
            spectrum,
            work,
            terms,
            out,
        });
    }

    /// Appends to `out` the first `len` terms of `a * b - x^SHIFT * c * d`, times a constant that
    /// depends on the size alone. All four are spectra, and `a` and `c` are used up.
    pub fn cross<const SHIFT: usize>(
        &self,
        [a, c]: [&mut [Block]; 2],
        [b, d]: [&[Block]; 2],
        len: usize,
        out: &mut Vec<u32>,
    ) {
        dispatch(Cross::<SHIFT>(self, [a, c], [b, d], len, out));
    }
}

struct FillTwiddles<'a>(&'a mut Cyclic, &'a [u32; 32]);

impl Kernel for FillTwiddles<'_> {
    #[inline(always)]
    fn run<V: Lanes>(self) {
        let FillTwiddles(cyclic, roots) = self;
        let (modulus, twiddles) = (cyclic.modulus, &mut cyclic.twiddles);
        let (m, neg_inverse) = (V::splat(modulus), V::splat(cyclic.neg_inverse));
        let Block(first) = &mut twiddles[0][0];
        for k in 1..8usize {
            let root = roots[k.trailing_zeros() as usize + 2];
            first[k] = (first[k & (k - 1)] as u64 * root as u64 % modulus as u64) as u32;
        }
        for j in 0..twiddles.len().trailing_zeros() as usize {
            let root = Factor::new(roots[j + 5] as u64, modulus);
            for k in 0..1 << j {
                twiddles[k + (1 << j)][0] =
                    V::load(twiddles[k][0]).scale(root, m).shrink(m).store();
            }
        }
        // Less its remainder, `value * 2^32` divides exactly, and exact division is a product.
        let shift = Factor::new(1 << 32, modulus);
        for [value, quotient] in twiddles {
            *quotient = V::load(*value)
                .scale(shift, m)
                .shrink(m)
                .mul(neg_inverse)
                .store();
        }
    }
}

struct Prepare<'a>(&'a Cyclic, &'a [u32], &'a mut [Block]);

impl Kernel for Prepare<'_> {
    #[inline(always)]
    fn run<V: Lanes>(self) {
        let Prepare(cyclic, values, spectrum) = self;
        let (n, m) = (spectrum.len(), cyclic.modulus);
        let t = Transform::<V>::new(cyclic, n);
        // Cancels the factor n that the inverse transform adds, and the 2^32 that `multiply` drops.
        let correction = Factor::new((m - (m - 1) / n as u32) as u64 * (1 << 32), m);
        t.load(spectrum, values);
        for start in (0..n).step_by(t.leaf) {
            t.layers::<true>(spectrum, start);
            for x in &mut spectrum[start..start + t.leaf] {
                *x = V::load(*x).scale(correction, t.m).shrink(t.m).store();
            }
        }
    }
}

struct Multiply<'a> {
    cyclic: &'a Cyclic,
    values: &'a [u32],
    spectrum: &'a [Block],
    work: &'a mut [Block],
    terms: Range<usize>,
    out: &'a mut Vec<u32>,
}

impl Kernel for Multiply<'_> {
    #[inline(always)]
    fn run<V: Lanes>(self) {
        let work = self.work;
        let t = Transform::<V>::new(self.cyclic, work.len());
        t.load(work, self.values);
        for start in (0..work.len()).step_by(t.leaf) {
            t.layers::<true>(work, start);
            t.multiply(work, self.spectrum, start, 0);
            t.layers::<false>(work, start);
        }
        t.unload(work, self.terms, self.out);
    }
}

/// The arguments of `Cyclic::cross`.
struct Cross<'a, const SHIFT: usize>(
    &'a Cyclic,
    [&'a mut [Block]; 2],
    [&'a [Block]; 2],
    usize,
    &'a mut Vec<u32>,
);

impl<const SHIFT: usize> Kernel for Cross<'_, SHIFT> {
    #[inline(always)]
    fn run<V: Lanes>(self) {
        let Cross(cyclic, [a, c], [b, d], len, out) = self;
        let t = Transform::<V>::new(cyclic, a.len());
        for start in (0..a.len()).step_by(t.leaf) {
            t.multiply(a, b, start, 0);
            t.multiply(c, d, start, SHIFT);
            for (x, &y) in a[start..][..t.leaf].iter_mut().zip(&c[start..]) {
                *x = t.mix(V::load(*x), V::load(y)).1.shrink(t.twice).store();
            }
            t.layers::<false>(a, start);
        }
        t.unload(a, 0..len, out);
    }
}

/// A transform of `n` vectors. Values stay below 4m on the way forward, and below 2m on the way back.
struct Transform<'a, V> {
    m: V,
    twice: V,
    neg_inverse: V,
    twiddles: &'a [[Block; 2]],
    /// The greatest power of four up to `n`, and that limited to `LEAF`.
    top: usize,
    leaf: usize,
}

impl<'a, V: Lanes> Transform<'a, V> {
    #[inline(always)]
    fn new(cyclic: &'a Cyclic, n: usize) -> Self {
        let top = 1 << (n.trailing_zeros() & !1);
        Transform {
            m: V::splat(cyclic.modulus),
            twice: V::splat(2 * cyclic.modulus),
            neg_inverse: V::splat(cyclic.neg_inverse),
            twiddles: &cyclic.twiddles,
            top,
            leaf: LEAF.min(top),
        }
    }

    #[inline(always)]
    fn twiddle(&self, k: usize) -> Factor {
        let [value, quotient] = &self.twiddles[k / 8];
        Factor(value.0[k % 8], quotient.0[k % 8])
    }

    /// The sum and difference of values below 2m, below 4m.
    #[inline(always)]
    fn mix(&self, x: V, y: V) -> (V, V) {
        (x.add(y), x.add(self.twice).sub(y))
    }

    #[inline(always)]
    fn butterfly<const FORWARD: bool>(&self, x: V, y: V, w: Factor) -> (V, V) {
        if FORWARD {
            return self.mix(x.shrink(self.twice), y.scale(w, self.m));
        }
        let (sum, difference) = self.mix(x, y);
        (sum.shrink(self.twice), difference.scale(w, self.m))
    }

    /// Pads `values` with zeros into `data`, and does the odd layer if there is one.
    #[inline(always)]
    fn load(&self, data: &mut [Block], values: &[u32]) {
        let (low, high) = data.split_at_mut(self.top);
        for (i, x) in low.iter_mut().enumerate() {
            let y = self.padded(values, i + self.top);
            let (sum, difference) = self.mix(self.padded(values, i), y);
            *x = sum.store();
            if let Some(y) = high.get_mut(i) {
                *y = difference.store();
            }
        }
    }

    /// Vector `i` of `values`, below 2m if they are below 6m.
    #[inline(always)]
    fn padded(&self, values: &[u32], i: usize) -> V {
        let mut block = Block::default();
        if let Some(full) = values.get(8 * i..8 * i + 8) {
            return V::front(full).shrink(self.twice).shrink(self.twice);
        } else if let Some(rest) = values.get(8 * i..) {
            block.0[..rest.len()].copy_from_slice(rest);
        }
        V::load(block).shrink(self.twice).shrink(self.twice)
    }

    /// Undoes the odd layer and appends some `terms` to `out`. The way back uses the same
    /// twiddles as the way forward, which leaves vector `i` at index `-i`.
    #[inline(always)]
    fn unload(&self, data: &[Block], terms: Range<usize>, out: &mut Vec<u32>) {
        let end = out.len() + terms.len();
        out.reserve(terms.len() + 7);
        for i in terms.start / 8..(terms.end + 7) / 8 {
            let at = i.wrapping_neg() & (data.len() - 1);
            let mut x = V::load(data[at]);
            if let Some(&y) = data.get(at ^ self.top) {
                let (sum, difference) = self.mix(V::load(y), x);
                x = if at < self.top { sum } else { difference }.shrink(self.twice);
            }
            out.extend_from_slice(&x.shrink(self.m).store().0);
        }
        out.truncate(end);
    }

    /// The radix-4 layers that are due at the leaf at `start`, depth first: forward, every block
    /// that begins in this leaf, and backward, every block that ends in it.
    #[inline(always)]
    fn layers<const FORWARD: bool>(&self, data: &mut [Block], start: usize) {
        let depth = self.top.trailing_zeros() / 2;
        for layer in 0..depth {
            let shift = 2 * if FORWARD { depth - layer } else { layer + 1 };
            let round = if FORWARD { (1 << shift) - 1 } else { 0 };
            for k in (start + round) >> shift..(start + self.leaf + round) >> shift {
                self.radix4::<FORWARD>(&mut data[k << shift..][..1 << shift], k);
            }
        }
    }

    /// Splits block `k` in four, or joins it again.
    #[inline(always)]
    fn radix4<const FORWARD: bool>(&self, block: &mut [Block], k: usize) {
        let (outer, left, right) = (
            self.twiddle(k),
            self.twiddle(2 * k),
            self.twiddle(2 * k + 1),
        );
        let quarter = block.len() / 4;
        let (low, high) = block.split_at_mut(2 * quarter);
        let ((p, q), (r, s)) = (low.split_at_mut(quarter), high.split_at_mut(quarter));
        for i in 0..quarter {
            let (mut a, mut b) = (V::load(p[i]), V::load(q[i]));
            let (mut c, mut d) = (V::load(r[i]), V::load(s[i]));
            if FORWARD {
                (a, c) = self.butterfly::<true>(a, c, outer);
                (b, d) = self.butterfly::<true>(b, d, outer);
            }
            (a, b) = self.butterfly::<FORWARD>(a, b, left);
            (c, d) = self.butterfly::<FORWARD>(c, d, right);
            if !FORWARD {
                (a, c) = self.butterfly::<false>(a, c, outer);
                (b, d) = self.butterfly::<false>(b, d, outer);
            }
            (p[i], q[i], r[i], s[i]) = (a.store(), b.store(), c.store(), d.store());
        }
    }

    /// Multiplies each vector of a leaf of `a` by that of `b`, modulo its own `x^8 - w`, and
    /// by `x^shift / 2^32`. `b` is fully reduced, and `shift` is 0 or 1.
    #[inline(always)]
    fn multiply(&self, a: &mut [Block], b: &[Block], start: usize, shift: usize) {
        // Every window of `w * a` followed by `a` is `a` times a power of x. A batch is laid out
        // before any is read, as loads that straddle two fresh stores stall.
        let mut windows = [[0; 24]; 16];
        for first in (start..start + self.leaf).step_by(16) {
            for (k, window) in (first..start + self.leaf).zip(&mut windows) {
                let x = V::load(a[k]).shrink(self.twice).shrink(self.m);
                let signed = if k % 2 == 0 { x } else { self.m.sub(x) };
                let wrapped = signed.scale(self.twiddle(k / 2), self.m).shrink(self.m);
                window[..8].copy_from_slice(&wrapped.store().0);
                window[8..16].copy_from_slice(&x.store().0);
            }
            for (k, window) in (first..start + self.leaf).zip(&windows) {
                let (mut even, mut odd) = (V::splat(0), V::splat(0));
                for i in 0..8 {
                    let y = V::splat(b[k].0[i]);
                    even = even.add_wide(V::front(&window[8 - shift - i..]).mul_wide(y));
                    odd = odd.add_wide(V::front(&window[9 - shift - i..]).mul_wide(y));
                }
                a[k] = self
                    .redc(even)
                    .swap()
                    .blend(self.redc(odd))
                    .shrink(self.twice)
                    .store();
            }
        }
    }

    /// Montgomery's reduction of wide lanes below 8m^2, into their high halves, below 3m.
    #[inline(always)]
    fn redc(&self, x: V) -> V {
        x.add_wide(x.mul_wide(self.neg_inverse).mul_wide(self.m))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tuned::lanes::sample;

    #[test]
    fn dispatched_and_portable_agree() {
        for &m in &[998_244_353, 1_073_479_681, 65_537] {
            let roots = Roots::find(m as u64).unwrap();
            for size in (4..15).map(|log| 1 << log) {
                let (a, values) = (&sample(size / 3, m, 1), &sample(size - 3, m, 2));
                let spectrum = &mut vec![Block::default(); size / 8];
                let work = &mut spectrum.clone();
                let (mut fast, mut portable) = (Vec::new(), Vec::new());

                let cyclic = &mut Cyclic::new(&roots, size);
                cyclic.prepare(a, spectrum);
                cyclic.multiply(values, spectrum, work, 8..size - 1, &mut fast);

                FillTwiddles(cyclic, &roots.by_order).run::<Block>();
                Prepare(cyclic, a, spectrum).run::<Block>();
                let (terms, out) = (8..size - 1, &mut portable);
                Multiply {
                    cyclic,
                    values,
                    spectrum,
                    work,
                    terms,
                    out,
                }
                .run::<Block>();
                assert_eq!(fast.len(), size - 9);
                assert_eq!(fast, portable);
            }
        }
    }
}
