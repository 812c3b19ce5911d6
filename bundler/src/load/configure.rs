//! Applies `cfg` and `cfg_attr`, and drops the attributes that mean nothing on the judge.

use super::cfg::{Verdict, decide};
use super::{Program, Syntax, UnitId, annotations};
use crate::base::error::Result;
use crate::base::syntax::{Tokens, split_commas, string_value};
use crate::project::CrateId;
use proc_macro2::{TokenStream, TokenTree};
use quote::quote;
use std::collections::BTreeSet;
use syn::punctuated::Punctuated;
use syn::visit_mut::{self, VisitMut};
use syn::{Attribute, ImplItem, Item, Meta, TraitItem};

impl Program {
    /// Configures the attributes of one node; false if they turn it off.
    pub(super) fn configure_attrs(&self, krate: CrateId, attrs: &mut Vec<Attribute>) -> bool {
        attrs.is_empty() || self.configurer(krate).attrs(attrs)
    }

    /// Parses the body of `unit` and configures all of it, once.
    pub fn prepare(&mut self, unit: UnitId) -> Result<()> {
        if std::mem::replace(&mut self[unit].prepared, true) {
            return Ok(());
        }
        let mut syntax = std::mem::take(&mut self[unit].syntax);
        let body = match &mut syntax {
            Syntax::Item(item) => match &mut **item {
                Item::Fn(function) => Some(&mut *function.block),
                _ => None,
            },
            Syntax::ImplItem(item) => match &mut **item {
                ImplItem::Fn(method) => Some(&mut method.block),
                _ => None,
            },
            Syntax::TraitItem(item) => match &mut **item {
                TraitItem::Fn(method) => method.default.as_mut(),
                _ => None,
            },
            Syntax::None => None,
        };
        let edition = self.edition_of(self[unit].module);
        let filled = body.map_or(Ok(()), |body| self.sources.fill_body(body, edition));
        syntax.visit_mut(&mut self.configurer(self.crate_of(unit)));
        self[unit].syntax = syntax;
        filled
    }

    fn configurer(&self, krate: CrateId) -> Configurer<'_> {
        Configurer {
            features: &self.graph[krate].features,
            keep_docs: self.keep_docs,
            enabled: None,
        }
    }
}

impl Syntax {
    pub fn visit_mut(&mut self, visitor: &mut impl VisitMut) {
        match self {
            Self::Item(item) => visitor.visit_item_mut(item),
            Self::ImplItem(item) => visitor.visit_impl_item_mut(item),
            Self::TraitItem(item) => visitor.visit_trait_item_mut(item),
            Self::None => {}
        }
    }
}

struct Configurer<'a> {
    features: &'a BTreeSet<String>,
    keep_docs: bool,
    /// What the first attributes seen since this was cleared said. A node's own come first.
    enabled: Option<bool>,
}

