use super::{are_distinct, samples};
use crate::support::numbers::assert_panics;
use snippets::{costflow::*, dinic::*, hungarian::*, matching::*};
use std::collections::BTreeMap;

/// What leaves vertex 0, if all of it enters vertex 1 and no other vertex keeps any.
fn value(n: usize, flows: impl Iterator<Item = (usize, usize, i64)>) -> Option<i64> {
    let mut net = vec![0; n];
    for (from, to, flow) in flows {
        net[from] += flow;
        net[to] -= flow;
    }
    net[2..].iter().all(|&it| it == 0).then_some(net[0])
}

#[test]
fn a_maximum_flow_fills_the_least_cut() {
    let mut rng = fastrand::Rng::with_seed(1);
    for n in (2..8).cycle().take(240) {
        let (mut network, mut edges, mut sent) = (MaxFlow::new(n), Vec::new(), 0);
        for _ in 0..4 {
            for _ in 0..rng.usize(..2 * n) {
                let (from, to, capacity) = (rng.usize(..n), rng.usize(..n), rng.i64(0..9));
                assert_eq!(network.add_edge(from, to, capacity), edges.len());
                edges.push((from, to, capacity));
            }
            if let Some(id) = rng.choice(0..edges.len()) {
                let flow = network.edge(id).flow;
                edges[id].2 = flow + rng.i64(0..5);
                network.change_edge(id, edges[id].2, flow);
            }
            let cut = |side: u32| {
                let leaving = edges
                    .iter()
                    .filter(|it| side >> it.0 & 1 > side >> it.1 & 1);
                (leaving.map(|it| it.2).sum::<i64>(), side)
            };
            let (least, side) = (0..1 << n)
                .filter(|side| side % 4 == 1)
                .map(cut)
                .min()
                .unwrap();
            let limit = rng.i64(0..5);
            assert_eq!(network.flow_up_to(0, 1, limit), limit.min(least - sent));
            sent = least.min(sent + limit) + network.flow(0, 1);
            assert_eq!(sent, least);
            assert_eq!(
                network.min_cut(0),
                Vec::from_iter((0..n).map(|v| side >> v & 1 == 1))
            );
            let found = network.edges();
            assert_eq!(
                Vec::from_iter(found.iter().map(|it| (it.from, it.to, it.capacity))),
                edges
            );
            assert!(found.iter().all(|it| (0..=it.capacity).contains(&it.flow)));
            assert_eq!(
                value(n, found.iter().map(|it| (it.from, it.to, it.flow))),
                Some(least)
            );
        }
    }
}

#[test]
fn the_slope_has_the_least_cost_of_each_amount() {
    let mut rng = fastrand::Rng::with_seed(2);
    for n in (2..6).cycle().take(300) {
        // Potentials give negative costs, but no negative cycle.
        let heights = Vec::from_iter((0..n).map(|_| rng.i64(0..9)));
        let (mut network, mut edges) = (MinCostFlow::new(n), Vec::new());
        for _ in 0..rng.usize(..=2 * n).min(7) {
            let (from, to, capacity) = (rng.usize(..n), rng.usize(..n), rng.i64(0..3));
            let cost = rng.i64(0..4) + heights[to] - heights[from];
            for (from, to, cost) in [(from, to, cost), (0, 1, heights[1] - heights[0] + 2)]
                .into_iter()
                .take(1 + edges.is_empty() as usize)
            {
                assert_eq!(network.add_edge(from, to, capacity, cost), edges.len());
                edges.push((from, to, capacity, cost));
            }
        }
        let mut least = BTreeMap::new();
        for mut code in 0..edges.iter().map(|it| it.2 + 1).product() {
            let mut digit = |base| (code % base, code /= base).0;
            let flows = Vec::from_iter(edges.iter().map(|it| (it.0, it.1, digit(it.2 + 1))));
            let cost: i64 = flows.iter().zip(&edges).map(|(a, b)| a.2 * b.3).sum();
            if let Some(amount) = value(n, flows.into_iter()).filter(|&it| it >= 0) {
                least.insert(amount, cost.min(*least.get(&amount).unwrap_or(&cost)));
            }
        }
        let most = least.len() as i64 - 1;
        let is_corner =
            |&x: &i64| x == 0 || x == most || least[&(x - 1)] + least[&(x + 1)] > 2 * least[&x];
        let corners = (0..=most).filter(is_corner).map(|x| (x, least[&x]));
        assert_eq!(network.clone().slope(0, 1), Vec::from_iter(corners));
        let part = rng.i64(0..=most);
        assert_eq!(network.flow_up_to(0, 1, part), (part, least[&part]));
        assert_eq!(
            network.flow(0, 1),
            (most - part, least[&most] - least[&part])
        );
        let found = network.edges();
        assert_eq!(
            Vec::from_iter(
                found
                    .iter()
                    .map(|it| (it.from, it.to, it.capacity, it.cost))
            ),
            edges
        );
        assert_eq!(
            found.iter().map(|it| it.flow * it.cost).sum::<i64>(),
            least[&most]
        );
        assert_eq!(
            value(n, found.iter().map(|it| (it.from, it.to, it.flow))),
            Some(most)
        );
    }
}

