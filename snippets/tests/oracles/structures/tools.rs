use super::{any_range, LENGTHS};
use crate::support::numbers::assert_panics;
use snippets::{bisect::*, compress::*, lis::*, mo::*, permutation::*};
use std::collections::BTreeSet;

#[test]
fn ranks_count_the_smaller_values() {
    let rng = &mut fastrand::Rng::with_seed(1);
    for n in LENGTHS {
        let plain = Vec::from_iter((0..n).map(|_| rng.i32(-9..9)));
        let (distinct, xs) = (BTreeSet::from_iter(plain.clone()), Compressed::new(&plain));
        let rank = |&x: &i32| distinct.range(..x).count();
        assert_eq!(compress(&plain), Vec::from_iter(plain.iter().map(rank)));
        assert!(xs.iter().eq(&distinct) && (-10..10).all(|x| xs.rank(&x) == rank(&x)));
    }
}

#[test]
fn bisection_agrees_with_a_scan_for_every_byte_range() {
    macro_rules! check {
        ($int:ty) => {
            for (low, high) in (<$int>::MIN..=<$int>::MAX)
                .flat_map(|high| (<$int>::MIN..=high).map(move |low| (low, high)))
            {
                for answer in [
                    low,
                    low.saturating_add((high.abs_diff(low) / 3) as $int),
                    high,
                ] {
                    let inside = |x| assert!(low <= x && x <= high);
                    assert_eq!(
                        first_true(low..=high, |x| {
                            inside(x);
                            x >= answer
                        }),
                        Some(answer)
                    );
                    assert_eq!(
                        last_true(low..=high, |x| {
                            inside(x);
                            x <= answer
                        }),
                        Some(answer)
                    );
                    assert_eq!(
                        first_true(low..high, |x| x > answer),
                        (low..high).find(|&x| x > answer)
                    );
                    assert_eq!(
                        last_true(low..high, |x| x < answer),
                        (low..high).rfind(|&x| x < answer)
                    );
                }
            }
        };
    }
    check!(i8);
    check!(u8);
    assert_eq!(first_true(.., |x| x == u128::MAX), Some(u128::MAX));
    assert_eq!(last_true(.., |x| x == i128::MIN), Some(i128::MIN));
}

#[test]
fn bisection_of_floats_is_exact() {
    for answer in [f64::MIN, -1e18, -0.1, 0.0, 5e-324, 1.0, 1e300, f64::MAX] {
        let mut tests = 0;
        assert_eq!(
            first_true_f64(.., |x| {
                tests += 1;
                x >= answer
            }),
            Some(answer)
        );
        assert!(tests <= 65);
        assert_eq!(last_true_f64(.., |x| x <= answer), Some(answer));
    }
    assert_eq!(first_true_f64(0.0..1.0, |x| x >= 1.0), None);
    assert_eq!(
        first_true_f64(-0.0..=1.0, |_| true).unwrap().to_string(),
        "0"
    );
    assert_panics("NaN", || last_true_f64(0.0..f64::NAN, |_| true));
}

#[test]
fn no_subsequence_is_longer() {
    let rng = &mut fastrand::Rng::with_seed(1);
    for n in (0..10).cycle().take(100) {
        let a = Vec::from_iter((0..n).map(|_| rng.u8(..6)));
        for (found, gap) in [(longest_increasing(&a), 1), (longest_nondecreasing(&a), 0)] {
            let rises = |places: &Vec<usize>| {
                places
                    .windows(2)
                    .all(|w| w[0] < w[1] && a[w[0]] + gap <= a[w[1]])
            };
            let all =
                (0..1 << n).map(|mask| Vec::from_iter((0..n).filter(|i| (mask >> i) & 1 == 1)));
            assert!(rises(&found));
            assert_eq!(
                all.filter(rises).map(|it| it.len()).max(),
                Some(found.len())
            );
        }
    }
}

#[test]
fn permutations_come_in_order_and_wrap() {
    for first in [&[][..], &[0], &[1, 1], &[0, 1, 2, 3], &[0, 0, 1, 2, 2]] {
        let n = first.len() as u32;
        let words = (0..4u32.pow(n))
            .map(|code| Vec::from_iter((0..n).rev().map(|i| (code >> (2 * i)) & 3)));
        let all = Vec::from_iter(words.filter(|word| {
            let mut sorted = word.clone();
            sorted.sort_unstable();
            sorted == first
        }));
        for (i, word) in all.iter().enumerate() {
            let (mut moved, goes_on) = (word.clone(), i + 1 < all.len());
            assert_eq!(
                (next_permutation(&mut moved), &moved),
                (goes_on, &all[(i + 1) % all.len()])
            );
            assert_eq!((prev_permutation(&mut moved), &moved), (goes_on, word));
        }
    }
}

#[test]
fn mos_order_visits_each_range_and_moves_little() {
    let rng = &mut fastrand::Rng::with_seed(1);
    for (n, q) in [
        (0, 0),
        (0, 3),
        (1, 1),
        (9, 900),
        (10_000, 100),
        (10_000, 10_000),
    ] {
        let ranges = Vec::from_iter(
            (0..q)
                .map(|_| any_range(rng, n))
                .map(|it| (it.start, it.end)),
        );
        let mut order = mo_order(&ranges);
        let steps = order.windows(2).map(|w| (ranges[w[0]], ranges[w[1]]));
        let moves: usize = steps
            .map(|(a, b)| a.0.abs_diff(b.0) + a.1.abs_diff(b.1))
            .sum();
        assert!(moves as f64 <= n as f64 * (q as f64).sqrt());
        order.sort_unstable();
        assert_eq!(order, Vec::from_iter(0..q));
    }
}
