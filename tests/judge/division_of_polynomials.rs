//! The quotient and remainder of two polynomials modulo 998244353, after their lengths.

use snippets::fastio::*;
use snippets::modint::*;
use snippets::series::*;

fn main() {
    let (mut input, mut out) = (Reader::stdin(), Writer::stdout());
    let (n, m) = input.tuple();
    let f: Vec<ModInt998244353> = input.modints(n);
    let (quotient, remainder) = poly_div_rem(&f, &input.modints(m));
    out.words([quotient.len(), remainder.len()]);
    out.modints(quotient);
    out.modints(remainder);
}
