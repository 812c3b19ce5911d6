//! Where the tokens and comments of a text are.
//!
//! proc-macro2 finds the tokens. It drops comments and is slow to give offsets, so the text is read
//! beside its stream.

use super::{lex_error, limits};
use crate::base::error::{Error, Location, Result};
use crate::base::text::{SourceFile, syntax_error};
use proc_macro2::{Ident, TokenStream, TokenTree};
use std::fmt::{self, Display, Write};
use std::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Ident,
    Lifetime,
    Literal,
    /// One character of an operator.
    Punct,
    Open,
    Close,
    Comment,
    DocComment,
}

#[derive(Clone, Copy, Debug)]
pub struct Token {
    pub kind: Kind,
    start: u32,
    end: u32,
    /// For a bracket, the index of the other one.
    partner: u32,
}

impl Token {
    pub fn start(self) -> usize {
        self.start as usize
    }

    pub fn end(self) -> usize {
        self.end as usize
    }

    pub fn range(self) -> Range<usize> {
        self.start()..self.end()
    }

    pub fn partner(self) -> usize {
        self.partner as usize
    }
}

pub struct Lexed<'a> {
    pub text: &'a str,
    pub tokens: Vec<Token>,
    pub comments: Vec<Token>,
}

impl<'a> Lexed<'a> {
    /// The text of the token at `index`; empty past either end.
    #[inline]
    pub fn word(&self, index: usize) -> &'a str {
        self.tokens.get(index).map_or("", |token| &self.text[token.range()])
    }

    /// The text of the token `distance` before `index`.
    pub fn before(&self, index: usize, distance: usize) -> &'a str {
        self.word(index.wrapping_sub(distance))
    }

    pub fn kind(&self, index: usize) -> Option<Kind> {
        self.tokens.get(index).map(|token| token.kind)
    }

    /// The index after the token at `index`, or after the group it opens.
    pub fn after(&self, index: usize) -> usize {
        match self.tokens.get(index) {
            Some(token) if token.kind == Kind::Open => token.partner() + 1,
            _ => index + 1,
        }
    }

    /// The text between the bracket at `open` and its partner.
    pub fn inside(&self, open: usize) -> &'a str {
        let token = self.tokens[open];
        &self.text[token.end()..self.tokens[token.partner()].start()]
    }

    /// Tokens and comments together, in order.
    pub fn with_comments(&self) -> impl Iterator<Item = Token> {
        let (mut tokens, mut comments) = (&self.tokens[..], &self.comments[..]);
        std::iter::from_fn(move || {
            let is_first =
                |comment: &Token| tokens.first().is_none_or(|it| comment.start < it.start);
            let next =
                if comments.first().is_some_and(is_first) { &mut comments } else { &mut tokens };
            next.split_off_first().copied()
        })
    }
}

#[derive(Debug)]
pub struct Fault {
    pub offset: usize,
    pub cause: String,
}

/// Lexes `file`, refusing unbalanced brackets and input past the limits.
pub fn scan(file: &SourceFile) -> Result<Lexed<'_>> {
    lex_within_limits(&file.text, |offset| Some(file.location(offset)))
}

/// The same for any `text`. `locate` gives the place of an offset in it.
pub fn lex_within_limits(
    text: &str,
    locate: impl Fn(usize) -> Option<Location>,
) -> Result<Lexed<'_>> {
    let lexed = lex(text).map_err(|fault| syntax_error(&fault.cause).at(locate(fault.offset)))?;
    limits::check(&lexed).map_err(|(offset, error): (_, Error)| error.at(locate(offset)))?;
    Ok(lexed)
}

pub fn lex(text: &str) -> Result<Lexed<'_>, Fault> {
    let start = shebang_len(text);
    let stream = text[start..].parse();
    read(text, stream.map_err(|error| lex_error::explain(text, start, &error))?, start)
}

/// The tokens of `stream`, which was lexed from `start` on.
fn read(text: &str, stream: TokenStream, start: usize) -> Result<Lexed<'_>, Fault> {
    let tokens = Vec::with_capacity(text.len() / 4);
    let mut reader = Reader { lexed: Lexed { text, tokens, comments: Vec::new() }, at: start };
    reader.read(stream)?;
    Ok(reader.lexed)
}

/// The tokens of `text`, which may open and close brackets that it does not pair. Each bracket is
/// mere punctuation.
pub fn lex_unbalanced(text: &str) -> Option<Lexed<'_>> {
    let is_bracket = |byte: &u8| matches!(byte, b'(' | b')' | b'[' | b']' | b'{' | b'}');
    let mut flat = Vec::from_iter(text.bytes().map(|it| if is_bracket(&it) { b';' } else { it }));
    for (at, escape) in text.match_indices("\\u{") {
        let digits = text[at + escape.len()..]
            .trim_start_matches(|it: char| it.is_ascii_hexdigit() || it == '_');
        if digits.starts_with('}') {
            (flat[at + 2], flat[text.len() - digits.len()]) = (b'{', b'}');
        }
    }
    read(text, str::from_utf8(&flat).ok()?.parse().ok()?, 0).ok()
}

/// The length of a `#!/usr/bin/env ...` first line, without its line end.
fn shebang_len(text: &str) -> usize {
    match text.strip_prefix("#!") {
        Some(rest) if !rest.trim_start().starts_with('[') => text.find('\n').unwrap_or(text.len()),
        _ => 0,
    }
}

struct Reader<'a> {
    lexed: Lexed<'a>,
    /// The offset that has been reached.
    at: usize,
}

