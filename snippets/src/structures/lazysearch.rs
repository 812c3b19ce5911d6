//! Reading through a lazy segment tree: its searches from either end, and its entries.

use crate::lazyrules::Rules;
use crate::lazysegmenttree::LazySegmentTree;
use std::fmt;

/// How many of `count` entries pass `test`, after the first `skip` leaves from one end.
#[track_caller]
pub(crate) fn longest<T: Clone, U: Clone, R: Rules<T, U>, const FROM_RIGHT: bool>(
    tree: &LazySegmentTree<T, U, R>,
    skip: usize,
    count: usize,
    mut test: impl FnMut(T) -> bool,
) -> usize {
    assert!(test(tree.node(0)), "the test must hold for an empty range");
    if count == 0 {
        return 0;
    }
    // From the right, the same walk runs on the tree's mirror image.
    let mirror = if FROM_RIGHT { tree.leaves() - 1 } else { 0 };
    let real = |node: usize, level: usize| node ^ (mirror >> level);
    let for_children = |node, level, above| tree.rules.compose(above, tree.owed(real(node, level)));
    let mut folded = tree.node(0);
    let mut take = |node, level, above| {
        let fold = tree.node(real(node, level));
        let fold = tree.rules.apply(above, fold, 1 << level);
        let longer = if FROM_RIGHT {
            tree.rules.op(fold, folded.clone())
        } else {
            tree.rules.op(folded.clone(), fold)
        };
        test(longer.clone()).then(|| folded = longer).is_some()
    };

    // What is pending above each level, on the path to the first leaf.
    let (height, start) = (tree.height() as usize, tree.leaves() + skip);
    let mut on_path = vec![tree.owed(0); height + 1];
    for level in (1..height + 1).rev() {
        on_path[level - 1] = for_children(start >> level, level, on_path[level].clone());
    }
    // Take ever larger subtrees beside that path, and go down into the first that fails.
    let mut rest = tree.leaves() - skip;
    while rest > 0 {
        let top = rest.trailing_zeros() as usize;
        let (mut node, mut above) = (((start - 1) >> top) + 1, on_path[top].clone());
        if !take(node, top, above.clone()) {
            for level in (0..top).rev() {
                above = for_children(node, level + 1, above);
                node = 2 * node + take(2 * node, level, above.clone()) as usize;
            }
            return node - start;
        }
        rest &= rest - 1;
    }
    count
}

impl<T: Clone + fmt::Debug, U: Clone, R: Rules<T, U>> fmt::Debug for LazySegmentTree<T, U, R> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_list()
            .entries((0..self.len()).map(|i| self.get(i)))
            .finish()
    }
}
