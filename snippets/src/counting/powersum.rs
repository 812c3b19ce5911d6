//! Sums of k-th powers: 1^k + ... + n^k for a huge n, for one exponent or for all up to k.
//!
//! The results are `ModInt`s or `DynModInt`s, and 0^0 = 1.
//!
//! - **Range:** any n, and k below 2^25. `power_sums_of` takes any modulus, and `power_sum` any
//!   prime. Otherwise the modulus must have no prime factor up to k + 1.
//! - **Panics:** on such a factor, unless `power_sum` can do without dividing.
//! - **Complexity:** O(k) for `power_sum`; O(k log k) for `power_sums`, and O(n log^2 n) more for
//!   `power_sums_of` on n values.
//! - **Tested:** against adding the powers up, and by a telescoping sum for a huge
//!   n, for moduli from 1 to `u64::MAX`.
//!
//! ```
//! use snippets::{modint::*, powersum::*};
//! type Mint = ModInt998244353;
//!
//! assert_eq!(power_sum::<Mint>(100, 2).val(), 338350);
//! assert_eq!(power_sums::<Mint>(100, 2), [100, 5050, 338350].map(Mint::new));
//! assert_eq!(power_sums_of(&[2, 3].map(Mint::new), 3), [2, 5, 13, 35].map(Mint::new));
//! ```
#![doc(alias = "power_sum")]
#![doc(alias = "faulhaber")]

use crate::modtables::{factorials, kth_powers, powers, table_len};
use crate::polyops::{mirrored, termwise};
use crate::polyproduct::poly_product;
use crate::residue::Modular;
use crate::series::{interpolate, quotient, times_index};

/// `1^k + 2^k + ... + n^k`, with `n` included.
#[track_caller]
pub fn power_sum<T: Modular>(n: u64, k: u64) -> T {
    // It is a polynomial of degree k + 1 in n, and the powers repeat with the modulus.
    let m = T::modulus();
    let last = n.min(m).min(k.saturating_add(1));
    assert!(last <= 1 << 25, "the exponent must be below 2^25");
    let mut sums = kth_powers::<T>(last as usize, k);
    sums[0] = T::default();
    for i in 1..sums.len() {
        sums[i] = sums[i] + sums[i - 1];
    }
    if last == n.min(m) {
        return sums[last as usize] * T::from(n / m) + sums[(n % m) as usize];
    }
    interpolate(&sums, T::from(n))
}

/// The `k + 1` sums `1^j + 2^j + ... + n^j`, for `j` from 0 to `k`.
#[track_caller]
pub fn power_sums<T: Modular>(n: u64, k: usize) -> Vec<T> {
    // Their exponential generating function is (e^nx - 1) / (1 - e^-x), with an x cancelled.
    let (factorials, exp) = factorials::<T>(table_len(k));
    let numerator = termwise(powers(T::from(n)).take(k + 2).collect(), &exp);
    let denominator = mirrored(exp[1..].to_vec());
    termwise(quotient(&numerator[1..], &denominator, k + 1), &factorials)
}

/// The `k + 1` sums of `value^j` over all `values`, for `j` from 0 to `k`.
pub fn power_sums_of<T: Modular>(values: &[T], k: usize) -> Vec<T> {
    // Newton's identities: with q the product of all 1 - value x, the sums from j = 1 are -x q' / q.
    let q = poly_product(values.iter().map(|&value| [T::from(1), -value]));
    let mut sums = quotient(&times_index(&q, table_len(k)), &q, k + 1);
    sums.iter_mut().for_each(|sum| *sum = -*sum);
    sums[0] = T::from(values.len() as u64);
    sums
}
