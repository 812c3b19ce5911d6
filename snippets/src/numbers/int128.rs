//! Number theory on `u128`, behind the methods of `integer`. What fits in 64 bits is handed down.

use crate::binpow::{binpow, binpow_u128};
use crate::{modinv, prime};

#[inline]
pub(crate) fn gcd(mut a: u128, mut b: u128) -> u128 {
    while (a | b) >> 64 != 0 {
        if b == 0 {
            return a;
        }
        (a, b) = (b, a % b);
    }
    modinv::gcd(a as u64, b as u64) as u128
}

/// `(g, x, y)` with `a * x + b * y = g = gcd(a, b)`.
pub(crate) fn ext_gcd(a: u128, b: u128) -> (u128, i128, i128) {
    if (a | b) >> 64 == 0 {
        let (g, x, y) = modinv::ext_gcd(a as u64, b as u64);
        return (g as u128, x as i128, y as i128);
    }
    if b == 0 {
        return (a, 1, 0);
    }
    // The quotient wraps only if b is 1, and then y is 0.
    let (g, x, y) = ext_gcd(b, a % b);
    (g, y, x - (a / b) as i128 * y)
}

/// The inverse of a reduced `a`.
pub(crate) fn inv_mod(a: u128, m: u128) -> Option<u128> {
    let (g, _, y) = ext_gcd(m, a);
    (g == 1).then(|| {
        if y < 0 {
            m - y.unsigned_abs()
        } else {
            y as u128
        }
    })
}

/// A power of a reduced `base`.
#[inline]
pub(crate) fn pow_mod(base: u128, exp: u128, m: u128) -> u128 {
    match (exp | m) >> 64 {
        0 => binpow(base as u64, exp as u64, m as u64) as u128,
        _ => binpow_u128(base, exp, m),
    }
}

/// The greatest number whose `k`-th power is at most `n`.
#[inline]
#[track_caller]
pub(crate) fn floor_root(n: u128, k: u32) -> u128 {
    assert!(k != 0, "a root's degree must be positive");
    let mut root = match k {
        1 => return n,
        2 if n >> 64 == 0 => {
            // A float is off by at most one: too large by rounding, or on x87 also too small.
            let root = (n as u64 as f64).sqrt() as u32 as u128;
            return root - (root * root > n) as u128 + (root * (root + 2) < n) as u128;
        }
        2 => (n as f64).sqrt(),
        _ => (n as f64).powf(1.0 / k as f64),
    } as u64 as u128;
    // A float is too short only for a square root, and one of Newton's steps mends that.
    if root >> 50 != 0 {
        root = (root + n / root) / 2;
    }
    let is_too_large = |root: u128| root.checked_pow(k).map_or(true, |power| power > n);
    while is_too_large(root) {
        root -= 1;
    }
    while !is_too_large(root + 1) {
        root += 1;
    }
    root
}

#[inline]
pub(crate) fn is_prime(n: u128) -> bool {
    if n >> 64 == 0 {
        return prime::is_prime(n as u64);
    }
    small_factor(n).is_none() && square_root(n).is_none() && Ring::new(n).passes_bpsw()
}

/// The prime factors in ascending order, each with its exponent.
#[track_caller]
pub(crate) fn factorize(n: u128) -> Vec<(u128, u32)> {
    if n >> 64 == 0 {
        let factors = prime::factorize(n as u64).into_iter();
        return factors.map(|(p, exp)| (p as u128, exp)).collect();
    }
    if is_prime(n) {
        return vec![(n, 1)];
    }
    let divisor = small_factor(n).or_else(|| square_root(n));
    let divisor = divisor.unwrap_or_else(|| Ring::new(n).rho_divisor(1));
    let mut factors = factorize(divisor);
    for (p, exp) in factorize(n / divisor) {
        match factors.binary_search_by_key(&p, |factor| factor.0) {
            Ok(i) => factors[i].1 += exp,
            Err(i) => factors.insert(i, (p, exp)),
        }
    }
    factors
}

fn small_factor(n: u128) -> Option<u128> {
    (2..50).find(|d| n % d == 0)
}

fn square_root(n: u128) -> Option<u128> {
    Some(floor_root(n, 2)).filter(|root| root * root == n)
}

/// Montgomery's arithmetic modulo an odd `n`, where x is held as x * 2^128 mod n.
#[derive(Clone, Copy)]
struct Ring {
    n: u128,
    /// The inverse of `n` modulo 2^128.
    n_inv: u128,
}

