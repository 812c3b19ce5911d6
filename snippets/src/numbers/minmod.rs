//! The least and the greatest value of (a * i + b) mod m over a range.
//!
//! The arguments come in the order of `floor_sum`: n, m, a, b.
//!
//! - **Range:** any `n` and `m` from 1 up, and any `a` and `b`, negative ones too.
//! - **Panics:** if `n` or `m` is not positive.
//! - **Complexity:** O(log m).
//! - **Tested:** against trying every term, and against counting small terms with `floor_sum`.
//!
//! ```
//! use snippets::minmod::*;
//!
//! assert_eq!(min_of_mod(4, 10, 6, 3), 1); // of 3, 9, 5, 1
//! assert_eq!(max_of_mod(4, 10, 6, 3), 9);
//! ```
#![doc(alias = "min_of_mod")]

/// The least of `(a * i + b).rem_euclid(m)` for `i` in `0..n`.
#[track_caller]
pub fn min_of_mod(n: i64, m: i64, a: i64, b: i64) -> i64 {
    assert!(n > 0, "the number of terms must be positive");
    assert!(m > 0, "modulus must be positive");
    let (a, b) = (a.rem_euclid(m), b.rem_euclid(m));
    let top = a as i128 * (n - 1) as i128 + b as i128;
    if top < m as i128 {
        return b;
    }
    if a > m - a {
        // Read backwards, the terms have a step of at most m / 2.
        return min_of_mod(n, m, m - a, (top % m as i128) as i64);
    }
    // The terms rise until they wrap around, and wrap k lands on (b - k m) mod a.
    b.min(min_of_mod((top / m as i128) as i64, a, -m, b - m))
}

/// The greatest of `(a * i + b).rem_euclid(m)` for `i` in `0..n`.
#[track_caller]
pub fn max_of_mod(n: i64, m: i64, a: i64, b: i64) -> i64 {
    assert!(m > 0, "modulus must be positive");
    m - 1 - min_of_mod(n, m, -(a % m), -1 - b)
}
