use crate::support::numbers::*;
use snippets::prime::{is_prime, primes_up_to};
use snippets::segsieve::*;
use std::ops::Bound::{Excluded, Included};

#[test]
fn short_ranges_agree_with_miller_rabin() {
    let rng = &mut fastrand::Rng::with_seed(1);
    for l in (0..70).chain(Vec::from_iter((0..200).map(|_| any_u64(rng)))) {
        let r = l.saturating_add(rng.u64(..300));
        assert!(
            primes_in(l..=r).eq((l..=r).filter(|&n| miller_rabin(n))),
            "{l} {r}"
        );
    }
}

/// These are long enough for the wheel, and for each of its ways to strike.
#[test]
fn long_ranges_agree_with_a_primality_test() {
    let square = 65_537u64.pow(2);
    for l in [
        1,
        999_983,
        square - 200_000,
        10u64.pow(12) + 17,
        u64::MAX - 250_000,
    ] {
        let range = l..l + 250_000;
        assert!(
            primes_in(range.clone()).eq(range.filter(|&n| is_prime(n))),
            "{l}"
        );
    }
}

#[test]
fn every_way_through_agrees_with_a_whole_sieve() {
    let primes = primes_up_to(20_000_000);
    assert!(primes_in(..=20_000_000).eq(primes.iter().copied()));
    for (skip, step) in [(0, 2), (5, 27), (100_000, 300_000), (2_000_000, 1)] {
        let expected = primes.iter().copied().skip(skip).step_by(step);
        assert!(primes_in(..=20_000_000)
            .skip(skip)
            .step_by(step)
            .eq(expected));
    }
    for end in 50_000..50_100 {
        let expected = primes.iter().copied().take_while(|&p| p < end);
        assert!(primes_in(end % 31..end).eq(expected.filter(|&p| p >= end % 31)));
    }
}

#[test]
fn bounds_may_be_of_any_kind() {
    assert_eq!(Vec::from_iter(primes_in(-10..7)), [2, 3, 5]);
    assert_eq!(
        Vec::from_iter(primes_in((Excluded(3), Included(7)))),
        [5, 7]
    );
    assert_eq!(Vec::from_iter(primes_in((Excluded(-3), Excluded(3)))), [2]);
    assert_eq!(Vec::from_iter(primes_in(240u8..)), [241, 251]);
    assert_eq!(Vec::from_iter(primes_in(u64::MAX - 70..)), [u64::MAX - 58]);
    assert_eq!(primes_in(0u8..).nth(usize::MAX), None);
    assert_eq!(primes_in((Included(9), Included(2))).count(), 0);
    assert_eq!(primes_in(..=-1).count() + primes_in(2..2).count(), 0);
    assert_panics("must fit in a u64", || primes_in(0..1u128 << 70).next());
}
