//! The attributes that name snippets: cargo-snippet's, codesnip's, and `doc(alias)`.

mod exposure;

use super::{Program, UnitId};
use crate::base::syntax::{Tokens, name_of, split_commas, string_literal, string_value};
use proc_macro2::{TokenStream, TokenTree};
use quote::quote;
use syn::{Attribute, Meta};

#[derive(Default)]
pub struct Annotation {
    pub memberships: Vec<Membership>,
    /// The item is left out of the snippet around it.
    pub skip: bool,
}

/// That an item is part of a snippet.
#[derive(Clone, Default)]
pub struct Membership {
    /// None stands for the item's own name, or for no name if there are conditions.
    pub name: Option<String>,
    pub includes: Vec<String>,
    /// The snippets that together bring this one in.
    pub when: Vec<String>,
    pub prefixes: Vec<String>,
    pub hide_docs: bool,
    /// A module's items make the snippet, not the module itself.
    pub inline: bool,
    /// The snippet is only there for others to include.
    pub is_hidden: bool,
}

/// The annotations of one item, as they are read.
#[derive(Default)]
struct Reader {
    annotation: Option<Annotation>,
    /// codesnip's attributes each stand alone, but what one of cargo-snippet's says holds for
    /// the names in all of them.
    shared: Option<(Vec<Option<String>>, Membership)>,
}

/// Removes the annotations from `attrs` and returns what they say.
pub fn take(attrs: &mut Vec<Attribute>) -> Option<Annotation> {
    let mut reader = Reader::default();
    attrs.retain_mut(|attr| {
        reader.leaves(&mut attr.meta, matches!(attr.style, syn::AttrStyle::Inner(_)))
    });
    let Reader { mut annotation, shared } = reader;
    if let Some((mut names, shared)) = shared {
        names.extend(names.is_empty().then_some(None));
        let memberships = names.into_iter().map(|name| Membership { name, ..shared.clone() });
        annotation.get_or_insert_default().memberships.extend(memberships);
    }
    annotation
}

impl Reader {
    /// Takes the annotations out of `meta`; false if nothing is left of it.
    fn leaves(&mut self, meta: &mut Meta, is_inner: bool) -> bool {
        let path: Vec<_> = meta.path().segments.iter().map(|it| name_of(&it.ident)).collect();
        let path: Vec<_> = path.iter().map(|name| name.as_str()).collect();
        match (&path[..], &mut *meta) {
            // Stable Rust allows no macro on a module file, so those hide behind a `cfg_attr`.
            (["cfg_attr"], Meta::List(list)) => return self.leaves_conditional(list, is_inner),
            (["snippet"] | ["cargo_snippet", "snippet"], _) => {
                let (names, shared) = self.shared.get_or_insert_default();
                let name = read_arguments(meta, shared).or_else(|| string_value(meta));
                shared.inline = is_inner;
                if name.is_some() || matches!(meta, Meta::Path(_)) {
                    names.push(name);
                }
            }
            (["codesnip" | "codesnip_attr", "entry"], _) => {
                let mut membership = Membership::default();
                membership.name = read_arguments(meta, &mut membership);
                membership.is_hidden = match &membership.name {
                    Some(name) => name.starts_with('_'),
                    None => !membership.when.is_empty(),
                };
                self.annotation.get_or_insert_default().memberships.push(membership);
            }
            (["codesnip" | "codesnip_attr", "skip"], _) => {
                self.annotation.get_or_insert_default().skip = true
            }
            _ => return true,
        }
        false
    }

    fn leaves_conditional(&mut self, list: &mut syn::MetaList, is_inner: bool) -> bool {
        let mut parts = split_commas(list.tokens.clone()).into_iter().map(TokenStream::from_iter);
        let predicate = parts.next();
        let Ok(mut metas) = parts.map(syn::parse2).collect::<syn::Result<Vec<Meta>>>() else {
            return true;
        };
        metas.retain_mut(|meta| self.leaves(meta, is_inner));
        if self.annotation.is_some() || self.shared.is_some() {
            list.tokens = quote!(#predicate #(, #metas)*);
        }
        !metas.is_empty()
    }
}

/// Adds the arguments of `meta` to `membership`, and returns the name among them.
fn read_arguments(meta: &Meta, membership: &mut Membership) -> Option<String> {
    let mut name = None;
    for argument in split_commas(meta.require_list().ok()?.tokens.clone()) {
        let value = argument.last().and_then(string_literal);
        let names = || -> Vec<String> {
            match argument.group_at(1) {
                Some(list) => {
                    list.stream().into_iter().filter_map(|it| word_or_string(&it)).collect()
                }
                None => {
                    let names = value.iter().flat_map(|names| names.split(',')).map(str::trim);
                    names.filter(|name| !name.is_empty()).map(str::to_owned).collect()
                }
            }
        };
        match argument.ident_at(0).map(name_of).as_deref() {
            Some("include") => membership.includes.extend(names()),
            Some("when") => membership.when.extend(names()),
            Some("prefix") => membership.prefixes.extend(value),
            Some("doc_hidden") => membership.hide_docs = true,
            Some("inline") => membership.inline = true,
            Some("name") | None => name = name.or(value),
            Some(_) => {}
        }
    }
    name
}

fn word_or_string(token: &TokenTree) -> Option<String> {
    match token {
        TokenTree::Ident(word) => Some(name_of(word).to_string()),
        _ => string_literal(token),
    }
}

/// The values of `#[doc(alias = "a")]` and `#[doc(alias("a", "b"))]`.
pub fn aliases(attrs: &[Attribute]) -> Vec<String> {
    let lists = attrs.iter().filter_map(|attr| attr.meta.require_list().ok());
    let arguments = lists
        .filter(|list| list.path.is_ident("doc"))
        .flat_map(|list| split_commas(list.tokens.clone()));
    let values =
        arguments.filter(|argument| argument.is_word(0, "alias")).flat_map(
            |argument| match argument.group_at(1) {
                Some(list) => list.stream().into_iter().collect(),
                None => argument,
            },
        );
    values.filter_map(|token| string_literal(&token)).collect()
}

impl Program {
    pub(super) fn annotate(&mut self, unit: UnitId, annotation: Option<Annotation>) {
        let Some(annotation) = annotation else { return };
        // In a macro's tokens the annotation would stay.
        self.splice_around(unit);
        let krate = self.crate_of(unit);
        self[krate].annotations.push((unit, annotation));
    }
}
