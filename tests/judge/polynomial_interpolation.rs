//! The polynomial through given points modulo 998244353.

use snippets::fastio::*;
use snippets::modint::*;
use snippets::multipoint::*;

fn main() {
    let (mut input, mut out) = (Reader::stdin(), Writer::stdout());
    let n = input.read();
    let xs: Vec<ModInt998244353> = input.modints(n);
    let ys = input.modints(n);
    out.modints(poly_interpolate(&xs, &ys));
}
