use crate::support::numbers::assert_panics;
use fastrand::Rng;
use snippets::bitmatrix::*;

const SIDES: [usize; 8] = [0, 1, 2, 7, 63, 64, 65, 135];

fn random(rng: &mut Rng, rows: usize, cols: usize) -> BitMatrix {
    BitMatrix::from_fn(rows, cols, |_, _| rng.bool())
}

/// A dense matrix, a sparse one and one of low rank, for each of many shapes.
fn samples() -> Vec<BitMatrix> {
    let rng = &mut Rng::with_seed(1);
    let shapes = SIDES
        .iter()
        .flat_map(|&rows| SIDES.map(|cols| (rows, cols)));
    let of_shape = |(rows, cols): (usize, usize)| {
        let (sparse, inner) = (
            BitMatrix::from_fn(rows, cols, |_, _| rng.u8(..70) == 0),
            rows.min(cols) / 2,
        );
        [
            random(rng, rows, cols),
            sparse,
            random(rng, rows, inner) * random(rng, inner, cols),
        ]
    };
    shapes.flat_map(of_shape).collect()
}

fn entries(a: &BitMatrix) -> Vec<Vec<bool>> {
    let row = |i| (0..a.cols()).map(|j| a.get(i, j)).collect();
    (0..a.rows()).map(row).collect()
}

fn triple_loop(a: &BitMatrix, b: &BitMatrix) -> BitMatrix {
    let entry = |i, j| (0..a.cols()).fold(false, |sum, k| sum ^ (a.get(i, k) && b.get(k, j)));
    BitMatrix::from_fn(a.rows(), b.cols(), entry)
}

fn rank_by_entries(mut rows: Vec<Vec<bool>>) -> usize {
    let mut rank = 0;
    while let Some(row) = rows.pop() {
        if let Some(j) = row.iter().position(|&x| x) {
            for other in rows.iter_mut().filter(|other| other[j]) {
                other.iter_mut().zip(&row).for_each(|(x, y)| *x ^= y);
            }
            rank += 1;
        }
    }
    rank
}

#[test]
fn products_agree_with_the_triple_loop() {
    let rng = &mut Rng::with_seed(2);
    let shapes = SIDES
        .iter()
        .flat_map(|&n| [(n, 70, 3), (3, n, 70), (130, 9, n)]);
    // The last is wide enough for every strip of the kernel.
    for (n, m, k) in shapes.chain([(128, 67, 64 * 21 + 5)]) {
        let (a, b) = (random(rng, n, m), random(rng, m, k));
        assert_eq!(&a * &b, triple_loop(&a, &b));
        let v = random(rng, m, 1);
        assert_eq!(
            &a * &entries(&v).concat(),
            entries(&triple_loop(&a, &v)).concat()
        );
    }
}

#[test]
fn entries_survive_text_transposition_and_sums() {
    for a in samples() {
        let digits =
            |row: &Vec<bool>| String::from_iter(row.iter().map(|&x| if x { '1' } else { '0' }));
        let text = Vec::from_iter(entries(&a).iter().map(digits));
        assert_eq!(a.to_string(), text.join("\n"));
        if a.rows() > 0 {
            assert_eq!(
                (&BitMatrix::from_digits(text), &BitMatrix::from(entries(&a))),
                (&a, &a)
            );
        }
        assert_eq!(
            a.transpose(),
            BitMatrix::from_fn(a.cols(), a.rows(), |i, j| a.get(j, i))
        );
        let mut sum = BitMatrix::from_fn(a.rows(), a.cols(), |_, j| j % 3 == 0);
        sum += &a;
        assert_eq!(
            sum,
            BitMatrix::from_fn(a.rows(), a.cols(), |i, j| a.get(i, j) ^ (j % 3 == 0))
        );
    }
    let mut a = BitMatrix::identity(2);
    a.set(0, 0, false);
    a.flip(1, 0);
    assert_eq!(a.to_string(), "00\n11");
}

#[test]
fn ranks_agree_with_elimination_on_entries() {
    // This one is tall enough to go in pieces, each of which adds to the rank.
    let tall = BitMatrix::from_fn(13_000, 9, |i, j| j == i / 2000 || j == 8);
    for a in samples().into_iter().chain([tall]) {
        assert_eq!(a.rank(), rank_by_entries(entries(&a)));
    }
}

