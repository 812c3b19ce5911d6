use super::{are_distinct, samples, Sample};
use crate::support::numbers::assert_panics;
use snippets::{components::*, eulertrail::*, lowlink::*, mst::*, sat::*, toposort::*};

fn undirected_samples() -> impl Iterator<Item = Sample> {
    samples(-5..=5).map(|sample| Sample {
        directed: false,
        ..sample
    })
}

fn component_count(sample: &Sample) -> usize {
    let closure = sample.closure();
    (0..sample.n)
        .filter(|&v| !closure[v][..v].contains(&true))
        .count()
}

#[track_caller]
fn check_components(components: &Components, closure: &[Vec<bool>]) {
    for (v, row) in closure.iter().enumerate() {
        let mutual = (0..row.len()).filter(|&u| row[u] && closure[u][v]);
        assert_eq!(components.members(components.id(v)), Vec::from_iter(mutual));
    }
    assert!(components.groups().all(|group| !group.is_empty()));
}

#[test]
fn strong_components_agree_with_the_closure() {
    for sample in samples(0..=9) {
        let components = strong_components(&sample.graph());
        check_components(&components, &sample.closure());
        let renamed = sample
            .edges
            .iter()
            .map(|&(u, v, w)| ((components.id(u), components.id(v)), w));
        assert!(renamed.clone().all(|((u, v), _)| u <= v));
        let dag = sample.graph().contracted(&components);
        let edges = (0..dag.edge_count()).map(|id| (dag.ends(id), dag.weight(id)));
        assert!(edges.eq(renamed.filter(|((u, v), _)| u != v)));
        assert_eq!(dag.vertex_count(), components.count());
    }
}

#[test]
fn there_is_the_least_order_or_a_cycle() {
    for sample in samples(0..=0) {
        let is_on_cycle = |id: usize| {
            let (u, v, _) = sample.edges[id];
            sample.only(|other| other != id).relaxed(&[v], sample.n)[u].is_some()
        };
        let cycle = find_cycle(&sample.graph());
        assert_eq!(cycle.is_some(), (0..sample.edges.len()).any(is_on_cycle));
        if let Some(cycle) = &cycle {
            sample.weigh(cycle);
            assert!(are_distinct(&cycle.edges) && are_distinct(&cycle.vertices[1..]));
            assert_eq!(cycle.vertices[1..].last(), cycle.vertices.first());
        }
        if sample.directed {
            let mut order = Vec::new();
            while let Some(v) = (0..sample.n).find(|v| {
                let waits = |edge: &(usize, usize, i64)| edge.1 == *v && !order.contains(&edge.0);
                !order.contains(v) && !sample.edges.iter().any(waits)
            }) {
                order.push(v);
            }
            assert_eq!(
                topological_order(&sample.graph()),
                cycle.map_or(Ok(order), Err)
            );
        }
    }
}

#[test]
fn bridges_and_cut_vertices_agree_with_removing_them() {
    for sample in undirected_samples() {
        let (graph, count, n) = (sample.graph(), component_count(&sample), sample.n);
        let parts = |&id: &usize| component_count(&sample.only(|other| other != id)) > count;
        let want = Vec::from_iter((0..sample.edges.len()).filter(parts));
        assert_eq!(bridges(&graph), want);
        check_components(
            &two_edge_components(&graph),
            &sample.only(|id| !want.contains(&id)).closure(),
        );

        let without = |v| sample.only(|id| sample.edges[id].0 != v && sample.edges[id].1 != v);
        let cuts = (0..n).filter(|&v| component_count(&without(v)) > count + 1);
        assert_eq!(cut_vertices(&graph), Vec::from_iter(cuts));
        // Two vertices share one block if no third parts them. `without(n)` removes nothing.
        let closures = Vec::from_iter((0..=n).map(|v| without(v).closure()));
        let blocks = biconnected_components(&graph);
        for (u, v) in (0..n).flat_map(|u| (0..u).map(move |v| (u, v))) {
            let is_firm = (0..=n).all(|x| x == u || x == v || closures[x][u][v]);
            let shared = blocks
                .iter()
                .filter(|it| it.contains(&u) && it.contains(&v));
            assert_eq!(shared.count(), is_firm as usize);
        }
        for (v, reached) in closures[n].iter().enumerate() {
            let is_alone = reached.iter().filter(|&&it| it).count() == 1;
            assert_eq!(blocks.contains(&vec![v]), is_alone);
        }
        assert!(blocks.iter().all(|block| are_distinct(block)));
    }
}

