//! Adding a multiple of one row of modints to another, eight entries at a time.

use crate::residue::Modular;
use crate::tuned::lanes::{dispatch, Block, Factor, Kernel, Lanes};

/// Adds `factor * row` to `sum`, as far as the shorter goes. The modulus fits the lanes.
pub(crate) fn add_multiple_in_lanes<T: Modular>(sum: &mut [T], factor: T, row: &[T]) {
    dispatch(AddMultiple(sum, factor, row));
}

struct AddMultiple<'a, T>(&'a mut [T], T, &'a [T]);

impl<T: Modular> Kernel for AddMultiple<'_, T> {
    #[inline(always)]
    fn run<V: Lanes>(self) {
        let AddMultiple(mut sum, factor, mut row) = self;
        let modulus = T::modulus() as u32;
        let (m, by) = (V::splat(modulus), Factor::new(factor.remainder(), modulus));
        while sum.len() >= 8 && row.len() >= 8 {
            let term = V::load(Block::of(row)).scale(by, m).shrink(m);
            let total = V::load(Block::of(sum)).add(term).shrink(m);
            total.store().store_in(sum);
            (sum, row) = (&mut sum[8..], &row[8..]);
        }
        for (x, &y) in sum.iter_mut().zip(row) {
            *x += factor * y;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::modint::ModInt;
    use crate::tuned::lanes::testing::{on_each_build, sample};
    use crate::tuned::lanes::MODULUS_LIMIT;

    #[test]
    fn each_build_matches_plain_integers() {
        const M: u32 = MODULUS_LIMIT - 1;
        let lift = |f: &[u32]| -> Vec<_> { f.iter().map(ModInt::<M>::new).collect() };
        for (len, factor) in sample(50, M, 1).into_iter().enumerate() {
            let (row, start) = (sample(len, M, 2), sample(40, M, 3));
            let mut expected = start.clone();
            for (x, &y) in expected.iter_mut().zip(&row) {
                *x = ((*x as u64 + factor as u64 * y as u64) % M as u64) as u32;
            }
            on_each_build(|| {
                let mut sum = lift(&start);
                add_multiple_in_lanes(&mut sum, ModInt::new(factor), &lift(&row));
                assert_eq!(sum, lift(&expected));
            });
        }
    }
}
