//! A row of signed Stirling numbers of the first kind modulo 998244353.

use snippets::fastio::*;
use snippets::modint::*;
use snippets::stirling::*;

fn main() {
    let (mut input, mut out) = (Reader::stdin(), Writer::stdout());
    out.modints(stirling1_row_signed::<ModInt998244353>(input.read()));
}
