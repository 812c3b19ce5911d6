//! Turns a run of tokens into syn's input, leaving out what the tree is not to hold.
//!
//! The brackets of a fragment are passed on only where the printed text has them, so syn reads
//! what rustc will read.

use super::spans::{self, span_of};
use super::token::{Flags, Fragment, Kind, Token, Tokens};
use proc_macro2::{Delimiter, Group, Ident, Literal, Punct, Spacing, Span, TokenStream, TokenTree};
use quote::TokenStreamExt;
use std::ops::Range;
use syn::parse::{ParseStream, Parser};

/// How much of the tokens the parser is shown.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Detail {
    /// Everything, with the values of literals. The others get stand-ins for those.
    Full,
    /// All but the arguments of macros and attributes.
    Code,
    /// The same with each function as `fn name() {}`.
    Outline,
    /// The inside of an attribute, with its groups empty.
    Attribute,
    /// Just enough to tell where a macro's fragment ends.
    Boundaries,
}

pub(super) struct Feed<'a> {
    tokens: &'a [Token],
    detail: Detail,
    /// Whether a `;` is supplied after the last token.
    ends_statement: bool,
    /// Where `dyn` is supplied.
    bare_trait_objects: Vec<usize>,
}

impl<'a> Feed<'a> {
    pub fn new(tokens: &'a [Token], detail: Detail) -> Self {
        Self { tokens, detail, ends_statement: false, bare_trait_objects: Vec::new() }
    }

    pub fn with_semicolon(self, ends_statement: bool) -> Self {
        Self { ends_statement, ..self }
    }

    pub fn parse<T>(
        mut self,
        range: Range<usize>,
        parser: impl Fn(ParseStream) -> syn::Result<T>,
    ) -> syn::Result<T> {
        loop {
            let mut stream = self.stream(range.clone(), self.detail, false);
            stream
                .extend(self.ends_statement.then(|| punct(';', Spacing::Alone, Span::call_site())));
            match (&parser).parse2(stream) {
                Err(error) if self.supplies_dyn_for(&error) => {}
                result => return result,
            }
        }
    }

    /// Before 2021 `Box<Fn(u8)>` needs no `dyn`. syn stops at its `(`, and only that tells it from a call.
    fn supplies_dyn_for(&mut self, error: &syn::Error) -> bool {
        let (tokens, open) = (self.tokens, spans::index(error.span()));
        if tokens.text(open) != "(" || !matches!(tokens.before(open, 1), "Fn" | "FnMut" | "FnOnce")
        {
            return false;
        }
        let mut start = open - 1;
        while tokens.is_path_separator(start.wrapping_sub(2)) {
            start -= 2 + usize::from(tokens.get(start.wrapping_sub(3)).is_some_and(Token::is_name));
        }
        if tokens.before(start, 1) == ">" {
            let is_listed = |it: &&Token| it.kind == Kind::Lifetime || it.text == ",";
            let binder = tokens[..start - 1].iter().rev().take_while(is_listed).count() + 3;
            start -= if tokens.before(start, binder) == "for" { binder } else { 0 };
        }
        let is_new = !self.bare_trait_objects.contains(&start);
        self.bare_trait_objects.push(start);
        is_new
    }

    fn stream(&self, range: Range<usize>, detail: Detail, mut is_import: bool) -> TokenStream {
        let (tokens, mut at) = (self.tokens, range.start);
        let (mut trees, mut body) = (TokenStream::new(), None);
        while at < range.end {
            let (token, mut next) = (&tokens[at], at + 1);
            if self.bare_trait_objects.contains(&at) {
                trees.append(Ident::new("dyn", Span::call_site()));
            }
            match (token.kind, token.text) {
                (Kind::Open, _) if detail == Detail::Boundaries && is_an_operand(token) => {
                    next = tokens.after(at);
                    trees.append(Ident::new("fragment", span_of(at..next)));
                }
                _ if !token.is_visible() => {}
                (Kind::Punct, "#") if detail != Detail::Full && is_made_of_a_doc(tokens, at) => {
                    next = tokens.after(at + 1)
                }
                // syn has no tree for `use {::a, ::b};`.
                (Kind::Punct, ":") if is_import && starts_a_path(tokens, at) => next = at + 2,
                (Kind::Open, _) => {
                    next = tokens.after(at);
                    trees.append(self.group(at, detail, body == Some(at), is_import));
                }
                (Kind::Ident, "fn") if detail == Detail::Outline => {
                    trees.append(ident("fn", false, span_of(at..next)));
                    if let Some(end) = signature_end(tokens, at..range.end) {
                        let name = &tokens[next];
                        let is_raw = name.flags.contains(Flags::LATER_KEYWORD);
                        trees.extend([
                            ident(name.text, is_raw, span_of(next..next + 1)),
                            Group::new(Delimiter::Parenthesis, TokenStream::new()).into(),
                        ]);
                        (next, body) = (end, Some(end));
                    }
                }
                (Kind::Ident, word) => {
                    is_import |=
                        word == "use" && tokens.text(next) != "<" && detail != Detail::Full;
                    // `cfg(true)` is no path to syn.
                    let is_flag = detail == Detail::Attribute && matches!(word, "true" | "false");
                    let is_raw = is_flag || token.flags.contains(Flags::LATER_KEYWORD);
                    trees.append(ident(word, is_raw, span_of(at..next)));
                }
                (Kind::Lifetime, text) => {
                    let span = span_of(at..next);
                    trees.extend([
                        punct('\'', Spacing::Joint, span),
                        ident(&text[1..], false, span),
                    ]);
                }
                (Kind::Literal, _) => push_literal(tokens, at, detail, &mut trees),
                (_, text) => {
                    is_import &= text != ";";
                    let is_joint = token.flags.contains(Flags::JOINT);
                    let spacing = if is_joint { Spacing::Joint } else { Spacing::Alone };
                    trees.append(punct(text.as_bytes()[0].into(), spacing, span_of(at..next)));
                }
            }
            at = next;
        }
        trees
    }

