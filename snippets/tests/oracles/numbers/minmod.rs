use crate::support::numbers::*;
use snippets::floorsum::floor_sum;
use snippets::minmod::*;

fn check_term_by_term(n: i64, m: i64, a: i64, b: i64) {
    let terms = (0..n).map(|i| (a as i128 * i as i128 + b as i128).rem_euclid(m as i128) as i64);
    assert_eq!(Some(min_of_mod(n, m, a, b)), terms.clone().min());
    assert_eq!(Some(max_of_mod(n, m, a, b)), terms.max());
}

#[test]
fn short_ranges_agree_with_their_terms() {
    for (n, m) in (1..14).flat_map(|n| (1..14).map(move |m| (n, m))) {
        for (a, b) in (-13..13).flat_map(|a| (-13..13).map(move |b| (a, b))) {
            check_term_by_term(n, m, a, b);
        }
    }
    for (i, (a, b, m)) in triples(5000).into_iter().enumerate() {
        check_term_by_term(
            i as i64 % 70 + 1,
            (m >> 1).max(1) as i64,
            a as i64,
            b as i64,
        );
    }
}

/// Taking t from b lowers the floor of just the terms whose remainder is below t.
#[test]
fn long_ranges_have_no_term_below_the_least() {
    let rng = &mut fastrand::Rng::with_seed(2);
    for (a, b, m) in triples(5000) {
        let [n, m, a, b] = [any_u64(rng), m, a, b].map(|x| (x >> 1).max(1) as i64);
        let below = |t| floor_sum(n, m, a, b).wrapping_sub(floor_sum(n, m, a, b - t));
        let least = min_of_mod(n, m, a, b);
        assert!(below(least) == 0 && below(least + 1) > 0, "{n} {m} {a} {b}");
    }
}

#[test]
fn broken_preconditions_panic() {
    assert_panics("terms must be positive", || min_of_mod(0, 1, 1, 1));
    assert_panics("modulus must be positive", || min_of_mod(1, 0, 1, 1));
    assert_panics("modulus must be positive", || max_of_mod(1, 0, 1, 1));
}
