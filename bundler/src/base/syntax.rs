//! Small helpers over syn's types and token streams.

use crate::base::text::lexer::is_keyword;
use proc_macro2::{Delimiter, Group, Ident, Spacing, Span, TokenStream, TokenTree};
use smol_str::{SmolStr, format_smolstr};
use syn::{Attribute, Item};

/// An identifier, without any `r#`.
pub type Name = SmolStr;

pub fn name_of(ident: &Ident) -> Name {
    let name = format_smolstr!("{ident}");
    match name.strip_prefix("r#") {
        Some(plain) => plain.into(),
        None => name,
    }
}

/// `name` as an identifier that is valid in every edition.
pub fn ident(name: &str) -> Ident {
    let reserved = matches!(
        name,
        "abstract"
            | "async"
            | "await"
            | "become"
            | "box"
            | "do"
            | "final"
            | "gen"
            | "macro"
            | "override"
            | "priv"
            | "try"
            | "typeof"
            | "unsized"
            | "virtual"
            | "yield"
    );
    if reserved || is_keyword(name) && name != "_" {
        Ident::new_raw(name, Span::call_site())
    } else {
        Ident::new(name, Span::call_site())
    }
}

pub fn item_attrs(item: &mut Item) -> Option<&mut Vec<Attribute>> {
    Some(match item {
        Item::Const(item) => &mut item.attrs,
        Item::Enum(item) => &mut item.attrs,
        Item::ExternCrate(item) => &mut item.attrs,
        Item::Fn(item) => &mut item.attrs,
        Item::ForeignMod(item) => &mut item.attrs,
        Item::Impl(item) => &mut item.attrs,
        Item::Macro(item) => &mut item.attrs,
        Item::Mod(item) => &mut item.attrs,
        Item::Static(item) => &mut item.attrs,
        Item::Struct(item) => &mut item.attrs,
        Item::Trait(item) => &mut item.attrs,
        Item::TraitAlias(item) => &mut item.attrs,
        Item::Type(item) => &mut item.attrs,
        Item::Union(item) => &mut item.attrs,
        Item::Use(item) => &mut item.attrs,
        _ => return None,
    })
}

/// The name and visibility of an item that has both.
pub fn item_head(item: &mut Item) -> Option<(&Ident, &mut syn::Visibility)> {
    Some(match item {
        Item::Const(item) => (&item.ident, &mut item.vis),
        Item::Enum(item) => (&item.ident, &mut item.vis),
        Item::Fn(item) => (&item.sig.ident, &mut item.vis),
        Item::Mod(item) => (&item.ident, &mut item.vis),
        Item::Static(item) => (&item.ident, &mut item.vis),
        Item::Struct(item) => (&item.ident, &mut item.vis),
        Item::Trait(item) => (&item.ident, &mut item.vis),
        Item::TraitAlias(item) => (&item.ident, &mut item.vis),
        Item::Type(item) => (&item.ident, &mut item.vis),
        Item::Union(item) => (&item.ident, &mut item.vis),
        _ => return None,
    })
}

/// Whether `item` is a type that borrows.
pub fn has_lifetime_parameter(item: &Item) -> bool {
    use syn::{ItemEnum, ItemStruct, ItemType};
    matches!(item, Item::Struct(ItemStruct { generics, .. }) | Item::Enum(ItemEnum { generics, .. }) | Item::Type(ItemType { generics, .. }) if generics.lifetimes().next().is_some())
}

pub fn has_attr(attrs: &[Attribute], name: &str) -> bool {
    attrs.iter().any(|attr| attr.path().is_ident(name))
}

