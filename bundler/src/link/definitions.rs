//! What becomes of a definition itself, apart from the paths in it.

use super::Linker;
use super::layout::Style;
use crate::base::name::spelled;
use crate::defs::*;
use crate::project::CrateId;
use crate::syntax::edit::{Edit, Effect};
use crate::syntax::generate::{self, code};
use crate::syntax::token::{TokenList, Tokens};
use crate::syntax::{meta, spans};
use quote::quote;

impl Linker<'_> {
    pub(super) fn link_definition(&mut self, unit: UnitId) {
        let (model, details) = (self.model, &self.model[unit]);
        match &details.kind {
            Kind::Macro(_) => self.link_macro_definition(unit),
            Kind::Export { definitions } => self.link_export(unit, &definitions.borrow()),
            Kind::ExternCrate { .. } if model.crate_of(unit) != CrateId::SOLUTION => {
                self.link_extern_crate(unit)
            }
            Kind::Use => self.reroute_use(unit),
            Kind::Module(module) if self.layout.moved.contains_key(module) => {
                self.changes.additions.left_out.insert(unit);
            }
            _ => {}
        }
        if self.must_be_public(unit) {
            self.expose(unit, true);
        } else if self.layout.public.contains(&unit) {
            self.expose(unit, false);
        }
        let Some(node) = &details.node else { return };
        if let Some(body) = node.body().filter(|_| self.live.stubs.contains(&unit)) {
            self.changes.edits.push(Edit::replace(
                node.tokens().ids(body),
                "{ unreachable!() }",
                Effect::Restructure,
            ));
        }
        // A call that stays would bring back what is left out, or look for a file.
        if self.live.stubs.contains(&unit)
            || self.hides_a_glob_too_late(unit)
            || details.module().is_some_and(|it| model[it].file().is_some())
        {
            self.changes.write_out_around(model, node.first_id());
        }
        details.children().into_iter().for_each(|child| self.leave_out_if_dead(child));
        if self.live.separates_items && model.crate_of(unit) != CrateId::SOLUTION {
            self.changes.written_out.extend(details.calls());
        }
        if self.live.separates_items && details.is_function() {
            // The judge may take the other branch, so rustc is to compile both.
            let conditions = self.live.facts(model, unit).flat_map(|it| &it.constant_conditions);
            self.changes.edits.extend(conditions.map(|&first| Edit::before(first, "*&")));
        }
    }

    /// An empty item for an unused import to name, in the namespaces that `unit` has.
    pub(super) fn add_placeholder(&mut self, unit: UnitId) {
        let details = &self.model[unit];
        let bindings = self.model[details.scope].bindings_of(details.name);
        let is_in = |namespace| {
            bindings.iter().any(|it| it.unit == unit && it.namespace == Some(namespace))
        };
        let name = code(spelled(details.name));
        let item = match (is_in(Namespace::Type), is_in(Namespace::Value)) {
            (true, false) => quote!(pub enum #name {}),
            (true, true) => quote!(pub struct #name(());),
            // A call that is written later must not compile, and then do nothing.
            (false, _) => quote!(pub fn #name(bundle_again_to_use_this: ()) {}),
        };
        let items = self.changes.additions.in_modules.entry(details.scope).or_default();
        items.insert(generate::lines(item));
    }

    /// Whether `unit` is made by a macro and hides a glob's name. rustc re-exports what a glob
    /// supplies before it expands the calls beside that glob, and does not take it back. See
    /// `macros/made-item-hides-a-glob.case`.
    fn hides_a_glob_too_late(&self, unit: UnitId) -> bool {
        let (model, Unit { scope, name, .. }) = (self.model, &self.model[unit]);
        let hides = |binding: &Binding, namespace| {
            binding.unit == unit
                && binding.namespace.is_none_or(|it| it == namespace)
                && self
                    .suppliers(*scope, (name, namespace))
                    .iter()
                    .any(|(_, found, _)| found.defs != [Def::Unit(unit)])
        };
        model.call_of(unit).is_some()
            && !model[*scope].is_block
            && model[*scope].bindings_of(name).iter().any(|binding| {
                binding.visibility != Visibility::Public
                    && Namespace::ALL.into_iter().any(|namespace| hides(binding, namespace))
            })
            && !self.live.libraries(model).is_empty()
    }

    fn leave_out_if_dead(&mut self, unit: UnitId) {
        let (model, details) = (self.model, &self.model[unit]);
        let is_dead = match details.kind {
            Kind::Disabled => {
                details.is_for_another_system() && model.crate_of(unit) != CrateId::SOLUTION
            }
            _ => !self.live.has(unit),
        };
        if is_dead {
            self.changes.written_out.extend(model.call_of(unit));
            // A statement's call is printed with the code around it, whether or not it is live.
            if matches!(details.kind, Kind::Site(Site { form: Form::Statement, .. })) {
                details.children().into_iter().for_each(|child| self.leave_out_if_dead(child));
            }
        }
    }

    fn must_be_public(&self, unit: UnitId) -> bool {
        let details = &self.model[unit];
        match self.layout.style {
            // A path to a definition now leads through modules that a re-export used to skip.
            Style::Pieces | Style::Pasted if details.module().is_some() => !details.is_nested,
            // The code that used it is now in another module.
            Style::Pieces if self.layout.dissolved.contains(&details.scope) => true,
            Style::Pasted => false,
            _ => details.is_exposed(),
        }
    }

    /// Lets the solution follow the imports that put snippets in its scope.
    pub(super) fn expose_route(&mut self, references: &[Reference]) {
        let steps = references.iter().flat_map(|it| &it.resolution.steps);
        let mut units: Vec<_> = steps.flat_map(|step| &step.defs).filter_map(Def::unit).collect();
        units
            .retain(|&it| self.model.crate_of(it) != CrateId::SOLUTION && !self.must_be_public(it));
        units.into_iter().for_each(|unit| self.expose(unit, false));
    }

    fn expose(&mut self, unit: UnitId, with_fields: bool) {
        let (model, Some(item)) = (self.model, &self.model[unit].node) else { return };
        let has_visibility = match model[unit].kind {
            Kind::Member(_) => model
                .container(unit)
                .is_some_and(|it| matches!(model[it].kind, Kind::Impl { of_trait: false, .. })),
            Kind::Module(_)
            | Kind::Struct
            | Kind::Enum { .. }
            | Kind::Alias
            | Kind::Trait
            | Kind::Function
            | Kind::Constant => true,
            _ => false,
        };
        if has_visibility {
            for field in item.fields().into_iter().filter(|_| with_fields) {
                self.make_public(
                    item.tokens(),
                    &field.vis,
                    &field.attrs,
                    spans::extent(field).start,
                );
            }
            self.make_public(
                item.tokens(),
                item.visibility(),
                item.attributes(),
                item.range().start,
            );
        }
    }

    /// Makes the item or field that begins at `start` public.
    fn make_public(
        &mut self,
        tokens: &TokenList,
        visibility: &syn::Visibility,
        attributes: &[syn::Attribute],
        start: usize,
    ) {
        let edit = match visibility {
            syn::Visibility::Public(_) => return,
            syn::Visibility::Restricted(it) => {
                Edit::replace(tokens.ids_of(it), "pub", Effect::Restructure)
            }
            syn::Visibility::Inherited => {
                let mut at = attributes.last().map_or(start, |it| meta::extent_of(it).end);
                // Attributes that are made of doc comments are in no tree.
                while !tokens[at].is_visible() || tokens.text(at) == "#" {
                    at = if tokens.text(at) == "#" { tokens.after(at + 1) } else { at + 1 };
                }
                Edit::before(tokens.id(at), "pub ")
            }
        };
        self.changes.write_out_around(self.model, tokens.id(start));
        self.changes.edits.push(edit);
    }
}
