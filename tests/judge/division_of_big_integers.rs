//! Quotients and remainders of long numbers.

use snippets::bignum::*;
use snippets::fastio::*;

fn main() {
    let (mut input, mut out) = (Reader::stdin(), Writer::stdout());
    for _ in 0..input.read::<usize>() {
        let (a, b): (BigNum, BigNum) = input.tuple();
        let (quotient, remainder) = a.div_rem(b);
        out.words([quotient, remainder]);
    }
}
