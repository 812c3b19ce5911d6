//! Roots a tree by peeling its leaves, with no adjacency lists, and lays out its heavy paths.

use crate::vertices::{check_count, checked_vertex};

/// A vertex's link to its parent.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Link {
    /// Until the vertex is peeled, this is the xor of its neighbours, and `edge` of its edges.
    pub(crate) parent: u32,
    pub(crate) edge: u32,
    /// The number of vertices in its subtree.
    pub(crate) size: u32,
    /// The number of its edges that are not yet peeled.
    degree: u32,
}

/// A vertex's place in the preorder that visits each largest subtree first.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Place {
    pub(crate) position: u32,
    pub(crate) depth: u32,
    /// The position at which its heavy path starts, and the parent of the vertex there.
    pub(crate) top: u32,
    pub(crate) above: u32,
}

/// Each vertex's link, and all vertices but the root in an order that has children before parents.
#[track_caller]
pub(crate) fn peel(
    n: usize,
    edges: impl Iterator<Item = (usize, usize)>,
    root: usize,
) -> (Vec<Link>, Vec<u32>) {
    check_count(n);
    checked_vertex(root, n);
    let mut links = vec![
        Link {
            parent: 0,
            edge: 0,
            size: 1,
            degree: 0
        };
        n
    ];
    let mut count = 0;
    for (u, v) in edges {
        for (end, other) in [(u, v), (v, u)] {
            let link = &mut links[checked_vertex(end, n) as usize];
            link.parent ^= other as u32;
            link.edge ^= count as u32;
            link.degree += 1;
        }
        count += 1;
    }
    assert!(
        count == n - 1,
        "not a tree: {} vertices have {} edges",
        n,
        count
    );
    // The root never becomes a leaf.
    links[root].degree += 2;
    let mut peeled = Vec::with_capacity(n);
    peeled.extend((0..n as u32).filter(|&v| links[v as usize].degree == 1));
    let mut done = 0;
    while let Some(&v) = peeled.get(done) {
        let leaf = links[v as usize];
        if leaf.degree == 0 {
            break;
        }
        let parent = &mut links[leaf.parent as usize];
        parent.parent ^= v;
        parent.edge ^= leaf.edge;
        parent.size += leaf.size;
        parent.degree -= 1;
        if parent.degree == 1 {
            peeled.push(leaf.parent);
        }
        done += 1;
    }
    assert!(done == n - 1, "not a tree: the edges have a cycle");
    (links, peeled)
}

/// Each vertex's place, and the vertex at each position.
pub(crate) fn lay_out(links: &[Link], peeled: &[u32], root: usize) -> (Vec<Place>, Vec<u32>) {
    let n = links.len();
    // Until a vertex is placed, its `top` is the size of its largest child and `above` is that
    // child.
    let mut places = vec![Place::default(); n];
    for &v in peeled {
        let link = links[v as usize];
        let parent = &mut places[link.parent as usize];
        if link.size > parent.top {
            (parent.top, parent.above) = (link.size, v);
        }
    }
    let mut preorder = vec![root as u32; n];
    // Each vertex's heavy child, and the position of its next light child.
    let mut children = vec![[0; 2]; n];
    children[root] = [places[root].above, 1 + places[root].top];
    places[root] = Place::default();
    for &v in peeled.iter().rev() {
        let link = links[v as usize];
        let mut place = places[link.parent as usize];
        let [heavy, free] = &mut children[link.parent as usize];
        place.depth += 1;
        if *heavy == v {
            place.position += 1;
        } else {
            (place.position, place.top, place.above) = (*free, *free, link.parent);
            *free += link.size;
        }
        let largest = std::mem::replace(&mut places[v as usize], place);
        children[v as usize] = [largest.above, place.position + 1 + largest.top];
        preorder[place.position as usize] = v;
    }
    (places, preorder)
}
