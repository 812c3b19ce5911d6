//! Code that is generic over its entries. It must compile, and agree, both tuned and lean.

use snippets::prelude::*;
use std::fmt::Debug;

/// Entry `[0][1]` of the tenth power of Fibonacci's matrix, by each way to get it.
fn tenth_powers<T: Semiring + Copy>() -> [T; 5] {
    let rows = [[T::one(), T::one()], [T::one(), T::zero()]];
    let (a, fixed) = (Matrix::from(rows), FixedMatrix(rows));
    let column = [T::zero(), T::one()];
    [
        a.pow(10)[0][1],
        (a.powi(4) * a.transpose().pow(6) + Matrix::zeros(2, 2))[0][1],
        (a.pow(10) * column)[0],
        fixed.pow(10)[0][1],
        (fixed.powi(9) * fixed * column)[0],
    ]
}

#[test]
fn over_a_semiring() {
    fn check<T: Semiring + Copy + PartialEq + Debug>(expected: T) {
        assert_eq!(tenth_powers::<T>(), [expected; 5]);
    }
    check(55u64);
    check(MinPlus(0));
    check(ModInt998244353::new(55));
}

fn check_modint<T: Modular>() {
    let of = |rows: [[u64; 2]; 2]| Matrix::from(rows.map(|row| row.map(T::from)));
    let (a, b) = (of([[2, 1], [5, 3]]), [4, 11].map(T::from));
    assert_eq!(a.pow(2), of([[9, 5], [25, 14]]));
    assert_eq!(&a * &a - &a + &Matrix::identity(2), of([[8, 4], [20, 12]]));
    assert_eq!(tenth_powers::<T>(), [T::from(55); 5]);

    let (one, x) = (T::from(1), vec![T::from(1), T::from(2)]);
    assert_eq!([a.determinant(), determinant_dyn(&a)], [one; 2]);
    assert_eq!([a.rank(), rank_dyn(&a)], [2; 2]);
    for inverse in [a.inverse(), inverse_matrix_dyn(&a)] {
        assert_eq!(inverse.unwrap() * b, x);
    }
    for solutions in [a.solve(&b), solve_linear_dyn(&a, &b)] {
        assert_eq!(solutions.unwrap().particular, x);
    }
    assert_eq!(a.solve_any(&b), Some(x));
    for f in [
        a.characteristic_polynomial(),
        characteristic_polynomial_dyn(&a),
    ] {
        assert_eq!(f, [one, -T::from(5), one]);
    }
}

#[test]
fn over_a_modint() {
    let _turn = crate::lock_moduli();
    TaggedModInt::<2>::set_modulus(101);
    check_modint::<TaggedModInt<2>>();
    check_modint::<ModInt998244353>();
    check_modint::<ModInt61>();
}
