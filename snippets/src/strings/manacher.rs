//! The longest palindrome at every centre of a text, by Manacher's algorithm.
//!
//! - **Range:** an ASCII string, or a slice of anything with `==`, such as bytes or `char`s.
//! - **Panics:** on a string that is not ASCII, and on a range that is not within the text.
//! - **Complexity:** O(n) to build and for `longest` and `count`, and O(1) for `is_palindrome`.
//! - **Tested:** against reversing every substring.
//!
//! ```
//! use snippets::manacher::*;
//!
//! let palindromes = Palindromes::new("abaa");
//! assert_eq!(palindromes.lengths(), [1, 0, 3, 0, 1, 2, 1]);
//! assert!(palindromes.is_palindrome(2..4) && !palindromes.is_palindrome(..));
//! assert_eq!((palindromes.longest(), palindromes.count()), (0..3, 6));
//! ```
#![doc(alias = "palindrome")]
#![doc(alias = "palindromes")]

use crate::bounds::checked_range;
use crate::text::Text;
use std::ops::{Range, RangeBounds};

/// Which substrings of a text are palindromes.
#[derive(Clone, Debug)]
pub struct Palindromes {
    /// `text[l..r]` has its centre at `l + r`. The first and last centres are the text's ends.
    lengths: Vec<usize>,
}

impl Palindromes {
    /// Finds the palindromes of `text`.
    #[track_caller]
    pub fn new<T: PartialEq>(text: impl Text<Symbol = T>) -> Self {
        let text = text.symbols();
        let mut lengths = vec![0; 2 * text.len() + 1];
        // The centre of the palindrome that ends last, and twice its end.
        let (mut mirror, mut reach) = (0, 0);
        for centre in 1..2 * text.len() {
            let known = if centre < reach {
                lengths[2 * mirror - centre].min(reach - centre)
            } else {
                centre % 2
            };
            let (mut l, mut r) = ((centre - known) / 2, (centre + known) / 2);
            while l > 0 && r < text.len() && text[l - 1] == text[r] {
                (l, r) = (l - 1, r + 1);
            }
            lengths[centre] = r - l;
            if 2 * r > reach {
                (mirror, reach) = (centre, 2 * r);
            }
        }
        Palindromes { lengths }
    }

    /// The longest length at each of the `2n - 1` centres: symbol `i` at `2i`, and the gap after it
    /// at `2i + 1`.
    pub fn lengths(&self) -> &[usize] {
        self.lengths.get(1..self.lengths.len() - 1).unwrap_or(&[])
    }

    /// Whether `text[range]` is a palindrome. An empty range is one.
    #[track_caller]
    pub fn is_palindrome(&self, range: impl RangeBounds<usize>) -> bool {
        let (l, r) = checked_range(range, self.lengths.len() / 2);
        self.lengths[l + r] >= r - l
    }

    /// The first of the longest palindromes.
    pub fn longest(&self) -> Range<usize> {
        let centres = (0..self.lengths.len()).rev();
        let centre = centres.max_by_key(|&at| self.lengths[at]).unwrap_or(0);
        (centre - self.lengths[centre]) / 2..(centre + self.lengths[centre]) / 2
    }

    /// The number of ranges that are palindromes and not empty.
    pub fn count(&self) -> u64 {
        self.lengths.iter().map(|&len| (len as u64 + 1) / 2).sum()
    }
}
