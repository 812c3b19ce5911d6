//! The counting snippets, in one program to keep the build short.

use crate::support::numbers::*;
use crate::support::schoolbook::*;
use snippets::prelude::*;

const SIZES: [usize; 11] = [0, 1, 2, 3, 7, 15, 16, 17, 32, 96, 130];

/// The sizes whose factorials have inverses, given the least prime factor of the modulus.
fn sizes_below(least: u64) -> impl Iterator<Item = usize> {
    SIZES.into_iter().filter(move |&n| (n as u64) < least)
}

/// The triangle with `t[n + 1][k] = t[n][k - 1] + weight(n, k) * t[n][k]`, padded to a square.
fn triangle(oracle: &Oracle, weight: impl Fn(u64, u64) -> u64) -> Vec<Vec<u64>> {
    let mut t = vec![vec![0; 133]; 133];
    t[0][0] = 1 % oracle.0;
    for (n, k) in (0..132).flat_map(|n| (0..n + 2).map(move |k| (n, k))) {
        let left = if k == 0 { 0 } else { t[n][k - 1] };
        t[n + 1][k] = oracle.sum([left, oracle.mul(weight(n as u64, k as u64), t[n][k])]);
    }
    t
}

for_all_moduli! {
    fn stirling_and_bell<T>(oracle, least) {
        let cycles = triangle(&oracle, |n, _| n);
        let signed = triangle(&oracle, |n, _| oracle.mul(n, oracle.0 - 1));
        let sets = triangle(&oracle, |_, k| k);
        for n in SIZES {
            assert_eq!(lower(stirling1_row::<T>(n)), cycles[n][..=n]);
            assert_eq!(lower(stirling1_row_signed::<T>(n)), signed[n][..=n]);
        }
        for n in sizes_below(least) {
            assert_eq!(lower(stirling2_row::<T>(n)), sets[n][..=n]);
            let sums = sets[..=n].iter().map(|row| oracle.sum(row.clone()));
            assert_eq!(lower(bell_numbers::<T>(n)), Vec::from_iter(sums));
            for k in [0, 1, 2, n / 2, n, n + 1] {
                let column = |t: &[Vec<u64>]| Vec::from_iter(t[..=n].iter().map(|row| row[k]));
                assert_eq!(lower(stirling1_column::<T>(n, k)), column(&cycles));
                assert_eq!(lower(stirling1_column_signed::<T>(n, k)), column(&signed));
                assert_eq!(lower(stirling2_column::<T>(n, k)), column(&sets));
            }
        }
    }
}

for_all_moduli! {
    fn partitions_and_derangements<T>(oracle, _) {
        let pascal = triangle(&oracle, |_, _| 1);
        for n in SIZES {
            let mut ways = oracle.power(&[], 0, n + 1);
            for (part, total) in (1..=n).flat_map(|part| (part..=n).map(move |total| (part, total))) {
                ways[total] = oracle.sum([ways[total], ways[total - part]]);
            }
            assert_eq!(lower(partition_numbers::<T>(n)), ways);

            // Every permutation deranges some of the things.
            let (deranged, mut factorial) = (lower(derangement_numbers::<T>(n)), 1);
            assert_eq!(deranged.len(), n + 1);
            for (i, row) in pascal[..=n].iter().enumerate() {
                factorial = oracle.mul(factorial, i.max(1) as u64);
                assert_eq!(dot(&oracle, row, &deranged), factorial);
            }
        }
    }
}

fn dot(oracle: &Oracle, a: &[u64], b: &[u64]) -> u64 {
    oracle.sum(a.iter().zip(b).map(|(&a, &b)| oracle.mul(a, b)))
}

