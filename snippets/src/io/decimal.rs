//! Between text and numbers, eight bytes at a time in one 64-bit word.

use std::convert::TryInto;

/// A byte times this is a word of eight such bytes.
const EACH_BYTE: u64 = 0x0101_0101_0101_0101;
pub(crate) const ASCII_ZEROS: u64 = b'0' as u64 * EACH_BYTE;

#[inline]
fn word_at(text: &[u8], at: usize) -> Option<u64> {
    Some(u64::from_le_bytes(text.get(at..at + 8)?.try_into().ok()?))
}

/// The number of bytes before the first blank, or all of them.
#[inline]
pub(crate) fn token_len(text: &[u8]) -> usize {
    let mut len = 0;
    while let Some(word) = word_at(text, len) {
        // A byte up to the space borrows from its own top bit.
        let blanks = word.wrapping_sub(33 * EACH_BYTE) & !word & (128 * EACH_BYTE);
        if blanks != 0 {
            return len + blanks.trailing_zeros() as usize / 8;
        }
        len += 8;
    }
    len + text[len..].iter().take_while(|&&c| c > b' ').count()
}

/// The value and the length of the token that starts `text`, if it is 1 to 19 digits and a blank
/// ends it. `text` needs eight bytes at least.
#[inline]
pub(crate) fn leading_number(text: &[u8]) -> Option<(u64, usize)> {
    let digits = word_at(text, 0)? ^ ASCII_ZEROS;
    let above_nine = (digits | digits.wrapping_add(6 * EACH_BYTE)) & (0xf0 * EACH_BYTE);
    if above_nine != 0 {
        let len = above_nine.trailing_zeros() as usize / 8;
        return (len > 0 && text[len] <= b' ')
            .then(|| (join_digits(digits << (64 - 8 * len)), len));
    }
    let mut value = join_digits(digits);
    for len in 8..20 {
        match *text.get(len)? {
            digit @ b'0'..=b'9' => {
                value = value.wrapping_mul(10).wrapping_add((digit - b'0') as u64)
            }
            other => return (other <= b' ').then_some((value, len)),
        }
    }
    None
}

/// The number whose eight digits are the bytes of `digits`. Neighbours join into pairs, then fours.
#[inline]
pub(crate) fn join_digits(digits: u64) -> u64 {
    let pairs = digits.wrapping_mul(10 << 8 | 1) >> 8 & 0x00ff_00ff_00ff_00ff;
    let fours = pairs.wrapping_mul(100 << 16 | 1) >> 16 & 0xffff_0000_ffff;
    fours.wrapping_mul(10_000 << 32 | 1) >> 32
}

/// The reverse of `join_digits`. The products and shifts divide each part by 100, and then by 10.
#[inline]
pub(crate) fn split_digits(value: u64) -> u64 {
    let fours = (value / 10_000) | (value % 10_000) << 32;
    let hundreds = (fours * 10_486) >> 20 & 0x7f_0000_007f;
    let pairs = hundreds | (fours - 100 * hundreds) << 16;
    let tens = (pairs * 103) >> 10 & 0x000f_000f_000f_000f;
    tens | (pairs - 10 * tens) << 8
}

/// Appends the digits of `value`.
#[inline]
pub(crate) fn push_number(text: &mut Vec<u8>, value: u64) {
    let (high, low) = (value / 100_000_000, split_digits(value % 100_000_000));
    let mut leading_zeros = 0;
    match value {
        0..=9_999_999 => leading_zeros = (low | 1 << 56).trailing_zeros() as usize / 8,
        // Most remainders have eight or nine digits, so those take one branch.
        10_000_000..=999_999_999 => {
            text.push(b'0' + high as u8);
            text.truncate(text.len() - (high == 0) as usize);
        }
        _ => push_high_digits(text, high),
    }
    text.extend_from_slice(&((low | ASCII_ZEROS) >> (8 * leading_zeros)).to_le_bytes());
    text.truncate(text.len() - leading_zeros);
}

/// Ends the recursion, so that `push_number` can be inlined.
#[inline(never)]
fn push_high_digits(text: &mut Vec<u8>, high: u64) {
    push_number(text, high);
}
