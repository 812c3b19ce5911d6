//! The product of two matrices modulo 2.

use snippets::bitmatrix::*;
use snippets::fastio::*;

fn main() {
    let (mut input, mut out) = (Reader::stdin(), Writer::stdout());
    let (n, m, _): (usize, usize, usize) = input.tuple();
    let a = BitMatrix::from_digits((0..n).map(|_| input.bytes()));
    let b = BitMatrix::from_digits((0..m).map(|_| input.bytes()));
    out.line(a * b);
}
