//! The number of primes up to n, and every a-th of them.

use snippets::fastio::*;
use snippets::primecount::*;
use snippets::segsieve::*;

fn main() {
    let (mut input, mut out) = (Reader::stdin(), Writer::stdout());
    let (n, a, b): (usize, usize, usize) = input.tuple();
    let count = prime_count(n);
    out.words([count, (count + a - 1 - b) / a]);
    out.integers(primes_in(..=n).skip(b).step_by(a));
}
