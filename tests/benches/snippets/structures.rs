//! The union-find, the Fenwick tree and the segment trees against ac-library-rs's. Each case builds
//! the structure, and then takes turns at changing it and asking it.

use crate::harness::{measure, Suite};
use ac_library::{Additive, Dsu, FenwickTree, LazySegtree, MapMonoid, Min, Monoid, Segtree};
use snippets::{fenwick::*, lazysegmenttree::*, rangetrees::*, segmenttree::*, unionfind::*};

type Mint = snippets::modint::ModInt998244353;
type TheirMint = ac_library::ModInt998244353;

const N: usize = 200_000;

/// A range `l..r` and a value.
type Step = (usize, usize, i64);

struct Composition;

impl Monoid for Composition {
    type S = (TheirMint, TheirMint);
    fn identity() -> Self::S {
        (1.into(), 0.into())
    }
    fn binary_operation(&(a, b): &Self::S, &(c, d): &Self::S) -> Self::S {
        (a * c, b * c + d)
    }
}

/// A sum and its number of terms.
struct CountedSum;

impl Monoid for CountedSum {
    type S = (TheirMint, u32);
    fn identity() -> Self::S {
        (0.into(), 0)
    }
    fn binary_operation(a: &Self::S, b: &Self::S) -> Self::S {
        (a.0 + b.0, a.1 + b.1)
    }
}

impl MapMonoid for Composition {
    type M = CountedSum;
    type F = (TheirMint, TheirMint);
    fn identity_map() -> Self::F {
        <Composition as Monoid>::identity()
    }
    fn mapping(&(b, c): &Self::F, &(sum, len): &(TheirMint, u32)) -> (TheirMint, u32) {
        (b * sum + c * TheirMint::raw(len), len)
    }
    fn composition(new: &Self::F, old: &Self::F) -> Self::F {
        <Composition as Monoid>::binary_operation(old, new)
    }
}

struct AddUnderMin;

impl MapMonoid for AddUnderMin {
    type M = Min<i64>;
    type F = i64;
    fn identity_map() -> i64 {
        0
    }
    fn mapping(added: &i64, least: &i64) -> i64 {
        added + least
    }
    fn composition(new: &i64, old: &i64) -> i64 {
        new + old
    }
}

/// Changes and asks in turns, and returns a digest of the answers.
fn play<S>(
    steps: &[Step],
    mut structure: S,
    change: impl Fn(&mut S, Step),
    ask: impl Fn(&mut S, Step) -> i64,
) -> i64 {
    steps.chunks_exact(2).fold(0, |digest, pair| {
        change(&mut structure, pair[0]);
        digest
            .wrapping_mul(3)
            .wrapping_add(ask(&mut structure, pair[1]))
    })
}

