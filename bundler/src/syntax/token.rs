//! Tokens that know where they came from and how their author spaced them.

use super::editions;
use super::lexer::{self, Lexed, is_operator};
use crate::base::edition::Edition;
use crate::base::name::{Interner, Name, is_keyword};
use std::num::NonZeroU32;
use std::ops::{Deref, Range};
use std::rc::Rc;

pub use lexer::Kind;

/// One token of one [`TokenList`]. The ids of a list are consecutive.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TokenId(NonZeroU32);

impl TokenId {
    pub const FIRST: Self = Self(NonZeroU32::MIN);

    pub fn plus(self, count: usize) -> Self {
        Self(self.0.saturating_add(count as u32))
    }

    /// Its place among all tokens, for tables.
    pub fn index(self) -> usize {
        self.0.get() as usize
    }

    /// How many tokens it comes after `earlier`.
    pub fn since(self, earlier: Self) -> usize {
        self.0.get().wrapping_sub(earlier.0.get()) as usize
    }
}

/// Which expansions put a token where it is. A local or a label is seen only under its own mark.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Mark(pub u32);

impl Mark {
    /// The mark of tokens that no macro's body supplied.
    pub const WRITTEN: Self = Self(0);
}

/// What a macro's variable matches.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fragment {
    Block,
    Expr,
    /// `expr` before 2024, which takes neither `_` nor a `const` block.
    Expr2021,
    Ident,
    Item,
    Lifetime,
    Literal,
    Meta,
    Pat,
    /// A pattern with no `|` at its top.
    PatParam,
    Path,
    Stmt,
    Tt,
    Ty,
    Vis,
}

/// The white space before a token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Gap(i8);

impl Gap {
    pub const NONE: Self = Self(i8::MIN);
    pub const SPACE: Self = Self(i8::MIN + 1);

    /// A new line, `indent` columns right of the line that opens the brackets around the token.
    pub fn line(indent: isize) -> Self {
        Self(indent.clamp(-100, 100) as i8)
    }

    pub fn indent(self) -> Option<isize> {
        (self.0 > Self::SPACE.0).then_some(self.0.into())
    }
}

