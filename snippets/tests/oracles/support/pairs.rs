//! The oracle of the convolutions that pair indices by a rule: the sum over all pairs.

use snippets::dynmodint::DynModInt;
use std::ops::{Add, Mul};

/// The `len` sums of `a[i] * b[j]` by `rule(i, j)`, less those that it puts past the end.
pub fn over_all_pairs<T: Copy + Default + Add<Output = T> + Mul<Output = T>>(
    a: &[T],
    b: &[T],
    len: usize,
    rule: fn(usize, usize) -> usize,
) -> Vec<T> {
    let mut sums = vec![T::default(); len];
    for (i, &x) in a.iter().enumerate() {
        for (j, &y) in b.iter().enumerate() {
            if let Some(sum) = sums.get_mut(rule(i, j)) {
                *sum = *sum + x * y;
            }
        }
    }
    sums
}

/// Calls `check` on operands of many lengths under many moduli: random ones, then all -1.
pub fn for_modint_operands(check: impl Fn(&[DynModInt], &[DynModInt])) {
    let _turn = crate::lock_moduli();
    let small = [1, 2, 3, 4, 6, 998_244_353, (1 << 30) - 2, (1 << 30) - 1];
    let large = [1 << 30, 1 << 32, (1 << 32) + 2, u64::MAX - 1, u64::MAX];
    let lengths = [0, 1, 2, 3, 7, 8, 13, 32, 64, 100];
    let rng = &mut fastrand::Rng::with_seed(1);
    for m in small.into_iter().chain(large) {
        DynModInt::set_modulus(m);
        for (n, k) in lengths.iter().flat_map(|&n| lengths.map(|k| (n, k))) {
            let mut random = |len| Vec::from_iter((0..len).map(|_| DynModInt::new(rng.u64(..))));
            check(&random(n), &random(k));
        }
        let largest = [DynModInt::new(-1); 256];
        check(&largest, &largest);
    }
}

/// `len` seeded numbers of either sign, below 2^20 in size.
pub fn integers(len: usize, seed: u64) -> Vec<i64> {
    let rng = &mut fastrand::Rng::with_seed(seed);
    (0..len).map(|_| rng.i64(-1 << 20..1 << 20)).collect()
}
