//! Keeps a module from showing a name that it does not have in the end.
//!
//! rustc resolves imports in rounds, and an import takes what a module shows at the time. A crate
//! is complete before another looks into it, but a module of the bundle is not. An outsider may
//! then find a name private, as only the narrower of two globs has brought it so far: see
//! `globs/narrow-before-wide.case`. Or it may get a glob's name, as the private import that hides
//! it is still to come: see `globs/hidden-by-slow-import.case`.
//!
//! In both cases the glob adds nothing by that name. So it is led through a filter: a module that
//! re-exports all but that name.
//!
//! ```text
//! mod __screen_1 { pub use super::a::*; fn f() {} }
//! use self::__screen_1::*; // was `use a::*;`
//! ```

use super::Linker;
use super::Risk;
use crate::base::name::{absolute_path, spelled};
use crate::defs::*;
use crate::project::CrateId;
use crate::syntax::edit::Edit;
use crate::syntax::generate::{self, code};
use proc_macro2::TokenStream;
use quote::quote;
use rustc_hash::FxHashSet;
use std::collections::{BTreeMap, BTreeSet};

/// A private item that hides a glob's name from outsiders.
pub(super) fn blank((name, namespace): Key) -> TokenStream {
    let name = code(spelled(name));
    match namespace {
        Namespace::Type => quote!(struct #name {}),
        Namespace::Value => quote!(fn #name() {}),
        Namespace::Macro => quote!(use ::std::line as #name;),
    }
}

impl Linker<'_> {
    pub(super) fn filter_globs(&mut self) {
        let (model, live) = (self.model, self.live);
        if !self.layout.dissolved.is_empty() || live.libraries(model).is_empty() {
            return;
        }
        let facts = live.units.iter().flat_map(|&unit| live.facts(model, unit));
        let references = facts.flat_map(|it| &it.references);
        let is_early = |it: &&Reference| match it.role {
            Role::Call => !it.path.is_lone(),
            role => role == Role::Import,
        };
        let (mut supplied, mut hidden) = (BTreeSet::new(), BTreeSet::new());
        for reference in references.filter(is_early) {
            for (key, step) in reference.lookups() {
                let globs = step.via.iter().filter(|&&it| model[it].is_glob());
                let modules = globs.map(|&glob| model[glob].scope);
                let mut others =
                    modules.filter(|&it| !model.is_within(reference.scope, it)).peekable();
                if others.peek().is_some() && !self.is_there_in_one_round(step) {
                    supplied.extend(others.map(|module| (module, key, reference.scope)));
                }
                let hiders = step.shadows.iter().map(|it| it.binding).filter(|&it| {
                    live.has(it) && model[it].import().is_some_and(|import| !import.is_glob)
                });
                hidden.extend(hiders.filter(|_| step.defs.is_empty()).map(|import| (import, key)));
            }
        }
        let mut filters = BTreeMap::<_, BTreeSet<_>>::new();
        for (module, key, outsider) in supplied {
            for (glob, is_surely_needless) in self.too_narrow_globs(module, key, outsider) {
                match is_surely_needless {
                    true => drop(filters.entry(glob).or_default().insert(key)),
                    false => self.warn_of_order(glob),
                }
            }
        }
        for (import, key) in hidden {
            for glob in self.globs_hidden_by(import, key) {
                filters.entry(glob).or_default().insert(key);
            }
        }
        for (glob, key) in self.hide_yielded_names() {
            filters.entry(glob).or_default().insert(key);
        }
        for (glob, keys) in filters {
            self.add_filter(glob, &keys).unwrap_or_else(|| self.warn_of_order(glob));
        }
    }

    fn warn_of_order(&mut self, glob: UnitId) {
        if let Some(tree) = &self.model[glob].node {
            self.warn(
                "the glob",
                tree.first_id(),
                "may be resolved too early in one file",
                Risk::OtherMeaning,
            );
        }
    }

    /// Whether the imports behind `found` are of one crate and wait for no others.
    fn is_there_in_one_round(&self, found: &Found) -> bool {
        let model = self.model;
        let is_import = |&it: &UnitId| model[it].import().is_some();
        let is_waited_for =
            |it: &UnitId| is_import(it) || matches!(model[*it].kind, Kind::Export { .. });
        found.via.iter().copied().filter(is_import).all(|import| {
            let mut steps = model.facts(import).references.iter().flat_map(Reference::lookups);
            model.crate_of(import) == model.crate_of(found.via[0])
                && model.call_of(import).is_none()
                && steps.all(|(_, step)| !step.via.iter().any(is_waited_for))
        })
    }

    /// Each live glob of `module` that supplies `key`, with that supply and who can see it.
    pub(super) fn suppliers(&self, module: ScopeId, key: Key) -> Vec<(UnitId, Found, Visibility)> {
        let supply = |glob: Binding| {
            let (found, visibility) =
                self.model.supply_of(&glob, key.0, key.1, &|unit| self.live.has(unit))?;
            Some((glob.unit, found, visibility))
        };
        self.model[module].globs().into_iter().filter_map(supply).collect()
    }

    /// The globs of `module` that keep `key` from `outsider` while another gives it the same, and
    /// whether that one is there on every judge.
    fn too_narrow_globs(
        &self,
        module: ScopeId,
        key: Key,
        outsider: ScopeId,
    ) -> Vec<(UnitId, bool)> {
        let model = self.model;
        let (narrow, wide): (Vec<_>, Vec<_>) =
            self.suppliers(module, key).into_iter().partition(|(_, _, visibility)| {
                matches!(*visibility, Visibility::Within(it) if !model.is_within(outsider, it))
            });
        let is_sure = |route: &Found| route.via.iter().all(|&it| !model[it].condition.is_optional);
        let with_a_rival = |(glob, found, _): (UnitId, Found, Visibility)| {
            let routes = wide.iter().map(|(_, other, _)| other);
            let rivals =
                routes.filter(|it| it.defs == found.defs && !self.relies_on(&it.via, glob, key));
            Some((glob, rivals.map(is_sure).max()?))
        };
        narrow.into_iter().filter_map(with_a_rival).collect()
    }

    fn globs_hidden_by(&self, import: UnitId, key: Key) -> Vec<UnitId> {
        let globs = self.suppliers(self.model[import].scope, key).into_iter().map(|it| it.0);
        globs.filter(|&glob| !self.relies_on(&[import], glob, key)).collect()
    }

    /// Whether the path of one of `imports`, or of one that they lead through, takes `key` from
    /// `glob`. See `globs/needs-its-narrower-twin.case`.
    fn relies_on(&self, imports: &[UnitId], glob: UnitId, key: Key) -> bool {
        let (model, mut pending, mut seen) = (self.model, imports.to_vec(), FxHashSet::default());
        while let Some(unit) = pending.pop() {
            if model[unit].import().is_none() || !seen.insert(unit) {
                continue;
            }
            for (sought, step) in model.facts(unit).references.iter().flat_map(Reference::lookups) {
                if sought == key && step.via.contains(&glob) {
                    return true;
                }
                pending.extend(&step.via);
            }
        }
        false
    }

    /// Replaces `glob` with a glob of a filter that drops `keys`; None if that cannot be done.
    fn add_filter(&mut self, glob: UnitId, keys: &BTreeSet<Key>) -> Option<()> {
        let (model, module) = (self.model, self.model[glob].scope);
        let is_own = model.crate_of(glob) == CrateId::SOLUTION;
        if is_own && (model.call_of(glob).is_some() || model[glob].is_snippet_import) {
            return None;
        }
        let globs = model[module].globs().into_iter().filter(|it| self.live.has(it.unit));
        let (number, binding) = (1..).zip(globs).find(|(_, it)| it.unit == glob)?;
        let (source, item) =
            (self.source_from_inside(glob)?, model[model[glob].parent?].node.as_ref()?);
        let predicate = model.predicate_of(glob).filter(|_| model[glob].condition.is_optional);
        let condition = generate::cfg(predicate);
        let visibility = match binding.visibility {
            Visibility::Public => quote!(pub),
            Visibility::Within(scope) if scope == module => quote!(),
            Visibility::Within(scope) => {
                let path = code(absolute_path(&self.layout.place_of(model, scope)));
                quote!(pub(in #path))
            }
        };
        let blanks = keys.iter().copied().map(blank);
        let (name, source) = (code(format!("__screen_{number}")), code(source));
        let filter = quote!(#condition mod #name { pub use #source::*; #(#blanks)* });
        let import = quote!(#condition #visibility use self::#name::*;);
        self.changes.additions.left_out.insert(glob);
        if is_own {
            let text =
                generate::one_line(quote!(#[allow(warnings)] #filter #[allow(warnings)] #import));
            self.changes.edits.push(Edit::after(item.tokens().id(item.range().end - 1), text));
        } else {
            let items = self.changes.additions.in_modules.entry(module).or_default();
            items.insert(generate::lines(quote!(#filter #import)));
        }
        Some(())
    }

    /// The path of `glob`, as a child of its module must spell it.
    fn source_from_inside(&self, glob: UnitId) -> Option<String> {
        let (model, reference) = (self.model, self.model.facts(glob).references.first()?);
        let mut path = match reference.resolution.start {
            Start::InRoot(krate) => self.layout.path_to_crate(krate),
            _ => "super".to_owned(),
        };
        for ((name, _), step) in reference.lookups() {
            match step.defs.first()?.unit()? {
                root if model[root].parent.is_none() => {
                    path = self.layout.path_to_crate(model.crate_of(root));
                }
                _ if name == "self" => {}
                _ => path = format!("{path}::{}", spelled(name)),
            }
        }
        Some(path).filter(|_| !reference.path.segments.is_empty())
    }
}
