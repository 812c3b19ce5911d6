//! Products of polynomials modulo `x^size - 1`, by a vectorized number-theoretic transform.
//!
//! A polynomial modulo `x^2h - w^2` splits into its remainders modulo `x^h - w` and `x^h + w`. The
//! splitting stops at eight coefficients, one vector, where products are taken directly: so no
//! butterfly crosses lanes, and a root of unity of order `n` serves for `8n` coefficients.

use crate::binmul::mul_mod;
use crate::binpow::binpow_recursive;
use crate::residue::Modular;
use crate::tuned::lanes::{dispatch, Block, Factor, Kernel, Lanes, Residue, MODULUS_LIMIT};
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
    const IS_KNOWN: bool = T::FIXED_MODULUS.is_some();
    const HAS_NONE: bool = Self::IS_KNOWN && Self::ROOTS.is_none();
}

impl Roots {
    /// The most coefficients in one transform if `m` is prime, or 0 if the lanes cannot take it
    /// or its transforms would be too short to gain.
    #[inline]
    pub const fn size_limit(m: u64) -> usize {
        if m % 8 != 1 || m == 1 || m >= MODULUS_LIMIT as u64 {
            return 0;
        }
        8 << ((m - 1) | 1 << 23).trailing_zeros()
    }

    /// Runs `job` with the roots of `T`'s modulus, if they serve a transform of `size` coefficients.
    /// For a constant modulus that has none, the compiler generates no code for `job`.
    pub fn with<T: Modular, R>(size: usize, job: impl FnOnce(&Roots) -> R) -> Option<R> {
        if Fixed::<T>::HAS_NONE || size > Self::size_limit(T::modulus()) {
            return None;
        }
        let roots = if Fixed::<T>::IS_KNOWN {
            Fixed::<T>::ROOTS
        } else {
            Self::find(T::modulus())
        };
        Some(job(&roots?))
    }

    pub const fn find(m: u64) -> Option<Self> {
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
    pub fn prepare<T: Residue>(&self, values: &[T], spectrum: &mut [Block]) {
        dispatch(Load(self, values, spectrum));
        dispatch(Pass(self, spectrum, None));
    }

    /// Sets `product`, which is as long as the spectrum, to the product of `values` and that.
    pub fn multiply<T: Residue>(&self, values: &[T], spectrum: &[Block], product: &mut [Block]) {
        dispatch(Load(self, values, product));
        dispatch(Pass(self, product, Some(spectrum)));
    }

    /// Sets `a` to the product `a * b - c * d`, or `a * b - x * c * d` if `times_x`, times a
    /// constant that depends on the size alone. All four are spectra, and `c` is used up.
    pub fn cross(&self, [a, c]: [&mut [Block]; 2], [b, d]: [&[Block]; 2], times_x: bool) {
        dispatch(Cross(self, [a, c], [b, d], times_x));
    }

    /// Appends some `terms` of a product to `out`. They start at a multiple of eight.
    pub fn append<T: Residue>(&self, product: &[Block], terms: Range<usize>, out: &mut Vec<T>) {
        let start = out.len();
        out.resize(start + terms.len(), T::default());
        self.unload(product, terms.start, &mut out[start..]);
    }

    /// Fills `out` with the terms of a product from `first` on, which is a multiple of eight.
    pub fn unload<T: Residue>(&self, product: &[Block], first: usize, out: &mut [T]) {
        dispatch(Unload(self, product, first / 8, out));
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

/// Pads the values with zeros into the vectors, and does the odd layer if there is one.
struct Load<'a, T>(&'a Cyclic, &'a [T], &'a mut [Block]);

impl<T: Residue> Kernel for Load<'_, T> {
    #[inline(always)]
    fn run<V: Lanes>(self) {
        let Load(cyclic, values, data) = self;
        let t = Transform::<V>::new(cyclic, data.len());
        let (low, high) = data.split_at_mut(t.top);
        for (i, x) in low.iter_mut().enumerate() {
            let (sum, difference) = t.mix(t.padded(values, i), t.padded(values, i + t.top));
            *x = sum.store();
            if let Some(y) = high.get_mut(i) {
                *y = difference.store();
            }
        }
    }
}

/// Undoes the odd layer, and fills the last field with the terms from the given vector on.
struct Unload<'a, T>(&'a Cyclic, &'a [Block], usize, &'a mut [T]);

