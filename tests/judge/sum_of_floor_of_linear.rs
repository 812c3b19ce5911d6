//! The sum of (A i + B) / M, rounded down, for i below N.

use snippets::fastio::*;
use snippets::floorsum::*;

fn main() {
    let (mut input, mut out) = (Reader::stdin(), Writer::stdout());
    for _ in 0..input.read::<usize>() {
        let (n, m, a, b) = input.tuple();
        out.line(floor_sum(n, m, a, b));
    }
}
