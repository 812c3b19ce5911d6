use crate::support::numbers::assert_panics;
use fastrand::Rng;
use num_bigint::BigInt;
use snippets::dynmodint::TaggedModInt;
use snippets::linalg::*;
use snippets::matpow::Matrix;
use snippets::modint::{ModInt, ModInt998244353 as Mint};
use std::collections::HashSet;

/// Half of the entries are zero, so that pivots must be searched for.
fn sparse<const M: u32>(rng: &mut Rng, rows: usize, cols: usize) -> Matrix<ModInt<M>> {
    Matrix::from_fn(rows, cols, |_, _| ModInt::new(rng.u32(..) * rng.u32(..2)))
}

fn by_cofactors<const M: u32>(a: &Matrix<ModInt<M>>) -> ModInt<M> {
    let Some(n) = a.rows().checked_sub(1) else {
        return ModInt::ONE;
    };
    let minor = |col| Matrix::from_fn(n, n, |i, j| a[i + 1][j + usize::from(j >= col)]);
    (0..=n).rfold(ModInt::ZERO, |rest, j| {
        a[0][j] * by_cofactors(&minor(j)) - rest
    })
}

fn x_minus<const M: u32>(x: ModInt<M>, a: &Matrix<ModInt<M>>) -> Matrix<ModInt<M>> {
    Matrix::from_fn(a.rows(), a.rows(), |i, j| x * u32::from(i == j) - a[i][j])
}

fn evaluate<const M: u32>(f: &[ModInt<M>], x: ModInt<M>) -> ModInt<M> {
    f.iter().rfold(ModInt::ZERO, |sum, c| sum * x + c)
}

#[test]
fn small_squares_match_cofactor_expansion() {
    fn check<const M: u32>() {
        let mut rng = Rng::with_seed(1);
        for n in (0..7).cycle().take(140) {
            let a = sparse::<M>(&mut rng, n, n);
            let expected = by_cofactors(&a);
            assert_eq!(determinant(&a), expected);
            let identity = (expected != ModInt::ZERO).then(|| Matrix::identity(n));
            assert_eq!(inverse_matrix(&a).map(|inverse| &inverse * &a), identity);
            let f = characteristic_polynomial(&a);
            assert_eq!((f.len(), f[n]), (n + 1, ModInt::ONE));
            for x in (0..n).map(ModInt::new) {
                assert_eq!(evaluate(&f, x), by_cofactors(&x_minus(x, &a)));
            }
        }
    }
    check::<2>();
    check::<7>();
    check::<998_244_353>();
    check::<4_294_967_291>();
}

#[test]
fn systems_match_exhaustive_search() {
    let vectors = |len: usize| {
        let digits = move |n: u32| {
            (0..len)
                .map(|i| ModInt::<3>::new(n / 3u32.pow(i as u32)))
                .collect::<Vec<_>>()
        };
        (0..3u32.pow(len as u32)).map(digits)
    };
    let mut rng = Rng::with_seed(2);
    for _ in 0..500 {
        let (rows, cols) = (rng.usize(..6), rng.usize(..6));
        let (a, b) = (
            sparse::<3>(&mut rng, rows, cols),
            &sparse(&mut rng, 1, rows)[0],
        );
        let image: HashSet<_> = vectors(cols).map(|x| &a * &x).collect();
        assert_eq!(3usize.pow(rank(&a) as u32), image.len());

        let mut found = Vec::new();
        if let Some(solutions) = solve_linear(&a, b) {
            let kernel = &solutions.kernel;
            for weights in vectors(kernel.len()) {
                let offset = |j| {
                    kernel
                        .iter()
                        .zip(&weights)
                        .map(|(v, w)| w * v[j])
                        .sum::<ModInt<3>>()
                };
                found.push(
                    (0..cols)
                        .map(|j| solutions.particular[j] + offset(j))
                        .collect::<Vec<_>>(),
                );
            }
        }
        let expected: Vec<_> = vectors(cols).filter(|x| &a * x == b).collect();
        assert_eq!(found.len(), expected.len());
        assert!(expected.iter().all(|x| found.contains(x)));
    }
}