impl<T: Residue> Kernel for Unload<'_, T> {
    #[inline(always)]
    fn run<V: Lanes>(self) {
        let Unload(cyclic, data, first, out) = self;
        let t = Transform::<V>::new(cyclic, data.len());
        for (i, terms) in out.chunks_mut(8).enumerate() {
            // The way back uses the same twiddles as the way forward, which leaves vector i at -i.
            let at = (first + i).wrapping_neg() & (data.len() - 1);
            let mut x = V::load(data[at]);
            if let Some(&y) = data.get(at ^ t.top) {
                let (sum, difference) = t.mix(V::load(y), x);
                x = if at < t.top { sum } else { difference }.shrink(t.twice);
            }
            x.shrink(t.m).store().store_in(terms);
        }
    }
}

/// Transforms loaded values into a spectrum or, given a spectrum, into their product with it.
/// One kernel does both, so that the forward layers are compiled once.
struct Pass<'a>(&'a Cyclic, &'a mut [Block], Option<&'a [Block]>);

impl Kernel for Pass<'_> {
    #[inline(always)]
    fn run<V: Lanes>(self) {
        let Pass(cyclic, data, factor) = self;
        let (n, m) = (data.len(), cyclic.modulus);
        let t = Transform::<V>::new(cyclic, n);
        for start in (0..n).step_by(t.leaf) {
            t.layers::<true>(data, start);
            if let Some(spectrum) = factor {
                t.multiply(data, spectrum, start, 0);
                t.layers::<false>(data, start);
                continue;
            }
            // Cancels the factor n of the inverse transform, and the 2^32 that `multiply` drops.
            let correction = Factor::new((m - (m - 1) / n as u32) as u64 * (1 << 32), m);
            for x in &mut data[start..start + t.leaf] {
                *x = V::load(*x).scale(correction, t.m).shrink(t.m).store();
            }
        }
    }
}

/// The arguments of `Cyclic::cross`.
struct Cross<'a>(&'a Cyclic, [&'a mut [Block]; 2], [&'a [Block]; 2], bool);

impl Kernel for Cross<'_> {
    #[inline(always)]
    fn run<V: Lanes>(self) {
        let Cross(cyclic, [a, c], [b, d], times_x) = self;
        let t = Transform::<V>::new(cyclic, a.len());
        for start in (0..a.len()).step_by(t.leaf) {
            t.multiply(a, b, start, 0);
            t.multiply(c, d, start, times_x as usize);
            for (x, &y) in a[start..][..t.leaf].iter_mut().zip(&c[start..]) {
                *x = t.mix(V::load(*x), V::load(y)).1.shrink(t.twice).store();
            }
            t.layers::<false>(a, start);
        }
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

    /// Vector `i` of `values`, below 2m if they are below 6m.
    #[inline(always)]
    fn padded<T: Residue>(&self, values: &[T], i: usize) -> V {
        if 8 * i >= values.len() {
            return V::splat(0);
        }
        let x = V::load(Block::of(&values[8 * i..]));
        x.shrink(self.twice).shrink(self.twice)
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
    use crate::tuned::lanes::testing::{on_each_build, sample, sums_over_pairs};

    #[test]
    fn each_build_matches_the_quadratic_product() {
        for m in [998_244_353, 1_073_479_681, 65_537] {
            let roots = Roots::find(m as u64).unwrap();
            for size in (4..15).map(|log| 1 << log) {
                let (a, b) = (&sample(300.min(size / 3), m, 1), &sample(size - 3, m, 2));
                let expected = sums_over_pairs([a, b], size, m, |i, j| Some((i + j) % size));
                on_each_build(|| {
                    let (cyclic, mut terms) = (Cyclic::new(&roots, size), Vec::<u32>::new());
                    let spectrum = &mut vec![Block::default(); size / 8];
                    let product = &mut spectrum.clone();
                    cyclic.prepare(a, spectrum);
                    cyclic.multiply(b, spectrum, product);
                    cyclic.append(product, 8..size - 1, &mut terms);
                    assert!(terms == expected[8..size - 1], "{} modulo {}", size, m);
                });
            }
        }
    }
}
