//! The convex hull of some points, and the two of them that are farthest apart.
//!
//! - **Range:** coordinates below 2^62 in size. Points may repeat, or all be in line.
//! - **Panics:** past that range, if a number overflows.
//! - **Complexity:** O(n log n).
//! - **Tested:** against trying every side with every point, and every pair, also up to 2^62.
//!
//! ```
//! use snippets::hull::*;
//!
//! let points = [(1, 1), (0, 3), (4, 0), (2, 0), (0, 0)].map(Point::from);
//! assert_eq!(convex_hull(&points), [(0, 0), (4, 0), (0, 3)].map(Point::from));
//! assert_eq!(farthest_pair(&points), Some((1, 2)));
//! ```
#![doc(alias = "convex_hull")]
#![doc(alias = "convexhull")]
#![doc(alias = "farthest_pair")]
#![doc(alias = "calipers")]

use crate::geometry::orientation;
pub use crate::geometry::Point;

/// The corners of the hull, counterclockwise from the least point. No three are in line.
pub fn convex_hull(points: &[Point]) -> Vec<Point> {
    let mut sorted = possible_corners(points);
    sorted.sort_unstable();
    sorted.dedup();
    if sorted.len() < 3 {
        return sorted;
    }
    // Andrew's monotone chain: the lower half from left to right, then the upper half back.
    let mut hull: Vec<Point> = Vec::new();
    for _ in 0..2 {
        let start = hull.len();
        for &p in &sorted {
            while matches!(hull[start..], [.., a, b] if orientation(a, b, p) <= 0) {
                hull.pop();
            }
            hull.push(p);
        }
        hull.pop();
        sorted.reverse();
    }
    hull
}

/// Leaves out the points with one of the four diagonal extremes in each quadrant around them.
fn possible_corners(points: &[Point]) -> Vec<Point> {
    let mut extremes = [(i64::MIN, Point::default()); 4];
    for &p in points {
        // Scaled down so that no sum overflows. Any four points would be correct.
        let (x, y) = (p.x >> 2, p.y >> 2);
        for (best, reach) in extremes.iter_mut().zip([x + y, y - x, -x - y, x - y]) {
            if reach > best.0 {
                *best = (reach, p);
            }
        }
    }
    let [ne, nw, sw, se] = extremes.map(|best| best.1);
    let (left, right) = (nw.x.max(sw.x), ne.x.min(se.x));
    let (bottom, top) = (sw.y.max(se.y), nw.y.min(ne.y));
    let is_enclosed = |p: &Point| left < p.x && p.x < right && bottom < p.y && p.y < top;
    points.iter().copied().filter(|p| !is_enclosed(p)).collect()
}

/// The places `i < j` of two points that are farthest apart, or `None` for fewer than two.
pub fn farthest_pair(points: &[Point]) -> Option<(usize, usize)> {
    let hull = convex_hull(points);
    if hull.len() < 2 {
        return (points.len() > 1).then_some((0, 1));
    }
    // Rotating calipers: `far` follows the corner that is farthest from each side.
    let corner = |i: usize| hull[i % hull.len()];
    let (mut far, mut best) = (1, (0, hull[0], hull[0]));
    for near in 0..hull.len() {
        let (a, b) = (corner(near), corner(near + 1));
        while (b - a).cross(corner(far + 1) - corner(far)) > 0 {
            far += 1;
        }
        for &p in &[a, b] {
            best = best.max(((p - corner(far)).norm2(), p, corner(far)));
        }
    }
    let place = |p: Point| points.iter().position(|&q| q == p);
    let (i, j) = (place(best.1)?, place(best.2)?);
    Some((i.min(j), i.max(j)))
}
