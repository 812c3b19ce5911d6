//! Powers modulo any 64-bit number: by Montgomery's method for its odd part, then its power of two.

use crate::tuned::montgomery::Montgomery;

/// `base` to the power `exp`, modulo a positive `m`.
#[inline]
pub(crate) const fn one_power(base: u64, exp: u64, m: u64) -> u64 {
    let odd = Montgomery::new(m >> m.trailing_zeros());
    with_even_part(odd.pow(base, exp), odd, base, exp, m)
}

/// `one_power` for each `(base, exp)`.
pub(crate) fn many_powers(pairs: &[(u64, u64)], m: u64) -> Vec<u64> {
    let odd = Montgomery::new(m >> m.trailing_zeros());
    let mut results = Vec::with_capacity(pairs.len());
    // Four powers advance in step, so that the processor overlaps their multiplications.
    for chunk in pairs.chunks(4) {
        let mut lanes = [(0, 0, 0); 4];
        for (lane, &(base, exp)) in lanes.iter_mut().zip(chunk) {
            *lane = ((odd.m > 1) as u64, odd.form(base), exp);
        }
        while lanes.iter().any(|lane| lane.2 != 0) {
            for (power, square, exp) in &mut lanes {
                *power = odd.mul(*power, if *exp % 2 == 1 { *square } else { odd.one });
                *square = odd.mul(*square, *square);
                *exp /= 2;
            }
        }
        for (lane, &(base, exp)) in lanes.iter().zip(chunk) {
            results.push(with_even_part(lane.0, odd, base, exp, m));
        }
    }
    results
}

/// Turns `power`, which is right modulo the odd part of `m`, into the power modulo `m`.
#[inline]
const fn with_even_part(power: u64, odd: Montgomery, mut base: u64, mut exp: u64, m: u64) -> u64 {
    if m % 2 == 1 {
        return power;
    }
    let mut low_bits = 1u64;
    while exp != 0 {
        low_bits = low_bits.wrapping_mul(if exp % 2 == 1 { base } else { 1 });
        base = base.wrapping_mul(base);
        exp /= 2;
    }
    // Add the multiple of the odd part that makes the low bits right.
    let times = low_bits.wrapping_sub(power).wrapping_mul(odd.m_inv);
    power + odd.m * (times % (1 << m.trailing_zeros()))
}
