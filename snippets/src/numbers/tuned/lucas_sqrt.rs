//! Square roots modulo an odd prime in O(log p), however many twos divide p - 1.

use crate::binpow::binpow;
use crate::modinv::div_mod;
use crate::tuned::baillie_psw::{jacobi, lucas_and_power};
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
    let (a, two) = (ring.form(a), ring.add(ring.one, ring.one));
    let (mut t, mut parameter, mut step) = (1, ring.sub(a, two), a);
    // A Montgomery form has its number's symbol, since 2^64 is a square.
    while jacobi(ring.sub(parameter, two), p) != -1 {
        step = ring.add(step, ring.add(a, a));
        (t, parameter) = (t + 1, ring.add(parameter, step));
    }
    let over_t = div_mod(1, t, p);
    ring.mul(lucas_and_power(ring, parameter, p / 4, 0).0, over_t)
}
