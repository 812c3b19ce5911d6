//! Garner's method in lanes: from terms modulo three primes to terms modulo any number below 2^30.

use crate::convolution::{OVER_P1, OVER_P1_P2, P1, P1_P2, P2, P3};
use crate::modint::ModInt;
use crate::residue::Modular;
use crate::tuned::lanes::{dispatch, modints, Block, Factor, Kernel, Lanes};
use crate::tuned::ntt_product::{product_modulo, residues_modulo};

/// The product of a short and a long operand, for a modulus that fits the lanes.
pub(crate) fn product_in_lanes<T: Modular>(operands: [&[u32]; 2]) -> Vec<T> {
    let mut terms = residues_modulo::<P1>(operands);
    let (x2, x3) = (
        product_modulo::<P2, _>(operands),
        product_modulo::<P3, _>(operands),
    );
    let len = terms.len();
    terms.resize(len + 7, 0);
    dispatch(Join(&mut terms, &x2, &x3, T::modulus() as u32));
    terms.truncate(len);
    modints(terms)
}

/// Overwrites the terms modulo `P1`, which are padded to whole vectors.
struct Join<'a>(&'a mut [u32], &'a [ModInt<P2>], &'a [ModInt<P3>], u32);

impl Kernel for Join<'_> {
    #[inline(always)]
    fn run<V: Lanes>(self) {
        let Join(x1, x2, x3, modulus) = self;
        let (p2, p3, m) = (V::splat(P2), V::splat(P3), V::splat(modulus));
        let over_p1 = Factor::new(OVER_P1.remainder(), P2);
        let over_p1_p2 = Factor::new(OVER_P1_P2.remainder(), P3);
        let weights = [1, P1 as u64, P1_P2].map(|weight| Factor::new(weight, modulus));
        for (i, term) in x1.chunks_exact_mut(8).enumerate() {
            // The term is a + P1 b + P1 P2 c.
            let a = V::front(term);
            let b = V::load(Block::of(&x2[8 * i..])).add(p2).sub(a);
            let b = b.scale(over_p1, p2).shrink(p2);
            let known = b.scale(Factor::new(P1 as u64, P3), p3).shrink(p3).add(a);
            let c = V::load(Block::of(&x3[8 * i..])).add(p3.add(p3)).sub(known);
            let c = c.scale(over_p1_p2, p3).shrink(p3);
            let low = a.scale(weights[0], m).add(b.scale(weights[1], m));
            let sum = low.shrink(m.add(m)).add(c.scale(weights[2], m));
            term.copy_from_slice(&sum.shrink(m.add(m)).shrink(m).store().0);
        }
    }
}
