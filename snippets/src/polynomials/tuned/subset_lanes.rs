//! Subset convolution in lanes: ranks run across vectors, and each vector is convolved directly.

use crate::ring::{mask_count, Ring};
use crate::subsetconv::{Arithmetic, Ranked};
use crate::tuned::huge_pages::Scratch;
use crate::tuned::lanes::{dispatch, Block, Kernel, Lanes};
use crate::tuned::mask_lanes::{block_at, from_blocks, lane_modulus, Reduced};

/// The subset convolution, or `None` unless the operands are modints of a modulus that fits.
pub(crate) fn subsets_in_lanes<T: Ring>(a: &[T], b: &[T]) -> Option<Vec<T>> {
    let len = mask_count(a, b);
    let m = lane_modulus::<T>().filter(|_| len >= 8)?;
    let mut product = Scratch::new(len / 8);
    dispatch(SubsetProduct([a, b], product.blocks(), m));
    Some(from_blocks(product.blocks()))
}

/// Adds the convolution of the operands to the second field, modulo the third.
struct SubsetProduct<'a, T>([&'a [T]; 2], &'a mut [Block], u32);

impl<T: Ring> Kernel for SubsetProduct<'_, T> {
    /// Fresh memory costs more than sums do, so the top bits go by the definitions of the
    /// transforms, a part at a time.
    #[inline(always)]
    fn run<V: Lanes>(self) {
        let SubsetProduct(operands, product, m) = self;
        let mut vectors = Vectors {
            ring: Reduced::<V>::new(m, 1),
            bound: V::load(Block::each(|lane| lane as u32 % 2 * 2 * m)),
            moved: [[V::splat(0); 8]; 64],
        };
        let top = (product.len().trailing_zeros() as usize / 3).min(5);
        let (part, size) = (product.len() >> top, |set: usize| set.count_ones() as usize);
        let mut ranked = Ranked::new([Vec::new(), Vec::new()], part, top);
        for set in 0..1 << top {
            let (held, lacked) = (size(set), top - size(set));
            for (sums, operand) in ranked.factors[0].iter_mut().zip(&operands) {
                sums.clear();
                sums.resize(part * (held + 1), Block::default());
                for subset in (0..=set).filter(|subset| subset & !set == 0) {
                    for (i, sum) in sums[size(subset)..]
                        .iter_mut()
                        .step_by(held + 1)
                        .enumerate()
                    {
                        *sum = vectors.add(*sum, block_at(operand, subset * part + i));
                    }
                }
            }
            ranked.multiply(&mut vectors, held, lacked);
            for superset in (set..1 << top).filter(|superset| set & !superset == 0) {
                let extra = size(superset) - held;
                let terms = ranked.products[0][extra..].iter().step_by(lacked + 1);
                for (sum, &term) in product[superset * part..][..part]
                    .iter_mut()
                    .rev()
                    .zip(terms)
                {
                    *sum = match extra % 2 {
                        0 => vectors.add(*sum, term),
                        _ => vectors.subtract(*sum, term),
                    };
                }
            }
        }
    }
}

struct Vectors<V> {
    ring: Reduced<V>,
    /// m * 2^33 in each wide lane. A sum below that has room for eight more products.
    bound: V,
    /// For each term of a factor and each even `i`, its lanes moved from `s` to `s | i`, and zeros
    /// in the lanes that lack `i`. At `i + 1` is the same with its odd lanes in the even ones.
    moved: [[V; 8]; 64],
}

impl<V: Lanes> Arithmetic<Block> for Vectors<V> {
    #[inline(always)]
    fn add(&self, x: Block, y: Block) -> Block {
        self.ring.sum(V::load(x), V::load(y)).store()
    }

    #[inline(always)]
    fn subtract(&self, x: Block, y: Block) -> Block {
        self.ring.difference(V::load(x), V::load(y)).store()
    }

    #[inline(always)]
    fn upper_product(&mut self, a: &[Block], b: &[Block], c: &mut [Block]) {
        for (moved, y) in self.moved.iter_mut().zip(b.iter().rev()) {
            for &i in &[0, 2, 4, 6] {
                moved[i] = V::load(Block::each(|s| if s & i == i { y.0[s ^ i] } else { 0 }));
                moved[i + 1] = moved[i].swap();
            }
        }
        let (c, beyond) = c.split_at_mut(a.len().min(c.len()));
        beyond.fill(Block::default());
        for (r, term) in c.iter_mut().enumerate() {
            let (mut even, mut odd) = (V::splat(0), V::splat(0));
            for (x, moved) in a[r..].iter().zip(&self.moved) {
                let (mut to_even, mut to_odd) = (V::splat(0), V::splat(0));
                for &i in &[0, 2, 4, 6] {
                    let (first, second) = (V::splat(x.0[i]), V::splat(x.0[i + 1]));
                    to_even = to_even.add_wide(moved[i].mul_wide(first));
                    to_odd = to_odd.add_wide(moved[i + 1].mul_wide(first));
                    to_odd = to_odd.add_wide(moved[i].mul_wide(second));
                }
                even = even.add_wide(to_even).shrink(self.bound);
                odd = odd.add_wide(to_odd).shrink(self.bound);
            }
            *term = self.ring.join(even, odd).store();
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
    fn each_build_matches_the_sums_over_pairs() {
        const M: u32 = MODULUS_LIMIT - 1;
        let lift = |f: &[u32]| -> Vec<_> { f.iter().map(ModInt::<M>::new).collect() };
        let (a, b) = (&sample(512, M, 1), &sample(512, M, 2));
        let if_disjoint = |i: usize, j: usize| (i & j == 0).then_some(i | j);
        let expected = lift(&sums_over_pairs([a, b], 512, M, if_disjoint));
        on_each_build(|| assert_eq!(subsets_in_lanes(&lift(a), &lift(b)).unwrap(), expected));
    }
}
