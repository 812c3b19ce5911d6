//! What people type must compile as typed: no annotation here may be added to make it infer.

use snippets::prelude::*;

type Mint = ModInt998244353;

macro_rules! modint_idioms {
    ($Mint:ty) => {{
        let mut input = Reader::new("10 3".as_bytes());
        let x = <$Mint>::new(2);
        assert_eq!(x.pow(input.read()).val(), 1024);
        assert_eq!(x.pow(10_000_000_000), x.pow(100_000).pow(100_000));
        assert!(x - 2 == 0.into() && x != Default::default());
        assert_eq!((x + input.read::<usize>()).val(), 5);

        assert_eq!((2 * x + 1).pow(2).val(), 25);
        assert_eq!((1 - x, 1 / x * 2), (-x / 2, x / x));
        assert_eq!(10_000_000_000 * x, x * 10_000_000_000i64);
        assert_eq!([x].iter().map(|p| (3 - p).val()).max(), Some(1));
        assert_eq!([x.powi(-2) * 8, x.powi(1usize), x.powi(-1i8).inv()], [x; 3]);
        assert_eq!(x.powi(u128::MAX) * x, x.powi(i128::MIN).powi(-2));
        assert_eq!(<$Mint>::raw(2), x);
        assert_eq!(<$Mint>::from(true) + false + (x > x), 1.into());
        assert_eq!((u64::from(x), i64::from(x), usize::from(x)), (2, 2, 2));
        assert!(<$Mint>::ZERO.is_zero() && !x.is_zero());
        assert_eq!(format!("{:?}", (-x / 3).to_fraction()), "Some(-2/3)");
        let mut sorted = [-x, x, x - 2];
        sorted.sort();
        assert_eq!((sorted, x.max(-x)), ([x - 2, x, -x], -x));
    }};
}

#[test]
fn modints() {
    let _turn = crate::lock_moduli();
    modint_idioms!(Mint);
    DynModInt::set_modulus(1_000_000_007);
    modint_idioms!(DynModInt);
    modint_idioms!(ModInt61);
}

#[test]
fn plain_integers_infer_beside_the_modints() {
    let (two, small) = (2, 3u8);
    let wide: u64 = small.into();
    assert_eq!(
        (1 - two, two * 3 + 1, u64::from(small) * 2),
        (-1, 7, wide + 3)
    );
    assert_eq!(std::mem::size_of_val(&(2 * two)), 4);
}

#[test]
fn the_modulus_may_be_named_or_inferred() {
    let a = Matrix::from([[2, 1], [5, 4]].map(|row| row.map(ModInt::new)));
    assert_eq!((determinant::<7>(&a).val(), rank::<7>(&a)), (3, 2));
    assert_eq!(inverse_matrix::<7>(&a), Some(a.pow(47)));
    assert!(solve_linear::<7>(&a, &a[0]).is_some());
    assert_eq!(characteristic_polynomial::<7>(&a).len(), 3);
    assert_eq!(convolution::<7>(&[2.into()], &[4.into()]), [ModInt::ONE]);
    assert_eq!(kth_term::<7>(&[1.into()], &[2.into()], 3), ModInt::ONE);
    assert_eq!(series_coefficient::<7>(&[], &[1.into()], 3), ModInt::ZERO);
    assert_eq!(berlekamp_massey::<7>(&[]), []);
}

#[test]
fn arguments_may_come_straight_from_the_input() {
    let mut input = Reader::new("5 2 5 -2 2 10 1000".as_bytes());
    let mut table = Factorials::<Mint>::new();
    assert_eq!(table.choose(input.read(), input.read()).val(), 10);
    assert_eq!(table.choose_signed(input.read(), input.read()).val(), 0);
    assert_eq!(binpow(input.read(), input.read(), input.read()), 24);
}

