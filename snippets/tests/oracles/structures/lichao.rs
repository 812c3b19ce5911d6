use crate::support::numbers::assert_panics;
use snippets::lichao::*;

#[test]
fn the_best_line_agrees_with_trying_each() {
    let rng = &mut fastrand::Rng::with_seed(1);
    let (min, max) = (i64::MIN, i64::MAX);
    for (first, last) in [
        (0, 0),
        (-1, 0),
        (-9, 20),
        (min, min + 5),
        (max - 5, max),
        (min, max),
    ] {
        for round in 0..60 {
            let size = [1, 9, 1 << 40, max][round % 4];
            let (mut lowest, mut highest) =
                (LiChaoTree::min(first..=last), LiChaoTree::max(first..=last));
            let mut segments = Vec::new();
            let mut any_x = {
                let mut rng = rng.fork();
                move || {
                    (rng.i64(first..=last) >> rng.choice([0, 0, 62]).unwrap()).clamp(first, last)
                }
            };
            for _ in 0..20 {
                let x = any_x();
                let values = segments.iter().filter(|&&(l, r, _, _)| l <= x && x <= r);
                let values = values.map(|&(_, _, a, b)| a as i128 * x as i128 + b as i128);
                for (tree, best) in [(&lowest, values.clone().min()), (&highest, values.max())] {
                    if let Ok(best) = best.map(i64::try_from).transpose() {
                        assert_eq!(tree.get(x), best);
                    }
                }
                let (a, b) = (rng.i64(-size..=size), rng.i64(-size..=size));
                let (l, r) = if round % 3 == 0 {
                    (min, max)
                } else {
                    (any_x().saturating_sub(1), any_x())
                };
                lowest.add_segment(l..=r, a, b);
                highest.add_segment(l..=r, a, b);
                segments.push((l, r, a, b));
            }
        }
    }
}

#[test]
fn only_the_answer_must_fit() {
    let mut tree = LiChaoTree::min(..);
    tree.add_line(i64::MAX, i64::MAX);
    assert_panics("overflows", || tree.get(1));
    tree.add_line(0, 7);
    assert_eq!((tree.get(i64::MAX), tree.get(-1)), (Some(7), Some(0)));
    assert_panics("out of range", || LiChaoTree::max(0..5).get(5));
    assert_panics("empty", || LiChaoTree::min(0..0));
}
