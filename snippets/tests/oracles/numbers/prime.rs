use crate::support::numbers::*;
use snippets::prime::*;

fn smallest_factor_by_trial(n: u64) -> u64 {
    (2..)
        .take_while(|d| d * d <= n)
        .find(|d| n % d == 0)
        .unwrap_or(n)
}

#[track_caller]
fn check_factorization(n: u64) {
    let factors = factorize(n);
    assert!(factors.windows(2).all(|pair| pair[0].0 < pair[1].0), "{n}");
    assert!(
        factors.iter().all(|&(p, exp)| exp > 0 && miller_rabin(p)),
        "{n}"
    );
    assert_eq!(
        factors.iter().map(|&(p, exp)| p.pow(exp)).product::<u64>(),
        n
    );
    assert_eq!(is_prime(n), factors == [(n, 1)], "{n}");
}

#[test]
fn small_numbers_agree_with_trial_division() {
    const LIMIT: usize = 400_000;
    let smallest = smallest_prime_factors(LIMIT);
    let mut primes = Vec::new();
    for n in 2..=LIMIT as u64 {
        let factor = smallest_factor_by_trial(n);
        assert_eq!(u64::from(smallest[n as usize]), factor);
        assert_eq!(factorize(n)[0].0, factor);
        assert_eq!(is_prime(n), factor == n, "{n}");
        primes.extend((factor == n).then_some(n as usize));
    }
    assert!(!is_prime(0) && !is_prime(1));
    assert_eq!(smallest[..2], [0, 0]);
    for limit in (0..200).chain(65_530..65_545).chain([LIMIT]) {
        assert_eq!(
            primes_up_to(limit),
            primes[..primes.partition_point(|&p| p <= limit)]
        );
        assert_eq!(smallest_prime_factors(limit), smallest[..=limit]);
    }
}

#[test]
fn primality_agrees_with_miller_rabin() {
    let rng = &mut fastrand::Rng::with_seed(7);
    let near_powers = (20..=64).flat_map(|bits| {
        (0..300).map(move |i| (u64::MAX >> (64 - bits)).wrapping_add(150).wrapping_sub(i))
    });
    for n in near_powers.chain((0..30_000).map(|_| any_u64(rng) | 1)) {
        assert_eq!(is_prime(n), miller_rabin(n), "{n}");
    }
}

#[test]
fn pseudoprimes_are_composite() {
    // Strong pseudoprimes to many bases, and the two squares that are strong to base 2.
    for n in [
        3215031751,
        341550071728321,
        3825123056546413051,
        1093 * 1093,
        3511 * 3511,
    ] {
        check_factorization(n);
    }
    // Products p (2p - 1) often pass the base-2 half, and twin products the Lucas half.
    let rng = &mut fastrand::Rng::with_seed(8);
    let mut strong = 0;
    for _ in 0..100_000 {
        let p = (rng.u64(1 << 30..1 << 31) >> rng.u32(..22)) | 1;
        strong += usize::from(is_strong_probable_prime(p * (2 * p - 1), 2));
        assert!(!is_prime(p * (2 * p - 1)) && !is_prime(p * (p + 2)), "{p}");
    }
    assert!(strong > 100);
}

#[test]
fn factorizations_multiply_back() {
    let rng = &mut fastrand::Rng::with_seed(9);
    for n in (1..100).chain((0..3_000).map(|_| any_u64(rng).max(1))) {
        check_factorization(n);
    }
    for bits in 2..=32 {
        for _ in 0..20 {
            let p = random_prime(rng, bits);
            (1..=64 / bits).for_each(|exp| check_factorization(p.pow(exp)));
            check_factorization(p * random_prime(rng, 64 - bits));
            check_factorization((0..64 / bits).map(|_| random_prime(rng, bits)).product());
            check_factorization(p * random_prime(rng, bits));
        }
    }
}

#[test]
fn divisors_agree_with_search() {
    for n in 1..600 {
        assert_eq!(
            divisors(n),
            (1..=n).filter(|d| n % d == 0).collect::<Vec<_>>()
        );
    }
    assert_eq!(divisors(18_401_055_938_125_660_800).len(), 184_320);
}

#[test]
fn zero_has_no_factorization() {
    assert_panics("must be positive", || factorize(0));
    assert_panics("must be positive", || divisors(0));
}

/// The tuned test changes its method near 2^30 and at 2^61, where its bounds are tightest.
#[test]
fn primality_is_right_where_the_method_changes() {
    for edge in [1_099_000_000, 1 << 61] {
        for n in edge - 6000..edge + 500 {
            assert_eq!(is_prime(n), miller_rabin(n), "{n}");
        }
    }
    // Products p (k (p - 1) + 1) are the likeliest to pass a strong test to some bases.
    let primes = primes_up_to(24_000).into_iter().map(|p| p as u64);
    for n in primes.flat_map(|p| (2..12).map(move |k| p * (k * (p - 1) + 1))) {
        assert!(!is_prime(n), "{n}");
    }
}
