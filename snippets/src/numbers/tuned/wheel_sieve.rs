//! A segment of the sieve of Eratosthenes, with a byte for each 30 numbers.
//!
//! Bit j of byte i stands for 30 i + `SPOKES[j]`. The multiples of a prime p then strike each bit
//! once in every p bytes, which is a turn of its wheel.

use std::convert::TryInto;

/// The most numbers in a segment, whose bytes then stay in the second cache.
pub(crate) const MAX_SEGMENT: usize = 1 << 23;

const SPOKES: [usize; 8] = [1, 7, 11, 13, 17, 19, 23, 29];
/// Primes below this are struck by patterns, this many bytes at a time.
const PATTERN: usize = 128;
/// Primes below this are struck in pieces of `PIECE` bytes, which stay in the first cache.
const DENSE: usize = 1 << 13;
const PIECE: usize = 24 << 10;
/// Primes below this are struck in whole turns, which may reach this far past either end.
const MARGIN: usize = 1 << 16;

/// The distance of the number of `bit` from the multiple of 30 at which its segment starts.
pub(crate) fn wheel_offset(bit: usize) -> usize {
    bit / 8 * 30 + SPOKES[bit % 8]
}

/// A bit for each of the `len` numbers from `first` on that no prime of `small` strikes.
/// `first` is at least `PATTERN`. `small` runs from 2 to at least 5, and to at most the root of the end.
pub(crate) fn sieve_with_wheel(first: u64, len: usize, small: &[usize]) -> Vec<u64> {
    let (origin, skipped) = (first / 30, (first % 30) as usize);
    let count = (skipped + len + 29) / 30;
    let below = |limit| small.partition_point(|&p| p < limit);
    let mut padded = vec![0; count + 2 * MARGIN];
    fill_by_patterns(
        &mut padded[MARGIN..][..count + PATTERN],
        origin,
        &small[3..below(PATTERN)],
    );

    let turning = small[below(PATTERN)..below(MARGIN)].iter();
    let mut wheels: Vec<_> = turning.map(|&p| Wheel::new(p, origin)).collect();
    let (dense, sparse) = wheels.split_at_mut(below(DENSE) - below(PATTERN));
    for start in (0..count).step_by(PIECE) {
        turn(dense, &mut padded, MARGIN + count.min(start + PIECE));
    }
    turn(sparse, &mut padded, MARGIN + count);

    let bytes = &mut padded[MARGIN..][..count];
    for &p in &small[below(MARGIN)..] {
        // Only the bytes of multiples from p^2 on: an earlier one may hold p itself.
        let ahead = (p as u64 * p as u64 / 30).saturating_sub(origin);
        let ahead = ahead.min(count as u64) as usize;
        strike(&mut bytes[ahead..], origin + ahead as u64, p);
    }
    for (bit, &spoke) in SPOKES.iter().enumerate() {
        bytes[0] &= !(u8::from(spoke < skipped) << bit);
        bytes[count - 1] &= !(u8::from(30 * (count - 1) + spoke >= skipped + len) << bit);
    }
    padded[MARGIN + count..][..7].fill(0);
    let words = padded[MARGIN..][..count + 7].chunks_exact(8);
    words
        .map(|word| u64::from_le_bytes(word.try_into().unwrap()))
        .collect()
}

/// For each bit, the byte of a turn of `p` at which it is struck.
#[inline(always)]
fn strikes(p: usize) -> [usize; 8] {
    let mut bytes = [0; 8];
    for spoke in &SPOKES {
        // A spoke times 8 / 30 is its bit.
        bytes[p * spoke % 30 * 8 / 30] = p * spoke / 30;
    }
    bytes
}

/// Strikes every multiple of `p` from `bytes`, the first of which is byte `origin`.
fn strike(bytes: &mut [u8], origin: u64, p: usize) {
    let phase = (origin % p as u64) as usize;
    for (bit, &byte) in strikes(p).iter().enumerate() {
        let mut i = byte + if byte < phase { p } else { 0 } - phase;
        while i < bytes.len() {
            bytes[i] &= !(1 << bit);
            i += p;
        }
    }
}

/// Sets each whole chunk of `PATTERN` bytes to what `primes` leave of it.
fn fill_by_patterns(bytes: &mut [u8], origin: u64, primes: &[usize]) {
    let mut patterns = vec![[!0; 2 * PATTERN]; primes.len()];
    for (pattern, &p) in patterns.iter_mut().zip(primes) {
        strike(pattern, origin, p);
    }
    let mut phases: Vec<_> = primes.iter().map(|&p| (0, PATTERN % p, p)).collect();
    for chunk in bytes.chunks_exact_mut(PATTERN) {
        let mut left = [!0u64; PATTERN / 8];
        for (pattern, (phase, step, p)) in patterns.iter().zip(&mut phases) {
            let window = &pattern[*phase % PATTERN..][..PATTERN];
            for (i, word) in left.iter_mut().enumerate() {
                *word &= u64::from_le_bytes(window[8 * i..][..8].try_into().unwrap());
            }
            *phase = (*phase + *step).min((*phase + *step).wrapping_sub(*p));
        }
        for (i, word) in left.iter().enumerate() {
            chunk[8 * i..][..8].copy_from_slice(&word.to_le_bytes());
        }
    }
}

struct Wheel {
    p: usize,
    /// Where its next turn starts in the padded segment.
    next: usize,
    strikes: [u16; 8],
}

impl Wheel {
    /// Starts with the turn that holds byte `origin`, or p^2 if that is later.
    fn new(p: usize, origin: u64) -> Self {
        let turn = (origin / p as u64).max(p as u64 / 30);
        let next = (turn * p as u64 + MARGIN as u64 - origin) as usize;
        let strikes = strikes(p).map(|byte| byte as u16);
        Wheel { p, next, strikes }
    }
}

/// Strikes each turn that starts before `end`. No `u16` needs a bounds check in a turn's window.
#[inline(never)]
fn turn(wheels: &mut [Wheel], padded: &mut [u8], end: usize) {
    let padded = &mut padded[..end + MARGIN];
    for wheel in wheels {
        let (p, mut next, strikes) = (wheel.p, wheel.next, wheel.strikes);
        while next < end {
            let window = &mut padded[next..][..MARGIN];
            for (bit, &byte) in strikes.iter().enumerate() {
                window[byte as usize] &= !(1 << bit);
            }
            next += p;
        }
        wheel.next = next;
    }
}
