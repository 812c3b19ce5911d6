use crate::support::numbers::assert_panics;
use fastrand::Rng;
use num_bigint::BigUint;
use snippets::dynmodint::DynModInt;
use snippets::linrec::*;
use snippets::matpow::Matrix;
use snippets::modint::{ModInt, ModInt998244353 as Mint};

const MODULI: [u64; 7] = [1, 2, 1000, 1_000_000_007, 1 << 32, (1 << 63) + 1, u64::MAX];

fn random<const M: u32>(rng: &mut Rng, len: usize) -> Vec<ModInt<M>> {
    (0..len).map(|_| ModInt::new(rng.u32(..))).collect()
}

fn run<const M: u32>(
    initial: &[ModInt<M>],
    coefficients: &[ModInt<M>],
    len: usize,
) -> Vec<ModInt<M>> {
    let mut terms = initial.to_vec();
    while terms.len() < len {
        terms.push(
            terms
                .iter()
                .rev()
                .zip(coefficients)
                .map(|(a, c)| a * c)
                .sum(),
        );
    }
    terms
}

#[test]
fn kth_term_follows_the_recurrence() {
    fn check<const M: u32>() {
        let mut rng = Rng::with_seed(1);
        for order in [0, 1, 2, 3, 8, 45] {
            let (initial, c) = (random::<M>(&mut rng, order), random::<M>(&mut rng, order));
            for (k, term) in run(&initial, &c, 140).into_iter().enumerate() {
                assert_eq!(kth_term(&initial, &c, k as u64), term, "modulo {M}");
            }
            let shift = |i, j| ModInt::new(u32::from(i + 1 == j));
            let companion = |i, j| {
                if i + 1 < order {
                    shift(i, j)
                } else {
                    c[order - 1 - j]
                }
            };
            for k in [u64::MAX, rng.u64(..)] {
                let state = &Matrix::from_fn(order, order, companion).pow(k) * &initial;
                assert_eq!(kth_term(&initial, &c, k), state.iter().take(1).sum());
            }
        }
    }
    check::<1>();
    check::<2>();
    check::<998_244_353>();
    check::<1_000_000_000>();
    check::<{ u32::MAX }>();
}

#[test]
fn series_coefficients_match_long_division() {
    let mut rng = Rng::with_seed(2);
    for (p_len, q_len) in [(0, 1), (9, 1), (30, 4), (2, 25)] {
        let (p, q): (Vec<Mint>, Vec<Mint>) = (random(&mut rng, p_len), random(&mut rng, q_len));
        let mut series: Vec<Mint> = Vec::new();
        for k in 0..70 {
            let known: Mint = series.iter().rev().zip(&q[1..]).map(|(a, b)| a * b).sum();
            series.push((p.get(k).unwrap_or(&Mint::ZERO) - known) / q[0]);
            assert_eq!(series_coefficient(&p, &q, k as u64), series[k]);
        }
    }
}

#[test]
fn berlekamp_massey_finds_a_shortest_recurrence() {
    let all = |len: usize| {
        let digits = move |n: u32| {
            (0..len)
                .map(|i| ModInt::<3>::new(n / 3u32.pow(i as u32)))
                .collect()
        };
        (0..3u32.pow(len as u32))
            .map(digits)
            .collect::<Vec<Vec<_>>>()
    };
    for terms in (0..7).flat_map(all) {
        let obeys = |c: &Vec<_>| run(&terms[..c.len()], c, terms.len()) == terms;
        let found = berlekamp_massey(&terms);
        assert!(obeys(&found), "{terms:?}");
        assert!(
            !(0..found.len()).flat_map(all).any(|c| obeys(&c)),
            "{terms:?}"
        );
    }
}

#[test]
fn berlekamp_massey_recovers_long_recurrences() {
    fn check<const M: u32>() {
        let mut rng = Rng::with_seed(3);
        let (initial, c) = (random::<M>(&mut rng, 100), random::<M>(&mut rng, 100));
        assert_eq!(berlekamp_massey(&run(&initial, &c, 200)), c);
    }
    check::<998_244_353>();
    check::<4_294_967_291>();
}

#[test]
fn fibonacci_matches_big_integers() {
    let (mut a, mut b) = (BigUint::from(0u8), BigUint::from(1u8));
    for n in 0..600 {
        for m in MODULI {
            assert_eq!(BigUint::from(fibonacci(n, m)), &a % m);
        }
        (a, b) = (b.clone(), a + b);
    }
    // The period modulo 1000 is 1500.
    assert_eq!(fibonacci(u64::MAX, 1000), fibonacci(u64::MAX % 1500, 1000));
}

