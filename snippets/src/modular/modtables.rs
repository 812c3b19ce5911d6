//! Tables of modints in linear time: factorials, powers and inverses.

use crate::residue::Modular;

/// The length of a table from 0 to `n`. An `n` that has wrapped below 0 must not wrap back.
#[track_caller]
pub(crate) fn table_len(n: usize) -> usize {
    n.checked_add(1)
        .expect("the table is too long: has n gone below 0?")
}

/// `i!` and `1 / i!` for each `i` up to `n`. Panics if the modulus has a prime factor up to `n`.
#[track_caller]
pub(crate) fn factorials<T: Modular>(n: usize) -> (Vec<T>, Vec<T>) {
    let mut factorials = vec![T::from(1); table_len(n)];
    let mut inverses = factorials.clone();
    fill_factorials(0, &mut factorials, &mut inverses, |x| x, |x| x);
    (factorials, inverses)
}

/// Fills both tables, whose first entries are for `first`, from `factorials[0]`.
///
/// `load` and `store` convert between an entry and a modint.
#[track_caller]
pub(crate) fn fill_factorials<T: Modular, E: Copy>(
    first: usize,
    factorials: &mut [E],
    inverses: &mut [E],
    load: impl Fn(E) -> T,
    store: impl Fn(T) -> E,
) {
    // One loop makes i! and last! / i!, as two chains of products take no longer than one.
    let (one, last) = (T::from(1), first + factorials.len() - 1);
    let (mut rising, mut low) = (load(factorials[0]), T::from(first as u64));
    let (mut falling, mut high) = (one, T::from(last as u64));
    inverses[last - first] = store(one);
    for (up, down) in factorials[1..]
        .iter_mut()
        .zip(inverses.iter_mut().rev().skip(1))
    {
        low += one;
        (rising, falling) = (rising * low, falling * high);
        high -= one;
        (*up, *down) = (store(rising), store(falling));
    }
    match rising.checked_inv() {
        Some(inverse) => inverses
            .iter_mut()
            .for_each(|x| *x = store(load(*x) * inverse)),
        None => panic!("the modulus must have no prime factor up to {}", last),
    }
}

/// `1, x, x^2` and so on without end.
pub(crate) fn powers<T: Modular>(x: T) -> impl Iterator<Item = T> {
    std::iter::successors(Some(T::from(1)), move |&power| Some(power * x))
}

/// `i^k` for each `i` up to `n`. A sieve leaves only the primes to be raised to the power.
pub(crate) fn kth_powers<T: Modular>(n: usize, k: u64) -> Vec<T> {
    let mut table = vec![T::default(); table_len(n)];
    let mut composite = vec![false; n + 1];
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
