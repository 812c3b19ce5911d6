//! The xor convolution of two sequences modulo 998244353.

use snippets::bitwise::*;
use snippets::fastio::*;
use snippets::modint::*;

fn main() {
    let (mut input, mut out) = (Reader::stdin(), Writer::stdout());
    let n: usize = input.read();
    let a: Vec<ModInt998244353> = input.modints(1 << n);
    let b = input.modints(1 << n);
    out.modints(xor_convolution(&a, &b));
}
