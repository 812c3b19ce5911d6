//! A polygon's area, and whether it holds a point.
//!
//! A polygon is its corners in order, either way round. One or two make a point or a segment.
//!
//! - **Range:** coordinates below 2^62 in size. Where edges cross, the even-odd rule says what is
//!   inside, and area counts as often as it is wound round.
//! - **Panics:** past that range, if a number overflows.
//! - **Complexity:** O(n), and O(log n) for `locate_in_convex`.
//! - **Tested:** against winding angles and Pick's theorem, also scaled up to 2^62.
//!
//! ```
//! use snippets::polygon::*;
//!
//! let triangle = [(0, 0), (3, 0), (0, 3)].map(Point::from);
//! assert_eq!(doubled_area(&triangle), 9);
//! assert_eq!(locate_in_polygon(&triangle, Point::new(1, 1)), Containment::Inside);
//! assert_eq!(locate_in_convex(&triangle, Point::new(1, 2)), Containment::Boundary);
//! ```
#![doc(alias = "area")]
#![doc(alias = "shoelace")]
#![doc(alias = "point_in_polygon")]

pub use crate::geometry::Point;
use crate::geometry::{on_segment, orientation};

/// Where a point is, for a polygon.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Containment {
    Outside,
    Boundary,
    Inside,
}

/// Twice the area, which is an integer.
pub fn doubled_area(polygon: &[Point]) -> i128 {
    signed_doubled_area(polygon).abs()
}

/// Twice the area, negative if the corners go clockwise.
pub fn signed_doubled_area(polygon: &[Point]) -> i128 {
    // On a spiral the running sum may wrap, and come back.
    let (mut sum, mut wraps) = (0i128, 0);
    for (a, b) in sides(polygon) {
        let (next, wrapped) = sum.overflowing_add(a.cross(b));
        wraps += if wrapped { sum.signum() } else { 0 };
        sum = next;
    }
    assert!(wraps == 0 && sum != i128::MIN, "the area overflows i128");
    sum
}

/// Where `p` is, for any polygon.
pub fn locate_in_polygon(polygon: &[Point], p: Point) -> Containment {
    let mut is_inside = false;
    for (a, b) in sides(polygon) {
        if on_segment(a, b, p) {
            return Containment::Boundary;
        }
        // Count the sides that a ray to the right crosses.
        let (low, high) = if a.y < b.y { (a, b) } else { (b, a) };
        is_inside ^= low.y <= p.y && p.y < high.y && orientation(low, high, p) > 0;
    }
    if is_inside {
        Containment::Inside
    } else {
        Containment::Outside
    }
}

/// Where `p` is, for a convex polygon with no three corners in line, such as a `convex_hull`.
pub fn locate_in_convex(polygon: &[Point], p: Point) -> Containment {
    let n = polygon.len();
    if n < 3 {
        return locate_in_polygon(polygon, p);
    }
    let (apex, way) = (polygon[0], orientation(polygon[0], polygon[1], polygon[2]));
    // Of the triangles that fan out from the first corner, only one can hold p.
    let i = 1 + polygon[2..n - 1].partition_point(|&q| orientation(apex, q, p) * way > 0);
    let turn = |a, b| orientation(a, b, p) * way;
    let far_side = turn(polygon[i], polygon[i + 1]);
    match far_side
        .min(turn(apex, polygon[1]))
        .min(turn(polygon[n - 1], apex))
    {
        1 => Containment::Inside,
        0 => Containment::Boundary,
        _ => Containment::Outside,
    }
}

fn sides(polygon: &[Point]) -> impl Iterator<Item = (Point, Point)> + '_ {
    (0..polygon.len()).map(move |i| (polygon[i], *polygon.get(i + 1).unwrap_or(&polygon[0])))
}
