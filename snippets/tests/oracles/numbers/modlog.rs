use crate::support::numbers::*;
use snippets::modlog::*;

#[test]
fn small_moduli_agree_with_search() {
    for m in (1..66).chain([91, 128, 243]) {
        for base in 0..=m {
            let powers: Vec<_> = (0..=m).map(|k| big_pow(base, k, m)).collect();
            for target in 0..=m {
                let least = powers.iter().position(|&power| power == target % m);
                let want = least.map(|k| k as u64);
                assert_eq!(
                    discrete_log(base, target, m),
                    want,
                    "{base}^k = {target} mod {m}"
                );
            }
        }
    }
}

#[track_caller]
fn check_known_power(base: u64, exp: u64, m: u64) {
    let target = big_pow(base, exp, m);
    let found = discrete_log(base, target, m).unwrap();
    assert!(
        found <= exp && big_pow(base, found, m) == target,
        "{base}^{exp} mod {m}"
    );
}

#[test]
fn known_powers_are_found() {
    let rng = &mut fastrand::Rng::with_seed(11);
    for _ in 0..300 {
        let product = rng.u64(1..1 << 32) * rng.u64(1..1 << 32);
        for m in [product, 1 << 63, 3u64.pow(40), u64::MAX, (1 << 61) - 1] {
            check_known_power(any_u64(rng), any_u64(rng), m);
        }
    }
}

#[test]
fn subgroups_of_large_prime_order() {
    let rng = &mut fastrand::Rng::with_seed(12);
    for _ in 0..8 {
        let p = std::iter::repeat_with(|| 2 * random_prime(rng, 34) + 1)
            .find(|&p| miller_rabin(p))
            .unwrap();
        check_known_power(rng.u64(..), rng.u64(..), p);
        check_known_power(rng.u64(..), rng.u64(..), p * 360);
        check_known_power(3, p / 2, p);
        // Here -1 is not a square, and 4 is.
        assert_eq!(discrete_log(4, p - 4, p), None);
        assert_eq!(discrete_log(4, 0, p), None);
    }
}

#[test]
fn modulus_zero_panics() {
    assert_panics("modulus must be positive", || discrete_log(2, 1, 0));
}
