//! The gcd convolution of two sequences modulo 998244353.

use snippets::fastio::*;
use snippets::gcdconv::*;
use snippets::modint::*;

fn main() {
    let (mut input, mut out) = (Reader::stdin(), Writer::stdout());
    let n = input.read();
    let a = [vec![ModInt998244353::ZERO], input.modints(n)].concat();
    let b = [vec![ModInt998244353::ZERO], input.modints(n)].concat();
    out.modints(&gcd_convolution(&a, &b)[1..]);
}
