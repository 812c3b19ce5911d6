//! Xor convolution in lanes: the transform runs across vectors, and each vector is convolved directly.

use crate::ring::{mask_count, Ring};
use crate::tuned::huge_pages::Scratch;
use crate::tuned::lanes::{dispatch, Block, Kernel, Lanes};
use crate::tuned::mask_lanes::{block_at, from_blocks, lane_modulus, Reduced};

/// The xor convolution, or `None` unless the operands are modints of an odd modulus that fits.
pub(crate) fn xor_in_lanes<T: Ring>(a: &[T], b: &[T]) -> Option<Vec<T>> {
    let len = mask_count(a, b);
    let m = lane_modulus::<T>().filter(|m| m % 2 == 1 && len >= 8)?;
    let mut memory = Scratch::new(len / 4);
    let (product, other) = memory.blocks().split_at_mut(len / 8);
    for i in 0..len / 8 {
        (product[i], other[i]) = (block_at(a, i), block_at(b, i));
    }
    dispatch(XorProduct(product, other, m));
    Some(from_blocks(product))
}

/// Replaces the first operand with the convolution of the two, modulo the third field.
struct XorProduct<'a>(&'a mut [Block], &'a mut [Block], u32);

impl Kernel for XorProduct<'_> {
    #[inline(always)]
    fn run<V: Lanes>(self) {
        let XorProduct(a, b, m) = self;
        let halve = |x: u64, _| (x + x % 2 * m as u64) / 2;
        let ring = Reduced::<V>::new(m, (0..a.len().trailing_zeros()).fold(1, halve));
        transform(&ring, a);
        transform(&ring, b);
        for (x, y) in a.iter_mut().zip(&*b) {
            let (mut even, mut odd) = (V::splat(0), V::splat(0));
            for &i in &[0, 2, 4, 6] {
                let low = V::load(Block::each(|lane| y.0[lane ^ i]));
                let (high, first, second) = (low.swap(), V::splat(x.0[i]), V::splat(x.0[i + 1]));
                even = even.add_wide(low.mul_wide(first).add_wide(high.mul_wide(second)));
                odd = odd.add_wide(high.mul_wide(first).add_wide(low.mul_wide(second)));
            }
            *x = ring.join(even, odd).store();
        }
        transform(&ring, a);
    }
}

/// The Walsh-Hadamard transform of each lane, two bits to a pass.
#[inline(always)]
fn transform<V: Lanes>(ring: &Reduced<V>, data: &mut [Block]) {
    let mut quarter = 1;
    while 4 * quarter <= data.len() {
        for block in data.chunks_exact_mut(4 * quarter) {
            let (low, high) = block.split_at_mut(2 * quarter);
            let ((p, q), (r, s)) = (low.split_at_mut(quarter), high.split_at_mut(quarter));
            for i in 0..quarter {
                let (a, b) = butterfly(ring, p[i], q[i]);
                let (c, d) = butterfly(ring, r[i], s[i]);
                (p[i], r[i]) = butterfly(ring, a, c);
                (q[i], s[i]) = butterfly(ring, b, d);
            }
        }
        quarter *= 4;
    }
    let (low, high) = data.split_at_mut(quarter);
    for (x, y) in low.iter_mut().zip(high) {
        (*x, *y) = butterfly(ring, *x, *y);
    }
}

#[inline(always)]
fn butterfly<V: Lanes>(ring: &Reduced<V>, x: Block, y: Block) -> (Block, Block) {
    let (x, y) = (V::load(x), V::load(y));
    (ring.sum(x, y).store(), ring.difference(x, y).store())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::modint::ModInt;
    use crate::tuned::lanes::testing::{on_each_build, sample, sums_over_pairs};
    use crate::tuned::lanes::MODULUS_LIMIT;

    #[test]
    fn each_build_matches_the_sums_over_pairs() {
        const M: u32 = MODULUS_LIMIT - 1;
        let lift = |f: &[u32]| -> Vec<_> { f.iter().map(ModInt::<M>::new).collect() };
        for len in [128, 256] {
            let (a, b) = (&sample(len, M, 1), &sample(len - 3, M, 2));
            let expected = lift(&sums_over_pairs([a, b], len, M, |i, j| Some(i ^ j)));
            on_each_build(|| assert_eq!(xor_in_lanes(&lift(a), &lift(b)).unwrap(), expected));
        }
    }
}
