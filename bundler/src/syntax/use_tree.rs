//! The branches of a `use` item, with their tokens.

use super::spans;
use super::token::{TokenList, Tokens};
use std::ops::Range;
use syn::{Ident, UseTree};

/// `a::b::{..}`, `a::b as c` or `a::*`.
pub struct Branch<'a> {
    pub range: Range<usize>,
    /// Whether it begins with `::`.
    pub is_global: bool,
    pub path: Vec<&'a Ident>,
    pub end: End<'a>,
}

pub enum End<'a> {
    /// With what follows `as`.
    Name(Option<&'a Ident>),
    Glob,
    /// The tokens are its braces and what they hold.
    Group(Range<usize>, Vec<Branch<'a>>),
}

impl<'a> Branch<'a> {
    pub fn of(tokens: &TokenList, mut tree: &'a UseTree) -> Self {
        let mut path = Vec::new();
        let (end, last) = loop {
            match tree {
                UseTree::Path(it) => {
                    path.push(&it.ident);
                    tree = &it.tree;
                }
                UseTree::Name(it) => {
                    path.push(&it.ident);
                    break (End::Name(None), spans::index(it.ident.span()));
                }
                UseTree::Rename(it) => {
                    path.push(&it.ident);
                    break (End::Name(Some(&it.rename)), spans::index(it.rename.span()));
                }
                UseTree::Glob(it) => break (End::Glob, spans::index(it.star_token.span)),
                UseTree::Group(it) => {
                    let open = spans::index(it.brace_token.span.open());
                    let branches = it.items.iter().map(|it| Self::of(tokens, it)).collect();
                    break (End::Group(open..tokens.after(open), branches), open);
                }
            }
        };
        let first = path.first().map_or(last, |it| spans::index(it.span()));
        // The parser is not shown a leading `::`.
        let is_global = tokens.is_path_separator(first.wrapping_sub(2));
        Self { range: first - 2 * usize::from(is_global)..tokens.after(last), is_global, path, end }
    }
}
