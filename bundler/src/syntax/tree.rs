//! Syntax trees over token lists, built by rust-analyzer's parser.
//!
//! A node is a kind and a range of tokens. The insides of function bodies, macro arguments and
//! attributes are left out of a tree; whoever needs one parses it then.

use super::token::{Flags, Kind, Token, TokenId, TokenList, Tokens};
use ra_ap_parser::{Edition, Input, Output, PrefixEntryPoint, Step, TopEntryPoint};
use std::ops::Range;
use std::rc::Rc;

pub use ra_ap_parser::SyntaxKind;

/// What a run of tokens is to be read as.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Grammar {
    Items,
    Statements,
    Expression,
    Pattern,
    Type,
}

/// Part of a parser's input.
pub enum Piece {
    Tokens(Range<usize>),
    /// A token that is not there, but makes the others parse.
    Supplied(SyntaxKind),
}

#[derive(Debug)]
pub struct Fault {
    pub token: TokenId,
    pub cause: String,
}

struct Tree {
    tokens: Rc<TokenList>,
    /// In preorder.
    nodes: Vec<Entry>,
}

struct Entry {
    kind: SyntaxKind,
    start: u32,
    end: u32,
    /// The index after its last descendant.
    next: u32,
}

#[derive(Clone)]
pub struct Node {
    tree: Rc<Tree>,
    index: u32,
}

impl Node {
    fn entry(&self) -> &Entry {
        &self.tree.nodes[self.index as usize]
    }

    pub fn kind(&self) -> SyntaxKind {
        self.entry().kind
    }

    /// The whole list that the node is in.
    pub fn tokens(&self) -> &Rc<TokenList> {
        &self.tree.tokens
    }

    pub fn range(&self) -> Range<usize> {
        self.entry().start as usize..self.entry().end as usize
    }

    /// Its range, with the brackets of the fragments that it begins or ends in.
    pub fn outer_range(&self) -> Range<usize> {
        let (tokens, Range { mut start, mut end }) = (self.tokens(), self.range());
        let is_hidden = |index: usize, kind: Kind| {
            tokens.get(index).is_some_and(|it| it.kind == kind && it.text.is_empty())
        };
        loop {
            if is_hidden(end, Kind::Close) && end - tokens[end].width as usize >= start {
                end += 1;
            } else if is_hidden(start.wrapping_sub(1), Kind::Open)
                && tokens.after(start - 1) <= end + 1
            {
                (start, end) = (start - 1, end.max(tokens.after(start - 1)));
            } else {
                return start..end;
            }
        }
    }

    pub fn ids(&self) -> Range<TokenId> {
        self.tokens().ids(self.range())
    }

    pub fn first_id(&self) -> TokenId {
        self.tokens().id(self.range().start)
    }

    pub fn first_token(&self) -> &Token {
        &self.tokens()[self.range().start]
    }

    pub fn line(&self) -> String {
        self.tokens().line(self.range())
    }

    pub fn children(&self) -> impl Iterator<Item = Node> + use<> {
        let (tree, end) = (self.tree.clone(), self.entry().next);
        let mut next = self.index + 1;
        std::iter::from_fn(move || {
            let index = next;
            next = tree.nodes.get(index as usize).filter(|_| index < end)?.next;
            Some(Node { tree: tree.clone(), index })
        })
    }

    /// The node itself, and all below it in the order of the text.
    pub fn descendants(&self) -> impl Iterator<Item = Node> + use<> {
        let tree = self.tree.clone();
        (self.index..self.entry().next).map(move |index| Node { tree: tree.clone(), index })
    }

    pub fn child(&self, kind: SyntaxKind) -> Option<Node> {
        self.children().find(|child| child.kind() == kind)
    }

    pub fn children_of(&self, kind: SyntaxKind) -> impl Iterator<Item = Node> + use<> {
        self.children().filter(move |child| child.kind() == kind)
    }

