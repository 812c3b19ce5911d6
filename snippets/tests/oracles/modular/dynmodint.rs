//! The tests run side by side, so each has its own tags.

use crate::support::numbers::*;
use num_bigint::BigInt;
use snippets::dynmodint::*;

#[test]
fn arithmetic_agrees_with_big_integers() {
    let _turn = crate::lock_moduli();
    for (a, b, m) in triples(10_000) {
        DynModInt::set_modulus(m);
        let check = |got: DynModInt, want: BigInt| {
            assert_eq!(
                BigInt::from(got.val()),
                (want % m + m) % m,
                "{a} {b} mod {m}"
            );
        };
        let (x, y, wide) = (DynModInt::new(a), DynModInt::new(b), BigInt::from(a));
        check(x + y, &wide + b);
        check(x - y, &wide - b);
        check(x * y, &wide * b);
        check(-x, -&wide);
        check(a as i64 - y, BigInt::from(a as i64) - b);
        let exp = u128::from(a) * u128::from(b);
        check(x.powi(exp), big_pow(a, exp, m).into());
        check(x * b as i64, &wide * b as i64);
        check(x.pow(b), big_pow(a, b, m).into());
        check(DynModInt::new(i128::MIN), i128::MIN.into());
        check((0..0).product(), 1.into());
        let text = format!("-{a}{b}{a}{b}");
        check(text.parse().unwrap(), text.parse().unwrap());
        let inverse = big(b).modinv(&big(m));
        assert_eq!(y.checked_inv().map(|inv| big(inv.val())), inverse);
        if let Some(inv) = inverse {
            check(y.powi(-3), inv.pow(3).into());
            check(x / y, (inv * a).into());
        }
    }
}

#[test]
#[allow(clippy::op_ref)]
fn each_tag_keeps_its_modulus_across_threads() {
    let _turn = crate::lock_moduli();
    type Small = TaggedModInt<1>;
    type Large = TaggedModInt<255>;
    Small::set_modulus(7);
    Large::set_modulus(1000);
    let mut x = std::thread::spawn(|| Large::new(2).pow(10)).join().unwrap();
    x += &x * 2;
    x -= -&Large::new(9);
    x /= 3;
    x *= &Large::new(2);
    let sum: Small = [5, 6].map(Small::new).iter().sum();
    assert_eq!(format!("{x:>3} {sum:?} {}", Small::default()), " 54 4 0");
}

#[test]
fn broken_preconditions_panic() {
    let _turn = crate::lock_moduli();
    // No other test sets this tag.
    type Mint = TaggedModInt<4>;
    assert_panics("call set_modulus first", || Mint::new(1));
    assert_panics("call set_modulus first", || {
        Mint::default() * Mint::default()
    });
    assert_panics("call set_modulus first", || "1".parse::<Mint>());
    assert_panics("modulus must be positive", || Mint::set_modulus(0));
    Mint::set_modulus(10);
    assert_panics("no inverse", || Mint::new(4) / 2);
}

#[test]
fn fractions_agree_with_exhaustive_search() {
    let _turn = crate::lock_moduli();
    type Mint = TaggedModInt<3>;
    for m in 1..200i64 {
        Mint::set_modulus(m as u64);
        let bound = (1..).find(|n| 2 * (n + 1) * (n + 1) >= m).unwrap();
        for x in 0..m {
            let bottoms = (1..=bound).filter(|&b| euclid(b as u64, m as u64) == 1);
            let tops = || (0..=bound).flat_map(|t| [t, -t]);
            let mut pairs = bottoms.flat_map(|b| tops().map(move |t| (t, b)));
            let want = pairs.find(|(t, b)| (x * b - t) % m == 0);
            let got = Mint::new(x).to_fraction().map(|f| (f.0, f.1));
            assert_eq!(got, want, "{x} mod {m}");
        }
    }
    Mint::set_modulus(u64::MAX - 58);
    let x = Mint::new(-3_000_000_001i64) / 3_000_000_000u32;
    assert_eq!(
        x.to_fraction().unwrap().to_string(),
        "-3000000001/3000000000"
    );
    assert_eq!(format!("{:?}", Mint::new(-1).to_fraction()), "Some(-1)");
    assert_panics("does not fit in i64", || i64::from(Mint::new(-1)));
}
