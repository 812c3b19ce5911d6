//! Stein's greatest common divisor, which shifts and subtracts where Euclid's divides.

/// The greatest common divisor of two positive numbers.
#[inline]
pub(crate) const fn binary_gcd(mut a: u64, mut b: u64) -> u64 {
    let twos = (a | b).trailing_zeros();
    a >>= a.trailing_zeros();
    b >>= b.trailing_zeros();
    while a != b {
        let odd_difference = a.abs_diff(b) >> a.wrapping_sub(b).trailing_zeros();
        b = if a < b { a } else { b };
        a = odd_difference;
    }
    a << twos
}
