use crate::support::numbers::*;
use snippets::xorbasis::*;
use std::collections::BTreeSet;

#[test]
fn every_answer_agrees_with_the_whole_span() {
    let rng = &mut fastrand::Rng::with_seed(1);
    for round in 0..200 {
        let mask = [0, 1, 0x3f, u64::MAX][round % 4];
        let (mut basis, mut span) = (XorBasis::new(), BTreeSet::from([0]));
        for _ in 0..9 {
            let x = any_u64(rng) & mask;
            let shifted = BTreeSet::from_iter(span.iter().map(|member| member ^ x));
            assert_eq!(Some(&basis.min_xor(x)), shifted.iter().min());
            assert_eq!(Some(&basis.max_xor(x)), shifted.iter().max());
            assert_eq!(basis.contains(x), span.contains(&x));
            assert_eq!(1 << basis.rank(), span.len());
            assert!((0..)
                .map_while(|k| basis.kth_smallest(k))
                .eq(span.iter().copied()));
            assert_eq!(basis.insert(x), !span.contains(&x));
            span.extend(shifted);
        }
        assert_eq!(basis, span.into_iter().rev().collect());
    }
}

#[test]
fn merged_bases_reach_full_rank() {
    let mut low = XorBasis::from_iter((0..70).map(|bit| u128::MAX << bit));
    low.merge(&(60..128).map(|bit| u128::MAX << bit).collect());
    assert_eq!(low.vectors(), Vec::from_iter((0..128).map(|bit| 1 << bit)));
    assert_eq!(
        (low.kth_smallest(u128::MAX), low.kth_smallest(-1)),
        (Some(u128::MAX), None)
    );
}

#[test]
fn a_negative_number_panics() {
    assert_eq!(XorBasis::from_iter([i64::MAX, 1]).max_xor(0), i64::MAX);
    assert_panics("negative", || XorBasis::new().insert(-1));
    assert_panics("negative", || XorBasis::new().max_xor(-1));
}
