//! Consecutive terms of a linear recurrence modulo 998244353.

use snippets::fastio::*;
use snippets::linrecterms::*;
use snippets::modint::*;

fn main() {
    let (mut input, mut out) = (Reader::stdin(), Writer::stdout());
    let (order, k, count) = input.tuple();
    let initial: Vec<ModInt998244353> = input.modints(order);
    let coefficients = input.modints(order);
    out.modints(consecutive_terms(&initial, &coefficients, k, count));
}
