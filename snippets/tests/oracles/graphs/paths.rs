use super::{are_distinct, samples, Sample};
use crate::support::numbers::assert_panics;
use snippets::{bellmanford::*, dijkstra::*, floyd::*};

/// No source, one, and several with a repeat.
fn source_lists(n: usize) -> Vec<Vec<usize>> {
    let mut lists = vec![vec![]];
    if n > 0 {
        lists.extend([vec![0], vec![n - 1, n / 2, n - 1]]);
    }
    lists
}

#[track_caller]
fn check_path(sample: &Sample, sources: &[usize], v: usize, path: Option<Walk>, want: Option<i64>) {
    assert_eq!(path.as_ref().map(|path| sample.weigh(path)), want);
    if let Some(Walk { vertices, .. }) = path {
        assert!(
            sources.contains(&vertices[0]) && vertices.ends_with(&[v]) && are_distinct(&vertices)
        );
    }
}

#[test]
fn a_graph_lists_its_edges_in_order() {
    for sample in samples(0..=9) {
        let (graph, arcs) = (sample.graph(), sample.arcs());
        assert_eq!(
            (graph.vertex_count(), graph.is_directed()),
            (sample.n, sample.directed)
        );
        for v in 0..sample.n {
            let from = arcs.iter().filter(|arc| arc.0 == v);
            assert!(graph
                .edges_from(v)
                .eq(from.clone().map(|arc| (arc.1, arc.2))));
            assert_eq!(graph.degree(v), from.count());
        }
        let reversed = graph.reversed();
        assert_eq!(reversed.edge_count(), sample.edges.len());
        for (id, &(u, v, weight)) in sample.edges.iter().enumerate() {
            assert_eq!((reversed.ends(id), reversed.weight(id)), ((v, u), weight));
        }
    }
}

#[test]
fn searches_agree_with_relaxing_every_edge() {
    for sample in samples(0..=9).chain(samples(0..=1)).chain(samples(1..=1)) {
        let graph = sample.graph();
        let signed =
            |paths: ShortestPaths<usize>, v| (paths.distance(v).map(|it| it as i64), paths.path(v));
        for sources in source_lists(sample.n) {
            let (want, paths) = (
                sample.relaxed(&sources, sample.n),
                dijkstra(&graph, &sources),
            );
            assert_eq!(paths.distances(), want);
            for (v, &want) in want.iter().enumerate() {
                let last_step =
                    |path: Walk| Some((*path.vertices.iter().nth_back(1)?, *path.edges.last()?));
                assert_eq!(paths.previous(v), paths.path(v).and_then(last_step));
                let mut found = vec![(want, paths.path(v))];
                if sample.edges.iter().all(|edge| edge.2 <= 1) {
                    found.push(signed(zero_one_bfs(&graph, &sources), v));
                }
                if sample.edges.iter().all(|edge| edge.2 == 1) {
                    found.push(signed(bfs(&graph, &sources), v));
                }
                for (distance, path) in found {
                    assert_eq!(distance, want);
                    check_path(&sample, &sources, v, path, want);
                }
            }
        }
    }
}

#[test]
fn bellman_ford_knows_which_distances_keep_falling() {
    for sample in samples(-3..=6) {
        for sources in source_lists(sample.n) {
            let paths = bellman_ford(&sample.graph(), &sources);
            let (early, late) = (sample.relaxed(&sources, 8), sample.relaxed(&sources, 400));
            for v in 0..sample.n {
                assert_eq!(paths.is_unbounded(v), early[v] != late[v]);
                if early[v] == late[v] {
                    assert_eq!(paths.distance(v), late[v]);
                    check_path(&sample, &sources, v, paths.path(v), late[v]);
                }
            }
            assert_eq!(paths.negative_cycle().is_some(), early != late);
            if let Some(cycle) = paths.negative_cycle() {
                assert!(sample.weigh(cycle) < 0 && are_distinct(&cycle.vertices[1..]));
                assert_eq!(cycle.vertices.first(), cycle.vertices.last());
            }
        }
    }
}

#[test]
fn floyd_warshall_agrees_with_relaxing_from_each_vertex() {
    for sample in samples(-2..=6).chain(samples(0..=1 << 60)) {
        let table = |rounds| Vec::from_iter((0..sample.n).map(|v| sample.relaxed(&[v], rounds)));
        let want = Some(table(8)).filter(|early| *early == table(9));
        assert_eq!(floyd_warshall(&sample.graph()), want);
    }
}

#[test]
fn only_a_distance_that_does_not_fit_overflows() {
    let detour = Graph::undirected(3, [(0, 1, 200u8), (1, 2, 255), (0, 2, 254)]);
    assert_eq!(dijkstra(&detour, 0).distances(), [0, 200, 254].map(Some));
    assert_eq!(bellman_ford(&detour, 0).distance(2), Some(254));
    assert_eq!(floyd_warshall(&detour).unwrap()[1][2], Some(255));
    let far = Graph::directed(3, [(0, 1, i64::MAX - 1), (1, 2, 5)]);
    assert_panics("overflows", || dijkstra(&far, 0));
    assert_panics("overflows", || bellman_ford(&far, 0).distance(2));
    assert_panics("overflows", || floyd_warshall(&far));
    let spinning = Graph::undirected(9, [(0, 1, i64::MIN)]);
    assert!(bellman_ford(&spinning, 0).is_unbounded(1) && floyd_warshall(&spinning).is_none());
}

#[test]
fn bad_arguments_panic() {
    let graph = Graph::directed(2, [(1, 1, -1)]);
    assert_panics("vertex 2 is out of range", || Graph::directed(2, [(1, 2)]));
    assert_panics("vertex 2 is out of range", || graph.degree(2));
    assert_panics("vertex 2 is out of range", || bfs(&graph, 2));
    assert_panics("vertex 2 is out of range", || bfs(&graph, 0).distance(2));
    assert_panics("negative weight", || dijkstra(&graph, 0));
    assert_panics("neither 0 nor 1", || zero_one_bfs(&graph, 0));
    assert_panics("negative cycle", || bellman_ford(&graph, 1).distance(1));
    assert_panics("2^80", || {
        floyd_warshall(&Graph::directed(1, [(0, 0, u128::MAX)]))
    });
}
