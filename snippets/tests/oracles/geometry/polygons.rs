use super::{any_points, grid, is_between, scaled, SCALES};
use crate::support::numbers::assert_panics;
use snippets::{hull::*, polygon::*};
use std::f64::consts::TAU;

/// By the angle that the sides sweep around `p`.
fn locate_by_winding(polygon: &[Point], p: Point) -> Containment {
    let sides = || polygon.iter().zip(polygon.iter().cycle().skip(1));
    let angle = |(&a, &b): (&Point, &Point)| {
        f64::atan2((a - p).cross(b - p) as f64, (a - p).dot(b - p) as f64)
    };
    match (sides().map(angle).sum::<f64>() / TAU).round() as i32 % 2 {
        _ if sides().any(|(&a, &b)| is_between(a, b, p)) => Containment::Boundary,
        0 => Containment::Outside,
        _ => Containment::Inside,
    }
}

#[test]
fn any_polygon_holds_what_it_winds_round() {
    let rng = &mut fastrand::Rng::with_seed(1);
    for round in 0..300 {
        let (polygon, scale) = (any_points(rng, round % 8, 3), SCALES[round % 3]);
        let large = scaled(&polygon, scale);
        for p in grid(3) {
            assert_eq!(
                locate_in_polygon(&large, p * scale),
                locate_by_winding(&polygon, p)
            );
        }
    }
}

#[test]
fn convex_polygons_keep_to_picks_theorem() {
    let rng = &mut fastrand::Rng::with_seed(1);
    for round in 0..600 {
        let mut polygon = convex_hull(&any_points(rng, round % 14, 3));
        let (n, scale, way) = (
            polygon.len(),
            SCALES[round % 3],
            if rng.bool() { 1 } else { -1 },
        );
        polygon.rotate_left(rng.usize(..=n));
        if way < 0 {
            polygon.reverse();
        }
        let (large, mut doubled) = (scaled(&polygon, scale), -2);
        for p in grid(3) {
            let place = locate_by_winding(&polygon, p);
            assert_eq!(locate_in_convex(&large, p * scale), place);
            doubled += 2 * (place == Containment::Inside) as i128
                + (place == Containment::Boundary) as i128;
        }
        let area = if n < 3 {
            0
        } else {
            doubled * (scale as i128).pow(2)
        };
        assert_eq!(
            (doubled_area(&large), signed_doubled_area(&large)),
            (area, way * area)
        );
    }
}

#[test]
fn only_the_whole_area_must_fit() {
    let far = (1 << 62) - 1;
    let square = [(far, far), (-far, far), (-far, -far), (far, -far)].map(Point::from);
    let mut path = square.repeat(3);
    assert_panics("overflows", || doubled_area(&path));
    path.extend(square.repeat(2).iter().rev().skip(1));
    path.push(square[3]);
    assert_eq!(doubled_area(&path), 8 * (far as i128).pow(2));
}
