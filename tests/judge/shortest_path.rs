//! A shortest path between two vertices of a directed graph.

use snippets::dijkstra::*;
use snippets::fastio::*;

fn main() {
    let (mut input, mut out) = (Reader::stdin(), Writer::stdout());
    let (n, m, s, t): (usize, usize, usize, usize) = input.tuple();
    let numbers: Vec<u32> = input.integers(3 * m);
    let edge = |e: &[u32]| (e[0] as usize, e[1] as usize, e[2] as u64);
    let paths = dijkstra(&Graph::directed(n, numbers.chunks(3).map(edge)), s);
    match paths.path(t) {
        None => out.line(-1),
        Some(path) => {
            out.words([paths.distance(t).unwrap(), path.edges.len() as u64]);
            for step in path.vertices.windows(2) {
                out.integers([step[0], step[1]]);
            }
        }
    }
}