    /// Its children, less attributes and labels.
    pub fn parts(&self) -> Vec<Node> {
        let is_part = |child: &Node| !matches!(child.kind(), SyntaxKind::ATTR | SyntaxKind::LABEL);
        self.children().filter(is_part).collect()
    }

    /// The index of the token `text` that is the node's own, and no child's.
    pub fn keyword(&self, text: &str) -> Option<usize> {
        let mut from = self.range().start;
        for gap in
            self.children().map(|child| child.range()).chain(std::iter::once(self.range().end..0))
        {
            let found = (from..gap.start).find(|&index| self.tokens().text(index) == text);
            if found.is_some() {
                return found;
            }
            from = gap.end;
        }
        None
    }

    pub fn has_word(&self, word: &str) -> bool {
        self.tokens()[self.range()].iter().any(|token| token.text == word)
    }

    /// The body of a function, which its own tree leaves empty.
    pub fn parse_body(&self) -> Option<Result<Node, Fault>> {
        let body = self.child(SyntaxKind::BLOCK_EXPR)?;
        Some(parse(self.tokens(), body.range(), Grammar::Expression))
    }
}

pub fn parse(tokens: &Rc<TokenList>, range: Range<usize>, grammar: Grammar) -> Result<Node, Fault> {
    parse_pieces(tokens, &[Piece::Tokens(range)], grammar)
}

pub fn parse_pieces(
    tokens: &Rc<TokenList>,
    pieces: &[Piece],
    grammar: Grammar,
) -> Result<Node, Fault> {
    let len = |piece: &Piece| if let Piece::Tokens(range) = piece { range.len() } else { 1 };
    let mut feed = Feed::new(tokens, pieces.iter().map(len).sum());
    for piece in pieces {
        match piece {
            Piece::Tokens(range) => feed.push_outline(range.clone()),
            Piece::Supplied(kind) => feed.supply(*kind),
        }
    }
    let entry = match grammar {
        Grammar::Items => TopEntryPoint::MacroItems,
        Grammar::Statements => TopEntryPoint::MacroStmts,
        Grammar::Expression => TopEntryPoint::Expr,
        Grammar::Pattern => TopEntryPoint::Pattern,
        Grammar::Type => TopEntryPoint::Type,
    };
    let nodes = feed.nodes(&entry.parse(&feed.input)).map_err(|(index, cause)| Fault {
        token: tokens.id(index.min(tokens.len().saturating_sub(1))),
        cause,
    })?;
    Ok(Node { tree: Rc::new(Tree { tokens: tokens.clone(), nodes }), index: 0 })
}

/// What a macro's variable can take from the start of some tokens.
#[derive(Clone, Copy)]
pub enum Prefix {
    Expression,
    Pattern,
    PatternWithoutOr,
    Path,
    Statement,
    Type,
}

/// Where the `prefix` that starts `range` ends. Groups and fragments count as one token each.
pub fn prefix_end(tokens: &[Token], range: Range<usize>, prefix: Prefix) -> usize {
    let mut feed = Feed::new(tokens, 16);
    let mut index = range.start;
    while index < range.end {
        match tokens[index] {
            Token { fragment: Some(_), .. } if tokens.text(index + 1) == "{" => {
                feed.push_group(index + 1);
                feed.indexes.pop();
                feed.indexes.push(tokens.after(index) as u32 - 1);
            }
            Token { fragment: Some(_), .. } => {
                feed.push_kind(SyntaxKind::IDENT, tokens.after(index) - 1)
            }
            Token { kind: Kind::Open, .. } => feed.push_group(index),
            _ => feed.push(index),
        }
        index = tokens.after(index);
    }
    let entry = match prefix {
        Prefix::Expression => PrefixEntryPoint::Expr,
        Prefix::Pattern => PrefixEntryPoint::PatTop,
        Prefix::PatternWithoutOr => PrefixEntryPoint::Pat,
        Prefix::Path => PrefixEntryPoint::Path,
        Prefix::Statement => PrefixEntryPoint::Stmt,
        Prefix::Type => PrefixEntryPoint::Ty,
    };
    feed.supply(SyntaxKind::SEMICOLON);
    let taken = |step| match step {
        Step::Token { n_input_tokens, .. } => usize::from(n_input_tokens),
        _ => 0,
    };
    let count: usize = entry.parse(&feed.input).iter().map(taken).sum();
    let last = feed.indexes[..count].iter().rfind(|&&index| index != SUPPLIED);
    last.map_or(range.start, |&index| index as usize + 1)
}

