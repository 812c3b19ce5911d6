use super::{all_ranges, any_range, LENGTHS};
use crate::support::numbers::assert_panics;
use snippets::{lazysegmenttree::*, modint::*, rangetrees::*, segmenttree::*};

fn concatenated(left: Vec<u8>, right: Vec<u8>) -> Vec<u8> {
    [left, right].concat()
}

/// Each fold is its entries themselves, so a search can check all that it is shown.
macro_rules! check_folds_and_searches {
    ($tree:expr, $plain:expr, $range:expr) => {{
        let (l, r, n) = ($range.start, $range.end, $plain.len());
        assert_eq!($tree.fold(l..r), $plain[l..r]);
        let from_l = |fold: Vec<u8>| $plain[l..].starts_with(&fold) && fold.len() <= r - l;
        let to_r = |fold: Vec<u8>| $plain[..r].ends_with(&fold) && fold.len() <= r - l;
        assert_eq!(
            ($tree.max_right(l, from_l), $tree.min_left(r, to_r)),
            (r, l)
        );
        assert_eq!(
            ($tree.max_right(l, |_| true), $tree.min_left(r, |_| true)),
            (n, 0)
        );
    }};
}

#[test]
fn a_segment_tree_agrees_with_an_array() {
    let rng = &mut fastrand::Rng::with_seed(1);
    for n in LENGTHS {
        let mut plain = Vec::from_iter((0..n).map(|_| rng.u8(..)));
        let entries = Vec::from_iter(plain.iter().map(|&x| vec![x]));
        let mut tree: SegmentTree<Vec<u8>> = SegmentTree::new(entries, vec![], concatenated);
        for range in all_ranges(n) {
            check_folds_and_searches!(tree, plain, range);
            if let Some(i) = rng.choice(0..n) {
                assert_eq!(tree.get(i), [plain[i]]);
                plain[i] = rng.u8(..);
                tree.set(i, vec![plain[i]]);
            }
        }
        assert_eq!((tree.len(), tree.as_slice().concat()), (n, plain));
    }
}

#[test]
fn a_lazy_tree_agrees_with_an_array() {
    let rng = &mut fastrand::Rng::with_seed(1);
    let affine = |(b, c): (u8, u8), x: u8| b.wrapping_mul(x).wrapping_add(c);
    for n in LENGTHS {
        let mut plain = Vec::from_iter((0..n).map(|_| rng.u8(..)));
        let mut tree = LazySegmentTree::new(
            Vec::from_iter(plain.iter().map(|&x| vec![x])),
            vec![],
            concatenated,
            (1, 0),
            |update, fold, len| {
                assert!(len == fold.len() || update == (1, 0));
                fold.into_iter().map(|x| affine(update, x)).collect()
            },
            |new, old| (new.0.wrapping_mul(old.0), affine(new, old.1)),
        );
        assert_eq!((tree.len(), tree.is_empty()), (n, n == 0));
        for _ in 0..=10 * n {
            let (range, update) = (any_range(rng, n), (rng.u8(..) | 1, rng.u8(..)));
            tree.apply(range.clone(), update);
            plain[range]
                .iter_mut()
                .for_each(|x| *x = affine(update, *x));
            if let Some(i) = rng.choice(0..n).filter(|_| rng.bool()) {
                assert_eq!(tree.get(i), [plain[i]]);
                plain[i] = rng.u8(..);
                tree.set(i, vec![plain[i]]);
            }
            let range = any_range(rng, n);
            check_folds_and_searches!(tree, plain, range);
            assert_eq!(tree.fold(..), plain);
        }
    }
}

#[test]
fn a_lazy_tree_has_a_type_to_write_and_never_updates_its_identity() {
    let mut tree: LazySegmentTree<i64, i64> = LazySegmentTree::new(
        [5, 1, 7],
        i64::MAX,
        i64::min,
        0,
        |d, x, _| x + d,
        |d, e| d + e,
    );
    tree.apply(.., 10);
    tree.apply(1.., -1);
    assert_eq!(format!("{tree:?}"), "[15, 10, 16]");
    assert_eq!(
        [tree.fold(..), tree.fold(2..), tree.fold(1..1)],
        [10, 16, i64::MAX]
    );
}

#[test]
fn the_ready_made_trees_agree_with_an_array() {
    let rng = &mut fastrand::Rng::with_seed(1);
    for n in LENGTHS {
        let mut plain = Vec::from_iter((0..n).map(|_| rng.i64(-99..99)));
        let (mut sums, mut least, mut most) = (
            RangeSum::new(&plain),
            RangeMin::new(&plain),
            RangeMax::new(&plain),
        );
        let mut residues = RangeSum::new(Vec::from_iter(plain.iter().map(ModInt::<7>::new)));
        for _ in 0..=10 * n {
            let (range, x) = (any_range(rng, n), rng.i64(-99..99));
            macro_rules! each_tree {
                ($change:ident) => {
                    sums.$change(range.clone(), x);
                    least.$change(range.clone(), x);
                    most.$change(range.clone(), x);
                    residues.$change(range.clone(), x.into());
                };
            }
            if rng.bool() {
                each_tree!(add);
                plain[range].iter_mut().for_each(|entry| *entry += x);
            } else {
                each_tree!(assign);
                plain[range].fill(x);
            }
            let std::ops::Range { start: l, end: r } = any_range(rng, n);
            let entries = || plain[l..r].iter().copied();
            assert_eq!(sums.sum(l..r), entries().sum());
            assert_eq!(residues.sum(l..r), sums.sum(l..r).into());
            assert_eq!(least.min(l..r), entries().min().unwrap_or(i64::MAX));
            assert_eq!(most.max(l..r), entries().max().unwrap_or(i64::MIN));
            assert!((l..r).map(|i| most.get(i)).eq(entries()));
            let first_below = (l..n).find(|&i| plain[i] < x).unwrap_or(n);
            assert_eq!(least.max_right(l, |min| min >= x), first_below);
            let last_above = plain[..r].iter().rposition(|&entry| entry > x);
            assert_eq!(
                most.min_left(r, |max| max <= x),
                last_above.map_or(0, |i| i + 1)
            );
        }
    }
}

#[test]
fn misuse_and_overflow_panic() {
    let tree = || SegmentTree::new([1, 2, 3], 0, i32::max);
    assert_panics("out of range", || tree().set(3, 0));
    assert_panics("out of range", || tree().get(3));
    assert_panics("out of range", || tree().fold(..4));
    assert_panics("out of range", || tree().min_left(4, |_| true));
    assert_panics("empty range", || tree().max_right(0, |x| x > 0));
    assert_panics("out of range", || RangeSum::new([1, 2, 3]).add(..4, 1));
    assert_panics("out of range", || RangeSum::new([1, 2, 3]).get(3));
    assert_panics("empty range", || RangeMin::new([1]).min_left(0, |_| false));
    assert_panics("overflows", || {
        RangeSum::new([0; 4]).assign(.., i32::MAX / 3)
    });
    assert_panics("overflows", || RangeMin::new([i64::MAX]).add(.., 1));
    assert_panics("overflows", || RangeSum::new([0u8; 256]));
}
