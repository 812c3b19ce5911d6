use crate::support::numbers::*;
use num_bigint::BigInt;
use snippets::binpow::*;

#[test]
fn known_values() {
    const AT_COMPILE_TIME: u64 = binpow(3, 13, 1000);
    assert_eq!(AT_COMPILE_TIME, 323);
    assert_eq!(binpow(2, 10, 1000), 24);
    assert_eq!(binpow(5, 7, 13), 8);
    assert_eq!(binpow(0, 0, 7), 1);
    assert_eq!(binpow(5, 0, 1), 0);
}

#[test]
fn modular_powers_agree_with_big_integers() {
    for (base, exp, m) in triples(10_000) {
        let want = big_pow(base, exp, m);
        assert_eq!(binpow(base, exp, m), want, "{base}^{exp} mod {m}");
        assert_eq!(binpow_recursive(base, exp, m), want, "{base}^{exp} mod {m}");
        let signed = base as i64;
        let want = BigInt::from(signed).modpow(&exp.into(), &m.into());
        assert_eq!(
            BigInt::from(binpow_signed(signed, exp, m)),
            want,
            "{signed}^{exp} mod {m}"
        );
    }
}

#[test]
fn wide_powers_agree_with_big_integers() {
    let mut rng = fastrand::Rng::with_seed(3);
    for shift in 0..128 {
        let base = rng.u128(..);
        for (exp, m) in [
            (rng.u128(..), u128::MAX >> shift),
            (base >> shift, rng.u128(1..)),
            (0, 1 << shift),
        ] {
            assert_eq!(
                big(binpow_u128(base, exp, m)),
                big(base).modpow(&big(exp), &big(m))
            );
        }
    }
}

#[test]
fn tables_and_batches_agree_with_big_integers() {
    let rng = &mut fastrand::Rng::with_seed(4);
    for (i, (base, exp, m)) in triples(1_000).into_iter().step_by(7).enumerate() {
        let table = PowTable::new(base, m);
        for exp in [0, 2047, 2048, exp, any_u64(rng), u64::MAX] {
            assert_eq!(
                table.pow(exp),
                big_pow(base, exp, m),
                "{base}^{exp} mod {m}"
            );
        }
        let pairs: Vec<_> = (0..i % 11).map(|_| (any_u64(rng), any_u64(rng))).collect();
        let want: Vec<_> = pairs
            .iter()
            .map(|&(base, exp)| big_pow(base, exp, m))
            .collect();
        assert_eq!(binpow_many(&pairs, m), want, "{pairs:?} mod {m}");
    }
}

#[test]
fn exact_powers_stop_at_overflow() {
    for base in (0..20).chain([(1 << 32) - 1, 1 << 32, u64::MAX]) {
        for exp in 0..70 {
            assert_eq!(
                checked_binpow(base, exp.into()),
                big(base).pow(exp).try_into().ok()
            );
        }
        assert_eq!(checked_binpow(base, 1 << 32), (base < 2).then_some(base));
    }
}

#[test]
fn any_associative_operation() {
    let shuffle = vec![3, 0, 4, 1, 2, 5];
    let compose = |a: &Vec<usize>, b: &Vec<usize>| b.iter().map(|&i| a[i]).collect();
    let identity: Vec<usize> = (0..6).collect();
    let mut want = identity.clone();
    for exp in 0..40 {
        assert_eq!(
            binpow_by(shuffle.clone(), exp, identity.clone(), compose),
            want
        );
        want = compose(&want, &shuffle);
    }
    assert_eq!(
        binpow_by(2u64, 63, 1, |a, b| a.checked_mul(*b).unwrap()),
        1 << 63
    );
}

#[test]
fn float_powers() {
    for base in [-2.5, -1.0, 0.3, 1.0001, 7.0] {
        for exp in -300..300 {
            let error = binpow_f64(base, exp) / f64::powf(base, exp as f64) - 1.0;
            assert!(error.abs() < 1e-13, "{base}^{exp}");
        }
    }
    assert_eq!(binpow_f64(0.0, 0), 1.0);
    assert_eq!(binpow_f64(10.0, -2), 0.01);
    assert_eq!(binpow_f64(2.0, -1074), f64::from_bits(1));
    assert_eq!(binpow_f64(0.0, -1), f64::INFINITY);
    assert_eq!(binpow_f64(2.0, i64::MIN), 0.0);
    assert_eq!(binpow_f64(-1.0, i64::MAX), -1.0);
}

#[test]
fn modulus_zero_panics() {
    let message = "modulus must be positive";
    assert_panics(message, || binpow(2, 0, 0));
    assert_panics(message, || binpow_signed(-2, 0, 0));
    assert_panics(message, || binpow_recursive(2, 5, 0));
    assert_panics(message, || binpow_u128(2, 0, 0));
    assert_panics(message, || binpow_many(&[], 0));
    assert_panics(message, || PowTable::new(2, 0));
}