/// Keywords are told from names before parsing, so the parser's own edition can be the newest.
const EDITION: Edition = Edition::Edition2024;
const SUPPLIED: u32 = u32::MAX;

/// The parser's input, and the token behind each part of it.
struct Feed<'a> {
    tokens: &'a [Token],
    input: Input,
    indexes: Vec<u32>,
}

impl<'a> Feed<'a> {
    fn new(tokens: &'a [Token], capacity: usize) -> Self {
        Self {
            tokens,
            input: Input::with_capacity(capacity),
            indexes: Vec::with_capacity(capacity),
        }
    }

    fn push_kind(&mut self, kind: SyntaxKind, index: usize) {
        self.input.push(kind, EDITION);
        self.indexes.push(index as u32);
    }

    fn supply(&mut self, kind: SyntaxKind) {
        // The parser takes operators one character at a time.
        if kind == SyntaxKind::FAT_ARROW {
            self.supply(SyntaxKind::EQ);
            self.input.was_joint();
            return self.supply(SyntaxKind::R_ANGLE);
        }
        self.push_kind(kind, SUPPLIED as usize);
    }

    fn push(&mut self, index: usize) {
        let token = &self.tokens[index];
        let kind = match (token.kind, token.text) {
            _ if !token.is_visible() => return,
            (Kind::Ident, "_") => SyntaxKind::UNDERSCORE,
            (Kind::Ident, "$crate") => SyntaxKind::CRATE_KW,
            (Kind::Ident, "safe") if !matches!(self.tokens.text(index + 1), "fn" | "static") => {
                SyntaxKind::IDENT
            }
            (Kind::Ident, "macro_rules" | "union" | "raw" | "safe" | "default" | "auto") => {
                let keyword = SyntaxKind::from_contextual_keyword(token.text, EDITION);
                self.input.push_ident(keyword.unwrap_or(SyntaxKind::IDENT), EDITION);
                return self.indexes.push(index as u32);
            }
            (Kind::Ident, _) if token.flags.contains(Flags::LATER_KEYWORD) => SyntaxKind::IDENT,
            (Kind::Ident, word) => {
                SyntaxKind::from_keyword(word, EDITION).unwrap_or(SyntaxKind::IDENT)
            }
            (Kind::Lifetime, _) => SyntaxKind::LIFETIME_IDENT,
            // As an integer, the `0.1` of `pair.0.1` needs no splitting.
            (Kind::Literal, text) if text.as_bytes()[0].is_ascii_digit() => SyntaxKind::INT_NUMBER,
            (Kind::Literal, _) => SyntaxKind::STRING,
            (_, text) => {
                SyntaxKind::from_char(text.as_bytes()[0].into()).unwrap_or(SyntaxKind::ERROR)
            }
        };
        self.push_kind(kind, index);
        // In `pair.0.$method()`, the second dot is part of the number's token.
        let is_field = self.tokens.before(index, 1) == "." && self.tokens.before(index, 2) != ".";
        if kind == SyntaxKind::INT_NUMBER && is_field && token.text.ends_with('.') {
            self.push_kind(SyntaxKind::DOT, index);
        }
        if token.flags.contains(Flags::JOINT) {
            self.input.was_joint();
        }
    }

    /// Pushes the group at `open` with a stand-in for its contents.
    fn push_group(&mut self, open: usize) {
        self.push(open);
        if self.tokens.text(open) != "{" {
            self.supply(SyntaxKind::IDENT);
        }
        self.push(self.tokens.after(open) - 1);
    }

