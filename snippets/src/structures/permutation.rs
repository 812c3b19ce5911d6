//! The next or the previous arrangement of a slice, in lexicographic order.
//!
//! - **Range:** any ordered type. With repeats, each distinct arrangement comes once.
//! - **Panics:** never.
//! - **Complexity:** O(n), and amortised O(1) over all arrangements of distinct entries.
//! - **Tested:** against the sorted list of all arrangements.
//!
//! ```
//! use snippets::permutation::*;
//!
//! let mut a = [1, 2, 2];
//! assert!(next_permutation(&mut a) && a == [2, 1, 2]);
//! assert!(next_permutation(&mut a) && a == [2, 2, 1]);
//! assert!(!next_permutation(&mut a) && a == [1, 2, 2]);
//! ```
#![doc(alias = "next_permutation")]
#![doc(alias = "prev_permutation")]

/// Steps to the next arrangement. After the last, it goes to the first and returns `false`.
pub fn next_permutation<T: Ord>(entries: &mut [T]) -> bool {
    step_arrangement(entries, T::lt)
}

/// Steps to the previous arrangement. Before the first, it goes to the last and returns `false`.
pub fn prev_permutation<T: Ord>(entries: &mut [T]) -> bool {
    step_arrangement(entries, T::gt)
}

fn step_arrangement<T>(entries: &mut [T], less: impl Fn(&T, &T) -> bool) -> bool {
    let last_rise = entries
        .windows(2)
        .rposition(|pair| less(&pair[0], &pair[1]));
    if let Some(i) = last_rise {
        let successor = entries.iter().rposition(|x| less(&entries[i], x));
        entries.swap(i, successor.unwrap_or(i + 1));
    }
    entries[last_rise.map_or(0, |i| i + 1)..].reverse();
    last_rise.is_some()
}
