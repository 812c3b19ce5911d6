use super::{common_prefix, starts_of, words};
use crate::support::numbers::assert_panics;
use snippets::suffixarray::*;

fn check<T: Ord>(text: &[T]) -> Vec<usize> {
    let mut suffixes = Vec::from_iter(0..text.len());
    suffixes.sort_by_key(|&start| &text[start..]);
    assert_eq!(sorted_suffixes(text), suffixes);
    let common = |pair: &[usize]| common_prefix(&text[pair[0]..], &text[pair[1]..]);
    assert_eq!(
        suffix_lcp(text, &suffixes),
        Vec::from_iter(suffixes.windows(2).map(common))
    );
    suffixes
}

#[test]
fn suffixes_agree_with_sorting() {
    let words = words();
    for word in &words {
        let suffixes = check(word);
        for pattern in &words[1..15] {
            let mut starts = suffixes[suffix_range(word, &suffixes, pattern)].to_vec();
            starts.sort_unstable();
            assert_eq!(starts, starts_of(word, pattern));
        }
    }
}

#[test]
fn deep_recursion_and_large_alphabets_are_sorted() {
    let (mut shorter, mut fibonacci) = (vec![1], vec![0]);
    while fibonacci.len() < 600 {
        (fibonacci, shorter) = ([&fibonacci[..], &shorter].concat(), fibonacci);
    }
    check(&fibonacci);
    check(&Vec::from_iter((0..700u32).map(u32::trailing_zeros)));
    let mut rng = fastrand::Rng::with_seed(3);
    for spread in [1, 128, 200, i64::MAX] {
        check(&Vec::from_iter(
            (0..2000).map(|_| rng.i64(-spread..=spread)),
        ));
    }
}

#[test]
fn bad_arguments_panic() {
    assert_panics("not ASCII", || sorted_suffixes("\u{e9}"));
    assert_panics("another text", || suffix_lcp("ab", &[0]));
    assert_panics("another text", || suffix_range("ab", &[0], "a"));
}
