//! Finds a name in a module, through its imports and globs.

use super::{Def, Found, Namespace, Resolution, std_names};
use crate::base::syntax::Name;
use crate::load::{Binding, Expansion, Kind, ModuleId, Program, Reach, UnitId};
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;

/// A module with more globs than this gets an index of what they supply.
const GLOBS_WORTH_AN_INDEX: usize = 8;

/// From where a name must be visible.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Viewer {
    In(ModuleId),
    Outside,
}

#[derive(Default)]
pub struct Resolver {
    known: Known,
    /// The imports that are being resolved. One that leads back to itself supplies nothing.
    resolving: Vec<(UnitId, Namespace)>,
    /// How often that has happened; what was found meanwhile may be incomplete.
    cycles_met: usize,
}

#[derive(Default)]
struct Known {
    names: FxHashMap<(ModuleId, Name, Namespace, Viewer), Rc<Found>>,
    imports: FxHashMap<(UnitId, Namespace), Rc<Resolution>>,
    /// Imports that failed inside a cycle, and are not tried again until another succeeds.
    stuck: FxHashSet<(UnitId, Namespace)>,
    glob_indexes: FxHashMap<ModuleId, Rc<GlobIndex>>,
}

#[derive(Default)]
struct GlobIndex {
    by_name: FxHashMap<Name, Vec<Binding>>,
    /// The globs whose names cannot be listed.
    unlisted: Vec<Binding>,
}

impl Resolver {
    /// To be called when names are added.
    pub fn forget(&mut self) {
        self.known = Known::default();
    }
}

impl Program {
    pub(super) fn lookup(
        &mut self,
        module: ModuleId,
        name: &Name,
        namespace: Namespace,
        viewer: Viewer,
    ) -> Rc<Found> {
        let key = (module, name.clone(), namespace, viewer);
        if let Some(found) = self.resolver.known.names.get(&key) {
            return found.clone();
        }
        let cycles_met = self.resolver.cycles_met;
        let found = Rc::new(self.search(module, name, namespace, viewer, &mut Vec::new()));
        if self.resolver.cycles_met == cycles_met || self.resolver.resolving.is_empty() {
            self.resolver.known.names.insert(key, found.clone());
        }
        found
    }

    /// What `name` means in `module` to code in it.
    pub fn lookup_here(
        &mut self,
        module: ModuleId,
        name: &Name,
        namespace: Namespace,
    ) -> Rc<Found> {
        self.lookup(module, name, namespace, Viewer::In(module))
    }

    /// Looks at items and named imports only.
    pub(super) fn lookup_explicit(
        &mut self,
        module: ModuleId,
        name: &Name,
        namespace: Namespace,
        viewer: Viewer,
    ) -> Found {
        self.explicit(module, name, namespace, viewer).0
    }

    /// Also says whether the name is surely bound, and so hides those from globs.
    fn explicit(
        &mut self,
        module: ModuleId,
        name: &Name,
        namespace: Namespace,
        viewer: Viewer,
    ) -> (Found, bool) {
        let mut found = Found::default();
        let mut hides_globs = false;
        for index in 0..self[module].bindings_of(name).len() {
            let binding = self[module].bindings_of(name)[index];
            if binding.namespace.is_some_and(|bound| bound != namespace) {
                continue;
            }
            let mut meaning = self.meaning(binding.unit, namespace);
            hides_globs |=
                !self[binding.unit].conditional && meaning.defs.iter().any(|def| !def.is_foreign());
            if meaning.defs.is_empty() {
                meaning
                    .doubts
                    .extend(self.leads_outside(binding.unit, namespace).then_some(binding.unit));
                if !meaning.doubts.is_empty() {
                    meaning.doubts.append(&mut meaning.via);
                }
                meaning.via.clear();
            }
            if self.can_see(viewer, binding.reach) {
                found.add(&meaning);
            }
        }
        (found, hides_globs)
    }

    /// Whether `unit` imports from something that is not loaded: the prelude, or an unknown crate.
    fn leads_outside(&mut self, unit: UnitId, namespace: Namespace) -> bool {
        let Kind::Import(path) = &self[unit].kind else { return false };
        let may_be_outside = path.segments.len() > 1 || std_names::is_in_prelude(path.first());
        may_be_outside && matches!(self.resolve_import(unit, namespace).missing, Some((0, _)))
    }

    /// What the name that `unit` binds stands for.
    pub fn meaning(&mut self, unit: UnitId, namespace: Namespace) -> Found {
        let mut found = match &self[unit].kind {
            Kind::Module(module) => return Found::of(vec![Def::Module(*module)]),
            Kind::Import(_) | Kind::Glob(_) => self.resolve_import(unit, namespace).found.clone(),
            Kind::Export { definitions } => {
                Found::of(definitions.iter().copied().map(Def::Unit).collect())
            }
            Kind::ExternCrate { .. } => {
                Found::of(self.extern_crate_target(unit).into_iter().collect())
            }
            _ => return Found::of(vec![Def::Unit(unit)]),
        };
        found.via.push(unit);
        found
    }

    fn search(
        &mut self,
        module: ModuleId,
        name: &Name,
        namespace: Namespace,
        viewer: Viewer,
        seen: &mut Vec<(ModuleId, Viewer)>,
    ) -> Found {
        let (found, hides_globs) = self.explicit(module, name, namespace, viewer);
        if hides_globs {
            found
        } else {
            self.search_globs(found, module, name, namespace, viewer, seen)
        }
    }

    /// What the globs of `module` would make of `name` if the module did not bind it itself.
    pub fn shadowed(&mut self, module: ModuleId, name: &Name, namespace: Namespace) -> Vec<Def> {
        self.search_globs(
            Found::default(),
            module,
            name,
            namespace,
            Viewer::In(module),
            &mut Vec::new(),
        )
        .defs
    }

