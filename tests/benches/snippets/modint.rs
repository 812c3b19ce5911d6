//! `ModInt998244353` against ac-library-rs's.

use crate::harness::{measure, Suite};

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
}

/// Combines each value with its neighbour: independent operations, which measure throughput.
fn elementwise<T: Copy>(xs: &[T], op: impl Fn(T, T) -> T) -> T {
    let results: Vec<T> = xs.iter().zip(&xs[1..]).map(|(&a, &b)| op(a, b)).collect();
    std::hint::black_box(results)[COUNT / 2]
}
