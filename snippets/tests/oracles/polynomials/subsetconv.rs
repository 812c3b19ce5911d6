use crate::support::numbers::assert_panics;
use crate::support::pairs::*;
use snippets::modint::*;
use snippets::subsetconv::*;

fn union_if_disjoint(i: usize, j: usize) -> usize {
    if i & j == 0 {
        i | j
    } else {
        usize::MAX
    }
}

#[test]
fn modints_agree_with_all_pairs() {
    for_modint_operands(|a, b| {
        let len = a.len().max(b.len()).next_power_of_two() * (a.len() * b.len()).min(1);
        assert_eq!(
            subset_convolution(a, b),
            over_all_pairs(a, b, len, union_if_disjoint)
        );
    });
}

#[test]
fn plain_numbers_agree_with_all_pairs() {
    for len in [1, 2, 4, 256] {
        let (a, b) = (integers(len, 1), integers(len, 2));
        assert_eq!(
            subset_convolution(&a, &b),
            over_all_pairs(&a, &b, len, union_if_disjoint)
        );
    }
    assert_eq!(subset_convolution(&[255u8; 16], &[1]), [255; 16]);
    assert_eq!(subset_convolution(&[0.5, 2.0], &[4.0, 1.0]), [2.0, 8.5]);
    assert_panics("overflows", || subset_convolution(&[128u8, 128], &[1, 1]));
}

/// A set of k elements splits in 2^k ways. Long sums of the largest products press on the kernel.
#[test]
fn constant_operands_count_the_splits() {
    type Mint = ModInt<{ (1 << 30) - 1 }>;
    let a = vec![-Mint::ONE; 1 << 14];
    for (set, &sum) in subset_convolution(&a, &a).iter().enumerate() {
        assert_eq!(sum.val(), 1 << set.count_ones());
    }
}
