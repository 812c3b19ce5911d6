//! Connectivity in graphs that each add an edge to an earlier one, by a walk over their tree.

use snippets::fastio::*;
use snippets::rollback::*;

fn main() {
    let (mut input, mut out) = (Reader::stdin(), Writer::stdout());
    let (n, q) = input.tuple();
    let queries: Vec<(u8, i32, usize, usize)> = input.tuples(q);
    let mut children = vec![Vec::new(); q + 1];
    for (i, query) in queries.iter().enumerate() {
        children[(query.1 + 1) as usize].push(i);
    }

    let (mut sets, mut answers) = (RollbackUnionFind::new(n), vec![None; q]);
    let mut stack: Vec<_> = children[0].iter().map(|&i| (i, sets.snapshot())).collect();
    while let Some((i, snapshot)) = stack.pop() {
        sets.rollback(snapshot);
        let (kind, _, u, v) = queries[i];
        if kind == 0 {
            sets.union(u, v);
            stack.extend(children[i + 1].iter().map(|&j| (j, sets.snapshot())));
        } else {
            answers[i] = Some(sets.same(u, v) as u8);
        }
    }
    out.lines(answers.into_iter().flatten());
}
