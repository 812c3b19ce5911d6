//! The convex hulls of sets of points.

use snippets::fastio::*;
use snippets::hull::*;

fn main() {
    let (mut input, mut out) = (Reader::stdin(), Writer::stdout());
    for _ in 0..input.read::<usize>() {
        let n: usize = input.read();
        let coordinates: Vec<i32> = input.integers(2 * n);
        let point = |xy: &[i32]| Point::new(xy[0].into(), xy[1].into());
        let hull = convex_hull(&coordinates.chunks(2).map(point).collect::<Vec<_>>());
        out.line(hull.len());
        out.lines(hull);
    }
}
