//! Points with integer coordinates: exact products, turns, angles and segments.
//!
//! Products are `i128`, so that they never wrap. See also `polygon`, `hull` and `closestpair`.
//!
//! - **Range:** coordinates below 2^62 in size, about 4.6e18. A segment may be a single point.
//! - **Panics:** if a coordinate overflows `i64`, in release builds too.
//! - **Complexity:** O(n log n) for `sort_by_angle`, and O(1) for the rest.
//! - **Tested:** against brute force on a small grid, also scaled up to 2^62.
//!
//! ```
//! use snippets::geometry::*;
//!
//! let [a, b, c, d] = [(0, 0), (4, 4), (0, 4), (4, 0)].map(Point::from);
//! assert_eq!((b.cross(c), b.dot(c), (b - c).norm2()), (16, 16, 16));
//! assert_eq!(orientation(a, b, c), 1); // a left turn
//! assert!(segments_intersect(a, b, c, d) && on_segment(a, b, Point::new(1, 1)));
//! assert_eq!(line_intersection(a, b, c, d), Some((2.0, 2.0)));
//! ```
#![doc(alias = "point")]
#![doc(alias = "geo")]
#![doc(alias = "ccw")]
#![doc(alias = "angle_sort")]
#![doc(alias = "segment_intersection")]

use std::cmp::Ordering;
use std::{fmt, ops};

/// A point or a vector. Points are ordered by `x` and then `y`, and print as `x y`.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Point {
    pub x: i64,
    pub y: i64,
}

impl Point {
    /// The point (x, y).
    pub const fn new(x: i64, y: i64) -> Self {
        Point { x, y }
    }

    /// The cross product, which is positive if `other` points to the left of `self`.
    #[inline]
    pub fn cross(self, other: Point) -> i128 {
        self.x as i128 * other.y as i128 - self.y as i128 * other.x as i128
    }

    /// The dot product.
    #[inline]
    pub fn dot(self, other: Point) -> i128 {
        let along_x = self.x as i128 * other.x as i128;
        along_x
            .checked_add(self.y as i128 * other.y as i128)
            .expect("a dot product overflows")
    }

    /// The square of the length.
    #[inline]
    pub fn norm2(self) -> i128 {
        self.dot(self)
    }

    /// The length, rounded.
    pub fn norm(self) -> f64 {
        (self.norm2() as f64).sqrt()
    }

    /// Compares angles in `[0, 2 pi)`, counterclockwise from the x axis. The origin is least.
    pub fn cmp_angle(self, other: Point) -> Ordering {
        let half = |p: Point| (p != Point::default(), (p.y, p.x) < (0, 0));
        half(self)
            .cmp(&half(other))
            .then_with(|| 0.cmp(&self.cross(other)))
    }
}

/// 1 if the way from `a` through `b` to `c` turns left, -1 if right, and 0 if they are in line.
#[inline]
pub fn orientation(a: Point, b: Point, c: Point) -> i32 {
    (b - a).cross(c - a).signum() as i32
}

/// Sorts by `cmp_angle`, and points of one angle from the origin outward.
pub fn sort_by_angle(points: &mut [Point]) {
    points.sort_unstable_by(|a, b| a.cmp_angle(*b).then_with(|| a.norm2().cmp(&b.norm2())));
}

/// Whether the segment from `a` to `b` holds `p`. Its ends count.
pub fn on_segment(a: Point, b: Point, p: Point) -> bool {
    orientation(a, b, p) == 0 && a.min(b) <= p && p <= a.max(b)
}

/// Whether the segments `ab` and `cd` share a point. Touching and overlapping count.
pub fn segments_intersect(a: Point, b: Point, c: Point, d: Point) -> bool {
    let touch = |a, b, c, d| on_segment(a, b, c) || on_segment(a, b, d);
    segments_cross(a, b, c, d) || touch(a, b, c, d) || touch(c, d, a, b)
}

/// Whether the segments `ab` and `cd` share just one point, which is an end of neither.
pub fn segments_cross(a: Point, b: Point, c: Point, d: Point) -> bool {
    let separates = |a, b, c, d| orientation(a, b, c) * orientation(a, b, d) < 0;
    separates(a, b, c, d) && separates(c, d, a, b)
}

/// Where the lines `ab` and `cd` meet, or `None` if they are parallel or one is a single point.
/// The error is about 1e-15 of the largest coordinate among `a` and the answer.
pub fn line_intersection(a: Point, b: Point, c: Point, d: Point) -> Option<(f64, f64)> {
    let (step, other) = (b - a, d - c);
    let t = (c - a).cross(other) as f64 / step.cross(other) as f64;
    t.is_finite().then_some((
        a.x as f64 + t * step.x as f64,
        a.y as f64 + t * step.y as f64,
    ))
}

#[inline]
fn checked_point(x: Option<i64>, y: Option<i64>) -> Point {
    Point::from(x.zip(y).expect("a coordinate overflows i64"))
}

impl ops::Add for Point {
    type Output = Point;
    #[inline]
    fn add(self, other: Point) -> Point {
        checked_point(self.x.checked_add(other.x), self.y.checked_add(other.y))
    }
}

impl ops::Sub for Point {
    type Output = Point;
    #[inline]
    fn sub(self, other: Point) -> Point {
        checked_point(self.x.checked_sub(other.x), self.y.checked_sub(other.y))
    }
}

impl ops::Mul<i64> for Point {
    type Output = Point;
    #[inline]
    fn mul(self, factor: i64) -> Point {
        checked_point(self.x.checked_mul(factor), self.y.checked_mul(factor))
    }
}

impl ops::Neg for Point {
    type Output = Point;
    fn neg(self) -> Point {
        Point::default() - self
    }
}

impl ops::AddAssign for Point {
    fn add_assign(&mut self, other: Point) {
        *self = *self + other;
    }
}

impl ops::SubAssign for Point {
    fn sub_assign(&mut self, other: Point) {
        *self = *self - other;
    }
}

impl From<(i64, i64)> for Point {
    #[inline]
    fn from((x, y): (i64, i64)) -> Point {
        Point { x, y }
    }
}

impl fmt::Display for Point {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{} {}", self.x, self.y)
    }
}

impl fmt::Debug for Point {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "({}, {})", self.x, self.y)
    }
}
