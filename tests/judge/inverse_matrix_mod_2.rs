//! The inverse of a matrix modulo 2.

use snippets::bitmatrix::*;
use snippets::fastio::*;

fn main() {
    let (mut input, mut out) = (Reader::stdin(), Writer::stdout());
    let n: usize = input.read();
    match BitMatrix::from_digits((0..n).map(|_| input.bytes())).inverse() {
        Some(inverse) => out.line(inverse),
        None => out.line(-1),
    }
}
