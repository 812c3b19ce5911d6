//! What one name means in one scope: its own bindings first, and then its globs.

use super::found::{Def, Found, Key, Namespace, Owner, Viewer};
use crate::base::name::Name;
use crate::base::std_names;
use crate::defs::model::facts::Shadow;
use crate::defs::{Binding, Kind, Model, Outcome, ScopeId, UnitId, Visibility};
use crate::project::CrateId;
use rustc_hash::FxHashSet;
use std::rc::Rc;

struct Search<'a> {
    name: Name,
    namespace: Namespace,
    visited: FxHashSet<(ScopeId, Viewer)>,
    /// What the search has added to `visited`, in order.
    trail: Vec<(ScopeId, Viewer)>,
    view: View<'a>,
}

/// What a search takes the scopes to hold.
#[derive(Clone, Copy)]
enum View<'a> {
    AsWritten,
    /// No binding hides another.
    Transparent,
    /// Only these bindings and globs are there.
    Only(&'a dyn Fn(UnitId) -> bool),
}

impl<'a> Search<'a> {
    fn new(name: Name, namespace: Namespace, view: View<'a>) -> Self {
        Self { name, namespace, visited: FxHashSet::default(), trail: Vec::new(), view }
    }

    fn has(&self, unit: UnitId) -> bool {
        match self.view {
            View::Only(is_there) => is_there(unit),
            _ => true,
        }
    }
}

impl Model {
    /// What `name` means in `scope`, to code in `from`.
    pub fn lookup(
        &self,
        scope: ScopeId,
        name: Name,
        namespace: Namespace,
        from: ScopeId,
    ) -> Rc<Found> {
        self.lookup_for(scope, name, namespace, Some(from))
    }

    /// The same for a `viewer`, which is None for another crate.
    pub fn lookup_for(
        &self,
        scope: ScopeId,
        name: Name,
        namespace: Namespace,
        viewer: Viewer,
    ) -> Rc<Found> {
        let viewer = self.common_viewer(viewer, scope);
        if let Some(found) = self[scope].cache.answers().lookups.get(&(name, namespace, viewer)) {
            return found.clone();
        }
        let (found, is_settled) = self.in_progress.watch(|| {
            let mut search = Search::new(name, namespace, View::AsWritten);
            let mut found = self.search(&mut search, scope, viewer);
            // A definition that one glob supplies needs no shadow where another route to it is
            // hidden.
            found.shadows.retain(|it| {
                !found.is_final || !found.defs.iter().any(|def| def.unit() == Some(it.hidden))
            });
            Rc::new(found)
        });
        if is_settled {
            self[scope].cache.answers().lookups.insert((name, namespace, viewer), found.clone());
        }
        found
    }

    /// The same for a segment of a path. An import is sure of a module under its own `cfg`, so no
    /// glob is followed for that name. Such imports would otherwise form large cycles. See
    /// `globs/behind-a-conditional-module.case`.
    ///
    /// ```text
    /// #[cfg(unix)] mod sys;
    /// #[cfg(unix)] use sys::*;
    /// ```
    pub(super) fn lookup_in_path(
        &self,
        scope: ScopeId,
        name: Name,
        namespace: Namespace,
        viewer: Viewer,
    ) -> Rc<Found> {
        let is_there_for = |import: UnitId, binding: &Binding| {
            let mut around =
                self.holders(import).map(|it| &self[it]).filter(|it| it.scope == scope);
            self[binding.unit].module().is_some()
                && self.is_visible(binding, viewer)
                && around.any(|it| it.condition.has_predicates_of(self[binding.unit].condition))
        };
        if let Some(import) = self.in_progress.latest().filter(|_| namespace == Namespace::Type)
            && self[scope].bindings_of(name).iter().any(|it| is_there_for(import, it))
        {
            let own = self.own_bindings(scope, name, namespace, viewer).0;
            return Rc::new(Found { is_final: true, ..own });
        }
        self.lookup_for(scope, name, namespace, viewer)
    }

    /// Whether `found` has several meanings on one and the same judge.
    pub fn is_ambiguous(&self, found: &Found, namespace: Namespace) -> bool {
        let is_certain = |unit: UnitId| self[unit].condition.is_certain;
        // An import has several meanings only where a `cfg` behind it chooses, which is no
        // ambiguity.
        let has_them_all = |&binding: &UnitId| {
            let meaning = self.meaning(binding, namespace);
            found.defs.iter().all(|def| meaning.defs.contains(def))
        };
        found.defs.len() > 1
            && found.defs.iter().filter_map(Def::unit).filter(|&it| is_certain(it)).count() > 1
            && found.via.iter().all(|&it| is_certain(it))
            && !found.via.iter().any(has_them_all)
    }

