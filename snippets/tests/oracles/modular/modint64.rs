use crate::support::numbers::*;
use num_bigint::BigInt;
use snippets::prelude::*;

fn agrees_with_big_integers<const M: u64>() {
    let rng = &mut fastrand::Rng::with_seed(M);
    let mut values = vec![0, 1, 2, M / 2, M / 2 + 1, M - 1, M.saturating_sub(2)];
    values.extend((0..20).flat_map(|_| [any_u64(rng), rng.u64(..M)]));
    for &a in &values {
        let check = |got: ModInt64<M>, want: BigInt| {
            assert_eq!(BigInt::from(got.val()), (want % M + M) % M, "{a} mod {M}");
        };
        let (x, wide) = (ModInt64::<M>::new(a), BigInt::from(a));
        for &b in &values {
            check(x + b, &wide + b);
            check(x - b, &wide - b);
            check(x * b, &wide * b);
        }
        let exp = any_u64(rng);
        check(x.pow(exp), big_pow(a, exp, M).into());
        check(-x, -&wide);
        check(a as i64 - x, a as i64 - &wide);
        let text = format!("-{a}{exp}{a}");
        check(text.parse().unwrap(), text.parse().unwrap());
        let inverse = big(a).modinv(&big(M));
        assert_eq!(x.checked_inv().map(|inv| big(inv.val())), inverse);
        if let Some(inverse) = inverse {
            check(x.powi(-2) / x, inverse.pow(3).into());
        }
    }
    // A reduction's rare correction shows only among many products.
    for _ in 0..20_000 {
        let (a, b) = (M - 1 - any_u64(rng) % M, rng.u64(..M));
        let want = u128::from(a) * u128::from(b) % u128::from(M);
        assert_eq!((ModInt64::<M>::raw(a) * b).val(), want as u64);
    }
    assert_eq!(ModInt64::<M>::ONE.val(), 1 % M);
}

#[test]
fn moduli_of_every_kind() {
    macro_rules! each {
        ($($m:expr),*) => { $(agrees_with_big_integers::<{ $m }>();)* };
    }
    each!(1, 2, 998_244_353, 1 << 32, (1 << 32) + 1, 10u64.pow(18));
    each!((1 << 61) - 1, (1 << 62) + 12345, (1 << 63) - 1, 1 << 63);
    each!((1 << 63) + (1 << 32) - 5, u64::MAX - 58, u64::MAX);
}

#[test]
fn the_other_snippets_take_it() {
    let step = Matrix::from([[1, 1], [1, 0]].map(|row| row.map(ModInt61::new)));
    let want = fibonacci(1000, ModInt61::modulus());
    assert_eq!(step.pow(1000)[0][1].val(), want);
    let (start, ones) = ([0, 1].map(ModInt61::new), [ModInt61::ONE; 2]);
    assert_eq!(kth_term_dyn(&start, &ones, 1000).val(), want);
}

#[test]
fn broken_preconditions_panic() {
    type Widest = ModInt64<{ u64::MAX }>;
    assert_panics("must be positive", || ModInt64::<0>::new(1));
    assert_panics("no inverse", || Widest::ONE / 3);
    assert_panics("does not fit in i64", || i64::from(Widest::new(-1)));
}
