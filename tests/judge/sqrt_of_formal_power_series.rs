//! A square root of a power series modulo 998244353.

use snippets::fastio::*;
use snippets::modint::*;
use snippets::seriesroot::*;

fn main() {
    let (mut input, mut out) = (Reader::stdin(), Writer::stdout());
    let n = input.read();
    let f: Vec<ModInt998244353> = input.modints(n);
    match series_sqrt(&f, n) {
        Some(root) => out.modints(root),
        None => out.line(-1),
    }
}