#[test]
fn inverses_exist_at_full_rank_and_undo_the_product() {
    let rng = &mut Rng::with_seed(3);
    let mut inverted = 0;
    for n in SIDES.repeat(16) {
        let a = random(rng, n, n);
        let is_regular = rank_by_entries(entries(&a)) == n;
        assert_eq!(
            (a.determinant(), a.inverse().is_some()),
            (is_regular, is_regular)
        );
        if let Some(inverse) = a.inverse() {
            assert_eq!(inverse * &a, BitMatrix::identity(n));
            assert_eq!(a.powi(-5) * a.pow(5), BitMatrix::identity(n));
            inverted += usize::from(n > 128);
        }
    }
    assert!(inverted > 0);
}

#[test]
fn solutions_satisfy_their_system() {
    let rng = &mut Rng::with_seed(4);
    for a in samples() {
        let reachable = &a * &entries(&random(rng, a.cols(), 1)).concat();
        for b in [reachable, entries(&random(rng, a.rows(), 1)).concat()] {
            let mut columns = entries(&a.transpose());
            columns.push(b.clone());
            let solutions = a.solve(&b);
            let particular = solutions.as_ref().map(|all| all.particular.clone());
            assert_eq!(a.solve_any(&b), particular);
            assert_eq!(solutions.is_some(), rank_by_entries(columns) == a.rank());
            if let Some(BitSolutions { particular, kernel }) = solutions {
                assert_eq!(&a * &particular, b);
                assert!(kernel.iter().all(|x| !(&a * x).contains(&true)));
                let nullity = a.cols() - a.rank();
                assert_eq!((kernel.len(), rank_by_entries(kernel)), (nullity, nullity));
            }
        }
    }
}

/// Its kernel would take 40 GB.
#[test]
fn one_solution_of_a_wide_system() {
    let a = BitMatrix::from_fn(18, 200_000, |i, j| j >> i & 1 == 1);
    let b = Vec::from_iter((0..18).map(|i| 123_456 >> i & 1 == 1));
    let chosen = a.solve_any(&b).unwrap();
    let xor = (0..200_000)
        .filter(|&j| chosen[j])
        .fold(0, |sum, j| sum ^ j);
    assert_eq!(xor, 123_456);
}

#[test]
#[allow(clippy::op_ref)]
fn products_take_owned_and_borrowed_operands() {
    let (a, v) = (|| BitMatrix::from_digits(["11", "10"]), [true, true]);
    let owned = [a() * v, a() * v.to_vec(), &a() * v, &a() * v.to_vec()];
    let borrowed = [a() * &v, a() * &v.to_vec(), a() * &v[..], &a() * &v];
    for product in owned.into_iter().chain(borrowed) {
        assert_eq!(product, [false, true]);
    }
    assert_eq!(&a() * a(), BitMatrix::from_digits(["01", "11"]));
    let sum = &a() + &vec![vec![true; 2]; 2].into();
    assert_eq!(sum, BitMatrix::from_digits(["00", "01"]));
}

#[test]
fn powers_agree_with_repeated_products() {
    let a = random(&mut Rng::with_seed(5), 20, 20);
    let mut power = BitMatrix::identity(20);
    for k in 0..20 {
        assert_eq!(a.pow(k), power);
        power = triple_loop(&power, &a);
    }
    // Fibonacci's matrix has order 3 modulo 2, and 3 divides 2^64 - 1.
    assert_eq!(
        BitMatrix::from_digits(["11", "10"]).pow(u64::MAX),
        BitMatrix::identity(2)
    );
}

#[test]
fn broken_preconditions_panic() {
    let wide = &BitMatrix::zeros(2, 3);
    assert_panics("shapes do not match", || wide * wide);
    assert_panics("shapes do not match", || wide + &wide.transpose());
    assert_panics("shapes do not match", || wide * [true]);
    assert_panics("shapes do not match", || wide.solve(&[true]));
    assert_panics("not square", || wide.inverse());
    assert_panics("not square", || wide.pow(0));
    assert_panics("not square", || wide.determinant());
    assert_panics("too large", || BitMatrix::zeros(usize::MAX, 0));
    assert_panics("out of range", || wide.get(0, 3));
    assert_panics("no inverse", || BitMatrix::zeros(1, 1).powi(-1));
    assert_panics("differ in length", || BitMatrix::from_digits(["1", "10"]));
    assert_panics("differ in length", || {
        BitMatrix::from(vec![vec![], vec![true]])
    });
    assert_panics("0 or 1", || BitMatrix::from_digits(["12"]));
}
