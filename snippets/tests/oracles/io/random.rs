use crate::support::numbers::assert_panics;
use snippets::random::*;
use std::collections::BTreeMap;
use std::ops::Bound::{Excluded, Included};

/// Checks that `draw` gives just `values`, each within five standard deviations of its share.
#[track_caller]
fn assert_uniform<T: Ord + std::fmt::Debug>(values: &[T], draw: impl Fn(&mut Random) -> T) {
    let (mut random, mut counts) = (Random::new(7), BTreeMap::new());
    for _ in 0..2500 * values.len() {
        *counts.entry(draw(&mut random)).or_insert(0) += 1;
    }
    assert!(counts.keys().eq(values), "{counts:?}");
    let is_fair = |count| (2250..2750).contains(count);
    assert!(counts.values().all(is_fair), "{counts:?}");
}

#[test]
fn the_stream_is_splitmix64() {
    let mut random = Random::new(0);
    assert_eq!(random.next_u64(), 0xe220_a839_7b1d_cdaf);
    assert_eq!(random.next_u64(), 0x6e78_9e6a_a1b9_65f4);
}

#[test]
fn every_form_of_range_is_uniform() {
    assert_uniform(&[-2, -1, 0, 1], |r| r.range(-2..2));
    assert_uniform(b"abc", |r| r.range(b'a'..=b'c'));
    assert_uniform(&['a', 'b'], |r| r.range('a'..'c'));
    let around_the_gap = ['\u{d7ff}', '\u{e000}'];
    assert_uniform(&around_the_gap, |r| r.range('\u{d7ff}'..='\u{e000}'));
    assert_uniform(&[-1, 0, 1], |r| r.range(-1.0..2.0f64).floor() as i32);
    assert_uniform(&[true], |r| r.range(0.1..=0.1) == 0.1);
    assert_uniform(&[false, true], |r| r.range(f64::MIN..f64::MAX) < 0.0);
    assert_uniform(&[5usize], |r| r.range(5..=5));
    assert_uniform(&[-128i8, -127], |r| r.range(..-126));
    assert_uniform(&[u128::MAX - 1, u128::MAX], |r| r.range(u128::MAX - 1..));
    assert_uniform(&[2, 3], |r| r.range((Excluded(1), Included(3))));
    assert_uniform(&[-2, -1, 0, 1], |r| r.range::<i64>(..) >> 62);
    assert_uniform(&[-2, -1, 0, 1], |r| r.range::<i128>(..) >> 126);
}

/// A remainder would favour the first third of these ranges, and scaling the multiples of 3.
#[test]
fn wide_ranges_have_no_bias() {
    assert_uniform(&[0, 1, 2], |r| r.range(0..3u64 << 62) >> 62);
    assert_uniform(&[0, 1, 2], |r| r.range(0..3u64 << 62) % 3);
    assert_uniform(&[0, 1, 2], |r| r.range(0..3u128 << 126) >> 126);
    assert_uniform(&[0, 1, 2], |r| r.range(0..3u128 << 70) % 3);
}

#[test]
fn floats_picks_and_shuffles_are_uniform() {
    assert_uniform(&[0, 1, 2, 3, 4], |r| (r.float() * 5.0).floor() as i32);
    assert_uniform(&[false, true], |r| r.chance(0.5));
    assert_uniform(&[(false, true)], |r| (r.chance(0.0), r.chance(1.0)));
    assert_uniform(&['x', 'y'], |r| *r.pick(&['x', 'y']));
    assert_uniform(
        &[*b"abc", *b"acb", *b"bac", *b"bca", *b"cab", *b"cba"],
        |r| {
            let mut word = *b"abc";
            r.shuffle(&mut word);
            word
        },
    );
    assert_uniform(&[vec![0, 1], vec![1, 0]], |r| r.permutation(2));
    Random::new(0).shuffle::<u8>(&mut []);
}

#[test]
fn the_clock_gives_a_new_seed_each_time() {
    assert_ne!(
        Random::from_clock().next_u64(),
        Random::from_clock().next_u64()
    );
}

#[test]
fn an_empty_range_panics() {
    assert_panics("range is empty", || Random::new(0).range(3..3));
    assert_panics("range is empty", || Random::new(0).range(1.0..1.0));
    assert_panics("range is empty", || Random::new(0).range(2.0..=1.0));
    assert_panics("two finite ends", || Random::new(0).range(1.0..));
    assert_panics("range is empty", || Random::new(0).range(..i32::MIN));
    assert_panics("range is empty", || *Random::new(0).pick::<u8>(&[]));
}
