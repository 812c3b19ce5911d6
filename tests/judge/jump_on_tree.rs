//! The k-th vertex of paths in a tree.

use snippets::fastio::*;
use snippets::tree::*;

fn main() {
    let (mut input, mut out) = (Reader::stdin(), Writer::stdout());
    let (n, q): (usize, usize) = input.tuple();
    let ends: Vec<u32> = input.integers(2 * (n - 1));
    let edges = ends.chunks(2).map(|e| (e[0] as usize, e[1] as usize));
    let tree = Tree::new(n, edges, 0);
    for query in input.integers::<u32>(3 * q).chunks(3) {
        match tree.jump(query[0] as usize, query[1] as usize, query[2] as usize) {
            Some(v) => out.integers([v]),
            None => out.line("-1"),
        }
    }
}
