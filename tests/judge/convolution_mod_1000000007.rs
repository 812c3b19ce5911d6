//! The product of two polynomials modulo 1000000007.

use snippets::convolution::*;
use snippets::fastio::*;
use snippets::modint::*;

fn main() {
    let (mut input, mut out) = (Reader::stdin(), Writer::stdout());
    let (n, m) = (input.read(), input.read());
    let a: Vec<ModInt1000000007> = input.modints(n);
    let b = input.modints(m);
    out.modints(convolution(&a, &b));
}
