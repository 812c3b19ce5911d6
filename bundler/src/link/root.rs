//! What the solution's root must say for the whole file.

use super::Linker;
use crate::base::edition::Edition;
use crate::base::name::Name;
use crate::defs::*;
use crate::project::{CrateId, manifest};
use crate::syntax::edit::{Edit, Effect};

fn root_attributes(model: &Model, krate: CrateId) -> Attributes {
    model.attributes(model[model.root(krate)].unit)
}

/// The lints that the solution makes errors, and that the libraries must be spared.
pub fn denied_lints(model: &Model) -> Vec<Name> {
    let attributes = root_attributes(model, CrateId::SOLUTION);
    attributes
        .list
        .iter()
        .filter(|it| matches!(it.name(), "deny" | "forbid"))
        .flat_map(|it| it.parts())
        .filter_map(|lint| lint.word())
        .filter(|&lint| lint != "warnings")
        .collect()
}

impl Linker<'_> {
    pub(super) fn link_root(&mut self) {
        let (model, libraries) = (self.model, self.live.libraries(self.model));
        let is_extern_crate = |&unit: &UnitId| matches!(model[unit].kind, Kind::ExternCrate { .. });
        model[CrateId::SOLUTION]
            .units()
            .into_iter()
            .filter(is_extern_crate)
            .for_each(|unit| self.link_extern_crate(unit));
        self.changes
            .written_out
            .extend(self.changes.additions.left_out.iter().filter_map(|&unit| model.call_of(unit)));

        let own = root_attributes(model, CrateId::SOLUTION);
        // `allow` cannot override `forbid`.
        let forbids = own.named("forbid").filter(|_| !libraries.is_empty());
        self.changes.edits.extend(
            forbids
                .map(|it| Edit::replace_one(it.tokens.id(it.range.start), "deny", Effect::Rename)),
        );

        let limit_of = |krate| {
            root_attributes(model, krate)
                .named("recursion_limit")
                .find_map(|it| it.value()?.parse::<u64>().ok())
        };
        let limit = libraries
            .iter()
            .copied()
            .filter_map(limit_of)
            .max()
            .filter(|_| !own.has("recursion_limit"));
        let mut lints = manifest::allowed_lints(&model.graph[CrateId::SOLUTION].package);
        lints.extend(self.calls_macro_with_static_mut().then(|| "static_mut_refs".to_owned()));
        // Older compilers do not know this lint.
        lints.extend(
            self.hides_a_reexport(&libraries)
                .then(|| "unknown_lints, hidden_glob_reexports".to_owned()),
        );
        lints.retain(|lint| !own.allowed_errors().iter().any(|allowed| lint.ends_with(allowed)));
        lints.dedup();
        let limit = limit.map(|limit| format!("#![recursion_limit = \"{limit}\"] "));
        let added: String = limit
            .into_iter()
            .chain(lints.iter().map(|lint| format!("#![allow({lint})] ")))
            .collect();
        let file = model[model.root(CrateId::SOLUTION)]
            .file()
            .filter(|it| !added.is_empty() && !it.tokens.is_empty());
        self.changes.edits.extend(file.map(|file| Edit {
            effect: Effect::Respell,
            ..Edit::before(file.tokens.first, added)
        }));
    }

    /// Whether a private name of the solution may hide one that its `pub use algo::*;` supplies.
    /// rustc warns of that only within one crate. See `lints/added-import.case`.
    fn hides_a_reexport(&self, libraries: &[CrateId]) -> bool {
        let model = self.model;
        let reexports_bundled_code = |glob: &Binding| {
            let source = model.resolve_import(glob.unit, Namespace::Type);
            glob.visibility == Visibility::Public
                && source.targets().iter().any(|def| def.unit().is_some())
        };
        let has_private_names = |module: ScopeId| {
            let is_private = |it: &Binding| it.visibility != Visibility::Public;
            let mut names = model[module].names().into_iter().filter(|&name| name != "main");
            names.any(|name| model[module].bindings_of(name).iter().any(is_private))
        };
        let mut modules =
            model[CrateId::SOLUTION].units().into_iter().filter_map(|unit| model[unit].module());
        !libraries.is_empty()
            && modules.any(|module| {
                model[module].globs().iter().any(reexports_bundled_code)
                    && has_private_names(module)
            })
    }

    /// Lints are silent in another crate's macro, but not once it is in the same file.
    fn calls_macro_with_static_mut(&self) -> bool {
        let model = self.model;
        let is_static_mut = |def: &Def| def.unit().is_some_and(|it| model[it].is_static_mut());
        let own = self.live.units.iter().filter(|&&unit| model.crate_of(unit) == CrateId::SOLUTION);
        let mut references = own.flat_map(|&unit| &model.facts(unit).references);
        self.layout.edition >= Some(Edition::E2024)
            && references.any(|it| {
                it.targets().iter().any(is_static_mut)
                    && model.written(it.path.segments[0].token).0.krate != CrateId::SOLUTION
            })
    }
}
