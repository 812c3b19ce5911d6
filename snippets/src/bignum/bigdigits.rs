//! Parsing and printing a `BigNum`.

use crate::bignum::{BigNum, Form};
use crate::decimal::{join_digits, split_digits, ASCII_ZEROS};
use crate::limbs::trimmed;
use std::convert::TryInto;
use std::{fmt, num, str};

impl str::FromStr for BigNum {
    type Err = num::ParseIntError;

    /// Reads decimal digits, after a `+` or `-` if there is one.
    #[inline]
    fn from_str(text: &str) -> Result<BigNum, Self::Err> {
        let digits = text.strip_prefix(['+', '-']).unwrap_or(text);
        if digits.len() <= 18 {
            return text.parse().map(|x| BigNum(Form::Small(x)));
        }
        match parse_limbs(digits.as_bytes()) {
            Some(limbs) => Ok(BigNum::from_parts(text.starts_with('-'), limbs)),
            // Only std can make its error for an invalid digit.
            None => Err("?".parse::<i64>().unwrap_err()),
        }
    }
}

impl fmt::Display for BigNum {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match &self.0 {
            Form::Small(x) => fmt::Display::fmt(x, f),
            Form::Large(negative, limbs) => f.pad_integral(!negative, "", &print_limbs(limbs)),
        }
    }
}

impl fmt::Debug for BigNum {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// The limbs of `digits`, or `None` if one is not a digit.
fn parse_limbs(digits: &[u8]) -> Option<Vec<u32>> {
    // With no early exit, the check runs on whole vectors.
    if digits.iter().fold(0, |most, c| (c ^ b'0').max(most)) > 9 {
        return None;
    }
    let (head, body) = digits.split_at(digits.len() % 9);
    let mut limbs = Vec::with_capacity(digits.len() / 9 + 1);
    limbs.extend(body.rchunks_exact(9).map(|nine| {
        let eight = u64::from_le_bytes(nine[1..].try_into().unwrap()) ^ ASCII_ZEROS;
        (nine[0] - b'0') as u32 * 100_000_000 + join_digits(eight) as u32
    }));
    limbs.push(head.iter().fold(0, |limb, c| limb * 10 + (c - b'0') as u32));
    Some(trimmed(limbs))
}

/// The digits of a positive number.
fn print_limbs(limbs: &[u32]) -> String {
    let mut digits = vec![0; 9 * limbs.len()];
    for (nine, &limb) in digits.chunks_exact_mut(9).zip(limbs.iter().rev()) {
        let eight = split_digits((limb % 100_000_000) as u64) | ASCII_ZEROS;
        nine[0] = b'0' + (limb / 100_000_000) as u8;
        nine[1..].copy_from_slice(&eight.to_le_bytes());
    }
    digits.drain(..digits.iter().take_while(|&&c| c == b'0').count());
    String::from_utf8(digits).unwrap()
}
