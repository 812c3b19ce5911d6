use super::{any_points, grid, is_between, scaled, SCALES};
use crate::support::numbers::assert_panics;
use snippets::geometry::*;
use std::f64::consts::TAU;

#[test]
fn segments_meet_where_a_walk_along_one_finds_the_other() {
    let rng = &mut fastrand::Rng::with_seed(1);
    for round in 0..4000 {
        let ends = any_points(rng, 4, 1 + round % 3);
        let [a, b, c, d] = ends[..] else {
            unreachable!()
        };
        // Scaled by the determinant, the lines meet in a whole number of steps along `ab`.
        let determinant = (b.x - a.x) * (d.y - c.y) - (b.y - a.y) * (d.x - c.x);
        let steps = determinant.abs().max(1);
        let walk = (0..=steps).map(|i| a * steps + (b - a) * i);
        let met = walk
            .into_iter()
            .find(|&p| is_between(c * steps, d * steps, p));
        let meets = met.is_some() || is_between(a, b, c) || is_between(a, b, d);
        let crosses = determinant != 0 && met.is_some_and(|p| !scaled(&ends, steps).contains(&p));
        if let Some(p) = met.filter(|_| determinant != 0) {
            let (x, y) = line_intersection(a, b, c, d).unwrap();
            assert!(
                f64::hypot(x * steps as f64 - p.x as f64, y * steps as f64 - p.y as f64) < 1e-9
            );
        }
        let holds_c = is_between(a, b, c);
        for scale in SCALES {
            let [a, b, c, d] = [a, b, c, d].map(|p| p * scale);
            assert_eq!(on_segment(a, b, c), holds_c);
            assert_eq!(
                (segments_intersect(a, b, c, d), segments_cross(a, b, c, d)),
                (meets, crosses)
            );
            assert_eq!(line_intersection(a, b, c, d).is_some(), determinant != 0);
        }
    }
}

#[test]
fn angles_sort_as_atan2_does() {
    let mut expected = Vec::from_iter(grid(3));
    let angle =
        |p: Point| (f64::atan2(p.y as f64, p.x as f64).rem_euclid(TAU) * 1e6).round() as i64;
    expected.sort_by_key(|&p| (angle(p), p.x.abs() + p.y.abs()));
    for scale in SCALES {
        let mut points = scaled(&Vec::from_iter(grid(3)), scale);
        sort_by_angle(&mut points);
        assert_eq!(points, scaled(&expected, scale));
    }
    sort_by_angle(&mut []);
}

#[test]
fn the_least_turn_at_the_largest_size_is_seen() {
    let far = (1 << 62) - 1;
    let [a, b, c] = [(-far, -far), (far, far - 1), (far - 1, far - 2)].map(Point::from);
    assert_eq!(
        (
            (b - a).cross(c - a),
            orientation(a, b, c),
            orientation(a, c, b)
        ),
        (-1, -1, 1)
    );
    assert_eq!((a - -a).norm2(), 8 * (far as i128).pow(2));
    assert_eq!(
        (Point::new(3, -4).norm(), Point::new(3, -4).to_string()),
        (5.0, "3 -4".into())
    );
    assert_panics("overflows", || b + b + b);
    assert_panics("overflows", || a - b - b);
    assert_panics("overflows", || b * 3);
    assert_panics("overflows", || Point::new(i64::MIN, i64::MIN).norm2());
}