    fn search_globs(
        &mut self,
        mut found: Found,
        module: ModuleId,
        name: &Name,
        namespace: Namespace,
        viewer: Viewer,
        seen: &mut Vec<(ModuleId, Viewer)>,
    ) -> Found {
        let may_define = |call: &&UnitId| matches!(&self[**call].kind, Kind::Call(Expansion::Opaque(words)) if words.contains(name));
        found.doubts.extend(self[module].opaque_calls.iter().filter(may_define));
        if self[module].globs.is_empty() || seen.contains(&(module, viewer)) {
            return found;
        }
        seen.push((module, viewer));
        for glob in self.globs_offering(module, name) {
            if !self.can_see(viewer, glob.reach) {
                continue;
            }
            let target = self.resolve_import(glob.unit, Namespace::Type);
            for &def in &target.found.defs {
                let mut supplied = match def {
                    Def::Module(inner) => self.search(
                        inner,
                        name,
                        namespace,
                        self.narrowed(viewer, module, inner),
                        seen,
                    ),
                    Def::Unit(unit)
                        if namespace != Namespace::Macro && self.has_variant(unit, name) =>
                    {
                        Found::of(vec![Def::MemberOf(unit)])
                    }
                    Def::Std | Def::Excluded(_) => {
                        Found { doubts: vec![glob.unit], ..Found::default() }
                    }
                    Def::ProcMacro(_) if namespace == Namespace::Macro => {
                        Found { doubts: vec![glob.unit], ..Found::default() }
                    }
                    _ => continue,
                };
                if !supplied.defs.is_empty() {
                    supplied.via.extend(target.found.via.iter().chain([&glob.unit]));
                } else if !supplied.doubts.is_empty() {
                    supplied.doubts.push(glob.unit);
                }
                found.add(&supplied);
            }
            let is_outside = matches!(target.missing, Some((0, _)));
            if target.found.defs.is_empty() && (is_outside || !target.found.doubts.is_empty()) {
                found.doubts.push(glob.unit);
            }
        }
        found
    }

    fn has_variant(&self, unit: UnitId, name: &Name) -> bool {
        matches!(&self[unit].kind, Kind::Enum { variants } if variants.contains(name))
    }

    /// The globs of `module` that may supply `name`.
    fn globs_offering(&mut self, module: ModuleId, name: &Name) -> Vec<Binding> {
        let index = match self.resolver.known.glob_indexes.get(&module) {
            Some(index) => index.clone(),
            None if self[module].globs.len() <= GLOBS_WORTH_AN_INDEX
                || !self.resolver.resolving.is_empty() =>
            {
                return self[module].globs.clone();
            }
            None => self.index_globs(module),
        };
        index.by_name.get(name).into_iter().flatten().chain(&index.unlisted).copied().collect()
    }

    fn index_globs(&mut self, module: ModuleId) -> Rc<GlobIndex> {
        let mut index = GlobIndex::default();
        for glob in self[module].globs.clone() {
            match self.resolve_import(glob.unit, Namespace::Type).found.defs[..] {
                [Def::Module(inner)]
                    if self[inner].opaque_calls.is_empty()
                        && !self[inner]
                            .globs
                            .iter()
                            .any(|its| self.can_see(Viewer::In(module), its.reach)) =>
                {
                    for name in self[inner].bindings.keys() {
                        index.by_name.entry(name.clone()).or_default().push(glob);
                    }
                }
                _ => index.unlisted.push(glob),
            }
        }
        let index = Rc::new(index);
        self.resolver.known.glob_indexes.insert(module, index.clone());
        index
    }

    /// What the import or glob `unit` names in `namespace`.
    pub fn resolve_import(&mut self, unit: UnitId, namespace: Namespace) -> Rc<Resolution> {
        let key = (unit, namespace);
        if let Some(resolution) = self.resolver.known.imports.get(&key) {
            return resolution.clone();
        }
        let (Kind::Import(path) | Kind::Glob(path)) = &self[unit].kind else {
            return Rc::default();
        };
        if self.resolver.resolving.contains(&key) || self.resolver.known.stuck.contains(&key) {
            self.resolver.cycles_met += 1;
            return Rc::default();
        }
        let (path, cycles_met) = (path.clone(), self.resolver.cycles_met);
        self.resolver.resolving.push(key);
        let resolution =
            Rc::new(self.resolve(self[unit].module, Some(self[unit].position), &path, namespace));
        self.resolver.resolving.pop();

        let is_outermost = self.resolver.resolving.is_empty();
        let known = &mut self.resolver.known;
        if resolution.found.defs.is_empty()
            && self.resolver.cycles_met != cycles_met
            && !is_outermost
        {
            known.stuck.insert(key);
        } else {
            known.imports.insert(key, resolution.clone());
            if is_outermost || !resolution.found.defs.is_empty() {
                known.stuck.clear();
            }
        }
        resolution
    }

    fn can_see(&self, viewer: Viewer, reach: Reach) -> bool {
        match (reach, viewer) {
            (Reach::Public, _) => true,
            (Reach::Within(scope), Viewer::In(module)) => self.is_within(module, scope),
            (Reach::Within(_), Viewer::Outside) => false,
        }
    }

    /// A name that a glob in `importer` takes from `source` must be visible to both of them.
    fn narrowed(&self, viewer: Viewer, importer: ModuleId, source: ModuleId) -> Viewer {
        match viewer {
            Viewer::In(module) if self[source].krate == self[importer].krate => self
                .ancestors(importer)
                .find(|&shared| self.is_within(module, shared))
                .map_or(Viewer::Outside, Viewer::In),
            _ => Viewer::Outside,
        }
    }
}
