//! The number of primes up to n, and every a-th of them.

use snippets::fastio::*;
use snippets::primecount::*;
use snippets::segsieve::*;

fn main() {
    let (mut input, mut out) = (Reader::stdin(), Writer::stdout());
    let (n, a, b): (usize, usize, usize) = input.tuple();
    let chosen: Vec<_> = primes_in(..=n).skip(b).step_by(a).collect();
    out.words([prime_count(n), chosen.len()]);
    out.integers(chosen);
}
