//! The product of two matrices modulo 998244353.

use snippets::fastio::*;
use snippets::matpow::*;
use snippets::modint::*;

fn main() {
    let (mut input, mut out) = (Reader::stdin(), Writer::stdout());
    let (n, m, k) = (input.read(), input.read(), input.read());
    let a = Matrix::<ModInt998244353>::from_flat(n, m, input.modints(n * m));
    let product = a * Matrix::from_flat(m, k, input.modints(m * k));
    for i in 0..n {
        out.modints(&product[i]);
    }
}
