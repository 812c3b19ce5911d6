//! Keeps the values of literals safe from editors, which adjust some of what they insert.

use crate::base::text::lexer::{self, Kind};
use proc_macro2::Literal;
use syn::Lit;

/// What an editor does to the whitespace of a snippet.
#[derive(Clone, Copy)]
pub enum Whitespace {
    Kept,
    /// The start of each line follows the user's choice of tabs or spaces.
    Reindented,
    /// So does a tab anywhere.
    Retabbed,
}

/// Finds the offset of an ASCII character inside each marker that an editor has no escape for.
pub type Markers = fn(&str) -> Vec<usize>;

/// Whether XML forbids `c`, or some editor takes it for a line end.
pub fn is_unprintable(c: char) -> bool {
    c.is_control() && c != '\t' || matches!(c, '\u{2028}' | '\u{2029}' | '\u{FFFE}' | '\u{FFFF}')
}

/// `code`, with escapes in each literal whose value the editor would change.
pub fn protect(code: &str, whitespace: Whitespace, markers: Markers) -> String {
    let is_lost = |c: char| c != '\n' && is_unprintable(c);
    let is_at_risk = |literal: &str| {
        let is_indented = literal.contains("\n ") || literal.contains("\n\t");
        literal.contains(is_lost)
            || !markers(literal).is_empty()
            || match whitespace {
                Whitespace::Kept => false,
                Whitespace::Reindented => is_indented,
                Whitespace::Retabbed => is_indented || literal.contains('\t'),
            }
    };
    let mut safe = code.to_owned();
    let tokens = lexer::lex(code).map(|lexed| lexed.tokens).unwrap_or_default();
    for token in tokens.iter().rev().filter(|token| token.kind == Kind::Literal) {
        let literal = Some(&code[token.range()]).filter(|literal| is_at_risk(literal));
        if let Some(mut escaped) = literal.and_then(escaped) {
            for at in markers(&escaped).into_iter().rev() {
                escaped.replace_range(at..=at, &format!("\\x{:02x}", escaped.as_bytes()[at]));
            }
            safe.replace_range(token.range(), &escaped);
        }
    }
    // What is left is in comments or between tokens, where a space does no harm.
    markers(&safe).into_iter().rev().for_each(|at| safe.insert(at, ' '));
    safe.replace(is_lost, " ")
}

fn escaped(literal: &str) -> Option<String> {
    let literal: Lit = syn::parse_str(literal).ok()?;
    let escaped = match &literal {
        Lit::Str(text) => Literal::string(&text.value()),
        Lit::ByteStr(bytes) => Literal::byte_string(&bytes.value()),
        Lit::CStr(text) => Literal::c_string(&text.value()),
        Lit::Char(character) => Literal::character(character.value()),
        Lit::Byte(byte) => Literal::byte_character(byte.value()),
        _ => return None,
    };
    Some(format!("{escaped}{}", literal.suffix()))
}
