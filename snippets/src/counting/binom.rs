//! `binom(n, k)`, factorials and their kin as plain functions, with no table to pass around.
//!
//! The arguments have any integer types. The result is any modint: name it in a `let`, or as in
//! `binom::<Mint>(n, k)`. Each thread keeps a table of factorials for each modulus. It grows as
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
#![doc(alias = "combination")]
#![doc(alias = "nck")]

use crate::facttable::FactorialTable;
use crate::primitive::Integer;
use crate::residue::Modular;
use std::cell::RefCell;
use std::convert::TryFrom;

/// C(n, k): the ways to pick `k` of `n` things.
#[inline]
pub fn binom<T: Modular>(n: impl Integer, k: impl Integer) -> T {
    match (count(n), count(k)) {
        (Some(n), Some(k)) if k <= n => {
            let known = look_up(n, |table, n| table.known_choose(n, k as u64));
            known.unwrap_or_else(|| with_table(|table| table.choose(n, k)))
        }
        _ => T::default(),
    }
}

/// P(n, k): the ordered ways to pick `k` of `n` things.
#[inline]
pub fn perm<T: Modular>(n: impl Integer, k: impl Integer) -> T {
    match (count(n), count(k)) {
        (Some(n), Some(k)) if k <= n => {
            let known = look_up(n, |table, n| table.known_permutations(n, k as u64));
            known.unwrap_or_else(|| with_table(|table| table.permutations(n, k)))
        }
        _ => T::default(),
    }
}

/// n!, which is 0 from the modulus on.
#[inline]
pub fn factorial<T: Modular>(n: impl Integer) -> T {
    count(n).map_or(T::default(), |n| {
        let known = look_up(n, FactorialTable::entry::<T, false>);
        known.unwrap_or_else(|| with_table(|table| table.permutations(n, n)))
    })
}

/// 1 / n!, and 0 for a negative `n`. Panics if `n` reaches the modulus, where n! has no inverse.
#[inline]
pub fn inv_factorial<T: Modular>(n: impl Integer) -> T {
    count(n).map_or(T::default(), |n| {
        let known = look_up(n, FactorialTable::entry::<T, true>);
        known.unwrap_or_else(|| with_table(|table| table.inv_factorial(n)))
    })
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

thread_local! {
    /// Each table with the `MODULUS_SLOT` of the type that it was made for, in order of first use.
    static TABLES: RefCell<Vec<(FactorialTable, Option<u8>)>> = const { RefCell::new(Vec::new()) };
}

/// What `query` finds for `n` in this thread's table for `T`, as it is.
#[inline]
fn look_up<T: Modular>(n: u128, query: impl Fn(&FactorialTable, u64) -> Option<T>) -> Option<T> {
    let n = u64::try_from(n).ok()?;
    // Unlike `with`, this is inlined.
    let found = TABLES.try_with(|tables| {
        let tables = tables.borrow();
        // Most programs have one modulus, and should not pay for a loop.
        let (first, others) = tables.split_first()?;
        query(&first.0, n).or_else(|| others.iter().find_map(|(table, _)| query(table, n)))
    });
    found.ok()?
}

/// Runs `query` on this thread's table for `T`, which it may extend.
#[cold]
fn with_table<T: Modular>(query: impl FnOnce(&mut FactorialTable) -> T) -> T {
    let is_for_it = |(table, slot): &(FactorialTable, Option<u8>)| {
        *slot == T::MODULUS_SLOT && (slot.is_some() || table.modulus == T::modulus())
    };
    TABLES.with(|tables| {
        let mut tables = tables.borrow_mut();
        let index = tables.iter().position(is_for_it).unwrap_or(tables.len());
        if index == tables.len() {
            tables.push((FactorialTable::default(), T::MODULUS_SLOT));
        }
        query(&mut tables[index].0)
    })
}
