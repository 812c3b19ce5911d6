mod point_sets;
mod polygons;
mod segments;

use snippets::geometry::Point;

/// Each test runs on a grid from -3 to 3 times these. The last reaches 2^62 - 1.
const SCALES: [i64; 3] = [1, 333_333_333, ((1 << 62) - 1) / 3];

fn grid(radius: i64) -> impl Iterator<Item = Point> {
    (-radius..=radius).flat_map(move |x| (-radius..=radius).map(move |y| Point::new(x, y)))
}

fn any_points(rng: &mut fastrand::Rng, count: usize, radius: i64) -> Vec<Point> {
    let mut any = || rng.i64(-radius..=radius);
    (0..count).map(|_| Point::new(any(), any())).collect()
}

fn scaled(points: &[Point], scale: i64) -> Vec<Point> {
    points.iter().map(|&p| p * scale).collect()
}

/// For small coordinates, by the triangle inequality.
fn is_between(a: Point, b: Point, p: Point) -> bool {
    let distance = |p: Point, q: Point| f64::hypot((p.x - q.x) as f64, (p.y - q.y) as f64);
    distance(a, p) + distance(p, b) < distance(a, b) + 1e-9
}
