//! Joins vertices, and tells whether two are connected.

use snippets::fastio::*;
use snippets::unionfind::*;

fn main() {
    let (mut input, mut out) = (Reader::stdin(), Writer::stdout());
    let (n, q) = input.tuple();
    let mut sets = UnionFind::new(n);
    for (kind, u, v) in input.tuples::<(u8, usize, usize)>(q) {
        if kind == 0 {
            sets.union(u, v);
        } else {
            out.line(sets.same(u, v) as u8);
        }
    }
}
