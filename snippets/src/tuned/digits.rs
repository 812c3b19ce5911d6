//! Reading and printing decimal numbers eight digits at a time, in one 64-bit word.

use std::convert::TryInto;

/// Eight ASCII zeros.
const ZEROS: u64 = 0x3030_3030_3030_3030;

/// The value and the number of the digits that `text` begins with, of which it takes at most 19.
#[inline]
pub(crate) fn leading_digits(text: &[u8; 20]) -> (u64, usize) {
    let word = u64::from_le_bytes(text[..8].try_into().unwrap()) ^ ZEROS;
    let (mut value, mut len) = (0, 0);
    if (word | word.wrapping_add(0x0606_0606_0606_0606)) & 0xf0f0_f0f0_f0f0_f0f0 == 0 {
        // Eight digits: join neighbours into pairs, then fours, then all.
        value = (word * 10 + (word >> 8)) & 0x00ff_00ff_00ff_00ff;
        value = (value * 100 + (value >> 16)) & 0x0000_ffff_0000_ffff;
        value = (value * 10_000 + (value >> 32)) & 0xffff_ffff;
        len = 8;
    }
    while len < 19 && text[len].is_ascii_digit() {
        value = value * 10 + u64::from(text[len] - b'0');
        len += 1;
    }
    (value, len)
}

/// Hands the digits of `value` to `put`, in a few pieces.
pub(crate) fn print_digits(value: u64, put: &mut impl FnMut(&[u8])) {
    // Split the last eight digits into fours, then pairs, then one digit a byte.
    let (high, low) = (value / 100_000_000, value % 100_000_000);
    let fours = (low / 10_000) | (low % 10_000) << 32;
    let hundreds = ((fours * 10_486) >> 20) & 0x7f_0000_007f;
    let pairs = hundreds | (fours - hundreds * 100) << 16;
    let tens = ((pairs * 103) >> 10) & 0x000f_000f_000f_000f;
    let digits = tens | (pairs - tens * 10) << 8;
    let text = (digits | ZEROS).to_le_bytes();
    match high {
        0 => return put(&text[(digits | 1 << 56).trailing_zeros() as usize / 8..]),
        1..=9 => put(&[b'0' + high as u8]),
        _ => print_digits(high, put),
    }
    put(&text);
}
