//! Hashes of substrings modulo 2^61 - 1, with a random base that no hack can foresee.
//!
//! The base is drawn once in each run. So the hashes of different texts can be compared, but they
//! change from run to run. A symbol counts by its number: `'a'`, `b'a'` and `97` are the same.
//!
//! - **Range:** an ASCII string, or a slice of `char`, `bool` or any primitive integer. Two
//!   different texts of length n have the same hash with a probability of about n / 2^61 at most.
//! - **Panics:** on a string that is not ASCII, and on a range that is not within the text.
//! - **Complexity:** O(n) to build, O(1) for `hash` and `+`, and O(log n) for `common_prefix`.
//! - **Tested:** against comparing slices, also on Thue-Morse words and symbols that are equal
//!   modulo 2^61 - 1.
//!
//! ```
//! use snippets::rollinghash::*;
//!
//! let text = RollingHash::new("banana");
//! assert_eq!(text.hash(1..4), text.hash(3..));
//! assert_eq!(text.hash(..1) + text.hash(3..5), TextHash::of("ban"));
//! assert_eq!(text.common_prefix(1, &RollingHash::new("and"), 0), 2);
//! ```
#![doc(alias = "rolling_hash")]
#![doc(alias = "hashing")]
#![doc(alias = "string_hash")]

use crate::bounds::checked_range;
use crate::modint64::ModInt61;
use crate::symbol::Symbol;
use crate::text::Text;
use std::collections::hash_map::RandomState;
use std::hash::{BuildHasher, Hasher};
use std::ops::{Add, RangeBounds};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

/// The hashes of all substrings of a text.
#[derive(Clone, Debug)]
pub struct RollingHash {
    prefixes: Vec<TextHash>,
}

impl RollingHash {
    /// Hashes each prefix of `text`.
    #[track_caller]
    pub fn new<T: Symbol>(text: impl Text<Symbol = T>) -> Self {
        let (text, mut prefix) = (text.symbols(), TextHash::default());
        let mut prefixes = Vec::with_capacity(text.len() + 1);
        prefixes.push(prefix);
        for &symbol in text {
            prefix = prefix + TextHash::of_symbol(symbol);
            prefixes.push(prefix);
        }
        RollingHash { prefixes }
    }

    /// The hash of `text[range]`.
    #[inline]
    #[track_caller]
    pub fn hash(&self, range: impl RangeBounds<usize>) -> TextHash {
        let (l, r) = checked_range(range, self.prefixes.len() - 1);
        let power = self.prefixes[r - l].power;
        let value = self.prefixes[r].value - self.prefixes[l].value * power;
        TextHash { value, power }
    }

    /// The length of the longest common prefix of this text from `i` on and `other` from `j` on.
    #[track_caller]
    pub fn common_prefix(&self, i: usize, other: &RollingHash, j: usize) -> usize {
        let (_, n) = checked_range(i.., self.prefixes.len() - 1);
        let (_, m) = checked_range(j.., other.prefixes.len() - 1);
        let (mut equal, mut unequal) = (0, (n - i).min(m - j) + 1);
        while unequal - equal > 1 {
            let len = (equal + unequal) / 2;
            if self.hash(i..i + len) == other.hash(j..j + len) {
                equal = len;
            } else {
                unequal = len;
            }
        }
        equal
    }
}

/// The hash of one text. `+` concatenates, and the default is the empty text.
///
/// It can be a key of any map. Its order is not that of the texts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TextHash {
    value: ModInt61,
    /// The base to the power of the length, which also tells texts of zeros apart.
    power: ModInt61,
}

impl TextHash {
    /// The hash of all of `text`, in O(n).
    #[track_caller]
    pub fn of<T: Symbol>(text: impl Text<Symbol = T>) -> Self {
        let symbols = text.symbols().iter().map(|&it| Self::of_symbol(it));
        symbols.fold(Self::default(), Self::add)
    }

    #[inline]
    fn of_symbol(symbol: impl Symbol) -> Self {
        let (negative, size) = symbol.code();
        let digit = |place: u32| ModInt61::raw((size >> (60 * place)) as u64 % (1 << 60));
        let mut value = digit(0);
        if negative || size >> 60 != 0 {
            // Reducing the symbol would give collisions that can be foreseen.
            let top = digit(2) + ModInt61::raw((negative as u64) << 8);
            value += (top * base(1) + digit(1)) * base(1);
        }
        TextHash {
            value,
            power: base(0),
        }
    }
}

impl Default for TextHash {
    fn default() -> Self {
        TextHash {
            value: ModInt61::ZERO,
            power: ModInt61::ONE,
        }
    }
}

impl Add for TextHash {
    type Output = Self;
    #[inline]
    fn add(self, next: Self) -> Self {
        TextHash {
            value: self.value * next.power + next.value,
            power: self.power * next.power,
        }
    }
}

/// Base 0 is for the symbols of a text, and base 1 for the digits of a wide symbol.
#[inline]
fn base(which: usize) -> ModInt61 {
    static BASES: [AtomicU64; 2] = [AtomicU64::new(0), AtomicU64::new(0)];
    while BASES[which].load(Relaxed) == 0 {
        let drawn = RandomState::new().build_hasher().finish() % ModInt61::modulus();
        // Of two threads that draw at once, the first one wins.
        let _ = BASES[which].compare_exchange(0, drawn, Relaxed, Relaxed);
    }
    ModInt61::raw(BASES[which].load(Relaxed))
}
