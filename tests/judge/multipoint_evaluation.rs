//! The values of a polynomial at many points modulo 998244353.

use snippets::fastio::*;
use snippets::modint::*;
use snippets::multipoint::*;

fn main() {
    let (mut input, mut out) = (Reader::stdin(), Writer::stdout());
    let (n, m) = input.tuple();
    let f: Vec<ModInt998244353> = input.vec(n);
    let points = input.vec(m);
    out.words(multipoint_eval(&f, &points));
}
