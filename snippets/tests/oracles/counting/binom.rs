use crate::support::numbers::*;
use num_bigint::BigUint;
use snippets::{binom::*, dynmodint::*, modint::*, modint64::*, modular::*};

type Mint = ModInt998244353;

fn falling(n: u128, k: u128) -> BigUint {
    (0..k).map(|i| big(n.saturating_sub(i))).product()
}

fn choose(n: u128, k: u128) -> BigUint {
    falling(n, k) / falling(k, k)
}

#[track_caller]
fn check<T: Modular>(got: T, want: BigUint) {
    assert_eq!(big(got.remainder()), want % T::modulus());
}

fn agrees_with_big_integers<T: Modular>() {
    for n in 0..25 {
        check(factorial::<T>(n), falling(n, n));
        check(catalan::<T>(n), choose(2 * n, n) / (n + 1));
        if n < T::modulus().into() {
            check(inv_factorial::<T>(n) * factorial(n), big(1u8));
        }
        for k in 0..25 {
            check(binom::<T>(n as u8, k as i64), choose(n, k));
            check(perm::<T>(n, k as usize), falling(n, k));
            let rising: BigUint = (0..k).map(|i| big(n + i)).product();
            check(multichoose::<T>(n, k), rising / falling(k, k));
            let orders = falling(n + k + 2, n + k + 2) / (falling(n, n) * falling(k, k) * 2u8);
            check(multinomial::<T>([n, 2, k]), orders);
        }
    }
    for n in [1 << 40, u64::MAX.into(), 1 << 64, 3u128.pow(80), u128::MAX] {
        for k in 0..9 {
            check(binom::<T>(n, k), choose(n, k));
            check(binom::<T>(n, n - k), choose(n, k));
            check(perm::<T>(n, k), falling(n, k));
        }
    }
}

#[test]
fn constant_moduli() {
    agrees_with_big_integers::<ModInt<1>>();
    agrees_with_big_integers::<ModInt<2>>();
    agrees_with_big_integers::<ModInt<7>>();
    agrees_with_big_integers::<Mint>();
    agrees_with_big_integers::<ModInt61>();
}

#[test]
fn a_run_time_modulus_may_change() {
    let _turn = crate::lock_moduli();
    for p in [1_000_000_007, 3, 1, u64::MAX - 58, 13, 3] {
        DynModInt::set_modulus(p);
        agrees_with_big_integers::<DynModInt>();
        assert_eq!(binom::<Mint>(10, 3).val(), 120);
    }
}

#[test]
fn a_negative_argument_counts_nothing() {
    let counts: [Mint; 10] = [
        binom(-1, 0),
        binom(3, i128::MIN),
        perm(-2, -2),
        perm(3, -1),
        factorial(-1),
        inv_factorial(-1),
        catalan(-1),
        multichoose(-1, 0),
        multichoose(2, -1),
        multinomial([3, -1, 2]),
    ];
    assert_eq!(counts, [Mint::ZERO; 10]);
}

#[test]
fn sizes_may_be_borrowed_or_come_from_other_counts() {
    let sizes: Vec<usize> = vec![1, 4, 4, 2];
    assert_eq!(multinomial::<Mint>(&sizes).val(), 34650);
    assert_eq!(multinomial::<Mint>(&sizes[..0]).val(), 1);
    let row = (0..=2).map(|k| binom::<Mint>(2, k).val());
    assert_eq!(multinomial::<Mint>(row).val(), 12);
}

#[test]
fn broken_preconditions_panic() {
    assert_panics("must be prime", || binom::<ModInt<6>>(4, 2));
    assert_panics("no inverse", || inv_factorial::<ModInt<7>>(7));
    assert_panics("no inverse", || inv_factorial::<ModInt<7>>(u128::MAX));
    assert_panics("below 2^128", || catalan::<Mint>(u128::MAX));
    assert_eq!(binom::<Mint>(4, 2).val(), 6);
}

/// Large queries are answered with no table, then by marks, and then by the full tables.
#[test]
fn large_arguments_give_the_same_from_each_kind_of_table() {
    type Other = ModInt<1_200_007>;
    let mut products = vec![1u64];
    (1..1_200_007).for_each(|i| products.push(products[i - 1] * i as u64 % 1_200_007));
    let mut rng = fastrand::Rng::with_seed(1);
    for round in 0..25_000 {
        let n = rng.usize(1 << 20..products.len());
        let k = rng.usize(..=if round % 3 == 0 { 200 } else { n });
        let [all, chosen, rest] = [n, k, n - k].map(|i| Other::new(products[i]));
        assert_eq!(binom::<Other>(n, k) * chosen * rest, all);
        if round % 50 == 0 {
            assert_eq!(perm::<Other>(n, k) * rest, all);
            assert_eq!(factorial::<Other>(n), all);
            assert_eq!(inv_factorial::<Other>(n) * all, Other::ONE);
        }
    }
}
