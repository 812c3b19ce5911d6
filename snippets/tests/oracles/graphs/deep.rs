//! Nothing recurses on its input's depth, or takes quadratic time on a long path.

use snippets::prelude::*;

const N: usize = 1_000_000;

fn on_a_small_stack(work: fn()) {
    let thread = std::thread::Builder::new().stack_size(1 << 20);
    thread.spawn(work).unwrap().join().unwrap();
}

fn path() -> impl Iterator<Item = (usize, usize, u32)> {
    (1..N).map(|v| (v - 1, v, 1))
}

#[test]
#[ignore = "slow: a million vertices"]
fn graphs_take_a_long_path() {
    on_a_small_stack(|| {
        let (line, both_ways) = (Graph::directed(N, path()), Graph::undirected(N, path()));
        let ring = Graph::directed(N, path().chain([(N - 1, 0, 1)]));
        let lengths = [
            dijkstra(&line, 0).path(N - 1).unwrap().edges.len(),
            bfs(&line, 0).distance(N - 1).unwrap(),
            zero_one_bfs(&line, 0).distance(N - 1).unwrap(),
            bellman_ford(&line, 0).path(N - 1).unwrap().edges.len(),
            topological_order(&line).unwrap()[N - 1],
            topological_order(&ring).unwrap_err().edges.len() - 1,
            strong_components(&ring).members(0)[N - 1],
            bridges(&both_ways).len(),
            biconnected_components(&both_ways).len(),
            minimum_spanning_tree(&both_ways).unwrap().1.len(),
            euler_trail(&both_ways).unwrap().edges.len(),
        ];
        assert_eq!(lengths, [N - 1; 11]);
        let mut solver = TwoSatSolver::new(N);
        path().for_each(|(u, v, _)| solver.implies(u, true, v, true));
        solver.set(0, true);
        assert!(!solver.solve().unwrap().contains(&false));
    });
}

#[test]
#[ignore = "slow: a million vertices"]
fn flows_take_a_long_path() {
    on_a_small_stack(|| {
        // A broom: finding each unit's path anew would take quadratic time.
        let (mut plain, mut priced) = (MaxFlow::new(N), MinCostFlow::new(N));
        for (u, v, cost) in path() {
            priced.add_edge(u, v, 1, cost);
            plain.add_edge(u, v, N);
        }
        for _ in 0..N / 10 {
            plain.add_edge(0, 1, 1);
        }
        plain.change_edge(0, 0, 0);
        assert_eq!(plain.flow(0, N - 1), N / 10);
        assert_eq!(priced.flow(0, N - 1), (1, N as u32 - 1));
        // The first choices leave one augmenting path, through every vertex.
        let edges = path()
            .flat_map(|(u, v, _)| [(u, v), (u, u)])
            .chain([(N - 1, N - 1)]);
        assert_eq!(bipartite_matching(N, N, edges).size(), N);
    });
}

#[test]
#[ignore = "slow: a million vertices"]
fn trees_take_a_long_path() {
    on_a_small_stack(|| {
        let tree = Tree::weighted(N, path(), 0);
        assert_eq!(tree.jump(N - 1, 0, 1), Some(N - 2));
        assert_eq!(path_ranges(&tree, 0, N - 1), [(0..N, false)]);
        assert_eq!(tree_diameter(&tree).1.len(), N);
        assert_eq!(
            reroot(&tree, 0, usize::max, |x, _| x, |x, _, _| x + 1)[1],
            N - 2
        );
        assert_eq!(centroid_decomposition(&tree, |_, _| {})[N / 2 - 1], None);
    });
}
