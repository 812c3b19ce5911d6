//! Term k of a linear recurrence modulo 998244353.

use snippets::fastio::*;
use snippets::linrec::*;
use snippets::modint::*;

fn main() {
    let (mut input, mut out) = (Reader::stdin(), Writer::stdout());
    let (order, k) = (input.read(), input.read());
    let initial: Vec<ModInt998244353> = input.modints(order);
    let coefficients = input.modints(order);
    out.line(kth_term(&initial, &coefficients, k));
}