#[test]
fn no_spanning_forest_is_lighter() {
    for sample in undirected_samples()
        .filter(|it| it.edges.len() < 8)
        .take(300)
    {
        let count = component_count(&sample);
        let sets = (0..1u32 << sample.edges.len())
            .filter(|set| set.count_ones() as usize + count == sample.n);
        let forests = sets.map(|set| sample.only(|id| set >> id & 1 == 1));
        let weight = |forest: Sample| forest.edges.iter().map(|edge| edge.2).sum::<i64>();
        let least = forests
            .filter(|it| component_count(it) == count)
            .map(weight)
            .min();
        let (total, edges) = minimum_spanning_forest(&sample.graph());
        let chosen = sample.only(|id| edges.contains(&id));
        assert_eq!(
            (component_count(&chosen), edges.len()),
            (count, sample.n - count)
        );
        assert_eq!((Some(total), total), (least, weight(chosen)));
        assert_eq!(
            minimum_spanning_tree(&sample.graph()),
            (count <= 1).then_some((total, edges))
        );
    }
}

fn has_trail(arcs: &[(usize, usize, usize)], v: usize, unused: u32) -> bool {
    let mut onward = arcs
        .iter()
        .filter(|arc| arc.0 == v && unused >> arc.2 & 1 == 1);
    unused == 0 || onward.any(|arc| has_trail(arcs, arc.1, unused ^ 1 << arc.2))
}

#[test]
fn an_euler_trail_is_found_if_there_is_one() {
    for sample in samples(1..=1).filter(|it| it.n > 0 && it.edges.len() < 8) {
        let (graph, m) = (sample.graph(), sample.edges.len());
        let is_euler = |trail: &Walk| sample.weigh(trail) == m as i64 && are_distinct(&trail.edges);
        let exists =
            Vec::from_iter((0..sample.n).map(|v| has_trail(&sample.arcs(), v, (1 << m) - 1)));
        for (v, &exists) in exists.iter().enumerate() {
            let found = euler_trail_from(&graph, v).map(|it| is_euler(&it) && it.vertices[0] == v);
            assert_eq!(found, exists.then_some(true));
        }
        assert_eq!(
            euler_trail(&graph).as_ref().map(is_euler),
            exists.contains(&true).then_some(true)
        );
    }
    assert_eq!(
        euler_trail(&Graph::directed(0, [(0, 0); 0])),
        Some(Walk::default())
    );
}

#[test]
fn two_sat_agrees_with_trying_every_assignment() {
    assert_eq!(TwoSatSolver::new(0).solve(), Some(vec![]));
    let mut rng = fastrand::Rng::with_seed(2);
    for n in (1..6).cycle().take(300) {
        let mut solver = TwoSatSolver::new(n);
        let values = |set: u32| Vec::from_iter((0..n).map(|i| set >> i & 1 == 1));
        let mut allowed = Vec::from_iter((0..1 << n).map(values));
        while !allowed.is_empty() {
            let literals = [(); 4].map(|_| (rng.usize(..n), rng.bool()));
            let ([(i, a), (j, b), ..], some) = (literals, &literals[rng.usize(..=4)..]);
            let kind = rng.u8(..4);
            match kind {
                0 => solver.add_clause(i, a, j, b),
                1 => solver.implies(i, a, j, b),
                2 => solver.set(i, a),
                _ => solver.at_most_one(some),
            }
            allowed.retain(|x| match kind {
                0 => x[i] == a || x[j] == b,
                1 => x[i] != a || x[j] == b,
                2 => x[i] == a,
                _ => some.iter().filter(|&&(i, a)| x[i] == a).count() <= 1,
            });
            let found = solver.solve().map(|x| allowed.contains(&x));
            assert_eq!(found, allowed.first().map(|_| true));
        }
    }
}

#[test]
fn bad_arguments_panic() {
    let edges = [(0, 1, 200u8), (1, 2, 200)];
    let (directed, undirected) = (Graph::directed(3, edges), Graph::undirected(3, edges));
    assert_panics("a directed graph", || topological_order(&undirected));
    assert_panics("an undirected graph", || bridges(&directed));
    assert_panics("an undirected graph", || minimum_spanning_tree(&directed));
    assert_panics("overflows", || minimum_spanning_tree(&undirected));
    assert_panics("out of range", || euler_trail_from(&directed, 3));
    assert_panics("out of range", || strong_components(&directed).id(3));
    assert_panics("out of range", || TwoSatSolver::new(1).set(1, true));
}
