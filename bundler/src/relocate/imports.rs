//! Rewrites a library's imports and the starts of its paths, and adds the imports that it lacks.

use super::Relocator;
use crate::base::edition::Edition;
use crate::base::syntax::{ident, item_attrs, name_of};
use crate::load::{Kind, ModuleId, Program};
use crate::macros::marked_crate;
use crate::resolve::{Namespace, Origin};
use proc_macro2::{Ident, TokenStream};
use quote::quote;
use syn::visit_mut::VisitMut;
use syn::{Item, UseTree, parse_quote};

impl Relocator<'_> {
    /// The imports that `module` needs and does not have.
    pub fn added_imports(&mut self, module: ModuleId) -> Vec<Item> {
        let mut imports = self.layout.implicit_imports(self.program, self.shaken, module);
        let lacks_prelude = self.layout.edition.is_none_or(|edition| edition < Edition::E2021);
        if lacks_prelude
            && self.program.edition_of(module).is_none_or(|edition| edition >= Edition::E2021)
        {
            for &[parent, name] in self.shaken.prelude_2021.get(&module).into_iter().flatten() {
                if self.program.lookup_here(module, &name.into(), Namespace::Type).defs.is_empty() {
                    let (parent, name) = (ident(parent), ident(name));
                    imports.push(parse_quote!(use std::#parent::#name;));
                }
            }
        }
        imports
    }

    /// What replaces the first name of a path, and its leading `::`, if anything must.
    pub(super) fn new_start(
        &mut self,
        first: &Ident,
        is_global: bool,
        is_import: bool,
    ) -> Option<TokenStream> {
        let name = name_of(first);
        if let Some(krate) = marked_crate(&name).or((name == "crate").then_some(self.context)) {
            let suffix = self.layout.suffix(krate);
            return Some(quote!(crate #suffix));
        }
        let rebased = self.shaken.rebased.get(&(self.unit, name.clone()));
        if let Some(origin) = rebased.or_else(|| self.shaken.origin_at(self.module, first.span())) {
            return Some(self.layout.path_to(self.program, origin));
        }
        if !(is_global || is_import) || name == "self" || name == "super" {
            return None;
        }
        let (krate, root) = (self.krate(), self.program.root(self.krate()));
        let is_2015 = self.program.edition_of(root) == Some(Edition::E2015);
        let in_root = |program: &mut Program| {
            Namespace::ALL
                .into_iter()
                .any(|namespace| !program.lookup_here(root, &name, namespace).defs.is_empty())
        };
        if is_2015 && in_root(self.program) {
            let suffix = self.layout.suffix(krate);
            return Some(quote!(crate #suffix::#first));
        }
        if !is_global {
            return None;
        }
        let (_, origin) = self
            .program
            .extern_prelude(krate, &name)
            .or_else(|| self.program.extern_prelude(self.context, &name))?;
        Some(self.layout.path_to(self.program, &origin?))
    }

    pub(super) fn relocate_use(&mut self, tree: &mut UseTree, is_global: bool) {
        let (first, rest) = match &*tree {
            UseTree::Path(step) => (&step.ident, Some(&step.tree)),
            UseTree::Name(leaf) => (&leaf.ident, None),
            UseTree::Rename(leaf) => (&leaf.ident, None),
            UseTree::Glob(_) => {
                let suffix = self.layout.suffix(self.krate());
                return *tree = parse_quote!(crate #suffix::*);
            }
            UseTree::Group(_) => {
                let UseTree::Group(group) = tree else { return };
                return group.items.iter_mut().for_each(|tree| self.relocate_use(tree, is_global));
            }
        };
        let Some(start) =
            self.new_start(first, is_global, true).or_else(|| self.anchored(first, is_global))
        else {
            return;
        };
        // A leading `::` cannot stand in a group, and without it a foreign crate is found as well.
        let start: Vec<_> = start
            .into_iter()
            .skip_while(|token| matches!(token, proc_macro2::TokenTree::Punct(_)))
            .collect();
        let keeps_name = start.last().is_some_and(|last| *first == last.to_string());
        // The root may have a function or macro of the crate's name, which is not meant.
        let is_crate = start.len() > 1
            && matches!(
                self.shaken.rebased.get(&(self.unit, name_of(first))),
                Some(Origin::Crate(_))
            );
        *tree = match (&*tree, rest) {
            (UseTree::Rename(syn::UseRename { rename, .. }), _) if is_crate => {
                parse_quote!(#(#start)*::{self as #rename})
            }
            (_, None) if is_crate && keeps_name => parse_quote!(#(#start)*::{self}),
            (UseTree::Rename(leaf), _) => {
                let rename = &leaf.rename;
                parse_quote!(#(#start)* as #rename)
            }
            (_, Some(rest)) => {
                let mut rest = (**rest).clone();
                if let (UseTree::Group(group), false) = (&mut rest, keeps_name) {
                    let own_leaves = group
                        .items
                        .iter_mut()
                        .filter(|leaf| matches!(leaf, UseTree::Name(leaf) if leaf.ident == "self"));
                    own_leaves.for_each(|leaf| *leaf = parse_quote!(self as #first));
                }
                parse_quote!(#(#start)*::#rest)
            }
            _ if keeps_name => parse_quote!(#(#start)*),
            _ => parse_quote!(#(#start)* as #first),
        };
    }

    /// `self::first`, if the bundle may be compiled as 2015, where imports start at the root.
    pub(super) fn anchored(&mut self, first: &Ident, is_global: bool) -> Option<TokenStream> {
        let may_be_2015 = self.layout.edition.is_none_or(|edition| edition == Edition::E2015);
        let name = name_of(first);
        let mut bound = self.program[self.module].bindings_of(&name).iter();
        let is_exported =
            bound.any(|binding| matches!(self.program[binding.unit].kind, Kind::Export { .. }));
        let is_local = may_be_2015
            && !is_global
            && (is_exported
                || !self.program.lookup_here(self.module, &name, Namespace::Type).defs.is_empty());
        let is_top_level = matches!(self.program[self.unit].kind, Kind::Use);
        (is_local && is_top_level && name != "std" && name != "core").then(|| quote!(self::#first))
    }

    /// An `extern crate` as an import, or as nothing if its name is there already.
    pub(super) fn relocate_extern_crate(&mut self, item: &syn::ItemExternCrate) -> Item {
        let target = name_of(&item.ident);
        let name = name_of(item.rename.as_ref().map_or(&item.ident, |(_, name)| name));
        let origin = self
            .program
            .dependency(self.krate(), &target)
            .map_or(Origin::Std(target), Origin::Crate);

        let is_absent = matches!(origin, Origin::Crate(krate) if !self.shaken.is_bundled(self.program, krate) && !self.program.graph[krate].is_excluded());
        if is_absent
            || self.layout.is_root(self.program, self.module)
                && self.layout.is_already_in_root(self.program, &name, &origin)
        {
            return Item::Verbatim(TokenStream::new());
        }
        let mut import = self.layout.import(self.program, &name, &origin);
        let mut vis = item.vis.clone();
        self.visit_visibility_mut(&mut vis);
        if let Some(attrs) = item_attrs(&mut import) {
            attrs.extend(item.attrs.iter().filter(|attr| attr.path().is_ident("cfg")).cloned());
        }
        if let Item::ExternCrate(syn::ItemExternCrate { vis: new, .. })
        | Item::Use(syn::ItemUse { vis: new, .. }) = &mut import
        {
            *new = vis;
        }
        import
    }
}

/// `tree` without the leaves that `liveness` says, in order, are dead.
pub(super) fn pruned(tree: UseTree, liveness: &mut dyn Iterator<Item = bool>) -> Option<UseTree> {
    match tree {
        UseTree::Path(mut step) => {
            *step.tree = pruned(*step.tree, liveness)?;
            Some(UseTree::Path(step))
        }
        UseTree::Group(mut group) if !group.items.is_empty() => {
            group.items =
                group.items.into_iter().filter_map(|tree| pruned(tree, liveness)).collect();
            (!group.items.is_empty()).then_some(UseTree::Group(group))
        }
        leaf => liveness.next()?.then_some(leaf),
    }
}