impl Configurer<'_> {
    fn attrs(&self, attrs: &mut Vec<Attribute>) -> bool {
        annotations::take(attrs);
        let mut pending: Vec<_> = attrs.drain(..).rev().collect();
        while let Some(mut attr) = pending.pop() {
            let path = attr.path();
            let name =
                path.segments.first().map(|segment| segment.ident.to_string()).unwrap_or_default();
            let is_plain = path.segments.len() == 1;
            match (&*name, &mut attr.meta) {
                ("cfg" | "cfg_attr", Meta::List(list)) => {
                    let parts = split_commas(list.tokens.clone());
                    let Some((predicate, rest)) = parts.split_first() else { continue };
                    let rest = rest.iter().map(|part| TokenStream::from_iter(part.iter().cloned()));
                    match (decide(predicate, self.features), name == "cfg") {
                        (Verdict::Known(false), true) => {
                            list.tokens = quote!(any());
                            attrs.push(attr);
                            return false;
                        }
                        (Verdict::Known(true), true) | (Verdict::Known(false), false) => {}
                        (Verdict::Known(true), false) => {
                            let metas = rest.rev().filter_map(|tokens| syn::parse2(tokens).ok());
                            pending.extend(metas.map(|meta| Attribute { meta, ..attr.clone() }));
                        }
                        (Verdict::Open(predicate), _) => {
                            list.tokens = quote!(#predicate #(, #rest)*);
                            attrs.push(attr);
                        }
                    }
                }
                ("test" | "bench", _) if is_plain => return false,
                ("doc", meta) if !self.keep_docs || string_value(meta).is_none() => {}
                ("deny" | "forbid" | "warn", _) => {}
                ("rustfmt" | "clippy" | "diagnostic", _) if !is_plain => {}
                ("allow" | "expect", Meta::List(list)) => {
                    let lints = split_commas(list.tokens.clone())
                        .into_iter()
                        .filter(|lint| may_be_an_error(lint));
                    let lints: Vec<_> = lints.flatten().collect();
                    if !lints.is_empty() {
                        attrs.push(Attribute {
                            meta: syn::parse_quote!(allow(#(#lints),*)),
                            ..attr
                        });
                    }
                }
                _ => attrs.push(attr),
            }
        }
        true
    }

    /// Visits `node` and says whether its own attributes leave it on.
    fn keeps<T>(&mut self, node: &mut T, visit: fn(&mut Self, &mut T)) -> bool {
        let outer = self.enabled.take();
        visit(self, node);
        std::mem::replace(&mut self.enabled, outer).unwrap_or(true)
    }

    fn retain<T>(&mut self, nodes: &mut Vec<T>, visit: fn(&mut Self, &mut T)) {
        nodes.retain_mut(|node| self.keeps(node, visit));
    }

    fn retain_list<T, P: Default>(
        &mut self,
        nodes: &mut Punctuated<T, P>,
        visit: fn(&mut Self, &mut T),
    ) {
        let kept: Vec<_> = nodes.iter_mut().map(|node| self.keeps(node, visit)).collect();
        if kept.contains(&false) {
            *nodes = std::mem::take(nodes)
                .into_iter()
                .zip(kept)
                .filter(|(_, keep)| *keep)
                .map(|(node, _)| node)
                .collect();
        }
    }
}

/// Whether allowing `lint` can matter where all warnings are allowed.
fn may_be_an_error(lint: &[TokenTree]) -> bool {
    let only_warns = [
        "unused",
        "dead_code",
        "non_",
        "missing_",
        "deprecated",
        "unexpected_cfgs",
        "unreachable",
        "warnings",
    ];
    let name = lint.ident_at(0).filter(|_| lint.len() == 1).map(ToString::to_string);
    name.is_some_and(|name| !only_warns.iter().any(|prefix| name.starts_with(prefix)))
}

/// Nodes that are off are removed from the lists below. Elsewhere they keep a `#[cfg(any())]`.
impl VisitMut for Configurer<'_> {
    fn visit_attributes_mut(&mut self, attrs: &mut Vec<Attribute>) {
        let enabled = attrs.is_empty() || self.attrs(attrs);
        self.enabled.get_or_insert(enabled);
    }

    fn visit_block_mut(&mut self, block: &mut syn::Block) {
        self.retain(&mut block.stmts, Self::visit_stmt_mut);
    }

    fn visit_fields_named_mut(&mut self, fields: &mut syn::FieldsNamed) {
        self.retain_list(&mut fields.named, Self::visit_field_mut);
    }

    fn visit_fields_unnamed_mut(&mut self, fields: &mut syn::FieldsUnnamed) {
        self.retain_list(&mut fields.unnamed, Self::visit_field_mut);
    }

    fn visit_item_enum_mut(&mut self, item: &mut syn::ItemEnum) {
        self.visit_attributes_mut(&mut item.attrs);
        self.visit_generics_mut(&mut item.generics);
        self.retain_list(&mut item.variants, Self::visit_variant_mut);
    }

    fn visit_expr_match_mut(&mut self, expr: &mut syn::ExprMatch) {
        self.visit_attributes_mut(&mut expr.attrs);
        self.visit_expr_mut(&mut expr.expr);
        self.retain(&mut expr.arms, Self::visit_arm_mut);
    }

    fn visit_expr_struct_mut(&mut self, expr: &mut syn::ExprStruct) {
        let mut fields = std::mem::take(&mut expr.fields);
        visit_mut::visit_expr_struct_mut(self, expr);
        self.retain_list(&mut fields, Self::visit_field_value_mut);
        if expr.dot2_token.is_some() && !fields.empty_or_trailing() {
            fields.push_punct(Default::default());
        }
        expr.fields = fields;
    }
}
