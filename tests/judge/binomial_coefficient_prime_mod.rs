//! C(n, k) modulo a prime that is part of the input.

use snippets::binomial::*;
use snippets::dynmodint::*;
use snippets::fastio::*;

const BATCH: usize = 1024;

fn main() {
    let (mut input, mut out) = (Reader::stdin(), Writer::stdout());
    let count: usize = input.read();
    DynModInt::set_modulus(input.read());
    let mut table = Factorials::<DynModInt>::with_capacity(10_000_000);
    // Answering a batch before printing it lets the cache misses of many queries overlap.
    for done in (0..count).step_by(BATCH) {
        let queries: Vec<usize> = input.integers(2 * BATCH.min(count - done));
        let answer = |q: &[usize]| table.choose(q[0], q[1]);
        let answers: Vec<_> = queries.chunks_exact(2).map(answer).collect();
        answers.into_iter().for_each(|x| out.modints([x]));
    }
}
