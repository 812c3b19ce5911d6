//! The snippets on polynomials and series beyond `series`, in one program to keep the build short.

use crate::support::numbers::*;
use crate::support::schoolbook::*;
use fastrand::Rng;
use snippets::prelude::*;

type Mint = ModInt998244353;

const LENGTHS: [usize; 12] = [0, 1, 2, 3, 8, 16, 17, 32, 33, 64, 65, 150];

/// The lengths that a modulus with this least prime factor can divide by.
fn lengths_up_to(least: u64) -> impl Iterator<Item = usize> {
    LENGTHS.into_iter().filter(move |&n| n as u64 <= least)
}

fn compose(oracle: &Oracle, f: &[u64], g: &[u64], n: usize) -> Vec<u64> {
    f.iter().rfold(vec![0; n], |sum, &c| {
        let mut sum = oracle.product(&sum, g, n);
        sum.iter_mut()
            .take(1)
            .for_each(|x| *x = oracle.sum([*x, c]));
        sum
    })
}

fn padded(f: &[u64], n: usize) -> Vec<u64> {
    f.iter().copied().chain([0].repeat(n)).take(n).collect()
}

for_all_moduli! {
    fn products_of_many<T>(oracle, _) {
        let rng = &mut Rng::with_seed(1);
        for (count, lens) in [(0, 1..2), (1, 40..41), (40, 1..2), (129, 2..3), (30, 1..9), (6, 1..70)] {
            let lens = Vec::from_iter((0..count).map(|_| rng.usize(lens.clone())));
            let factors = Vec::from_iter(lens.iter().map(|&len| oracle.random(rng, &[], len)));
            let times = |f: Vec<u64>, g: &Vec<u64>| oracle.product(g, &f, f.len() + g.len() - 1);
            let mut lifted = Vec::from_iter(factors.iter().map(|f| lift::<T>(f)));
            assert_eq!(lower(poly_product(&lifted)), factors.iter().fold(vec![1 % oracle.0], times));
            lifted.insert(count / 2, Vec::new());
            assert_eq!(poly_product(&lifted), []);
        }
    }
}

for_all_moduli! {
    fn shifts<T>(oracle, least) {
        let rng = &mut Rng::with_seed(2);
        for n in lengths_up_to(least) {
            let f = oracle.random(rng, &[], n);
            let values = |from: u64, count: usize| {
                Vec::from_iter((0..count as u64).map(|i| oracle.value(&f, oracle.sum([from, i]))))
            };
            for c in [0, n as u64 / 2, oracle.0 - 1, rng.u64(..)] {
                let shifted = lower(taylor_shift::<T>(&lift(&f), c.into()));
                assert_eq!(shifted, compose(&oracle, &f, &[c, 1], n));
                for count in [0, 1, n + 40].into_iter().filter(|_| least >= oracle.0) {
                    let shifted = shift_samples::<T>(&lift(&values(0, n)), c.into(), count);
                    assert_eq!(lower(shifted), values(c, count));
                }
            }
        }
    }
}

for_all_moduli! {
    fn evaluation_and_interpolation<T>(oracle, least) {
        let rng = &mut Rng::with_seed(3);
        let values = |f: &[u64], xs: &[u64]| Vec::from_iter(xs.iter().map(|&x| oracle.value(f, x)));
        for n in LENGTHS {
            for count in [0, 1, 33, 64, 100] {
                let (f, xs) = (oracle.random(rng, &[], n), oracle.random(rng, &[], count));
                let xs = Vec::from_iter(xs.iter().map(|&x| if rng.u8(..8) == 0 { 0 } else { x }));
                assert_eq!(lower(multipoint_eval::<T>(&lift(&f), &lift(&xs))), values(&f, &xs));
            }
        }
        for n in lengths_up_to(least) {
            let mut xs = Vec::from_iter((0..n as u64).map(|i| oracle.mul(i, 1_000_003)));
            rng.shuffle(&mut xs);
            let f = oracle.random(rng, &[], n);
            assert_eq!(lower(poly_interpolate::<T>(&lift(&xs), &lift(&values(&f, &xs)))), f);
        }
    }
}

for_all_moduli! {
    fn square_roots<T>(oracle, least) {
        let rng = &mut Rng::with_seed(4);
        for n in LENGTHS.into_iter().filter(|_| least >= oracle.0) {
            assert_eq!(lower(series_sqrt::<T>(&[], n).unwrap()), vec![0; n]);
            for zeros in [0, 1, 5] {
                let lowest = [vec![0; zeros], vec![1 + rng.u64(..oracle.0.div_ceil(2))]].concat();
                let root = oracle.random(rng, &lowest, n + 9);
                let square = oracle.product(&root, &root, 2 * root.len());
                let got = lower(series_sqrt::<T>(&lift(&square), n).unwrap());
                let negative = Vec::from_iter(root.iter().map(|&c| oracle.mul(c, oracle.0 - 1)));
                assert_eq!(got, root.min(negative)[..n]);
            }
        }
    }
}