/// The predicates under which a node with `attrs` exists.
pub fn conditions(attrs: &[Attribute]) -> impl Iterator<Item = TokenStream> {
    attrs.iter().filter_map(|attr| attr.meta.require_list().ok()).filter_map(|list| {
        if !list.path.is_ident("cfg_attr") {
            return list.path.is_ident("cfg").then(|| list.tokens.clone());
        }
        let parts = split_commas(list.tokens.clone());
        let (outer, rest) = parts.split_first()?;
        let inner = rest.iter().find(|part| part.is_word(0, "cfg"))?.group_at(1)?.stream();
        Some(quote::quote!(any(not(#(#outer)*), #inner)))
    })
}

pub fn is_conditional(attrs: &[Attribute]) -> bool {
    conditions(attrs).next().is_some()
}

/// The value of `name = "value"`.
pub fn string_value(meta: &syn::Meta) -> Option<String> {
    match &meta.require_name_value().ok()?.value {
        syn::Expr::Lit(syn::ExprLit { lit: syn::Lit::Str(text), .. }) => Some(text.value()),
        _ => None,
    }
}

pub fn string_literal(token: &TokenTree) -> Option<String> {
    match token {
        TokenTree::Literal(literal) => match syn::Lit::new(literal.clone()) {
            syn::Lit::Str(text) => Some(text.value()),
            _ => None,
        },
        TokenTree::Group(group) if group.delimiter() == Delimiter::None => {
            string_literal(&group.stream().into_iter().next()?)
        }
        _ => None,
    }
}

/// `tokens` split at their top-level commas, without empty parts.
pub fn split_commas(tokens: TokenStream) -> Vec<Vec<TokenTree>> {
    let tokens: Vec<_> = tokens.into_iter().collect();
    let parts =
        tokens.split(|token| matches!(token, TokenTree::Punct(punct) if punct.as_char() == ','));
    parts.filter(|part| !part.is_empty()).map(<[_]>::to_vec).collect()
}

/// `group` with other contents.
pub fn regroup(group: &Group, contents: TokenStream) -> TokenTree {
    let mut new = Group::new(group.delimiter(), contents);
    new.set_span(group.span());
    new.into()
}

/// Calls `found` for every identifier in `tokens`, however deep.
pub fn for_each_ident(tokens: TokenStream, found: &mut impl FnMut(&Ident)) {
    for token in tokens {
        match token {
            TokenTree::Ident(ident) => found(&ident),
            TokenTree::Group(group) => for_each_ident(group.stream(), found),
            _ => {}
        }
    }
}

pub fn mentions(tokens: TokenStream, word: &str) -> bool {
    let mut found = false;
    for_each_ident(tokens, &mut |ident| found |= ident == word);
    found
}

/// Questions about the token at an index; the answer is no past either end.
pub trait Tokens {
    fn ident_at(&self, index: usize) -> Option<&Ident>;
    fn group_at(&self, index: usize) -> Option<&Group>;
    fn is_punct(&self, index: usize, mark: char) -> bool;
    /// Whether `::` starts at `index`.
    fn is_path_sep(&self, index: usize) -> bool;

    fn is_word(&self, index: usize, word: &str) -> bool {
        self.ident_at(index).is_some_and(|ident| ident == word)
    }

    /// Whether the `!` and the arguments of a macro call start at `index`.
    fn is_call(&self, index: usize) -> bool {
        self.is_punct(index, '!') && self.group_at(index + 1).is_some()
    }

    /// Whether the token at `index` follows a `$`.
    fn is_variable(&self, index: usize) -> bool {
        self.is_punct(index.wrapping_sub(1), '$')
    }

    /// Whether the identifier at `index` follows `::`.
    fn continues_path(&self, index: usize) -> bool {
        self.is_path_sep(index.wrapping_sub(2))
    }

    /// Whether the `::` at `index` may begin a path. After a `>` only the names can tell.
    fn may_lead_path(&self, index: usize) -> bool {
        let before = index.wrapping_sub(1);
        self.is_path_sep(index)
            && self
                .ident_at(before)
                .is_none_or(|ident| is_keyword(&name_of(ident)) && !self.is_variable(before))
            && self.group_at(before).is_none_or(|group| group.delimiter() != Delimiter::None)
    }
}

impl Tokens for [TokenTree] {
    fn ident_at(&self, index: usize) -> Option<&Ident> {
        match self.get(index) {
            Some(TokenTree::Ident(ident)) => Some(ident),
            _ => None,
        }
    }

    fn group_at(&self, index: usize) -> Option<&Group> {
        match self.get(index) {
            Some(TokenTree::Group(group)) => Some(group),
            _ => None,
        }
    }

    fn is_punct(&self, index: usize, mark: char) -> bool {
        matches!(self.get(index), Some(TokenTree::Punct(punct)) if punct.as_char() == mark)
    }

    fn is_path_sep(&self, index: usize) -> bool {
        matches!(self.get(index), Some(TokenTree::Punct(punct)) if punct.as_char() == ':' && punct.spacing() == Spacing::Joint)
            && self.is_punct(index + 1, ':')
    }
}
