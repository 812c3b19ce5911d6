//! The subset convolution of two sequences modulo 998244353.

use snippets::fastio::*;
use snippets::modint::*;
use snippets::subsetconv::*;

fn main() {
    let (mut input, mut out) = (Reader::stdin(), Writer::stdout());
    let n: usize = input.read();
    let a: Vec<ModInt998244353> = input.modints(1 << n);
    let b = input.modints(1 << n);
    out.modints(subset_convolution(&a, &b));
}