#[test]
fn a_square_root_exists_just_for_the_squares() {
    fn check<const P: u32>() {
        let oracle = Oracle(P as u64);
        let digits = |x: u32| Vec::from_iter((0..3).map(|i| (x / P.pow(i) % P) as u64));
        let all = || (0..P.pow(3)).map(digits);
        let squares = Vec::from_iter(all().map(|g| oracle.product(&g, &g, 3)));
        for f in all() {
            let sparse = Vec::from_iter(lift::<ModInt<P>>(&f).into_iter().enumerate());
            let root = series_sqrt::<ModInt<P>>(&lift(&f), 3);
            assert_eq!(root.is_some(), squares.contains(&f), "{f:?}");
            assert!(P == 2 || sparse_sqrt(&sparse, 3) == root, "{f:?}");
        }
    }
    check::<2>();
    check::<7>();
}

#[test]
fn a_composite_modulus_gives_a_true_root_or_a_panic() {
    let _turn = crate::lock_moduli();
    type T = TaggedModInt<2>;
    for m in (2..28).chain([65]) {
        T::set_modulus(m);
        let oracle = Oracle(m);
        for c in 1..m {
            match std::panic::catch_unwind(|| series_sqrt::<T>(&lift(&[c, 1]), 3).map(lower)) {
                Ok(Some(root)) => assert_eq!(oracle.product(&root, &root, 3), [c, 1, 0]),
                Ok(None) => assert!(m == 2 || (0..m).all(|x| x * x % m != c), "{c} modulo {m}"),
                Err(_) => assert!(!miller_rabin(m) && (c != 1 || m % 2 == 0), "{c} modulo {m}"),
            }
        }
    }
}

#[test]
fn a_long_square_root_squares_back() {
    let f: Vec<Mint> = lift(&Oracle(998_244_353).random(&mut Rng::with_seed(8), &[9], 5000));
    let root = series_sqrt(&f, 5000).unwrap();
    assert!(convolution(&root, &root)[..5000] == f);
}

for_all_moduli! {
    fn sparse_series<T>(oracle, least) {
        let rng = &mut Rng::with_seed(5);
        // A series with the given lowest term, with repeats and zeros, and its first `n` terms.
        let mut random = |lowest: (usize, u64), n: usize| {
            let above = |_| (lowest.0 + 1 + rng.usize(..n / 2 + 2), rng.u64(..oracle.0));
            let mut terms = Vec::from_iter((0..5).map(above));
            terms.extend([(0, 0), lowest, (usize::MAX, 1)]);
            let term = |i| oracle.sum(terms.iter().filter(|t| t.0 == i).map(|t| t.1));
            let sparse = Vec::from_iter(terms.iter().map(|&(i, c)| (i, T::from(c))));
            (sparse, Vec::from_iter((0..n).map(term)))
        };
        for n in LENGTHS {
            let (sparse, f) = random((0, 7), n);
            let inverse = lower(sparse_inv(&sparse, n));
            assert_eq!((inverse.len(), oracle.product(&f, &inverse, n)), (n, oracle.power(&f, 0, n)));
        }
        for n in lengths_up_to(least.min(33)) {
            let (sparse, f) = random((0, 1), n);
            let log = lower(sparse_log(&sparse, n));
            assert!(log.len() == n && log.iter().take(1).all(|&c| c == 0));
            assert!(oracle.is_exponential(&f, &log, n));

            let (sparse, f) = random((0, 0), n);
            let exp = lower(sparse_exp(&sparse, n));
            assert!(exp.len() == n && exp.iter().take(1).all(|&c| c == 1 % oracle.0));
            assert!(oracle.is_exponential(&exp, &f, n));

            for (zeros, k) in [(0, 0), (3, 0), (0, 1), (2, 5), (2, 1 << 63), (0, u64::MAX)] {
                let (sparse, f) = random((zeros, 7), n);
                assert_eq!(lower(sparse_pow(&sparse, k, n)), oracle.power(&f, k, n));
                assert_eq!(lower(sparse_pow::<T>(&[], k, n)), oracle.power(&[], k, n));
            }
            for zeros in [0, 4].into_iter().filter(|_| least >= oracle.0 && least != 2) {
                let (sparse, f) = random((zeros, 4), n);
                let root = lower(sparse_sqrt(&sparse, n).unwrap());
                assert_eq!((root.len(), oracle.product(&root, &root, n)), (n, f));
            }
        }
    }
}

for_all_moduli! {
    fn compositions<T>(oracle, least) {
        let rng = &mut Rng::with_seed(6);
        for n in LENGTHS.into_iter().filter(|&n| n <= 65) {
            for (f_len, g_start, g_len) in [(n, &[0][..], n), (n + 3, &[], n + 3), (0, &[], 2), (3, &[], 0)] {
                let (f, g) = (oracle.random(rng, &[], f_len), oracle.random(rng, g_start, g_len));
                let got = series_compose::<T>(&lift(&f), &lift(&g), n);
                assert_eq!(lower(got), compose(&oracle, &f, &g, n));
            }
            for len in [2, n + 3].into_iter().filter(|_| n as u64 <= least) {
                let f = oracle.random(rng, &[0, 7], len);
                let g = lower(compositional_inverse::<T>(&lift(&f), n));
                assert_eq!((g.len(), compose(&oracle, &g, &f, n)), (n, padded(&[0, 1 % oracle.0], n)));
                assert_eq!(compose(&oracle, &f, &g, n), padded(&[0, 1 % oracle.0], n));
            }
        }
    }
}