impl Reader<'_> {
    /// It does not recurse, as the limit on nesting is checked on its result.
    fn read(&mut self, stream: TokenStream) -> Result<(), Fault> {
        let (mut trees, mut enclosing) = (stream.into_iter(), Vec::new());
        loop {
            while self.skip_to_token()? == Some(Kind::DocComment) {
                // The stream has `#[doc = ".."]` for it.
                trees.find(|tree| matches!(tree, TokenTree::Group(_)));
            }
            match trees.next() {
                Some(TokenTree::Group(group)) => {
                    let inside = group.stream();
                    // With the group gone, its trees are moved rather than cloned.
                    drop(group);
                    let outside = std::mem::replace(&mut trees, inside.into_iter());
                    enclosing.push((outside, self.lexed.tokens.len()));
                    self.push(Kind::Open, 1);
                }
                Some(TokenTree::Punct(quote)) if quote.as_char() == '\'' => {
                    self.push(Kind::Lifetime, 1 + trees.next().map_or(0, text_len))
                }
                Some(TokenTree::Punct(_)) => self.push(Kind::Punct, 1),
                Some(TokenTree::Ident(ident)) => self.push(Kind::Ident, self.name_len(&ident)),
                Some(TokenTree::Literal(literal)) => self.push(Kind::Literal, text_len(literal)),
                None => {
                    let Some((outside, open)) = enclosing.pop() else { return Ok(()) };
                    let close = self.lexed.tokens.len();
                    self.push(Kind::Close, 1);
                    self.lexed.tokens[open].partner = close as u32;
                    self.lexed.tokens[close].partner = open as u32;
                    trees = outside;
                }
            }
        }
    }

    /// The bytes of `name`, which is next. Most are plain ASCII, and end where its letters do.
    fn name_len(&self, name: &Ident) -> usize {
        let rest = &self.lexed.text.as_bytes()[self.at..];
        match rest.iter().position(|&it| !it.is_ascii_alphanumeric() && it != b'_') {
            Some(len) if rest[len].is_ascii() && rest[len] != b'#' => len,
            _ => text_len(name),
        }
    }

    fn push(&mut self, kind: Kind, len: usize) {
        let token = Token { kind, start: self.at as u32, end: (self.at + len) as u32, partner: 0 };
        match kind {
            Kind::Comment | Kind::DocComment => self.lexed.comments.push(token),
            _ => self.lexed.tokens.push(token),
        }
        self.at += len;
    }

    /// Passes white space and comments. It stops after a doc comment, and gives its kind.
    fn skip_to_token(&mut self) -> Result<Option<Kind>, Fault> {
        loop {
            let (kind, len) = match self.lexed.text.as_bytes()[self.at..] {
                [b' ' | b'\t'..=b'\r', ..] => {
                    self.at += 1;
                    continue;
                }
                [b'/', b'/' | b'*', ..] => comment(&self.lexed.text[self.at..]),
                [0x80..=0xFF, ..] => {
                    match self.lexed.text[self.at..].chars().next().unwrap_or_default() {
                        space @ ('\u{85}' | '\u{200E}' | '\u{200F}' | '\u{2028}' | '\u{2029}') => {
                            (Kind::Comment, space.len_utf8())
                        }
                        letter if unicode_ident::is_xid_start(letter) => return Ok(None),
                        // proc-macro2 passes any Unicode space, such as U+3000, but rustc does not.
                        other => return Err(lex_error::stray_character(other, self.at)),
                    }
                }
                _ => return Ok(None),
            };
            self.push(kind, len);
            if kind == Kind::DocComment {
                return Ok(Some(kind));
            }
        }
    }
}

/// The kind and length of the comment that starts `text`.
fn comment(text: &str) -> (Kind, usize) {
    let is_doc = match text.as_bytes()[1..] {
        [b'/', b'/', b'/', ..] | [b'*', b'*', b'*' | b'/', ..] => false,
        [b'/', b'/' | b'!', ..] | [b'*', b'*' | b'!', ..] => true,
        _ => false,
    };
    let len = if text.starts_with("//") { text.find('\n') } else { block_comment_len(text) };
    (if is_doc { Kind::DocComment } else { Kind::Comment }, len.unwrap_or(text.len()))
}

fn block_comment_len(text: &str) -> Option<usize> {
    let (mut depth, mut at) = (0, 0);
    loop {
        match text.as_bytes().get(at..at + 2)? {
            b"/*" => (depth, at) = (depth + 1, at + 2),
            b"*/" if depth == 1 => return Some(at + 2),
            b"*/" => (depth, at) = (depth - 1, at + 2),
            _ => at += 1,
        }
    }
}

/// The bytes of `token` as it is written, counted without allocating.
fn text_len(token: impl Display) -> usize {
    struct Counter(usize);
    impl Write for Counter {
        fn write_str(&mut self, text: &str) -> fmt::Result {
            self.0 += text.len();
            Ok(())
        }
    }
    let mut counter = Counter(0);
    write!(counter, "{token}").map_or(0, |()| counter.0)
}

/// Whether `marks` are one of the operators of more than one character.
#[inline]
pub fn is_operator(marks: &[u8]) -> bool {
    matches!(
        marks,
        b"&&"
            | b"||"
            | b"<<"
            | b">>"
            | b".."
            | b"::"
            | b"->"
            | b"=>"
            | b"<-"
            | [
                b'+' | b'-' | b'*' | b'/' | b'%' | b'^' | b'&' | b'|' | b'=' | b'!' | b'<' | b'>',
                b'='
            ]
            | b"<<="
            | b">>="
            | b"..."
            | b"..="
    )
}
