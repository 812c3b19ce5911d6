//! Quotients of long numbers, from a reciprocal found by Newton's method. B is the base, 10^9.

use crate::bignum::BigNum;
use crate::limbs::{long_division, trimmed};

/// Long division is the faster if the divisor or the quotient has at most this many limbs.
const FEW_LIMBS: usize = 48;

/// The quotient and the remainder. `b` is not zero.
pub(crate) fn divide_limbs(a: &[u32], b: &[u32]) -> (Vec<u32>, Vec<u32>) {
    if a.len() < b.len() {
        return (Vec::new(), a.to_vec());
    }
    let (n, quotient_len) = (b.len(), a.len() - b.len() + 1);
    if n.min(quotient_len) <= FEW_LIMBS {
        return long_division(a, b);
    }
    // The quotient comes in at least two blocks of equal length, none longer than the divisor.
    let blocks = ((quotient_len - 1) / n + 1).max(2);
    let block_len = (quotient_len - 1) / blocks + 1;
    let (divisor, precision) = (natural(b), block_len + 2);
    let inverse = reciprocal(&scaled(&divisor, precision, n), precision);
    let (mut quotient, mut rest) = (vec![0; quotient_len], natural(&a[quotient_len..]));
    for (digits, next) in quotient
        .chunks_mut(block_len)
        .zip(a[..quotient_len].chunks(block_len))
        .rev()
    {
        rest = natural(&[next, &rest.parts().1].concat());
        // This is off by a few units at most.
        let mut guess = scaled(&(scaled(&rest, 1, n) * &inverse), 0, precision + 1);
        rest -= &guess * &divisor;
        while rest < 0 {
            (guess, rest) = (guess - 1, rest + &divisor);
        }
        while rest >= divisor {
            (guess, rest) = (guess + 1, rest - &divisor);
        }
        let limbs = guess.parts().1;
        digits[..limbs.len()].copy_from_slice(&limbs);
    }
    (trimmed(quotient), rest.parts().1.into_owned())
}

/// `B^2n / d` to within a few units, for `d` of `n` limbs.
fn reciprocal(d: &BigNum, n: usize) -> BigNum {
    let power = |exp| scaled(&BigNum::from(1), exp, 0);
    if n <= FEW_LIMBS {
        return natural(&long_division(&power(2 * n).parts().1, &d.parts().1).0);
    }
    // From the top h limbs, x is near B^(n + h) / d. One step doubles its correct limbs.
    let h = n / 2 + 2;
    let x = reciprocal(&scaled(d, h, n), h);
    let error = scaled(&(power(n + h) - d * &x), 1, h);
    scaled(&x, n, h) + scaled(&(x * error), 0, h + 1)
}

/// `x * B^up / B^down`, rounded toward zero.
fn scaled(x: &BigNum, up: usize, down: usize) -> BigNum {
    let (negative, limbs) = x.parts();
    let mut result = vec![0; up.saturating_sub(down)];
    result.extend_from_slice(limbs.get(down.saturating_sub(up)..).unwrap_or(&[]));
    BigNum::from_parts(negative, trimmed(result))
}

fn natural(limbs: &[u32]) -> BigNum {
    BigNum::from_parts(false, trimmed(limbs.to_vec()))
}
