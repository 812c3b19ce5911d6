//! Random numbers for test generators and hashing: ranges, shuffles, strings, trees and graphs.
//!
//! The generator is SplitMix64. A seed gives the same values on every system. It is not for
//! secrets.
//!
//! - **Range:** any range of a primitive integer type or of `char`, such as `1..=n`, `'a'..='z'` or
//!   `..`, and any range of `f64` with two finite ends.
//! - **Panics:** on an empty range, on picking from an empty slice, and on asking for more distinct
//!   values or edges than there are.
//! - **Complexity:** expected O(1) for each value, and O(log n) for each distinct value or edge of
//!   a graph.
//! - **Tested:** against SplitMix64's definition, and for uniformity.
//!
//! ```
//! use snippets::random::*;
//!
//! let mut random = Random::new(1); // in a generator: Random::from_args()
//! let n: usize = random.range(2..=10);
//! let mut order: Vec<usize> = (1..=n).collect();
//! random.shuffle(&mut order);
//! assert!(order.contains(&n) && random.float() < 1.0);
//! assert_eq!((random.tree(n).len(), random.string(n, "ab").len()), (n - 1, n));
//! ```
#![doc(alias = "rng")]
#![doc(alias = "shuffle")]
#![doc(alias = "generator")]

use std::collections::{hash_map::RandomState, BTreeSet};
use std::hash::{BuildHasher, Hash, Hasher};
use std::ops::{Bound, RangeBounds};

/// A source of random numbers.
#[derive(Clone, Debug)]
pub struct Random {
    state: u64,
}

impl Random {
    /// The same values for the same seed.
    pub const fn new(seed: u64) -> Self {
        Random { state: seed }
    }

    /// Seeded by the program's first argument, or by the clock if there is none.
    ///
    /// An argument that is a `u64` is the seed, and any other text is hashed to one.
    pub fn from_args() -> Self {
        let argument = match std::env::args_os().nth(1) {
            Some(argument) => argument.to_string_lossy().into_owned(),
            None => return Self::from_clock(),
        };
        let mix = |hash: u64, byte: u8| Self::new(hash ^ byte as u64).next_u64();
        let hashed = |_| argument.bytes().fold(0, mix);
        Self::new(argument.parse().unwrap_or_else(hashed))
    }

    /// Different values for each call and each run, so that a hack cannot foresee them.
    pub fn from_clock() -> Self {
        // The hasher's own random keys make up for a coarse clock.
        let mut hasher = RandomState::new().build_hasher();
        (std::time::SystemTime::now(), std::process::id()).hash(&mut hasher);
        Self::new(hasher.finish())
    }

