//! Changes single linear maps, and sends a value through a range of them.

use snippets::fastio::*;
use snippets::modint::*;
use snippets::segmenttree::*;

type Mint = ModInt998244353;

fn main() {
    let (mut input, mut out) = (Reader::stdin(), Writer::stdout());
    let (n, q): (usize, usize) = input.tuple();
    let maps: Vec<(Mint, Mint)> = input.tuples(n);
    let mut tree = SegmentTree::new(maps, (Mint::ONE, Mint::ZERO), |(a, b), (c, d)| {
        (a * c, b * c + d)
    });
    for _ in 0..q {
        if input.read::<u8>() == 0 {
            tree.set(input.read(), input.tuple());
        } else {
            let (l, r, x): (usize, usize, Mint) = input.tuple();
            let (a, b) = tree.fold(l..r);
            out.line(a * x + b);
        }
    }
}
