//! The values of n / x, rounded down.

use snippets::fastio::*;
use snippets::quotients::*;

fn main() {
    let (mut input, mut out) = (Reader::stdin(), Writer::stdout());
    let n: u64 = input.read();
    let quotients: Vec<_> = quotient_blocks(n).map(|(_, _, q)| q).collect();
    out.line(quotients.len());
    out.words(quotients.iter().rev());
}
