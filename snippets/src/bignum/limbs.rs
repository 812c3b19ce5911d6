//! Natural numbers as digits in base 10^9, lowest first, with no zero on top.

use crate::convolution::{by_three_primes, P1_P2};
use std::cmp::Ordering;

pub(crate) const BASE: u32 = 1_000_000_000;
pub(crate) const WIDE_BASE: u64 = BASE as u64;

/// Up to this many limbs in the shorter factor, the quadratic product beats three transforms.
const SHORT_FACTOR: usize = 128;

pub(crate) fn trimmed(mut limbs: Vec<u32>) -> Vec<u32> {
    while limbs.last() == Some(&0) {
        limbs.pop();
    }
    limbs
}

pub(crate) fn compare(a: &[u32], b: &[u32]) -> Ordering {
    a.len()
        .cmp(&b.len())
        .then_with(|| a.iter().rev().cmp(b.iter().rev()))
}

pub(crate) fn sum(a: &[u32], b: &[u32]) -> Vec<u32> {
    let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
    let mut sum = Vec::with_capacity(long.len() + 1);
    sum.extend_from_slice(long);
    sum.push(0);
    ripple(&mut sum, short, add_limbs);
    trimmed(sum)
}

#[inline]
fn add_limbs(x: u32, y: u32) -> (u32, u32) {
    let carry = (x + y >= BASE) as u32;
    (x + y - carry * BASE, carry)
}

/// `a - b`, for `a >= b`.
pub(crate) fn difference(a: &[u32], b: &[u32]) -> Vec<u32> {
    let mut difference = a.to_vec();
    ripple(&mut difference, b, |x, y| {
        let borrow = (x < y) as u32;
        (x + borrow * BASE - y, borrow)
    });
    trimmed(difference)
}

/// Adds or subtracts `short` in `long`. `step` gives a limb and what it carries to the next.
#[inline]
fn ripple(long: &mut [u32], short: &[u32], step: impl Fn(u32, u32) -> (u32, u32)) {
    let mut carry = 0;
    for (x, y) in long.iter_mut().zip(short) {
        (*x, carry) = step(*x, y + carry);
    }
    for x in &mut long[short.len()..] {
        if carry == 0 {
            break;
        }
        (*x, carry) = step(*x, carry);
    }
}

pub(crate) fn product(a: &[u32], b: &[u32]) -> Vec<u32> {
    let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
    if short.len() <= SHORT_FACTOR {
        return trimmed(product_by_rows(short, long));
    }
    assert!(
        short.len() <= 1 << 22,
        "both factors have over 37 million digits"
    );
    let mut carry = 0;
    let mut product = by_three_primes(
        |_| [short, long],
        |low, high| {
            // The term is low + P1_P2 * high, which passes 64 bits.
            let here = carry + low + P1_P2 % WIDE_BASE * high;
            carry = here / WIDE_BASE + P1_P2 / WIDE_BASE * high;
            (here % WIDE_BASE) as u32
        },
    );
    product.push(carry as u32);
    trimmed(product)
}

fn product_by_rows(short: &[u32], long: &[u32]) -> Vec<u32> {
    let mut product = vec![0; short.len() + long.len()];
    let mut columns = vec![0u64; short.len().min(16) + long.len()];
    // A u64 holds the sum of 16 products, so carrying waits that long.
    for (i, rows) in short.chunks(16).enumerate() {
        for (j, &x) in rows.iter().enumerate() {
            for (column, &y) in columns[j..].iter_mut().zip(long) {
                *column += x as u64 * y as u64;
            }
        }
        let mut carry = 0;
        for (limb, column) in product[16 * i..].iter_mut().zip(&mut columns) {
            let here = carry + *limb as u64 + std::mem::take(column);
            (*limb, carry) = ((here % WIDE_BASE) as u32, here / WIDE_BASE);
        }
    }
    product
}

/// The quotient and the remainder, by Knuth's algorithm D. `a` is at least as long as `b`.
pub(crate) fn long_division(a: &[u32], b: &[u32]) -> (Vec<u32>, Vec<u32>) {
    if let [divisor] = *b {
        let (quotient, remainder) = short_division(a, divisor);
        return (quotient, trimmed(vec![remainder]));
    }
    // With the divisor's top limb at least half the base, a guess from the top is at most 2 over.
    let (n, scale) = (b.len(), BASE / (b[b.len() - 1] + 1));
    let (mut rest, b) = (product_by_rows(&[scale], a), product(&[scale], b));
    let mut quotient = vec![0; a.len() - n + 1];
    for (i, digit) in quotient.iter_mut().enumerate().rev() {
        let window = &mut rest[i..i + n + 1];
        let top = window[n] as u64 * WIDE_BASE + window[n - 1] as u64;
        let mut guess = (top / b[n - 1] as u64).min(WIDE_BASE - 1);
        let mut borrow = 0;
        for (x, &y) in window.iter_mut().zip(&b) {
            let taken = guess * y as u64 + borrow + (WIDE_BASE - 1 - *x as u64);
            (*x, borrow) = (BASE - 1 - (taken % WIDE_BASE) as u32, taken / WIDE_BASE);
        }
        // While the top is below zero, add the divisor back.
        let mut deficit = borrow - std::mem::take(&mut window[n]) as u64;
        while deficit > 0 {
            ripple(window, &b, add_limbs);
            deficit -= std::mem::take(&mut window[n]) as u64;
            guess -= 1;
        }
        *digit = guess as u32;
    }
    (trimmed(quotient), short_division(&rest[..n], scale).0)
}

fn short_division(a: &[u32], divisor: u32) -> (Vec<u32>, u32) {
    let (mut quotient, mut remainder, divisor) = (a.to_vec(), 0, divisor as u64);
    for limb in quotient.iter_mut().rev() {
        let here = remainder * WIDE_BASE + *limb as u64;
        (*limb, remainder) = ((here / divisor) as u32, here % divisor);
    }
    (trimmed(quotient), remainder as u32)
}
