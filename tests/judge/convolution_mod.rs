//! The product of two polynomials modulo 998244353.

use snippets::convolution::*;
use snippets::fastio::*;
use snippets::modint::*;

fn main() {
    let (mut input, mut out) = (Reader::stdin(), Writer::stdout());
    let (n, m) = (input.read(), input.read());
    let a: Vec<ModInt998244353> = input.modints(n);
    let b = input.modints(m);
    out.modints(convolution(&a, &b));
}
