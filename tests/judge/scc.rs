//! The strong components of a directed graph, in topological order.

use snippets::components::*;
use snippets::fastio::*;
use std::iter::once;

fn main() {
    let (mut input, mut out) = (Reader::stdin(), Writer::stdout());
    let (n, m): (usize, usize) = input.tuple();
    let ends: Vec<u32> = input.integers(2 * m);
    let edges = ends.chunks(2).map(|e| (e[0] as usize, e[1] as usize));
    let components = strong_components(&Graph::directed(n, edges));
    out.line(components.count());
    for group in components.groups() {
        out.integers(once(group.len()).chain(group.iter().copied()));
    }
}