    /// Any `u64`.
    #[inline]
    pub fn next_u64(&mut self) -> u64 {
        self.state = self.state.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let x = (self.state ^ (self.state >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let x = (x ^ (x >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        x ^ (x >> 31)
    }

    /// An integer, `char` or `f64` in `range`, each as likely as any other.
    #[inline]
    #[track_caller]
    pub fn range<T: RandomValue>(&mut self, range: impl RangeBounds<T>) -> T {
        T::drawn(self, range).expect("random: the range is empty")
    }

    /// The place of a value in `range`, where `place` numbers all values from 0 to `max`.
    #[inline]
    fn place_in<T: Copy>(
        &mut self,
        range: impl RangeBounds<T>,
        place: impl Fn(T) -> u128,
        max: u128,
    ) -> Option<u128> {
        let first = match range.start_bound() {
            Bound::Included(&start) => place(start),
            Bound::Excluded(&start) => place(start).checked_add(1)?,
            Bound::Unbounded => 0,
        };
        let last = match range.end_bound() {
            Bound::Included(&end) => place(end),
            Bound::Excluded(&end) => place(end).checked_sub(1)?,
            Bound::Unbounded => max,
        };
        Some(first + self.up_to(last.checked_sub(first)?))
    }

    /// A number from 0 to `last`. Drawing again, where a remainder would do, avoids bias.
    #[inline]
    fn up_to(&mut self, last: u128) -> u128 {
        loop {
            let word = self.next_u64() as u128;
            if last < u64::MAX as u128 {
                // Lemire's method: scale, and refuse the 2^64 mod count draws that are left over.
                let (count, scaled) = (last as u64 + 1, word * (last + 1));
                if scaled as u64 >= count || scaled as u64 >= count.wrapping_neg() % count {
                    return scaled >> 64;
                }
            } else {
                let wide = (word << 64 | self.next_u64() as u128) >> last.leading_zeros();
                if wide <= last {
                    return wide;
                }
            }
        }
    }

    /// A float from 0 up to, but not including, 1.
    #[inline]
    pub fn float(&mut self) -> f64 {
        (self.next_u64() >> 11) as f64 / (1u64 << 53) as f64
    }

    /// `true` with the given probability.
    pub fn chance(&mut self, probability: f64) -> bool {
        self.float() < probability
    }

    /// One of `items`.
    #[track_caller]
    pub fn pick<'a, T>(&mut self, items: &'a [T]) -> &'a T {
        &items[self.range(0..items.len())]
    }

    /// Puts `items` in a random order, each as likely as any other.
    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        for i in 1..items.len() {
            items.swap(i, self.range(0..=i));
        }
    }

    /// The numbers `0..n` in a random order.
    pub fn permutation(&mut self, n: usize) -> Vec<usize> {
        let mut order: Vec<usize> = (0..n).collect();
        self.shuffle(&mut order);
        order
    }

    /// `len` characters, each one of `alphabet`.
    #[track_caller]
    pub fn string(&mut self, len: usize, alphabet: &str) -> String {
        let alphabet: Vec<char> = alphabet.chars().collect();
        (0..len).map(|_| *self.pick(&alphabet)).collect()
    }

    /// `count` different integers or `char`s of `range`, such as `1..=n`, in a random order.
    #[track_caller]
    pub fn distinct<T: RandomValue + Ord + Copy>(
        &mut self,
        count: usize,
        range: impl RangeBounds<T> + Iterator<Item = T> + Clone,
    ) -> Vec<T> {
        let draw = |random: &mut Self| random.range(range.clone());
        self.extended(Vec::new(), count, range.clone(), draw)
    }

    /// The edges of a tree on `0..n`. Each tree is as likely as any other, and about sqrt(n) deep.
    pub fn tree(&mut self, n: usize) -> Vec<(usize, usize)> {
        // Aldous and Broder's walk on the complete graph, which goes straight to each new vertex.
        self.tree_by(n, |random, v| random.range(0..n).min(v - 1))
    }

    /// The edges of a tree on `0..n` that grows by joining each vertex to one of the last `reach`.
    ///
    /// A reach of 1 gives a path, and one of `n` a tree about log(n) deep.
    #[track_caller]
    pub fn deep_tree(&mut self, n: usize, reach: usize) -> Vec<(usize, usize)> {
        self.tree_by(n, |random, v| random.range(v.saturating_sub(reach)..v))
    }

    /// `m` undirected edges on `0..n`, with no loop and none twice. To make a DAG, direct each edge
    /// from its lesser end.
    #[track_caller]
    pub fn graph(&mut self, n: usize, m: usize) -> Vec<(usize, usize)> {
        self.graph_with(Vec::new(), n, m)
    }

    /// The same as `graph`, but connected: a `tree` and more edges. Panics if `m < n - 1`.
    #[track_caller]
    pub fn connected_graph(&mut self, n: usize, m: usize) -> Vec<(usize, usize)> {
        assert!(m + 1 >= n, "random: a connected graph needs n - 1 edges");
        let tree = self.tree(n).into_iter();
        self.graph_with(tree.map(|(u, v)| (u.min(v), u.max(v))).collect(), n, m)
    }

    fn tree_by(
        &mut self,
        n: usize,
        parent: impl Fn(&mut Self, usize) -> usize,
    ) -> Vec<(usize, usize)> {
        let names = self.permutation(n);
        let edges = (1..n).map(|v| (names[parent(self, v)], names[v])).collect();
        self.scrambled(edges)
    }

    #[track_caller]
    fn graph_with(
        &mut self,
        edges: Vec<(usize, usize)>,
        n: usize,
        m: usize,
    ) -> Vec<(usize, usize)> {
        let all = (0..n).flat_map(|v| (0..v).map(move |u| (u, v)));
        let draw = |random: &mut Self| {
            let (u, v) = (random.range(0..n - 1), random.range(0..n));
            if u < v {
                (u, v)
            } else {
                (v, u + 1)
            }
        };
        let edges = self.extended(edges, m, all, draw);
        self.scrambled(edges)
    }

    /// Shuffles the edges, and the two ends of each.
    fn scrambled(&mut self, mut edges: Vec<(usize, usize)>) -> Vec<(usize, usize)> {
        self.shuffle(&mut edges);
        let turned = |(u, v)| if self.chance(0.5) { (u, v) } else { (v, u) };
        edges.into_iter().map(turned).collect()
    }

    /// Adds new values of `all` to `chosen` until it has `count`. `draw` gives any one of `all`.
    #[track_caller]
    fn extended<T: Ord + Copy>(
        &mut self,
        mut chosen: Vec<T>,
        count: usize,
        all: impl Iterator<Item = T>,
        draw: impl Fn(&mut Self) -> T,
    ) -> Vec<T> {
        let mut seen: BTreeSet<T> = chosen.iter().copied().collect();
        let mut few: Vec<T> = all.take(count.saturating_mul(2)).collect();
        assert!(
            count <= few.len(),
            "random: there are only {} to choose from",
            few.len()
        );
        if few.len() / 2 < count {
            // Most draws would repeat a value.
            self.shuffle(&mut few);
            chosen.extend(few.into_iter().filter(|value| !seen.contains(value)));
            chosen.truncate(count);
        }
        while chosen.len() < count {
            chosen.extend(Some(draw(self)).filter(|&value| seen.insert(value)));
        }
        chosen
    }
}

/// What `Random::range` can draw: a primitive integer, a `char` or an `f64`.
pub trait RandomValue: Sized {
    /// A value in `range`, unless it is empty.
    #[doc(hidden)]
    fn drawn(random: &mut Random, range: impl RangeBounds<Self>) -> Option<Self>;
}

macro_rules! random_integers {
    ($($int:ty)*) => {$(
        impl RandomValue for $int {
            #[inline]
            fn drawn(random: &mut Random, range: impl RangeBounds<Self>) -> Option<Self> {
                let place = |n: Self| n.abs_diff(Self::MIN) as u128;
                let offset = random.place_in(range, place, place(Self::MAX))?;
                Some(Self::MIN.wrapping_add(offset as Self))
            }
        }
    )*};
}
random_integers!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);

impl RandomValue for char {
    fn drawn(random: &mut Random, range: impl RangeBounds<Self>) -> Option<Self> {
        // The 0x800 surrogates from 0xd800 on are no characters.
        let gap = |code: u32| if code < 0xd800 { 0 } else { 0x800 };
        let place = |c: char| (c as u32 - gap(c as u32)) as u128;
        let code = random.place_in(range, place, place(char::MAX))? as u32;
        char::from_u32(code + gap(code))
    }
}

impl RandomValue for f64 {
    fn drawn(random: &mut Random, range: impl RangeBounds<Self>) -> Option<Self> {
        let limit = |bound: Bound<&f64>| match bound {
            Bound::Included(&x) | Bound::Excluded(&x) if x.is_finite() => x,
            _ => panic!("random: a range of floats needs two finite ends"),
        };
        let (low, high) = (limit(range.start_bound()), limit(range.end_bound()));
        // Rounding may give an end that is left out. Only an empty range does so every time.
        let shares = std::iter::repeat_with(|| random.float()).take(200);
        let mut values = shares.map(|t| (low * (1.0 - t) + high * t).max(low).min(high));
        values.find(|x| range.contains(x))
    }
}