for_all_moduli! {
    fn terms_of_recurrences<T>(oracle, _) {
        let rng = &mut Rng::with_seed(7);
        for (order, given) in [(0, 0), (0, 2), (1, 1), (2, 2), (3, 7), (16, 16), (37, 37)] {
            let (c, mut a) = (oracle.random(rng, &[], order), oracle.random(rng, &[], given));
            while a.len() < 1100 {
                a.push(oracle.sum(c.iter().zip(a.iter().rev()).map(|(&c, &a)| oracle.mul(c, a))));
            }
            for (k, count) in [0, 1, 40, 511, 512, 999].into_iter().flat_map(|k| [0, 1, 2, 99].map(|n| (k, n))) {
                let got = consecutive_terms::<T>(&lift(&a[..given]), &lift(&c), k as u64, count);
                assert_eq!(lower(got), a[k..k + count]);
            }
        }
        // The terms of 1 / (1 - 3x) go on past index 2^64.
        let got = consecutive_terms(&[T::from(1)], &[T::from(3)], u64::MAX, 3);
        assert_eq!(lower(got), [0, 1, 2].map(|i| big_pow(3, u64::MAX as u128 + i, oracle.0)));
    }
}

#[test]
fn broken_preconditions_panic() {
    let _turn = crate::lock_moduli();
    type Seven = ModInt<7>;
    let (one, two) = (Seven::ONE, Seven::new(2));
    assert_panics("prime factor", || taylor_shift(&[one; 8], one));
    assert_panics("prime factor", || shift_samples(&[one; 8], one, 1));
    assert_panics("must differ", || poly_interpolate(&[one; 2], &[one, two]));
    assert_panics("one value for each", || poly_interpolate(&[one], &[]));
    assert_panics("has no inverse", || sparse_inv(&[(1, one)], 1));
    assert_panics("must be 1", || sparse_log(&[(0, one), (0, one)], 1));
    assert_panics("must be 0", || sparse_exp(&[(0, one)], 1));
    assert_panics("prime factor", || sparse_log(&[(0, one)], 8));
    assert_panics("prime factor", || sparse_exp(&[(1, one)], 8));
    assert_panics("prime factor", || sparse_pow(&[(0, one)], 2, 8));
    assert_panics("must be odd", || sparse_sqrt(&[(0, ModInt::<2>::ONE)], 1));
    assert_panics("must be 0", || compositional_inverse(&[one; 2], 2));
    assert_panics("has no inverse", || compositional_inverse::<Seven>(&[], 2));
    assert_panics("prime factor", || {
        compositional_inverse(&[Seven::ZERO, one], 8)
    });
    assert_panics("initial terms", || {
        consecutive_terms(&[], &[Mint::ONE], 0, 1)
    });

    TaggedModInt::<1>::set_modulus(15);
    let [one, three] = [1, 3].map(TaggedModInt::<1>::new);
    assert_panics("must be prime", || shift_samples(&[one; 2], three, 1));
    assert_panics("must be prime", || series_sqrt(&[one - 1, three], 1));
    assert_panics("has no inverse", || sparse_pow(&[(0, three)], 2, 2));
}

/// The messages are not those of the overflow checks, which a release build lacks.
#[test]
fn a_length_that_has_wrapped_around_panics() {
    let (one, n) = (Mint::ONE, usize::MAX);
    let (f, g) = (&[one; 3], &[Mint::ZERO, one]);
    let (sparse_f, sparse_g) = (&[(0, one), (1, one)], &[(1, one)]);
    const TOO_LONG: &str = "capacity overflow";
    assert_panics(TOO_LONG, || series_inv(f, n));
    assert_panics(TOO_LONG, || series_log(f, n));
    assert_panics(TOO_LONG, || series_exp(g, n));
    assert_panics(TOO_LONG, || series_pow(g, 2, n));
    assert_panics(TOO_LONG, || series_sqrt(f, n));
    assert_panics(TOO_LONG, || series_compose(f, g, n));
    assert_panics(TOO_LONG, || compositional_inverse(g, n));
    assert_panics(TOO_LONG, || sparse_inv(sparse_f, n));
    assert_panics(TOO_LONG, || sparse_log(sparse_f, n));
    assert_panics(TOO_LONG, || sparse_exp(sparse_g, n));
    assert_panics(TOO_LONG, || sparse_pow(sparse_g, 2, n));
    assert_panics(TOO_LONG, || sparse_sqrt(sparse_f, n));
    assert_panics("too many", || shift_samples(f, one, n));
    assert_panics("too many", || consecutive_terms(f, g, 5, n));
}
