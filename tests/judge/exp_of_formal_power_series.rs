//! The exponential of a power series modulo 998244353.

use snippets::fastio::*;
use snippets::modint::*;
use snippets::series::*;

fn main() {
    let (mut input, mut out) = (Reader::stdin(), Writer::stdout());
    let n = input.read();
    let f: Vec<ModInt998244353> = input.modints(n);
    out.modints(series_exp(&f, n));
}
