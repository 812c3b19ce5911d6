use super::{common_prefix, words};
use crate::support::numbers::assert_panics;
use snippets::rollinghash::*;
use std::collections::{BTreeMap, BTreeSet};

#[test]
fn hashes_are_equal_just_when_the_substrings_are() {
    let words = words();
    let (mut by_hash, mut by_text) = (BTreeMap::new(), BTreeMap::new());
    for (word, other) in words.iter().zip(&words[1..]).step_by(5) {
        let (hashes, n) = (RollingHash::new(word), word.len());
        for l in 0..=n {
            for r in l..=n {
                let (hash, text) = (hashes.hash(l..r), &word[l..r]);
                assert_eq!(*by_hash.entry(hash).or_insert(text), text);
                assert_eq!(*by_text.entry(text).or_insert(hash), hash);
            }
            assert_eq!(hashes.hash(..l) + hashes.hash(l..), TextHash::of(word));
            for (other, j) in [(other, l.min(other.len())), (word, n / 2)] {
                let found = hashes.common_prefix(l, &RollingHash::new(other), j);
                assert_eq!(found, common_prefix(&word[l..], &other[j..]));
            }
        }
    }
    assert_eq!(by_text[&[][..]], TextHash::default());
}

#[test]
fn known_collisions_do_not_collide() {
    let thue_morse = |flip| Vec::from_iter((0..4096u32).map(|i| i.count_ones() % 2 == flip));
    assert_ne!(TextHash::of(thue_morse(0)), TextHash::of(thue_morse(1)));
    let p = (1i128 << 61) - 1;
    let symbols = [
        0,
        1,
        -1,
        p - 1,
        p,
        p + 1,
        -p,
        1 << 60,
        1 << 64,
        1 << 120,
        i128::MIN,
    ];
    let hashes = BTreeSet::from(symbols.map(|symbol| TextHash::of([symbol])));
    assert_eq!(hashes.len(), symbols.len());
}

#[test]
fn every_type_and_thread_gives_the_same_hash() {
    let elsewhere = std::thread::spawn(|| TextHash::of("ab")).join().unwrap();
    assert_eq!(
        [TextHash::of(['a', 'b']), TextHash::of([97u64, 98])],
        [elsewhere; 2]
    );
    assert_eq!(TextHash::of([-1i8]), TextHash::of([-1i64]));
}

#[test]
fn bad_arguments_panic() {
    assert_panics("not ASCII", || RollingHash::new("\u{e9}"));
    let text = RollingHash::new("ab");
    assert_panics("out of range", || text.hash(..=2));
    assert_panics("after its end", || text.common_prefix(0, &text, 3));
}
