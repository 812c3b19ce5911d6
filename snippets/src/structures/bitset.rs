//! A row of bits with `&`, `|`, `^`, `!` and shifts, whose length is chosen at run time.
//!
//! An operand may be owned or borrowed. `<<` moves bit `i` up to `i + k`, and drops what passes
//! the end.
//!
//! - **Range:** any length, and shifts by any amount.
//! - **Panics:** on an index out of range, and on operands of different lengths.
//! - **Complexity:** O(1) for one bit, and O(n / 64) for the rest.
//! - **Tested:** against an array of `bool`.
//!
//! ```
//! use snippets::bitset::*;
//!
//! let mut sums = BitSet::new(8); // which sums below 8 some of the weights have
//! sums.set(0, true);
//! for weight in [2, 5, 2] {
//!     sums |= &sums << weight;
//! }
//! assert_eq!(sums.ones().collect::<Vec<_>>(), [0, 2, 4, 5, 7]);
//! assert!(sums[4] && sums.count_ones() == 5 && sums.next_one(6) == Some(7));
//! ```
#![doc(alias = "bitvec")]
#![doc(alias = "dynamic_bitset")]

use crate::bounds::check_index;
use std::borrow::Borrow;
use std::{fmt, iter, ops};

/// A fixed number of bits. `{:?}` prints the places of the ones.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct BitSet {
    /// The bits past `len` are 0.
    words: Vec<u64>,
    len: usize,
}

impl BitSet {
    /// `len` zeros.
    pub fn new(len: usize) -> Self {
        let words = vec![0; len / 64 + 1];
        BitSet { words, len }
    }

    /// Bit `i`, as `bits[i]` is.
    #[inline]
    #[track_caller]
    pub fn get(&self, i: usize) -> bool {
        check_index(i, self.len);
        (self.words[i / 64] >> (i % 64)) & 1 == 1
    }

    /// Makes bit `i` equal to `bit`.
    #[inline]
    #[track_caller]
    pub fn set(&mut self, i: usize, bit: bool) {
        let differs = self.get(i) != bit;
        self.words[i / 64] ^= (differs as u64) << (i % 64);
    }

    /// Changes bit `i`.
    #[inline]
    #[track_caller]
    pub fn flip(&mut self, i: usize) {
        self.set(i, !self.get(i));
    }

    /// The number of ones.
    pub fn count_ones(&self) -> usize {
        self.words.iter().map(|w| w.count_ones() as usize).sum()
    }

    /// The place of the first one at `from` or after it.
    pub fn next_one(&self, from: usize) -> Option<usize> {
        let (mut at, mut word) = (from / 64, self.words.get(from / 64)? & (!0 << (from % 64)));
        while word == 0 {
            at += 1;
            word = *self.words.get(at)?;
        }
        Some(64 * at + word.trailing_zeros() as usize)
    }

    /// The places of the ones, ascending.
    pub fn ones(&self) -> impl Iterator<Item = usize> + '_ {
        iter::successors(self.next_one(0), move |&i| self.next_one(i + 1))
    }

    /// The number of bits.
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether the length is 0.
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    fn trimmed(mut self) -> Self {
        self.words[self.len / 64] &= (1 << (self.len % 64)) - 1;
        self
    }

    fn shifted_up(&self, by: usize) -> Self {
        let (mut result, bits) = (Self::new(self.len), by % 64);
        if let Some([first, rest @ ..]) = result.words.get_mut(by / 64..) {
            *first = self.words[0] << bits;
            for (word, pair) in rest.iter_mut().zip(self.words.windows(2)) {
                *word = (pair[1] << bits) | (pair[0] >> 1 >> (63 - bits));
            }
        }
        result.trimmed()
    }

    fn shifted_down(&self, by: usize) -> Self {
        let (mut result, bits) = (Self::new(self.len), by % 64);
        if let Some(kept @ [.., last]) = self.words.get(by / 64..) {
            result.words[kept.len() - 1] = last >> bits;
            for (word, pair) in result.words.iter_mut().zip(kept.windows(2)) {
                *word = (pair[0] >> bits) | (pair[1] << 1 << (63 - bits));
            }
        }
        result
    }
}

macro_rules! bit_operators {
    ($($Op:ident $op:ident $Assign:ident $assign:ident,)*) => {$(
        impl<B: Borrow<BitSet>> ops::$Assign<B> for BitSet {
            #[track_caller]
            fn $assign(&mut self, other: B) {
                let other: &BitSet = other.borrow();
                assert!(self.len == other.len, "the bit sets differ in length");
                for (word, other) in self.words.iter_mut().zip(&other.words) {
                    ops::$Assign::$assign(word, other);
                }
            }
        }
        impl<B: Borrow<BitSet>> ops::$Op<B> for BitSet {
            type Output = BitSet;
            #[track_caller]
            fn $op(mut self, other: B) -> BitSet {
                ops::$Assign::$assign(&mut self, other);
                self
            }
        }
        impl<B: Borrow<BitSet>> ops::$Op<B> for &BitSet {
            type Output = BitSet;
            #[track_caller]
            fn $op(self, other: B) -> BitSet {
                ops::$Op::$op(self.clone(), other)
            }
        }
    )*};
}
bit_operators! {
    BitAnd bitand BitAndAssign bitand_assign,
    BitOr bitor BitOrAssign bitor_assign,
    BitXor bitxor BitXorAssign bitxor_assign,
}

macro_rules! bit_shifts {
    ($($Op:ident $op:ident $Assign:ident $assign:ident $shifted:ident,)*) => {$(
        impl ops::$Assign<usize> for BitSet {
            fn $assign(&mut self, by: usize) {
                *self = self.$shifted(by);
            }
        }
        impl ops::$Op<usize> for BitSet {
            type Output = BitSet;
            fn $op(self, by: usize) -> BitSet {
                self.$shifted(by)
            }
        }
        impl ops::$Op<usize> for &BitSet {
            type Output = BitSet;
            fn $op(self, by: usize) -> BitSet {
                self.$shifted(by)
            }
        }
    )*};
}
bit_shifts! {
    Shl shl ShlAssign shl_assign shifted_up,
    Shr shr ShrAssign shr_assign shifted_down,
}

impl ops::Not for BitSet {
    type Output = BitSet;
    fn not(mut self) -> BitSet {
        self.words.iter_mut().for_each(|word| *word = !*word);
        self.trimmed()
    }
}

impl ops::Not for &BitSet {
    type Output = BitSet;
    fn not(self) -> BitSet {
        !self.clone()
    }
}

impl ops::Index<usize> for BitSet {
    type Output = bool;
    #[inline]
    #[track_caller]
    fn index(&self, i: usize) -> &bool {
        &[false, true][self.get(i) as usize]
    }
}

impl fmt::Debug for BitSet {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_set().entries(self.ones()).finish()
    }
}
