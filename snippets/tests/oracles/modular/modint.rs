use num_bigint::BigInt;
use snippets::modint::*;
use std::collections::HashSet;

type Mint = ModInt998244353;

fn reduced(n: impl Into<BigInt>, m: u32) -> u32 {
    u32::try_from((n.into() % m + m) % m).unwrap()
}

fn agrees_with_big_integers<const M: u32>() {
    let mut rng = fastrand::Rng::with_seed(M.into());
    let mut values = vec![0, 1, 2, 3, 6, M / 2, M / 2 + 1, M - 1];
    values.extend((0..20).map(|_| rng.u32(..M)));
    for &a in &values {
        let (x, big) = (ModInt::<M>::new(a), BigInt::from(a));
        assert_eq!((-x).val(), reduced(-&big, M));
        for &b in &values {
            let y = ModInt::<M>::new(b);
            assert_eq!((x + y).val(), reduced(&big + b, M));
            assert_eq!((x - y).val(), reduced(&big - b, M));
            assert_eq!((x * y).val(), reduced(&big * b, M));
        }
        let near_modulus = (0..40).map(|i| u64::from(M) - 1 + i);
        let random = (0..64).map(|shift| rng.u64(..) >> shift);
        for exp in (0..70).chain(near_modulus).chain(random).chain([u64::MAX]) {
            let want = reduced(big.modpow(&exp.into(), &M.into()), M);
            assert_eq!(x.pow(exp).val(), want, "{a}^{exp} mod {M}");
        }
        let inverse = big.modinv(&M.into()).map(|inv| reduced(inv, M));
        assert_eq!(x.checked_inv().map(ModInt::val), inverse, "1/{a} mod {M}");
        for exp in [0, 1, 5, 1 << 64, rng.i128(0..), i128::MAX] {
            let power = |base: &BigInt| reduced(base.modpow(&exp.into(), &M.into()), M);
            assert_eq!(x.powi(exp).val(), power(&big), "{a}^{exp} mod {M}");
            if let Some(inverse) = inverse {
                assert_eq!(x.powi(-exp).val(), power(&inverse.into()));
            }
        }
        for n in [0, 1, -1, i64::MIN, i64::MAX] {
            assert_eq!((n + x).val(), reduced(n + &big, M));
            assert_eq!((n - x).val(), reduced(n - &big, M));
            assert_eq!((n * x).val(), reduced(n * &big, M));
        }
    }
    macro_rules! check_extremes {
        ($($int:ty)*) => {$(
            for n in [<$int>::MIN, <$int>::MIN + 1, 0, <$int>::MAX] {
                assert_eq!(ModInt::<M>::new(n).val(), reduced(n, M));
            }
        )*};
    }
    check_extremes!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);
    for len in 1..120 {
        let digits: String = (0..len).map(|_| rng.digit(10)).collect();
        let text = ["", "+", "-"][len % 3].to_owned() + &digits;
        let want = reduced(text.parse::<BigInt>().unwrap(), M);
        assert_eq!(text.parse::<ModInt<M>>().unwrap().val(), want);
    }
    assert_eq!((0..0).product::<ModInt<M>>().val(), reduced(1, M));
}

#[test]
fn prime_moduli() {
    agrees_with_big_integers::<2>();
    agrees_with_big_integers::<3>();
    agrees_with_big_integers::<998244353>();
    agrees_with_big_integers::<1000000007>();
    agrees_with_big_integers::<2147483647>();
    agrees_with_big_integers::<4294967291>();
}

#[test]
fn other_moduli() {
    agrees_with_big_integers::<1>();
    agrees_with_big_integers::<4>();
    agrees_with_big_integers::<561>();
    agrees_with_big_integers::<1000000000>();
    agrees_with_big_integers::<{ 1 << 31 }>();
    agrees_with_big_integers::<{ 3u32.pow(20) }>();
    agrees_with_big_integers::<{ 65521 * 65521 }>();
    agrees_with_big_integers::<{ u32::MAX - 1 }>();
    agrees_with_big_integers::<{ u32::MAX }>();
}

#[test]
#[allow(clippy::op_ref)]
fn operators_take_values_references_and_integers() {
    let (a, b) = (Mint::new(12), Mint::new(4));
    assert_eq!(
        [a + &b, &a - b, &a * &b, &a / 4],
        [16, 8, 48, 3].map(Mint::new)
    );
    assert_eq!((Mint::new(2).pow(10) + 1).val(), 1025);
    let mut x = -&a;
    x += 20u8;
    x -= &b;
    x *= -3i64;
    x /= b;
    assert_eq!(x, Mint::new(-3));
    assert_eq!([a, b].iter().sum::<Mint>().val(), 16);
    assert_eq!([2u64, 5].iter().product::<Mint>().val(), 10);
}

#[test]
fn behaves_as_a_plain_value() {
    const HALF: Mint = Mint::from_u64(2).inv();
    assert_eq!(HALF * 2, Mint::ONE);
    assert_eq!(Mint::default(), Mint::ZERO);
    assert_eq!(format!("{:>3} {:?}", Mint::new(7), [Mint::ONE]), "  7 [1]");
    assert_eq!(HashSet::from([-1, 998244352].map(Mint::new)).len(), 1);
}

#[test]
fn malformed_text_is_an_error() {
    for text in [
        "", "-", "+", "--1", "+-1", "1-", " 1", "1.0", "0x1", "\u{663}",
    ] {
        assert!(text.parse::<Mint>().is_err(), "{text:?}");
    }
    for zeros in (17..23).chain(35..42) {
        for tail in ["-1", "+1", "x", "\u{663}"] {
            assert!(("0".repeat(zeros) + tail).parse::<Mint>().is_err());
        }
    }
}

#[test]
#[should_panic(expected = "no inverse")]
fn division_by_a_non_unit_panics() {
    let _ = ModInt::<12>::new(8) / 4;
}

#[test]
#[should_panic(expected = "modulus must be positive")]
fn modulus_zero_panics() {
    ModInt::<0>::new(1);
}

#[test]
#[should_panic(expected = "no inverse")]
fn a_negative_power_of_a_non_unit_panics() {
    ModInt::<12>::new(8).powi(-1);
}
