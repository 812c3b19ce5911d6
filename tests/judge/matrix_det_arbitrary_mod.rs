//! The determinant modulo a number that is part of the input and need not be prime.

use snippets::dynmodint::*;
use snippets::fastio::*;
use snippets::matpow::*;

fn main() {
    let (mut input, mut out) = (Reader::stdin(), Writer::stdout());
    let (n, m) = input.tuple();
    DynModInt::set_modulus(m);
    let a = Matrix::<DynModInt>::from_flat(n, n, input.modints(n * n));
    out.line(a.determinant());
}
