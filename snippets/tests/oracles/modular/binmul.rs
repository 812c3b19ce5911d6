use crate::support::numbers::*;
use snippets::binmul::*;

#[test]
fn products_agree_with_big_integers() {
    for (a, b, m) in triples(20_000) {
        let want = big(a) * b % m;
        assert_eq!(big(binmul(a, b, m)), want, "{a} * {b} mod {m}");
        assert_eq!(big(mul_mod(a, b, m)), want, "{a} * {b} mod {m}");
        assert_eq!(checked_binmul(a, b), a.checked_mul(b), "{a} * {b}");
    }
}

#[test]
fn wide_products_agree_with_big_integers() {
    let rng = &mut fastrand::Rng::with_seed(2);
    for (a, b, m) in triples(5_000) {
        let [a, b, m] = [a, b, m]
            .map(|high| (u128::from(high) << 64 | u128::from(any_u64(rng))) >> (rng.u32(..3) * 32));
        assert_eq!(
            big(binmul_u128(a, b, m)),
            big(a) * b % m,
            "{a} * {b} mod {m}"
        );
    }
}

#[test]
fn modulus_zero_panics() {
    assert_panics("modulus must be positive", || binmul(1, 0, 0));
    assert_panics("modulus must be positive", || mul_mod(1, 0, 0));
    assert_panics("modulus must be positive", || binmul_u128(1, 0, 0));
}
