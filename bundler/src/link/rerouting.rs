//! A dissolved module is one whose children are pasted side by side. Paths that led through it go
//! straight to what they mean.
//!
//! ```text
//! use crate::math::gcd::gcd; // becomes `use crate::gcd::gcd;`
//! ```

use super::Linker;
use super::Risk;
use super::imports::module_as;
use super::layout::Style;
use crate::base::name::{Name, spelled};
use crate::defs::*;
use crate::syntax::edit::{Edit, Effect};
use crate::syntax::token::Tokens;
use crate::syntax::use_tree::Branch;
use std::collections::BTreeSet;

impl Linker<'_> {
    /// The last segment of `reference` that is sought in a dissolved module, and is not found there now.
    fn broken_step(&self, reference: &Reference) -> Option<usize> {
        let (model, layout, Resolution { start, steps, .. }) =
            (self.model, self.layout, &reference.resolution);
        let is_broken = |&index: &usize| match (index, *start) {
            (0, Start::InRoot(krate)) => layout.dissolved.contains(&model.root(krate)),
            // Its imports and its own items are still beside the code, but not its modules and exports.
            (0, Start::Scope(scope)) if layout.dissolved.contains(&scope) => {
                let has_left = |&unit: &UnitId| match model[unit].kind {
                    Kind::Module(module) => layout.moved.contains_key(&module),
                    Kind::Export { .. } => layout.is_in_pieces(),
                    _ => false,
                };
                steps[0].via.first().is_some_and(has_left)
            }
            (0, _) => false,
            _ => steps[index - 1].defs.iter().any(|def| layout.is_dissolved(model, def)),
        };
        (0..steps.len()).filter(|_| !layout.dissolved.is_empty()).rfind(is_broken)
    }

    /// Returns whether `reference` led through a dissolved module.
    pub(super) fn reroute(&mut self, reference: &Reference) -> bool {
        let (model, path) = (self.model, &reference.path);
        let Some(index) = self.broken_step(reference) else { return false };
        let (first, last) =
            (path.global.unwrap_or(path.segments[0].token), path.segments[index].token);
        let (list, _) = model.sources.list_at(first);
        let written = list.line(list.index(first)..list.index(last) + 1);
        let def = reference.resolution.steps[index].defs.first().copied();
        let textual = def
            .filter(|_| reference.namespace == Namespace::Macro)
            .and_then(|it| Some(spelled(model[it.unit()?].name).into()));
        match def.and_then(|def| self.path_to(def)).or(textual) {
            Some(text) if text == written.trim_start_matches('$') => {}
            Some(text) if !written.contains('{') => {
                self.changes.edits.push(Edit::replace(first..last.plus(1), text, Effect::Respell))
            }
            _ if reference.role == Role::Guess && def.is_none() => {}
            _ => self.warn(
                &format!("`{path}`"),
                last,
                "cannot be given a path in an editor's snippet",
                Risk::CompileError,
            ),
        }
        true
    }

    /// Whether a leaf of the `use` item leads through or to a dissolved module.
    pub(super) fn is_rerouted(&self, item: UnitId) -> bool {
        let (model, layout) = (self.model, self.layout);
        let is_affected = |it: &Reference| {
            self.broken_step(it).is_some()
                || it.targets().iter().any(|def| layout.is_dissolved(model, def))
        };
        let mut imports = model[item].children().into_iter().filter(|&it| self.live.has(it));
        !layout.dissolved.is_empty()
            && imports.any(|import| model.facts(import).references.iter().any(is_affected))
    }

    pub(super) fn reroute_use(&mut self, item: UnitId) {
        let (model, Some(node)) = (self.model, &self.model[item].node) else { return };
        let Some(syn::Item::Use(syntax)) = node.item().filter(|_| self.is_rerouted(item)) else {
            return;
        };
        let tree = node.tokens().ids(Branch::of(node.tokens(), &syntax.tree).range);
        let imports = model[item].children().into_iter().filter(|&it| self.live.has(it));
        let leaves: Vec<_> = imports.flat_map(|import| self.direct_leaves(import)).collect();
        self.changes.write_out_around(model, node.first_id());
        self.changes.edits.push(match &leaves[..] {
            [] => Edit::remove(node.ids()),
            [only] => Edit::replace(tree, only, Effect::Restructure),
            several => {
                Edit::replace(tree, format!("{{{}}}", several.join(", ")), Effect::Restructure)
            }
        });
    }

    /// What stands for `import`, by paths from the root. A glob of a dissolved module becomes the
    /// names that live code takes from it.
    pub(super) fn direct_leaves(&self, unit: UnitId) -> BTreeSet<String> {
        let (model, details) = (self.model, &self.model[unit]);
        let Some(import) = details.import() else { return BTreeSet::new() };
        let resolved = Namespace::ALL.map(|namespace| model.resolve_import(unit, namespace));
        let mut defs = resolved.iter().filter(|it| it.is_complete).map(|it| it.targets()[0]);
        if !import.is_glob {
            let defs: Vec<_> = defs.collect();
            // A path to a macro in the root would import the root's other items of that name again.
            // The macro is pasted first, so it is in textual scope.
            let is_macro = |def: &Def| def.unit().is_some_and(|it| model[it].as_macro().is_some());
            let skips_macro = self.layout.style == Style::Pasted && !defs.iter().all(is_macro);
            let defs = defs.iter().filter(|def| !(skips_macro && is_macro(def)));
            return defs.filter_map(|&def| self.direct_leaf(unit, def, details.name)).collect();
        }
        match defs.next() {
            Some(source) if self.layout.is_dissolved(model, &source) => self.names_taken_from(unit),
            source => source
                .and_then(|it| self.path_to(it))
                .map(|path| format!("{}::*", path.trim_start_matches(':')))
                .into_iter()
                .collect(),
        }
    }

    fn direct_leaf(&self, import: UnitId, def: Def, name: Name) -> Option<String> {
        let (model, scope) = (self.model, self.model[import].scope);
        let path = self.path_to(def).filter(|_| !self.layout.is_dissolved(model, &def))?;
        let (parent, last) = path.rsplit_once("::")?;
        let is_here = !model[scope].is_block
            && parent == crate::base::name::absolute_path(&self.layout.place_of(model, scope));
        match def.unit().and_then(|it| model[it].module()) {
            _ if is_here && last == spelled(name) => None,
            Some(_) if self.layout.is_in_pieces() => Some(module_as(&path, name)),
            _ if last == spelled(name) => Some(path.trim_start_matches(':').to_owned()),
            _ => Some(format!("{} as {}", path.trim_start_matches(':'), spelled(name))),
        }
    }

    fn names_taken_from(&self, glob: UnitId) -> BTreeSet<String> {
        let (model, mut leaves) = (self.model, BTreeSet::new());
        let facts = self.live.units.iter().flat_map(|&unit| self.live.facts(model, unit));
        for reference in facts.flat_map(|it| &it.references) {
            let steps = reference.path.segments.iter().zip(&reference.resolution.steps);
            for (segment, step) in steps.filter(|(_, step)| step.via.contains(&glob)) {
                leaves.extend(
                    step.defs.first().and_then(|&def| self.direct_leaf(glob, def, segment.name)),
                );
            }
        }
        for (_, trait_set) in
            model.traits_in(model[glob].scope).iter().filter(|(source, _)| *source == Some(glob))
        {
            let routes = trait_set
                .by_member
                .values()
                .flatten()
                .filter(|route| route.iter().all(|&it| self.live.has(it)));
            for &binding in routes.filter_map(|route| route.last()).chain(&trait_set.unknown) {
                let defs = model.meaning(binding, Namespace::Type).defs;
                match model[binding].import().filter(|it| it.is_glob) {
                    Some(_) if defs.iter().all(|def| def.unit().is_none()) => {
                        leaves.extend(self.direct_leaves(binding))
                    }
                    Some(_) => {}
                    None => leaves
                        .extend(defs.first().and_then(|&def| self.direct_leaf(glob, def, "_"))),
                }
            }
        }
        leaves
    }
}
