use crate::support::numbers::assert_panics;
use fastrand::Rng;
use snippets::dynmodint::TaggedModInt;
use snippets::matpow::{matmul, matpow, FixedMatrix, Matrix, MinPlus, Semiring};
use snippets::modint::{ModInt, ModInt998244353};
use std::fmt::Debug;
use std::num::Wrapping;

type Rows = Vec<Vec<u64>>;

fn random(rng: &mut Rng, rows: usize, cols: usize, m: u64) -> Rows {
    (0..rows)
        .map(|_| (0..cols).map(|_| rng.u64(..m)).collect())
        .collect()
}

fn product(a: &Rows, b: &Rows, m: u64) -> Rows {
    let entry = |row: &[u64], j: usize| {
        let terms = row
            .iter()
            .zip(b)
            .map(|(&x, b)| x as u128 * b[j] as u128 % m as u128);
        (terms.sum::<u128>() % m as u128) as u64
    };
    a.iter()
        .map(|row| (0..b[0].len()).map(|j| entry(row, j)).collect())
        .collect()
}

fn power(a: &Rows, k: u64, m: u64) -> Rows {
    if k == 0 {
        let row = |i| (0..a.len()).map(|j| u64::from(i == j) % m).collect();
        return (0..a.len()).map(row).collect();
    }
    let half = power(&product(a, a, m), k / 2, m);
    if k % 2 == 1 {
        product(&half, a, m)
    } else {
        half
    }
}

fn lift<T: From<u64>>(a: &Rows) -> Matrix<T> {
    Matrix::from_fn(a.len(), a[0].len(), |i, j| a[i][j].into())
}

fn check_modulus<T: Semiring + From<u64> + PartialEq + Debug>(m: u64) {
    let mut rng = Rng::with_seed(m);
    let sides = (0..40)
        .map(|_| [(); 3].map(|_| rng.usize(1..30)))
        .collect::<Vec<_>>();
    for [n, inner, cols] in sides
        .into_iter()
        .chain([[1, 1, 1], [5, 300, 5], [70, 1, 9]])
    {
        let ordinary = (
            random(&mut rng, n, inner, m),
            random(&mut rng, inner, cols, m),
        );
        let greatest = (vec![vec![m - 1; inner]; n], vec![vec![m - 1; cols]; inner]);
        for (a, b) in [ordinary, greatest] {
            assert_eq!(
                &lift::<T>(&a) * &lift(&b),
                lift(&product(&a, &b, m)),
                "modulo {m}"
            );
        }
    }
    for n in 1..11 {
        let a = random(&mut rng, n, n, m);
        for k in [
            0,
            1,
            2,
            3,
            127,
            1 << 63,
            u64::MAX,
            rng.u64(..),
            rng.u64(..9999),
        ] {
            assert_eq!(
                lift::<T>(&a).pow(k),
                lift(&power(&a, k, m)),
                "power {k} modulo {m}"
            );
        }
    }
}

#[test]
fn static_moduli() {
    macro_rules! check {
        ($($m:expr),*) => { $(check_modulus::<ModInt<{ $m }>>($m);)* };
    }
    check!(1, 2, 10_000, 998_244_353, 1_000_000_000, 1_000_000_007);
    check!((1 << 30) - 1, 1 << 30, (1 << 31) - 1, 4_294_967_295);
}

#[test]
fn dynamic_moduli() {
    let _turn = crate::lock_moduli();
    for m in [
        1,
        6,
        1_000_000_007,
        (1 << 30) - 1,
        1 << 30,
        (1 << 32) + 5,
        u64::MAX,
    ] {
        TaggedModInt::<1>::set_modulus(m);
        check_modulus::<TaggedModInt<1>>(m);
        // Large enough for a change of basis.
        let (a, k) = (random(&mut Rng::with_seed(m), 32, 32, m), 123_456_789);
        assert_eq!(lift::<TaggedModInt<1>>(&a).pow(k), lift(&power(&a, k, m)));
    }
}

