//! For each root, the sum of all vertices' values, each carried to it through the edges' maps.

use snippets::fastio::*;
use snippets::modint::*;
use snippets::rerooting::*;

type Mint = ModInt998244353;

fn main() {
    let (mut input, mut out) = (Reader::stdin(), Writer::stdout());
    let n: usize = input.read();
    let a: Vec<Mint> = input.modints(n);
    let edges: Vec<(usize, usize, Mint, Mint)> = input.tuples(n - 1);
    let tree = Tree::new(n, edges.iter().map(|edge| (edge.0, edge.1)), 0);
    let totals = reroot(
        &tree,
        (Mint::ZERO, 0u32),
        |x, y| (x.0 + y.0, x.1 + y.1),
        |(sum, count), v| (sum + a[v], count + 1),
        |(sum, count), _, e| (edges[e].2 * sum + edges[e].3 * count, count),
    );
    out.words(totals.iter().map(|total| total.0));
}
