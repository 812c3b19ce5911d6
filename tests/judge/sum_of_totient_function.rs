//! The sum of Euler's totient up to n, modulo 998244353.

use snippets::fastio::*;
use snippets::phisum::*;

fn main() {
    let (mut input, mut out) = (Reader::stdin(), Writer::stdout());
    out.line(phi_sum(input.read::<u64>()) % 998_244_353);
}
