use crate::support::numbers::assert_panics;
use num_bigint::BigInt;
use snippets::bignum::*;

fn ours(x: &BigInt) -> BigNum {
    x.to_string().parse().unwrap()
}

/// Equality also shows that each number has one form.
#[track_caller]
fn assert_same(found: BigNum, expected: BigInt) {
    let text = expected.to_string();
    assert_eq!(found.to_string(), text);
    assert_eq!(found, text.parse::<BigNum>().unwrap());
}

fn check_operators(a: &BigInt, b: &BigInt) {
    let (x, y) = (ours(a), ours(b));
    assert_same(&x + &y, a + b);
    assert_same(&x - &y, a - b);
    assert_same(&x * &y, a * b);
    assert_eq!(x.cmp(&y), a.cmp(b));
    if y != 0 {
        let (quotient, remainder) = x.div_rem(&y);
        assert_same(quotient, a / b);
        assert_same(remainder, a % b);
    }
}

/// Random, or of the limbs that carry furthest and mislead a quotient's guess most.
fn any_number(rng: &mut fastrand::Rng, limbs: usize) -> BigInt {
    let awkward = [0, 1, 499_999_999, 500_000_000, 999_999_999];
    let (style, filler) = (rng.u8(..4), rng.choice(awkward).unwrap());
    let top = [1, 999_999_999, rng.u32(1..1_000_000_000)][rng.usize(..3)];
    let size = (1..limbs).fold(BigInt::from(top), |size, _| {
        size * 1_000_000_000u32
            + match style {
                0 => filler,
                1 => rng.choice(awkward).unwrap(),
                _ => rng.u32(..1_000_000_000),
            }
    });
    if rng.bool() {
        size
    } else {
        -size
    }
}

#[test]
fn numbers_beside_the_ends_of_each_form() {
    let centres = [
        0,
        1_000_000_000,
        10i128.pow(18),
        1 << 63,
        1 << 64,
        10i128.pow(27),
        i128::MAX,
    ];
    let sizes = centres
        .into_iter()
        .flat_map(|x| (-1..=2).map(move |step| BigInt::from(x) + step));
    let numbers: Vec<BigInt> = sizes.flat_map(|x| [-&x, x]).collect();
    for a in &numbers {
        let x = ours(a);
        assert_eq!(
            (x.to_i64(), x.to_i128()),
            (a.try_into().ok(), a.try_into().ok())
        );
        assert!(x.to_i128().is_none_or(|small| x == small));
        assert_same(-&x, -a);
        assert_same(x.abs(), a.magnitude().clone().into());
        assert_same(x.rem_euclid(-7), (a % 7 + 7) % 7);
        assert_same(x.pow(5), a.pow(5));
        numbers.iter().for_each(|b| check_operators(a, b));
    }
}

#[test]
fn lengths_on_both_sides_of_each_change_of_algorithm() {
    let rng = &mut fastrand::Rng::with_seed(1);
    let lengths = [1, 2, 3, 4, 16, 17, 47, 48, 49, 50, 97, 128, 129, 200];
    let pairs = lengths.into_iter().flat_map(|n| lengths.map(|m| (n, m)));
    let short = (0..1500).map(|i| (1 + i % 4, 2 + i % 3));
    for (n, m) in pairs.chain(short).chain([(700, 60), (60, 700), (600, 600)]) {
        let (quotient, b) = (any_number(rng, n), any_number(rng, m));
        // Just below a multiple, on it, and anywhere.
        check_operators(&(&quotient * &b + rng.i32(-1..=1)), &b);
        check_operators(&any_number(rng, n + m - 1), &b);
        check_operators(&quotient, &b);
    }
}

#[test]
fn long_operands_keep_to_identities() {
    let nines = |len| "9".repeat(len).parse::<BigNum>().unwrap();
    let square = nines(90_000).pow(2);
    assert_eq!(
        square.to_string(),
        format!("{}8{}1", "9".repeat(89_999), "0".repeat(89_999))
    );
    assert_eq!(
        (square - 1).div_rem(nines(90_000)),
        (nines(90_000) - 1, nines(90_000) - 1)
    );
}

#[test]
fn operands_are_of_any_integer_type() {
    let mut x = BigNum::from(u128::MAX);
    x += 1u8;
    x /= 1usize << 31;
    x *= -3;
    x -= BigNum::from(true);
    x %= i128::MAX;
    assert!(x == -3 * (1i128 << 97) - 1 && x < 0 && x > i128::MIN);
    assert_eq!((2 * &x + 1).abs(), -1 - x.clone() * 2);
    assert_eq!([x.clone(), -x].iter().sum::<BigNum>(), 0);
    for n in [0, 1, 2, 3, 300] {
        assert_same((1..=n).product(), (1..=n).product());
    }
    assert_eq!(
        [0, 1, -1].map(|x| BigNum::from(x).pow(u64::MAX)),
        [0, 1, -1]
    );
    assert_eq!(BigNum::default().pow(0), 1);
    assert_panics("negative", || BigNum::from(2).pow(-1));
    assert_panics("by zero", || BigNum::from(u128::MAX) % 0);
}

#[test]
fn text_is_read_and_written_as_for_i128() {
    let (zeros, digits) = ("0".repeat(40), "1234567890".repeat(3));
    for sign in ["", "+", "-", "--", "+-", " "] {
        for body in [
            "",
            "0",
            "7",
            "1_0",
            "\u{663}",
            &zeros,
            &digits,
            &format!("{zeros}5"),
            &format!("{digits}:"),
            &format!("/{digits}"),
        ] {
            let text = format!("{sign}{body}");
            let found = text
                .parse::<BigNum>()
                .map(|x| format!("{x} {x:+} {x:>40} {x:040?}"));
            assert_eq!(
                found,
                text.parse::<i128>()
                    .map(|x| format!("{x} {x:+} {x:>40} {x:040?}"))
            );
        }
    }
}
