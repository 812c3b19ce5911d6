use super::LENGTHS;
use crate::support::numbers::assert_panics;
use snippets::{modint::*, potentials::*, rollback::*, unionfind::*};
use std::fmt::Debug;
use std::ops::{Add, Sub};

/// Each member's label is the least member of its set.
#[derive(Clone)]
struct Labels(Vec<usize>);

impl Labels {
    fn new(n: usize) -> Self {
        Labels((0..n).collect())
    }

    fn union(&mut self, a: usize, b: usize) -> bool {
        let (low, high) = (self.0[a].min(self.0[b]), self.0[a].max(self.0[b]));
        self.members(high).into_iter().for_each(|i| self.0[i] = low);
        low != high
    }

    fn members(&self, a: usize) -> Vec<usize> {
        (0..self.0.len())
            .filter(|&i| self.0[i] == self.0[a])
            .collect()
    }

    fn groups(&self) -> Vec<Vec<usize>> {
        let leaders = (0..self.0.len()).filter(|&i| self.0[i] == i);
        leaders.map(|i| self.members(i)).collect()
    }
}

#[test]
fn union_find_agrees_with_relabelling() {
    let rng = &mut fastrand::Rng::with_seed(1);
    for n in LENGTHS {
        let (mut sets, mut labels) = (UnionFind::new(n), Labels::new(n));
        for _ in 0..2 * n {
            let (a, b) = (rng.usize(..n), rng.usize(..n));
            assert_eq!(sets.same(a, b), labels.0[a] == labels.0[b]);
            assert_eq!(sets.union(a, b), labels.union(a, b));
            assert_eq!(sets.size(a), labels.members(a).len());
            assert!(labels.members(a).contains(&sets.find(a)));
            assert_eq!(sets.clone().groups(), labels.groups());
        }
        assert_eq!(
            (sets.count(), sets.groups()),
            (labels.groups().len(), labels.groups())
        );
    }
}

#[test]
fn rolling_back_restores_each_earlier_state() {
    let rng = &mut fastrand::Rng::with_seed(1);
    assert_eq!(RollbackUnionFind::new(0).count(), 0);
    for &n in &LENGTHS[1..] {
        let (mut sets, mut states) = (RollbackUnionFind::new(n), vec![Labels::new(n)]);
        for _ in 0..200 {
            let (a, b) = (rng.usize(..n), rng.usize(..n));
            let mut labels = states[sets.snapshot()].clone();
            assert_eq!(sets.same(a, b), labels.0[a] == labels.0[b]);
            assert_eq!(sets.size(a), labels.members(a).len());
            assert_eq!(sets.count(), labels.groups().len());
            assert_eq!(sets.union(a, b), labels.union(a, b));
            states.push(labels);
            if rng.u8(..4) == 0 {
                sets.undo();
                states.pop();
            } else if rng.u8(..30) == 0 {
                states.truncate(rng.usize(1..=states.len()));
                sets.rollback(states.len() - 1);
            }
            assert_eq!(sets.snapshot(), states.len() - 1);
        }
    }
}

/// A group that does not commute.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Shuffle([usize; 4]);

impl Default for Shuffle {
    fn default() -> Self {
        Shuffle([0, 1, 2, 3])
    }
}

impl Add for Shuffle {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Shuffle(self.0.map(|i| other.0[i]))
    }
}

impl Sub for Shuffle {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Shuffle(
            self.0
                .map(|i| other.0.iter().position(|&j| j == i).unwrap()),
        )
    }
}

fn check_potentials<T>(any: impl Fn(&mut fastrand::Rng) -> T)
where
    T: Copy + Debug + Default + PartialEq + Add<Output = T> + Sub<Output = T> + 'static,
{
    let rng = &mut fastrand::Rng::with_seed(1);
    for n in LENGTHS {
        let (mut sets, mut labels) = (PotentialUnionFind::new(n), Labels::new(n));
        let hidden = Vec::from_iter((0..n).map(|_| any(rng)));
        for _ in 0..4 * n {
            let (a, b, guess) = (rng.usize(..n), rng.usize(..n), any(rng));
            let (known, truth) = (labels.0[a] == labels.0[b], hidden[a] - hidden[b]);
            assert_eq!(
                (sets.same(a, b), sets.difference(a, b)),
                (known, known.then_some(truth))
            );
            assert!(sets.union(a, b, truth));
            assert_eq!(sets.union(a, b, guess), guess == truth);
            labels.union(a, b);
            assert_eq!(sets.size(a), labels.members(a).len());
        }
    }
}

#[test]
fn potentials_recover_hidden_differences() {
    check_potentials(|rng| rng.i64(-99..99));
    check_potentials(|rng| ModInt::<2>::new(rng.u8(..)));
    check_potentials(|rng| {
        let mut shuffle = Shuffle::default();
        rng.shuffle(&mut shuffle.0);
        shuffle
    });
}

#[test]
fn misuse_panics() {
    assert_panics("index 3 is out of range for length 3", || {
        UnionFind::new(3).union(0, 3)
    });
    assert_panics("2^31", || UnionFind::new(usize::MAX));
    assert_panics("out of range", || RollbackUnionFind::new(0).find(0));
    assert_panics("no union", || RollbackUnionFind::new(2).undo());
    assert_panics("already undone", || RollbackUnionFind::new(2).rollback(1));
    assert_panics("out of range", || PotentialUnionFind::new(1).union(0, 1, 0));
    assert_panics("a sum overflows", || {
        let mut sets = PotentialUnionFind::new(3);
        (
            sets.union(0, 1, 100i8),
            sets.union(1, 2, 100),
            sets.difference(0, 2),
        )
    });
}
