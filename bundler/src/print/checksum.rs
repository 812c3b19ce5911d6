//! The checksum of bundle format 1. Stored bundles depend on every detail of it.

use crate::syntax::lexer::{self, Kind, Lexed};
use std::ops::Range;

const FNV_OFFSET: u32 = 0x811C_9DC5;
const FNV_PRIME: u32 = 0x0100_0193;

/// 32-bit FNV-1a over the words in `range`, each followed by a zero byte.
pub(super) fn checksum(lexed: &Lexed, range: Range<usize>) -> u32 {
    add_words(FNV_OFFSET, lexed, range)
}

/// The checksum of all of `text`, whose brackets need not pair; 0 if it cannot be lexed.
///
/// Lexing all of it would take longer than printing it. So plain words are hashed as they come, and
/// the lexer takes over for the rest of a line at a quote, a comment, a fraction or the like.
pub(super) fn of_text(text: &str) -> u32 {
    let (mut sum, mut rest) = (FNV_OFFSET, text.trim_ascii_start());
    while !rest.is_empty() {
        let len;
        (sum, len) = match plain_word_len(rest.as_bytes()) {
            Some(len) => (add_word(sum, &rest[..len]), len),
            None => {
                let Some(lines) = first_lines(rest) else { return 0 };
                (add_words(sum, &lines, 0..lines.text.len()), lines.text.len())
            }
        };
        rest = rest[len..].trim_ascii_start();
    }
    sum
}

/// The length of the bracket, mark, ASCII name or integer that `text` surely starts with.
fn plain_word_len(text: &[u8]) -> Option<usize> {
    let len = text.iter().take_while(|&&it| it.is_ascii_alphanumeric() || it == b'_').count();
    match (len, &text[len..]) {
        (_, [b'"' | b'\'' | b'\\' | b'`' | 0x80.., ..]) | (0, [b'/', b'/' | b'*', ..]) => None,
        (0, _) => text[0].is_ascii_punctuation().then_some(1),
        (_, [b'.', b'.', ..]) => Some(len),
        (_, [b'.' | b'+' | b'-', ..]) if text[0].is_ascii_digit() => None,
        (_, [b'#', ..]) => None,
        _ => Some(len),
    }
}

/// The first line of `text`, and more if that ends inside a string or a comment.
fn first_lines(text: &str) -> Option<Lexed<'_>> {
    let mut least = 0;
    loop {
        let line_end = (least..text.len()).find(|&at| text.as_bytes()[at] == b'\n');
        match (lexer::lex_unbalanced(&text[..line_end.unwrap_or(text.len())]), line_end) {
            (None, Some(end)) => least = end * 2 + 1,
            (lexed, _) => return lexed,
        }
    }
}

fn add_words(sum: u32, lexed: &Lexed, range: Range<usize>) -> u32 {
    words(lexed, range).into_iter().map(str::trim_end).fold(sum, add_word)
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
    fn a_text_has_the_sum_of_its_tokens() {
        let parts = " |\n|a|b|r|e|_|é|1|0x|1e|u8|.|..|-|+|#|$|/|*|(a)|'a|'{'|\"b\n\\u{e9}(\n\"|\
                     #\"\nc\"\n\"#|// {|/* d\n e\n*/|/// a |\u{2028}";
        let parts = Vec::from_iter(parts.split('|'));
        // Every seventh text of four parts.
        let mut compared = 0;
        for number in 0..parts.len().pow(4) / 7 {
            let digits = (0..4).map(|place| number * 7 / parts.len().pow(place) % parts.len());
            let text: String = digits.map(|digit| parts[digit]).collect();
            if let Ok(lexed) = super::lexer::lex(&text) {
                let whole = super::checksum(&lexed, 0..text.len());
                assert_eq!(super::of_text(&text), whole, "{text:?}");
                compared += 1;
            }
        }
        assert!(compared > 50_000, "{compared}");
    }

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
