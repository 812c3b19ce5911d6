//! A longest increasing subsequence, strictly so or not, as the places of its entries.
//!
//! - **Range:** any ordered type, and floats other than NaN.
//! - **Panics:** never.
//! - **Complexity:** O(n log n).
//! - **Tested:** against trying every subsequence.
//!
//! ```
//! use snippets::lis::*;
//!
//! assert_eq!(longest_increasing(&[3, 1, 2, 2, 5]), [1, 3, 4]);
//! assert_eq!(longest_nondecreasing(&[3, 1, 2, 2, 5]).len(), 4);
//! ```
#![doc(alias = "longest_increasing_subsequence")]

/// The places of a longest subsequence in which each entry is greater than the one before.
pub fn longest_increasing<T: PartialOrd>(entries: &[T]) -> Vec<usize> {
    longest_chain(entries, T::lt)
}

/// The places of a longest subsequence in which no entry is less than the one before.
pub fn longest_nondecreasing<T: PartialOrd>(entries: &[T]) -> Vec<usize> {
    longest_chain(entries, T::le)
}

fn longest_chain<T>(entries: &[T], precedes: impl Fn(&T, &T) -> bool) -> Vec<usize> {
    // `ends[k]` is the place of the least entry that ends a chain of k + 1.
    let (mut ends, mut previous) = (Vec::<usize>::new(), vec![0; entries.len()]);
    for (i, x) in entries.iter().enumerate() {
        let k = ends.partition_point(|&end| precedes(&entries[end], x));
        if k > 0 {
            previous[i] = ends[k - 1];
        }
        match ends.get_mut(k) {
            Some(end) => *end = i,
            None => ends.push(i),
        }
    }
    for k in (1..ends.len()).rev() {
        ends[k - 1] = previous[ends[k]];
    }
    ends
}
