use crate::support::numbers::*;
use num_bigint::{BigInt, BigUint};
use snippets::integer::*;

/// A number of random length, often right beside a power of two.
fn any_u128(rng: &mut fastrand::Rng) -> u128 {
    match rng.u8(..4) {
        0 => (1u128 << rng.u32(..128)).wrapping_add(rng.i128(-2..=2) as u128),
        1 => u128::MAX - rng.u128(..100),
        _ => rng.u128(..) >> rng.u32(..128),
    }
}

fn big_gcd(a: &BigUint, b: &BigUint) -> BigUint {
    match b.bits() {
        0 => a.clone(),
        _ => big_gcd(b, &(a % b)),
    }
}

/// Miller-Rabin to 24 random bases.
fn is_probable_prime(n: u128) -> bool {
    if let Ok(n) = u64::try_from(n) {
        return miller_rabin(n);
    }
    let (mut rng, twos) = (fastrand::Rng::with_seed(1), (n - 1).trailing_zeros());
    (0..24).all(|_| {
        let x = big(rng.u128(2..n)).modpow(&big((n - 1) >> twos), &big(n));
        let squares = std::iter::successors(Some(x.clone()), |x| Some(x * x % n));
        x == big(1u8) || squares.take(twos as usize).any(|x| x == big(n - 1))
    })
}

macro_rules! brute_force {
    ($name:ident, $int:ty) => {
        #[test]
        fn $name() {
            let fits = |n: i64| <$int>::try_from(n).ok();
            for a in <$int>::MIN..=<$int>::MAX {
                let (x, size) = (a as i64, (a as i64).abs());
                let divisors = Vec::from_iter((1..=size).filter(|d| x % d == 0));
                assert_eq!(a.is_prime(), x > 0 && divisors.len() == 2);
                if let (Some(_), true) = (fits(size), a != 0) {
                    assert!(a.divisors().iter().map(|&d| d as i64).eq(divisors));
                }
                if a != 0 {
                    let coprime = (1..=size).filter(|&i| euclid(i as u64, size as u64) == 1);
                    assert_eq!(a.phi() as usize, coprime.count());
                    let powers = a.factorize().into_iter().map(|(p, e)| (p as i64).pow(e));
                    assert_eq!(powers.product::<i64>(), size);
                }
                for k in (1..=7).filter(|k| x >= 0 || k % 2 == 1) {
                    let roots = || if x < 0 { -128..256i64 } else { 0..256 };
                    let floor = roots().rfind(|r| r.pow(k) <= x).and_then(fits);
                    let ceil = roots().find(|r| r.pow(k) >= x).and_then(fits);
                    assert_eq!((Some(a.floor_root(k)), Some(a.ceil_root(k))), (floor, ceil));
                    assert_eq!(a.exact_root(k), floor.filter(|_| floor == ceil));
                }
                for b in <$int>::MIN..=<$int>::MAX {
                    let y = b as i64;
                    let g = euclid(x.unsigned_abs(), y.unsigned_abs()) as i64;
                    if let Some(gcd) = fits(g) {
                        let (same, s, t) = a.ext_gcd(b);
                        assert_eq!((a.gcd(b), same), (gcd, gcd));
                        assert_eq!(x * s as i64 + y * t as i64, g);
                    }
                    if let Some(lcm) = fits((x * y).abs() / g.max(1)) {
                        assert_eq!(a.lcm(b), lcm);
                    }
                    if y > 0 {
                        let inverse = (0..y).find(|i| (x * i - 1) % y == 0);
                        assert_eq!(a.inv_mod(b), inverse.and_then(fits));
                        assert_eq!(a.pow_mod(5, b) as i64, x.pow(5).rem_euclid(y));
                        assert_eq!(a.pow_mod(0, b) as i64, 1 % y);
                    }
                }
            }
        }
    };
}
brute_force!(every_i8, i8);
brute_force!(every_u8, u8);

macro_rules! against_big_integers {
    ($($int:ty)*) => {$(
        let rng = &mut fastrand::Rng::with_seed(<$int>::BITS.into());
        let fits = |n: BigInt| <$int>::try_from(n).ok();
        for _ in 0..300 {
            let [a, b] = [(); 2].map(|_| match rng.u8(..8) {
                0 => [<$int>::MIN, <$int>::MAX, 0, 1][rng.usize(..4)],
                1..=2 => (any_u128(rng) as $int).wrapping_neg(),
                _ => any_u128(rng) as $int,
            });
            let (x, y) = (BigInt::from(a), BigInt::from(b));
            let g = BigInt::from(big_gcd(x.magnitude(), y.magnitude()));
            if let Some(gcd) = fits(g.clone()) {
                let (same, s, t) = a.ext_gcd(b);
                assert_eq!((a.gcd(b), same, &x * s + &y * t), (gcd, gcd, g.clone()));
            }
            let product = BigInt::from(x.magnitude() * y.magnitude());
            if let Some(lcm) = fits(product / g.max(1.into())) {
                assert_eq!(a.lcm(b), lcm);
            }
            if b > 0 {
                let exp = any_u128(rng);
                assert_eq!(Some(a.pow_mod(exp, b)), fits(x.modpow(&exp.into(), &y)));
                assert_eq!(a.inv_mod(b), x.modinv(&y).and_then(|n| fits(n % b)));
                if let Some(inverse) = a.inv_mod(b) {
                    assert_eq!(a.pow_mod(-3, b), inverse.pow_mod(3, b));
                }
            }
        }
    )*};
}

