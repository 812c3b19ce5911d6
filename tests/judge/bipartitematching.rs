//! A largest matching of a bipartite graph.

use snippets::fastio::*;
use snippets::matching::*;

fn main() {
    let (mut input, mut out) = (Reader::stdin(), Writer::stdout());
    let (left, right, m) = input.tuple();
    let edges: Vec<(usize, usize)> = input.tuples(m);
    let matching = bipartite_matching(left, right, edges);
    out.line(matching.size());
    for (a, b) in matching.pairs() {
        out.words([a, b]);
    }
}
