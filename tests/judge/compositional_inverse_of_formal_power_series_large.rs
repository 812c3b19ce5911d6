//! The compositional inverse of a power series modulo 998244353.

use snippets::composition::*;
use snippets::fastio::*;
use snippets::modint::*;

fn main() {
    let (mut input, mut out) = (Reader::stdin(), Writer::stdout());
    let n = input.read();
    let f: Vec<ModInt998244353> = input.modints(n);
    out.modints(compositional_inverse(&f, n));
}