#[test]
fn integer_methods_keep_the_type() {
    const P: u64 = 1_000_000_007;
    let (n, v) = (12, [4i64, -6]);
    let mut counts = vec![0; n + 1];
    n.divisors().iter().for_each(|&d| counts[d] += 1);
    assert_eq!((counts[n.phi()], counts[n.factorize()[0].0]), (1, 1));
    assert_eq!(v.iter().fold(0, |g, &x| g.gcd(x)), 2);
    assert_eq!(v.iter().copied().fold(1, i64::lcm), 12);
    assert_eq!(v.iter().filter(|x| x.is_prime()).count(), 0);
    let (g, x, y) = v[0].ext_gcd(v[1]);
    assert_eq!(v[0] * x + v[1] * y, g);
    assert_eq!((2.pow_mod(n, P), 2.inv_mod(P)), (4096, Some(P / 2 + 1)));
}

#[test]
fn counts_need_no_table_and_no_mut() {
    let row = |k| binom::<Mint>(4, k);
    assert_eq!((factorial::<Mint>(2) * row(2) * row(1)).val(), 48);
}

#[test]
fn matrices_take_owned_operands_and_scalars() {
    let mut m = Matrix::from([[1, 1], [1, 0]].map(|row| row.map(Mint::new)));
    m *= &m.clone();
    assert_eq!(m.clone() * m.clone(), m.powi(2usize));
    assert_eq!(&m - &m, &m * Mint::ZERO);
}

#[test]
fn input_and_output() {
    let mut input = Reader::new("ab 1 2 3 4 5 6 7".as_bytes());
    let word: Vec<char> = input.chars();
    let seven: (u8, u8, u8, u8, u8, u8, u8) = input.tuple();
    assert_eq!((word.len(), seven.6), (2, 7));

    fn greet(out: &mut impl std::io::Write) {
        writeln!(out, "hi").unwrap();
    }
    let (mut text, values) = (Vec::new(), vec![Mint::ONE; 2]);
    let mut out = Writer::new(&mut text);
    greet(&mut out);
    out.lines(&values);
    drop(out);
    assert_eq!(text, b"hi\n1\n1\n");
}

#[test]
fn series_take_a_vector_and_a_usize() {
    let (v, n) = (vec![Mint::ONE], 1usize);
    assert_eq!(series_sqrt(&v, n), Some(taylor_shift(&v, v[0])));
}

#[test]
fn constants() {
    const MINTS: [Mint; 3] = [
        Mint::from_u64(2).pow(3),
        Mint::from_u64(8).inv(),
        Mint::raw(5),
    ];
    const NO_INVERSE: Option<ModInt<4>> = ModInt::from_u64(2).checked_inv();
    const NUMBERS: [u64; 4] = [
        binpow(2, 10, 1000),
        gcd(12, 18),
        fibonacci(10, 99),
        div_mod(1, 2, 7),
    ];
    const ROOT: Option<u64> = sqrt_mod(2, 17);
    const PRIMES: [bool; 2] = [is_prime(u64::MAX - 58), is_prime(3_215_031_751)];
    assert_eq!(
        (MINTS[0] * MINTS[1], MINTS[2].val(), NO_INVERSE),
        (Mint::ONE, 5, None)
    );
    assert_eq!(
        (NUMBERS, ROOT, PRIMES),
        ([24, 6, 55, 4], Some(6), [true, false])
    );
}

/// Under two globs a shared name is an error, so the first release's snippets may never gain one.
#[test]
#[allow(unused_imports)]
fn new_names_leave_a_users_own_alone() {
    mod own {
        pub struct Fraction;
        pub struct Modular;
        pub struct ModInt61;
        pub fn binom(_: Fraction, _: Modular, _: ModInt61) -> u8 {
            1
        }
        pub fn lcm(a: u8, b: u8) -> u8 {
            a * b
        }
    }
    use own::*;
    use snippets::{binmul::*, binomial::*, binpow::*, convolution::*, dynmodint::*, euler::*};
    use snippets::{fastio::*, floorsum::*, linalg::*, linrec::*, matpow::*, modint::*};
    use snippets::{modinv::*, modlog::*, modroot::*, prime::*, series::*};
    assert_eq!(lcm(binom(Fraction, Modular, ModInt61), 2), 2);
}
