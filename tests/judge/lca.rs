//! Lowest common ancestors in a rooted tree.

use snippets::fastio::*;
use snippets::tree::*;

fn main() {
    let (mut input, mut out) = (Reader::stdin(), Writer::stdout());
    let (n, q): (usize, usize) = input.tuple();
    let tree = Tree::from_parents(&input.integers(n - 1));
    for query in input.integers::<u32>(2 * q).chunks(2) {
        out.integers([tree.lca(query[0] as usize, query[1] as usize)]);
    }
}
