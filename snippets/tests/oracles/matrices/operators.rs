//! Which operands the operators take, and what they infer.

use snippets::matpow::{FixedMatrix, Matrix};
use snippets::modint::ModInt;

#[test]
fn operators_take_owned_and_borrowed_operands() {
    type Mint = ModInt<1000>;
    let of = |rows: [[i32; 2]; 2]| Matrix::from(rows.map(|row| row.map(Mint::new)));
    let (a, b) = (|| of([[1, 2], [3, 4]]), || of([[0, 5], [7, 1]]));
    macro_rules! check {
        ($op:tt $assign:tt $expected:expr) => {
            let (mut c, mut d) = (a(), a());
            c $assign b();
            d $assign &b();
            for result in [a() $op b(), a() $op &b(), &a() $op &b(), c, d] {
                assert_eq!(result, of($expected));
            }
            let [x, y] = [a(), b()].map(|m| FixedMatrix::<_, 2>::from_fn(|i, j| m[i][j]));
            let mut z = x;
            z $assign y;
            assert_eq!([x $op y, z].map(Matrix::from), [(); 2].map(|_| of($expected)));
        };
    }
    check!(+ += [[1, 7], [10, 5]]);
    check!(- -= [[1, -3], [-4, 3]]);
    check!(* *= [[14, 7], [28, 19]]);
    assert_eq!([&a() - b(), &a() * b()], [a() - b(), a() * b()]);

    let (x, mut scaled) = (Mint::new(300), a());
    scaled *= x;
    for result in [a() * x, &a() * x, scaled] {
        assert_eq!(result, of([[300, 600], [900, 200]]));
    }
    assert_eq!(&Matrix::from([[1i64, -2]]) * 3, Matrix::from([[3, -6]]));
    assert_eq!(a() * &vec![x, x], [900, 100].map(Mint::new));
    let mut untyped = Matrix::from([[1, 1], [1, 0]]) * 2;
    untyped *= untyped.clone() * untyped.clone();
    assert_eq!((untyped - Matrix::identity(2)).pow(1)[0], [23, 16]);
    let fixed = FixedMatrix::from([[1, 2], [3, 4]]);
    assert_eq!(
        (fixed * 2).transpose() + FixedMatrix::zeros(),
        FixedMatrix([[2, 6], [4, 8]])
    );
}

#[test]
#[allow(clippy::op_ref, clippy::needless_borrow)]
fn a_sum_takes_references_of_any_depth() {
    let (a, mut b) = (Matrix::from([[1]]), Matrix::from([[2]]));
    assert_eq!((&a + &&b)[0][0] + (&a + &mut b)[0][0], 6);
    assert_eq!((&a + &Matrix::identity(1))[0][0], 2);
    assert_eq!((&a + &vec![vec![4]].into())[0][0], 5);
}

#[test]
fn a_fixed_sum_infers_its_right_operand() {
    let mut a = FixedMatrix([[1]]) + [[4]].into();
    a -= [[2]].into();
    assert_eq!((a - [[1]].into()).0, [[2]]);
}

#[test]
#[allow(clippy::op_ref)]
fn fixed_matrices_and_vectors_may_be_owned_or_borrowed() {
    let (a, b) = (FixedMatrix([[1, 2], [3, 4]]), FixedMatrix([[0, 5], [7, 1]]));
    let mut c = a;
    c *= &b;
    let product = FixedMatrix([[14, 7], [28, 19]]);
    assert_eq!([&a * &b, &a * b, a * &b, c], [product; 4]);
    assert_eq!([&a + &b, &a + b], [FixedMatrix([[1, 7], [10, 5]]); 2]);
    assert_eq!([&a - &b, &a - b], [FixedMatrix([[1, -3], [-4, 3]]); 2]);
    assert_eq!((&a * 2).0, [[2, 4], [6, 8]]);

    let (m, v) = (Matrix::from(a), [1, -1]);
    assert_eq!([&a * v, &a * &v, a * &v], [[-1, -1]; 3]);
    for moved in [
        &m * v,
        &m * &v,
        &m * v.to_vec(),
        m.pow(1) * v,
        m * v.to_vec(),
    ] {
        assert_eq!(moved, [-1, -1]);
    }
}
