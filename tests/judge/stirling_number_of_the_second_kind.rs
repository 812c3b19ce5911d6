//! A row of Stirling numbers of the second kind modulo 998244353.

use snippets::fastio::*;
use snippets::modint::*;
use snippets::stirling::*;

fn main() {
    let (mut input, mut out) = (Reader::stdin(), Writer::stdout());
    out.modints(stirling2_row::<ModInt998244353>(input.read()));
}
