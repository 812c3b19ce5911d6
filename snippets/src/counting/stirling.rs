//! Stirling numbers of both kinds, a row or a column at a time.
//!
//! Those of the first kind count the permutations of n things that have k cycles; the signed ones
//! are those times (-1)^(n - k). Those of the second kind count the ways to split n things into k
//! nonempty sets. Each function returns n + 1 modints, `ModInt` or `DynModInt`.
//!
//! - **Range:** n below 2^25, and any k. A row of the first kind takes any modulus. The others
//!   divide by n!, so the modulus must have no prime factor up to n.
//! - **Panics:** on such a factor.
//! - **Complexity:** O(n log n); O(n log^2 n) for a row of the first kind.
//! - **Tested:** against their triangles' recurrences, for moduli from 1 to `u64::MAX`.
//!
//! ```
//! use snippets::{modint::*, stirling::*};
//! type Mint = ModInt998244353;
//!
//! assert_eq!(stirling1_row::<Mint>(4), [0, 6, 11, 6, 1].map(Mint::new));
//! assert_eq!(stirling1_row_signed::<Mint>(4), [0, -6, 11, -6, 1].map(Mint::new));
//! assert_eq!(stirling2_row::<Mint>(4), [0, 1, 7, 6, 1].map(Mint::new));
//! assert_eq!(stirling2_column::<Mint>(4, 2), [0, 0, 1, 3, 7].map(Mint::new));
//! ```
#![doc(alias = "stirling1")]
#![doc(alias = "stirling2")]

use crate::modtables::{factorials, kth_powers, table_len};
use crate::polyops::{mirrored, product_terms, scaled, termwise};
use crate::polyproduct::poly_product;
use crate::residue::Modular;
use crate::series::{series_pow, term};

/// The unsigned numbers of the first kind c(n, 0) to c(n, n): `x (x + 1) ... (x + n - 1)`.
pub fn stirling1_row<T: Modular>(n: usize) -> Vec<T> {
    poly_product((0..table_len(n) as u64 - 1).map(|i| [T::from(i), T::from(1)]))
}

/// The signed numbers of the first kind s(n, 0) to s(n, n): `x (x - 1) ... (x - n + 1)`.
pub fn stirling1_row_signed<T: Modular>(n: usize) -> Vec<T> {
    poly_product((0..table_len(n) as u64 - 1).map(|i| [-T::from(i), T::from(1)]))
}

/// The numbers of the second kind S(n, 0) to S(n, n).
#[track_caller]
pub fn stirling2_row<T: Modular>(n: usize) -> Vec<T> {
    // S(n, k) is the sum over i + j = k of i^n / i! times (-1)^j / j!.
    let (_, inverses) = factorials::<T>(n);
    let powers = termwise(kth_powers(n, n as u64), &inverses);
    product_terms(&powers, &mirrored(inverses), 0..n + 1)
}

/// The unsigned numbers of the first kind c(0, k) to c(n, k).
#[track_caller]
pub fn stirling1_column<T: Modular>(n: usize, k: usize) -> Vec<T> {
    column(n, k, |factorials| [&[T::default()], factorials].concat())
}

/// The signed numbers of the first kind s(0, k) to s(n, k).
#[track_caller]
pub fn stirling1_column_signed<T: Modular>(n: usize, k: usize) -> Vec<T> {
    let sign = if k % 2 == 0 { T::from(1) } else { -T::from(1) };
    scaled(&mirrored(stirling1_column(n, k)), sign)
}

/// The numbers of the second kind S(0, k) to S(n, k).
#[track_caller]
pub fn stirling2_column<T: Modular>(n: usize, k: usize) -> Vec<T> {
    column(n, k, |_| {
        (0..n + 1).map(|i| T::from((i > 0) as u64)).collect()
    })
}

/// The ways to split 0 to `n` things into `k` parts. Given the factorials, `ways` lists the ways
/// to make one part of each size. The exponential generating function is a part's to the k, over k!.
#[track_caller]
fn column<T: Modular>(n: usize, k: usize, ways: impl Fn(&[T]) -> Vec<T>) -> Vec<T> {
    let (factorials, inverses) = factorials::<T>(n);
    let part = termwise(inverses.clone(), &ways(&factorials));
    let ordered = termwise(series_pow(&part, k as u64, n + 1), &factorials);
    scaled(&ordered, term(&inverses, k))
}
