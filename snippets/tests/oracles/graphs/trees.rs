use super::{samples, Sample};
use crate::support::numbers::assert_panics;
use snippets::{centroid::*, diameter::*, hld::*, rerooting::*};
use std::ops::Range;

type Edges = Vec<(usize, usize, i64)>;

/// Trees of 1 to 20 vertices, from paths to bushes, each with a root.
fn trees() -> impl Iterator<Item = (usize, Edges, usize)> {
    let mut rng = fastrand::Rng::with_seed(1);
    (1..=20usize).cycle().take(100).map(move |n| {
        let (mut names, reach) = (Vec::from_iter(0..n), rng.usize(1..=n));
        rng.shuffle(&mut names);
        let edge = |v: usize| {
            (
                names[rng.usize(v.saturating_sub(reach)..v)],
                names[v],
                rng.i64(-5..9),
            )
        };
        let mut edges = Vec::from_iter((1..n).map(edge));
        rng.shuffle(&mut edges);
        (n, edges, rng.usize(..n))
    })
}

/// `(neighbour, edge)` for the edges at `v`, except the one to `parent`.
fn onward(edges: &Edges, v: usize, parent: usize) -> impl Iterator<Item = (usize, usize)> + '_ {
    let at = (0..edges.len()).filter(move |&id| edges[id].0 == v || edges[id].1 == v);
    at.map(move |id| (edges[id].0 + edges[id].1 - v, id))
        .filter(move |arc| arc.0 != parent)
}

/// The vertices and the weight of the path from `from` to each vertex.
fn paths_from(edges: &Edges, from: usize) -> Vec<(Vec<usize>, i64)> {
    let (mut paths, mut pending) = (vec![(vec![from], 0); edges.len() + 1], vec![(from, from)]);
    while let Some((v, parent)) = pending.pop() {
        for (to, id) in onward(edges, v, parent) {
            paths[to] = ([&paths[v].0[..], &[to]].concat(), paths[v].1 + edges[id].2);
            pending.push((to, v));
        }
    }
    paths
}

fn vertices_of(tree: &Tree<i64>, ranges: Vec<(Range<usize>, bool)>) -> Vec<usize> {
    let mut vertices = Vec::new();
    for (range, backwards) in ranges {
        assert!(!range.is_empty());
        let start = vertices.len();
        vertices.extend(range.map(|position| tree.vertex_at(position)));
        if backwards {
            vertices[start..].reverse();
        }
    }
    vertices
}

#[test]
fn each_answer_agrees_with_walking_the_path() {
    for (n, edges, root) in trees() {
        let (tree, down) = (Tree::weighted(n, &edges, root), paths_from(&edges, root));
        let plain = Tree::new(n, edges.iter().map(|it| (it.0, it.1)), root);
        let mut longest = 0;
        for u in 0..n {
            let up = |k| down[u].0.iter().nth_back(k).copied();
            assert!((0..=n)
                .chain([usize::MAX])
                .all(|k| tree.ancestor(u, k) == up(k)));
            assert_eq!(
                (tree.parent(u), tree.depth(u) + 1),
                (up(1), down[u].0.len())
            );
            let link = onward(&edges, u, u).find(|arc| Some(arc.0) == up(1));
            assert_eq!(tree.parent_edge(u), link.map(|arc| arc.1));
            let mut children = Vec::from_iter(tree.children(u));
            assert!(children
                .iter()
                .all(|&v| tree.subtree(v).len() <= tree.subtree(children[0]).len()));
            children.sort_unstable();
            assert_eq!(
                children,
                Vec::from_iter((0..n).filter(|&v| tree.parent(v) == Some(u)))
            );
            assert_eq!(tree.preorder().nth(tree.position(u)), Some(u));

            for (v, (mut path, weight)) in paths_from(&edges, u).into_iter().enumerate() {
                let lca = *path.iter().min_by_key(|&&it| down[it].0.len()).unwrap();
                assert_eq!((tree.lca(u, v), tree.is_ancestor(u, v)), (lca, lca == u));
                assert_eq!(
                    (tree.distance(u, v), plain.distance(u, v) + 1),
                    (weight, path.len())
                );
                assert!((0..=path.len())
                    .chain([usize::MAX])
                    .all(|k| tree.jump(u, v, k) == path.get(k).copied()));
                assert_eq!(tree.path(u, v), path);
                assert_eq!(vertices_of(&tree, path_ranges(&tree, u, v)), path);
                path.retain(|&it| it != lca);
                assert_eq!(vertices_of(&tree, path_edge_ranges(&tree, u, v)), path);
                longest = longest.max(weight);
            }
        }
        let (length, path) = tree_diameter(&tree);
        assert_eq!(
            paths_from(&edges, path[0])[path[path.len() - 1]],
            (path, longest)
        );
        assert_eq!(length, longest);
    }
}

