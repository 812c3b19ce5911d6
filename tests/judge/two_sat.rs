//! An assignment that satisfies clauses of two literals.

use snippets::fastio::*;
use snippets::sat::*;

fn main() {
    let (mut input, mut out) = (Reader::stdin(), Writer::stdout());
    let (_, _, n, m): (String, String, usize, usize) = input.tuple();
    let mut solver = TwoSatSolver::new(n);
    for _ in 0..m {
        let (a, b, _): (isize, isize, u8) = input.tuple();
        solver.add_clause(a.unsigned_abs() - 1, a > 0, b.unsigned_abs() - 1, b > 0);
    }
    match solver.solve() {
        None => out.line("s UNSATISFIABLE"),
        Some(values) => {
            write!(out, "s SATISFIABLE\nv ");
            let literals = (1..).zip(values).map(|(i, x)| if x { i } else { -i });
            out.words(literals.chain([0]));
        }
    }
}