    /// The modules that `found` comes through by a glob, and that have other globs which could make
    /// it ambiguous.
    pub fn junctions<'a>(&'a self, found: &'a Found) -> impl Iterator<Item = ScopeId> + 'a {
        let globs = found.via.iter().filter(|&&it| self[it].is_glob());
        globs.map(|&it| self[it].scope).filter(|&it| self[it].table().globs.len() > 1)
    }

    /// The bindings that keep a name from being ambiguous among the globs of `module`. A lookup
    /// from outside skips private globs, but rustc counts them. See `globs/private-rival.case`.
    pub fn shadows_within(&self, module: ScopeId, (name, namespace): Key) -> Vec<Shadow> {
        self.shadows_behind(&self.lookup(module, name, namespace, module), name, namespace)
    }

    /// Whether a glob of `module`'s own crate imports from it.
    pub fn is_globbed_in_its_crate(&self, module: ScopeId) -> bool {
        let source = Def::Unit(self[module].unit);
        let mut globs =
            self[self[module].krate].units().into_iter().filter(|&it| self[it].is_glob());
        globs.any(|glob| self.resolve_import(glob, Namespace::Type).targets().contains(&source))
    }

    /// The bindings that hide other meanings of `name`, where it means `found`.
    ///
    /// ```text
    /// use algo::*;  // has a `gcd` too
    /// fn gcd() {}   // must stay while that one does
    /// ```
    pub(in crate::defs) fn shadows_behind(
        &self,
        found: &Found,
        name: Name,
        namespace: Namespace,
    ) -> Vec<Shadow> {
        let mut shadows = found.shadows.clone();
        for &binding in found.via.iter().filter(|&&it| self[it].name == name) {
            let scope = self[binding].scope;
            let hidden = self.hidden_from(Some(self.module_of(scope)), scope, name, namespace);
            let others = hidden.into_iter().filter(|&it| !found.defs.contains(&Def::Unit(it)));
            shadows.extend(others.map(|hidden| Shadow { binding, hidden }));
        }
        shadows
    }

    /// All that the globs of `scope` could supply for `name`, if the bindings in the way were gone.
    fn hidden_from(
        &self,
        viewer: Viewer,
        scope: ScopeId,
        name: Name,
        namespace: Namespace,
    ) -> Vec<UnitId> {
        let mut search = Search::new(name, namespace, View::Transparent);
        search.visited.insert((scope, viewer));
        self.search_globs(&mut search, scope, viewer).defs.iter().filter_map(Def::unit).collect()
    }

    /// What `glob` alone supplies for `name` among the units that `are_there`, and who can see that.
    pub fn supply_of(
        &self,
        glob: &Binding,
        name: Name,
        namespace: Namespace,
        are_there: &dyn Fn(UnitId) -> bool,
    ) -> Option<(Found, Visibility)> {
        let scope = self[glob.unit].scope;
        let viewers = self.ancestors(scope).filter(|&it| !self[it].is_block).map(Some);
        let supplies = viewers.chain([None]).map_while(|viewer| {
            let mut search = Search::new(name, namespace, View::Only(are_there));
            let mut found = Found::default();
            search.visited.extend(self.ancestors(scope).map(|it| (scope, Some(it))));
            search.visited.insert((scope, None));
            self.search_glob(&mut search, glob, viewer, &mut found);
            let visibility = viewer.map_or(Visibility::Public, Visibility::Within);
            (!found.defs.is_empty()).then_some((found, visibility))
        });
        supplies.last()
    }

    pub(in crate::defs) fn common_viewer(&self, viewer: Viewer, scope: ScopeId) -> Viewer {
        let viewer = viewer.filter(|&viewer| self[viewer].krate == self[scope].krate)?;
        self.ancestors(scope).find(|&outer| !self[outer].is_block && self.is_within(viewer, outer))
    }

    pub(in crate::defs) fn is_visible(&self, binding: &Binding, viewer: Viewer) -> bool {
        match binding.visibility {
            Visibility::Public => true,
            Visibility::Within(module) => {
                viewer.is_some_and(|viewer| self.is_within(viewer, module))
            }
        }
    }

    /// A glob re-exports an enum's variants only to those who can see the enum. See
    /// `paths/variants-of-a-private-enum.case`.
    fn is_definition_visible(&self, unit: UnitId, viewer: Viewer) -> bool {
        let bindings = self[self[unit].scope].bindings_of(self[unit].name);
        bindings.iter().filter(|it| it.unit == unit).all(|it| self.is_visible(it, viewer))
    }

