//! The prefix function, the Z function, and every occurrence of a pattern in a text.
//!
//! - **Range:** an ASCII string, or a slice of anything with `==`, such as bytes or `char`s.
//! - **Panics:** on a string that is not ASCII.
//! - **Complexity:** linear in the lengths.
//! - **Tested:** against comparing slices.
//!
//! ```
//! use snippets::kmp::*;
//!
//! assert_eq!(prefix_function("abaab"), [0, 0, 1, 1, 2]);
//! assert_eq!(z_function(&[7, 7, 1, 7]), [4, 1, 0, 1]);
//! assert_eq!(occurrences("banana", "ana"), [1, 3]);
//! ```
#![doc(alias = "prefix_function")]
#![doc(alias = "z_function")]
#![doc(alias = "z_algorithm")]
#![doc(alias = "zalgorithm")]

use crate::text::Text;

/// For each `i`, the length of the longest proper prefix of `text[..=i]` that is also its suffix.
#[track_caller]
pub fn prefix_function<T: PartialEq>(text: impl Text<Symbol = T>) -> Vec<usize> {
    let text = text.symbols();
    let mut borders = vec![0; text.len()];
    for i in 1..text.len() {
        borders[i] = extend_match(text, &borders, borders[i - 1], &text[i]);
    }
    borders
}

/// How much of `pattern` is matched after `next`, if `matched` symbols were before it.
#[inline]
fn extend_match<T: PartialEq>(
    pattern: &[T],
    borders: &[usize],
    mut matched: usize,
    next: &T,
) -> usize {
    while pattern.get(matched) != Some(next) {
        if matched == 0 {
            return 0;
        }
        matched = borders[matched - 1];
    }
    matched + 1
}

/// Where `pattern` starts in `text`, in ascending order. Occurrences may overlap.
///
/// An empty pattern starts at each of `0..=text.len()`.
#[track_caller]
pub fn occurrences<T: PartialEq>(
    text: impl Text<Symbol = T>,
    pattern: impl Text<Symbol = T>,
) -> Vec<usize> {
    let pattern = pattern.symbols();
    let borders = prefix_function(pattern);
    let mut starts = if pattern.is_empty() { vec![0] } else { vec![] };
    let mut matched = 0;
    for (i, next) in text.symbols().iter().enumerate() {
        matched = extend_match(pattern, &borders, matched, next);
        if matched == pattern.len() {
            starts.push(i + 1 - matched);
        }
    }
    starts
}

/// For each `i`, the length of the longest common prefix of `text` and `text[i..]`.
#[track_caller]
pub fn z_function<T: PartialEq>(text: impl Text<Symbol = T>) -> Vec<usize> {
    let text = text.symbols();
    let n = text.len();
    let mut z = vec![0; n];
    let (mut i, mut len) = (1, 0);
    while i < n {
        while i + len < n && text[len] == text[i + len] {
            len += 1;
        }
        z[i] = len;
        // `text[i..i + len]` is a prefix, so the matches that end inside it are known.
        let mut known = 1;
        while known < len && known + z[known] < len {
            z[i + known] = z[known];
            known += 1;
        }
        i += known;
        len = len.saturating_sub(known);
    }
    if let Some(whole) = z.first_mut() {
        *whole = n;
    }
    z
}
