//! Seeded operands and simple oracles for the number-theory tests.

use num_bigint::BigUint;
use std::panic::{catch_unwind, UnwindSafe};

/// A number of random length, often right beside a power of two.
pub fn any_u64(rng: &mut fastrand::Rng) -> u64 {
    match rng.u8(..8) {
        0 => (1u64 << rng.u32(..64))
            .wrapping_add(rng.u64(..5))
            .wrapping_sub(2),
        1 => u64::MAX - rng.u64(..100),
        2 => rng.u64(..),
        3 => rng.u64(..) << rng.u32(..64),
        _ => rng.u64(..) >> rng.u32(..64),
    }
}

/// Two operands and a positive modulus: every mix of the edge values, then `count` random ones.
pub fn triples(count: usize) -> Vec<(u64, u64, u64)> {
    let edges = [
        0,
        1,
        2,
        3,
        1 << 31,
        (1 << 32) - 1,
        1 << 32,
        (1 << 32) + 1,
        1 << 63,
        u64::MAX - 1,
        u64::MAX,
    ];
    let mut all = Vec::new();
    for a in edges {
        for b in edges {
            all.extend(edges[1..].iter().map(|&m| (a, b, m)));
        }
    }
    let rng = &mut fastrand::Rng::with_seed(1);
    all.extend((0..count).map(|_| (any_u64(rng), any_u64(rng), any_u64(rng).max(1))));
    all
}

pub fn big(n: impl Into<BigUint>) -> BigUint {
    n.into()
}

pub fn big_pow(base: u64, exp: impl Into<BigUint>, m: u64) -> u64 {
    big(base).modpow(&exp.into(), &big(m)).try_into().unwrap()
}

pub fn euclid(a: u64, b: u64) -> u64 {
    if b == 0 {
        a
    } else {
        euclid(b, a % b)
    }
}

/// Miller-Rabin to the first twelve primes, which is exact for every `u64`.
pub fn miller_rabin(n: u64) -> bool {
    let bases = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37];
    if n < 2 || bases.iter().any(|&p| n % p == 0) {
        return bases.contains(&n);
    }
    bases.iter().all(|&base| is_strong_probable_prime(n, base))
}

pub fn is_strong_probable_prime(n: u64, base: u64) -> bool {
    let mul = |a: u64, b: u64| (u128::from(a) * u128::from(b) % u128::from(n)) as u64;
    let twos = (n - 1).trailing_zeros();
    let mut x = (twos..64).rev().fold(1, |x, bit| {
        mul(mul(x, x), if (n - 1) >> bit & 1 == 1 { base } else { 1 })
    });
    x == 1
        || (0..twos).any(|_| {
            let found = x == n - 1;
            x = mul(x, x);
            found
        })
}

/// A prime of exactly `bits` bits, from 2 to 64.
pub fn random_prime(rng: &mut fastrand::Rng, bits: u32) -> u64 {
    std::iter::repeat_with(|| (rng.u64(..) | 1 << 63) >> (64 - bits))
        .find(|&n| miller_rabin(n))
        .unwrap()
}

#[track_caller]
pub fn assert_panics<T>(expected: &str, action: impl FnOnce() -> T + UnwindSafe) {
    let payload = catch_unwind(action).err().expect("no panic");
    let message = match payload.downcast_ref::<&str>() {
        Some(text) => text,
        None => payload.downcast_ref::<String>().unwrap().as_str(),
    };
    assert!(message.contains(expected), "panicked with {message:?}");
}
