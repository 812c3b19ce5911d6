//! `binom(n, k)`, factorials and their kin as plain functions, with no table to pass around.
//!
//! The arguments have any integer types. The result is any modint: name it in a `let`, or as in
//! `binom::<Mint>(n, k)`. Each thread keeps a table of factorials for each modint type. It grows as
//! needed, and starts afresh when a run-time modulus changes.
//!
//! - **Range:** any arguments; a count of something impossible, as with a negative argument, is 0.
//!   Any prime modulus, however small, or 1. For a composite one, see `BinomialMod` in `binomial`.
//! - **Panics:** if the modulus is composite, and as noted on each function.
//! - **Complexity:** as for `Factorials` in `binomial`: O(1), after O(n) in all for the table.
//! - **Tested:** against Pascal's triangle and big integers.
//!
//! ```
//! use snippets::{binom::*, modint::*};
//! type Mint = ModInt998244353;
//!
//! let (n, k): (usize, i64) = (5, 2);
//! let ways: Mint = binom(n, k);
//! assert_eq!((ways * factorial::<Mint>(k)).val(), 20);
//! assert_eq!(binom::<Mint>(n, k - 3).val(), 0);
//! ```

use crate::binomial::Factorials;
use crate::primitive::Integer;
use crate::residue::Modular;
use std::any::Any;
use std::cell::RefCell;
use std::convert::TryFrom;

/// C(n, k): the ways to pick `k` of `n` things.
#[inline]
pub fn binom<T: Modular>(n: impl Integer, k: impl Integer) -> T {
    let (n, k) = match (count(n), count(k)) {
        (Some(n), Some(k)) if k <= n => (n, k),
        _ => return T::default(),
    };
    match usize::try_from(n) {
        Ok(n) => with_table(|table| table.choose(n, k as usize)),
        Err(_) => by_lucas(n, k),
    }
}

/// C(n, k) as the product over the base-p digits, by Lucas's theorem.
fn by_lucas<T: Modular>(n: u128, k: u128) -> T {
    let p = T::modulus() as u128;
    let last: T = with_table(|table| table.lucas((n % p) as u64, (k % p) as u64));
    match k < p || last == T::default() {
        true => last,
        false => last * by_lucas(n / p, k / p),
    }
}

/// P(n, k): the ordered ways to pick `k` of `n` things.
#[inline]
pub fn perm<T: Modular>(n: impl Integer, k: impl Integer) -> T {
    // Only `n` modulo p matters: a longer run of factors has a multiple of p.
    let (n, k) = match (count(n).map(|n| n % T::modulus() as u128), count(k)) {
        (Some(n), Some(k)) if k <= n => (n as u64, k as u64),
        _ => return T::default(),
    };
    match usize::try_from(n) {
        Ok(n) => with_table(|table| table.permutations(n, k as usize)),
        Err(_) => (0..k).map(|i| T::from(n - i)).product(),
    }
}

/// n!, which is 0 from the modulus on.
#[inline]
pub fn factorial<T: Modular>(n: impl Integer) -> T {
    perm(n, n)
}

/// 1 / n!, and 0 for a negative `n`. Panics if `n` reaches the modulus, where n! has no inverse.
#[inline]
pub fn inv_factorial<T: Modular>(n: impl Integer) -> T {
    match count(n).map(usize::try_from) {
        None => T::default(),
        Some(Ok(n)) => with_table(|table| table.inv_factorial(n)),
        Some(Err(_)) => factorial::<T>(n).inv(),
    }
}

/// The ways to pick `k` things of `n` kinds, with repeats: C(n + k - 1, k), and 1 if both are 0.
///
/// Panics if `n + k` reaches 2^128.
pub fn multichoose<T: Modular>(n: impl Integer, k: impl Integer) -> T {
    match (count(n), count(k)) {
        (Some(n), Some(k)) => binom(sum(n, k).saturating_sub(1), k),
        _ => T::default(),
    }
}

/// The ways to split things into labelled groups of the given sizes.
///
/// Panics if their sum reaches 2^128.
pub fn multinomial<T: Modular>(sizes: impl IntoIterator<Item = impl Integer>) -> T {
    let mut total = 0;
    let ways = sizes.into_iter().map(|size| {
        total = sum(total, count(size).unwrap_or(0));
        binom::<T>(total, size)
    });
    ways.product()
}

/// The `n`-th Catalan number: 1, 1, 2, 5, 14, ... Panics if `2 * n` reaches 2^128.
pub fn catalan<T: Modular>(n: impl Integer) -> T {
    match count(n) {
        Some(n) => binom::<T>(sum(n, n), n) - binom(sum(n, n), n + 1),
        None => T::default(),
    }
}

/// `n`, unless it is negative.
fn count(n: impl Integer) -> Option<u128> {
    let (negative, size) = n.sign_and_size();
    (!negative).then_some(size)
}

fn sum(a: u128, b: u128) -> u128 {
    a.checked_add(b).expect("the total must be below 2^128")
}

/// Runs `query` on this thread's table for `T`.
#[inline]
fn with_table<T: Modular>(query: impl FnOnce(&mut Factorials<T>) -> T) -> T {
    // A static cannot be generic, so one list holds the tables of all types.
    thread_local!(static TABLES: RefCell<Vec<Box<dyn Any>>> = const { RefCell::new(Vec::new()) });
    TABLES.with(|tables| {
        let mut tables = tables.borrow_mut();
        loop {
            match tables.iter_mut().find_map(|table| table.downcast_mut()) {
                Some(table) => return query(table),
                None => tables.push(Box::new(Factorials::<T>::new())),
            }
        }
    })
}