    /// What the scope's own bindings give, and those of them that `viewer` cannot see.
    pub(in crate::defs) fn own_bindings(
        &self,
        scope: ScopeId,
        name: Name,
        namespace: Namespace,
        viewer: Viewer,
    ) -> (Found, Vec<UnitId>) {
        let (mut found, mut unseen) = (Found::default(), Vec::new());
        for binding in self[scope].bindings_of(name) {
            if binding.namespace.is_some_and(|bound| bound != namespace) {
                continue;
            }
            let mut meaning = self.meaning(binding.unit, namespace);
            meaning.is_final &= !self[binding.unit].condition.is_optional;
            if self.is_visible(&binding, viewer) {
                found.add(&meaning);
            } else if meaning.is_final {
                unseen.push(binding.unit);
            }
        }
        (found, unseen)
    }

    fn search(&self, search: &mut Search, scope: ScopeId, viewer: Viewer) -> Found {
        let Search { name, namespace, .. } = *search;
        let (mut found, mut unseen) = self.own_bindings(scope, name, namespace, viewer);
        unseen.retain(|&binding| search.has(binding));
        if found.is_final && !found.via.iter().any(|&binding| search.has(binding)) {
            found = Found::default();
        }
        let is_transparent = matches!(search.view, View::Transparent);
        if found.defs.is_empty() {
            found.add(&self.root_name(search, scope).unwrap_or_default());
        }
        if found.is_final && !is_transparent {
            return found;
        }
        // An import of this name is still being resolved, and may hide what a glob supplies. See
        // `globs/through-an-import-in-progress.case`.
        let is_waiting = |it: &Binding| {
            self.is_visible(it, viewer) && self.in_progress.is_waiting(it.unit, namespace)
        };
        if !self.in_progress.is_idle() && self[scope].bindings_of(name).iter().any(is_waiting) {
            return found;
        }
        search.trail.extend(search.visited.insert((scope, viewer)).then_some((scope, viewer)));
        if unseen.is_empty() || is_transparent {
            found.add(&self.search_globs(search, scope, viewer));
        } else {
            for hidden in self.hidden_from(viewer, scope, name, namespace) {
                found.shadows.extend(unseen.iter().map(|&binding| Shadow { binding, hidden }));
            }
        }
        if found.defs.is_empty() {
            let calls = &self[scope].table().opaque_calls;
            found.unknown_sources.extend(calls.iter().filter(|&&call| self.may_define(call, name)));
        }
        found
    }

    /// Whether an earlier bundle had `name` in its root.
    pub fn had_in_root(&self, name: Name) -> bool {
        let root = self[CrateId::SOLUTION].loaded_root();
        root.is_some_and(|root| self[root].table().earlier.contains_key(name))
    }

    fn root_name(&self, search: &Search, scope: ScopeId) -> Option<Found> {
        let unit = *self[scope].table().earlier.get(search.name)?;
        let is_guessed = matches!(self[unit].kind, Kind::RootName { is_guessed: true, .. });
        let is_by_a_glob = !search.visited.is_empty();
        (!is_guessed || !is_by_a_glob).then(|| self.meaning(unit, search.namespace))
    }

    fn may_define(&self, call: UnitId, name: Name) -> bool {
        let is_written_in_it = self[call].node.as_ref().is_some_and(|node| node.has_word(name));
        is_written_in_it
            || !matches!(self[call].outcome(), Some(Outcome::Foreign))
                && !std_names::is_in_prelude(name)
    }

    fn search_globs(&self, search: &mut Search, scope: ScopeId, viewer: Viewer) -> Found {
        let no_scopes = FxHashSet::default();
        let skipped = match search.view {
            View::AsWritten => Some(&no_scopes),
            View::Transparent => Some(&search.visited),
            View::Only(_) => None,
        };
        let key = (search.name, search.namespace);
        if let Some(found) = skipped.and_then(|it| self.search_index(scope, key, viewer, it)) {
            return found;
        }
        let (mut found, mut of_prelude) = (Found::default(), Found::default());
        for glob in self[scope].globs() {
            // A module that was reached under a `cfg` may be reached again without one. See
            // `globs/reached-again.case`.
            let known = search.trail.len();
            let mut supplied = Found::default();
            self.search_glob(search, &glob, viewer, &mut supplied);
            let gives_way =
                matches!(search.view, View::AsWritten) && self.prelude_behind(&supplied).is_some();
            if gives_way { &mut of_prelude } else { &mut found }.add(&supplied);
            if self[glob.unit].condition.is_optional {
                search.trail.drain(known..).for_each(|step| _ = search.visited.remove(&step));
            }
        }
        if !of_prelude.is_empty() {
            self.add_from_prelude(key, &of_prelude, &mut found);
        }
        found
    }

