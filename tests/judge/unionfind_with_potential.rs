//! Claims and questions about differences modulo 998244353.

use snippets::fastio::*;
use snippets::modint::*;
use snippets::potentials::*;

type Mint = ModInt998244353;

fn main() {
    let (mut input, mut out) = (Reader::stdin(), Writer::stdout());
    let (n, q): (usize, usize) = input.tuple();
    let mut sets = PotentialUnionFind::<Mint>::new(n);
    for _ in 0..q {
        let (kind, u, v): (u8, usize, usize) = input.tuple();
        if kind == 0 {
            out.line(sets.union(u, v, input.read()) as u8);
        } else {
            match sets.difference(u, v) {
                Some(difference) => out.line(difference),
                None => out.line(-1),
            }
        }
    }
}