#[test]
fn large_matrices_of_known_rank() {
    let mut rng = Rng::with_seed(3);
    let n = 70;
    for inner in [0, 23, 69, 70] {
        let a: Matrix<Mint> = &sparse(&mut rng, n, inner) * &sparse(&mut rng, inner, n);
        assert_eq!(rank(&a), inner);
        assert_eq!(
            inverse_matrix(&a).map(|inverse| &a * &inverse),
            (inner == n).then(|| Matrix::identity(n))
        );

        let b = &a * &sparse(&mut rng, 1, n)[0];
        let solutions = solve_linear(&a, &b).unwrap();
        assert_eq!(&a * &solutions.particular, b);
        assert_eq!(solutions.kernel.len(), n - inner);

        let x = Mint::new(rng.u32(..));
        assert_eq!(
            evaluate(&characteristic_polynomial(&a), x),
            determinant(&x_minus(x, &a))
        );
    }
}

/// Its kernel would take 160 GB.
#[test]
fn one_solution_of_a_wide_system() {
    let a = Matrix::from_fn(3, 200_000, |i, j| Mint::new(j).powi(i));
    let b = [5, 7, 11].map(Mint::new);
    assert_eq!(&a * a.solve_any(&b).unwrap(), b);
}

#[test]
fn broken_preconditions_panic() {
    assert_panics("not square", || determinant(&Matrix::<Mint>::zeros(2, 3)));
    assert_panics("not square", || {
        inverse_matrix(&Matrix::<Mint>::zeros(2, 3))
    });
    assert_panics("not square", || {
        characteristic_polynomial(&Matrix::<Mint>::zeros(2, 3))
    });
    assert_panics("shapes do not match", || {
        solve_linear(&Matrix::zeros(2, 2), &[Mint::ONE])
    });
    assert_panics("must be prime", || rank(&Matrix::<ModInt<6>>::identity(2)));
    assert_panics("must be prime", || {
        characteristic_polynomial(&Matrix::<ModInt<1>>::identity(2))
    });
}

/// The determinant over the integers, by Bareiss's exact divisions.
fn exact_determinant(mut a: Vec<Vec<BigInt>>) -> BigInt {
    let (mut previous, mut sign) = (BigInt::from(1), 1);
    while !a.is_empty() {
        let Some(found) = a.iter().position(|row| row[0] != BigInt::ZERO) else {
            return BigInt::ZERO;
        };
        let pivot = a.remove(found);
        sign *= if found % 2 == 0 { 1 } else { -1 };
        for row in &mut a {
            let entry = |j: usize| (&row[j] * &pivot[0] - &row[0] * &pivot[j]) / &previous;
            *row = (1..row.len()).map(entry).collect();
        }
        previous = pivot[0].clone();
    }
    previous * sign
}

#[test]
fn the_determinant_takes_any_modulus() {
    let _turn = crate::lock_moduli();
    let mut rng = Rng::with_seed(4);
    for m in [
        1,
        2,
        4,
        12,
        720_720,
        1_000_000_000,
        (1 << 30) - 1,
        1 << 32,
        1 << 63,
        u64::MAX,
    ] {
        TaggedModInt::<1>::set_modulus(m);
        for n in (0..7).cycle().take(50).chain([9, 20]) {
            let factors = [0, 1, 2, 6];
            let mut entry = || BigInt::from(rng.u64(..)) * factors[rng.usize(..4)];
            let rows: Vec<Vec<_>> = (0..n).map(|_| (0..n).map(|_| entry()).collect()).collect();
            let at = |i: usize, j: usize| u128::try_from(&rows[i][j]).unwrap();
            let dynamic = determinant_dyn(&Matrix::from_fn(n, n, |i, j| {
                TaggedModInt::<1>::new(at(i, j))
            }));
            let fixed = determinant(&Matrix::from_fn(n, n, |i, j| ModInt::<360>::new(at(i, j))));
            let exact = exact_determinant(rows);
            assert_eq!(
                BigInt::from(dynamic.val()),
                (&exact % m + m) % m,
                "modulo {m}"
            );
            assert_eq!(BigInt::from(fixed.val()), (exact % 360 + 360) % 360);
        }
    }
}

