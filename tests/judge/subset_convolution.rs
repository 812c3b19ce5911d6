//! The subset convolution of two sequences modulo 998244353.

use snippets::fastio::*;
use snippets::modint::*;
use snippets::subsetconv::*;

fn main() {
    let (mut input, mut out) = (Reader::stdin(), Writer::stdout());
    let n: usize = input.read();
    let a: Vec<ModInt998244353> = input.vec(1 << n);
    let b = input.vec(1 << n);
    out.words(subset_convolution(&a, &b));
}
