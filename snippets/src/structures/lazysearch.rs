//! Reading through a lazy segment tree: its searches from either end, and its entries.

use crate::bounds::checked_range;
use crate::lazyrules::Rules;
use crate::lazysegmenttree::LazySegmentTree;
use std::fmt;

impl<T: Clone, U: Clone, R: Rules<T, U>> LazySegmentTree<T, U, R> {
    /// The greatest `r` for which `test(fold(l..r))` holds. Once it fails, it must keep failing.
    #[track_caller]
    pub fn max_right(&self, l: usize, test: impl FnMut(T) -> bool) -> usize {
        checked_range(l.., self.len());
        l + self.longest::<false>(l, self.len() - l, test)
    }

    /// The least `l` for which `test(fold(l..r))` holds. Once it fails, it must keep failing.
    #[track_caller]
    pub fn min_left(&self, r: usize, test: impl FnMut(T) -> bool) -> usize {
        checked_range(..r, self.len());
        r - self.longest::<true>(self.leaves() - r, r, test)
    }

    /// How many of `count` entries pass `test`, after the first `skip` leaves from one end.
    #[track_caller]
    fn longest<const FROM_RIGHT: bool>(
        &self,
        skip: usize,
        count: usize,
        mut test: impl FnMut(T) -> bool,
    ) -> usize {
        assert!(test(self.node(0)), "the test must hold for an empty range");
        if count == 0 {
            return 0;
        }
        // From the right, the same walk runs on the tree's mirror image.
        let mirror = if FROM_RIGHT { self.leaves() - 1 } else { 0 };
        let real = |node: usize, level: usize| node ^ (mirror >> level);
        let for_children =
            |node, level, above| self.rules.compose(above, self.owed(real(node, level)));
        let mut folded = self.node(0);
        let mut take = |node, level, above| {
            let fold = self.node(real(node, level));
            let fold = self.rules.apply(above, fold, 1 << level);
            let longer = if FROM_RIGHT {
                self.rules.op(fold, folded.clone())
            } else {
                self.rules.op(folded.clone(), fold)
            };
            test(longer.clone()).then(|| folded = longer).is_some()
        };

        // What is pending above each level, on the path to the first leaf.
        let (height, start) = (self.height() as usize, self.leaves() + skip);
        let mut on_path = vec![self.owed(0); height + 1];
        for level in (1..height + 1).rev() {
            on_path[level - 1] = for_children(start >> level, level, on_path[level].clone());
        }
        // Take ever larger subtrees beside that path, and go down into the first that fails.
        let mut rest = self.leaves() - skip;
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
}

impl<T: Clone + fmt::Debug, U: Clone, R: Rules<T, U>> fmt::Debug for LazySegmentTree<T, U, R> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_list()
            .entries((0..self.len()).map(|i| self.get(i)))
            .finish()
    }
}
