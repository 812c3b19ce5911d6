//! The inversions in each range of a fixed array, in Mo's order.

use snippets::compress::*;
use snippets::fastio::*;
use snippets::fenwick::*;
use snippets::mo::*;

fn main() {
    let (mut input, mut out) = (Reader::stdin(), Writer::stdout());
    let (n, q) = input.tuple();
    let a = compress(&input.integers::<u32>(n));
    let ranges: Vec<(usize, usize)> = input.tuples(q);

    let (mut counts, mut answers) = (Fenwick::<u32>::new(n), vec![0; q]);
    let (mut l, mut r, mut inversions) = (0, 0, 0);
    for i in mo_order(&ranges) {
        let (from, to) = ranges[i];
        while r < to {
            inversions += (r - l) as u64 - counts.sum(..=a[r]) as u64;
            counts.add(a[r], 1);
            r += 1;
        }
        while l > from {
            l -= 1;
            inversions += counts.sum(..a[l]) as u64;
            counts.add(a[l], 1);
        }
        while r > to {
            r -= 1;
            counts.sub(a[r], 1);
            inversions -= (r - l) as u64 - counts.sum(..=a[r]) as u64;
        }
        while l < from {
            counts.sub(a[l], 1);
            inversions -= counts.sum(..a[l]) as u64;
            l += 1;
        }
        answers[i] = inversions;
    }
    out.lines(answers);
}
