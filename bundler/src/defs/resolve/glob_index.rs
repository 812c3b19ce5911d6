//! Spares a lookup the walk through every glob of a module that has many.

use super::found::{Key, Viewer};
use crate::base::name::Name;
use crate::defs::{Found, Model, Namespace, ScopeId, UnitId};
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;

/// A module with more globs than this gets an index of the names that they supply.
const FEW_GLOBS: usize = 12;

/// All that the globs of one module lead to.
#[derive(Default)]
pub(in crate::defs) struct GlobIndex {
    /// Each module, with the globs by which it is first reached.
    reached: Vec<(ScopeId, Viewer, Vec<UnitId>)>,
    /// For each name, the one entry of `reached` that binds it; None if several do.
    binders: FxHashMap<Name, Option<usize>>,
    /// Whether a name can also come from an enum, a foreign glob or a macro.
    has_other_sources: bool,
}

impl Model {
    pub(in crate::defs) fn has_many_globs(&self, scope: ScopeId) -> bool {
        self[scope].table().globs.len() > FEW_GLOBS
    }

    /// The answer for a module with many globs, where at most one module can have the name.
    pub(in crate::defs) fn search_index(
        &self,
        scope: ScopeId,
        (name, namespace): Key,
        viewer: Viewer,
        skipped: &FxHashSet<(ScopeId, Viewer)>,
    ) -> Option<Found> {
        if !self.has_many_globs(scope) {
            return None;
        }
        let index = self.glob_index(scope, viewer).filter(|index| !index.has_other_sources)?;
        let Some(&binder) = index.binders.get(name) else { return Some(Found::default()) };
        let (module, viewer, globs) = &index.reached[binder?];
        if skipped.contains(&(*module, *viewer)) {
            return Some(Found::default());
        }
        let own = self.own_bindings(*module, name, namespace, *viewer).0;
        Some(globs.iter().rev().fold(own, |inner, &glob| {
            let mut outer = Found::default();
            outer.add_through(glob, self[glob].condition.is_optional, &inner);
            outer
        }))
    }

    fn glob_index(&self, scope: ScopeId, viewer: Viewer) -> Option<Rc<GlobIndex>> {
        if let Some(index) = self[scope].cache.answers().indexes.get(&viewer) {
            return Some(index.clone());
        }
        if !self.in_progress.is_idle() || !self[self[scope].krate].is_collected.get() {
            return None;
        }
        let mut index =
            GlobIndex { reached: vec![(scope, viewer, Vec::new())], ..GlobIndex::default() };
        let (mut seen, mut next) = (FxHashSet::from_iter([(scope, viewer)]), 0);
        while let Some((module, viewer, route)) = index.reached.get(next).cloned() {
            for &name in self[module].table().bindings.keys().filter(|_| next > 0) {
                index.binders.entry(name).and_modify(|binder| *binder = None).or_insert(Some(next));
            }
            index.has_other_sources |= next > 0 && !self[module].table().opaque_calls.is_empty();
            for glob in self[module].globs().iter().filter(|glob| self.is_visible(glob, viewer)) {
                let source = self.resolve_import(glob.unit, Namespace::Type);
                let modules: Vec<_> =
                    source.targets().iter().filter_map(|it| self[it.unit()?].module()).collect();
                index.has_other_sources |= modules.len() < source.targets().len().max(1);
                let steps =
                    modules.into_iter().map(|source| (source, self.common_viewer(viewer, source)));
                for (source, inner) in steps.filter(|&step| seen.insert(step)) {
                    index.reached.push((source, inner, [&route[..], &[glob.unit]].concat()));
                }
            }
            next += 1;
        }
        let index = Rc::new(index);
        self[scope].cache.answers().indexes.insert(viewer, index.clone());
        Some(index)
    }
}
