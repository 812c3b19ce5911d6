//! A square root of Y modulo a prime, or -1.

use snippets::fastio::*;
use snippets::modroot::*;

fn main() {
    let (mut input, mut out) = (Reader::stdin(), Writer::stdout());
    let count: usize = input.read();
    for query in input.integers(2 * count).chunks(2) {
        let root = sqrt_mod(query[0], query[1]);
        out.integers([root.map_or(-1, |x| x as i64)]);
    }
}
