//! Adds lines, and finds the lowest at a point.

use snippets::fastio::*;
use snippets::lichao::*;

fn main() {
    let (mut input, mut out) = (Reader::stdin(), Writer::stdout());
    let (n, q): (usize, usize) = input.tuple();
    let mut lowest = LiChaoTree::min(-1_000_000_000..=1_000_000_000);
    for _ in 0..n {
        lowest.add_line(input.read(), input.read());
    }
    for _ in 0..q {
        if input.read::<u8>() == 0 {
            lowest.add_line(input.read(), input.read());
        } else {
            out.line(lowest.get(input.read()).unwrap());
        }
    }
}
