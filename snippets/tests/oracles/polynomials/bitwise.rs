use crate::support::numbers::assert_panics;
use crate::support::pairs::*;
use snippets::bitwise::*;
use snippets::modint::*;

macro_rules! check_convolutions {
    ($a:expr, $b:expr) => {{
        let (a, b) = ($a, $b);
        let len = a.len().max(b.len()).next_power_of_two() * (a.len() * b.len()).min(1);
        assert_eq!(
            and_convolution(a, b),
            over_all_pairs(a, b, len, |i, j| i & j)
        );
        assert_eq!(
            or_convolution(a, b),
            over_all_pairs(a, b, len, |i, j| i | j)
        );
        assert_eq!(
            xor_convolution(a, b),
            over_all_pairs(a, b, len, |i, j| i ^ j)
        );
    }};
}

#[test]
fn convolutions_of_modints_agree_with_all_pairs() {
    for_modint_operands(|a, b| check_convolutions!(a, b));
    let [a, b] =
        [1, 2].map(|seed| Vec::from_iter(integers(512, seed).iter().map(ModInt998244353::new)));
    check_convolutions!(&a, &b);
}

#[test]
fn convolutions_of_plain_numbers_agree_with_all_pairs() {
    for len in [0, 1, 5, 64] {
        check_convolutions!(&integers(len, 1), &integers(20, 2));
    }
    check_convolutions!(&[1usize, 9, 0, 4], &[0, 7, 2]);
    check_convolutions!(&[0.5, 0.25, 0.25], &[0.75, 0.25]);
    check_convolutions!(&[0, u64::MAX], &[1, 0]);
    // The results fit, though their sum does not.
    assert_eq!(xor_convolution(&[200u8; 512], &[1]), [200; 512]);
    assert_eq!(or_convolution(&[i64::MAX; 8], &[1]), [i64::MAX; 8]);
}

#[test]
fn zeta_transforms_gather_subsets_and_supersets() {
    for len in 0..40 {
        let a = integers(len, 3);
        let related = |s: usize, is_related: fn(usize, usize) -> bool| {
            Vec::from_iter((0..len).filter(|&t| is_related(s, t)).map(|t| a[t]))
        };
        let [mut down, mut up, mut most, mut least] = [(); 4].map(|_| a.clone());
        subset_zeta(&mut down);
        superset_zeta(&mut up);
        subset_zeta_by(&mut most, i64::max);
        superset_zeta_by(&mut least, i64::min);
        for s in 0..len {
            let (subsets, supersets) =
                (related(s, |s, t| s & t == t), related(s, |s, t| s & t == s));
            assert_eq!(
                (down[s], up[s]),
                (subsets.iter().sum(), supersets.iter().sum())
            );
            assert_eq!(Some(&most[s]), subsets.iter().max());
            assert_eq!(Some(&least[s]), supersets.iter().min());
        }
        subset_mobius(&mut down);
        superset_mobius(&mut up);
        assert_eq!((&down, &up), (&a, &a));
    }
}

#[test]
fn walsh_hadamard_has_the_signs_of_parity() {
    for len in [0, 1, 2, 4, 64] {
        let a = integers(len, 4);
        let mut spectrum = a.clone();
        walsh_hadamard(&mut spectrum);
        for (s, &value) in spectrum.iter().enumerate() {
            let signed = (0..len).map(|t| a[t] * (-1i64).pow((s & t).count_ones()));
            assert_eq!(value, signed.sum());
        }
        inverse_walsh_hadamard(&mut spectrum);
        assert_eq!(spectrum, a);
    }
}

#[test]
fn what_cannot_be_served_panics() {
    assert_panics("power of two", || walsh_hadamard(&mut [1, 2, 3]));
    assert_panics("must be odd", || {
        inverse_walsh_hadamard(&mut [ModInt::<6>::ONE; 2])
    });
    assert_panics("not an integer", || inverse_walsh_hadamard(&mut [1, 0]));
    assert_panics("overflows", || walsh_hadamard(&mut [1u32, 2]));
    assert_panics("overflows", || subset_zeta(&mut [i32::MAX, 1]));
    assert_panics("overflows", || and_convolution(&[1i64 << 32], &[1 << 31]));
    assert_panics("overflows", || xor_convolution(&[u128::MAX], &[2]));
}
