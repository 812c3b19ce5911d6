//! Methods on every primitive integer: gcd, lcm, modular powers, primes, divisors and exact roots.
//!
//! Each gives the type that it is called on, so nothing needs a cast.
//!
//! - **Range:** every value of every type, negative ones included, and any modulus from 1 up.
//!   `is_prime` is exact below 2^64. Above, it is the Baillie-PSW test, which no known composite
//!   passes.
//! - **Panics:** if a result does not fit in the type or a modulus is not positive, and as noted on
//!   each method.
//! - **Complexity:** O(log n) steps, except for `factorize`, `divisors` and `phi`. They take expected
//!   O(sqrt p), where p is the second largest prime factor: a second or two for p near 10^15.
//! - **Tested:** against brute force on every 8-bit value, and against big integers up to 128 bits.
//!
//! ```
//! use snippets::integer::*;
//!
//! let (n, k): (usize, i64) = (12, -18);
//! assert_eq!((n.gcd(18), n.lcm(18), k.gcd(12)), (6, 36, 6));
//! assert_eq!((k.pow_mod(n, 7), k.inv_mod(7)), (1, Some(5)));
//! assert_eq!(n.divisors(), [1, 2, 3, 4, 6, 12]);
//! assert_eq!((n.floor_sqrt(), k.floor_root(3), k.exact_root(3)), (3, -3, None));
//! ```
#![doc(alias = "lcm")]
#![doc(alias = "isqrt")]
#![doc(alias = "nth_root")]

use crate::int128;
use crate::primitive::Integer;
use std::any::type_name;
use std::convert::TryFrom;

/// Number theory on `i8` to `i128`, `u8` to `u128`, `isize` and `usize`.
pub trait IntegerMethods: Integer + TryFrom<u128> + TryFrom<i128> {
    /// The signed type of the same width.
    type Signed: IntegerMethods;

    /// The greatest common divisor, which is never negative. That of 0 and 0 is 0.
    #[track_caller]
    fn gcd(self, other: Self) -> Self {
        fit(false, int128::gcd(size(self), size(other)))
    }

    /// The least common multiple, which is never negative. It is 0 if either number is.
    #[track_caller]
    fn lcm(self, other: Self) -> Self {
        let (a, b) = (size(self), size(other));
        let multiple = (a / int128::gcd(a, b).max(1)).checked_mul(b);
        fit(false, multiple.expect("the lcm does not fit in 128 bits"))
    }

    /// `(g, x, y)` with `self * x + other * y = g`, the gcd. `x` and `y` are as small as they can be.
    #[track_caller]
    fn ext_gcd(self, other: Self) -> (Self, Self::Signed, Self::Signed) {
        let (g, x, y) = int128::ext_gcd(size(self), size(other));
        let signed = |x: i128, of: Self| fit((x < 0) != of.sign_and_size().0, size(x));
        (fit(false, g), signed(x, self), signed(y, other))
    }

    /// `self` to the power `exp`, in `0..m`. `exp` has any integer type. A negative one inverts
    /// first, and panics if there is no inverse.
    #[track_caller]
    fn pow_mod(self, exp: impl Integer, m: Self) -> Self {
        let (mut base, m) = reduced(self, m);
        if exp.sign_and_size().0 {
            base = int128::inv_mod(base, m).expect("no inverse: not coprime to the modulus");
        }
        fit(false, int128::pow_mod(base, size(exp), m))
    }

    /// The inverse in `0..m`, or `None` if `self` shares a factor with `m`.
    #[track_caller]
    fn inv_mod(self, m: Self) -> Option<Self> {
        let (a, m) = reduced(self, m);
        Some(fit(false, int128::inv_mod(a, m)?))
    }

    /// Whether it is prime. No negative number is.
    fn is_prime(self) -> bool {
        !self.sign_and_size().0 && int128::is_prime(size(self))
    }

    /// The prime factors of the absolute value, ascending, each with its exponent. Panics on 0.
    #[track_caller]
    fn factorize(self) -> Vec<(Self, u32)> {
        let factors = int128::factorize(size(self)).into_iter();
        factors.map(|(p, exp)| (fit(false, p), exp)).collect()
    }

    /// The positive divisors, ascending. Panics on 0.
    #[track_caller]
    fn divisors(self) -> Vec<Self> {
        let mut all = vec![1];
        for (p, exp) in int128::factorize(size(self)) {
            for i in 0..all.len() * exp as usize {
                all.push(all[i] * p);
            }
        }
        all.sort_unstable();
        all.into_iter().map(|d| fit(false, d)).collect()
    }

    /// Euler's totient of the absolute value. Panics on 0.
    #[track_caller]
    fn phi(self) -> Self {
        let factors = int128::factorize(size(self)).into_iter();
        fit(false, factors.fold(size(self), |n, (p, _)| n - n / p))
    }

    /// The square root, rounded down. Panics if `self` is negative.
    #[track_caller]
    fn floor_sqrt(self) -> Self {
        self.floor_root(2)
    }

    /// The `k`-th root, rounded down. Panics if `k` is 0, or if it is even and `self` is negative.
    #[track_caller]
    fn floor_root(self, k: u32) -> Self {
        rounded_root(self, k, false)
    }

    /// The `k`-th root, rounded up. Panics as `floor_root` does.
    #[track_caller]
    fn ceil_root(self, k: u32) -> Self {
        rounded_root(self, k, true)
    }

    /// The `k`-th root if it is an integer; of two, the positive one. Panics if `k` is 0.
    #[track_caller]
    fn exact_root(self, k: u32) -> Option<Self> {
        let (negative, n) = self.sign_and_size();
        let root = int128::floor_root(n, k);
        (root.pow(k) == n && (!negative || k % 2 == 1)).then(|| fit(negative, root))
    }
}

macro_rules! integer_methods {
    ($($signed:ty, $unsigned:ty;)*) => {$(
        impl IntegerMethods for $signed {
            type Signed = $signed;
        }
        impl IntegerMethods for $unsigned {
            type Signed = $signed;
        }
    )*};
}
integer_methods!(i8, u8; i16, u16; i32, u32; i64, u64; i128, u128; isize, usize;);

fn size(n: impl Integer) -> u128 {
    n.sign_and_size().1
}

/// The number with this sign and absolute value.
#[track_caller]
fn fit<T: IntegerMethods>(negative: bool, size: u128) -> T {
    let value = match negative {
        true => T::try_from(size.wrapping_neg() as i128).ok(),
        false => T::try_from(size).ok(),
    };
    match value {
        Some(value) => value,
        None => panic!("the result {} does not fit in {}", size, type_name::<T>()),
    }
}

/// The remainder of `n` in `0..m`, and `m`.
#[track_caller]
fn reduced<T: Integer>(n: T, m: T) -> (u128, u128) {
    let ((negative, n), (m_negative, m)) = (n.sign_and_size(), m.sign_and_size());
    assert!(!m_negative && m != 0, "modulus must be positive");
    (if negative { (m - n % m) % m } else { n % m }, m)
}

#[track_caller]
fn rounded_root<T: IntegerMethods>(n: T, k: u32, up: bool) -> T {
    let (negative, n) = n.sign_and_size();
    let root = int128::floor_root(n, k);
    assert!(
        !negative || k % 2 == 1,
        "a negative number has no even root"
    );
    let away_from_zero = up != negative && root.pow(k) != n;
    fit(negative, root + away_from_zero as u128)
}
