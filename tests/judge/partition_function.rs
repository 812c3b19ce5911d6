//! Partition numbers modulo 998244353.

use snippets::fastio::*;
use snippets::modint::*;
use snippets::partitions::*;

fn main() {
    let (mut input, mut out) = (Reader::stdin(), Writer::stdout());
    out.modints(partition_numbers::<ModInt998244353>(input.read()));
}
