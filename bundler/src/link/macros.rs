//! The names of macros. An exported one lands in the root wherever it is written, so it gets a name
//! that is unique there, and the module that had it imports it under the old one.
//!
//! ```text
//! #[macro_export] macro_rules! __algo__chmax { .. }
//! pub use crate::__algo__chmax as chmax;
//! ```

use super::Risk;
use super::layout::Style;
use super::{Layout, Linker};
use crate::base::name::{Name, absolute_path, intern, spelled};
use crate::base::std_names;
use crate::defs::*;
use crate::project::CrateId;
use crate::reach::Live;
use crate::syntax::edit::{Edit, Effect};
use crate::syntax::generate::{self, code};
use quote::quote;
use rustc_hash::FxHashSet;

/// The macros that a `use` re-exports, if the edition may be 2015, which does not allow that.
pub(super) fn passed_on(model: &Model, live: &Live, layout: &Layout) -> FxHashSet<UnitId> {
    let is_import = |&&unit: &&UnitId| {
        model[unit].import().is_some() && model.crate_of(unit) != CrateId::SOLUTION
    };
    let imports = live.units.iter().filter(|_| layout.may_be_2015()).filter(is_import);
    let resolved = imports
        .map(|&unit| model.resolve_import(unit, Namespace::Macro))
        .filter(|it| it.start == Start::Textual);
    resolved.flat_map(|it| it.targets().to_vec()).filter_map(|def| def.unit()).collect()
}

/// Whether the macros that have names in the root must be imported through a relay.
///
/// Until the root's globs are resolved, rustc cannot tell that an import from there brings no type.
/// So if one of them leads through a module that has a macro's name, the two wait for each other.
/// The relay is a module with a private struct of each name, past which only the macro comes. See
/// `macros/named-like-a-module.case`.
pub(super) fn need_a_relay(model: &Model, live: &Live, layout: &Layout) -> bool {
    let is_macro = |unit: UnitId| match model[unit].kind {
        Kind::Export { .. } => true,
        Kind::Import(_) => model
            .resolve_import(unit, Namespace::Macro)
            .targets()
            .iter()
            .any(|def| def.unit().is_some()),
        _ => false,
    };
    let names: FxHashSet<_> =
        live.units.iter().filter(|&&unit| is_macro(unit)).map(|&unit| model[unit].name).collect();
    let is_blocked = |reference: &Reference| {
        let steps = reference.path.segments.iter().zip(&reference.resolution.steps);
        let mut holders = steps.filter(|(_, step)| {
            step.defs.iter().any(|def| def.unit().is_some_and(|it| model[it].holds_names()))
        });
        holders.any(|(segment, step)| names.contains(segment.name) && step.via.len() > 1)
    };
    let references =
        live.units.iter().flat_map(|&unit| live.facts(model, unit)).flat_map(|it| &it.references);
    layout.style == Style::Bundle
        && !names.is_empty()
        && references.filter(|it| matches!(it.role, Role::Import | Role::Call)).any(is_blocked)
}

/// The names of the macros in textual scope at the end of the solution's root.
pub(super) fn leaking(model: &Model, live: &Live) -> FxHashSet<Name> {
    let (mut names, mut pending) =
        (FxHashSet::default(), vec![model[model.root(CrateId::SOLUTION)].unit]);
    while let Some(module) = pending.pop() {
        for unit in model.contents(module).into_iter().filter(|&unit| live.has(unit)) {
            match model[unit].kind {
                Kind::Macro(_) => {
                    names.insert(model[unit].name);
                }
                Kind::Module(_) if model.attributes(unit).has("macro_use") => pending.push(unit),
                _ => {}
            }
        }
    }
    names
}

