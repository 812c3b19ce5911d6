//! `ModInt998244353` against ac-library-rs's, and `ModInt64` against reductions written by hand.

use crate::harness::{measure, Suite};
use snippets::modint64::{ModInt61, ModInt64};

/// Too many values for a branch predictor to learn.
const COUNT: usize = 100_000;

pub fn run(suite: &Suite) {
    let mut rng = fastrand::Rng::with_seed(1);
    let values: Vec<u32> = (0..COUNT).map(|_| rng.u32(1..998244353)).collect();

    // Times the same code on both types; it maps a slice of modints to one modint.
    macro_rules! case {
        ($work:expr, |$xs:ident| $body:expr) => {
            suite.case($work, COUNT, |case| {
                let $xs: Vec<_> = values
                    .iter()
                    .map(snippets::modint::ModInt998244353::new)
                    .collect();
                let ours = measure(|| $body.val());
                let $xs: Vec<_> = values
                    .iter()
                    .map(|&x| ac_library::ModInt998244353::new(x))
                    .collect();
                case.compare(&ours, "ac-library-rs", &measure(|| $body.val()));
            })
        };
    }

    for bits in [60, 29] {
        let exps: Vec<_> = (0..COUNT)
            .map(|_| rng.u64(1 << (bits - 1)..1 << bits))
            .collect();
        case!(&format!("ModInt pow, {bits}-bit exponents"), |xs| {
            xs.iter()
                .zip(&exps)
                .fold(xs[0], |sum, (x, &exp)| sum + x.pow(exp))
        });
    }
    case!("ModInt inverse", |xs| xs
        .iter()
        .fold(xs[0], |sum, x| sum + x.inv()));
    case!("ModInt addition, running sum", |xs| xs
        .iter()
        .fold(xs[0], |sum, &x| sum + x));
    case!("ModInt multiplication, running product", |xs| xs
        .iter()
        .fold(xs[0], |product, &x| product * x));
    case!("ModInt addition, elementwise", |xs| elementwise(
        &xs,
        |a, b| a + b
    ));
    case!("ModInt multiplication, elementwise", |xs| elementwise(
        &xs,
        |a, b| a * b
    ));

    const MERSENNE: u64 = ModInt61::modulus();
    let below = |x: u64| if x >= MERSENNE { x - MERSENNE } else { x };
    let fold = |t: u128| below((t >> 61) as u64 + (t as u64 & MERSENNE));
    wide_cases::<MERSENNE>(suite, "ModInt61", "shift and add", fold, below);
    const PRIME: u64 = 10u64.pow(18) + 3;
    let below = |x: u64| if x >= PRIME { x - PRIME } else { x };
    let divide = |t: u128| (t % PRIME as u128) as u64;
    wide_cases::<PRIME>(suite, "ModInt64", "u128 remainder", divide, below);
}

/// Times `ModInt64<M>` against a peer's reductions of a product and of a sum.
fn wide_cases<const M: u64>(
    suite: &Suite,
    name: &str,
    peer: &str,
    of_product: impl Fn(u128) -> u64,
    of_sum: impl Fn(u64) -> u64,
) {
    let mut rng = fastrand::Rng::with_seed(1);
    let plain: Vec<u64> = (0..COUNT).map(|_| rng.u64(1..M)).collect();
    let xs: Vec<_> = plain.iter().map(ModInt64::<M>::new).collect();
    let times = |a: u64, b: u64| of_product(a as u128 * b as u128);
    suite.case(&format!("{name} polynomial hash"), COUNT, |case| {
        let ours = measure(|| xs.iter().fold(xs[1], |h, &x| h * xs[0] + x).val());
        let step = |h, &x: &u64| of_sum(times(h, plain[0]) + x);
        case.compare(&ours, peer, &measure(|| plain.iter().fold(plain[1], step)));
    });
    let work = format!("{name} multiplication, elementwise");
    suite.case(&work, COUNT, |case| {
        let ours = measure(|| elementwise(&xs, |a, b| a * b).val());
        case.compare(&ours, peer, &measure(|| elementwise(&plain, times)));
    });
}

/// Combines each value with its neighbour: independent operations, which measure throughput.
fn elementwise<T: Copy>(xs: &[T], op: impl Fn(T, T) -> T) -> T {
    let results: Vec<T> = xs.iter().zip(&xs[1..]).map(|(&a, &b)| op(a, b)).collect();
    std::hint::black_box(results)[COUNT / 2]
}