for_all_moduli! {
    fn bernoulli_and_sums_of_powers<T>(oracle, least) {
        let pascal = triangle(&oracle, |_, _| 1);
        for k in sizes_below(least - 1) {
            let b = lower(bernoulli_numbers::<T>(k));
            assert_eq!(b.len(), k + 1);
            for i in 0..=k {
                assert_eq!(dot(&oracle, &pascal[i + 1], &b[..=i]), (i == 0) as u64 % oracle.0);
            }
            // The differences (i + 1)^(j + 1) - i^(j + 1) add up to (n + 1)^(j + 1) - 1.
            for n in [0, 1, 100, oracle.0, u64::MAX] {
                let sums = lower(power_sums::<T>(n, k));
                assert_eq!(sums[k..], [power_sum::<T>(n, k as u64).into()]);
                let mut power = 1;
                for j in 0..=k {
                    power = oracle.mul(power, oracle.sum([n, 1]));
                    assert_eq!(oracle.sum([dot(&oracle, &pascal[j + 1], &sums[..=j]), 1]), power);
                }
            }
        }
    }
}

for_all_moduli! {
    fn sums_of_powers_one_by_one<T>(oracle, least) {
        let sum = |values: &[u64], k: u64| oracle.sum(values.iter().map(|&x| big_pow(x, k, oracle.0)));
        for (n, k) in [0, 1, 2, 40].into_iter().flat_map(|n| [0, 1, 16, 39, u64::MAX].map(|k| (n, k))) {
            if k < least - 1 || n.min(oracle.0) - n.min(1) <= k {
                assert_eq!(power_sum::<T>(n, k).into(), sum(&Vec::from_iter(1..=n), k));
            }
        }
        for (len, k) in [(0, 0), (0, 3), (40, 0), (40, 5), (3, 40)] {
            let values = oracle.random(&mut fastrand::Rng::with_seed(1), &[0; 40][..len / 3], len);
            let sums = Vec::from_iter((0..=k as u64).map(|j| sum(&values, j)));
            assert_eq!(lower(power_sums_of::<T>(&lift(&values), k)), sums);
        }
    }
}

for_all_moduli! {
    fn factorials<T>(oracle, least) {
        let (p, mut product) = (oracle.0, 1);
        assert_eq!(big_factorial::<T>(p), T::default());
        for n in (0..20_000).filter(|_| least >= p) {
            product = oracle.mul(product, n.max(1));
            if n < 300 || [4095, 4096, 19_999].contains(&n) {
                assert_eq!(big_factorial::<T>(n).into(), product, "{n}!");
            }
        }
        if least == p {
            assert_eq!(lower(vec![big_factorial::<T>(p - 1), big_factorial(p - 2)]), [p - 1, 1]);
        }
    }
}

#[test]
fn broken_preconditions_panic() {
    let _turn = crate::lock_moduli();
    type T = TaggedModInt<1>;
    T::set_modulus(35);
    assert_panics("prime factor", || stirling2_row::<T>(5));
    assert_panics("prime factor", || stirling1_column::<T>(5, 1));
    assert_panics("prime factor", || stirling2_column::<T>(5, 1));
    assert_panics("prime factor", || bell_numbers::<T>(5));
    assert_panics("prime factor", || bernoulli_numbers::<T>(4));
    assert_panics("prime factor", || power_sum::<T>(100, 4));
    assert_panics("prime factor", || power_sums::<T>(100, 4));
    assert_panics("must be prime", || big_factorial::<T>(34));
    T::set_modulus(u64::MAX - 58);
    assert_panics("at most 10^13", || big_factorial::<T>(1 << 62));
    assert_panics("below 2^25", || power_sum::<T>(1 << 62, 1 << 40));
}

#[test]
fn a_length_that_has_wrapped_below_zero_panics() {
    use snippets::{
        bell::*, bernoulli::*, derangements::*, partitions::*, powersum::*, stirling::*,
    };
    type Mint = snippets::modint::ModInt998244353;
    let tables: [fn(usize) -> Vec<Mint>; 11] = [
        derangement_numbers,
        partition_numbers,
        bell_numbers,
        bernoulli_numbers,
        stirling1_row,
        stirling1_row_signed,
        stirling2_row,
        |n| stirling1_column(n, 2),
        |n| stirling2_column(n, 2),
        |k| power_sums(5, k),
        |k| power_sums_of(&[Mint::ONE], k),
    ];
    for table in tables {
        assert_panics("gone below 0", || table(usize::MAX));
    }
}
