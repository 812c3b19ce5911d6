//! The determinant modulo 998244353.

use snippets::fastio::*;
use snippets::matpow::*;
use snippets::modint::*;

fn main() {
    let (mut input, mut out) = (Reader::stdin(), Writer::stdout());
    let n = input.read();
    let a = Matrix::<ModInt998244353>::from_flat(n, n, input.modints(n * n));
    out.line(a.determinant());
}
