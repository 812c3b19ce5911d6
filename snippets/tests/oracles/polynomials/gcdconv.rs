use crate::support::numbers::{assert_panics, euclid};
use crate::support::pairs::*;
use snippets::gcdconv::*;

fn gcd(i: usize, j: usize) -> usize {
    euclid(i as u64, j as u64) as usize
}

fn lcm(i: usize, j: usize) -> usize {
    i * j / gcd(i, j).max(1)
}

#[test]
fn convolutions_of_modints_agree_with_all_pairs() {
    for_modint_operands(|a, b| {
        let len = a.len().max(b.len());
        assert_eq!(gcd_convolution(a, b), over_all_pairs(a, b, len, gcd));
        assert_eq!(lcm_convolution(a, b), over_all_pairs(a, b, len, lcm));
    });
}

#[test]
fn convolutions_of_integers_agree_with_all_pairs() {
    let (a, b) = (integers(211, 1), integers(150, 2));
    assert_eq!(gcd_convolution(&a, &b), over_all_pairs(&a, &b, 211, gcd));
    assert_eq!(lcm_convolution(&a, &b), over_all_pairs(&a, &b, 211, lcm));
    assert_eq!(lcm_convolution(&[0u8, 255, 255], &[0, 1]), [0, 255, 255]);
    assert_panics("overflows", || gcd_convolution(&[0u8, 255, 255], &[0, 1]));
}

#[test]
fn zeta_transforms_gather_divisors_and_multiples() {
    for len in 0..130 {
        let a = integers(len, 3);
        let (mut down, mut up) = (a.clone(), a.clone());
        divisor_zeta(&mut down);
        multiple_zeta(&mut up);
        assert_eq!((down.first(), up.first()), (a.first(), a.first()));
        for k in 1..len {
            assert_eq!(down[k], (1..=k).filter(|d| k % d == 0).map(|d| a[d]).sum());
            assert_eq!(up[k], a[k..].iter().step_by(k).sum());
        }
        divisor_mobius(&mut down);
        multiple_mobius(&mut up);
        assert_eq!((&down, &up), (&a, &a));
    }
}
