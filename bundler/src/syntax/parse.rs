//! Parses token lists with syn.
//!
//! A tree leaves out the signatures and bodies of functions, and the arguments of macros and
//! attributes. Whoever needs one parses it then.

use super::call::MacroCall;
use super::feed::{Detail, Feed};
use super::item::{Items, Node};
use super::spans;
use super::token::{TokenId, TokenList, Tokens};
use std::ops::Range;
use std::rc::Rc;
use syn::parse::{Parse, ParseStream};
use syn::visit::Visit;
use syn::{Attribute, Block, Expr, Pat, Stmt, Type};

/// What a run of tokens is to be read as.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Grammar {
    Items(Container),
    Statements,
    Expression,
    Pattern,
    Type,
}

/// What holds a list of items. Each allows other kinds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Container {
    Module,
    Impl,
    Trait,
    ExternBlock,
}

impl Grammar {
    pub fn is_items(self) -> bool {
        matches!(self, Self::Items(_))
    }
}

/// A whole token list, read by one [`Grammar`].
pub enum Tree {
    Items(Items),
    Statements(Vec<Statement>),
    Expression(Box<Expr>),
    Pattern(Box<Pat>),
    Type(Box<Type>),
}

/// A statement at the top of a token list.
pub enum Statement {
    Item(Node),
    Code(Box<Stmt>),
}

impl Statement {
    pub fn code(&self) -> Option<&Stmt> {
        if let Self::Code(code) = self { Some(code) } else { None }
    }
}

impl Tree {
    /// Visits its code. Items are visited one by one, through their nodes.
    pub fn visit<'a>(&'a self, visitor: &mut impl Visit<'a>) {
        match self {
            Self::Items(_) => {}
            Self::Statements(statements) => {
                statements.iter().filter_map(Statement::code).for_each(|it| visitor.visit_stmt(it))
            }
            Self::Expression(expression) => visitor.visit_expr(expression),
            Self::Pattern(pattern) => visitor.visit_pat(pattern),
            Self::Type(ty) => visitor.visit_type(ty),
        }
    }

    pub fn statements(&self) -> &[Statement] {
        if let Self::Statements(statements) = self { statements } else { &[] }
    }
}

#[derive(Clone, Debug)]
pub struct Fault {
    pub token: TokenId,
    pub cause: String,
}

fn run<T>(
    tokens: &TokenList,
    feed: Feed,
    range: Range<usize>,
    parser: impl Fn(ParseStream) -> syn::Result<T>,
) -> Result<T, Fault> {
    feed.parse(range.clone(), parser).map_err(|error| {
        let last = || range.clone().rfind(|&at| tokens[at].is_visible());
        let at = spans::try_index(error.span()).or_else(last).unwrap_or(range.start);
        let message = error.to_string();
        let cause = match message.split_once(", ") {
            Some(("unexpected end of input" | "unexpected token", expected)) => expected.to_owned(),
            None if message == "unexpected token" => format!("unexpected `{}`", tokens.text(at)),
            _ => message,
        };
        let brackets =
            [("curly braces", "`{`"), ("parentheses", "`(`"), ("square brackets", "`[`")];
        let spelled = |cause: String, (name, mark)| cause.replace(name, mark);
        let is_a_list = cause.starts_with("expected");
        let cause = brackets.into_iter().filter(|_| is_a_list).fold(cause, spelled);
        Fault { token: tokens.id(at), cause }
    })
}

fn outline<T>(
    tokens: &TokenList,
    range: Range<usize>,
    parser: impl Fn(ParseStream) -> syn::Result<T>,
) -> Result<T, Fault> {
    run(tokens, Feed::new(tokens, Detail::Outline), range, parser)
}

pub fn tree(tokens: &Rc<TokenList>, grammar: Grammar) -> Result<Tree, Fault> {
    let all = 0..tokens.len();
    Ok(match grammar {
        Grammar::Items(container) => Tree::Items(items(tokens, container)?),
        Grammar::Statements => Tree::Statements(statements(tokens)?),
        Grammar::Expression => Tree::Expression(outline_of(tokens, all)?),
        Grammar::Pattern => {
            Tree::Pattern(outline(tokens, all, Pat::parse_multi_with_leading_vert)?.into())
        }
        Grammar::Type => Tree::Type(outline_of(tokens, all)?),
    })
}

fn statements(tokens: &Rc<TokenList>) -> Result<Vec<Statement>, Fault> {
    let (mut statements, mut done) = (Vec::new(), 0);
    for statement in outline(tokens, 0..tokens.len(), Block::parse_within)? {
        if let Stmt::Item(item) = statement {
            let node = Node::first_in(tokens, done..tokens.len(), item.into());
            done = node.range().end;
            statements.push(Statement::Item(node));
            continue;
        }
        let semicolon = match &statement {
            Stmt::Local(it) => Some(it.semi_token),
            Stmt::Macro(it) => it.semi_token,
            Stmt::Expr(_, semicolon) => *semicolon,
            Stmt::Item(_) => None,
        };
        done =
            semicolon.map_or_else(|| spans::extent(&statement).end, |it| spans::index(it.span) + 1);
        if !is_empty(&statement) {
            statements.push(Statement::Code(statement.into()));
        }
    }
    Ok(statements)
}

/// Whether `statement` is a lone `;`.
pub fn is_empty(statement: &Stmt) -> bool {
    matches!(statement, Stmt::Expr(Expr::Verbatim(tokens), _) if tokens.is_empty())
}

pub fn items(tokens: &Rc<TokenList>, container: Container) -> Result<Items, Fault> {
    item_list(tokens, Feed::new(tokens, Detail::Outline), 0..tokens.len(), container)
}

/// The statics in a call of `thread_local!`, whose last needs no `;`.
pub fn thread_locals(call: &MacroCall) -> Result<Items, Fault> {
    let MacroCall { tokens, arguments, .. } = call;
    let is_open = !arguments.is_empty() && tokens.before(arguments.end, 1) != ";";
    let feed = Feed::new(tokens, Detail::Outline).with_semicolon(is_open);
    item_list(tokens, feed, arguments.clone(), Container::Module)
}

fn item_list(
    tokens: &Rc<TokenList>,
    feed: Feed,
    range: Range<usize>,
    container: Container,
) -> Result<Items, Fault> {
    let (attributes, items) = run(tokens, feed, range.clone(), |input| {
        let (attributes, mut items) = (Attribute::parse_inner(input)?, Vec::new());
        while !input.is_empty() {
            items.push(match container {
                Container::Module => input.parse::<syn::Item>()?.into(),
                Container::Impl => input.parse::<syn::ImplItem>()?.into(),
                Container::Trait => input.parse::<syn::TraitItem>()?.into(),
                Container::ExternBlock => input.parse::<syn::ForeignItem>()?.into(),
            });
        }
        Ok((attributes, items))
    })?;
    Ok(Items::new(tokens, range, attributes, items))
}

pub(super) fn outline_of<T: Parse>(tokens: &TokenList, range: Range<usize>) -> Result<T, Fault> {
    outline(tokens, range, T::parse)
}

/// A file with the bodies of all its functions.
pub fn whole_file(tokens: &TokenList) -> Result<syn::File, Fault> {
    run(tokens, Feed::new(tokens, Detail::Code), 0..tokens.len(), Parse::parse)
}
