//! Rerooting: the result of a DP over subtrees, with each vertex in turn as the root.
//!
//! - **Range:** any `Tree`, and values of any type that can be cloned. No inverse is needed.
//! - **Panics:** only if a closure does.
//! - **Complexity:** O(n) calls of each closure.
//! - **Tested:** against running the DP from each root.
//!
//! ```
//! use snippets::rerooting::*;
//!
//! // The distance from each vertex to the farthest one.
//! let (tree, lengths) = (Tree::new(3, [(0, 1), (1, 2)], 0), [5, 7]);
//! let farthest = reroot(&tree, 0, i64::max, |x, _| x, |x, _, edge| x + lengths[edge]);
//! assert_eq!(farthest, [12, 7, 12]);
//! ```
#![doc(alias = "reroot")]
#![doc(alias = "tree_dp")]

use crate::machineint::MachineInt;
pub use crate::tree::Tree;

/// The value of the whole tree for each root.
///
/// - `merge(a, b)` joins the values of branches. It is associative and commutative, with
///   `identity`.
/// - `add_vertex(branches, v)` is the value of the subtree of `v`, from all its branches merged.
/// - `add_edge(subtree, v, edge)` makes the subtree of `v` a branch of the other end of `edge`.
pub fn reroot<W: MachineInt, T: Clone>(
    tree: &Tree<W>,
    identity: T,
    mut merge: impl FnMut(T, T) -> T,
    mut add_vertex: impl FnMut(T, usize) -> T,
    mut add_edge: impl FnMut(T, usize, usize) -> T,
) -> Vec<T> {
    // `values[v]` is first the branch that `v` is for its parent, then the branch that the parent
    // is for `v`, and at last the result.
    let mut values = vec![identity.clone(); tree.vertex_count()];
    for v in tree.preorder().rev() {
        if let Some(edge) = tree.parent_edge(v) {
            let branches = tree.children(v).map(|child| values[child].clone());
            let below = branches.fold(identity.clone(), &mut merge);
            values[v] = add_edge(add_vertex(below, v), v, edge);
        }
    }
    let mut children = Vec::new();
    for v in tree.preorder() {
        let mut before = values[v].clone();
        for child in tree.children(v) {
            children.push((child, before.clone()));
            before = merge(before, values[child].clone());
        }
        values[v] = add_vertex(before, v);
        let mut after = identity.clone();
        while let Some((child, before)) = children.pop() {
            let others = add_vertex(merge(before, after.clone()), v);
            let branch = add_edge(others, v, tree.parent_edge(child).unwrap());
            after = merge(std::mem::replace(&mut values[child], branch), after);
        }
    }
    values
}
