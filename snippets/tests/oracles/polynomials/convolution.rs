use fastrand::Rng;
use snippets::convolution::{convolution, convolution_dyn, convolution_i64};
use snippets::dynmodint::DynModInt;
use snippets::modint::ModInt;

fn random<const M: u32>(rng: &mut Rng, len: usize) -> Vec<ModInt<M>> {
    (0..len).map(|_| ModInt::new(rng.u32(..))).collect()
}

fn check<const M: u32>(a: &[ModInt<M>], b: &[ModInt<M>]) {
    let mut sums = vec![0u128; a.len() + b.len() - 1];
    for (i, x) in a.iter().enumerate() {
        for (sum, y) in sums[i..].iter_mut().zip(b) {
            *sum += x.val() as u128 * y.val() as u128;
        }
    }
    let expected: Vec<_> = sums.iter().map(|sum| (sum % M as u128) as u32).collect();
    let actual: Vec<_> = convolution(a, b).iter().map(|x| x.val()).collect();
    assert!(actual == expected, "{} by {} modulo {M}", a.len(), b.len());
}

fn check_modulus<const M: u32>() {
    let mut rng = Rng::with_seed(M as u64);
    let lens = [1, 2, 4, 5, 8, 9, 16, 17, 31, 32, 33, 64, 65, 128, 129, 300];
    let square = lens.iter().flat_map(|&n| lens.map(|m| (n, m)));
    for (n, m) in square.chain([(7, 5000), (3000, 100), (513, 513), (1024, 1025)]) {
        check::<M>(&random(&mut rng, n), &random(&mut rng, m));
        check::<M>(&vec![ModInt::new(-1); n], &vec![ModInt::new(-1); m]);
    }
}

#[test]
fn moduli_with_roots_of_unity() {
    check_modulus::<998_244_353>();
    check_modulus::<469_762_049>();
    check_modulus::<1_073_479_681>(); // just below 2^30
    check_modulus::<65_537>();
}

#[test]
fn moduli_that_run_out_of_roots() {
    check_modulus::<3>();
    check_modulus::<17>();
    check_modulus::<97>();
    check_modulus::<1_000_000_007>();
    check_modulus::<1_000_000_009>();
}

#[test]
fn composite_moduli() {
    check_modulus::<1>();
    check_modulus::<2>();
    check_modulus::<1729>();
    check_modulus::<3277>(); // a strong pseudoprime to base 2, which therefore has a root
    check_modulus::<{ 257 * 65_537 }>();
    check_modulus::<1_000_000_000>();
}

#[test]
fn moduli_above_the_kernel_limit() {
    check_modulus::<2_013_265_921>();
    check_modulus::<4_294_967_291>();
    check_modulus::<{ u32::MAX }>();
}

#[test]
fn long_products_agree_at_random_points() {
    fn check_long<const M: u32>(n: usize, m: usize) {
        let mut rng = Rng::with_seed(n as u64);
        let (a, b) = (random::<M>(&mut rng, n), random::<M>(&mut rng, m));
        let product = convolution(&a, &b);
        assert_eq!(product.len(), n + m - 1);
        for x in random::<M>(&mut rng, 2) {
            let at = |f: &[ModInt<M>]| f.iter().rfold(ModInt::ZERO, |sum, c| sum * x + c);
            assert_eq!(at(&product), at(&a) * at(&b), "{n} by {m} modulo {M}");
        }
    }
    for log in 11..17 {
        check_long::<998_244_353>(1 << log, 1 << log);
        check_long::<998_244_353>((1 << log) + 1, 3 << log);
    }
    // Longer than any one transform that the plain code has roots for.
    check_long::<998_244_353>(101, (1 << 23) - 50);
    check_long::<4_294_967_291>(40_000, 50_000);
    // The most that one transform takes modulo this prime, and one more.
    check_long::<{ 524271 * 2048 + 1 }>(8192, 20_000);
    check_long::<{ 524271 * 2048 + 1 }>(8193, 20_000);
}

#[test]
fn an_empty_operand_gives_an_empty_product() {
    let one = [ModInt::<7>::ONE];
    assert_eq!(convolution(&one, &[]), []);
    assert_eq!(convolution(&[], &one), []);
    assert_eq!(convolution::<7>(&[], &[]), []);
}

#[test]
#[should_panic(expected = "more than 2^25 terms")]
fn operands_beyond_the_range_are_refused() {
    let long = vec![ModInt::<7>::ZERO; (1 << 25) + 1];
    convolution(&long, &long);
}

#[test]
fn run_time_moduli() {
    let _turn = crate::lock_moduli();
    let mut rng = Rng::with_seed(1);
    let wide = [1 << 32, (1 << 32) + 1, 0xffff_ffff_0000_0001, u64::MAX];
    for m in [
        1,
        2,
        97,
        3277,
        1729,
        998_244_353,
        1_000_000_007,
        (1 << 32) - 1,
    ]
    .into_iter()
    .chain(wide)
    {
        DynModInt::set_modulus(m);
        for lens in [[1, 1], [3, 40], [20, 20], [150, 101], [128, 700]] {
            let random = lens.map(|len| Vec::from_iter((0..len).map(|_| rng.u64(..m))));
            for [a, b] in [random, lens.map(|len| vec![m - 1; len])] {
                let mut expected = vec![0; a.len() + b.len() - 1];
                for (i, &x) in a.iter().enumerate() {
                    for (sum, &y) in expected[i..].iter_mut().zip(&b) {
                        *sum = ((*sum as u128 + x as u128 * y as u128) % m as u128) as u64;
                    }
                }
                let [a, b] = [a, b].map(|f| Vec::from_iter(f.iter().map(DynModInt::new)));
                let actual = convolution_dyn(&a, &b).into_iter().map(u64::from);
                assert!(actual.eq(expected), "{lens:?} modulo {m}");
            }
        }
    }
}

#[test]
fn integer_products_are_exact() {
    let mut rng = Rng::with_seed(2);
    for (n, m) in [(1, 1), (2, 9), (70, 64), (500, 129)] {
        for bits in [0, 20, 27, 53] {
            let mut random =
                |len, bits: u32| Vec::from_iter((0..len).map(|_| rng.i64(-1 << bits..=1 << bits)));
            let (a, b) = (random(n, bits), random(m, 55 - bits));
            let mut expected = vec![0; n + m - 1];
            for (i, x) in a.iter().enumerate() {
                (expected[i..].iter_mut().zip(&b)).for_each(|(sum, y)| *sum += x * y);
            }
            assert_eq!(convolution_i64(&a, &b), expected);
        }
    }
    let extremes = [i64::MIN, i64::MAX, -1, 0];
    assert_eq!(convolution_i64(&extremes, &[1]), extremes);
    assert_eq!(
        convolution_i64(&[i64::MAX; 2], &[1, -1]),
        [i64::MAX, 0, -i64::MAX]
    );
    assert_eq!(convolution_i64(&extremes, &[]), [0; 0]);
}

#[test]
#[should_panic(expected = "overflows i64")]
fn an_integer_product_that_does_not_fit_is_refused() {
    convolution_i64(&[i64::MIN], &[-1]);
}
