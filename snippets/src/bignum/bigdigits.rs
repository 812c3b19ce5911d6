//! Between decimal digits and limbs in base 10^9.

use crate::decimal::{join_digits, split_digits, ASCII_ZEROS};
use crate::limbs::trimmed;
use std::convert::TryInto;

/// The limbs of `digits`, or `None` if one is not a digit.
pub(crate) fn parse_limbs(digits: &[u8]) -> Option<Vec<u32>> {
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
pub(crate) fn print_limbs(limbs: &[u32]) -> String {
    let mut digits = vec![0; 9 * limbs.len()];
    for (nine, &limb) in digits.chunks_exact_mut(9).zip(limbs.iter().rev()) {
        let eight = split_digits((limb % 100_000_000) as u64) | ASCII_ZEROS;
        nine[0] = b'0' + (limb / 100_000_000) as u8;
        nine[1..].copy_from_slice(&eight.to_le_bytes());
    }
    digits.drain(..digits.iter().take_while(|&&c| c == b'0').count());
    String::from_utf8(digits).unwrap()
}
