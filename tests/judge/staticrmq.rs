//! The least entry of each range of a fixed array.

use snippets::fastio::*;
use snippets::sparsetable::*;

fn main() {
    let (mut input, mut out) = (Reader::stdin(), Writer::stdout());
    let (n, q) = input.tuple();
    let table = SparseTable::new(input.integers(n), u32::min);
    for (l, r) in input.tuples::<(usize, usize)>(q) {
        out.line(table.fold(l..r));
    }
}
