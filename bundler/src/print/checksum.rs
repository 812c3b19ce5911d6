//! The checksum of bundle format 1. Stored bundles depend on every detail of it.

use crate::syntax::lexer::{self, Kind, Lexed};
use std::ops::Range;

const FNV_OFFSET: u32 = 0x811C_9DC5;
const FNV_PRIME: u32 = 0x0100_0193;

/// 32-bit FNV-1a over the words in `range`, each followed by a zero byte.
pub(super) fn checksum(lexed: &Lexed, range: Range<usize>) -> u32 {
    words(lexed, range).into_iter().map(str::trim_end).fold(FNV_OFFSET, add_word)
}

/// The checksum of all of `text`, whose brackets need not pair; 0 if it cannot be lexed.
pub(super) fn of_text(text: &str) -> u32 {
    // Most texts pair theirs, and then lex in half the time and memory.
    let lexed = lexer::lex(text).ok().or_else(|| lexer::lex_unbalanced(text));
    lexed.map_or(0, |lexed| checksum(&lexed, 0..text.len()))
}

fn add_word(sum: u32, word: &str) -> u32 {
    let add = |sum: u32, byte: u8| (sum ^ u32::from(byte)).wrapping_mul(FNV_PRIME);
    add(word.bytes().fold(sum, add), 0)
}

/// The tokens and comments, but for three differences. `1e-9` is split at its sign and `'r#a` at
/// its `#`, and in `1u8.$method()` the dot is part of the number.
fn words<'a>(lexed: &Lexed<'a>, range: Range<usize>) -> Vec<&'a str> {
    let (text, mut words, mut done) = (lexed.text, Vec::new(), 0);
    for token in lexed.with_comments().filter(|token| range.contains(&token.start())) {
        let Range { mut start, mut end } = token.range();
        if start < done {
            continue;
        }
        let is_number = text.as_bytes()[start].is_ascii_digit();
        if (is_number || token.kind == Kind::Lifetime)
            && let Some(at) = text[start..end].find(['+', '-', '#']).map(|it| start + it)
        {
            words.extend([&text[start..at], &text[at..=at]]);
            start = at + 1;
        }
        let goes_on = |next: char| next == '.' || unicode_ident::is_xid_continue(next);
        let has_lone_dot = text[end..].strip_prefix('.').is_some_and(|it| !it.starts_with(goes_on));
        end += usize::from(is_number && has_lone_dot && !text[start..end].contains('.'));
        words.push(&text[start..end]);
        done = end;
    }
    words
}

#[cfg(test)]
mod tests {
    #[test]
    fn words_are_those_of_format_1() {
        let text = "1e-9 2.5E+3f64 0xe-1 1u8.$m 1.0.$m 1.max 0..2 'r#a 'b /* c */";
        let lexed = crate::syntax::lexer::lex(text).unwrap();
        assert_eq!(
            super::words(&lexed, 0..text.len()).join(" "),
            "1e - 9 2.5E + 3f64 0xe - 1 1u8. $ m 1.0 . $ m 1 . max 0 . . 2 'r # a 'b /* c */"
        );
    }
}
