//! Sums on the paths of a tree, while the vertices' values change.

use snippets::fastio::*;
use snippets::fenwick::*;
use snippets::hld::*;

fn main() {
    let (mut input, mut out) = (Reader::stdin(), Writer::stdout());
    let (n, q): (usize, usize) = input.tuple();
    let a: Vec<u64> = input.integers(n);
    let edges: Vec<(usize, usize)> = input.tuples(n - 1);
    let tree = Tree::new(n, edges, 0);
    let mut sums: Fenwick<u64> = tree.preorder().map(|v| a[v]).collect();
    for _ in 0..q {
        let (kind, u, x): (u8, usize, usize) = input.tuple();
        if kind == 0 {
            sums.add(tree.position(u), x as u64);
        } else {
            let ranges = path_ranges(&tree, u, x).into_iter();
            out.line(ranges.map(|(range, _)| sums.sum(range)).sum::<u64>());
        }
    }
}
