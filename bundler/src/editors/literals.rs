//! Keeps the values of literals safe from editors, which adjust some of what they insert.

use crate::syntax::lexer::{self, Kind};
use crate::syntax::literal;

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
        if let Some(mut escaped) = literal.map(escaped) {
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

/// `text` on one line and not raw, with an escape for each tab and unprintable character.
fn escaped(text: &str) -> String {
    let line = if text.ends_with('\'') { text.to_owned() } else { literal::on_one_line(text) };
    let escape = |letter: char| match letter {
        '\t' => "\\t".to_owned(),
        _ if !is_unprintable(letter) => letter.to_string(),
        _ if letter.is_ascii() => format!("\\x{:02x}", letter as u8),
        _ => letter.escape_unicode().to_string(),
    };
    line.chars().map(escape).collect()
}
