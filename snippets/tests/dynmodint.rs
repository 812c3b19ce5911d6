//! The tests run side by side, so each has its own tags.

mod numbers;

use num_bigint::BigInt;
use numbers::*;
use snippets::dynmodint::*;

#[test]
fn arithmetic_agrees_with_big_integers() {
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
    type Mint = TaggedModInt<2>;
    assert_panics("call set_modulus first", || Mint::new(1));
    assert_panics("call set_modulus first", || {
        Mint::default() * Mint::default()
    });
    assert_panics("call set_modulus first", || "1".parse::<Mint>());
    assert_panics("modulus must be positive", || Mint::set_modulus(0));
    Mint::set_modulus(10);
    assert_panics("no inverse", || Mint::new(4) / 2);
}