#[test]
fn rerooting_agrees_with_a_dp_from_each_root() {
    fn mix(x: u64, y: usize) -> u64 {
        (x.rotate_left(17) ^ y as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15)
    }
    fn subtree(edges: &Edges, v: usize, parent: usize) -> u64 {
        let branches =
            onward(edges, v, parent).map(|(to, id)| mix(mix(subtree(edges, to, v), to), id));
        mix(branches.fold(0, u64::wrapping_add), v + 1)
    }
    for (n, edges, root) in trees() {
        let tree = Tree::weighted(n, &edges, root);
        let found = reroot(
            &tree,
            0,
            u64::wrapping_add,
            |x, v| mix(x, v + 1),
            |x, v, id| mix(mix(x, v), id),
        );
        assert_eq!(found, Vec::from_iter((0..n).map(|v| subtree(&edges, v, v))));
    }
}

#[test]
fn each_pair_meets_at_one_centroid() {
    for (n, edges, root) in trees() {
        let (mut met, mut owners) = (vec![vec![0; n]; n], vec![None; n]);
        let parents =
            centroid_decomposition(&Tree::weighted(n, &edges, root), |centroid, branches| {
                let (paths, mut seen) = (paths_from(&edges, centroid), vec![centroid]);
                let size = 1 + branches.iter().map(|it| it.len()).sum::<usize>();
                met[centroid][centroid] += 1;
                for &branch in branches {
                    assert!(
                        branch.len() <= size / 2
                            && branch.windows(2).all(|it| it[0].depth <= it[1].depth)
                    );
                    for &BranchVertex {
                        vertex,
                        parent,
                        edge,
                        depth,
                    } in branch
                    {
                        assert_eq!(paths[vertex].0[depth - 1..], [parent, vertex]);
                        assert!(onward(&edges, vertex, vertex).any(|arc| arc == (parent, edge)));
                        owners[vertex] = Some(centroid);
                        for &other in &seen {
                            met[vertex][other] += 1;
                            met[other][vertex] += 1;
                        }
                    }
                    seen.extend(branch.iter().map(|it| it.vertex));
                }
            });
        assert_eq!((met, parents), (vec![vec![1; n]; n], owners));
    }
}

#[test]
fn only_a_tree_is_accepted() {
    for sample in samples(0..=0).filter(|it| it.n > 0 && it.edges.len() + 1 == it.n) {
        let Sample { n, edges, .. } = sample.clone();
        let is_connected = !Sample {
            directed: false,
            ..sample
        }
        .closure()[0]
            .contains(&false);
        if is_connected {
            assert_eq!(Tree::weighted(n, &edges, n / 2).subtree(n / 2), 0..n);
        } else {
            assert_panics("have a cycle", || Tree::weighted(n, &edges, n / 2));
        }
    }
    assert_panics("have a cycle", || Tree::from_parents(&[2, 1]));
    assert_panics("3 vertices have 1 edges", || Tree::new(3, [(0, 1)], 0));
    assert_panics("2 vertices have 2 edges", || Tree::new(2, [(0, 1); 2], 0));
    assert_panics("out of range", || Tree::new(0, [(0, 0); 0], 0));
    assert_panics("vertex 2 is out of range", || Tree::new(2, [(1, 2)], 0));
    assert_panics("vertex 1 is out of range", || {
        Tree::from_parents(&[]).lca(1, 1)
    });
}

#[test]
fn only_a_distance_that_does_not_fit_overflows() {
    let tree = Tree::weighted(3, [(0, 1, u64::MAX), (1, 2, 7)], 0);
    assert_eq!(tree.distance(2, 1), 7);
    assert_panics("overflows", || tree.distance(2, 0));
    assert_panics("overflows", || tree_diameter(&tree));
}