/// Freivalds' check, on shapes that take one to three levels of Strassen's recursion.
#[test]
fn large_products_act_as_their_factors_do() {
    fn check<const M: u32>([n, inner, cols]: [usize; 3]) {
        let (mut rng, m) = (Rng::with_seed(n as u64), M as u64);
        let (a, b) = (
            random(&mut rng, n, inner, m),
            random(&mut rng, inner, cols, m),
        );
        let v = random(&mut rng, cols, 1, m);
        let expected = lift::<ModInt<M>>(&product(&a, &product(&b, &v, m), m));
        let c = &lift::<ModInt<M>>(&a) * &lift(&b);
        assert_eq!(&c * &lift(&v).transpose()[0], expected.transpose()[0]);
    }
    for shape in [
        [128; 3],
        [192; 3],
        [193, 401, 250],
        [400, 385, 513],
        [769, 770, 777],
    ] {
        check::<1_000_000_007>(shape);
        check::<{ (1 << 30) - 2 }>(shape);
    }
}

/// Large powers go through a change of basis, where repeated blocks, low rank and
/// pivots with no inverse each take a path of their own.
#[test]
fn large_powers_of_structured_matrices() {
    fn check<const M: u32>() {
        const N: usize = 50;
        let (mut rng, m) = (Rng::with_seed(3), M as u64);
        let dense = random(&mut rng, N, N, m);
        let shapes: [&dyn Fn(usize, usize) -> u64; 6] = [
            &|i, j| dense[i][j],
            &|_, _| 0,
            &|i, j| u64::from((i * 7 + 3) % N == j),
            &|i, j| u64::from(i == j || i + 1 == j && j % 10 != 0),
            &|i, j| dense[i % 5][j % 5] * u64::from(i / 5 == j / 5),
            &|i, j| dense[i % 3][j],
        ];
        for entry in shapes {
            let a = (0..N)
                .map(|i| (0..N).map(|j| entry(i, j)).collect())
                .collect();
            let k = rng.u64(1 << 40..);
            assert_eq!(
                lift::<ModInt<M>>(&a).pow(k),
                lift(&power(&a, k, m)),
                "modulo {M}"
            );
        }
    }
    check::<1>();
    check::<2>();
    check::<998_244_353>();
    check::<1_000_000_000>();
    check::<4_294_967_291>();
}

#[test]
fn fixed_matrices() {
    fn check<const M: u32, const N: usize>() {
        let (mut rng, m) = (Rng::with_seed(4), M as u64);
        let (a, k) = (random(&mut rng, N, N, m), rng.u64(..));
        let fixed = FixedMatrix::<ModInt<M>, N>::from_fn(|i, j| a[i][j].into());
        for k in [0, 1, k] {
            assert_eq!(Matrix::from(fixed.pow(k).0), lift(&power(&a, k, m)));
        }
        assert_eq!(Matrix::from((fixed + fixed).0), &lift(&a) + &lift(&a));
        assert_eq!(fixed * fixed[0], *(&lift(&a) * fixed[0]));
    }
    check::<1, 2>();
    check::<998_244_353, 1>();
    check::<1_000_000_007, 5>();
    check::<1_000_000_007, 20>();
    check::<{ u32::MAX }, 2>();
}

#[test]
fn plain_numbers() {
    // The last Fibonacci number that fits: no power on the way may overflow.
    let fibonacci = [[1u64, 1], [1, 0]];
    assert_eq!(
        Matrix::from(fibonacci).pow(92)[0][0],
        12_200_160_415_121_876_738
    );
    assert_eq!(
        FixedMatrix(fibonacci).pow(92)[0][0],
        12_200_160_415_121_876_738
    );
    assert_eq!(Matrix::from([[-2i128]]).pow(127)[0][0], i128::MIN);
    assert_eq!(
        Matrix::from([[Wrapping(3u64)]]).pow(999)[0][0].0,
        3u64.wrapping_pow(999)
    );
    assert_eq!(
        Matrix::from([[0.5, 0.5], [0.0, 1.0]]).pow(3)[0],
        [0.125, 0.875]
    );
    assert_eq!(
        Matrix::from([[false, true], [true, false]]).pow(u64::MAX)[0],
        [false, true]
    );

    let mut a = Matrix::from(vec![vec![1, 2, 3], vec![4, 5, 0]]);
    a[1][2] = -6;
    assert_eq!(&a + &a, Matrix::from([[2, 4, 6], [8, 10, -12]]));
    assert_eq!(&a * [1, 0, 1], [4, -2]);
}

