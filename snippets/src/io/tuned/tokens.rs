//! Finds tokens 64 bytes at a time, and parses them where they lie.

use crate::tuned::primitive::parse_token;
use std::str::FromStr;

/// Parses the first token of `ready` into `slot`, if it can. Returns the number of bytes used.
#[inline]
pub(crate) fn take_token<T: FromStr>(ready: &[u8], slot: &mut Option<T>) -> usize {
    parse_while(ready, |value| {
        *slot = Some(value);
        false
    })
}

/// Adds to `values` while it can, until there are `len`. Returns the number of bytes used.
pub(crate) fn take_tokens<T: FromStr>(ready: &[u8], values: &mut Vec<T>, len: usize) -> usize {
    // A local vector stays in registers.
    let mut local = std::mem::take(values);
    let used = parse_while(ready, |value| {
        local.push(value);
        local.len() < len
    });
    *values = local;
    used
}

/// Hands `more` the tokens of `ready` until it says no, and returns the bytes to the last one's end.
///
/// It leaves a token that does not parse, that is not ASCII, or that is near the end of `ready`.
#[inline(always)]
fn parse_while<T: FromStr>(ready: &[u8], mut more: impl FnMut(T) -> bool) -> usize {
    let (mut used, mut start) = (0, 0);
    for (i, block) in ready.chunks_exact(64).enumerate() {
        let mut stops = (0..4).fold(0, |all, j| all | stops(&block[16 * j..][..16]) << (16 * j));
        while stops != 0 {
            let end = 64 * i + stops.trailing_zeros() as usize;
            if block[end % 64] > b' ' {
                return used;
            }
            if start < end {
                // SAFETY: these are the bytes between two stops, so they are in `ready`, and ASCII.
                let token =
                    unsafe { std::str::from_utf8_unchecked(ready.get_unchecked(start..end)) };
                match parse_token(token).map(&mut more) {
                    Some(true) => used = end,
                    Some(false) => return end,
                    None => return used,
                }
            }
            (start, stops) = (end + 1, stops & (stops - 1));
        }
    }
    used
}

/// A bit for each of 16 bytes that is blank or not ASCII.
#[inline(always)]
fn stops(bytes: &[u8]) -> u64 {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: every x86-64 has SSE2, and the load is of a slice of 16 bytes.
    return unsafe {
        use std::arch::x86_64::*;
        let bytes = _mm_loadu_si128(bytes[..16].as_ptr().cast());
        _mm_movemask_epi8(_mm_cmplt_epi8(bytes, _mm_set1_epi8(33))) as u64
    };
    #[cfg(not(target_arch = "x86_64"))]
    (0..16).fold(0, |all, i| all | u64::from(bytes[i] as i8 <= 32) << i)
}
