use crate::support::numbers::assert_panics;
use snippets::prime::primes_up_to;
use snippets::primecount::*;

#[test]
fn counts_agree_with_a_sieve() {
    let primes = primes_up_to(3_000_000);
    let rng = &mut fastrand::Rng::with_seed(1);
    let powers = primes[..200]
        .iter()
        .flat_map(|p| (2..5).filter_map(|e| p.checked_pow(e)));
    let beside_powers = powers.filter(|&n| n < 3_000_000).flat_map(|n| [n - 1, n]);
    for n in (0..3000)
        .chain(beside_powers)
        .chain((0..200).map(|_| rng.usize(..3_000_000)))
    {
        assert_eq!(prime_count(n), primes.partition_point(|&p| p <= n), "{n}");
    }
}

#[test]
fn large_counts_are_the_known_ones() {
    assert_eq!(prime_count(i32::MAX), 105_097_565);
    assert_eq!(prime_count(10u64.pow(10)), 455_052_511);
    assert_eq!(prime_count(10i64.pow(11)), 4_118_054_813);
}

#[test]
fn the_range_has_two_ends() {
    assert_eq!(prime_count(-5), 0);
    assert_panics("at most 10^14", || prime_count(10u64.pow(14) + 1));
}