#[test]
fn min_plus_powers_are_lightest_walks() {
    let mut rng = Rng::with_seed(5);
    let n = 7;
    let edges: Vec<_> = (0..14)
        .map(|_| (rng.usize(..n), rng.usize(..n), rng.i64(-9..99)))
        .collect();
    let mut graph = Matrix::<MinPlus>::zeros(n, n);
    for &(from, to, weight) in &edges {
        graph[from][to] = graph[from][to].min(MinPlus(weight));
    }
    let mut lightest: Vec<_> = (0..n).map(|v| (v == edges[0].0).then_some(0)).collect();
    for k in 0..300 {
        let expected: Vec<_> = lightest
            .iter()
            .map(|w| w.map_or(MinPlus::INFINITY, MinPlus))
            .collect();
        assert_eq!(graph.pow(k)[edges[0].0], expected);
        let arriving = |v| edges.iter().filter(move |edge| edge.1 == v);
        let extend = |v| {
            arriving(v)
                .filter_map(|&(from, _, weight)| Some(lightest[from]? + weight))
                .min()
        };
        lightest = (0..n).map(extend).collect();
    }
}

#[test]
fn a_semiring_need_not_commute_or_be_copy() {
    #[derive(Clone, Debug, PartialEq)]
    struct Words(Vec<String>);
    impl Semiring for Words {
        fn zero() -> Self {
            Words(vec![])
        }
        fn one() -> Self {
            Words(vec![String::new()])
        }
        fn plus(&self, other: &Self) -> Self {
            let mut words = [&self.0[..], &other.0].concat();
            words.sort();
            Words(words)
        }
        fn times(&self, other: &Self) -> Self {
            let join = |a| other.0.iter().map(move |b| format!("{a}{b}"));
            Words(self.0.iter().flat_map(join).collect())
        }
    }
    let automaton =
        Matrix::from([["a", "b"], ["c", "d"]].map(|row| row.map(|s| Words(vec![s.into()]))));
    assert_eq!(automaton.pow(3)[0][1].0, ["aab", "abd", "bcb", "bdd"]);
}

#[test]
fn empty_shapes() {
    let zeros = Matrix::<ModInt998244353>::zeros;
    assert_eq!(&zeros(2, 0) * &zeros(0, 3), zeros(2, 3));
    assert_eq!(&zeros(0, 9) * &zeros(9, 9), zeros(0, 9));
    assert_eq!(Matrix::from(vec![]).pow(5), zeros(0, 0));
}

#[test]
fn broken_preconditions_panic() {
    assert_panics("rows differ in length", || {
        Matrix::from(vec![vec![1, 2], vec![3], vec![4, 5, 6]])
    });
    assert_panics("do not fit the shape", || {
        Matrix::from_flat(2, 2, vec![1, 2, 3])
    });
    assert_panics("too large", || Matrix::<u8>::zeros(usize::MAX, 0));
    assert_panics("too large", || Matrix::<u8>::zeros(0, usize::MAX));
    assert_panics("out of range", || Matrix::<u8>::zeros(2, 1)[2].len());
    assert_panics("shapes do not match", || {
        &Matrix::from([[1, 2]]) * &Matrix::from([[1, 2]])
    });
    assert_panics("shapes do not match", || {
        &Matrix::from([[1, 2]]) + &Matrix::from([[1], [2]])
    });
    assert_panics("shapes do not match", || &Matrix::from([[1, 2]]) * [1]);
    assert_panics("not square", || Matrix::from([[1, 2]]).pow(0));
    assert_panics("entry overflows", || Matrix::from([[2u64]]).pow(64));
    assert_panics("weight overflows", || {
        Matrix::from([[MinPlus(2)]]).pow(1 << 62)
    });
}

