//! What the modint types share.

use crate::primitive::Integer;
use crate::residue::Modular;
use std::num::ParseIntError;

/// The remainder of `value` in `0..m`, for negative numbers too.
#[inline]
pub(crate) fn reduce(value: impl Integer, m: u64) -> u64 {
    let (negative, size) = value.sign_and_size();
    // The optimizer narrows this division to the width of its operands.
    let rest = (size % m as u128) as u64;
    if negative && rest != 0 {
        m - rest
    } else {
        rest
    }
}

/// `base` to a power of up to 128 bits, which may be negative.
pub(crate) fn signed_power<T: Modular>(base: T, exp: impl Integer) -> T {
    let (negative, size) = exp.sign_and_size();
    let base = if negative { base.inv() } else { base };
    let low = base.pow(size as u64);
    match (size >> 64) as u64 {
        0 => low,
        high => low * base.pow(high).pow(1 << 32).pow(1 << 32),
    }
}

/// Reads an optionally signed decimal number of any length as an `i128` congruent to it modulo `m`.
#[inline]
pub(crate) fn parse_congruent(text: &str, m: u64) -> Result<i128, ParseIntError> {
    if text.len() <= 38 {
        return text.parse();
    }
    let digits = text.strip_prefix(['+', '-']).unwrap_or(text);
    if let Some(stray) = digits.matches(|c: char| !c.is_ascii_digit()).next() {
        // Only std can make its error.
        return stray.parse();
    }
    let append = |n, digit| (n * 10 + (digit - b'0') as i128) % m as i128;
    let n = digits.bytes().fold(0, append);
    Ok(if text.starts_with('-') { -n } else { n })
}
