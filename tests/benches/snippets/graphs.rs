//! Strong components, 2-SAT, flows and string indexes, against ac-library-rs.
//!
//! Both sides build their graph on the clock, from the same list of edges.

use crate::harness::{measure, Suite};
use ac_library::{MfGraph, MinCostFlowGraph, SccGraph, TwoSat};
use fastrand::Rng;
use snippets::{components::*, costflow::*, dinic::*, kmp::*, sat::*, suffixarray::*};

const PEER: &str = "ac-library-rs";
const N: usize = 500_000;

/// The peer recurses as deep as the graph.
fn on_a_large_stack<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(1 << 28);
        thread.spawn_scoped(scope, work).unwrap().join().unwrap()
    })
}

fn components(suite: &Suite, work: &str, m: usize) {
    suite.case(work, 1, |case| {
        let mut rng = Rng::with_seed(1);
        let edges = Vec::from_iter((0..m).map(|_| (rng.usize(..N), rng.usize(..N))));
        let ours = measure(|| strong_components(&Graph::directed(N, &edges)));
        let theirs = on_a_large_stack(|| {
            measure(|| {
                let mut graph = SccGraph::new(N);
                edges.iter().for_each(|&(u, v)| graph.add_edge(u, v));
                graph.scc()
            })
        });
        let ours = ours.map(|found| Vec::from_iter(found.groups().map(<[_]>::to_vec)));
        case.compare(&ours.map(sorted), PEER, &theirs.map(sorted));
    });
}

/// A graph has many topological orders.
fn sorted(mut groups: Vec<Vec<usize>>) -> Vec<Vec<usize>> {
    groups.sort_unstable();
    groups
}

fn two_sat(suite: &Suite) {
    suite.case("2-SAT, 5e5 variables, 4e5 clauses", 1, |case| {
        let mut rng = Rng::with_seed(2);
        let clause = |_| (rng.usize(..N), rng.bool(), rng.usize(..N), rng.bool());
        let clauses = Vec::from_iter((0..400_000).map(clause));
        let ours = measure(|| {
            let mut solver = TwoSatSolver::new(N);
            for &(i, a, j, b) in &clauses {
                solver.add_clause(i, a, j, b);
            }
            solver.solve()
        });
        let theirs = measure(|| {
            let mut solver = TwoSat::new(N);
            for &(i, a, j, b) in &clauses {
                solver.add_clause(i, a, j, b);
            }
            solver.satisfiable().then(|| solver.answer().to_vec())
        });
        let satisfies = |x: Vec<bool>| clauses.iter().all(|&(i, a, j, b)| x[i] == a || x[j] == b);
        let [ours, theirs] = [ours, theirs].map(|timed| timed.map(|found| found.map(satisfies)));
        case.compare(&ours, PEER, &theirs);
    });
}

/// `(from, to, capacity, cost)` for source 0, sink 1, and `layers` of `width` vertices between them.
/// Each vertex has `degree` edges to the next layer.
fn layered(
    [layers, width, degree]: [usize; 3],
    capacity: i64,
) -> (usize, Vec<(usize, usize, i64, i64)>) {
    let (mut rng, mut edges) = (Rng::with_seed(3), Vec::new());
    let vertex = |layer: usize, i: usize| 2 + layer * width + i;
    for i in 0..width {
        edges.push((0, vertex(0, i), capacity, 0));
        edges.push((vertex(layers - 1, i), 1, capacity, 0));
        for layer in (1..layers).cycle().take((layers - 1) * degree) {
            let to = vertex(layer, rng.usize(..width));
            edges.push((
                vertex(layer - 1, i),
                to,
                rng.i64(1..=capacity),
                rng.i64(0..1_000_000),
            ));
        }
    }
    (2 + layers * width, edges)
}

fn max_flow(suite: &Suite, work: &str, shape: [usize; 3], capacity: i64) {
    suite.case(work, 1, |case| {
        let (n, edges) = layered(shape, capacity);
        let ours = measure(|| {
            let mut network = MaxFlow::new(n);
            for &(from, to, capacity, _) in &edges {
                network.add_edge(from, to, capacity);
            }
            network.flow(0, 1)
        });
        let theirs = measure(|| {
            let mut network = MfGraph::new(n);
            for &(from, to, capacity, _) in &edges {
                network.add_edge(from, to, capacity);
            }
            network.flow(0, 1)
        });
        case.compare(&ours, PEER, &theirs);
    });
}

fn min_cost_flow(suite: &Suite, work: &str, shape: [usize; 3], capacity: i64) {
    suite.case(work, 1, |case| {
        let (n, edges) = layered(shape, capacity);
        let ours = measure(|| {
            let mut network = MinCostFlow::new(n);
            for &(from, to, capacity, cost) in &edges {
                network.add_edge(from, to, capacity, cost);
            }
            network.flow(0, 1)
        });
        let theirs = measure(|| {
            let mut network = MinCostFlowGraph::new(n);
            for &(from, to, capacity, cost) in &edges {
                network.add_edge(from, to, capacity, cost);
            }
            network.flow(0, 1, i64::MAX)
        });
        case.compare(&ours, PEER, &theirs);
    });
}

fn strings(suite: &Suite, kind: &str, text: fn() -> String) {
    suite.case(&format!("suffix array, 5e5 {kind}"), 1, |case| {
        let text = text();
        let theirs = measure(|| ac_library::suffix_array(&text));
        case.compare(&measure(|| sorted_suffixes(&text)), PEER, &theirs);
    });
    suite.case(&format!("LCP array, 5e5 {kind}"), 1, |case| {
        let text = text();
        let suffixes = sorted_suffixes(&text);
        let theirs = measure(|| ac_library::lcp_array(&text, &suffixes));
        case.compare(&measure(|| suffix_lcp(&text, &suffixes)), PEER, &theirs);
    });
    suite.case(&format!("Z function, 5e5 {kind}"), 1, |case| {
        let text = text();
        let theirs = measure(|| ac_library::z_algorithm(&text));
        case.compare(&measure(|| z_function(&text)), PEER, &theirs);
    });
}

pub fn run(suite: &Suite) {
    components(suite, "strong components, 5e5 vertices, 5e5 edges", N);
    components(suite, "strong components, 5e5 vertices, 1e6 edges", 2 * N);
    two_sat(suite);
    max_flow(suite, "max flow, matching 5e4 pairs", [2, 50_000, 3], 1);
    max_flow(suite, "max flow, 50 layers of 400", [50, 400, 3], 1000);
    min_cost_flow(suite, "min-cost flow, matching 300 pairs", [2, 300, 200], 1);
    min_cost_flow(suite, "min-cost flow, 20 layers of 50", [20, 50, 4], 20);
    strings(suite, "random letters", || {
        let mut rng = Rng::with_seed(4);
        (0..N).map(|_| rng.lowercase()).collect()
    });
    strings(suite, "letters of Fibonacci's word", || {
        let (mut shorter, mut word) = ("b".to_string(), "a".to_string());
        while word.len() < N {
            (word, shorter) = (format!("{word}{shorter}"), word);
        }
        word[..N].to_string()
    });
}
