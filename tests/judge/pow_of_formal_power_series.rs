//! A power of a power series modulo 998244353.

use snippets::fastio::*;
use snippets::modint::*;
use snippets::series::*;

fn main() {
    let (mut input, mut out) = (Reader::stdin(), Writer::stdout());
    let (n, k) = input.tuple();
    let f: Vec<ModInt998244353> = input.modints(n);
    out.modints(series_pow(&f, k, n));
}
