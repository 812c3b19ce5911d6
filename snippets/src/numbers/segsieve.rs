//! The primes in a range, however high it starts, by a segmented sieve.
//!
//! The primes come one by one and take no memory until they are collected. So a range may be open:
//! `primes_in(n..).next()` is the first prime from `n` on.
//!
//! - **Range:** ranges of any primitive integer, up to `u64::MAX`. An open range ends there, or
//!   with its type.
//! - **Panics:** if a bound is larger than that.
//! - **Complexity:** O(log log n) for each number, with at most 30 MB. In a range that is short or
//!   very high, what the sieve leaves goes through `is_prime`. Tuned, the sieve has a wheel of 30.
//! - **Tested:** against Miller-Rabin, in ranges of every height, and against a whole sieve.
//!
//! ```
//! use snippets::segsieve::*;
//!
//! assert_eq!(primes_in(10..=23).collect::<Vec<_>>(), [11, 13, 17, 19, 23]);
//! assert_eq!(primes_in(10u64.pow(18)..).next(), Some(10u64.pow(18) + 3));
//! assert_eq!(primes_in(0..).nth(999), Some(7919));
//! ```
#![doc(alias = "primes_in")]
#![doc(alias = "segmented_sieve")]
#![doc(alias = "next_prime")]

use crate::prime::{is_prime, primes_up_to};
use crate::primitive::{to_natural, Integer};
#[cfg(feature = "tuned")]
use crate::tuned::wheel_sieve::{sieve_with_wheel, wheel_offset, MAX_SEGMENT};
use std::convert::TryFrom;
use std::marker::PhantomData;
use std::ops::{Bound, Range, RangeBounds};

#[cfg(not(feature = "tuned"))]
const MAX_SEGMENT: usize = 1 << 20;

/// Some numbers from `origin` on. Each set bit stands for `origin + offset(bit)`.
struct Segment {
    origin: u64,
    bits: Vec<u64>,
    offset: fn(usize) -> usize,
}

impl Segment {
    fn plain(origin: u64, bits: Vec<u64>) -> Self {
        let offset = |bit| bit;
        Segment {
            origin,
            bits,
            offset,
        }
    }

    /// The number of the lowest bit of `word`, which is the one at `index`.
    #[inline]
    fn lowest(&self, index: usize, word: u64) -> u64 {
        self.origin + (self.offset)(64 * index + word.trailing_zeros() as usize) as u64
    }

    fn keep_primes(&mut self) {
        for index in 0..self.bits.len() {
            let mut word = self.bits[index];
            while word != 0 {
                if !is_prime(self.lowest(index, word)) {
                    self.bits[index] ^= 1 << word.trailing_zeros();
                }
                word &= word - 1;
            }
        }
    }
}

/// Those of the `len` numbers from `first` on that no prime of `small` strikes.
fn sieve(first: u64, len: usize, small: &[usize]) -> Segment {
    #[cfg(feature = "tuned")]
    if first >= 1 << 14 && len >= (1 << 14).max(16 * small.len()) {
        return Segment {
            origin: first - first % 30,
            bits: sieve_with_wheel(first, len, small),
            offset: wheel_offset,
        };
    }
    let mut struck = vec![false; len];
    for &p in small {
        let step = p as u64;
        let start = (step * step).checked_sub(first);
        let start = start
            .unwrap_or((step - first % step) % step)
            .min(len as u64);
        (start as usize..len)
            .step_by(p)
            .for_each(|i| struck[i] = true);
    }
    let word = |chunk: &[bool]| chunk.iter().rfold(0, |word, &is| word << 1 | !is as u64);
    Segment::plain(first, struck.chunks(64).map(word).collect())
}

/// The primes in `range`, such as `l..=r`, in ascending order and in the type of its bounds.
#[track_caller]
pub fn primes_in<N: Integer + TryFrom<u64>>(range: impl RangeBounds<N>) -> impl Iterator<Item = N> {
    // `u64::MAX` is not prime, so nothing is lost where these saturate.
    let start = match range.start_bound() {
        Bound::Included(&n) => to_natural(n),
        Bound::Excluded(&n) => to_natural(n).saturating_add(1),
        Bound::Unbounded => 0,
    };
    let end = match range.end_bound() {
        Bound::Included(&n) => to_natural(n).saturating_add(1),
        Bound::Excluded(&n) => to_natural(n),
        Bound::Unbounded => u64::MAX,
    };
    Primes {
        unsieved: start.max(2)..end,
        segment_len: 1,
        small: Vec::new(),
        small_limit: 0,
        segment: Segment::plain(0, Vec::new()),
        index: 0,
        word: 0,
        item: PhantomData,
    }
}

struct Primes<N> {
    unsieved: Range<u64>,
    /// It grows each time, so that a few primes cost little.
    segment_len: usize,
    /// The primes up to `small_limit`.
    small: Vec<usize>,
    small_limit: usize,
    segment: Segment,
    /// The primes that are left of the segment's word at `index`.
    word: u64,
    index: usize,
    item: PhantomData<N>,
}

impl<N> Primes<N> {
    fn next_segment(&mut self) -> Segment {
        let Range { start, end } = self.unsieved;
        if self.segment_len < 16 {
            // The first four come one by one: they may be all that is wanted.
            let prime = self.unsieved.find(|&n| is_prime(n));
            self.segment_len *= 2;
            return Segment::plain(prime.unwrap_or(0), vec![prime.is_some() as u64]);
        }
        let len = (end - start).min(self.segment_len as u64);
        let root = ((start + len) as f64).sqrt() as u64;
        // Sieve by all primes up to the root only where that is quicker than testing what is left.
        let limit = match root <= (1 << 24).min(64 * len) {
            true => root,
            false => root.min(4 * len).min(1 << 24),
        } as usize;
        if limit > self.small_limit {
            self.small_limit = limit + limit / 8;
            self.small = primes_up_to(self.small_limit);
        }
        let small = &self.small[..self.small.partition_point(|&p| p <= limit)];
        let mut segment = sieve(start, len as usize, small);
        if (limit as u64) < root {
            segment.keep_primes();
        }
        self.unsieved.start += len;
        self.segment_len = MAX_SEGMENT.min(4 * self.segment_len);
        segment
    }
}

impl<N: TryFrom<u64>> Iterator for Primes<N> {
    type Item = N;

    #[inline]
    #[allow(clippy::iter_nth_zero)]
    fn next(&mut self) -> Option<N> {
        self.nth(0)
    }

    /// Passes over a word at a time, which also serves `skip` and `step_by`.
    #[inline]
    fn nth(&mut self, mut n: usize) -> Option<N> {
        while let Some(rest) = n.checked_sub(self.word.count_ones() as usize) {
            (n, self.word) = (rest, 0);
            self.index += 1;
            if self.index >= self.segment.bits.len() {
                if self.unsieved.is_empty() || N::try_from(self.unsieved.start).is_err() {
                    return None;
                }
                (self.segment, self.index) = (self.next_segment(), 0);
            }
            self.word = self.segment.bits[self.index];
        }
        (0..n).for_each(|_| self.word &= self.word - 1);
        let prime = self.segment.lowest(self.index, self.word);
        self.word &= self.word - 1;
        N::try_from(prime).ok()
    }
}
