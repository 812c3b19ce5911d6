use crate::support::numbers::*;
use num_bigint::BigInt;
use snippets::floorsum::floor_sum;

fn low_bits(n: BigInt) -> i64 {
    u64::try_from(n & BigInt::from(u64::MAX)).unwrap() as i64
}

fn term_by_term(n: i64, m: i64, a: i64, b: i64) -> i64 {
    let term = |i| (a as i128 * i as i128 + b as i128).div_euclid(m as i128);
    (0..n).map(term).sum::<i128>() as i64
}

#[test]
fn short_sums_agree_with_their_terms() {
    for (n, m) in (0..12).flat_map(|n| (1..12).map(move |m| (n, m))) {
        for (a, b) in (-13..13).flat_map(|a| (-13..13).map(move |b| (a, b))) {
            assert_eq!(floor_sum(n, m, a, b), term_by_term(n, m, a, b));
        }
    }
    for (i, (a, b, m)) in triples(5000).into_iter().enumerate() {
        let (n, m, a, b) = (
            i as i64 % 70,
            (m as i64 & i64::MAX).max(1),
            a as i64,
            b as i64,
        );
        assert_eq!(floor_sum(n, m, a, b), term_by_term(n, m, a, b));
    }
}

/// Over a whole period the remainders are each multiple of gcd(a, m), shifted by b, equally often.
#[test]
fn whole_periods_have_a_closed_form() {
    for (a, b, m) in triples(5000) {
        let (a, b, m) = (a >> 1, b >> 1, (m >> 1).max(1));
        let g = euclid(a, m);
        let twice = (BigInt::from(a) - 1) * (m - 1) + g - 1;
        let sum = floor_sum(m as i64, m as i64, a as i64, b as i64);
        assert_eq!(sum, low_bits(twice / 2 + b / g * g), "{a} {b} {m}");
    }
}

#[test]
fn broken_preconditions_panic() {
    assert_panics("must not be negative", || floor_sum(-1, 1, 1, 1));
    assert_panics("must be positive", || floor_sum(1, 0, 1, 1));
    assert_panics("must be positive", || floor_sum(1, -2, 1, 1));
}
