//! Cuts a file down to what must be parsed at once: no function bodies, tests or comments.

use crate::base::text::lexer::{Kind, Lexed};
use proc_macro2::LineColumn;
use std::fmt::Write;
use std::ops::Range;

/// A body's stand-in is `{ 17deferred }`: its number, with this suffix.
const SUFFIX: &str = "deferred";

enum Cut {
    Body,
    Blank,
    /// A macro's arguments, where a doc comment is a token like any other.
    Untouched,
}

/// The cut-down text, with the file's line numbers. `defer` numbers each body that is left out.
pub fn outline(
    lexed: &Lexed,
    keep_docs: bool,
    mut defer: impl FnMut(Range<usize>, LineColumn) -> usize,
) -> String {
    let mut cuts = find_cuts(lexed);
    let dropped =
        lexed.comments.iter().filter(|comment| comment.kind == Kind::Comment || !keep_docs);
    cuts.extend(dropped.map(|comment| (comment.range(), Cut::Blank)));
    cuts.sort_by_key(|(range, _)| range.start);

    let text = lexed.text;
    let line_ends =
        |range: Range<usize>| text.as_bytes()[range].iter().filter(|&&byte| byte == b'\n').count();
    let mut outline = String::new();
    let (mut done, mut line) = (0, 1);
    for (range, cut) in cuts {
        if range.start < done {
            continue;
        }
        outline.push_str(&text[done..range.start]);
        line += line_ends(done..range.start);
        let lines = line_ends(range.clone());
        match cut {
            Cut::Untouched => outline.push_str(&text[range.clone()]),
            Cut::Blank => outline.extend(std::iter::repeat_n('\n', lines).chain([' '])),
            Cut::Body => {
                let column = text[..range.start]
                    .chars()
                    .rev()
                    .take(MAX_COLUMN)
                    .take_while(|&c| c != '\n')
                    .count();
                let _ = write!(
                    outline,
                    "{{{}{SUFFIX}}}",
                    defer(range.clone(), LineColumn { line, column })
                );
                outline.extend(std::iter::repeat_n('\n', lines));
            }
        }
        (done, line) = (range.end, line + lines);
    }
    outline + &text[done..]
}

/// Columns are for messages only; counting further would be slow on one huge line.
const MAX_COLUMN: usize = 500;

pub fn body_number(block: &syn::Block) -> Option<usize> {
    match &block.stmts[..] {
        [
            syn::Stmt::Expr(syn::Expr::Lit(syn::ExprLit { lit: syn::Lit::Int(number), .. }), None),
        ] if number.suffix() == SUFFIX => number.base10_parse().ok(),
        _ => None,
    }
}

fn find_cuts(lexed: &Lexed) -> Vec<(Range<usize>, Cut)> {
    let group = |open: usize| lexed.tokens[open].start()..lexed.tokens[lexed.after(open) - 1].end();
    let mut cuts = Vec::new();
    // Whether the next `{` holds items, and whether the item at hand is only for tests.
    let (mut holds_items, mut is_test) = (false, false);
    let mut index = 0;
    while index < lexed.tokens.len() {
        let mut next = lexed.after(index);
        match lexed.word(index) {
            "mod" | "impl" | "trait" => holds_items = true,
            "fn" if lexed.kind(index + 1) == Some(Kind::Ident) => {
                if let Some(open) = body_of(lexed, index) {
                    cuts.extend(can_wait(lexed, open).then(|| (group(open), Cut::Body)));
                    (next, holds_items, is_test) = (lexed.after(open), false, false);
                }
            }
            "[" if lexed.before(index, 1) == "#" => is_test |= lexed.inside(index) == "cfg(test)",
            "(" | "[" | "{" if lexed.before(index, 1) == "!" || lexed.before(index, 2) == "!" => {
                cuts.push((group(index), Cut::Untouched));
                (holds_items, is_test) = (false, false);
            }
            "{" => {
                if is_test && lexed.before(index, 2) == "mod" {
                    cuts.push((group(index).start + 1..group(index).end - 1, Cut::Blank));
                } else if holds_items {
                    next = index + 1;
                }
                (holds_items, is_test) = (false, false);
            }
            ";" | "}" => (holds_items, is_test) = (false, false),
            _ => {}
        }
        index = next;
    }
    cuts
}

/// The `{` of the function whose `fn` is at `index`, if it can be told for sure.
fn body_of(lexed: &Lexed, mut index: usize) -> Option<usize> {
    let mut angles = 0;
    loop {
        match lexed.word(index) {
            "<" => angles += 1,
            ">" if lexed.before(index, 1) != "-" => angles -= 1,
            "{" if angles == 0 => {
                let is_macro = lexed.before(index, 1) == "!" && lexed.before(index, 2) != ">";
                return Some(index).filter(|_| !is_macro);
            }
            ";" | "}" | "" => return None,
            _ => {}
        }
        index = lexed.after(index);
    }
}

/// Whether the body at `open` matters only if its function does. An impl in it holds everywhere.
fn can_wait(lexed: &Lexed, open: usize) -> bool {
    let has_impl = || {
        (open..lexed.after(open)).any(|index| {
            lexed.word(index) == "impl"
                && matches!(lexed.before(index, 1), "{" | "}" | ";" | "]" | "unsafe")
        })
    };
    let has_inner_attribute = lexed.word(open + 1) == "#" && lexed.word(open + 2) == "!";
    let body = lexed.inside(open);
    !(has_inner_attribute
        || body.trim_start().starts_with("//!")
        || body.contains("impl") && has_impl())
}
