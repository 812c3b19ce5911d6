//! Takes white space out of code without changing its tokens.

use super::lexer::{Kind, Lexed, Token, is_operator};
use crate::base::text::mapped::Edit;
use crate::syntax::literal;
use rustc_hash::FxHashSet;

/// A packed line ends where a space is needed anyway, once it is this long.
const LINE_WIDTH: usize = 120;
/// Past this length it ends at the next gap of any kind.
const MAX_LINE_WIDTH: usize = 400;

/// The edits that put `lexed` on one line, without its comments but those that `kept` gives a text for.
pub fn one_line(lexed: &Lexed, kept: impl Fn(&str) -> Option<String>) -> Vec<Edit> {
    let mut edits = Vec::new();
    let mut done = 0;
    for token in lexed.with_comments() {
        let text = &lexed.text[token.range()];
        let line = match is_comment(token) {
            true => kept(text),
            false => text.contains('\n').then(|| literal::on_one_line(text)),
        };
        if is_comment(token) && line.is_none() {
            continue;
        }
        if !matches!(&lexed.text[done..token.start()], "" | " ") {
            edits.push(Edit::new(done..token.start(), " "));
        }
        edits.extend(line.map(|line| Edit::new(token.range(), line)));
        done = token.end();
    }
    edits.push(Edit::new(done..lexed.text.len(), ""));
    edits
}

/// `lexed` with only the white space that it needs. Comments stay, on lines of their own.
pub fn minify(lexed: &Lexed) -> String {
    let quoted = quoted_ranges(lexed);
    let word = |token: Token| (token.kind, &lexed.text[token.range()]);
    let mut packed = String::new();
    let mut line_start = 0;
    let mut previous: Option<Token> = None;
    for token in lexed.with_comments() {
        if let Some(previous) = previous {
            let spaced = previous.end() < token.start();
            let nearest = quoted.partition_point(|range| range.end < token.start());
            let is_quoted = quoted.get(nearest).is_some_and(|range| range.start < token.start());
            let can_break =
                spaced || !is_quoted && matches!(&lexed.text[previous.range()], "," | ";");
            let needs_space = spaced && (is_quoted || would_merge(word(previous), word(token)));
            let width = if needs_space { LINE_WIDTH } else { MAX_LINE_WIDTH };
            if is_comment(previous)
                || is_comment(token)
                || can_break && packed.len() - line_start > width
            {
                packed.push('\n');
                line_start = packed.len();
            } else if needs_space {
                packed.push(' ');
            }
        }
        packed.push_str(&lexed.text[token.range()]);
        previous = Some(token);
    }
    packed + "\n"
}

fn is_comment(token: Token) -> bool {
    matches!(token.kind, Kind::Comment | Kind::DocComment)
}

/// Whether a line break between two tokens needs no space in its place.
pub fn joins_closely(left: &str, right: &str) -> bool {
    matches!(left, "(" | "[" | "<") || matches!(right, ")" | "]" | ">" | ".")
}

/// Whether two tokens would read as something else with no space between them.
pub fn would_merge((left, left_text): (Kind, &str), (right, right_text): (Kind, &str)) -> bool {
    let is_word = |kind: Kind| matches!(kind, Kind::Ident | Kind::Literal | Kind::Lifetime);
    match (left_text, right_text) {
        ("/", "/" | "*") | ("#", "#") => true,
        (_, "#") => is_word(left),
        ("#" | ".", _) if right == Kind::Literal => true,
        (_, ".") if left == Kind::Literal => true,
        _ if left == Kind::Punct && right == Kind::Punct => {
            matches!((left_text.as_bytes(), right_text.as_bytes()), (&[left], &[right]) if is_operator(&[left, right]))
                || (left_text, right_text) == (".", "=")
        }
        _ => is_word(left) && is_word(right),
    }
}

/// The arguments of macros that turn them into text, where spacing shows.
fn quoted_ranges(lexed: &Lexed) -> Vec<std::ops::Range<usize>> {
    let bodies = (0..lexed.tokens.len()).filter(|&open| {
        lexed.before(open, 3) == "macro_rules" && lexed.kind(open) == Some(Kind::Open)
    });
    // An exported macro is defined as `__crate__name`, and called as `name`.
    let name = |index: usize| lexed.word(index).rsplit("__").next().unwrap_or_default();
    let bodies: Vec<_> = bodies
        .map(|open| (name(open - 1), (open..lexed.after(open)).map(name).collect()))
        .collect();
    let quoting = quoting_macros(&bodies);
    let mut ranges = Vec::new();
    let mut index = 0;
    while index < lexed.tokens.len() {
        let is_call = lexed.kind(index) == Some(Kind::Open) && lexed.before(index, 1) == "!";
        if is_call && quoting.contains(&name(index.wrapping_sub(2))) {
            let start = lexed.tokens[index].end();
            ranges.push(start..start + lexed.inside(index).len());
            index = lexed.after(index);
        } else {
            index += 1;
        }
    }
    ranges
}

/// `stringify`, and the macros that lead to it, given the words in the body of each macro.
fn quoting_macros<'a>(bodies: &[(&'a str, FxHashSet<&'a str>)]) -> FxHashSet<&'a str> {
    let mut quoting = FxHashSet::from_iter(["stringify"]);
    while let Some((name, _)) =
        bodies.iter().find(|(name, words)| !quoting.contains(name) && !words.is_disjoint(&quoting))
    {
        quoting.insert(name);
    }
    quoting
}
