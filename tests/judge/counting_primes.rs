//! The number of primes up to n.

use snippets::fastio::*;
use snippets::primecount::*;

fn main() {
    let (mut input, mut out) = (Reader::stdin(), Writer::stdout());
    out.line(prime_count(input.read::<u64>()));
}