    fn search_glob(&self, search: &mut Search, glob: &Binding, viewer: Viewer, found: &mut Found) {
        if !self.is_visible(glob, viewer) || !search.has(glob.unit) {
            return;
        }
        let Search { name, namespace, .. } = *search;
        let (details, scope) = (&self[glob.unit], self[glob.unit].scope);
        let source = self.resolve_import(glob.unit, Namespace::Type);
        found
            .unknown_sources
            .extend((source.targets().is_empty() && source.missing.is_some()).then_some(glob.unit));
        for &def in source.targets() {
            let supplied = match (def, def.unit().map(|unit| &self[unit].kind)) {
                (_, Some(&Kind::Module(module))) => {
                    let inner = self.common_viewer(viewer, module);
                    if search.visited.contains(&(module, inner)) {
                        continue;
                    }
                    // A prelude is searched once, and its cache serves each module that has `use
                    // prelude::*;`.
                    if search.visited.len() == 1
                        && matches!(search.view, View::AsWritten)
                        && self[module].krate != CrateId::SOLUTION
                        && self.has_many_globs(module)
                        && !self.has_many_globs(scope)
                    {
                        Found::clone(&self.lookup_for(module, name, namespace, inner))
                    } else {
                        self.search(search, module, inner)
                    }
                }
                (Def::Unit(unit), _) if !self.is_definition_visible(unit, viewer) => continue,
                (Def::Unit(unit), _) => self.variant(unit, name, namespace),
                (Def::Foreign(Owner::Std, "std" | "core"), _)
                    if namespace == Namespace::Type && std_names::is_top_module(name) =>
                {
                    self.foreign_member(def, name, namespace)
                }
                _ => Found { unknown_sources: vec![glob.unit], ..Found::default() },
            };
            if !supplied.is_empty() {
                found.add_through(glob.unit, details.condition.is_optional, &supplied);
                // The solution's glob is kept with these shadows, so that bundling again keeps the
                // same items. See `modules/file-hides-a-library-item.case`.
                let hidden =
                    supplied.shadows.iter().filter(|_| self[scope].krate == CrateId::SOLUTION);
                found.shadows.extend(hidden.map(|it| Shadow { binding: glob.unit, ..*it }));
            }
        }
    }

    pub(in crate::defs) fn variant(&self, unit: UnitId, name: Name, namespace: Namespace) -> Found {
        let has_it =
            matches!(&self[unit].kind, Kind::Enum { variants } if variants.contains(&name));
        Found::of(Vec::from_iter(
            (has_it && namespace != Namespace::Macro).then_some(Def::Variant(unit, name)),
        ))
    }

    /// What the binding `unit` stands for.
    pub fn meaning(&self, unit: UnitId, namespace: Namespace) -> Found {
        let mut found = match &self[unit].kind {
            Kind::Import(_) => {
                let resolution = self.resolve_import(unit, namespace);
                let last = resolution.steps.last().filter(|_| resolution.is_complete);
                let mut found = Found::of(resolution.targets().to_vec());
                found.is_final = last.is_some_and(|last| {
                    last.is_final || last.defs.iter().any(|it| it.unit().is_some())
                });
                // An unresolved import is kept: an unknown source may supply it, or else it is reported.
                let is_doubtful = resolution
                    .steps
                    .iter()
                    .any(|step| step.defs.is_empty() && !step.unknown_sources.is_empty());
                let is_lost = resolution.missing.is_some()
                    && resolution.steps.len()
                        < self[unit].import().map_or(0, |it| it.path.segments.len());
                let is_lost = is_lost
                    || Namespace::ALL.iter().all(|&it| {
                        resolution.missing.is_some()
                            && self.resolve_import(unit, it).missing.is_some()
                    });
                found
                    .unknown_sources
                    .extend((found.defs.is_empty() && (is_doubtful || is_lost)).then_some(unit));
                found
            }
            Kind::ExternCrate { target } => {
                let own = self.crate_of(unit);
                let root = if *target == "self" {
                    self.crate_root(own).into()
                } else {
                    self.dependency(own, target)
                };
                Found {
                    unknown_sources: Vec::from_iter(root.is_none().then_some(unit)),
                    ..Found::of(Vec::from_iter(root))
                }
            }
            Kind::Export { definitions } => {
                Found::of(definitions.borrow().iter().copied().map(Def::Unit).collect())
            }
            &Kind::RootName { krate, exported, .. } => match (exported, namespace) {
                (None, Namespace::Type) => Found::of(vec![self.crate_root(krate)]),
                (Some(name), Namespace::Macro) => {
                    Found::of(self.lookup_for(self.root(krate), name, namespace, None).defs.clone())
                }
                _ => Found::default(),
            },
            &Kind::Module(module) => {
                self.load_module(module);
                Found::of(vec![Def::Unit(unit)])
            }
            _ => Found::of(vec![Def::Unit(unit)]),
        };
        found.via.extend((!found.defs.is_empty()).then_some(unit));
        found
    }
}
