//! The two of some points that are closest together.
//!
//! - **Range:** coordinates below 2^62 in size. Points may repeat.
//! - **Panics:** past that range, if a number overflows.
//! - **Complexity:** O(n log n).
//! - **Tested:** against trying every pair, also scaled up to 2^62.
//!
//! ```
//! use snippets::closestpair::*;
//!
//! let points = [(0, 0), (9, 9), (5, 0), (8, 7)].map(Point::from);
//! assert_eq!(closest_pair(&points), Some((1, 3)));
//! assert_eq!((points[1] - points[3]).norm2(), 5);
//! ```
#![doc(alias = "closest_pair")]

pub use crate::geometry::Point;

/// The places `i < j` of two points that are closest together, or `None` for fewer than two.
pub fn closest_pair(points: &[Point]) -> Option<(usize, usize)> {
    let mut sorted: Vec<(Point, usize)> = points.iter().copied().zip(0..points.len()).collect();
    sorted.sort_unstable_by_key(|entry| entry.0.x);
    let mut best = (i128::MAX, 0, 0);
    improve(&mut sorted, &mut Vec::new(), &mut best);
    (points.len() > 1).then_some((best.1.min(best.2), best.1.max(best.2)))
}

/// Lowers `best`, a squared distance and two places, by divide and conquer. The points come sorted
/// by `x`, and leave sorted by `y`.
fn improve(
    points: &mut [(Point, usize)],
    spare: &mut Vec<(Point, usize)>,
    best: &mut (i128, usize, usize),
) {
    if points.len() < 2 {
        return;
    }
    let (middle, cut) = (points.len() / 2, points[points.len() / 2].0);
    improve(&mut points[..middle], spare, best);
    improve(&mut points[middle..], spare, best);

    spare.clear();
    let (mut i, mut j) = (0, middle);
    while spare.len() < points.len() {
        let from_left = j == points.len() || (i < middle && points[i].0.y <= points[j].0.y);
        let next = if from_left { &mut i } else { &mut j };
        spare.push(points[*next]);
        *next += 1;
    }
    points.copy_from_slice(spare);

    // A closer pair lies in a strip along the cut, where each point has few neighbours.
    let squared = |length: i64| length as i128 * length as i128;
    spare.retain(|entry| squared((entry.0 - cut).x) < best.0);
    for (k, &(p, i)) in spare.iter().enumerate() {
        for &(q, j) in &spare[k + 1..] {
            if squared((q - p).y) >= best.0 {
                break;
            }
            *best = ((q - p).norm2(), i, j).min(*best);
        }
    }
}
