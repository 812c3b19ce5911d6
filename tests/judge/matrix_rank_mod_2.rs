//! The rank of a matrix modulo 2.

use snippets::bitmatrix::*;
use snippets::fastio::*;

fn main() {
    let (mut input, mut out) = (Reader::stdin(), Writer::stdout());
    let (n, m): (usize, usize) = input.tuple();
    // A row of no digits is no token.
    let rows = if m == 0 { 0 } else { n };
    out.line(BitMatrix::from_digits((0..rows).map(|_| input.bytes())).rank());
}
