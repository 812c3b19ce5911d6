//! proc-macro2 says only where lexing has failed. This works out why.

use super::lexer::Fault;
use proc_macro2::{LexError, TokenStream};

/// The cause of `error`, which came of lexing `text` from the offset `start` on.
pub(super) fn explain(text: &str, start: usize, error: &LexError) -> Fault {
    let offset = start + error.span().byte_range().start;
    let rest = &text[offset..];
    let first = rest.chars().next().unwrap_or_default();
    let unprefixed = rest.trim_start_matches(['b', 'c', 'r', '#']);
    let cause = match first {
        '(' | '[' | '{' => format!("this `{first}` is never closed"),
        ')' | ']' | '}' => match failure(&text[start..offset]) {
            Some((at, open)) => {
                let cause = format!("this `{open}` is closed by a `{first}`");
                return Fault { offset: start + at, cause };
            }
            None => format!("unexpected `{first}`"),
        },
        '/' if rest.starts_with("/*") => "this comment is never closed".to_owned(),
        '/' => "this doc comment holds a carriage return".to_owned(),
        '0'..='9' => "this number has a digit that its base does not allow, or none".to_owned(),
        _ if unprefixed.starts_with('\'') => {
            "this quote is never closed, or holds no single valid character".to_owned()
        }
        _ if unprefixed.starts_with('"') => {
            let is_raw = rest[..rest.len() - unprefixed.len()].contains('r');
            let is_closed = unprefixed[1..].replace(r"\\", "").replace("\\\"", "").contains('"');
            match is_closed && !is_raw {
                true => "this string holds an escape or a character that is not allowed",
                false => "this string is never closed",
            }
            .to_owned()
        }
        'r' => "`r#` must be followed by a name that can be raw".to_owned(),
        _ => return stray_character(first, offset),
    };
    Fault { offset, cause }
}

pub(super) fn stray_character(stray: char, offset: usize) -> Fault {
    let cause = format!("the character {stray:?} (U+{:04X}) cannot stand here", stray as u32);
    Fault { offset, cause }
}

/// The offset and the character at which lexing `text` fails. For an open bracket, it is the innermost.
fn failure(text: &str) -> Option<(usize, char)> {
    let offset = text.parse::<TokenStream>().err()?.span().byte_range().start;
    Some((offset, text[offset..].chars().next()?))
}

#[cfg(test)]
mod tests {
    use crate::syntax::lexer::{lex, lex_unbalanced};

    #[test]
    fn a_fault_has_its_place_and_cause() {
        for (text, offset, cause) in [
            ("é(a[b]", 2, "this `(` is never closed"),
            ("a { (b } )", 4, "this `(` is closed by a `}`"),
            ("a() ]", 4, "unexpected `]`"),
            ("a /* /* */", 2, "this comment is never closed"),
            (r#"a "b\" c"#, 2, "this string is never closed"),
            (r##"a r#"b" c"##, 2, "this string is never closed"),
            (r#"a "\q""#, 2, "this string holds an escape"),
            ("a 'bc' d", 2, "this quote is never closed"),
            ("a 0b12", 2, "this number has a digit"),
            ("a \\ b", 2, "the character '\\\\'"),
            ("a\u{A0}b", 1, "the character '\\u{a0}' (U+00A0)"),
            ("#!/bin/x (\n`", 11, "the character '`'"),
        ] {
            let fault = lex(text).err().unwrap();
            assert!(fault.offset == offset && fault.cause.starts_with(cause), "{text}: {fault:?}");
        }
    }

    #[test]
    fn doc_comments_are_found_however_they_are_spelled() {
        let words = [
            "/// a",
            "//! b",
            "///",
            "///c",
            "//// d",
            "/** e */",
            "\" /// f\n //! \"",
            "/* /// */",
            "r#\" /// \"#",
            "r#g",
            "hé",
        ];
        for (first, second) in words.iter().flat_map(|first| words.map(|it| (*first, it))) {
            let text = format!("{first}\n {second}\n#[i]");
            let lexed = lex(&text).unwrap();
            let found = Vec::from_iter(lexed.with_comments().map(|it| &text[it.range()]));
            assert_eq!(found, [first, second, "#", "[", "i", "]"]);
        }
    }

    #[test]
    fn unbalanced_code_has_the_same_tokens() {
        let lexed = lex_unbalanced("a) } ')' { 1e-9 [ // (").unwrap();
        let words = Vec::from_iter(lexed.with_comments().map(|it| &lexed.text[it.range()]));
        assert_eq!(words, ["a", ")", "}", "')'", "{", "1e-9", "[", "// ("]);
        assert!(lex_unbalanced(r#"#![a "\u{e9}\\u{" '\u{28}' }"#).is_some());
        assert!(lex_unbalanced("( \"a").is_none());
    }
}