#[test]
fn run_time_primes() {
    let _turn = crate::lock_moduli();
    type Dyn = TaggedModInt<2>;
    let mut rng = Rng::with_seed(5);
    for p in [1_000_000_007, (1 << 32) - 5, u64::MAX - 58] {
        Dyn::set_modulus(p);
        let mut random = |rows, cols| Matrix::from_fn(rows, cols, |_, _| Dyn::new(rng.u64(..)));
        let n = 20;
        for inner in [0, 7, n] {
            let a = &random(n, inner) * &random(inner, n);
            assert_eq!(rank_dyn(&a), inner);
            let product = inverse_matrix_dyn(&a).map(|inverse| &a * &inverse);
            assert_eq!(product, (inner == n).then(|| Matrix::identity(n)));

            let b = &a * &random(1, n)[0];
            let solutions = solve_linear_dyn(&a, &b).unwrap();
            assert_eq!(
                (&a * &solutions.particular, solutions.kernel.len()),
                (b, n - inner)
            );

            let x = random(1, 1)[0][0];
            let value =
                (characteristic_polynomial_dyn(&a).iter()).rfold(Dyn::new(0), |sum, c| sum * x + c);
            assert_eq!(
                value,
                determinant_dyn(&Matrix::from_fn(n, n, |i, j| x * (i == j) - a[i][j]))
            );
        }
    }
    Dyn::set_modulus(6);
    assert_panics("must be prime", || rank_dyn(&Matrix::<Dyn>::identity(2)));
}

/// The columns with a pivot, and for a square of full rank its determinant, on plain integers.
fn pivots_and_determinant(mut a: Vec<Vec<u64>>, p: u64) -> (Vec<usize>, u64) {
    let (mut pivots, mut product) = (Vec::new(), 1);
    for j in 0..a[0].len() {
        let top = pivots.len();
        if let Some(found) = (top..a.len()).find(|&i| a[i][j] != 0) {
            a.swap(top, found);
            let pivot = a[top].clone();
            product = product * if top == found { pivot[j] } else { p - pivot[j] } % p;
            let inverse = snippets::binpow::binpow(pivot[j], p - 2, p);
            for row in &mut a[top + 1..] {
                let factor = (p - row[j]) * inverse % p;
                (j..row.len()).for_each(|k| row[k] = (row[k] + factor * pivot[k]) % p);
            }
            pivots.push(j);
        }
    }
    (pivots, product)
}

/// Shuffled triangles and sparse rows have their pivots out of order, and rows with none.
#[test]
fn blocks_of_every_shape_match_plain_elimination() {
    fn check<const P: u32>() {
        let (mut rng, p) = (Rng::with_seed(4), P as u64);
        for case in 0..120 {
            let rows = rng.usize(9..70);
            let cols = if case % 2 == 0 {
                rows
            } else {
                rng.usize(1..90)
            };
            let mut entry = |i, j| match case % 5 {
                0 => rng.u64(..p),
                1 => rng.u64(1..p) * u64::from(j >= i),
                2 => rng.u64(..p) * u64::from(rng.usize(..cols) < 5),
                3 => rng.u64(..p) * u64::from(j / 8 % 3 != 1),
                _ => (p - 1) * u64::from(i != j),
            };
            let mut plain =
                Vec::from_iter((0..rows).map(|i| Vec::from_iter((0..cols).map(|j| entry(i, j)))));
            rng.shuffle(&mut plain);
            let a = Matrix::from_fn(rows, cols, |i, j| ModInt::<P>::new(plain[i][j]));
            let (pivots, product) = pivots_and_determinant(plain, p);
            assert_eq!(rank(&a), pivots.len());
            if rows == cols {
                let regular = pivots.len() == rows;
                assert_eq!(determinant(&a).val() as u64, product * u64::from(regular));
                let identity = regular.then(|| Matrix::identity(rows));
                assert_eq!(inverse_matrix(&a).map(|inverse| inverse * &a), identity);
            }

            let value = |j| ModInt::new(rng.u32(..) * u32::from(pivots.contains(&j)));
            let x = Vec::from_iter((0..cols).map(value));
            let solutions = solve_linear(&a, &(&a * &x)).unwrap();
            assert_eq!(solutions.particular, x);
            assert_eq!(a.solve_any(&(&a * &x)), Some(x));
            assert_eq!(solutions.kernel.len(), cols - pivots.len());
            assert!(solutions
                .kernel
                .iter()
                .all(|v| &a * v == vec![ModInt::ZERO; rows]));
            if let Some(outside) = solve_linear(&a.transpose(), &vec![ModInt::ZERO; cols])
                .unwrap()
                .kernel
                .pop()
            {
                // A row combination that is zero on `a` must be zero on the right-hand side too.
                let mut b = vec![ModInt::ZERO; rows];
                b[outside.iter().position(|x| x.val() != 0).unwrap()] += 1;
                assert_eq!((a.solve(&b), a.solve_any(&b)), (None, None));
            }
        }
    }
    check::<2>();
    check::<3>();
    check::<1_073_741_789>();
}