impl Ring {
    fn new(n: u128) -> Self {
        let newton = |x: u128, _| x.wrapping_mul(2u128.wrapping_sub(n.wrapping_mul(x)));
        let n_inv = (0..7).fold(1, newton);
        Ring { n, n_inv }
    }

    fn add(self, a: u128, b: u128) -> u128 {
        self.sub(a, self.n - b)
    }

    fn sub(self, a: u128, b: u128) -> u128 {
        let lack = if a < b { self.n } else { 0 };
        a.wrapping_sub(b).wrapping_add(lack)
    }

    fn mul(self, a: u128, b: u128) -> u128 {
        let high = |a: u128, b: u128| {
            let halves = |x: u128| (x >> 64, x as u64 as u128);
            let ((a1, a0), (b1, b0)) = (halves(a), halves(b));
            let (carry, middle) = halves(a1 * b0 + ((a0 * b0) >> 64));
            a1 * b1 + carry + ((a0 * b1 + middle) >> 64)
        };
        let multiple = a.wrapping_mul(b).wrapping_mul(self.n_inv);
        self.sub(high(a, b), high(multiple, self.n))
    }

    /// Whether `n`, which is no square and has no small factor, is both a strong probable prime to
    /// base 2 and an extra strong Lucas probable prime.
    fn passes_bpsw(self) -> bool {
        let (n, one) = (self.n, self.n.wrapping_neg() % self.n);
        let two = self.add(one, one);
        // Whether `x` or one of its next values is `goal`, among `count` in all.
        let meets = |goal, x, count, minus| {
            let next = |&x: &u128| Some(self.sub(self.mul(x, x), minus));
            let mut values = std::iter::successors(Some(x), next).take(count as usize);
            values.any(|x| x == goal)
        };

        let (twos, mut power) = ((n - 1).trailing_zeros(), one);
        for bit in (twos..128).rev() {
            power = self.mul(power, power);
            power = self.add(power, power * ((n >> bit) % 2));
        }
        if power != one && !meets(n - one, power, twos, 0) {
            return false;
        }

        // V starts 2, p and V[i + 1] = p V[i] - V[i - 1], for the first p with p^2 - 4 no square.
        let (mut plain, mut p) = (3, self.add(two, one));
        while !has_jacobi_minus_one(plain * plain - 4, n) {
            (plain, p) = (plain + 1, self.add(p, one));
        }
        let (twos, mut v, mut next) = ((n + 1).trailing_zeros(), two, p);
        for bit in (twos..128).rev() {
            let between = self.sub(self.mul(v, next), p);
            (v, next) = match ((n + 1) >> bit) % 2 {
                0 => (self.sub(self.mul(v, v), two), between),
                _ => (between, self.sub(self.mul(next, next), two)),
            };
        }
        [(two, p), (n - two, n - p)].contains(&(v, next)) || meets(0, v, twos - 1, two)
    }

    /// A proper divisor of a composite `n`, by Pollard's rho with Brent's search for the cycle.
    fn rho_divisor(self, c: u128) -> u128 {
        let (mut slow, mut fast, mut product) = (0, 0, 1);
        for batch in 1u64.. {
            // One gcd serves many differences.
            for _ in 0..256 {
                fast = self.add(self.mul(fast, fast), c);
                match self.mul(product, self.sub(slow, fast)) {
                    0 if gcd(product, self.n) == 1 => return self.rho_divisor(c + 1),
                    0 => break,
                    next => product = next,
                }
            }
            if gcd(product, self.n) != 1 {
                break;
            }
            if batch.is_power_of_two() {
                slow = fast;
            }
        }
        gcd(product, self.n)
    }
}

/// Whether the Jacobi symbol (a / n) is -1, for an odd `n`.
fn has_jacobi_minus_one(mut a: u128, mut n: u128) -> bool {
    let mut negative = false;
    while a != 0 {
        let twos = a.trailing_zeros();
        a >>= twos;
        negative ^= (twos % 2 == 1 && matches!(n % 8, 3 | 5)) ^ (a % 4 == 3 && n % 4 == 3);
        (a, n) = (n % a, a);
    }
    negative && n == 1
}

#[cfg(test)]
mod tests {
    use super::*;

    /// No composite of 128 bits is known to test each half, so the small ones stand in.
    #[test]
    fn baillie_psw_agrees_with_the_exact_test() {
        let candidates = (53..200_000).filter(|&n| small_factor(n).or(square_root(n)).is_none());
        for n in candidates {
            assert_eq!(Ring::new(n).passes_bpsw(), is_prime(n), "{}", n);
        }
    }
}