#[test]
fn geometric_sums_match_big_integers() {
    let mut rng = Rng::with_seed(4);
    for m in MODULI {
        for n in [0, 1, 2, 77, rng.u64(..), u64::MAX] {
            assert_eq!(geometric_sum(0, n, m), n.min(1) % m);
            assert_eq!(geometric_sum(1, n, m), n % m);
            for ratio in [2, 1001, rng.u64(2..), u64::MAX] {
                let wide = BigUint::from(ratio - 1) * m;
                let power = BigUint::from(ratio).modpow(&n.into(), &wide);
                let expected = (power + &wide - 1u8) % &wide / (ratio - 1);
                assert_eq!(BigUint::from(geometric_sum(ratio, n, m)), expected);
            }
        }
    }
}

#[test]
fn broken_preconditions_panic() {
    assert_panics("as many initial terms", || {
        kth_term(&[Mint::ONE], &[Mint::ONE; 2], 0)
    });
    assert_panics("has no inverse", || {
        series_coefficient(&[Mint::ONE], &[Mint::ZERO, Mint::ONE], 3)
    });
    assert_panics("must be prime", || berlekamp_massey(&[ModInt::<6>::ONE]));
    assert_panics("must be positive", || fibonacci(0, 0));
    assert_panics("must be positive", || geometric_sum(2, 0, 0));
}

#[test]
fn run_time_moduli() {
    let _turn = crate::lock_moduli();
    let mut rng = Rng::with_seed(5);
    for m in MODULI.into_iter().chain([998_244_353, u64::MAX - 58]) {
        DynModInt::set_modulus(m);
        for order in [1, 5, 110] {
            let [c, mut terms] = [(); 2].map(|_| Vec::from_iter((0..order).map(|_| rng.u64(..m))));
            while terms.len() < 500 {
                let step = |sum, (&a, &c): (&u64, &u64)| (sum + a as u128 * c as u128) % m as u128;
                terms.push(terms.iter().rev().zip(&c).fold(0, step) as u64);
            }
            let [c, terms] = [c, terms].map(|f| Vec::from_iter(f.iter().map(DynModInt::new)));
            for k in [0, order, 256, 499] {
                assert_eq!(
                    kth_term_dyn(&terms[..order], &c, k as u64),
                    terms[k],
                    "modulo {m}"
                );
            }
            if m > 2 && crate::support::numbers::miller_rabin(m) {
                assert_eq!(berlekamp_massey_dyn(&terms), c);
            }
        }
    }
}

#[test]
fn spare_terms_are_kept_and_the_recurrence_goes_on_from_the_last() {
    let given = [9, 9, 0, 1].map(Mint::new);
    let terms = (0..9).map(|k| kth_term(&given, &[Mint::ONE; 2], k).val());
    assert_eq!(Vec::from_iter(terms), [9, 9, 0, 1, 1, 2, 3, 5, 8]);
    assert_eq!(kth_term(&given, &[], 4), Mint::ZERO);
    let seen = [1, 3, 7, 15, 31, 63].map(Mint::new);
    let far = kth_term(&seen, &berlekamp_massey(&seen), u64::MAX);
    assert_eq!(far, Mint::new(2).pow(u64::MAX) * 2 - 1);
}

#[test]
fn long_fractions_of_every_shape_agree_with_long_division() {
    let rng = &mut fastrand::Rng::with_seed(5);
    for q_len in [31, 32, 33, 63, 64, 65, 129] {
        for p_len in [0, 1, q_len - 1, q_len, q_len + 1, 500] {
            let mut random = |len| Vec::from_iter((0..len).map(|_| Mint::new(rng.u32(1..9999))));
            let (p, q) = (random(p_len), random(q_len));
            let mut terms: Vec<Mint> = Vec::new();
            for i in 0..600 {
                let known: Mint = terms.iter().rev().zip(&q[1..]).map(|(a, b)| a * b).sum();
                terms.push((*p.get(i).unwrap_or(&Mint::ZERO) - known) / q[0]);
            }
            for k in [0, 1, 2, 63, 64, 255, 256, 341, 599] {
                assert_eq!(
                    series_coefficient(&p, &q, k as u64),
                    terms[k],
                    "{p_len} {q_len} {k}"
                );
            }
        }
    }
}