#[test]
fn plain_rows() {
    let mut rng = Rng::with_seed(6);
    for m in [1, 2, 1_000_000_007, 1 << 32, (1 << 63) + 1, u64::MAX] {
        for n in 1..7 {
            let (a, b) = (
                random(&mut rng, n, n, u64::MAX),
                random(&mut rng, n, 3, u64::MAX),
            );
            assert_eq!(matmul(&a, &b, m), product(&a, &b, m));
            for k in [0, 1, 2, rng.u64(..), u64::MAX] {
                assert_eq!(matpow(&a, k, m), power(&a, k, m), "power {k} modulo {m}");
            }
        }
    }
    assert_eq!(
        matpow(&[[1, 1], [1, 0]], 1000, 1_000_000_007)[0][1],
        517_691_607
    );
    assert_eq!(matpow(&Rows::new(), 5, 7), Rows::new());
    assert_panics("not square", || matpow(&[[1, 2]], 0, 7));
    assert_panics("shapes do not match", || matmul(&[[1, 2]], &[[1, 2]], 7));
    assert_panics("shapes do not match", || {
        matmul(&[[1, 2]], &[vec![1], vec![2, 3]], 7)
    });
    assert_panics("must be positive", || matpow(&[[1]], 0, 0));
}

#[test]
fn exponents_of_any_integer_type() {
    // The power k of this matrix has k in its corner.
    let step = FixedMatrix([[1, 1], [0, 1]].map(|row| row.map(ModInt998244353::new)));
    for k in [0, 1, 77, u64::MAX as u128, 1 << 64, u128::MAX] {
        assert_eq!(step.powi(k)[0][1], k.into());
        assert_eq!(Matrix::from(step).powi(k)[0][1], k.into());
    }
    assert_eq!(step.powi(5usize), step.powi(5i8));
    assert_panics("negative", || step.powi(-1));
    assert_panics("negative", || Matrix::from(step).powi(-1));
}

#[test]
fn overflow_in_a_difference_or_a_weight_is_explained() {
    assert_panics("overflow", || Matrix::from([[1u64]]) - Matrix::from([[2]]));
    assert_panics("overflow", || FixedMatrix([[i8::MIN]]) - FixedMatrix([[1]]));
    assert_panics("shapes", || Matrix::from([[1]]) - Matrix::from([[1, 2]]));
    assert_panics("MinPlus::INFINITY", || {
        Matrix::from([[MinPlus(i64::MAX / 2)]]).pow(3)
    });
}

#[test]
fn plain_rows_of_every_kernel_size_need_not_be_reduced() {
    let mut rng = Rng::with_seed(5);
    for (n, m) in [
        (5, 1),
        (9, 1 << 30),
        (33, (1 << 30) - 1),
        (113, 1_000_000_007),
    ] {
        let (a, b) = (
            random(&mut rng, n, n, u64::MAX),
            random(&mut rng, n, 7, u64::MAX),
        );
        assert_eq!(matmul(&a, &b, m), product(&a, &b, m));
        assert_eq!(matpow(&a, 3, m), power(&a, 3, m));
    }
}

#[test]
fn powers_large_enough_for_a_change_of_basis() {
    fn check<const M: u32>() {
        let (mut rng, m) = (Rng::with_seed(6), M as u64);
        let a = product(
            &random(&mut rng, 66, 40, m),
            &random(&mut rng, 40, 66, m),
            m,
        );
        let k = rng.u64(1 << 40..);
        assert_eq!(lift::<ModInt<M>>(&a).pow(k), lift(&matpow(&a, k, m)));
    }
    check::<2>();
    check::<998_244_353>();
    check::<1_000_000_000>();
}
