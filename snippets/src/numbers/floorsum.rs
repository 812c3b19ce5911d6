//! The sum of floor((a * i + b) / m) over a range: the lattice points under a line.
//!
//! - **Range:** any `n` from 0 up, any `m` from 1 up, and any `a` and `b`, negative ones too. A sum
//!   that does not fit in an `i64` is given modulo 2^64, as in ac-library.
//! - **Panics:** if `n` is negative or `m` is not positive.
//! - **Complexity:** O(log m).
//! - **Tested:** against adding up the terms, and against the closed form for a whole period.
//!
//! ```
//! use snippets::floorsum::*;
//!
//! assert_eq!(floor_sum(4, 10, 6, 3), 3); // 0 + 0 + 1 + 2
//! assert_eq!(floor_sum(3, 2, -1, 0), -2); // 0 - 1 - 1
//! ```
#![doc(alias = "floor_sum")]
#![doc(alias = "lattice")]

/// The sum of `(a * i + b) / m`, each rounded down, for `i` in `0..n`.
#[track_caller]
pub fn floor_sum(n: i64, m: i64, a: i64, b: i64) -> i64 {
    assert!(n >= 0, "the number of terms must not be negative");
    assert!(m > 0, "modulus must be positive");
    // The whole multiples of m in a and b add up directly.
    let sum_of_indices = (n as i128 * (n as i128 - 1) / 2) as i64;
    let from_a = a.div_euclid(m).wrapping_mul(sum_of_indices);
    let whole = from_a.wrapping_add(b.div_euclid(m).wrapping_mul(n));
    let (a, b) = (a.rem_euclid(m), b.rem_euclid(m));
    let top = a as i128 * n as i128 + b as i128;
    if top < m as i128 {
        return whole;
    }
    // Count the remaining points by rows instead of columns, which exchanges a and m.
    let (rows, offset) = (top / m as i128, top % m as i128);
    whole.wrapping_add(floor_sum(rows as i64, a, m, offset as i64))
}
