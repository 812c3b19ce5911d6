//! Gives exported macros names of their own, and keeps the solution's macros out of the libraries.

use super::Relocator;
use crate::base::syntax::{Name, ident, name_of};
use crate::load::{Kind, UnitId};
use crate::macros::Side;
use crate::project::CrateId;
use crate::resolve::{Def, Namespace, Path, imports_of, std_names};
use proc_macro2::{Ident, TokenStream};
use quote::quote;
use rustc_hash::FxHashMap;
use syn::visit_mut::VisitMut;
use syn::{Item, parse_quote};

/// A path to each macro that the enclosing blocks import, and the solution has one of the name of.
pub(super) type BlockImports = FxHashMap<Name, TokenStream>;

impl Relocator<'_> {
    /// The import that gives an exported macro its own name back.
    pub(super) fn export(&mut self, unit: UnitId, definitions: &[UnitId]) -> Item {
        let name = ident(&self.program[unit].name);
        let exported = definitions
            .first()
            .and_then(|&definition| self.layout.exported_name(self.program, definition));
        let condition =
            definitions.first().and_then(|&first| super::export_condition(self.program, first));
        let mut vis = match self.program[unit].item() {
            Some(Item::Use(import)) => import.vis.clone(),
            _ => parse_quote!(pub),
        };
        self.visit_visibility_mut(&mut vis);
        parse_quote!(#condition #vis use crate::#exported as #name;)
    }

    /// Returns a copy under the macro's own name, if the text after it must still find that.
    pub(super) fn relocate_definition(&mut self, item: &mut syn::ItemMacro) -> Option<Item> {
        let is_public = matches!(&self.program[self.unit].kind, Kind::Macro(definition) if definition.is_public);
        let callers = self.shaken.callers.get(&self.unit).into_iter().flatten().copied();
        let outsider = callers.clone().find(|&caller| caller != self.krate());
        let is_called_at_home = callers.clone().any(|caller| caller == self.krate());
        if is_public {
            self.serves_other_crates = outsider.is_some() || !is_called_at_home;
            self.context = outsider.unwrap_or(CrateId::SOLUTION);
        }
        if is_public && is_called_at_home {
            let for_outsider = outsider.map(|_| self.meaning_of(item));
            self.context = self.krate();
            if for_outsider.is_some_and(|tokens| tokens != self.meaning_of(item)) {
                let (name, krate) =
                    (&self.program[self.unit].name, &self.program.graph[self.context].name);
                self.warnings.insert(format!(
                    "`{name}!` of `{krate}` depends on the crate that calls it (by `crate::`, a feature or \
                     a macro that the solution redefines), and now acts everywhere as it does in `{krate}`"
                ));
            }
        }
        self.visit_item_macro_mut(item);
        let exported = self.layout.exported_name(self.program, self.unit)?;
        let twin = self.program.shadows_private_macro(self.unit).then(|| Item::Macro(item.clone()));
        item.ident = Some(exported);
        item.attrs.push(parse_quote!(#[macro_export]));
        twin
    }

    /// What the definition `item` would become in the current context.
    pub(super) fn meaning_of(&mut self, item: &syn::ItemMacro) -> String {
        let (mut copy, outer) = (item.clone(), std::mem::take(&mut self.verbatim));
        self.visit_item_macro_mut(&mut copy);
        copy.mac.tokens.to_string() + &std::mem::replace(&mut self.verbatim, outer).concat()
    }

    /// Notes the macros that a block with the imports `uses` gets, and returns those around it.
    pub(super) fn enter_block(
        &mut self,
        uses: impl FnOnce() -> Vec<syn::ItemUse>,
    ) -> Option<BlockImports> {
        let outer = (!self.leaking.is_empty()).then(|| self.block_imports.clone())?;
        for import in uses().iter().flat_map(imports_of) {
            for name in self
                .leaking
                .clone()
                .into_iter()
                .filter(|name| import.name.as_ref().is_none_or(|bound| bound == name))
            {
                let path = if import.name.is_some() {
                    import.path.clone()
                } else {
                    import.path.joined(std::slice::from_ref(&name))
                };
                let defs =
                    self.program.resolve(self.module, None, &path, Namespace::Macro).found.defs;
                let Some(definition) = defs.iter().find_map(Def::unit) else { continue };
                let spelled = match self.layout.exported_name(self.program, definition) {
                    Some(exported) => quote!(crate::#exported),
                    None => {
                        let segments = path.segments.iter().map(|segment| ident(segment));
                        self.relocate_tokens(quote!(#(#segments)::*), Side::Transcriber)
                    }
                };
                self.block_imports.insert(name, spelled);
            }
        }
        Some(outer)
    }

    pub(super) fn leave_block(&mut self, outer: Option<BlockImports>) {
        if let Some(outer) = outer {
            self.block_imports = outer;
        }
    }

    /// The exported name of the macro that a call of `name` means, if that macro has a twin. The
    /// twin is another macro to the compiler, and so ambiguous beside an import of the first.
    fn past_its_twin(&self, name: &Ident) -> Option<Ident> {
        let (unit, name) = (&self.program[self.unit], name_of(name));
        let is_sure = !matches!(unit.kind, Kind::Macro(_)) && !self.block_macros.contains(&name);
        let nearest =
            *self.program.textual_macros(self.module, &name, Some(unit.position)).first()?;
        self.layout
            .exported_name(self.program, nearest)
            .filter(|_| is_sure && self.program.shadows_private_macro(nearest))
    }

    /// The path for a call of `name`, if the name alone would find nothing, or the solution's macro.
    pub(super) fn protected_call(&mut self, name: &Ident) -> Option<TokenStream> {
        if let Some(origin) = self.shaken.origin_at(self.module, name.span()) {
            return Some(self.layout.path_to(self.program, origin));
        }
        if let Some(exported) = self.past_its_twin(name) {
            return Some(quote!(crate::#exported));
        }
        if self.leaking.is_empty()
            || self.context == CrateId::SOLUTION
            || !self.leaking.contains(&name_of(name))
        {
            return None;
        }
        if let Some(imported) = self.block_imports.get(&name_of(name)) {
            return Some(imported.clone());
        }
        let path = Path::named(name_of(name), name.span());
        let is_exported = |unit: &UnitId| self.layout.exported_name(self.program, *unit).is_some();
        let is_definition = matches!(self.program[self.unit].kind, Kind::Macro(_));
        let position = (!is_definition).then_some(self.program[self.unit].position);
        // A macro's body is read where it is called, so there any of the crate's macros may be in scope.
        let textual = match self.program[self.unit].kind {
            Kind::Macro(_) => {
                self.program[self.krate()].macros.get(path.first()).cloned().unwrap_or_default()
            }
            _ => self.program.textual_macros(self.module, path.first(), position),
        };
        if self.block_macros.contains(path.first()) || !textual.iter().all(is_exported) {
            return None;
        }
        let defs = self.program.resolve(self.module, position, &path, Namespace::Macro).found.defs;
        let exported = defs
            .iter()
            .filter_map(Def::unit)
            .find_map(|unit| self.layout.exported_name(self.program, unit));
        match exported {
            Some(exported) => Some(quote!(crate::#exported)),
            None if defs.iter().any(|def| *def != Def::Std) => Some(quote!(self::#name)),
            None => std_names::is_plain_macro(path.first()).then(|| quote!(::std::#name)),
        }
    }
}
