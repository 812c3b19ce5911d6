//! The coefficients of f(x + c) modulo 998244353.

use snippets::fastio::*;
use snippets::modint::*;
use snippets::polyshift::*;

fn main() {
    let (mut input, mut out) = (Reader::stdin(), Writer::stdout());
    let (n, c) = input.tuple();
    let f: Vec<ModInt998244353> = input.modints(n);
    out.modints(taylor_shift(&f, c));
}
