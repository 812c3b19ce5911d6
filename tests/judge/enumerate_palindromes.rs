//! The longest palindrome at each centre of a word.

use snippets::fastio::*;
use snippets::manacher::*;

fn main() {
    let word = Reader::stdin().bytes();
    Writer::stdout().words(Palindromes::new(&word).lengths());
}
