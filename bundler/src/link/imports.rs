//! Imports. One of a lone name also binds that name, so it cannot just be respelled.
//!
//! ```text
//! use algo; // becomes `use crate::algo::{self};`, which takes no function `algo`
//! ```

use super::Linker;
use super::paths::FirstSegment;
use crate::base::name::{Name, spelled};
use crate::defs::*;
use crate::project::CrateId;
use crate::syntax::edit::{Edit, Effect};

/// Imports the module at `path`, and no function or macro of its name.
pub(super) fn module_as(path: &str, name: Name) -> String {
    match path.rsplit("::").next() {
        Some("crate") => format!("crate as {}", spelled(name)),
        Some(last) if last == spelled(name) => format!("{path}::{{self}}"),
        _ => format!("{path}::{{self as {}}}", spelled(name)),
    }
}

impl Linker<'_> {
    pub(super) fn link_import(&mut self, unit: UnitId, references: &[Reference]) {
        let (model, details) = (self.model, &self.model[unit]);
        let (Some(import), Some(tree), Some(reference)) =
            (details.import(), &details.node, references.first())
        else {
            return;
        };
        if details.parent.is_some_and(|item| self.is_rerouted(item)) {
            return;
        }
        if details.is_snippet_import {
            self.expose_route(references);
        }
        let Some(last) = import.path.segments.last() else {
            if import.is_empty_group {
                return;
            }
            // In edition 2015, `use *;` imports the crate's root.
            let root = self.layout.path_to_crate(model.crate_of(unit));
            return self.changes.edits.push(Edit::replace(
                tree.ids(),
                format!("{root}::*"),
                Effect::Respell,
            ));
        };

        let binds_its_start =
            import.path.segments.len() == 1 && !import.is_glob && !import.is_empty_group;
        let names_itself = !import.is_glob && import.path.is_root_name(details.name);
        if (binds_its_start || names_itself) && self.is_in_root_already(unit) {
            self.changes.additions.left_out.insert(unit);
        } else if binds_its_start && import.own_self.is_none() {
            self.link_lone_import(unit, references);
        } else {
            // If a function or macro has the crate's name, the import means that.
            let reference = references
                .iter()
                .rfind(|it| it.resolution.is_complete && self.ends_at_a_renamed_crate(reference))
                .unwrap_or(reference);
            let first_segment = self.first_segment_of(reference);
            let last_step = reference.resolution.steps.get(import.path.segments.len() - 1);
            let loses_its_name = match &first_segment {
                FirstSegment::Becomes(text) if binds_its_start => {
                    text.rsplit("::").next() != Some(&spelled(last.name))
                }
                _ => last_step.and_then(|step| self.new_name_at(step, last.name)).is_some(),
            };
            if loses_its_name && !import.is_renamed && !import.is_glob {
                let keeps_name = Edit::after(
                    import.own_self.unwrap_or(last.token),
                    format!(" as {}", spelled(details.name)),
                );
                self.changes.write_out_around(model, last.token);
                self.changes.edits.push(Edit { effect: Effect::Respell, ..keeps_name });
            }
            self.respell(&import.path, first_segment);
            self.rename_earlier_crates(reference);
        }
    }

    /// Whether the import or `extern crate` gives the root a name that a crate's module has.
    pub(super) fn is_in_root_already(&self, unit: UnitId) -> bool {
        let (model, details) = (self.model, &self.model[unit]);
        let is_its_module = |def: &Def| {
            def.unit().is_some_and(|it| {
                model[it].parent.is_none()
                    && self.layout.name_of(model.crate_of(it)) == details.name
            })
        };
        details.scope == model.root(CrateId::SOLUTION)
            && model.meaning(unit, Namespace::Type).defs.iter().any(is_its_module)
    }

    fn link_lone_import(&mut self, unit: UnitId, references: &[Reference]) {
        let (model, details) = (self.model, &self.model[unit]);
        let (Some(import), Some(tree)) = (details.import(), &details.node) else { return };
        let (first, as_written) = (import.path.first(), import.spelled(details.name));
        let mut leaves = Vec::new();
        let mut takes_all_from: Option<ScopeId> = None;
        for reference in references.iter().filter(|it| it.resolution.is_complete) {
            let (start, target) = (reference.resolution.start, reference.targets()[0]);
            let is_hidden =
                self.leaking.contains(first) && model.crate_of(unit) != CrateId::SOLUTION;
            let leaf = match (start, target.unit().and_then(|it| self.global_path(it))) {
                (Start::Textual | Start::MacroUse, global) => {
                    let comes_too = takes_all_from.is_some_and(|it| {
                        model.lookup(it, first, Namespace::Macro, it).defs.contains(&target)
                    });
                    let path = global
                        .or_else(|| self.path_to(target).filter(|_| start == Start::MacroUse));
                    if comes_too {
                        continue;
                    }
                    path.map_or(as_written.clone(), |path| import.renamed(&path, details.name))
                }
                (Start::Scope(scope), _) if is_hidden && !model[scope].is_block => {
                    import.renamed(&format!("self::{}", spelled(first)), details.name)
                }
                (Start::Extern | Start::Root(_), _) => match self.first_segment_of(reference) {
                    FirstSegment::Becomes(path) if target.unit().is_some() => {
                        module_as(&path, details.name)
                    }
                    FirstSegment::Becomes(path) => import.renamed(&path, details.name),
                    _ => as_written.clone(),
                },
                _ => match self.first_segment_of(reference) {
                    FirstSegment::Becomes(path) => import.renamed(&path, details.name),
                    _ => as_written.clone(),
                },
            };
            takes_all_from =
                takes_all_from.or(if let Start::Scope(scope) = start { Some(scope) } else { None });
            leaves.extend((!leaves.contains(&leaf)).then_some(leaf));
        }
        let text = match &leaves[..] {
            [] => return,
            [only] if *only == as_written => return,
            [only] => only.clone(),
            several => format!("{{{}}}", several.join(", ")),
        };
        self.changes.write_out_around(model, tree.first_id());
        let outer_colon = import.path.global.filter(|colon| !tree.ids().contains(colon));
        self.changes.edits.extend(
            outer_colon.map(|colon| Edit::replace(colon..colon.plus(2), "", Effect::Respell)),
        );
        self.changes.edits.push(Edit::replace(tree.ids(), text, Effect::Respell));
    }

    /// An `extern crate` of a crate that is now a module becomes an import, or nothing.
    pub(super) fn link_extern_crate(&mut self, unit: UnitId) {
        let (model, details) = (self.model, &self.model[unit]);
        let (Kind::ExternCrate { target }, Some(item)) = (&details.kind, &details.node) else {
            return;
        };
        let Some(syn::Item::ExternCrate(syntax)) = item.item() else { return };
        let declaration = item.tokens().id_at(syntax.extern_token.span)
            ..item.tokens().id_at(syntax.semi_token.span);
        let is_own = model.crate_of(unit) == CrateId::SOLUTION;
        let known = model.graph[model.crate_of(unit)].dependencies.get(target).copied();
        let krate =
            if *target == "self" { Some(model.crate_of(unit)).filter(|_| !is_own) } else { known };
        let text = match krate {
            None => None,
            Some(krate) if model.graph[krate].is_excluded() => {
                let real = model.graph[krate].name;
                (real != *target)
                    .then(|| format!("extern crate {} as {}", spelled(real), spelled(details.name)))
            }
            Some(_) if !self.live.has(unit) || self.is_in_root_already(unit) => {
                return self.changes.edits.push(Edit::remove(item.ids()));
            }
            Some(krate) => {
                // Other modules reached the crate through it, and now name it themselves.
                let allowance = Edit::before(item.first_id(), "#[allow(unused_imports)] ");
                self.changes.edits.extend(is_own.then_some(allowance));
                Some(format!("use {}", module_as(&self.layout.path_to_crate(krate), details.name)))
            }
        };
        if !is_own || krate.is_some_and(|it| !model.graph[it].is_excluded()) {
            self.changes
                .edits
                .extend(model.attributes(unit).named("macro_use").map(Attribute::removal));
        }
        self.changes
            .edits
            .extend(text.map(|text| Edit::replace(declaration, text, Effect::Restructure)));
    }
}
