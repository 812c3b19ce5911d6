use super::{any_points, scaled, SCALES};
use snippets::{closestpair::*, geometry::*, hull::*};

/// Sets of every small size: crowded, in line, and spread out to the largest coordinates.
fn point_sets() -> impl Iterator<Item = Vec<Point>> {
    let mut rng = fastrand::Rng::with_seed(1);
    (0..2000).map(move |round| {
        let (count, scale) = (round % 41, SCALES[round % 3]);
        let mut points = any_points(&mut rng, count, 3);
        match round % 7 {
            0 => points = any_points(&mut rng, count, 3 * scale),
            1 => points = any_points(&mut rng, count, 30),
            2 => points
                .iter_mut()
                .for_each(|p| p.x = p.y * (round as i64 % 3 - 1)),
            3 => points.iter_mut().for_each(|p| *p = Point::new(p.x % 2, 0)),
            _ => points = scaled(&points, scale),
        }
        points
    })
}

#[test]
fn a_hull_is_strictly_convex_and_holds_every_point() {
    for points in point_sets() {
        let hull = convex_hull(&points);
        let n = hull.len();
        assert_eq!(hull.first(), points.iter().min());
        for (i, &a) in hull.iter().enumerate() {
            let (b, c) = (hull[(i + 1) % n], hull[(i + 2) % n]);
            assert!(points.contains(&a) && !hull[..i].contains(&a));
            match n {
                1 | 2 => assert!(points.iter().all(|&p| on_segment(a, b, p))),
                _ => assert!(
                    orientation(a, b, c) > 0 && points.iter().all(|&p| orientation(a, b, p) >= 0)
                ),
            }
        }
    }
}

#[test]
fn the_closest_and_farthest_pairs_agree_with_trying_each() {
    for points in point_sets() {
        let distance = |(i, j): (usize, usize)| {
            assert!(i < j);
            (points[i] - points[j]).norm2()
        };
        let all = (0..points.len())
            .flat_map(|j| (0..j).map(move |i| (i, j)))
            .map(distance);
        assert_eq!(closest_pair(&points).map(distance), all.clone().min());
        assert_eq!(farthest_pair(&points).map(distance), all.max());
    }
}
