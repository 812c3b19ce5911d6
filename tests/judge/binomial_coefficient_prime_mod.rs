//! C(n, k) modulo a prime that is part of the input.

use snippets::binomial::*;
use snippets::dynmodint::*;
use snippets::fastio::*;

fn main() {
    let (mut input, mut out) = (Reader::stdin(), Writer::stdout());
    let count: usize = input.read();
    DynModInt::set_modulus(input.read());
    let queries: Vec<usize> = input.integers(2 * count);
    let largest = queries.iter().copied().max().unwrap_or(0);
    let mut table = Factorials::<DynModInt>::with_capacity(largest);
    // Answering before printing lets the cache misses of many queries overlap.
    let answers: Vec<_> = queries
        .chunks(2)
        .map(|q| table.choose(q[0], q[1]))
        .collect();
    answers.into_iter().for_each(|x| out.modints([x]));
}