bitflags::bitflags! {
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub struct Flags: u8 {
        /// Punctuation that may form one operator with the next token.
        const JOINT = 1;
        /// A name in its own edition, though a later one reserves the word.
        const LATER_KEYWORD = 2;
        /// A macro has matched it by itself, so no longer path can take its place in the call.
        const PINNED = 4;
        /// Part of the attribute that a doc comment stands for.
        const FROM_DOC = 8;
        /// Its author left a blank line before it.
        const AFTER_BLANK_LINE = 16;
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Token {
    /// For the bracket of a fragment, empty unless the text needs it.
    pub text: Name,
    /// The token that an expansion copied it from.
    pub origin: Option<TokenId>,
    pub mark: Mark,
    /// For a bracket, the distance to the other one.
    pub width: u32,
    pub kind: Kind,
    /// Set on the brackets that hold what a macro's variable matched together.
    pub fragment: Option<Fragment>,
    pub gap: Gap,
    pub flags: Flags,
}

impl Token {
    /// A token that is in no file.
    pub fn new(kind: Kind, text: Name, gap: Gap) -> Self {
        let (origin, fragment, flags) = (None, None, Flags::empty());
        Self { text, origin, mark: Mark::WRITTEN, width: 0, kind, fragment, gap, flags }
    }

    #[inline]
    pub fn name(&self) -> Name {
        self.text.strip_prefix("r#").filter(|_| self.kind == Kind::Ident).unwrap_or(self.text)
    }

    /// Whether a parser sees it.
    pub fn is_visible(&self) -> bool {
        !self.text.is_empty() && self.kind != Kind::DocComment
    }

    pub fn is_outer_doc(&self) -> bool {
        self.kind == Kind::DocComment && !self.text[2..].starts_with('!')
    }

    /// The text of a doc comment, without its markers.
    pub fn doc_text(&self) -> Name {
        &self.text[3..self.text.len() - if self.text.starts_with("/*") { 2 } else { 0 }]
    }

    /// Whether it can be a segment of a path.
    pub fn is_name(&self) -> bool {
        self.kind == Kind::Ident
            && (!is_keyword(self.text) || self.flags.contains(Flags::LATER_KEYWORD))
    }
}

/// The tokens of one file or one expansion.
pub struct TokenList {
    pub first: TokenId,
    pub tokens: Vec<Token>,
}

impl TokenList {
    /// The list of a text that is in no model, and the offset of each token.
    pub fn of_text(lexed: &Lexed, edition: Option<Edition>) -> (Rc<Self>, Vec<u32>) {
        let (tokens, offsets) = tokens_of(lexed, edition);
        (Rc::new(Self { first: TokenId::FIRST, tokens }), offsets)
    }

    pub fn id(&self, index: usize) -> TokenId {
        self.first.plus(index)
    }

    pub fn index(&self, id: TokenId) -> usize {
        id.since(self.first)
    }

    pub fn ids(&self, range: Range<usize>) -> Range<TokenId> {
        self.id(range.start)..self.id(range.end)
    }

    /// `range` with the outer attributes before it. Trees lack those that are made of doc comments.
    pub fn with_attributes(&self, mut range: Range<usize>) -> Range<usize> {
        while let Some(close) = (0..range.start).rfind(|&at| self[at].is_visible())
            && self[close].text == "]"
            && self.before(close, self[close].width as usize + 1) == "#"
        {
            range.start = close - self[close].width as usize - 1;
        }
        range
    }

    /// `range` with the brackets of the fragments that it begins or ends in.
    pub fn with_fragments(&self, Range { mut start, mut end }: Range<usize>) -> Range<usize> {
        let is_hidden = |index: usize, kind: Kind| {
            self.get(index).is_some_and(|it| it.kind == kind && it.text.is_empty())
        };
        loop {
            if is_hidden(end, Kind::Close) && end - self[end].width as usize >= start {
                end += 1;
            } else if is_hidden(start.wrapping_sub(1), Kind::Open)
                && self.after(start - 1) <= end + 1
            {
                (start, end) = (start - 1, end.max(self.after(start - 1)));
            } else {
                return start..end;
            }
        }
    }

    /// `part` of a list, with the comma after it.
    pub fn with_comma(&self, part: Range<usize>) -> Range<usize> {
        let next = (part.end..self.len()).find(|&at| !self.text(at).is_empty());
        part.start..next.filter(|&at| self.text(at) == ",").map_or(part.end, |at| at + 1)
    }
}

impl Default for TokenList {
    fn default() -> Self {
        Self { first: TokenId::FIRST, tokens: Vec::new() }
    }
}

impl Deref for TokenList {
    type Target = [Token];

    fn deref(&self) -> &[Token] {
        &self.tokens
    }
}

/// The tokens and doc comments of `lexed`, which is code of `edition`, and the offset of each.
pub fn tokens_of(lexed: &Lexed, edition: Option<Edition>) -> (Vec<Token>, Vec<u32>) {
    let mut tokens: Vec<Token> = Vec::with_capacity(lexed.tokens.len() + lexed.comments.len());
    let (mut offsets, mut names) = (Vec::with_capacity(tokens.capacity()), Interner::lock());
    // The indent of the current line, and of the line of each open bracket.
    let (mut indent, mut enclosing) = (0, Vec::new());
    let (mut done, mut gap, mut is_after_blank_line) = (0, Gap::line(0), false);
    for found in lexed.with_comments() {
        let space = &lexed.text.as_bytes()[done..found.start()];
        done = found.end();
        if let Some(line_end) = space.iter().rposition(|&byte| byte == b'\n') {
            indent = space[line_end + 1..].iter().map(|&it| if it == b'\t' { 4 } else { 1 }).sum();
            is_after_blank_line |= space[..line_end].contains(&b'\n');
            gap = Gap::line(indent - enclosing.last().unwrap_or(&0));
        } else if gap == Gap::NONE && (!space.is_empty() || found.kind == Kind::Comment) {
            gap = Gap::SPACE;
        }
        match found.kind {
            Kind::Comment => continue,
            Kind::Open => enclosing.push(indent),
            Kind::Close => indent = enclosing.pop().unwrap_or(0),
            Kind::Punct if gap == Gap::NONE => {
                if let Some(before) = tokens.last_mut().filter(|it| it.kind == Kind::Punct) {
                    before.flags |= Flags::JOINT;
                }
            }
            _ => {}
        }
        let mut token = Token::new(found.kind, names.intern(&lexed.text[found.range()]), gap);
        token.flags.set(Flags::AFTER_BLANK_LINE, std::mem::take(&mut is_after_blank_line));
        tokens.push(token);
        offsets.push(found.start() as u32);
        gap = Gap::NONE;
    }
    pair_brackets(&mut tokens);
    editions::flag_later_keywords(&mut tokens, edition);
    if edition == Some(Edition::E2015) {
        editions::name_anonymous_parameters(&mut tokens, &mut offsets);
    }
    (tokens, offsets)
}

/// Sets the width of each bracket.
pub fn pair_brackets(tokens: &mut [Token]) {
    let mut open = Vec::new();
    for index in 0..tokens.len() {
        match tokens[index].kind {
            Kind::Open => open.push(index),
            Kind::Close => {
                let start = open.pop().unwrap_or(index);
                let width = (index - start) as u32;
                (tokens[start].width, tokens[index].width) = (width, width);
            }
            _ => {}
        }
    }
}

/// Questions about the token at an index; past either end, the text is empty and the answer no.
pub trait Tokens {
    fn text(&self, index: usize) -> Name;
    fn kind(&self, index: usize) -> Option<Kind>;
    /// The index after the token, or after the group that it opens.
    fn after(&self, index: usize) -> usize;
    /// How many tokens make up the operator that starts here; 1 for anything else.
    fn operator_len(&self, index: usize) -> usize;
    /// The start of each visible token or group at the top of `range`, looking into fragments.
    fn trees(&self, range: Range<usize>) -> Vec<usize>;
    /// The visible tokens of `range` as one line.
    fn line(&self, range: Range<usize>) -> String;

    /// The tokens between the bracket at `open` and its partner.
    fn inside(&self, open: usize) -> Range<usize> {
        open + 1..(self.after(open) - 1).max(open + 1)
    }

    #[inline]
    fn before(&self, index: usize, distance: usize) -> Name {
        self.text(index.wrapping_sub(distance))
    }

    fn is_path_separator(&self, index: usize) -> bool {
        self.text(index) == ":" && self.operator_len(index) == 2
    }

    /// The trees of `range` between its commas, without empty parts.
    fn comma_separated(&self, range: Range<usize>) -> Vec<Vec<usize>> {
        let trees = self.trees(range);
        let parts = trees.split(|&index| self.text(index) == ",");
        parts.filter(|part| !part.is_empty()).map(<[_]>::to_vec).collect()
    }

    /// From the first of `trees` to the end of the last.
    fn extent(&self, trees: &[usize]) -> Range<usize> {
        trees.first().zip(trees.last()).map_or(0..0, |(&first, &last)| first..self.after(last))
    }
}

impl Tokens for [Token] {
    #[inline]
    fn text(&self, index: usize) -> Name {
        self.get(index).map_or("", |token| token.text)
    }

    #[inline]
    fn kind(&self, index: usize) -> Option<Kind> {
        self.get(index).map(|token| token.kind)
    }

    #[inline]
    fn after(&self, index: usize) -> usize {
        match self.get(index) {
            Some(token) if token.kind == Kind::Open => index + token.width as usize + 1,
            _ => index + 1,
        }
    }

    fn operator_len(&self, index: usize) -> usize {
        let is_joint = |at: usize| self.get(at).is_some_and(|it| it.flags.contains(Flags::JOINT));
        let (mut operator, mut len) = ([0; 3], 1);
        while len < 3 && is_joint(index + len - 1) && self.kind(index + len) == Some(Kind::Punct) {
            for at in [len - 1, len] {
                operator[at] = self[index + at].text.as_bytes()[0];
            }
            if !is_operator(&operator[..=len]) {
                break;
            }
            len += 1;
        }
        len
    }

    fn trees(&self, range: Range<usize>) -> Vec<usize> {
        let (mut trees, mut index) = (Vec::new(), range.start);
        while index < range.end {
            if self[index].is_visible() && self[index].fragment.is_none() {
                trees.push(index);
                index = self.after(index);
            } else {
                index += 1;
            }
        }
        trees
    }

    fn line(&self, range: Range<usize>) -> String {
        let mut line = String::new();
        for token in self[range].iter().filter(|token| token.is_visible()) {
            let are_words = token.kind == Kind::Ident
                && line.ends_with(|c: char| c.is_alphanumeric() || c == '_');
            if !line.is_empty() && (token.gap != Gap::NONE || are_words) {
                line.push(' ');
            }
            line.push_str(token.text);
        }
        line
    }
}

#[cfg(test)]
pub fn list_of(text: &'static str, first: TokenId) -> Rc<TokenList> {
    let (tokens, _) = tokens_of(&lexer::lex(text).unwrap(), Some(Edition::E2021));
    Rc::new(TokenList { first, tokens })
}
