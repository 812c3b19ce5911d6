use crate::support::numbers::*;
use snippets::modinv::*;

#[test]
fn bezout_coefficients_are_right_and_small() {
    for (a, b, _) in triples(20_000) {
        let (g, x, y) = ext_gcd(a, b);
        assert_eq!((g, gcd(a, b)), (euclid(a, b), g), "{a} {b}");
        assert_eq!(a as i128 * x as i128 + b as i128 * y as i128, g as i128);
        assert!(x.unsigned_abs() <= (b / g.max(1) / 2).max(1), "{a} {b}");
        assert!(y.unsigned_abs() <= (a / g.max(1) / 2).max(1), "{a} {b}");

        let (a, b) = (a as i64, b as i64);
        let (g, x, y) = ext_gcd_signed(a, b);
        assert_eq!(g, euclid(a.unsigned_abs(), b.unsigned_abs()));
        assert_eq!(a as i128 * x as i128 + b as i128 * y as i128, g as i128);
    }
}

#[test]
fn inverses_agree_with_big_integers() {
    for (a, b, m) in triples(10_000) {
        let want = big(b).modinv(&big(m));
        assert_eq!(inv_mod(b, m).map(big), want, "1/{b} mod {m}");
        if let Some(inv) = want {
            assert_eq!(big(div_mod(a, b, m)), inv * a % m);
        }
    }
}

#[test]
fn fermat_and_batch_inverses_agree_with_euclid() {
    let rng = &mut fastrand::Rng::with_seed(5);
    for bits in 2..=64 {
        let prime = random_prime(rng, bits);
        for m in [1, 2, prime, prime - 1] {
            let units: Vec<_> = (2..bits)
                .map(|_| any_u64(rng))
                .filter(|&a| euclid(a, m) == 1)
                .collect();
            let want: Vec<_> = units.iter().map(|&a| inv_mod(a, m).unwrap()).collect();
            assert_eq!(inv_mod_many(&units, m), want);
            if m <= 2 || m == prime {
                assert!(units.iter().map(|&a| inv_mod_prime(a, m)).eq(want));
            }
        }
    }
}

#[test]
fn crt_agrees_with_search() {
    let mut rng = fastrand::Rng::with_seed(6);
    for _ in 0..3_000 {
        let system: Vec<_> = (0..rng.u8(..4))
            .map(|_| (rng.u64(..), rng.u64(1..16)))
            .collect();
        let lcm = system
            .iter()
            .fold(1, |lcm, &(_, m)| lcm * m / euclid(lcm, m));
        let least = (0..lcm).find(|x| system.iter().all(|&(r, m)| x % m == r % m));
        assert_eq!(crt(&system), least.map(|x| (x, lcm)), "{system:?}");
    }
}

#[test]
fn crt_recovers_large_numbers() {
    for (x, a, b) in triples(10_000).into_iter().filter(|t| t.1 != 0) {
        if let Some(lcm) = (a / euclid(a, b)).checked_mul(b) {
            assert_eq!(crt(&[(x % a, a), (x, b)]), Some((x % lcm, lcm)));
        }
    }
}

#[test]
fn broken_preconditions_panic() {
    assert_panics("modulus must be positive", || inv_mod(1, 0));
    assert_panics("modulus must be positive", || inv_mod_prime(1, 0));
    assert_panics("modulus must be positive", || inv_mod_many(&[], 0));
    assert_panics("modulus must be positive", || crt(&[(1, 0)]));
    assert_panics("no inverse", || div_mod(4, 2, 6));
    assert_panics("no inverse", || inv_mod_prime(14, 7));
    assert_panics("no inverse", || inv_mod_prime(2, 2));
    assert_panics("must be a prime", || inv_mod_prime(2, 9));
    assert_panics("no inverse", || inv_mod_many(&[1, 7, 2], 7));
    assert_panics("must fit in a u64", || crt(&[(0, 1 << 63), (1, 3)]));
}
