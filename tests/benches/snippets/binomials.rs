//! The functions of `binom` in a hot loop, against the tables that a contestant would write.

use crate::harness::{measure, Suite};
use snippets::binom::{binom, factorial, inv_factorial};
use snippets::modint::ModInt998244353 as Mint;

const LIMIT: usize = 200_000;

pub fn run(suite: &Suite) {
    let mut factorials = vec![Mint::ONE];
    (1..=LIMIT).for_each(|i| factorials.push(factorials[i - 1] * i));
    let inverses = Vec::from_iter(factorials.iter().map(|x| x.inv()));
    compare(suite, "`binom`", binom, |n, k| {
        factorials[n] * inverses[k] * inverses[n - k]
    });
    compare(
        suite,
        "`factorial`",
        |n, _| factorial(n),
        |n, _| factorials[n],
    );
    compare(
        suite,
        "`inv_factorial`",
        |n, _| inv_factorial(n),
        |n, _| inverses[n],
    );
}

fn compare(
    suite: &Suite,
    name: &str,
    ours: impl Fn(usize, usize) -> Mint,
    plain: impl Fn(usize, usize) -> Mint,
) {
    /// A sum of weighted terms, as in inclusion and exclusion.
    fn sum(weights: &[Mint], term: impl Fn(usize, usize) -> Mint) -> Mint {
        weights
            .iter()
            .enumerate()
            .map(|(n, &weight)| term(n, n / 3) * weight)
            .sum()
    }
    suite.case(&format!("{name} in a hot loop"), LIMIT, |case| {
        let weights = Vec::from_iter((0..LIMIT).map(Mint::new));
        let (ours, plain) = (
            measure(|| sum(&weights, &ours)),
            measure(|| sum(&weights, &plain)),
        );
        case.compare(&ours, "plain tables", &plain);
    });
}