pub fn run(suite: &Suite) {
    let mut rng = fastrand::Rng::with_seed(1);
    let values = Vec::from_iter((0..N).map(|_| rng.i64(..).rem_euclid(1 << 29)));
    let steps = Vec::from_iter(values.iter().map(|&x| {
        let (a, b) = (rng.usize(..N), rng.usize(..N));
        (a.min(b), a.max(b), x)
    }));

    macro_rules! case {
        ($work:expr, ours($($ours:expr),*), theirs($($theirs:expr),*)) => {
            suite.case($work, N, |case| {
                let ours = measure(|| play(&steps, $($ours),*));
                case.compare(&ours, "ac-library-rs", &measure(|| play(&steps, $($theirs),*)));
            })
        };
    }

    case!(
        "structures: union-find",
        ours(
            UnionFind::new(N),
            |s, (l, r, _)| _ = s.union(l, r),
            |s, (l, r, _)| s.same(l, r) as i64
        ),
        theirs(
            Dsu::new(N),
            |s, (l, r, _)| _ = s.merge(l, r),
            |s, (l, r, _)| s.same(l, r) as i64
        )
    );
    case!(
        "structures: Fenwick tree",
        ours(
            Fenwick::new(N),
            |t, (l, _, x)| t.add(l, x),
            |t, (l, r, _)| t.sum(l..r)
        ),
        theirs(
            FenwickTree::new(N, 0),
            |t, (l, _, x)| t.add(l, x),
            |t, (l, r, _)| t.sum(l..r)
        )
    );
    case!(
        "structures: segment tree, least",
        ours(
            SegmentTree::new(&values, i64::MAX, i64::min),
            |t, (l, _, x)| t.set(l, x),
            |t, (l, r, _)| t.fold(l..r)
        ),
        theirs(
            Segtree::<Min<i64>>::from(values.clone()),
            |t, (l, _, x)| t.set(l, x),
            |t, (l, r, _)| t.prod(l..r)
        )
    );
    case!(
        "structures: segment tree, linear maps",
        ours(
            SegmentTree::new(
                Vec::from_iter(values.iter().map(|&x| (Mint::new(x), Mint::ONE))),
                (Mint::ONE, Mint::ZERO),
                |(a, b), (c, d)| (a * c, b * c + d)
            ),
            |t, (l, r, x)| t.set(l, (x.into(), r.into())),
            |t, (l, r, _)| t.fold(l..r).1.val() as i64
        ),
        theirs(
            Segtree::<Composition>::from(Vec::from_iter(
                values.iter().map(|&x| (x.into(), 1.into()))
            )),
            |t, (l, r, x)| t.set(l, (x.into(), r.into())),
            |t, (l, r, _)| t.prod(l..r).1.val() as i64
        )
    );
    case!(
        "structures: segment tree, search",
        ours(
            SegmentTree::new(&values, 0, |a, b| a + b),
            |t, (l, _, x)| t.set(l, x),
            |t, (l, r, x)| (t.max_right(l, |sum| sum <= x << 14)
                + t.min_left(r, |sum| sum <= x << 14)) as i64
        ),
        theirs(
            Segtree::<Additive<i64>>::from(values.clone()),
            |t, (l, _, x)| t.set(l, x),
            |t, (l, r, x)| (t.max_right(l, |&sum| sum <= x << 14)
                + t.min_left(r, |&sum| sum <= x << 14)) as i64
        )
    );

    let add_under_min = || {
        LazySegmentTree::new(
            &values,
            i64::MAX,
            i64::min,
            0,
            |d, x, _| d + x,
            |d, e| d + e,
        )
    };
    let their_add_under_min = || LazySegtree::<AddUnderMin>::from(values.clone());
    case!(
        "structures: lazy tree, add and least",
        ours(
            add_under_min(),
            |t, (l, r, x)| t.apply(l..r, x),
            |t, (l, r, _)| t.fold(l..r)
        ),
        theirs(
            their_add_under_min(),
            |t, (l, r, x)| t.apply_range(l..r, x),
            |t, (l, r, _)| t.prod(l..r)
        )
    );
    case!(
        "structures: lazy tree, RangeMin",
        ours(
            RangeMin::new(&values),
            |t, (l, r, x)| t.add(l..r, x),
            |t, (l, r, _)| t.min(l..r)
        ),
        theirs(
            their_add_under_min(),
            |t, (l, r, x)| t.apply_range(l..r, x),
            |t, (l, r, _)| t.prod(l..r)
        )
    );
    case!(
        "structures: lazy tree, set and search",
        ours(
            add_under_min(),
            |t, (l, _, x)| t.set(l, x),
            |t, (l, r, x)| (t.max_right(l, |min| min > x >> 14)
                + t.min_left(r, |min| min > x >> 14)) as i64
        ),
        theirs(
            their_add_under_min(),
            |t, (l, _, x)| t.set(l, x),
            |t, (l, r, x)| (t.max_right(l, |min| min > x >> 14)
                + t.min_left(r, |min| min > x >> 14)) as i64
        )
    );
    case!(
        "structures: lazy tree, linear maps and sum",
        ours(
            LazySegmentTree::new(
                Vec::from_iter(values.iter().map(Mint::new)),
                Mint::ZERO,
                |a, b| a + b,
                (Mint::ONE, Mint::ZERO),
                |(b, c), sum, len| b * sum + c * Mint::raw(len as u32),
                |new, old| (new.0 * old.0, new.0 * old.1 + new.1)
            ),
            |t, (l, r, x)| t.apply(l..r, (x.into(), r.into())),
            |t, (l, r, _)| t.fold(l..r).val() as i64
        ),
        theirs(
            LazySegtree::<Composition>::from(Vec::from_iter(values.iter().map(|&x| (x.into(), 1)))),
            |t, (l, r, x)| t.apply_range(l..r, (x.into(), r.into())),
            |t, (l, r, _)| t.prod(l..r).0.val() as i64
        )
    );
}
