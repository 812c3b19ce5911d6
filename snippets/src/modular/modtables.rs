//! Tables of modints in linear time: factorials, powers and inverses.

use crate::residue::Modular;

/// `i!` and `1 / i!` for each `i` up to `n`. Panics if the modulus has a prime factor up to `n`.
#[track_caller]
pub(crate) fn factorials<T: Modular>(n: usize) -> (Vec<T>, Vec<T>) {
    // One loop makes i! and n! / i!, as two chains of products take no longer than one.
    let one = T::from(1);
    let (mut rising, mut falling) = (vec![one; n + 1], vec![one; n + 1]);
    let (mut up, mut down, mut low, mut high) = (one, one, one, T::from(n as u64));
    for (a, b) in rising[1..].iter_mut().zip(falling[..n].iter_mut().rev()) {
        (up, down) = (up * low, down * high);
        (*a, *b, low, high) = (up, down, low + one, high - one);
    }
    match up.checked_inv() {
        Some(inverse) => falling.iter_mut().for_each(|x| *x *= inverse),
        None => panic!("the modulus must have no prime factor up to {}", n),
    }
    (rising, falling)
}

/// `1, x, x^2` and so on without end.
pub(crate) fn powers<T: Modular>(x: T) -> impl Iterator<Item = T> {
    std::iter::successors(Some(T::from(1)), move |&power| Some(power * x))
}

/// `i^k` for each `i` up to `n`. A sieve leaves only the primes to be raised to the power.
pub(crate) fn kth_powers<T: Modular>(n: usize, k: u64) -> Vec<T> {
    let (mut table, mut composite) = (vec![T::default(); n + 1], vec![false; n + 1]);
    let mut primes = Vec::new();
    for i in 0..n + 1 {
        if !composite[i] {
            table[i] = T::from(i as u64).pow(k);
            primes.extend((i > 1).then_some(i));
        }
        for &p in primes
            .iter()
            .take_while(|&&p| p as u64 * i as u64 <= n as u64)
        {
            (table[p * i], composite[p * i]) = (table[p] * table[i], true);
            if i % p == 0 {
                break;
            }
        }
    }
    table
}

/// The inverse of every value by one division, or `None` if any has none.
pub(crate) fn inverses<T: Modular>(values: &[T]) -> Option<Vec<T>> {
    let (mut all, mut product) = (values.to_vec(), T::from(1));
    for x in &mut all {
        (*x, product) = (product, product * *x);
    }
    let mut inverse = product.checked_inv()?;
    for (x, &value) in all.iter_mut().zip(values).rev() {
        (*x, inverse) = (*x * inverse, inverse * value);
    }
    Some(all)
}
