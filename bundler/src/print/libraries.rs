//! Crates as modules, and the other items of a bundle's marked region.

use super::{Linked, Writer, credit};
use crate::base::edition::Edition;
use crate::base::name::{Name, spelled};
use crate::defs::{Def, Kind, UnitId, root_names};
use crate::project::{CrateId, Provenance, manifest};
use crate::syntax::generate::{self, code};
use quote::quote;
use std::collections::BTreeSet;

/// Keeps rustfmt out. A plain `#[rustfmt::skip]` would make rustc treat the module as the output
/// of a macro, whose exported macros no path may name.
const SKIP_FORMATTING: &str = "#[cfg_attr(any(), rustfmt::skip)]";

impl Writer<'_> {
    /// Prints each library that has live code, in the order of their names. `denied` are the lints
    /// that the solution makes errors.
    pub fn libraries(&mut self, denied: &[Name]) {
        let Linked { model, live, layout, .. } = self.linked;
        let mut crates = live.libraries(model);
        crates.sort_by_key(|&krate| layout.name_of(krate));
        for krate in crates {
            self.out.end_line();
            let (start, root, name) =
                (self.out.text.len(), model.root(krate), spelled(layout.name_of(krate)));
            let (credit, allowance) =
                (credit::of(model, live, krate), self.linked.allowance(model[root].unit, denied));
            // Where the `#![cfg]` of its root is off, a crate is still there, and empty.
            let condition = model.predicate_of(model[root].unit).map_or(String::new(), |guard| {
                format!("#[cfg(not({guard}))]\npub mod {name} {{}}\n#[cfg({guard})]\n")
            });
            self.out.lines(&format!(
                "{credit}{condition}{SKIP_FORMATTING}\n{allowance}pub mod {name} {{"
            ));
            self.contents(root);
            self.relay(krate);
            self.out.lines("}\n");
            self.spans.push((model[root].unit, start..self.out.text.len()));
        }
    }

    fn relay(&mut self, krate: CrateId) {
        let Linked { model, live, plan, .. } = self.linked;
        let macros = plan
            .additions
            .relayed
            .get(&krate)
            .into_iter()
            .flatten()
            .filter(|&&(unit, _)| live.has(unit));
        let guards: BTreeSet<_> = macros.map(|(_, name)| name).collect();
        if !guards.is_empty() {
            let (name, guards) =
                (code(root_names::unhidden(model.bases[krate.0])), guards.iter().map(code));
            self.out.lines(&generate::lines(
                quote!(pub mod #name { pub use crate::*; #(struct #guards;)* }),
            ));
        }
    }

    /// Prints what the libraries need in the root.
    pub fn root_items(&mut self) {
        for item in &self.linked.plan.additions.in_root {
            self.out.lines(&format!("{SKIP_FORMATTING}\n#[allow(warnings)]\n{item}\n"));
        }
    }

    /// Prints what is live of the items that put snippets in the solution's scope.
    pub fn snippet_imports(&mut self, items: &[UnitId]) {
        let is_printed = |&&item: &&UnitId| self.linked.stays(item);
        for &item in items.iter().filter(is_printed).collect::<Vec<_>>() {
            self.out.lines(&format!("{SKIP_FORMATTING}\n#[allow(unused)]"));
            self.unit(item, Some(0));
            self.out.end_line();
        }
    }
}

impl Linked<'_> {
    /// The attribute for the code in `unit`. `warnings` covers all lints but those that are errors
    /// by default or by the solution's wish.
    pub fn allowance(&self, unit: UnitId, denied: &[Name]) -> String {
        let (model, krate) = (self.model, self.model.crate_of(unit));
        let package = &model.graph[krate].package;
        let of_manifest = manifest::allowed_lints(package);
        let mut lints: Vec<&str> = [&["warnings"], denied].concat();
        lints.extend(of_manifest.iter().map(String::as_str));
        lints.extend(
            model
                .holders(unit)
                .filter(|&it| model[it].module().is_some())
                .flat_map(|it| model.attributes(it).allowed_errors()),
        );
        let own = || self.live.units.iter().copied().filter(move |&it| model.crate_of(it) == krate);
        if self.layout.edition.is_none_or(|edition| edition >= Edition::E2024)
            && self.uses_static_mut(krate)
        {
            lints.push("static_mut_refs");
        }
        // Cargo caps the lints of other people's crates, so their authors may not have seen these.
        if package.provenance == Provenance::Git {
            lints.extend(["arithmetic_overflow", "overflowing_literals", "unconditional_panic"]);
        }
        if package.provenance != Provenance::Local {
            let mut files = own().filter_map(|it| model[model[it].module()?].file());
            if files.any(|file| model.written(file.tokens.first).0.text().contains("*mut")) {
                lints.extend(["dangerous_implicit_autorefs", "invalid_reference_casting"]);
            }
            let has_lower_case_variant = |unit: UnitId| matches!(&model[unit].kind, Kind::Enum { variants } if variants.iter().any(|it| it.starts_with(char::is_lowercase)));
            lints.extend(own().any(has_lower_case_variant).then_some("bindings_with_variant_name"));
        }
        let mut seen = Vec::new();
        lints.retain(|lint| {
            !seen.contains(lint) && {
                seen.push(*lint);
                true
            }
        });
        format!("#[allow({})]\n", lints.join(", "))
    }

    fn uses_static_mut(&self, krate: CrateId) -> bool {
        let own = self.live.units.iter().filter(|&&unit| self.model.crate_of(unit) == krate);
        let mut references =
            own.flat_map(|&unit| self.live.facts(self.model, unit)).flat_map(|it| &it.references);
        references.any(|it| {
            it.targets().iter().filter_map(Def::unit).any(|it| self.model[it].is_static_mut())
        })
    }
}
