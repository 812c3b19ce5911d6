use crate::support::numbers::*;
use snippets::mobius::*;
use snippets::modint::ModInt;

/// The Mobius function is the one whose sum over the divisors of n is 0 for each n above 1.
#[test]
fn mobius_inverts_the_constant_function() {
    let mut expected = vec![0; 3001];
    expected[1] = 1;
    for d in 1..expected.len() {
        assert_eq!(mobius(d), expected[d]);
        (2 * d..3001)
            .step_by(d)
            .for_each(|n| expected[n] -= expected[d]);
    }
    for limit in (0..130).chain([3000]) {
        assert_eq!(mobius_table(limit), expected[..=limit]);
    }
    assert_eq!((mobius(u64::MAX), mobius(1_000_000_007i64.pow(2))), (-1, 0));
}

#[test]
fn tables_count_and_add_up_divisors() {
    let sigma = |p: u64, e| (p.pow(e + 1) - 1) / (p - 1);
    let counts = multiplicative_table(1000, |_, e| e as usize + 1);
    let sums = multiplicative_table(1000, sigma);
    let parities = multiplicative_table(1000, |p, e| ModInt::<2>::new(sigma(p, e)));
    for n in 0..=1000 {
        let divisors = (1..=n as u64).filter(|d| n as u64 % d == 0);
        assert_eq!(
            (counts[n], sums[n]),
            (divisors.clone().count(), divisors.sum())
        );
        assert_eq!(parities[n], ModInt::new(sums[n]));
    }
    assert_eq!(
        multiplicative_table(2, |p, _| ModInt::<1>::new(p)),
        [ModInt::ZERO; 3]
    );
}

#[test]
fn each_prime_power_is_asked_once_in_order() {
    let mut asked = Vec::new();
    multiplicative_table(16, |p, e| {
        asked.push(p.pow(e));
        1
    });
    assert_eq!(asked, [2, 3, 4, 5, 7, 8, 9, 11, 13, 16]);
}

#[test]
fn broken_preconditions_panic() {
    assert_panics("positive", || mobius(0));
    assert_panics("positive", || mobius(-6));
    assert_panics("overflows", || multiplicative_table(6, |_, _| 16u8));
}
