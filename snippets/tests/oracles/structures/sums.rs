use super::{all_ranges, any_range, LENGTHS};
use crate::support::numbers::assert_panics;
use num_bigint::BigInt;
use snippets::{fenwick::*, modint::*, prefixsums::*};
use std::ops::Bound;

#[test]
fn a_fenwick_tree_agrees_with_an_array() {
    let rng = &mut fastrand::Rng::with_seed(1);
    for n in LENGTHS {
        let mut plain = Vec::from_iter((0..n).map(|_| rng.u32(..3)));
        let mut tree = Fenwick::from_iter(plain.iter().copied());
        assert_eq!((tree.len(), tree.is_empty()), (n, n == 0));
        for _ in 0..3 * n {
            let (i, x) = (rng.usize(..n), rng.u32(..3));
            match rng.u8(..3) {
                0 => tree.set(i, x),
                _ if x < plain[i] => tree.sub(i, plain[i] - x),
                _ => tree.add(i, x - plain[i]),
            }
            plain[i] = x;
            let range = any_range(rng, n);
            assert_eq!(
                (tree.get(i), tree.sum(range.clone())),
                (x, plain[range].iter().sum())
            );
        }
        for target in 0..tree.sum(..) + 2 {
            let first = (0..n).find(|&i| plain[..=i].iter().sum::<u32>() >= target);
            assert_eq!(tree.lower_bound(target), first.unwrap_or(n));
        }
    }
}

#[test]
fn entries_are_of_any_type_with_sums() {
    assert_eq!(
        Fenwick::from_iter([5, 6, 4].map(ModInt::<7>::new))
            .sum(1..)
            .val(),
        3
    );
    assert_eq!(Fenwick::from(vec![0.5, -2.0, 4.0]).sum(..2), -1.5);
    assert_eq!(
        PrefixSums::new([BigInt::from(i64::MAX), 1.into()]).sum(..),
        BigInt::from(1u64 << 63)
    );
}

#[test]
fn prefix_sums_agree_with_adding_up() {
    let rng = &mut fastrand::Rng::with_seed(1);
    for (rows, cols) in [(0, 0), (2, 0), (1, 1), (1, 6), (5, 1), (4, 5)] {
        let mut any_row = |_| Vec::from_iter((0..cols).map(|_| rng.u64(..99)));
        let grid = Vec::from_iter((0..rows).map(&mut any_row));
        let (of_grid, of_rows) = (PrefixSums2d::new(&grid), grid.iter().map(PrefixSums::new));
        for across in all_ranges(cols) {
            let sums = Vec::from_iter(
                grid.iter()
                    .map(|row| row[across.clone()].iter().sum::<u64>()),
            );
            assert!(of_rows
                .clone()
                .map(|row| row.sum(across.clone()))
                .eq(sums.clone()));
            for down in all_ranges(rows) {
                assert_eq!(
                    of_grid.sum(down.clone(), across.clone()),
                    sums[down].iter().sum()
                );
            }
        }
    }
}

#[test]
fn every_kind_of_range_is_taken_and_checked() {
    let sums = PrefixSums::new([1, 2, 4, 8]);
    assert_eq!(sums.as_slice(), [0, 1, 3, 7, 15]);
    assert_eq!(
        [
            sums.sum(..),
            sums.sum(1..),
            sums.sum(..=2),
            sums.sum(1..=2),
            sums.sum(4..)
        ],
        [15, 14, 7, 6, 0]
    );
    assert_eq!(sums.sum((Bound::Excluded(1), Bound::Unbounded)), 12);
    let (three, two) = (3, 2);
    assert_eq!(sums.sum(three..=two), 0);
    assert_panics("3..2 starts after its end", || sums.sum(three..two));
    assert_panics("0..5 is out of range for length 4", || sums.sum(..=4));
    assert_panics("out of range", || sums.sum(..=usize::MAX));
}

#[test]
fn misuse_and_overflow_panic() {
    assert_panics("out of range", || Fenwick::new(3).add(3, 1));
    assert_panics("a sum overflows", || {
        Fenwick::from(vec![i32::MAX, 0]).add(1, 1)
    });
    assert_panics("a sum overflows", || {
        Fenwick::from(vec![i64::MAX, 0, 1]).sum(..)
    });
    assert_panics("a sum overflows", || Fenwick::new(1).sub(0, 1usize));
    assert_panics("a sum overflows", || PrefixSums::new([u64::MAX, 1]));
    assert_panics("a sum overflows", || PrefixSums2d::new(&[[200u8], [200]]));
    assert_panics("differ in length", || {
        PrefixSums2d::new(&[vec![1], vec![1, 2]])
    });
}
