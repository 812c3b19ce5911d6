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

/// The edges from their lesser ends, in order.
fn normalised(edges: Vec<(usize, usize)>) -> Vec<(usize, usize)> {
    let mut edges = Vec::from_iter(edges.into_iter().map(|(u, v)| (u.min(v), u.max(v))));
    edges.sort_unstable();
    edges
}

fn is_connected(n: usize, edges: &[(usize, usize)]) -> bool {
    let mut labels = Vec::from_iter(0..n);
    for &(u, v) in edges {
        let (old, new) = (labels[u], labels[v]);
        labels
            .iter_mut()
            .filter(|it| **it == old)
            .for_each(|it| *it = new);
    }
    labels.iter().all(|&label| label == labels[0])
}

/// Every graph of `m` edges on 4 vertices, in order.
fn graphs_on_four(m: u32) -> Vec<Vec<(usize, usize)>> {
    let all = [(0, 1), (0, 2), (0, 3), (1, 2), (1, 3), (2, 3)];
    let edges = |set: u32| Vec::from_iter((0..6).filter(|i| set >> i & 1 == 1).map(|i| all[i]));
    let mut graphs = Vec::from_iter((0..64u32).filter(|set| set.count_ones() == m).map(edges));
    graphs.sort();
    graphs
}

#[test]
fn strings_values_trees_and_graphs_are_uniform() {
    assert_uniform(&["a".to_string(), "\u{e9}".to_string()], |r| {
        r.string(1, "a\u{e9}")
    });
    let pairs = |n| {
        Vec::from_iter(
            (0..n * n)
                .map(|i| vec![i / n, i % n])
                .filter(|it| it[0] != it[1]),
        )
    };
    assert_uniform(&pairs(3), |r| r.distinct(2, 0..3));
    assert_uniform(&pairs(4), |r| r.distinct(2, 0..=3));
    assert_uniform(&[vec![(0, 1)], vec![(1, 0)]], |r| r.tree(2));
    assert_uniform(&graphs_on_four(1), |r| normalised(r.graph(4, 1)));
    assert_uniform(&graphs_on_four(5), |r| normalised(r.graph(4, 5)));
    let mut trees = graphs_on_four(3);
    trees.retain(|edges| is_connected(4, edges));
    assert_uniform(&trees, |r| normalised(r.tree(4)));
}

#[test]
fn generated_graphs_have_the_shape_asked_for() {
    let mut random = Random::new(1);
    for n in 0..12usize {
        let tree_size = n.saturating_sub(1);
        for m in tree_size..=n * tree_size / 2 {
            let mut edges = normalised(random.connected_graph(n, m));
            edges.dedup();
            assert!(
                edges.len() == m && is_connected(n, &edges) && edges.iter().all(|(u, v)| u < v)
            );
        }
        let path = random.deep_tree(n, 1);
        let degree = |v| path.iter().filter(|it| it.0 == v || it.1 == v).count();
        assert!(
            path.len() == tree_size && is_connected(n, &path) && (0..n).all(|v| degree(v) <= 2)
        );
    }
    assert_eq!(random.distinct(3, 0..=u128::MAX).len(), 3);
    assert_eq!(random.graph(usize::MAX, 2).len(), 2);
    assert_eq!(
        (random.string(0, ""), random.distinct(0, 'a'..'a')),
        (String::new(), vec![])
    );
}

#[test]
fn asking_for_too_many_panics() {
    assert_panics("only 3", || Random::new(0).distinct(4, 1..=3));
    assert_panics("only 3", || Random::new(0).graph(3, 4));
    assert_panics("n - 1 edges", || Random::new(0).connected_graph(3, 1));
    assert_panics("range is empty", || Random::new(0).deep_tree(2, 0));
}
