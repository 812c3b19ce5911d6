//! The inverse of a matrix modulo 998244353, or -1.

use snippets::fastio::*;
use snippets::matpow::*;
use snippets::modint::*;

fn main() {
    let (mut input, mut out) = (Reader::stdin(), Writer::stdout());
    let n = input.read();
    let a = Matrix::<ModInt998244353>::from_flat(n, n, input.modints(n * n));
    match a.inverse() {
        Some(inverse) => (0..n).for_each(|i| out.modints(&inverse[i])),
        None => out.line(-1),
    }
}
