//! Stage 6: live code becomes text.

pub mod credit;
pub mod printer;
pub mod region;
pub mod stats;

use crate::base::edition::Edition;
use crate::base::syntax::{Name, ident};
use crate::load::{Kind, UnitId};
use crate::project::{CrateId, Provenance, manifest};
use crate::relocate::solution::inline;
use printer::Printer;
use std::collections::BTreeSet;

/// Keeps rustfmt out. A plain `#[rustfmt::skip]` would make rustc treat the module as the output
/// of a macro, whose exported macros no path may name.
const SKIP_FORMATTING: &str = "#[cfg_attr(any(), rustfmt::skip)]";

impl Printer<'_> {
    /// The libraries that have live code, in the order of their names.
    pub fn bundled_crates(&self) -> Vec<CrateId> {
        let (program, shaken) = (&*self.relocator.program, self.relocator.shaken);
        let is_live = |&krate: &CrateId| shaken.is_bundled(program, krate);
        let mut crates: Vec<_> = program.graph.ids().skip(1).filter(is_live).collect();
        crates.sort_by_key(|&krate| self.relocator.layout.module_of(krate));
        crates
    }

    /// Prints `krate` as a module, under its credit. `denied` are the solution's denied lints.
    pub fn crate_module(&mut self, krate: CrateId, denied: &BTreeSet<Name>) {
        let Some(name) = self.relocator.layout.module_of(krate) else { return };
        let root = self.relocator.program.root(krate);
        let start = self.text.len();
        self.contents(root);
        self.text.push_str("}\n");
        let lints = self.lints_to_allow(krate, &self.text[start..], denied).join(", ");
        let credit = credit::of(self.relocator.program, self.relocator.shaken, krate);
        self.insert(
            start,
            &format!("{credit}{SKIP_FORMATTING}\n#[allow({lints})]\npub mod {} {{\n", ident(name)),
        );
        self.modules.push((root, start..self.text.len()));
    }

    /// `warnings` covers all lints but those that are errors by default or by the solution's wish.
    pub fn lints_to_allow(
        &self,
        krate: CrateId,
        code: &str,
        denied: &BTreeSet<Name>,
    ) -> Vec<String> {
        let program = &*self.relocator.program;
        let mut lints = vec!["warnings".to_owned()];
        lints.extend(denied.iter().map(Name::to_string));
        lints.extend(manifest::allowed_lints(&program.graph[krate].package));
        let own = program[krate].attrs.iter().filter_map(|attr| attr.meta.require_list().ok());
        lints.extend(
            own.filter(|list| list.path.is_ident("allow")).map(|list| list.tokens.to_string()),
        );
        let statics = self.relocator.shaken.mutable_statics(program);
        if (code.contains("static mut") || statics.iter().any(|name| code.contains(name.as_str())))
            && self.relocator.layout.edition.is_none_or(|edition| edition >= Edition::E2024)
        {
            lints.push("static_mut_refs".to_owned());
        }
        // Cargo caps the lints of other people's crates, so their authors may not have seen these.
        if program.graph[krate].package.provenance != Provenance::Local {
            if program.graph[krate].package.provenance == Provenance::Git {
                lints.extend(
                    ["arithmetic_overflow", "overflowing_literals", "unconditional_panic"]
                        .map(str::to_owned),
                );
            }
            if code.contains("*mut") {
                lints.extend(
                    ["dangerous_implicit_autorefs", "invalid_reference_casting"].map(str::to_owned),
                );
            }
            let has_lower_case_variant = |&unit: &UnitId| matches!(&program[unit].kind, Kind::Enum { variants } if variants.iter().any(|name| name.starts_with(char::is_lowercase)));
            lints.extend(
                program[krate]
                    .units
                    .iter()
                    .any(has_lower_case_variant)
                    .then(|| "bindings_with_variant_name".to_owned()),
            );
        }
        lints
    }

    /// Prints the `extern crate` items that the libraries need in the root.
    pub fn root_crates(&mut self) {
        let crates = self.bundled_crates();
        let (program, shaken) = (&*self.relocator.program, self.relocator.shaken);
        let may_be_2015 =
            self.relocator.layout.edition.is_none_or(|edition| edition == Edition::E2015);
        let is_needed = |name: &&Name| *name == "alloc" || *name == "core" && may_be_2015;
        let is_declared =
            |name: &&Name| program[CrateId::SOLUTION].extern_crates.contains_key(*name);
        let std_crates =
            shaken.std_crates.iter().filter(is_needed).filter(|name| !is_declared(name));
        let mut items: BTreeSet<_> =
            std_crates.map(|name| format!("extern crate {name};")).collect();
        for &unit in crates
            .iter()
            .flat_map(|&krate| &program[krate].macro_use)
            .filter(|&&unit| shaken.is_live(unit))
        {
            let Kind::ExternCrate { target } = &program[unit].kind else { continue };
            let target = program
                .dependency(program.crate_of(unit), target)
                .map(|krate| &program.graph[krate]);
            let excluded = target.filter(|target| target.is_excluded());
            items.extend(
                excluded.map(|target| {
                    format!("#[macro_use] extern crate {} as _;", ident(&target.name))
                }),
            );
        }
        for item in items {
            self.text += &format!("{SKIP_FORMATTING}\n#[allow(warnings)]\n{item}\n");
        }
    }

    /// Prints the imports that put snippets and crates in the solution's scope.
    pub fn root_imports(&mut self, declared: &[UnitId], added: &[syn::Item]) {
        let head = format!("{SKIP_FORMATTING}\n#[allow(unused)]\n");
        for &unit in declared {
            let start = self.text.len();
            self.unit(unit);
            if self.text.len() > start {
                self.insert(start, &head);
            }
        }
        for import in added {
            self.text += &format!("{head}{}\n", inline(import));
        }
    }
}
