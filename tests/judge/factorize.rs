//! The number of prime factors of each number, then the factors with repeats.

use snippets::fastio::*;
use snippets::prime::*;

fn main() {
    let (mut input, mut out) = (Reader::stdin(), Writer::stdout());
    for _ in 0..input.read::<usize>() {
        let mut row = vec![0];
        for (p, exp) in factorize(input.read()) {
            row[0] += exp as u64;
            row.extend((0..exp).map(|_| p));
        }
        out.integers(row);
    }
}
