//! Reading decimal numbers eight digits at a time, in one 64-bit word.

use std::convert::TryInto;

/// Eight ASCII zeros.
pub(crate) const ZEROS: u64 = 0x3030_3030_3030_3030;

/// The value of `text`, if it is from 1 to 19 digits and nothing else.
#[inline(always)]
pub(crate) fn parse_digits(text: &[u8]) -> Option<u64> {
    let len = text.len();
    let word = |i| u64::from_le_bytes(text[i..][..8].try_into().unwrap()) ^ ZEROS;
    let byte = |i| (text[i] as u64) << (8 * i);
    // Loads overlap, so that the lengths of one arm take the same branches.
    let short = match len {
        8 | 9 => {
            let first = (word(0) & 0xff) * (len as u64 - 8);
            return (first < 10).then_some(first * 100_000_000 + join(word(len - 8))?);
        }
        10..=19 => {
            let head = len - (len - 1) / 8 * 8;
            let mut value = join(word(0) << (64 - 8 * head))?;
            for i in (head..len).step_by(8) {
                value = value * 100_000_000 + join(word(i))?;
            }
            return Some(value);
        }
        4..=7 => (0..4).fold(0, |all, i| all | byte(i) | byte(len - 4 + i)),
        1..=3 => byte(0) | byte(len / 2) | byte(len - 1),
        _ => return None,
    };
    join((short ^ ZEROS) << (64 - 8 * len))
}

/// The number whose digits are the bytes of `word`, unless one is above 9.
#[inline(always)]
fn join(word: u64) -> Option<u64> {
    // Join neighbours into pairs, then fours, then all.
    let pairs = word.wrapping_mul(10 << 8 | 1) >> 8 & 0x00ff_00ff_00ff_00ff;
    let fours = pairs.wrapping_mul(100 << 16 | 1) >> 16 & 0xffff_0000_ffff;
    let strays = (word | word.wrapping_add(ZEROS / 8)) & (ZEROS * 5);
    (strays == 0).then_some(fours.wrapping_mul(10_000 << 32 | 1) >> 32)
}
