//! The number of pairs of vertices at each distance in a tree.

use snippets::centroid::*;
use snippets::convolution::*;
use snippets::fastio::*;

fn main() {
    let (mut input, mut out) = (Reader::stdin(), Writer::stdout());
    let n: usize = input.read();
    let edges: Vec<(usize, usize)> = input.tuples(n - 1);
    let mut ordered_pairs = vec![0; 2 * n];
    let mut add_pairs = |counts: &[i64], sign: i64| {
        for (distance, pairs) in convolution_i64(counts, counts).iter().enumerate() {
            ordered_pairs[distance] += sign * pairs;
        }
    };
    centroid_decomposition(&Tree::new(n, edges, 0), |_, branches| {
        let mut all = vec![1];
        for branch in branches {
            let mut counts = vec![0; branch[branch.len() - 1].depth + 1];
            all.resize(all.len().max(counts.len()), 0);
            for member in *branch {
                counts[member.depth] += 1;
                all[member.depth] += 1;
            }
            add_pairs(&counts, -1);
        }
        add_pairs(&all, 1);
    });
    out.words(ordered_pairs[1..n].iter().map(|pairs| pairs / 2));
}
