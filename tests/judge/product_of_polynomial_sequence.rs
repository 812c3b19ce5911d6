//! The product of many polynomials modulo 998244353.

use snippets::fastio::*;
use snippets::modint::*;
use snippets::polyproduct::*;

fn main() {
    let (mut input, mut out) = (Reader::stdin(), Writer::stdout());
    let n: usize = input.read();
    let factors = (0..n).map(|_| {
        let degree: usize = input.read();
        input.vec::<ModInt998244353>(degree + 1)
    });
    out.words(poly_product(factors));
}
