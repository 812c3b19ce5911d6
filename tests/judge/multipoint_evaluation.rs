//! The values of a polynomial at many points modulo 998244353.

use snippets::fastio::*;
use snippets::modint::*;
use snippets::multipoint::*;

fn main() {
    let (mut input, mut out) = (Reader::stdin(), Writer::stdout());
    let (n, m) = input.tuple();
    let f: Vec<ModInt998244353> = input.modints(n);
    let points = input.modints(m);
    out.modints(multipoint_eval(&f, &points));
}