/// A matching and a cover of one size prove each other best.
#[test]
fn a_matching_is_as_large_as_a_cover() {
    let mut rng = fastrand::Rng::with_seed(3);
    let small = samples(0..=0).map(|it| (it.n, it.n + 1, it.edges));
    let large = (1..100).map(|n| {
        (
            2 * n,
            n,
            Vec::from_iter((0..3 * n).map(|_| (rng.usize(..2 * n), rng.usize(..n), 0))),
        )
    });
    for (left, right, edges) in small.chain(large) {
        let edges = Vec::from_iter(edges.iter().map(|it| (it.0, it.1)));
        let matching = bipartite_matching(left, right, &edges);
        let (pairs, cover) = (matching.pairs(), matching.vertex_cover());
        assert!(pairs.iter().all(|pair| edges.contains(pair)));
        assert!(pairs.iter().all(|&(a, b)| matching.left_of(b) == Some(a)));
        assert!(edges
            .iter()
            .all(|(a, b)| cover.0.contains(a) || cover.1.contains(b)));
        let taken = (0..right).flat_map(|b| matching.left_of(b)).count();
        assert_eq!(
            [pairs.len(), taken, cover.0.len() + cover.1.len()],
            [matching.size(); 3]
        );
    }
}

fn cheapest(costs: &[Vec<i128>], taken: u32) -> i128 {
    costs.split_first().map_or(0, |(row, rest)| {
        let free = (0..row.len()).filter(|column| taken >> column & 1 == 0);
        free.map(|column| row[column] + cheapest(rest, taken | 1 << column))
            .min()
            .unwrap()
    })
}

#[test]
fn no_assignment_is_cheaper() {
    let mut rng = fastrand::Rng::with_seed(4);
    for spread in [1, 9, 1 << 79].repeat(100) {
        let m = rng.usize(..7);
        let n = rng.usize(..=m);
        let row = |_| Vec::from_iter((0..m).map(|_| rng.i128(-spread..=spread)));
        let costs = Vec::from_iter((0..n).map(row));
        let (total, columns) = min_cost_assignment(&costs);
        assert!(are_distinct(&columns) && columns.len() == n);
        let sum = costs.iter().zip(columns).map(|(row, at)| row[at]).sum();
        assert_eq!([total, sum], [cheapest(&costs, 0); 2]);
    }
}

#[test]
fn totals_fit_or_panic() {
    let (mut plain, mut priced) = (MaxFlow::new(2), MinCostFlow::new(2));
    plain.add_edge(0, 1, u8::MAX);
    priced.add_edge(0, 1, u8::MAX, 2u32);
    assert_eq!(
        (plain.clone().flow(0, 1), priced.clone().flow(0, 1)),
        (255, (255, 510))
    );
    plain.add_edge(0, 1, 1);
    priced.add_edge(0, 1, 1, 0);
    assert_panics("overflows", move || plain.flow(0, 1));
    assert_panics("overflows", move || priced.flow(0, 1));
    assert_panics("overflows", || {
        let mut network = MinCostFlow::new(2);
        network.add_edge(0, 1, 1 << 20, 1 << 20);
        network.flow(0, 1)
    });
    assert_eq!(min_cost_assignment(&[[u64::MAX, 1], [2, u64::MAX]]).0, 3);
    assert_panics("overflows", || min_cost_assignment(&[[200u8; 2]; 2]));
}

#[test]
fn bad_arguments_panic() {
    let empty = || MaxFlow::<i32>::new(2);
    assert_panics("negative", || empty().add_edge(0, 1, -1));
    assert_panics("negative", || empty().flow_up_to(0, 1, -1));
    assert_panics("out of range", || empty().add_edge(0, 2, 1));
    assert_panics("out of range", || empty().flow(0, 2));
    assert_panics("must differ", || empty().flow(1, 1));
    assert_panics("0 to the capacity", || empty().change_edge(0, 1, 2));
    assert_panics("cycle of negative cost", || {
        let mut network = MinCostFlow::new(4);
        network.add_edge(2, 3, 1, 1);
        network.add_edge(3, 2, 1, -2);
        network.flow(0, 1)
    });
    assert_panics("out of range", || bipartite_matching(2, 1, [(0, 1)]));
    assert_panics("more rows", || min_cost_assignment(&[[1], [2]]));
    assert_panics("differ in length", || {
        min_cost_assignment(&[vec![1, 2], vec![2]])
    });
}
