//! Bernoulli numbers modulo 998244353.

use snippets::bernoulli::*;
use snippets::fastio::*;
use snippets::modint::*;

fn main() {
    let (mut input, mut out) = (Reader::stdin(), Writer::stdout());
    out.modints(bernoulli_numbers::<ModInt998244353>(input.read()));
}