impl Linker<'_> {
    /// The name that the macro `definition` has in the root, if it gets one.
    pub(super) fn global_name(&self, definition: UnitId) -> Option<Name> {
        let (model, krate) = (self.model, self.model.crate_of(definition));
        let (details, export) = (&model[definition], model[definition].as_macro()?.export());
        let leaves_its_piece = || {
            let is_open = self.layout.dissolved.contains(&details.scope)
                || model.attributes(model[details.scope].unit).has("macro_use");
            self.layout.is_in_pieces() && !details.is_nested && is_open
        };
        let is_global =
            export.is_some() || self.passed_on.contains(&definition) || leaves_its_piece();
        if krate == CrateId::SOLUTION || self.layout.style == Style::Pasted || !is_global {
            return None;
        }
        let module = model.module_of(export.map_or(details.scope, |it| model[it].scope));
        let mut path = [model.module_path(module), vec![details.name]].concat();
        if export.is_none() {
            // Those that `cfg` chooses between share a name.
            let is_earlier = |&other: &UnitId| {
                other < definition
                    && model.module_of(model[other].scope) == module
                    && !model[other].condition.is_optional
            };
            let earlier =
                model[krate].macros_named(details.name).into_iter().filter(is_earlier).count();
            let is_taken = model[module]
                .bindings_of(details.name)
                .iter()
                .any(|it| it.namespace == Some(Namespace::Macro));
            path.extend((earlier > 0 || is_taken).then(|| intern(&(earlier + 1).to_string())));
        }
        // Two copies of a module must not export a macro under one name.
        let moved =
            model.ancestors(details.scope).find_map(|it| self.layout.moved.get_key_value(&it));
        path.extend(
            moved
                .filter(|(it, _)| self.layout.copies.contains(it))
                .and_then(|(_, place)| place.last()),
        );
        let name = root_names::exported(model.bases[krate.0], &path);
        Some(if let Style::Held(holder) = self.layout.style {
            intern(&format!("__{holder}{name}"))
        } else {
            name
        })
    }

    /// The path to import a macro by, if it has a name in the root.
    pub(super) fn global_path(&self, definition: UnitId) -> Option<String> {
        let (name, krate) = (self.global_name(definition)?, self.model.crate_of(definition));
        Some(match self.are_relayed {
            true => format!(
                "{}::{}::{name}",
                self.layout.path_to_crate(krate),
                root_names::unhidden(self.model.bases[krate.0])
            ),
            false => format!("crate::{name}"),
        })
    }

    /// A path that means the macro `definition` anywhere in the file; None if it is only textual.
    pub(super) fn path_to_macro(&self, definition: UnitId) -> Option<String> {
        let (model, details) = (self.model, self.model[definition].as_macro()?);
        let module = details
            .export()
            .map(|export| model[export].scope)
            .filter(|it| !self.layout.dissolved.contains(it));
        let name = vec![model[definition].name];
        Some(absolute_path(&match (module, self.global_name(definition)) {
            (Some(module), _) => [self.layout.place_of(model, module), name].concat(),
            (None, Some(global)) => vec![global],
            (None, None) => details.is_exported.then_some(name)?,
        }))
    }

    /// Whether the library's call would find another macro in the bundle: the solution's, which
    /// stays in textual scope, or std's beside a glob. See `macros/leak-standard.case` and
    /// `macros/named-like-std.case`.
    pub(super) fn sees_a_new_macro(&self, reference: &Reference) -> bool {
        let name = reference.path.first();
        let clashes_with_std = matches!(reference.resolution.start, Start::Scope(_))
            && std_names::is_prelude_macro(name)
            && reference.resolution.steps.iter().any(|step| step.via.len() > 1);
        self.model[reference.scope].krate != CrateId::SOLUTION
            && (self.leaking.contains(name) || clashes_with_std)
    }

    /// Whether a call that found its `macro_rules!` in the text above finds the same through the
    /// `use .. as name;` beside that definition, and so needs no edit.
    pub(super) fn is_beside_its_export(&self, reference: &Reference) -> bool {
        let (model, name, module) =
            (self.model, reference.path.first(), self.model.module_of(reference.scope));
        let is_exported_here = |&unit: &UnitId| {
            model[unit]
                .as_macro()
                .and_then(Macro::export)
                .is_some_and(|it| model[it].scope == module)
        };
        let mut blocks = model.ancestors(reference.scope).take_while(|&it| it != module);
        reference.resolution.start == Start::Textual
            && !self.sees_a_new_macro(reference)
            && !self.layout.dissolved.contains(&module)
            && !std_names::is_prelude_macro(name)
            && model[model[module].krate].macros_named(name).iter().all(is_exported_here)
            && blocks
                .all(|block| model.lookup(block, name, Namespace::Macro, block).defs.is_empty())
    }

    /// What the lone name of a macro that is called must become.
    pub(super) fn macro_name(&mut self, reference: &Reference) -> Option<String> {
        let (model, token, name) =
            (self.model, reference.path.segments[0].token, spelled(reference.path.first()));
        let sees_a_new_macro = self.sees_a_new_macro(reference);
        // With both `#[macro_use] extern crate a;` and `use a::prelude::*;`, rustc may need the
        // first to expand what the glob waits for. A full path needs neither.
        let krate = model[reference.scope].krate;
        let had_a_fallback = reference.resolution.steps.iter().any(|step| step.via.len() > 1)
            && model.is_macro_used(krate, reference.path.first());
        let path_to = |def: &Def| match (reference.resolution.start, def.unit()) {
            (Start::Textual, Some(unit)) if self.global_name(unit).is_none() => None,
            (Start::InRoot(home), _) if !self.layout.dissolved.contains(&model.root(home)) => {
                Some(format!("{}::{name}", self.layout.path_to_crate(home)))
            }
            (Start::Textual | Start::MacroUse | Start::InRoot(_), _) => self.path_to(*def),
            (Start::Scope(_), Some(unit)) if had_a_fallback && self.global_name(unit).is_some() => {
                self.path_to(*def)
            }
            (Start::Scope(scope), _) if sees_a_new_macro && !model[scope].is_block => {
                Some(format!("self::{name}"))
            }
            _ => self.path_to(*def).filter(|_| sees_a_new_macro),
        };
        let mut paths: Vec<_> = reference.targets().iter().map(path_to).collect();
        paths.dedup();
        // Only a `macro_rules!` that is written out hides the solution's namesake. One that an
        // expansion defines is ambiguous with it.
        let is_unhidden = |def: &Def| {
            def.unit().is_some_and(|it| {
                reference.resolution.start != Start::Textual || model.call_of(it).is_some()
            })
        };
        match paths[..] {
            [] if sees_a_new_macro && std_names::is_prelude_macro(&name) => {
                return Some(format!("::std::{name}"));
            }
            [] if sees_a_new_macro => self.warn(
                &format!("`{name}!`"),
                token,
                "may be taken for the solution's macro of that name",
                Risk::OtherMeaning,
            ),
            [] => self.import_judges_macros(reference),
            [Some(ref path)] => {
                let is_direct = !path.starts_with("self::")
                    && !matches!(reference.resolution.start, Start::InRoot(_));
                self.changes.direct_calls.extend(is_direct.then_some(token));
                return paths.remove(0);
            }
            [None] if !sees_a_new_macro || !reference.targets().iter().any(is_unhidden) => {}
            _ if reference.role == Role::Call => {
                self.changes.written_out.extend(model.calls_named_by(token));
            }
            _ => self.warn(
                &format!("`{name}!`"),
                token,
                "has several definitions that no one name can stand for",
                Risk::OtherMeaning,
            ),
        }
        None
    }

    /// Only the root can have a `#[macro_use] extern crate`.
    fn import_judges_macros(&mut self, reference: &Reference) {
        let model = self.model;
        let unknown_sources =
            reference.resolution.steps.iter().flat_map(|step| &step.unknown_sources);
        for &unit in unknown_sources.filter(|&&it| {
            matches!(model[it].kind, Kind::ExternCrate { .. })
                && model.crate_of(it) != CrateId::SOLUTION
        }) {
            if let [Def::Foreign(Owner::Judge(_), name)] =
                model.meaning(unit, Namespace::Type).defs[..]
            {
                let name = code(spelled(name));
                let item = quote!(#[macro_use] extern crate #name as _;);
                self.changes.additions.in_root.insert(generate::one_line(item));
            }
        }
    }

    pub(super) fn link_macro_definition(&mut self, definition: UnitId) {
        let (model, Some(node)) = (self.model, &self.model[definition].node) else { return };
        let (Some(global), Some(name), Some(call)) =
            (self.global_name(definition), node.name_index(), node.macro_call())
        else {
            return;
        };
        // No path can name an exported macro that an expansion defines, so that call is written
        // out.
        self.changes.write_out_around(model, node.first_id());
        let attributes = model.attributes(definition);
        let is_plain = |it: &&Attribute| it.word().is_some() && it.guard.is_none();
        let (plain, others): (Vec<_>, Vec<_>) =
            attributes.named("macro_export").partition(is_plain);
        self.changes.edits.extend(others.into_iter().map(Attribute::removal));
        let keyword = call.ids().start;
        self.changes
            .edits
            .extend(plain.is_empty().then(|| Edit::before(keyword, "#[macro_export] ")));
        self.changes.edits.push(Edit::replace_one(node.tokens().id(name), global, Effect::Rename));
        if self.are_relayed {
            self.changes
                .additions
                .relayed
                .entry(model.crate_of(definition))
                .or_default()
                .push((definition, global));
        }
    }

    /// The import that gives an exported macro its own name back.
    pub(super) fn link_export(&mut self, export: UnitId, definitions: &[UnitId]) {
        let (model, name) = (self.model, spelled(self.model[export].name));
        let predicates: Option<Vec<_>> =
            definitions.iter().map(|&it| model.predicate_of(it)).collect();
        let condition = generate::cfg(predicates.map(|all| format!("any({})", all.join(", "))));
        let own_name = code(&name);
        let is_in_module = !self.layout.dissolved.contains(&model[export].scope);
        let import = match definitions.first().and_then(|&first| self.global_path(first)).map(code)
        {
            Some(path) => quote!(#condition pub use #path as #own_name;),
            None if self.layout.style == Style::Pasted
                && is_in_module
                && !std_names::is_prelude_macro(&name) =>
            {
                quote!(#condition pub(crate) use #own_name;)
            }
            None => return,
        };
        self.changes.additions.units.insert(export, generate::one_line(import));
    }
}
