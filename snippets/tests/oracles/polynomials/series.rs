use crate::support::numbers::*;
use crate::support::schoolbook::*;
use fastrand::Rng;
use snippets::convolution::convolution;
use snippets::dynmodint::TaggedModInt;
use snippets::modint::{ModInt, ModInt998244353 as Mint};
use snippets::series::*;

const LENGTHS: [usize; 16] = [0, 1, 2, 3, 7, 15, 16, 17, 31, 32, 33, 64, 65, 129, 256, 300];

/// Checks every function for the type `$T`, whose modulus `$m` has no prime factor below `$least`.
macro_rules! check {
    ($T:ty, $m:expr, $least:expr) => {{
        let (oracle, rng) = (Oracle($m), &mut Rng::with_seed($m));
        let unit = (5..).find(|&c| euclid(c, $m) == 1).unwrap();
        for (n, len) in LENGTHS
            .into_iter()
            .flat_map(|n| [(n, n), (n, n / 3), (n, 2 * n + 1)])
        {
            let case = format!("{n} terms from {len} modulo {}", oracle.0);
            let f = oracle.random(rng, &[unit], len);
            let inverse = lower(series_inv::<$T>(&lift(&f), n));
            assert_eq!(inverse.len(), n, "{case}");
            assert_eq!(
                oracle.product(&f, &inverse, n),
                oracle.power(&f, 0, n),
                "{case}"
            );

            let g = [oracle.random(rng, &[], len), vec![unit, 0]].concat();
            let f = oracle.random(rng, &[], n + len / 2 + 1);
            let (q, r) = poly_div_rem::<$T>(&lift(&f), &lift(&g));
            let (q, r) = (lower(q), lower(r));
            assert!(
                r.len() <= len && q.last() != Some(&0) && r.last() != Some(&0),
                "{case}"
            );
            let back = oracle.product(&q, &g, f.len() + g.len());
            for (i, c) in back.into_iter().enumerate() {
                let at = |f: &[u64]| *f.get(i).unwrap_or(&0);
                assert_eq!(oracle.sum([c, at(&r)]), at(&f), "{case}");
            }

            for (zeros, k) in [
                (0, 0),
                (0, 1),
                (1, 3),
                (2, 7),
                (1, 1 << 63),
                (0, rng.u64(..)),
            ] {
                if n <= 65 {
                    let f = oracle.random(rng, &vec![0; zeros], len);
                    let power = lower(series_pow::<$T>(&lift(&f), k, n));
                    assert_eq!(power, oracle.power(&f, k, n), "power {k}, {case}");
                }
            }

            if n <= $least {
                let f = oracle.random(rng, &[1], len);
                let log = lower(series_log::<$T>(&lift(&f), n));
                assert!(
                    log.len() == n && log.iter().take(1).all(|&c| c == 0),
                    "{case}"
                );
                assert!(oracle.is_exponential(&f, &log, n), "{case}");

                let f = oracle.random(rng, &[0], len);
                let exp = lower(series_exp::<$T>(&lift(&f), n));
                assert!(
                    exp.len() == n && exp.iter().take(1).all(|&c| c == 1 % oracle.0),
                    "{case}"
                );
                assert!(oracle.is_exponential(&exp, &f, n), "{case}");

                let f = oracle.random(rng, &[], n);
                let samples = Vec::from_iter((0..n as u64).map(|x| oracle.value(&f, x)));
                for x in [0, n as u64 / 2, n as u64, rng.u64(..)] {
                    let value = interpolate::<$T>(&lift(&samples), x.into());
                    assert_eq!(u64::from(value), oracle.value(&f, x), "at {x}, {case}");
                }
            }
        }
    }};
}

#[test]
fn constant_moduli() {
    check!(Mint, 998_244_353, 998_244_353);
    check!(ModInt<1_000_000_007>, 1_000_000_007, 1_000_000_007);
    check!(ModInt<17>, 17, 17);
    check!(ModInt<1000>, 1000, 2);
}

#[test]
fn run_time_moduli() {
    let _turn = crate::lock_moduli();
    let primes = [2, 3, 257, 1_073_479_681, (1 << 32) - 5, u64::MAX - 58];
    let others = [(1, 1000), (3277, 29), (257 * 65_537, 257), (u64::MAX, 3)];
    for (m, least) in primes
        .map(|p| (p, p.min(1000) as usize))
        .into_iter()
        .chain(others)
    {
        TaggedModInt::<1>::set_modulus(m);
        check!(TaggedModInt<1>, m, least);
    }
}

#[test]
fn long_series_satisfy_their_equations() {
    let (oracle, rng) = (Oracle(998_244_353), &mut Rng::with_seed(1));
    for n in [4096, 20_001] {
        let product = |f: &[Mint], g: &[Mint]| convolution(f, g)[..n].to_vec();
        let slope = |f: &[Mint]| Vec::from_iter(f.iter().zip(0..).map(|(c, i)| c * i));
        let f: Vec<Mint> = lift(&oracle.random(rng, &[1], n));
        assert!(product(&f, &series_inv(&f, n)) == series_pow(&f, 0, n));
        let log = series_log(&f, n);
        assert!(product(&f, &slope(&log)) == slope(&f));
        assert!(series_exp(&log, n) == f);
        let cube = product(&f, &product(&f, &f));
        assert!(series_pow(&f, 6, n) == product(&cube, &cube));
    }
}

#[test]
fn broken_preconditions_panic() {
    for n in [1, 100] {
        assert_panics("has no inverse", || series_inv::<Mint>(&[], n));
        assert_panics("has no inverse", || series_inv(&[ModInt::<6>::new(2)], n));
        assert_panics("must be 1", || series_log(&[Mint::new(2)], n));
        assert_panics("must be 0", || series_exp(&[Mint::ONE], n));
    }
    assert_panics("prime factor", || series_log(&[ModInt::<7>::ONE], 8));
    assert_panics("prime factor", || series_exp::<ModInt<35>>(&[], 6));
    assert_panics("prime factor", || {
        interpolate(&[ModInt::<2>::ONE; 3], ModInt::ONE)
    });
    assert_panics("has no inverse", || {
        poly_div_rem(&[Mint::ONE], &[Mint::ZERO])
    });
}
