use super::{common_prefix, starts_of, words};
use crate::support::numbers::assert_panics;
use snippets::{ahocorasick::*, kmp::*, manacher::*};

#[test]
fn borders_and_occurrences_agree_with_comparing_slices() {
    let words = words();
    for word in &words {
        let border = |i: usize| (0..=i).rfind(|&len| word[..=i].ends_with(&word[..len]));
        let each = || 0..word.len();
        assert_eq!(
            prefix_function(word),
            Vec::from_iter(each().flat_map(border))
        );
        assert_eq!(
            z_function(word),
            Vec::from_iter(each().map(|i| common_prefix(word, &word[i..])))
        );
        let inner = &word[word.len() / 3..word.len() / 2];
        for pattern in words[..15].iter().map(Vec::as_slice).chain([inner, word]) {
            assert_eq!(occurrences(word, pattern), starts_of(word, pattern));
        }
    }
}

#[test]
fn palindromes_agree_with_reversing() {
    for word in words() {
        let (found, n) = (Palindromes::new(&word), word.len());
        let (mut lengths, mut count, mut longest) = (vec![0; (2 * n).saturating_sub(1)], 0, 0..0);
        for l in 0..=n {
            assert!(found.is_palindrome(l..l));
            for r in l + 1..=n {
                let is_one = word[l..r].iter().eq(word[l..r].iter().rev());
                assert_eq!(found.is_palindrome(l..r), is_one);
                if is_one {
                    lengths[l + r - 1] = lengths[l + r - 1].max(r - l);
                    count += 1;
                    longest = if r - l > longest.len() { l..r } else { longest };
                }
            }
        }
        assert_eq!(
            (found.lengths(), found.count(), found.longest()),
            (&lengths[..], count, longest)
        );
    }
}

#[test]
fn the_automaton_finds_what_each_pattern_would_alone() {
    let (words, mut rng) = (words(), fastrand::Rng::with_seed(2));
    for text in &words {
        let mut pattern = || {
            let source = if rng.bool() {
                text
            } else {
                &words[rng.usize(..64)]
            };
            let start = rng.usize(..=source.len());
            &source[start..rng.usize(start..=source.len())]
        };
        let patterns = Vec::from_iter((0..text.len() % 7).map(|_| pattern()));
        let automaton = AhoCorasick::new(&patterns);
        let starts = Vec::from_iter(patterns.iter().map(|it| starts_of(text, it)));
        assert_eq!(
            automaton.counts(text),
            Vec::from_iter(starts.iter().map(Vec::len))
        );
        let mut found = automaton.find_all(text);
        let order = |&(start, id): &(usize, usize)| (start + patterns[id].len(), start);
        assert!(found.windows(2).all(|it| order(&it[0]) <= order(&it[1])));
        found.sort_by_key(|&(start, id)| (id, start));
        let all = (0..patterns.len()).flat_map(|id| starts[id].iter().map(move |&at| (at, id)));
        assert_eq!(found, Vec::from_iter(all));

        let state_after = |word: &[u8]| word.iter().fold(0, |at, &c| automaton.next(at, c));
        for (id, pattern) in patterns.iter().enumerate() {
            let state = automaton.state_of(id);
            let suffixes = patterns.iter().filter(|it| pattern.ends_with(it)).count();
            assert_eq!(
                (state, automaton.match_count(state)),
                (state_after(pattern), suffixes)
            );
            assert_eq!(
                automaton.link(state),
                state_after(pattern.get(1..).unwrap_or(&[]))
            );
        }
        assert!((1..automaton.state_count()).all(|state| automaton.link(state) < state));
    }
}

#[test]
fn a_text_is_a_string_or_any_slice() {
    let owned = String::from("aab");
    assert_eq!(occurrences(&owned, b"ab"), [1]);
    assert_eq!(occurrences(owned.as_bytes(), &owned[..1]), [0, 1]);
    assert_eq!(z_function(["to", "be", "to"]), [3, 0, 1]);
    let wide = Vec::from_iter("\u{e9}t\u{e9}".chars());
    assert!(Palindromes::new(&wide).is_palindrome(..));
    assert_eq!(AhoCorasick::new([['\u{e9}']]).counts(wide), [2]);
}

#[test]
fn bad_arguments_panic() {
    assert_panics("not ASCII", || z_function("\u{e9}"));
    assert_panics("not ASCII", || Palindromes::new(String::from("\u{e9}")));
    assert_panics("not ASCII", || AhoCorasick::new(["a", "\u{e9}"]));
    assert_panics("out of range", || {
        Palindromes::new("ab").is_palindrome(0..3)
    });
    assert_panics("out of range", || AhoCorasick::new(["a"]).next(2, b'z'));
}
