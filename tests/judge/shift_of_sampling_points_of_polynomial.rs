//! A polynomial's values from c on, given those from 0 on, modulo 998244353.

use snippets::fastio::*;
use snippets::modint::*;
use snippets::polyshift::*;

fn main() {
    let (mut input, mut out) = (Reader::stdin(), Writer::stdout());
    let (n, count, c) = input.tuple();
    let samples: Vec<ModInt998244353> = input.modints(n);
    out.modints(shift_samples(&samples, c, count));
}
