//! A few factorials of large numbers modulo 998244353.

use snippets::bigfactorial::*;
use snippets::fastio::*;
use snippets::modint::*;

fn main() {
    let (mut input, mut out) = (Reader::stdin(), Writer::stdout());
    for _ in 0..input.read::<usize>() {
        out.line(big_factorial::<ModInt998244353>(input.read()));
    }
}
