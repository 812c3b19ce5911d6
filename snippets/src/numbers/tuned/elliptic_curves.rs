//! Lenstra's elliptic-curve method, which splits large 64-bit numbers several times faster than rho.
//!
//! Modulo a prime factor, a curve is a group of roughly that prime's size. If its order has only
//! small prime factors, a multiple of any point is the identity, whose z the prime divides.

use crate::modinv::{gcd, inv_mod};
use crate::tuned::montgomery::Montgomery;

/// The projective coordinates (x, z) of a point, in Montgomery form.
type Point = (u64, u64);

/// The curve b y^2 = x^3 + a x^2 + x.
struct Curve {
    ring: Montgomery,
    /// (a + 2) / 4.
    a24: u64,
}

impl Curve {
    #[inline(always)]
    fn double(&self, (x, z): Point) -> Point {
        let r = self.ring;
        let (sum, diff) = (r.add(x, z), r.sub(x, z));
        let (sum, diff) = (r.mul(sum, sum), r.mul(diff, diff));
        let cross = r.sub(sum, diff);
        let z = r.mul(cross, r.mul_sub(cross, self.a24, r.sub(0, diff)));
        (r.mul(sum, diff), z)
    }

    /// `p + q`, given `gap = p - q`.
    #[inline(always)]
    fn add(&self, p: Point, q: Point, gap: Point) -> Point {
        let r = self.ring;
        let u = r.mul(r.sub(p.0, p.1), r.add(q.0, q.1));
        let v = r.mul(r.add(p.0, p.1), r.sub(q.0, q.1));
        let (x, z) = (r.add(u, v), r.sub(u, v));
        (r.mul(r.mul(x, x), gap.1), r.mul(r.mul(z, z), gap.0))
    }

    /// `k * p` for positive `k`, by Montgomery's ladder.
    fn multiple(&self, p: Point, k: u64) -> Point {
        let (mut low, mut high) = (p, self.double(p));
        for bit in (0..63 - k.leading_zeros()).rev() {
            let sum = self.add(low, high, p);
            (low, high) = match (k >> bit) % 2 {
                0 => (self.double(low), sum),
                _ => (sum, self.double(high)),
            };
        }
        low
    }

    /// A number divisible by each prime modulo which `p` has a prime order below 120 * `strides`.
    ///
    /// Such an order is 120 i + j or 120 i - j, so the multiples 120 i and j have the same x / z.
    // Inlined, it runs out of registers and its conditional moves become mispredicted branches.
    #[inline(never)]
    fn second_stage(&self, p: Point, strides: usize) -> u64 {
        let r = self.ring;
        let mut offsets = Vec::with_capacity(16);
        let (twice, mut previous, mut current) = (self.double(p), p, p);
        for j in (1..60).step_by(2) {
            if j % 3 != 0 && j % 5 != 0 {
                offsets.push((current, r.mul(current.0, current.1)));
            }
            (previous, current) = (current, self.add(current, twice, previous));
        }
        let stride = self.multiple(p, 120);
        let (mut current, mut next) = (stride, self.double(stride));
        // Two products, so that neither waits for its last multiplication.
        let mut products = (r.one, r.one);
        for _ in 0..strides {
            let xz = r.mul(current.0, current.1);
            for &((x, z), offset_xz) in &offsets {
                let (dx, sz) = (r.sub(current.0, x), r.add(current.1, z));
                let cross = r.mul_sub(dx, sz, r.sub(xz, offset_xz));
                products = (products.1, r.mul(products.0, cross));
            }
            (current, next) = (next, self.add(next, stride, current));
        }
        r.mul(products.0, products.1)
    }
}

/// Powers of the primes up to 163, in pieces that fit a word. Smaller numbers need fewer pieces.
const SMOOTH: [u64; 4] = [
    256 * 81 * 25 * 49 * 11 * 13 * 17 * 19 * 23 * 29 * 31 * 37,
    11 * 5 * 41 * 43 * 47 * 53 * 59 * 61 * 67 * 71 * 73 * 3,
    79 * 83 * 89 * 97 * 101 * 103 * 107 * 109 * 113,
    127 * 131 * 137 * 139 * 149 * 151 * 157 * 163,
];

/// A proper divisor of an odd composite `n`, or `None` if rho is the better tool for it.
pub(crate) fn ecm_divisor(n: u64) -> Option<u64> {
    let ring = Montgomery::new(n);
    let pieces = match n.leading_zeros() {
        0..=4 => 4,
        5..=10 => 3,
        11..=17 => 2,
        18..=25 => 1,
        _ => return None,
    };
    let mut overshoots = 0;
    for sigma in 6..100u64 {
        // Suyama's curves, whose orders are multiples of 12.
        let (u, v) = (sigma * sigma - 5, 4 * sigma);
        let scale = ring.form(inv_mod(16 * u.pow(3) * v, n)?);
        let a24 = ring.sub(0, ring.mul(ring.form((u - v).pow(3) * (3 * u + v)), scale));
        let curve = Curve { ring, a24 };
        let start = (ring.form(u.pow(3)), ring.form(v.pow(3)));
        let point = SMOOTH[..pieces]
            .iter()
            .fold(start, |p, &k| curve.multiple(p, k));
        let divisor = match gcd(point.1, n) {
            1 => gcd(curve.second_stage(point, 14 * pieces), n),
            divisor => divisor,
        };
        if divisor != 1 && divisor != n {
            return Some(divisor);
        }
        // Finding every factor at once, again and again, means that they are all small.
        overshoots += (divisor == n) as usize;
        if overshoots > pieces {
            break;
        }
    }
    None
}
