//! The composition of two power series modulo 998244353.

use snippets::composition::*;
use snippets::fastio::*;
use snippets::modint::*;

fn main() {
    let (mut input, mut out) = (Reader::stdin(), Writer::stdout());
    let n = input.read();
    let f: Vec<ModInt998244353> = input.modints(n);
    let g = input.modints(n);
    out.modints(series_compose(&f, &g, n));
}
