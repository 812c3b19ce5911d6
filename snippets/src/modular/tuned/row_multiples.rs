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
        let front = |values: &[T]| Block::each(|i| values[i].remainder() as u32);
        while sum.len() >= 8 && row.len() >= 8 {
            let term = V::load(front(row)).scale(by, m).shrink(m);
            let total = V::load(front(sum)).add(term).shrink(m).store();
            (0..8).for_each(|i| sum[i] = T::from_remainder(total.0[i] as u64));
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
    use crate::tuned::lanes::{sample, MODULUS_LIMIT};

    #[test]
    fn dispatched_and_portable_agree() {
        const M: u32 = MODULUS_LIMIT - 1;
        let modints = |len, seed| sample(len, M, seed).into_iter().map(ModInt::<M>::raw);
        for (len, factor) in modints(50, 1).enumerate() {
            let row: Vec<_> = modints(len, 2).collect();
            let mut fast: Vec<_> = modints(40, 3).collect();
            let mut portable = fast.clone();
            dispatch(AddMultiple(&mut fast, factor, &row));
            AddMultiple(&mut portable, factor, &row).run::<Block>();
            assert_eq!(fast, portable);
        }
    }
}
