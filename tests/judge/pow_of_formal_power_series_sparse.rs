//! A power of a sparse power series modulo 998244353.

use snippets::fastio::*;
use snippets::modint::*;
use snippets::sparseseries::*;

fn main() {
    let (mut input, mut out) = (Reader::stdin(), Writer::stdout());
    let (n, terms, k): (usize, usize, u64) = input.tuple();
    let f: Vec<(usize, ModInt998244353)> = (0..terms).map(|_| input.tuple()).collect();
    out.modints(sparse_pow(&f, k, n));
}
