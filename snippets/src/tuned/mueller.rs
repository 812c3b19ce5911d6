//! Square roots modulo an odd prime in O(log p), however many twos divide p - 1.

use crate::binmul::mul_mod;
use crate::binpow::binpow;
use crate::modinv::div_mod;
use crate::tuned::bpsw::{jacobi, lucas_and_power};
use crate::tuned::montgomery::Montgomery;

/// Whether `a` is a nonzero square.
pub(crate) const fn is_square(a: u64, p: u64) -> bool {
    jacobi(a, p) == 1
}

/// A root of a nonzero square.
pub(crate) const fn root_of_square(a: u64, p: u64) -> u64 {
    if p % 4 == 3 {
        return binpow(a, p / 4 + 1, p);
    }
    // Mueller's method. If a t^2 - 4 is not a square, then t times a root is term (p - 1) / 4 of
    // the Lucas sequence with parameter a t^2 - 2.
    let ring = Montgomery::new(p);
    let mut t = 1;
    while jacobi(ring.sub(mul_mod(a, t * t, p), 4), p) != -1 {
        t += 1;
    }
    let parameter = ring.form(ring.sub(mul_mod(a, t * t, p), 2));
    let term = lucas_and_power(ring, parameter, p / 4, 0).0;
    ring.mul(term, div_mod(1, t, p))
}
