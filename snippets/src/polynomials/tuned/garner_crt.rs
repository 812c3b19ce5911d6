//! Garner's method in lanes: from terms modulo three primes to terms modulo any number below 2^30.

use crate::convolution::{OVER_P1, OVER_P1_P2, P1, P1_P2, P2, P3};
use crate::residue::Modular;
use crate::tuned::huge_pages::{zeroed, Scratch};
use crate::tuned::lanes::{dispatch, Block, Factor, Kernel, Lanes};
use crate::tuned::ntt_product::{convolve_modulo, scratch_for, MANY_ROOTS};

/// The product of a short and a long operand, for a modulus that fits the lanes.
pub(crate) fn product_in_lanes<T: Modular>(short: &[T], long: &[T]) -> Vec<T> {
    let len = short.len() + long.len() - 1;
    let mut memory = scratch_for(short.len(), long.len(), MANY_ROOTS);
    let (mut terms, mut others) = (zeroed(len), Scratch::new(len / 4 + 1));
    let (x2, x3) = others.words()[..2 * len].split_at_mut(len);
    convolve_modulo::<P1, T>([short, long], memory.blocks(), &mut terms);
    convolve_modulo::<P2, T>([short, long], memory.blocks(), x2);
    convolve_modulo::<P3, T>([short, long], memory.blocks(), x3);
    dispatch(Join(&mut terms, x2, x3, T::modulus() as u32));
    let wrap = |x| T::from_remainder(x as u64);
    terms.into_iter().map(wrap).collect()
}

/// Overwrites the terms modulo `P1` with those modulo the last field.
struct Join<'a>(&'a mut [u32], &'a [u32], &'a [u32], u32);

impl Kernel for Join<'_> {
    #[inline(always)]
    fn run<V: Lanes>(self) {
        let Join(x1, x2, x3, modulus) = self;
        let (p2, p3, m) = (V::splat(P2), V::splat(P3), V::splat(modulus));
        let over_p1 = Factor::new(OVER_P1.remainder(), P2);
        let over_p1_p2 = Factor::new(OVER_P1_P2.remainder(), P3);
        let weights = [1, P1 as u64, P1_P2].map(|weight| Factor::new(weight, modulus));
        for (i, term) in x1.chunks_mut(8).enumerate() {
            // The term is a + P1 b + P1 P2 c.
            let a = V::load(Block::of(term));
            let b = V::load(Block::of(&x2[8 * i..])).add(p2).sub(a);
            let b = b.scale(over_p1, p2).shrink(p2);
            let known = b.scale(Factor::new(P1 as u64, P3), p3).shrink(p3).add(a);
            let c = V::load(Block::of(&x3[8 * i..])).add(p3.add(p3)).sub(known);
            let c = c.scale(over_p1_p2, p3).shrink(p3);
            let low = a.scale(weights[0], m).add(b.scale(weights[1], m));
            let sum = low.shrink(m.add(m)).add(c.scale(weights[2], m));
            sum.shrink(m.add(m)).shrink(m).store().store_in(term);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::modint::ModInt;
    use crate::tuned::lanes::testing::{on_each_build, sample, sums_over_pairs};
    use crate::tuned::lanes::MODULUS_LIMIT;

    #[test]
    fn each_build_matches_the_quadratic_product() {
        const M: u32 = MODULUS_LIMIT - 1;
        let lift = |f: &[u32]| -> Vec<_> { f.iter().map(ModInt::<M>::new).collect() };
        let (a, b) = (&sample(100, M, 1), &sample(203, M, 2));
        let expected = lift(&sums_over_pairs([a, b], 302, M, |i, j| Some(i + j)));
        on_each_build(|| assert_eq!(product_in_lanes(&lift(a), &lift(b)), expected));
    }
}
