//! Applies linear maps to ranges, and sums ranges, modulo 998244353.

use snippets::fastio::*;
use snippets::lazysegmenttree::*;
use snippets::modint::*;

type Mint = ModInt998244353;

fn main() {
    let (mut input, mut out) = (Reader::stdin(), Writer::stdout());
    let (n, q): (usize, usize) = input.tuple();
    let mut tree = LazySegmentTree::new(
        input.modints(n),
        Mint::ZERO,
        |left, right| left + right,
        (Mint::ONE, Mint::ZERO),
        |(b, c), sum, len| b * sum + c * len,
        |new, old| (new.0 * old.0, new.0 * old.1 + new.1),
    );
    for _ in 0..q {
        let (kind, l, r): (u8, usize, usize) = input.tuple();
        if kind == 0 {
            tree.apply(l..r, input.tuple());
        } else {
            out.line(tree.fold(l..r));
        }
    }
}
