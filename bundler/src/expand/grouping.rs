//! A fragment stays one piece wherever it is put. Text has only parentheses to say so.

use crate::syntax::token::{Flags, Fragment, Kind, Token, Tokens};

/// Gives text to the brackets of each fragment that would fall apart without them.
pub(super) fn show_needed_brackets(tokens: &mut [Token]) {
    let mut quoted_until = 0;
    for open in 0..tokens.len() {
        if tokens[open].kind != Kind::Open {
            continue;
        }
        if (tokens.before(open, 2), tokens.before(open, 1)) == ("stringify", "!") {
            quoted_until = tokens.after(open);
        }
        let Some(kind) = tokens[open].fragment else { continue };
        let close = tokens.after(open) - 1;
        (tokens[open].text, tokens[close].text) = match kind {
            _ if open < quoted_until => ("", ""),
            Fragment::Stmt if lacks_semicolon(tokens, open) => ("", ";"),
            _ if needs_parentheses(tokens, open, kind) => ("(", ")"),
            _ => ("", ""),
        };
    }
}

fn lacks_semicolon(tokens: &[Token], open: usize) -> bool {
    let (first, next) = (tokens.text(open + 1), tokens.after(open));
    let is_last = tokens.get(next).is_none_or(|it| it.kind == Kind::Close);
    let is_closed = matches!(tokens.before(next, 2), ";" | "}") && first != "let";
    let is_argument = is_last && tokens.text(next) == ")";
    !matches!(tokens.text(next), ";" | ",")
        && !is_closed
        && !is_argument
        && (first == "let" || !is_last)
}

fn needs_parentheses(tokens: &[Token], open: usize, kind: Fragment) -> bool {
    let (before, after) = (open.wrapping_sub(1), tokens.after(open));
    let holds =
        |text: &str| tokens.trees(tokens.inside(open)).iter().any(|&it| tokens.text(it) == text);
    match kind {
        Fragment::Expr | Fragment::Expr2021 | Fragment::Literal => splits_expression(tokens, open),
        Fragment::Ty => {
            let is_pointee = matches!(tokens.text(before), "&" | "mut" | "const")
                || tokens.kind(before) == Some(Kind::Lifetime);
            is_pointee && matches!(tokens.text(open + 1), "dyn" | "impl") && holds("+")
                || tokens.text(before) == "as" && tokens.text(after) == "<"
        }
        Fragment::Pat => {
            holds("|") && !matches!(tokens.text(after), "=" | "if" | "," | ")" | "]")
                || holds("|") && matches!(tokens.text(before), "@" | "&" | "let")
        }
        _ => false,
    }
}

fn splits_expression(tokens: &[Token], open: usize) -> bool {
    let trees = tokens.trees(tokens.inside(open));
    let Some(&first) = trees.first() else { return false };
    let (before, after) = (open.wrapping_sub(1), tokens.after(open));
    let is_edge = |index: usize, bracket: Kind| {
        tokens.get(index).is_none_or(|it| it.kind == bracket && it.fragment.is_none())
    };
    let is_joined =
        |index: usize| tokens.get(index).is_some_and(|it| it.flags.contains(Flags::JOINT));
    let ends_arrow = tokens.text(before) == ">" && tokens.before(open, 2) == "=";
    let starts_statement =
        open == 0 || matches!(tokens.text(before), "{" | "}" | ";") || ends_arrow;
    let is_delimited_left = starts_statement
        || is_edge(before, Kind::Open)
        || matches!(tokens.text(before), "," | "return")
        || matches!(tokens.text(before), "=" | ":") && !is_joined(open.wrapping_sub(2));
    let is_delimited_right = is_edge(after, Kind::Close) || matches!(tokens.text(after), "," | ";");
    let is_suffixed =
        tokens.text(after) == "?" || tokens.text(after) == "." && tokens.operator_len(after) == 1;
    match (tokens.text(first), &trees[1..]) {
        ("{", []) => starts_statement && !is_delimited_right,
        ("{" | "if" | "match" | "unsafe" | "loop", _) if starts_statement => true,
        ("-", &[number]) if tokens.kind(number) == Some(Kind::Literal) => is_suffixed,
        _ if is_delimited_left && is_delimited_right => false,
        _ => {
            let is_field = trees.len() > 2 && tokens.text(trees[trees.len() - 2]) == ".";
            is_field && tokens.text(after) == "("
                || !trees.iter().all(|&it| binds_tightly(tokens, it, first))
        }
    }
}

/// Whether the tree at `index` may be part of a path, call, field or index that starts at `first`.
fn binds_tightly(tokens: &[Token], index: usize, first: usize) -> bool {
    match tokens.text(index) {
        "(" | "[" | ":" | "?" | "true" | "false" => true,
        "." => tokens.operator_len(index) == 1 && tokens.before(index, 1) != ".",
        "!" => index > first && tokens.kind(index + 1) == Some(Kind::Open),
        _ => tokens[index].is_name() || tokens[index].kind == Kind::Literal,
    }
}
