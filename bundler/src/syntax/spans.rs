//! How a token keeps its identity through syn: its span is its index in its list.
//!
//! Spans cannot be made from numbers, so they are cut from a ruler: one long string literal, in
//! which the column reads back as the index. Origins and hygiene stay in the token list.

use super::token::{Token, TokenId, TokenList, Tokens};
use crate::base::name::Name;
use proc_macro2::{Ident, Literal, Span, TokenStream, TokenTree};
use quote::ToTokens;
use std::cell::RefCell;
use std::ops::Range;

const SHORTEST_RULER: usize = 1 << 12;

thread_local! {
    /// With the number of tokens that it can measure.
    static RULER: RefCell<Option<(Literal, usize)>> = const { RefCell::new(None) };
}

/// The span for the tokens in `range`. Column 0, the quote, is left to tokens that are in no list.
pub(super) fn span_of(range: Range<usize>) -> Span {
    RULER.with_borrow_mut(|ruler| {
        if ruler.as_ref().is_none_or(|(_, len)| *len < range.end) {
            let len = range.end.next_power_of_two().max(SHORTEST_RULER);
            *ruler = format!("\"{}\"", " ".repeat(len)).parse().ok().map(|it| (it, len));
        }
        let span = ruler.as_ref().and_then(|(it, _)| it.subspan(range.start + 1..range.end + 1));
        span.unwrap_or_else(Span::call_site)
    })
}

/// Frees the copy that proc-macro2 keeps of each text that it has lexed. No tree may be used after it.
pub fn release() {
    RULER.take();
    proc_macro2::extra::invalidate_current_thread_spans();
}

/// The index of the first token of `span`; None if that was only supplied to the parser.
pub fn try_index(span: Span) -> Option<usize> {
    span.start().column.checked_sub(1)
}

/// The same for a token that is known to be in the list.
pub fn index(span: Span) -> usize {
    try_index(span).unwrap_or_default()
}

/// The tokens of `node`. This takes time in proportion to its size.
pub fn extent(node: &impl ToTokens) -> Range<usize> {
    fn of_stream(stream: TokenStream) -> Option<Range<usize>> {
        let of_tree = |tree: &TokenTree| match (try_index(tree.span()), tree) {
            (Some(start), _) => Some(start..tree.span().end().column - 1),
            (None, TokenTree::Group(group)) => of_stream(group.stream()),
            (None, _) => None,
        };
        let trees = Vec::from_iter(stream);
        Some(trees.iter().find_map(of_tree)?.start..trees.iter().rev().find_map(of_tree)?.end)
    }
    of_stream(node.to_token_stream()).unwrap_or(0..0)
}

/// The index of the first token of `path`.
pub fn start_of(path: &syn::Path) -> usize {
    let colon = path.leading_colon.map(|it| it.spans[0]);
    colon.or(path.segments.first().map(|it| it.ident.span())).map_or(0, index)
}

/// Questions about the parts of a tree that was parsed from this list.
impl TokenList {
    pub fn at(&self, span: Span) -> &Token {
        &self[index(span)]
    }

    pub fn id_at(&self, span: Span) -> TokenId {
        self.id(index(span))
    }

    pub fn name_of(&self, ident: &Ident) -> Name {
        self.at(ident.span()).name()
    }

    pub fn last_name_of(&self, path: &syn::Path) -> Name {
        path.segments.last().map_or("", |it| self.name_of(&it.ident))
    }

    pub fn ids_of(&self, node: &impl ToTokens) -> Range<TokenId> {
        self.ids(extent(node))
    }

    pub fn line_of(&self, node: &impl ToTokens) -> String {
        self.line(extent(node))
    }

    /// Whether one of `words` is anywhere in `node`, the arguments of macros included.
    pub fn mentions(&self, node: &impl ToTokens, words: &[&str]) -> bool {
        self[extent(node)].iter().any(|token| words.contains(&token.text))
    }

    /// The names of the type and constant parameters in `generics`.
    pub fn parameter_names(&self, generics: &syn::Generics) -> Vec<Name> {
        let ident = |parameter: &syn::GenericParam| match parameter {
            syn::GenericParam::Type(it) => Some(self.name_of(&it.ident)),
            syn::GenericParam::Const(it) => Some(self.name_of(&it.ident)),
            syn::GenericParam::Lifetime(_) => None,
        };
        generics.params.iter().filter_map(ident).collect()
    }
}
