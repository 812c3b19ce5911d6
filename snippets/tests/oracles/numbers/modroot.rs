use crate::support::numbers::*;
use snippets::modroot::*;

#[test]
fn small_primes_agree_with_search() {
    for p in (2..600).filter(|&p| miller_rabin(p)) {
        for a in 0..=p {
            assert_eq!(
                sqrt_mod(a, p),
                (0..p).find(|x| x * x % p == a % p),
                "{a} mod {p}"
            );
        }
    }
    for p in (2..110).filter(|&p| miller_rabin(p)) {
        for k in 0..=p {
            let powers: Vec<_> = (0..p).map(|x| big_pow(x, k, p)).collect();
            for a in 0..=p {
                let power = kth_root_mod(a, k, p).map(|x| powers[x as usize]);
                assert_eq!(
                    power,
                    powers.contains(&(a % p)).then_some(a % p),
                    "x^{k} = {a} mod {p}"
                );
            }
        }
    }
}

#[test]
fn roots_modulo_large_primes() {
    let rng = &mut fastrand::Rng::with_seed(13);
    let mut primes: Vec<_> = (8..=64).map(|bits| random_prime(rng, bits)).collect();
    primes.extend([998244353, 0xFFFF_FFFF_0000_0001, u64::MAX - 58]);
    for p in primes {
        for _ in 0..20 {
            let x = rng.u64(1..p);
            assert_eq!(sqrt_mod(big_pow(x, 2u8, p), p), Some(x.min(p - x)));
            assert_eq!(sqrt_mod(x, p).is_some(), big_pow(x, p / 2, p) == 1);
            let k = any_u64(rng);
            let a = big_pow(x, k, p);
            assert_eq!(big_pow(kth_root_mod(a, k, p).unwrap(), k, p), a);
        }
    }
    // The hardest case: the square of a large prime k divides p - 1.
    let k = random_prime(rng, 27);
    let p = (1..)
        .map(|i| i * k * k + 1)
        .find(|&p| miller_rabin(p))
        .unwrap();
    let a = big_pow(12345, k, p);
    assert_eq!(big_pow(kth_root_mod(a, k, p).unwrap(), k, p), a);
}

#[test]
fn orders_and_primitive_roots_agree_with_search() {
    for m in 1..260 {
        let order = |a| {
            let powers = std::iter::successors(Some(a % m), |power| Some(power * a % m));
            powers
                .zip(1..=m)
                .find(|&(power, _)| power == 1 % m)
                .map(|(_, k)| k)
        };
        for a in 0..=m {
            assert_eq!(multiplicative_order(a, m), order(a), "{a} mod {m}");
        }
        let units = (0..m).filter(|&a| euclid(a, m) == 1).count() as u64;
        assert_eq!(
            primitive_root(m),
            (0..m).find(|&g| order(g) == Some(units)),
            "{m}"
        );
    }
}

#[test]
fn orders_and_primitive_roots_of_large_moduli() {
    assert_eq!(primitive_root(1_000_000_007), Some(5));
    assert_eq!(primitive_root(0xFFFF_FFFF_0000_0001), Some(7));
    // The least root of this prime, 5, is no root of its square.
    assert_eq!(primitive_root(40487 * 40487), Some(10));
    assert_eq!(primitive_root(u64::MAX), None);
    assert_eq!(multiplicative_order(2, u64::MAX), Some(64));
    assert_eq!(multiplicative_order(3, 1 << 63), Some(1 << 61));
}

#[test]
fn broken_preconditions_panic() {
    for m in [0, 1, 9, 561] {
        assert_panics("modulus must be prime", || sqrt_mod(1, m));
        assert_panics("modulus must be prime", || kth_root_mod(1, 3, m));
    }
    assert_panics("modulus must be positive", || primitive_root(0));
    assert_panics("modulus must be positive", || multiplicative_order(1, 0));
}
