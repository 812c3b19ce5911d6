//! The common prefix of a word and each of its suffixes.

use snippets::fastio::*;
use snippets::kmp::*;

fn main() {
    let word = Reader::stdin().bytes();
    Writer::stdout().integers(z_function(&word));
}
