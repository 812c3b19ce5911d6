//! Every call that takes any modint, with `Modular` as its only bound. It must compile, and agree,
//! both tuned and lean.

use snippets::prelude::*;

fn of<T: Modular>(terms: &[i64]) -> Vec<T> {
    let size = |x: i64| T::from(x.unsigned_abs());
    let signed = |&x: &i64| if x < 0 { -size(x) } else { size(x) };
    terms.iter().map(signed).collect()
}

fn polynomials<T: Modular>() {
    let (p, two) = (of::<T>, T::from(2));
    let (line, square) = (&p(&[1, 1]), &p(&[1, 2, 1]));
    assert_eq!(&convolution_dyn(line, line), square);
    assert_eq!(&poly_product([line, line]), square);
    assert_eq!(poly_div_rem(square, line), (line.clone(), vec![]));
    assert_eq!(taylor_shift(square, two), p(&[9, 6, 1]));
    assert_eq!(poly_eval(square, two), T::from(9));
    let (xs, ys) = (&p(&[0, 1, 2]), &p(&[1, 4, 9]));
    assert_eq!(&multipoint_eval(square, xs), ys);
    assert_eq!(&poly_interpolate(xs, ys), square);
    assert_eq!(interpolate(ys, T::from(4)), T::from(25));
    assert_eq!(shift_samples(ys, two, 2), p(&[9, 16]));

    let fibonacci = &p(&[0, 1, 1, 2, 3, 5]);
    assert_eq!(&berlekamp_massey_dyn(fibonacci), line);
    assert_eq!(kth_term_dyn(fibonacci, line, 10), T::from(55));
    assert_eq!(consecutive_terms(fibonacci, line, 10, 2), p(&[55, 89]));
    assert_eq!(series_coefficient_dyn(line, square, 9), -T::from(1));
}

fn series<T: Modular>() {
    let (p, two) = (of::<T>, T::from(2));
    let (f, sparse) = (&p(&[1, 2]), &[(0, T::from(1)), (1, two)]);
    let both = |terms: &[i64]| [p(terms), p(terms)];
    assert_eq!([series_inv(f, 3), sparse_inv(sparse, 3)], both(&[1, -2, 4]));
    assert_eq!([series_log(f, 3), sparse_log(sparse, 3)], both(&[0, 2, -2]));
    let exps = [series_exp(&p(&[0, 2]), 3), sparse_exp(&[(1, two)], 3)];
    assert_eq!(exps, both(&[1, 2, 2]));
    let powers = [series_pow(f, 5, 3), sparse_pow(sparse, 5, 3)];
    assert_eq!(powers, both(&[1, 10, 40]));
    let roots = [series_sqrt(f, 2), sparse_sqrt(sparse, 2)];
    assert_eq!(roots, both(&[1, 1]).map(Some));
    let g = &p(&[0, 1, -1]);
    assert_eq!(series_compose(f, g, 3), p(&[1, 2, -2]));
    assert_eq!(compositional_inverse(g, 4), p(&[0, 1, 1, 2]));
}

fn transforms<T: Modular>() {
    let p = of::<T>;
    let (a, b) = (&p(&[1, 2, 3, 4]), &p(&[0, 1]));
    assert_eq!(xor_convolution(a, b), p(&[2, 1, 4, 3]));
    assert_eq!(and_convolution(a, b), p(&[4, 6, 0, 0]));
    assert_eq!(or_convolution(a, b), p(&[0, 3, 0, 7]));
    assert_eq!(subset_convolution(a, b), p(&[0, 1, 0, 3]));
    assert_eq!(gcd_convolution(a, b), p(&[0, 10, 0, 0]));
    assert_eq!(&lcm_convolution(a, b), a);

    let check = |forward: fn(&mut [T]), inverse: fn(&mut [T]), expected: [i64; 4]| {
        let mut values = a.clone();
        forward(&mut values);
        assert_eq!(values, p(&expected));
        inverse(&mut values);
        assert_eq!(&values, a);
    };
    check(subset_zeta, subset_mobius, [1, 3, 4, 10]);
    check(superset_zeta, superset_mobius, [10, 6, 7, 4]);
    check(walsh_hadamard, inverse_walsh_hadamard, [10, -2, -4, 0]);
    check(divisor_zeta, divisor_mobius, [1, 2, 5, 6]);
    check(multiple_zeta, multiple_mobius, [1, 9, 3, 4]);
}

#[test]
fn over_a_modint() {
    let _turn = crate::lock_moduli();
    DynModInt::set_modulus(101);
    polynomials::<DynModInt>();
    series::<DynModInt>();
    transforms::<DynModInt>();
    polynomials::<ModInt998244353>();
    series::<ModInt998244353>();
}
