//! How far a macro's variable of each kind reaches into the arguments.

use crate::base::name::intern;
use crate::syntax::fragment::parsed_end;
use crate::syntax::token::{Fragment, Kind, Token, Tokens};
use std::ops::Range;

/// Where a fragment of `kind` at the start of `range` ends; None if none can begin there.
pub(super) fn end(tokens: &[Token], range: Range<usize>, kind: Fragment) -> Option<usize> {
    let (tokens, at) = (&tokens[..range.end], range.start);
    if kind == Fragment::Vis {
        return Some(after_visibility(tokens, at));
    }
    if !can_begin(tokens, at, kind) {
        return None;
    }
    match kind {
        Fragment::Tt => Some(after_tree(tokens, at)),
        Fragment::Literal if tokens.text(at) == "-" => {
            is_literal(tokens, at + 1).then(|| tokens.after(at + 1))
        }
        Fragment::Stmt | Fragment::Item
            if matches!(tokens[at].fragment, Some(Fragment::Stmt | Fragment::Item)) =>
        {
            Some(tokens.after(at))
        }
        Fragment::Block | Fragment::Ident | Fragment::Lifetime | Fragment::Literal => {
            Some(tokens.after(at))
        }
        _ => parsed_end(tokens, at, kind).filter(|&end| end > at),
    }
}

/// Each `tt` in `range`.
pub(super) fn trees(tokens: &[Token], range: Range<usize>) -> impl Iterator<Item = Range<usize>> {
    let tree_at =
        move |at: usize| (at < range.end).then(|| at..after_tree(&tokens[..range.end], at));
    std::iter::successors(tree_at(range.start), move |tree| tree_at(tree.end))
}

fn after_tree(tokens: &[Token], at: usize) -> usize {
    if tokens[at].kind == Kind::Punct { at + tokens.operator_len(at) } else { tokens.after(at) }
}

/// rustc tries the next rule if a fragment cannot begin, and otherwise commits to it.
fn can_begin(tokens: &[Token], at: usize, kind: Fragment) -> bool {
    use Fragment::*;
    let Some(token) = tokens.get(at) else { return false };
    if let Some(held) = token.fragment {
        let holds_path =
            || tokens.get(at + 1).is_some_and(|it| begins_path(it) || it.fragment.is_some());
        return match kind {
            Tt | Stmt | Item => true,
            // A procedural macro made this group, and only its contents tell its kind.
            _ if held == Tt => can_begin(tokens, at + 1, kind),
            Expr | Expr2021 => matches!(held, Expr | Expr2021 | Literal | Path | Block),
            Literal => is_literal(tokens, at),
            Ty => matches!(held, Ty | Path),
            Path | Meta => matches!(held, Path | Meta) || held == Ty && holds_path(),
            Pat | PatParam => !matches!(held, Block | Item | Stmt | Vis),
            Block => held == Block,
            Ident | Lifetime | Vis => false,
        };
    }
    if matches!(kind, Tt | Item | Stmt | Vis) {
        return true;
    }
    let operator = match tokens.operator_len(at) {
        1 => token.text,
        len => intern(&tokens.line(at..at + len)),
    };
    let is_among = |words: &str| words.split(' ').any(|word| word == operator);
    let is_path = token.is_name() || operator == "::";
    let is_value = || is_path || is_literal(tokens, at) || is_among("( [ - & && < << .. ..=");
    match kind {
        Tt | Item | Stmt | Vis => true,
        Ident => token.kind == Kind::Ident && token.text != "_",
        Lifetime => token.kind == Kind::Lifetime,
        Literal => is_literal(tokens, at) || operator == "-",
        Block => operator == "{",
        Path => is_path,
        Meta => is_path || operator == "unsafe",
        Ty => {
            let is_word = is_among("( [ ! * & && ? < << _ for impl fn unsafe extern dyn");
            is_path || is_word || token.kind == Kind::Lifetime
        }
        Pat | PatParam => {
            is_value() || is_among("_ ref mut const") || kind == Pat && operator == "|"
        }
        Expr | Expr2021 => {
            is_value()
                || token.kind == Kind::Lifetime
                || is_among(
                    "{ ! * | || # break continue for if loop match move return unsafe while static",
                )
                || kind == Expr && is_among("_ const")
        }
    }
}

fn begins_path(token: &Token) -> bool {
    token.is_name() || token.text == ":"
}

fn is_literal(tokens: &[Token], at: usize) -> bool {
    match tokens.get(at).map(|token| (token.fragment, token.kind, token.text)) {
        Some((Some(Fragment::Literal), ..)) => true,
        Some((Some(Fragment::Expr | Fragment::Expr2021), ..)) => {
            let start = at + 1 + usize::from(tokens.text(at + 1) == "-");
            is_literal(tokens, start) && tokens.after(start) + 1 == tokens.after(at)
        }
        Some((None, kind, text)) => kind == Kind::Literal || text == "true" || text == "false",
        _ => false,
    }
}

fn after_visibility(tokens: &[Token], at: usize) -> usize {
    if tokens.get(at).is_some_and(|token| token.fragment == Some(Fragment::Vis)) {
        return tokens.after(at);
    }
    if tokens.text(at) != "pub" {
        return at;
    }
    let is_restricted = tokens.text(at + 1) == "("
        && match tokens.text(at + 2) {
            "in" => true,
            "crate" | "self" | "super" => tokens.text(at + 3) == ")",
            _ => false,
        };
    if is_restricted { tokens.after(at + 1) } else { at + 1 }
}