    /// Pushes `range`, without the insides of function bodies, macro arguments and attributes.
    fn push_outline(&mut self, range: Range<usize>) {
        let tokens = self.tokens;
        let (mut index, mut body) = (range.start, None);
        while index < range.end {
            let token = &tokens[index];
            if token.text == "fn" && tokens.kind(index + 1) == Some(Kind::Ident) {
                body = body_of(tokens, index);
            }
            let is_opaque = token.kind == Kind::Open
                && token.fragment.is_none()
                && index > range.start
                && (body == Some(index) || holds_plain_tokens(tokens, index));
            if is_opaque {
                self.push_group(index);
                index = tokens.after(index);
            } else {
                self.push(index);
                index += 1;
            }
        }
    }

    fn nodes(&self, output: &Output) -> Result<Vec<Entry>, (usize, String)> {
        let is_real = |index: &&u32| **index != SUPPLIED;
        let (mut nodes, mut open) = (Vec::<Entry>::new(), Vec::new());
        let (mut taken, mut end) = (0, 0);
        for step in output.iter() {
            let next = || self.indexes[taken..].iter().find(is_real).copied();
            let fault =
                |cause: &str| Err((next().unwrap_or(end.max(1) - 1) as usize, reword(cause)));
            match step {
                Step::Token { n_input_tokens, .. } => {
                    taken += usize::from(n_input_tokens);
                    end = Some(&self.indexes[taken - 1]).filter(is_real).map_or(end, |it| it + 1);
                }
                Step::Enter { kind: SyntaxKind::ERROR } if !has_error(output) => {
                    return fault("this does not belong here");
                }
                Step::Enter { kind } => {
                    open.push(nodes.len());
                    nodes.push(Entry { kind, start: next().unwrap_or(end), end: 0, next: 0 });
                }
                Step::Exit => {
                    let next = nodes.len() as u32;
                    let node = &mut nodes[open.pop().unwrap_or(0)];
                    (node.end, node.next) = (end.max(node.start), next);
                }
                Step::Error { msg } => return fault(msg),
                Step::FloatSplit { .. } => {}
            }
        }
        Ok(nodes)
    }
}

fn has_error(output: &Output) -> bool {
    output.iter().any(|step| matches!(step, Step::Error { .. }))
}

/// The parser's message, with tokens as they are written.
fn reword(message: &str) -> String {
    let names = [
        ("SEMICOLON", ";"),
        ("COLON", ":"),
        ("COMMA", ","),
        ("R_PAREN", ")"),
        ("R_BRACK", "]"),
        ("R_CURLY", "}"),
        ("R_ANGLE", ">"),
        ("FAT_ARROW", "=>"),
        ("IN_KW", "in"),
        ("BANG", "!"),
    ];
    let message = message.lines().next().unwrap_or_default().to_owned();
    names.iter().fold(message, |message, (name, text)| message.replace(name, &format!("`{text}`")))
}

/// Whether the group at `open` is an attribute, or a macro's arguments or rules.
fn holds_plain_tokens(tokens: &[Token], open: usize) -> bool {
    let before = |distance: usize| tokens.before(open, distance);
    let follows_name = tokens.get(open.wrapping_sub(2)).is_some_and(Token::is_name);
    before(1) == "#"
        || before(1) == "!" && (before(2) == "#" || follows_name)
        || before(2) == "!" && before(3) == "macro_rules"
}

/// The `{` of the function whose `fn` is at `index`.
fn body_of(tokens: &[Token], mut index: usize) -> Option<usize> {
    let mut angles = 0;
    loop {
        match tokens.get(index)?.text {
            "<" => angles += 1,
            ">" if tokens.before(index, 1) != "-" => angles -= 1,
            "{" if angles == 0 && !holds_plain_tokens(tokens, index) => return Some(index),
            ";" | "}" => return None,
            _ => {}
        }
        index = if tokens[index].text.is_empty() { index + 1 } else { tokens.after(index) };
    }
}
