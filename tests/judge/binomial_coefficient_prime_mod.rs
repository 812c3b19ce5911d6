//! C(n, k) modulo a prime that is part of the input.

use snippets::binomial::*;
use snippets::dynmodint::*;
use snippets::fastio::*;

fn main() {
    let (mut input, mut out) = (Reader::stdin(), Writer::stdout());
    let count: usize = input.read();
    DynModInt::set_modulus(input.read());
    let queries: Vec<u32> = input.integers(2 * count);
    let largest = queries.iter().copied().max().unwrap_or(0);
    let mut table = Factorials::<DynModInt>::with_capacity(largest as usize);
    // Answering a batch before printing it lets the cache misses of many queries overlap.
    for batch in queries.chunks(1024) {
        let answer = |q: &[u32]| table.choose(q[0] as usize, q[1] as usize);
        let answers: Vec<_> = batch.chunks(2).map(answer).collect();
        answers.into_iter().for_each(|x| out.modints([x]));
    }
}
