use crate::support::numbers::assert_panics;
use snippets::{bitset::*, multiset::*};

#[test]
fn a_multiset_agrees_with_a_sorted_array() {
    let rng = &mut fastrand::Rng::with_seed(1);
    let (mut set, mut plain) = (MultiSet::new(), Vec::new());
    for _ in 0..3000 {
        let (x, copies) = (rng.u8(..6), rng.usize(..4));
        let (from, to) = (
            plain.partition_point(|&y| y < x),
            plain.partition_point(|&y| y <= x),
        );
        assert_eq!((set.count(&x), set.contains(&x)), (to - from, from < to));
        assert_eq!((set.first(), set.last()), (plain.first(), plain.last()));
        assert_eq!((set.len(), set.is_empty()), (plain.len(), plain.is_empty()));
        assert!(set.range(x..).eq(&plain[from..]) && set.iter().rev().eq(plain.iter().rev()));
        assert!(set.counts().values().all(|&count| count > 0));
        assert_eq!(set, MultiSet::from(plain.clone()));
        match rng.u8(..6) {
            0 => assert_eq!(set.pop_last(), plain.pop()),
            1 => assert_eq!(
                set.pop_first(),
                (!plain.is_empty()).then(|| plain.remove(0))
            ),
            2 => assert_eq!(
                set.remove(&x),
                (from < to).then(|| plain.remove(from)).is_some()
            ),
            3 => assert_eq!(
                set.remove_many(&x, copies),
                plain.drain(from..to.min(from + copies)).count()
            ),
            _ => {
                set.insert_many(x, copies);
                plain.splice(from..from, vec![x; copies]);
            }
        }
    }
    assert_panics("overflows", || {
        MultiSet::from(vec![1]).insert_many(2, usize::MAX)
    });
}

fn bits_where(len: usize, test: impl Fn(usize) -> bool) -> BitSet {
    let mut bits = BitSet::new(len);
    for i in 0..len {
        bits.flip(i);
        bits.set(i, test(i));
    }
    bits
}

#[test]
fn a_bitset_agrees_with_an_array_of_bools() {
    let rng = &mut fastrand::Rng::with_seed(1);
    for n in [0, 1, 2, 63, 64, 65, 128, 200] {
        let [p, q] = [2, 40].map(|rarity| Vec::from_iter((0..n).map(|_| rng.u8(..rarity) == 0)));
        let (a, b) = (bits_where(n, |i| p[i]), bits_where(n, |i| q[i]));
        assert!((0..n).all(|i| a[i] == p[i]) && a.len() == n);
        assert!(a.ones().eq((0..n).filter(|&i| p[i])));
        assert_eq!((!&a).count_ones(), p.iter().filter(|&&bit| !bit).count());
        assert_eq!(&a & &b, bits_where(n, |i| p[i] & q[i]));
        assert_eq!(&a | b.clone(), bits_where(n, |i| p[i] | q[i]));
        assert_eq!(a.clone() ^ &b, bits_where(n, |i| p[i] ^ q[i]));
        for k in (0..n + 130).chain([usize::MAX]) {
            assert_eq!(&a << k, bits_where(n, |i| i >= k && p[i - k]));
            assert_eq!(&a >> k, bits_where(n, |i| k < n - i && p[i + k]));
            assert_eq!(b.next_one(k), (k..n).find(|&i| q[i]));
        }
    }
    assert_panics("out of range", || BitSet::new(3)[3]);
    assert_panics("out of range", || BitSet::new(3).set(3, true));
    assert_panics("differ in length", || BitSet::new(3) | BitSet::new(4));
}
