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
use crate::tuned::wheel_sieve::{sieve_with_wheel, MAX_SEGMENT};
use std::convert::TryFrom;
use std::marker::PhantomData;
use std::ops::{Bound, Range, RangeBounds};

#[cfg(not(feature = "tuned"))]
const MAX_SEGMENT: usize = 1 << 20;

/// Sets `left` to each `i` below `len` for which no prime of `small` strikes `first + i`.
fn sieve(first: u64, len: usize, small: &[usize], left: &mut Vec<u32>) {
    #[cfg(feature = "tuned")]
    if first >= 1 << 14 && len >= (1 << 14).max(16 * small.len()) {
        return sieve_with_wheel(first, len, small, left);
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
    left.clear();
    left.extend((0..len as u32).filter(|&i| !struck[i as usize]));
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
        first: 0,
        offsets: Vec::new(),
        taken: 0,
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
    /// The primes of the current segment are `first` plus each of `offsets`.
    first: u64,
    offsets: Vec<u32>,
    taken: usize,
    item: PhantomData<N>,
}

impl<N> Primes<N> {
    fn sieve_next_segment(&mut self) {
        let Range { start, end } = self.unsieved;
        if self.segment_len < 16 {
            // The first four come one by one: they may be all that is wanted.
            let prime = self.unsieved.find(|&n| is_prime(n));
            self.offsets.resize(prime.is_some() as usize, 0);
            (self.first, self.taken) = (prime.unwrap_or(0), 0);
            self.segment_len *= 2;
            return;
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
        sieve(start, len as usize, small, &mut self.offsets);
        if (limit as u64) < root {
            self.offsets.retain(|&i| is_prime(start + i as u64));
        }
        (self.first, self.taken, self.unsieved) = (start, 0, start + len..end);
        self.segment_len = MAX_SEGMENT.min(4 * self.segment_len);
    }
}

impl<N: TryFrom<u64>> Iterator for Primes<N> {
    type Item = N;

    #[inline]
    #[allow(clippy::iter_nth_zero)]
    fn next(&mut self) -> Option<N> {
        self.nth(0)
    }

    /// Passes over a segment at a time, which also serves `skip` and `step_by`.
    #[inline]
    fn nth(&mut self, mut n: usize) -> Option<N> {
        while n >= self.offsets.len() - self.taken {
            n -= self.offsets.len() - self.taken;
            self.taken = self.offsets.len();
            if self.unsieved.is_empty() || N::try_from(self.unsieved.start).is_err() {
                return None;
            }
            self.sieve_next_segment();
        }
        self.taken += n + 1;
        N::try_from(self.first + self.offsets[self.taken - 1] as u64).ok()
    }
}
