//! Long, lopsided and short convolutions, against ac-library-rs.

use crate::flint::{self, Job};
use crate::harness::{repeat, Suite, Timed};
use ac_library::{ButterflyCache, Mod1000000007, Mod998244353, Modulus, StaticModInt};
use snippets::convolution::convolution;
use snippets::modint::ModInt;
use std::cell::RefCell;
use std::thread::LocalKey;

pub fn run(suite: &Suite) {
    let ntt = |work: &str, lens| {
        compare::<998_244_353, Mod998244353>(suite, work, lens, ac_library::convolution);
    };
    ntt("convolution, 2^19 by 2^19", [1 << 19; 2]);
    ntt("convolution, 100 by 100,000", [100, 100_000]);
    for len in [1000, 64, 16, 8, 2] {
        ntt(&format!("convolution, {len} by {len}"), [len; 2]);
    }
    let work = "convolution mod 1000000007, 2^19 by 2^19";
    compare::<1_000_000_007, Mod1000000007>(suite, work, [1 << 19; 2], by_three_primes);
}

/// ac-library-rs has no convolution modulo 1000000007, so this joins three of its transforms.
fn by_three_primes(a: &[Billion7], b: &[Billion7]) -> Vec<Billion7> {
    fn modulo<P: Modulus>(a: &[Billion7], b: &[Billion7]) -> Vec<StaticModInt<P>> {
        let [a, b] = [a, b].map(|f| {
            f.iter()
                .map(|x| StaticModInt::new(x.val()))
                .collect::<Vec<_>>()
        });
        ac_library::convolution(&a, &b)
    }
    let (p1, p2) = (Mod167772161::VALUE as u64, Mod469762049::VALUE as u64);
    let (over_p1, over_p1_p2) = (
        StaticModInt::new(p1).inv(),
        StaticModInt::new(p1 * p2).inv(),
    );
    let (r1, r2) = (modulo::<Mod167772161>(a, b), modulo::<Mod469762049>(a, b));
    let residues = r1.into_iter().zip(r2).zip(modulo::<Mod998244353>(a, b));
    let joined = residues.map(|((x1, x2), x3)| {
        let low = x1.val() as u64 + p1 * ((x2 - x1.val()) * over_p1).val() as u64;
        Billion7::new(p1 * p2) * ((x3 - low) * over_p1_p2).val() + low
    });
    joined.collect()
}

macro_rules! peer_modulus {
    ($name:ident, $value:expr) => {
        #[derive(Clone, Copy, PartialEq, Eq)]
        enum $name {}

        impl Modulus for $name {
            const VALUE: u32 = $value;
            const HINT_VALUE_IS_PRIME: bool = true;

            fn butterfly_cache() -> &'static LocalKey<RefCell<Option<ButterflyCache<Self>>>> {
                thread_local!(static CACHE: RefCell<Option<ButterflyCache<$name>>> = RefCell::default());
                &CACHE
            }
        }
    };
}
peer_modulus!(Mod167772161, 167_772_161);
peer_modulus!(Mod469762049, 469_762_049);

type Billion7 = StaticModInt<Mod1000000007>;
type Peer<P> = fn(&[StaticModInt<P>], &[StaticModInt<P>]) -> Vec<StaticModInt<P>>;

fn compare<const M: u32, P: Modulus>(suite: &Suite, work: &str, lens: [usize; 2], peer: Peer<P>) {
    let calls = (20_000 / (lens[0] + lens[1])).max(1);
    suite.case(work, calls, |case| {
        let mut rng = fastrand::Rng::with_seed(1);
        let inputs = lens.map(|len| (0..len).map(|_| rng.u32(..M)).collect::<Vec<_>>());
        let ours = time(calls, &inputs, ModInt::<M>::new, convolution, ModInt::val);
        let theirs = time(calls, &inputs, StaticModInt::new, peer, StaticModInt::val);
        case.compare(&ours, "ac-library-rs", &theirs);
        // On short operands Python's own overhead would be timed.
        if lens[1] >= 1000 {
            let [a, b] = &inputs;
            flint::compare(case, &ours, Job::Convolution { a, b }, M);
        }
    });
}

fn time<T>(
    calls: usize,
    inputs: &[Vec<u32>; 2],
    wrap: fn(u32) -> T,
    convolve: impl Fn(&[T], &[T]) -> Vec<T>,
    val: fn(T) -> u32,
) -> Timed<Vec<u32>> {
    let [a, b] = inputs
        .each_ref()
        .map(|values| values.iter().copied().map(wrap).collect::<Vec<_>>());
    let timed = repeat(calls, || convolve(&a, &b));
    timed.map(|product| product.into_iter().map(val).collect())
}