    fn group(&self, open: usize, detail: Detail, is_body: bool, is_import: bool) -> TokenTree {
        let (tokens, before) = (self.tokens, self.tokens.before(open, 1));
        let delimiter = match tokens.text(open) {
            "(" => Delimiter::Parenthesis,
            "[" => Delimiter::Bracket,
            _ => Delimiter::Brace,
        };
        let inside = |detail| self.stream(tokens.inside(open), detail, is_import);
        let stream = match (detail, delimiter) {
            (Detail::Full, _) => inside(detail),
            // A visibility or a bound cannot be empty.
            (Detail::Boundaries, Delimiter::Parenthesis)
                if matches!(before, "pub" | "dyn" | "impl" | ":" | "+") =>
            {
                inside(detail)
            }
            (Detail::Boundaries | Detail::Attribute, Delimiter::Bracket) => {
                ident("contents", false, Span::call_site()).into()
            }
            (Detail::Boundaries | Detail::Attribute, _) => TokenStream::new(),
            _ if before == "#" || before == "!" && tokens.before(open, 2) == "#" => {
                inside(Detail::Attribute)
            }
            _ if is_body || belongs_to_a_macro(tokens, open) => TokenStream::new(),
            _ => inside(detail),
        };
        let mut group = Group::new(delimiter, stream);
        group.set_span(span_of(open..tokens.after(open)));
        group.into()
    }
}

fn ident(word: &str, is_raw: bool, span: Span) -> TokenTree {
    TokenTree::Ident(match word.strip_prefix("r#").or(is_raw.then_some(word)) {
        Some(name) => Ident::new_raw(name, span),
        None => Ident::new(if word == "$crate" { "crate" } else { word }, span),
    })
}

fn punct(mark: char, spacing: Spacing, span: Span) -> TokenTree {
    let mut punct = Punct::new(mark, spacing);
    punct.set_span(span);
    punct.into()
}

/// proc-macro2 would keep a copy of each literal that it lexes, so a value is read only when it is wanted.
fn push_literal(tokens: &[Token], at: usize, detail: Detail, trees: &mut TokenStream) {
    let (text, span) = (tokens.text(at), span_of(at..at + 1));
    let is_number = text.as_bytes()[0].is_ascii_digit();
    let exact = (detail == Detail::Full).then(|| text.parse().ok()).flatten();
    // In `pair.0.$method()`, the second dot is part of the number's token.
    let is_field = tokens.before(at, 1) == "." && tokens.before(at, 2) != ".";
    let lacks_dot = exact.is_none() && is_number && is_field && text.ends_with('.');
    let stand_in = || if is_number { Literal::u8_unsuffixed(0) } else { Literal::string("") };
    let mut literal = exact.unwrap_or_else(stand_in);
    literal.set_span(span);
    trees.append(literal);
    trees.extend(lacks_dot.then(|| punct('.', Spacing::Alone, span)));
}

/// Whether `open` begins a fragment for which a name can stand.
fn is_an_operand(open: &Token) -> bool {
    use Fragment::*;
    match open.fragment {
        None | Some(Block | Item | Stmt | Vis) => false,
        Some(Literal) => open.is_visible(),
        Some(_) => true,
    }
}

/// Whether the outer attribute at `hash` stands for a doc comment, which no tree holds.
fn is_made_of_a_doc(tokens: &[Token], hash: usize) -> bool {
    let first = tokens.get(hash + 2..).and_then(|rest| rest.iter().find(|it| it.is_visible()));
    tokens.text(hash + 1) == "[" && first.is_some_and(|it| it.flags.contains(Flags::FROM_DOC))
}

/// Whether a `::` that follows no name is at `colon`.
fn starts_a_path(tokens: &[Token], colon: usize) -> bool {
    let previous = tokens[..colon].iter().rfind(|it| it.is_visible());
    tokens.is_path_separator(colon) && !previous.is_some_and(Token::is_name)
}

/// Whether the group at `open` is a macro's arguments or rules.
fn belongs_to_a_macro(tokens: &[Token], open: usize) -> bool {
    tokens.before(open, 1) == "!" && tokens.get(open.wrapping_sub(2)).is_some_and(Token::is_name)
        || tokens.before(open, 2) == "!" && tokens.before(open, 3) == "macro_rules"
}

/// The `{` or `;` after the signature whose `fn` starts `range`. None for the type of a function
/// pointer, and for a signature that runs on into the next, which syn then reports.
fn signature_end(tokens: &[Token], range: Range<usize>) -> Option<usize> {
    let has_name = |keyword: usize| tokens.kind(keyword + 1) == Some(Kind::Ident);
    let (mut index, mut angles) = (range.start + 1, 0);
    while has_name(range.start) && index < range.end {
        match tokens[index].text {
            "<" => angles += 1,
            ">" if tokens.before(index, 1) != "-" => angles -= 1,
            "{" | ";" if angles == 0 && !belongs_to_a_macro(tokens, index) => return Some(index),
            "fn" if has_name(index) => break,
            _ => {}
        }
        index = if tokens[index].text.is_empty() { index + 1 } else { tokens.after(index) };
    }
    None
}
