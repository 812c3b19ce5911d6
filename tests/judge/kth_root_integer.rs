//! The K-th root of A, rounded down.

use snippets::prelude::*;

fn main() {
    let (mut input, mut out) = (Reader::stdin(), Writer::stdout());
    for _ in 0..input.read::<usize>() {
        let a: u64 = input.read();
        out.line(a.floor_root(input.read()));
    }
}
