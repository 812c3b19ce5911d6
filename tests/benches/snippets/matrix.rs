//! Matrix products and powers, against FLINT and plain loops over ac-library-rs.

use crate::flint::{self, Job};
use crate::harness::{measure, repeat, Suite, Timed};
use ac_library::{Mod1000000007, Mod998244353, Modulus, StaticModInt};
use snippets::matpow::{matpow, FixedMatrix, Matrix};
use snippets::modint::ModInt;
use std::array;
use std::hint::black_box;

const P: u32 = 998_244_353;
const LOOP: &str = "i-k-j loop over ac-library-rs";
const ARRAYS: &str = "array loop over ac-library-rs";
/// Sixty bits with no pattern.
const EXPONENT: u64 = 987_654_321_987_654_321;

pub fn run(suite: &Suite) {
    product::<P, Mod998244353>(suite, "matrix product, 1024²");
    product::<1_000_000_007, Mod1000000007>(suite, "matrix product mod 1000000007, 1024²");
    large_power::<P>(suite, "matrix power, 200², k = 2^59 - 1");
    large_power::<1_000_000_007>(suite, "matrix power mod 1000000007, 200², k = 2^59 - 1");
    small_power::<2>(suite);
    small_power::<4>(suite);
    small_power::<8>(suite);
    small_power::<32>(suite);
    plain_rows(suite, 2);
    plain_rows(suite, 32);
}

fn random(side: usize, modulus: u32, seed: u64) -> Vec<u32> {
    let mut rng = fastrand::Rng::with_seed(seed);
    (0..side * side).map(|_| rng.u32(..modulus)).collect()
}

fn matrix<const M: u32>(side: usize, entries: &[u32]) -> Matrix<ModInt<M>> {
    Matrix::from_fn(side, side, |i, j| ModInt::new(entries[i * side + j]))
}

fn entries<const M: u32>(a: Matrix<ModInt<M>>) -> Vec<u32> {
    (0..a.rows()).flat_map(|i| &a[i]).map(|x| x.val()).collect()
}

fn product<const M: u32, Peer: Modulus>(suite: &Suite, work: &str) {
    suite.case(work, 1, |case| {
        let side = 1024;
        let (a, b) = (&random(side, M, 1), &random(side, M, 2));
        let (x, y) = (matrix::<M>(side, a), matrix::<M>(side, b));
        let ours = measure(|| &x * &y).map(entries);
        flint::compare(case, &ours, Job::Product { side, a, b }, M);

        let [x, y] = [a, b].map(|v| {
            v.iter()
                .map(|&v| StaticModInt::<Peer>::new(v))
                .collect::<Vec<_>>()
        });
        let theirs = measure(|| {
            let mut z = vec![StaticModInt::<Peer>::new(0); side * side];
            for (sums, row) in z.chunks_mut(side).zip(x.chunks(side)) {
                for (&factor, terms) in row.iter().zip(y.chunks(side)) {
                    for (sum, &term) in sums.iter_mut().zip(terms) {
                        *sum += factor * term;
                    }
                }
            }
            z
        });
        case.compare(
            &ours,
            LOOP,
            &theirs.map(|z| z.iter().map(|x| x.val()).collect()),
        );
    });
}

fn large_power<const M: u32>(suite: &Suite, work: &str) {
    suite.case(work, 1, |case| {
        let (side, exponent) = (200, (1 << 59) - 1);
        let a = &random(side, M, 3);
        let x = matrix::<M>(side, a);
        let ours = measure(|| x.pow(exponent)).map(entries);
        flint::compare(case, &ours, Job::Power { side, a, exponent }, M);
    });
}

fn small_power<const N: usize>(suite: &Suite) {
    let (side, calls, a) = (N, 256 / N, &random(N, P, 4));
    suite.case(&format!("matrix power, {N}², 60-bit k"), calls, |case| {
        let x = matrix::<P>(N, a);
        let ours = repeat(calls, || x.pow(black_box(EXPONENT))).map(entries);
        case.compare(&ours, ARRAYS, &array_power::<N>(calls, a));
        flint::compare(
            case,
            &ours,
            Job::Power {
                side,
                a,
                exponent: EXPONENT,
            },
            P,
        );
    });
    if N <= 8 {
        suite.case(
            &format!("`FixedMatrix` power, {N}², 60-bit k"),
            calls,
            |case| {
                let x = FixedMatrix::<ModInt<P>, N>::from_fn(|i, j| ModInt::new(a[i * N + j]));
                let ours =
                    repeat(calls, || x.pow(black_box(EXPONENT))).map(|x| entries(x.0.into()));
                case.compare(&ours, ARRAYS, &array_power::<N>(calls, a));
            },
        );
    }
}

/// Squaring and multiplying on arrays whose size the compiler knows.
fn array_power<const N: usize>(calls: usize, a: &[u32]) -> Timed<Vec<u32>> {
    type Mint = ac_library::ModInt998244353;
    let product = |x: &[[Mint; N]; N], y: &[[Mint; N]; N]| {
        let mut z = [[Mint::new(0); N]; N];
        for (sums, row) in z.iter_mut().zip(x) {
            for (&factor, terms) in row.iter().zip(y) {
                for (sum, &term) in sums.iter_mut().zip(terms) {
                    *sum += factor * term;
                }
            }
        }
        z
    };
    let base = array::from_fn(|i| array::from_fn(|j| Mint::new(a[i * N + j])));
    let identity = array::from_fn(|i| array::from_fn(|j| Mint::new(u32::from(i == j))));
    let timed = repeat(calls, || square_and_multiply(base, identity, product));
    timed.map(|rows| rows.iter().flatten().map(|x| x.val()).collect())
}

/// `matpow` against the tutorials' loop, which also learns the size and modulus at run time.
fn plain_rows(suite: &Suite, side: usize) {
    let (calls, a) = (256 / side, &random(side, P, 4));
    let widen = |row: &[u32]| row.iter().map(|&x| u64::from(x)).collect();
    let rows: Vec<Vec<u64>> = a.chunks(side).map(widen).collect();
    let modulus = || black_box(u64::from(P));
    suite.case(
        &format!("`matpow` on rows, {side}², 60-bit k"),
        calls,
        |case| {
            let ours = repeat(calls, || matpow(&rows, black_box(EXPONENT), modulus()));
            let theirs = repeat(calls, || rows_power(&rows, modulus()));
            case.compare(&ours, "loop over `Vec<Vec<u64>>`", &theirs);
        },
    );
}

fn rows_power(a: &[Vec<u64>], m: u64) -> Vec<Vec<u64>> {
    let n = a.len();
    let product = |x: &[Vec<u64>], y: &[Vec<u64>]| {
        let mut z = vec![vec![0; n]; n];
        for (sums, row) in z.iter_mut().zip(x) {
            for (factor, terms) in row.iter().zip(y) {
                for (sum, term) in sums.iter_mut().zip(terms) {
                    *sum = (*sum + factor * term) % m;
                }
            }
        }
        z
    };
    let unit_row = |i| (0..n).map(|j| u64::from(i == j)).collect();
    let identity = (0..n).map(unit_row).collect();
    square_and_multiply(a.to_vec(), identity, |x, y| product(x, y))
}

/// `base` to the power `EXPONENT`, as the peers work it out.
#[inline(always)]
fn square_and_multiply<T>(base: T, identity: T, product: impl Fn(&T, &T) -> T) -> T {
    let (mut result, mut square, mut k) = (identity, base, black_box(EXPONENT));
    while k > 0 {
        if k % 2 == 1 {
            result = product(&result, &square);
        }
        square = product(&square, &square);
        k /= 2;
    }
    result
}
