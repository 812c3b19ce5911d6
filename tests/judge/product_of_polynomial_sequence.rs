//! The product of many polynomials modulo 998244353.

use snippets::fastio::*;
use snippets::modint::*;
use snippets::polyproduct::*;

fn main() {
    let (mut input, mut out) = (Reader::stdin(), Writer::stdout());
    let n: usize = input.read();
    let factors = (0..n).map(|_| {
        let degree: usize = input.read();
        input.modints::<ModInt998244353>(degree + 1)
    });
    out.modints(poly_product(factors));
}
