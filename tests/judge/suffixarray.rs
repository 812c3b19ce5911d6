//! The suffix array of a word.

use snippets::fastio::*;
use snippets::suffixarray::*;

fn main() {
    let word = Reader::stdin().bytes();
    Writer::stdout().integers(sorted_suffixes(&word));
}
