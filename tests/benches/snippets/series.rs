//! Power series, against our own convolution: the ratio is one over their cost in convolutions.

use crate::harness::{measure, Suite};
use snippets::convolution::convolution;
use snippets::modint::ModInt998244353 as Mint;
use snippets::series::{series_exp, series_inv, series_log, series_pow};

const TERMS: usize = 500_000;

pub fn run(suite: &Suite) {
    compare(suite, "inverse", 7, |f| series_inv(f, TERMS));
    compare(suite, "log", 1, |f| series_log(f, TERMS));
    compare(suite, "exp", 0, |f| series_exp(f, TERMS));
    compare(suite, "power", 7, |f| series_pow(f, 10u64.pow(18), TERMS));
}

fn compare(suite: &Suite, name: &str, constant_term: u32, operation: fn(&[Mint]) -> Vec<Mint>) {
    suite.case(&format!("series {name}, 500,000 terms"), 1, |case| {
        let mut rng = fastrand::Rng::with_seed(5);
        let mut random = |len| Vec::from_iter((0..len).map(|_| Mint::new(rng.u32(..))));
        let (mut f, a, b) = (random(TERMS), random(1 << 19), random(1 << 19));
        f[0] = Mint::new(constant_term);
        let (ours, unit) = (measure(|| operation(&f)), measure(|| convolution(&a, &b)));
        case.print(ours.seconds, "our convolution, 2^19 by 2^19", unit.seconds);
    });
}
