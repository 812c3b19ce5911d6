//! Adds to single entries, and sums ranges.

use snippets::fastio::*;
use snippets::fenwick::*;

fn main() {
    let (mut input, mut out) = (Reader::stdin(), Writer::stdout());
    let (n, q): (usize, usize) = input.tuple();
    let mut tree = Fenwick::from(input.integers::<u64>(n));
    let mut sums = Vec::new();
    for query in input.integers::<u32>(3 * q).chunks(3) {
        let (i, x) = (query[1] as usize, query[2]);
        if query[0] == 0 {
            tree.add(i, x as u64);
        } else {
            sums.push(tree.sum(i..x as usize));
        }
    }
    for sum in sums {
        out.integers([sum]);
    }
}
