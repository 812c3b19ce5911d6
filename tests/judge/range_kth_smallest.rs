//! The k-th smallest entry of each range of a fixed array.

use snippets::fastio::*;
use snippets::wavelet::*;

fn main() {
    let (mut input, mut out) = (Reader::stdin(), Writer::stdout());
    let (n, q) = input.tuple();
    let a = WaveletMatrix::new(input.integers::<u32>(n));
    for (l, r, k) in input.tuples::<(usize, usize, usize)>(q) {
        out.line(a.kth_smallest(l..r, k));
    }
}
