//! The least value of (a x + b) mod m for x below n.

use snippets::fastio::*;
use snippets::minmod::*;

fn main() {
    let (mut input, mut out) = (Reader::stdin(), Writer::stdout());
    for _ in 0..input.read() {
        let (n, m, a, b) = input.tuple();
        out.line(min_of_mod(n, m, a, b));
    }
}
