use super::{all_ranges, LENGTHS};
use crate::support::numbers::assert_panics;
use snippets::{sliding::*, sparsetable::*, wavelet::*};

#[test]
fn a_sparse_table_folds_each_entry_once_and_in_order() {
    for n in LENGTHS {
        let entries = Vec::from_iter((0..n).map(|i| vec![i]));
        let table = SparseTable::new(entries, |a, b| [a, b].concat());
        for range in all_ranges(n).filter(|range| !range.is_empty()) {
            assert_eq!(table.fold(range.clone()), Vec::from_iter(range));
        }
    }
}

#[test]
fn a_wavelet_matrix_agrees_with_sorting() {
    let rng = &mut fastrand::Rng::with_seed(1);
    for (n, spread) in LENGTHS.into_iter().flat_map(|n| [(n, 0), (n, 2), (n, 99)]) {
        let plain = Vec::from_iter((0..n).map(|_| rng.i32(-spread..=spread)));
        let matrix = WaveletMatrix::new(&plain);
        for range in all_ranges(n) {
            let mut sorted = plain[range.clone()].to_vec();
            sorted.sort_unstable();
            if let Some(k) = rng.choice(0..sorted.len()) {
                assert_eq!(matrix.kth_smallest(range.clone(), k), sorted[k]);
            }
            let [a, b] = [(); 2].map(|()| rng.i32(-spread - 1..=spread + 1));
            let count = |test: &dyn Fn(i32) -> bool| sorted.iter().filter(|&&x| test(x)).count();
            assert_eq!(
                matrix.count(range.clone(), a..b),
                count(&|x| a <= x && x < b)
            );
            assert_eq!(matrix.count(range.clone(), ..=a), count(&|x| x <= a));
            assert_eq!(matrix.count(range, a..), count(&|x| x >= a));
        }
    }
}

#[test]
fn sliding_windows_agree_with_scanning() {
    let rng = &mut fastrand::Rng::with_seed(1);
    for n in LENGTHS {
        let plain = Vec::from_iter((0..n).map(|_| rng.u8(..9)));
        for width in (1..n + 3).chain([usize::MAX]) {
            let windows = || plain.windows(width).map(|window| window.iter().copied());
            assert_eq!(
                sliding_min(&plain, width),
                Vec::from_iter(windows().filter_map(Iterator::min))
            );
            assert_eq!(
                sliding_max(&plain, width),
                Vec::from_iter(windows().filter_map(Iterator::max))
            );
        }
    }
}

#[test]
fn misuse_panics() {
    assert_panics("empty range", || {
        SparseTable::new([1, 2], i32::min).fold(1..1)
    });
    assert_panics("out of range", || {
        SparseTable::new([1, 2], i32::min).fold(..3)
    });
    assert_panics("k = 1 is out of range", || {
        WaveletMatrix::new([1, 2]).kth_smallest(1.., 1)
    });
    assert_panics("width", || sliding_min(&[1], 0));
}