#[test]
fn every_wider_type() {
    against_big_integers!(i16 i32 i64 i128 isize u16 u32 u64 u128 usize);
}

#[test]
fn roots_beside_every_kind_of_power() {
    let rng = &mut fastrand::Rng::with_seed(1);
    for k in (1..=130).chain([2; 30]).chain([3; 30]) {
        for _ in 0..40 {
            let n = any_u128(rng);
            let power = u128::try_from(big(n).nth_root(k).pow(k)).unwrap();
            for n in [n, power, power.saturating_sub(1), power.saturating_add(1)] {
                let root = u128::try_from(big(n).nth_root(k)).unwrap();
                let ceil = root + u128::from(root.pow(k) != n);
                assert_eq!((n.floor_root(k), n.ceil_root(k)), (root, ceil), "{n} {k}");
            }
        }
    }
    assert_eq!(u64::MAX.floor_sqrt(), u32::MAX.into());
    assert_eq!(u64::MAX.floor_root(u32::MAX), 1);
    assert_eq!(i128::MIN.exact_root(127), Some(-2));
    assert_eq!(i128::MIN.floor_root(1), i128::MIN);
    assert_eq!((-4).exact_root(2), None);
}

#[test]
fn primes_of_128_bits() {
    let rng = &mut fastrand::Rng::with_seed(1);
    // Strong pseudoprimes to the first 12 and 13 primes, and one to base 2 of Mersenne's form.
    let hard = [
        318_665_857_834_031_151_167_461,
        3_317_044_064_679_887_385_961_981,
        (1 << 67) - 1,
        (1 << 127) - 1,
        u128::MAX - 158,
        u128::from(u64::MAX - 58).pow(2),
    ];
    let mut primes = 0;
    for n in (0..800).map(|_| any_u128(rng) | 1).chain(hard) {
        assert_eq!(n.is_prime(), is_probable_prime(n), "{n}");
        primes += usize::from(n >> 64 != 0 && n.is_prime());
    }
    assert!(primes > 5);
}

#[test]
fn factors_of_128_bits() {
    let rng = &mut fastrand::Rng::with_seed(1);
    for _ in 0..150 {
        let bits = rng.u32(2..=64);
        let mut primes = vec![u128::from(random_prime(rng, bits))];
        let mut n = primes[0];
        loop {
            let bits = rng.u32(2..=24);
            let (p, exp) = (u128::from(random_prime(rng, bits)), rng.u32(1..=3));
            match n.checked_mul(p.pow(exp)) {
                Some(next) => n = next,
                None => break,
            }
            primes.extend((0..exp).map(|_| p));
        }
        primes.sort_unstable();
        let factors = n.factorize();
        assert!(factors.windows(2).all(|pair| pair[0].0 < pair[1].0));
        let repeated = factors.iter().flat_map(|&(p, e)| (0..e).map(move |_| p));
        assert_eq!(Vec::from_iter(repeated), primes);
    }
    let p = u128::from(u64::MAX - 58);
    assert_eq!((p * p).divisors(), [1, p, p * p]);
    assert_eq!((p * p).phi(), p * p - p);
    assert_eq!(i128::MIN.factorize(), [(2, 127)]);
}

#[test]
fn broken_preconditions_panic() {
    assert_panics("128 does not fit in i8", || i8::MIN.gcd(0));
    assert_panics("does not fit in i128", || i128::MIN.ext_gcd(i128::MIN));
    assert_panics("does not fit in i64", || i64::MIN.divisors());
    assert_panics("does not fit in u32", || u32::MAX.lcm(2));
    assert_panics("does not fit in 128 bits", || u128::MAX.lcm(2));
    assert_panics("must be positive", || 2.pow_mod(2, -5));
    assert_panics("must be positive", || 2.inv_mod(0));
    assert_panics("no inverse", || 2.pow_mod(-1, 4));
    assert_panics("cannot factorize 0", || 0.phi());
    assert_panics("no even root", || (-1).floor_sqrt());
    assert_panics("degree must be positive", || 1.exact_root(0));
}
