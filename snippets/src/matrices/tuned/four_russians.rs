//! The method of Four Russians: a table of the sums of eight rows serves a byte of each selector.

use crate::bitrows::add_row;
use crate::tuned::lanes::{dispatch, Kernel, Lanes};

/// `add_selected` for many rows of `sums`, in strips of columns whose tables stay in cache.
pub(crate) fn add_by_tables(
    sums: &mut [u64],
    width: usize,
    from: usize,
    selectors: &[u64],
    rows: &[u64],
) {
    dispatch(AddSelected {
        sums,
        width,
        from,
        selectors,
        rows,
    });
}

struct AddSelected<'a> {
    sums: &'a mut [u64],
    width: usize,
    from: usize,
    selectors: &'a [u64],
    rows: &'a [u64],
}

impl Kernel for AddSelected<'_> {
    /// The compiler makes vectors of the arrays, as wide as those of `V`.
    #[inline(always)]
    fn run<V: Lanes>(mut self) {
        self.strips::<16>();
        self.strips::<4>();
        self.strips::<1>();
    }
}

/// The 256 sums of eight rows. The alignment keeps a sum to the fewest cache lines.
#[derive(Clone)]
#[repr(align(64))]
struct Table<const N: usize>([[u64; N]; 256]);

impl AddSelected<'_> {
    /// Serves as many strips of `N` words as there are left.
    #[inline(always)]
    fn strips<const N: usize>(&mut self) {
        if self.width - self.from < N {
            return;
        }
        let mut tables = vec![Table([[0; N]; 256]); 8];
        while self.width - self.from >= N {
            for (i, row) in self.rows.chunks_exact(self.width).enumerate() {
                let mut strip = [0; N];
                strip.copy_from_slice(&row[self.from..][..N]);
                let (without, with) = tables[i / 8].0.split_at_mut(1 << (i % 8));
                for (old, new) in without.iter().zip(with) {
                    let mut sum = *old;
                    add_row(&mut sum, &strip);
                    *new = sum;
                }
            }
            for (row, selector) in self.sums.chunks_exact_mut(self.width).zip(self.selectors) {
                let (strip, mut sum) = (&mut row[self.from..][..N], [0; N]);
                sum.copy_from_slice(strip);
                for (table, &byte) in tables[..8].iter().zip(&selector.to_le_bytes()) {
                    add_row(&mut sum, &table.0[byte as usize]);
                }
                strip.copy_from_slice(&sum);
            }
            self.from += N;
        }
    }
}
