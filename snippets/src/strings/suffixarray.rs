//! The suffix array of a text, its LCP array, and the suffixes that start with a pattern.
//!
//! - **Range:** an ASCII string, or a slice of anything ordered, shorter than 2^31.
//! - **Panics:** on a string that is not ASCII, and on a suffix array of another length.
//! - **Complexity:** O(n) by induced sorting, after O(n log n) to rank more than 256 different
//!   symbols. O(n) for the LCP array, and O(pattern log n) for a search.
//! - **Tested:** against sorting and comparing slices.
//!
//! ```
//! use snippets::suffixarray::*;
//!
//! let suffixes = sorted_suffixes("banana");
//! assert_eq!(suffixes, [5, 3, 1, 0, 4, 2]);
//! assert_eq!(suffix_lcp("banana", &suffixes), [1, 3, 0, 0, 2]);
//! assert_eq!(suffixes[suffix_range("banana", &suffixes, "an")], [3, 1]);
//! ```
#![doc(alias = "suffix_array")]
#![doc(alias = "lcp")]
#![doc(alias = "lcp_array")]
#![doc(alias = "sais")]

use crate::text::Text;
use std::ops::Range;

/// The suffix array: the starts `0..n` in the order of their suffixes.
#[track_caller]
pub fn sorted_suffixes<T: Ord>(text: impl Text<Symbol = T>) -> Vec<usize> {
    let text = text.symbols();
    assert!(text.len() < 1 << 31, "the text must be shorter than 2^31");
    let alphabet = alphabet(text);
    let rank = |symbol: &T| alphabet.partition_point(|&other| other < symbol) as u32;
    let order = sa_is(text.iter().map(rank).collect(), alphabet.len());
    order.into_iter().map(|start| start as usize).collect()
}

/// Nong, Zhang and Chan's SA-IS. Each level of recursion has at most half the symbols.
///
/// A suffix is of type S if it is less than the next one, and else of type L. An LMS suffix is an
/// S after an L, and its LMS substring runs up to the start of the next one.
fn sa_is(mut keys: Vec<u32>, alphabet: usize) -> Vec<u32> {
    // A key becomes twice its symbol, plus 1 for type S, so that each type has its own bucket.
    let (mut starts, mut next_key) = (vec![0; 2 * alphabet + 1], 0);
    for key in keys.iter_mut().rev() {
        *key = 2 * *key + (2 * *key < next_key) as u32;
        starts[*key as usize + 1] += 1;
        next_key = *key;
    }
    for key in 1..starts.len() {
        starts[key] += starts[key - 1];
    }
    let is_lms = |&i: &u32| i > 0 && keys[i as usize] % 2 > keys[i as usize - 1] % 2;
    let lms: Vec<u32> = (0..keys.len() as u32).filter(is_lms).collect();
    let mut order = induce(&keys, &starts, &lms);
    if lms.len() < 2 {
        return order;
    }

    // The LMS substrings are now in order. Their ranks make a shorter text.
    order.retain(is_lms);
    let mut index_at = vec![0; keys.len() / 2 + 1];
    for (index, &start) in lms.iter().enumerate() {
        index_at[start as usize / 2] = index as u32;
    }
    let (mut ranks, mut count, mut previous) = (vec![0; lms.len()], 0, &keys[..0]);
    for &start in &order {
        let index = index_at[start as usize / 2] as usize;
        let end = lms.get(index + 1).map_or(keys.len(), |&i| i as usize + 1);
        let substring = &keys[start as usize..end];
        count += (substring != previous) as u32;
        (ranks[index], previous) = (count - 1, substring);
    }
    if (count as usize) < lms.len() {
        order = sa_is(ranks, count as usize);
        order.iter_mut().for_each(|i| *i = lms[*i as usize]);
    }
    induce(&keys, &starts, &order)
}

/// Orders all suffixes from the order of the LMS ones. A free slot holds 0, which induces nothing.
fn induce(keys: &[u32], starts: &[u32], lms: &[u32]) -> Vec<u32> {
    let (mut order, mut heads) = (vec![0; keys.len()], starts.to_vec());
    let mut append = |order: &mut [u32], start: u32| {
        let head = &mut heads[keys[start as usize] as usize];
        order[*head as usize] = start;
        *head += 1;
    };
    let last = (keys.len() as u32).checked_sub(1);
    for &start in lms.iter().chain(&last) {
        append(&mut order, start);
    }
    for slot in 0..keys.len() {
        let start = order[slot].wrapping_sub(1);
        if matches!(keys.get(start as usize), Some(key) if key % 2 == 0) {
            append(&mut order, start);
        }
    }
    heads.copy_from_slice(starts);
    for slot in (0..keys.len()).rev() {
        let start = order[slot].wrapping_sub(1);
        if let Some(&key) = keys.get(start as usize).filter(|&key| key % 2 == 1) {
            let tail = &mut heads[key as usize + 1];
            *tail -= 1;
            order[*tail as usize] = start;
        }
    }
    order
}

/// The different symbols of `text`, in order.
fn alphabet<T: Ord>(text: &[T]) -> Vec<&T> {
    let mut alphabet = Vec::new();
    for symbol in text {
        if let Err(place) = alphabet.binary_search(&symbol) {
            alphabet.insert(place, symbol);
        }
        if alphabet.len() > 256 {
            alphabet = text.iter().collect();
            alphabet.sort_unstable();
            alphabet.dedup();
            break;
        }
    }
    alphabet
}

/// The LCP array: for each of the `n - 1` neighbouring pairs in the suffix array of `text`, the
/// length of their longest common prefix.
#[track_caller]
pub fn suffix_lcp<T: PartialEq>(text: impl Text<Symbol = T>, suffixes: &[usize]) -> Vec<usize> {
    let text = text.symbols();
    let n = text.len();
    assert!(suffixes.len() == n, "the suffix array is of another text");
    // Each suffix's successor gives way to their common length, which falls by at most 1 a step.
    let mut by_start = vec![n as u32; n];
    for pair in suffixes.windows(2) {
        by_start[pair[0]] = pair[1] as u32;
    }
    let mut len = 0;
    for (start, entry) in by_start.iter_mut().enumerate() {
        let successor = *entry as usize;
        while start.max(successor) + len < n && text[start + len] == text[successor + len] {
            len += 1;
        }
        *entry = len as u32;
        len = len.saturating_sub(1);
    }
    let pairs = suffixes.windows(2);
    pairs.map(|pair| by_start[pair[0]] as usize).collect()
}

/// The part of the suffix array of `text` whose suffixes start with `pattern`.
///
/// For many searches pass bytes, since each call checks that a string is ASCII.
#[track_caller]
pub fn suffix_range<T: Ord>(
    text: impl Text<Symbol = T>,
    suffixes: &[usize],
    pattern: impl Text<Symbol = T>,
) -> Range<usize> {
    let (text, pattern) = (text.symbols(), pattern.symbols());
    assert!(
        suffixes.len() == text.len(),
        "the suffix array is of another text"
    );
    let head = |start: usize| &text[start..text.len().min(start + pattern.len())];
    let first = suffixes.partition_point(|&start| head(start) < pattern);
    first..suffixes.partition_point(|&start| head(start) <= pattern)
}
