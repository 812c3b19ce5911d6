//! The Baillie-PSW primality test, which no composite below 2^64 passes, and its building blocks.

use crate::tuned::montgomery::Montgomery;

/// The Jacobi symbol (a / n) for odd `n`. For a prime `n` it is 1 on nonzero squares, -1 on others.
pub(crate) const fn jacobi(mut a: u64, mut n: u64) -> i32 {
    // Bit 1 holds the sign.
    let (mut flips, mut twos) = (0, a.trailing_zeros());
    while a != 0 {
        a >>= twos;
        // Halving flips it if n is 3 or 5 modulo 8; swapping does if both are 3 modulo 4.
        flips ^= (twos as u64 * 2) & (n ^ (n >> 1));
        flips ^= if a < n { a & n } else { 0 };
        twos = a.wrapping_sub(n).trailing_zeros();
        (a, n) = (a.abs_diff(n), if a < n { a } else { n });
    }
    if n == 1 {
        1 - (flips & 2) as i32
    } else {
        0
    }
}

/// The first p from 3 to 6 for which the Jacobi symbol (p^2 - 4 / n) is -1, or else 7.
#[inline]
const fn first_parameter(n: u64) -> u64 {
    // As a function of n, each symbol has period p^2 - 4. A mask has the remainders that give -1.
    const MASKS: [u64; 7] = {
        let (mut masks, mut p) = ([0; 7], 3);
        while p < 7 {
            let (period, mut n) = ((p * p - 4) as u64, 1);
            while n < 2 * period {
                masks[p] |= ((jacobi(period, n) == -1) as u64) << (n % period);
                n += 2;
            }
            p += 1;
        }
        masks
    };
    let (mut found, mut p) = (1u64 << 7, 3);
    while p < 7 {
        found |= ((MASKS[p as usize] >> (n % (p * p - 4))) % 2) << p;
        p += 1;
    }
    found.trailing_zeros() as u64
}

/// The square root of `n`, if it is an integer.
pub(crate) const fn exact_sqrt(n: u64) -> Option<u64> {
    let mut root = u32::MAX as u64 >> ((n | 1).leading_zeros() / 2);
    while root * root > n {
        root = (root + n / root) / 2;
    }
    if root * root == n {
        Some(root)
    } else {
        None
    }
}

/// `(V[k], V[k + 1], 2^exp)` in Montgomery form, where V starts 2, p and `V[i + 1] = p V[i] - V[i - 1]`.
///
/// The power rides along for nothing: its multiplications overlap those of the sequence.
#[inline]
pub(crate) const fn lucas_and_power(ring: Montgomery, p: u64, k: u64, exp: u64) -> (u64, u64, u64) {
    if ring.m >> 61 != 0 {
        return ladder::<false>(ring, p, k, exp);
    }
    let (v, next, power) = ladder::<true>(ring, p, k, exp);
    (ring.tighten(v), ring.tighten(next), ring.tighten(power))
}

/// `lucas_and_power`, with values that are `LOOSE` as in `Montgomery::mul_sub_loose`, or reduced.
#[inline]
const fn ladder<const LOOSE: bool>(ring: Montgomery, p: u64, k: u64, exp: u64) -> (u64, u64, u64) {
    let two = ring.add(ring.one, ring.one);
    // Two neighbouring terms. A step doubles the index of one, and switches where the bits of k do.
    let (mut even, mut odd, mut power) = (two, p, ring.one);
    let switches = k ^ (k >> 1);
    let mut bit = 64 - (k | exp).leading_zeros();
    while bit != 0 {
        bit -= 1;
        let doubled = if (switches >> bit) % 2 == 1 {
            odd
        } else {
            even
        };
        let twice = (exp >> bit) % 2;
        if LOOSE {
            odd = ring.mul_sub_loose(even, odd, p);
            even = ring.mul_sub_loose(doubled, doubled, two);
            power = ring.mul_sub_loose(power, power << twice, 0);
        } else {
            odd = ring.mul_sub(even, odd, p);
            even = ring.mul_sub(doubled, doubled, two);
            power = ring.mul(power, ring.add(power, power * twice));
        }
    }
    if k % 2 == 0 {
        (even, odd, power)
    } else {
        (odd, even, power)
    }
}

/// Whether `n` is prime, given that trial division has found no prime below 300 in it.
pub(crate) const fn passes_bpsw(n: u64) -> bool {
    matches!(probable_prime_tests(n), (true, true))
}

/// Whether `n` is a strong probable prime to base 2, and an extra strong Lucas probable prime.
const fn probable_prime_tests(n: u64) -> (bool, bool) {
    // Baillie's parameter: the first p for which p^2 - 4 is not a square. A square n has none.
    let mut p = first_parameter(n);
    while p > 6 {
        match jacobi(p * p - 4, n % (4 * (p * p - 4))) {
            -1 => break,
            1 if p != 20 || exact_sqrt(n).is_none() => p += 1,
            _ => return (false, false),
        }
    }
    let ring = Montgomery::new(n);
    let (p, two) = (ring.form(p), ring.add(ring.one, ring.one));
    let (mut above, mut below) = ((n + 1).trailing_zeros(), (n - 1).trailing_zeros());
    let (mut v, next, mut power) = lucas_and_power(ring, p, (n + 1) >> above, (n - 1) >> below);

    let mut strong = power == ring.one || power == n - ring.one;
    while !strong && below > 1 {
        power = ring.mul(power, power);
        strong = power == n - ring.one;
        below -= 1;
    }
    // Where V is 2 or -2, the companion sequence U is 0 just if the next term is p or -p.
    let mut lucas = (v == two && next == p) || (v == n - two && next == n - p);
    while !lucas && above > 1 {
        lucas = v == 0;
        v = ring.mul_sub(v, v, two);
        above -= 1;
    }
    (strong, lucas)
}

#[cfg(test)]
mod tests {
    use super::probable_prime_tests;

    /// The guarantee below 2^64 is for this very variant, which its pseudoprimes identify.
    #[test]
    fn lucas_half_has_the_known_pseudoprimes() {
        let is_composite = |&n: &u64| (3..n.min(300)).any(|d| n % d == 0);
        let composites = (7..76_000).step_by(2).filter(is_composite);
        let fooled: Vec<_> = composites.filter(|&n| probable_prime_tests(n).1).collect();
        let known = [
            989, 3239, 5777, 10877, 27971, 29681, 30739, 31631, 39059, 72389, 73919, 75077,
        ];
        assert_eq!(fooled, known);
    }
}
