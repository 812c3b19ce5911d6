//! Stage 3: what a path means. Where a `cfg` leaves it open, a path means all that it can.

mod lookup;
mod path;
pub mod std_names;

pub use lookup::Resolver;
pub use path::{Import, Path, imports_of};

use crate::base::edition::Edition;
use crate::base::syntax::Name;
use crate::load::{Kind, ModuleId, Program, UnitId};
use crate::macros::marked_crate;
use crate::project::{CrateId, Source};
use lookup::Viewer;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Namespace {
    Type,
    Value,
    Macro,
}

impl Namespace {
    pub const ALL: [Self; 3] = [Self::Type, Self::Value, Self::Macro];
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Def {
    Module(ModuleId),
    Unit(UnitId),
    /// A variant or associated item of this type or trait.
    MemberOf(UnitId),
    /// Something in the standard library.
    Std,
    /// Something in a crate that is left to the judge.
    Excluded(CrateId),
    /// A procedural macro of this crate, or the crate itself.
    ProcMacro(CrateId),
}

impl Def {
    pub fn unit(&self) -> Option<UnitId> {
        match *self {
            Self::Unit(unit) => Some(unit),
            _ => None,
        }
    }

    pub fn is_foreign(&self) -> bool {
        matches!(self, Self::Std | Self::Excluded(_))
    }
}

#[derive(Clone, Default)]
pub struct Found {
    pub defs: Vec<Def>,
    /// The imports and modules that the name passes through.
    pub via: Vec<UnitId>,
    /// What may supply the name if nothing known does: foreign globs and unexpanded macro calls.
    pub doubts: Vec<UnitId>,
}

impl Found {
    fn of(defs: Vec<Def>) -> Self {
        Self { defs, ..Self::default() }
    }

    fn add(&mut self, other: &Found) {
        fn union<T: Copy + PartialEq>(all: &mut Vec<T>, more: &[T]) {
            for item in more {
                if !all.contains(item) {
                    all.push(*item);
                }
            }
        }
        union(&mut self.defs, &other.defs);
        union(&mut self.via, &other.via);
        union(&mut self.doubts, &other.doubts);
    }
}

/// What supplied a path's first name, if it is something that a bundle does not have.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Origin {
    /// The list of dependencies.
    Crate(CrateId),
    /// An `extern crate` in the root, for this standard crate.
    Std(Name),
    /// `#[macro_use] extern crate`, or the place of this exported macro in the text.
    Macro(UnitId),
    /// A glob, for this module; in a bundle a crate of the same name may come through another.
    Glob(ModuleId),
}

#[derive(Clone, Default)]
pub struct Resolution {
    pub found: Found,
    pub origin: Option<Origin>,
    /// The segment that was not found, and the module that it was sought in.
    pub missing: Option<(usize, ModuleId)>,
    /// Whether the path goes on past a type or trait, or through something unknown.
    pub names_a_member: bool,
}

impl Program {
    /// Resolves a path in code at `position` in `module`; no position means anywhere in it.
    pub fn resolve(
        &mut self,
        module: ModuleId,
        position: Option<u32>,
        path: &Path,
        namespace: Namespace,
    ) -> Resolution {
        let is_possible = |_: &_| namespace == Namespace::Type || !path.is_type_only;
        let Some((first, rest)) = path.segments.split_first().filter(is_possible) else {
            return Resolution::default();
        };
        let namespace_at =
            |index: usize| if index == rest.len() { namespace } else { Namespace::Type };
        let (mut found, origin) =
            self.resolve_first(module, position, path, first, namespace_at(0));
        let mut missing = found.defs.is_empty().then_some((0, module));
        let mut names_a_member = missing.is_some() && !rest.is_empty();
        for (index, name) in (1..).zip(rest) {
            let namespace = namespace_at(index);
            let mut sought_in = None;
            let had_defs = !found.defs.is_empty();
            for def in std::mem::take(&mut found.defs) {
                match def {
                    Def::Module(inner) if name == "super" => {
                        found.defs.extend(self[inner].parent.map(Def::Module))
                    }
                    Def::Module(inner) => {
                        found.via.push(self[inner].unit);
                        found.add(&self.lookup_in_root_or_module(inner, name, namespace, module));
                        sought_in = Some(inner);
                    }
                    Def::ProcMacro(_) if namespace != Namespace::Macro => {}
                    Def::Unit(_) | Def::MemberOf(_) if namespace == Namespace::Macro => {}
                    Def::Unit(unit) | Def::MemberOf(unit) => found.defs.push(Def::MemberOf(unit)),
                    foreign => found.defs.push(foreign),
                }
                names_a_member |= !matches!(def, Def::Module(_));
            }
            if had_defs && found.defs.is_empty() {
                missing = sought_in.map(|inner| (index, inner));
                names_a_member |= index < rest.len();
            }
        }
        Resolution { found, origin, missing, names_a_member }
    }

    fn resolve_first(
        &mut self,
        module: ModuleId,
        position: Option<u32>,
        path: &Path,
        name: &Name,
        namespace: Namespace,
    ) -> (Found, Option<Origin>) {
        let krate = self[module].krate;
        let start = match name.as_str() {
            "crate" => Some(Some(self.root(krate))),
            "self" => Some(Some(module)),
            "super" => Some(self[module].parent),
            _ => marked_crate(name).map(|krate| Some(self.root(krate))),
        };
        if let Some(start) = start {
            let start = start.filter(|_| namespace == Namespace::Type);
            return (Found::of(start.map(Def::Module).into_iter().collect()), None);
        }
        let is_2015 = self.edition_of(module) == Some(Edition::E2015);
        let scope =
            if is_2015 && (path.is_global || path.is_import) { self.root(krate) } else { module };
        let prelude =
            (namespace == Namespace::Type).then(|| self.extern_prelude(krate, name)).flatten();
        let mut found = match &prelude {
            _ if path.is_global && !is_2015 => Found::default(),
            // In an import, a crate's name cannot also come from a glob.
            Some(_) if path.is_import => {
                self.lookup_explicit(scope, name, namespace, Viewer::In(module))
            }
            // Nor can a child module's, whatever its `cfg`: the import is under the same one.
            _ if path.is_import && namespace == Namespace::Type && self.has_child(scope, name) => {
                self.lookup_explicit(scope, name, namespace, Viewer::In(module))
            }
            _ => (*self.lookup(scope, name, namespace, Viewer::In(module))).clone(),
        };
        if namespace == Namespace::Macro && !path.is_global {
            let origin = self.add_macros_in_scope(module, position, name, &mut found);
            return (found, origin);
        }

        match prelude {
            Some((def, origin)) if found.defs.is_empty() => (Found::of(vec![def]), origin),
            None if found.defs.is_empty()
                && path.is_import
                && self.edition_of(module).is_none() =>
            {
                // Bare rustc compiles as 2015, where an import starts at the root.
                let root = self.root(krate);
                found.add(&self.lookup_explicit(root, name, namespace, Viewer::In(module)));
                (found, None)
            }
            Some((Def::Module(root), _))
                if self[module].bindings_of(name).is_empty() && self[module].parent.is_some() =>
            {
                let origin = match found.defs[..] {
                    [Def::Module(other)] if other != root && self[other].parent.is_some() => {
                        Some(Origin::Glob(other))
                    }
                    _ => None,
                };
                (found, origin)
            }
            _ => (found, None),
        }
    }

    fn has_child(&self, module: ModuleId, name: &str) -> bool {
        self[module]
            .bindings_of(name)
            .iter()
            .any(|binding| matches!(self[binding.unit].kind, Kind::Module(_)))
    }

    /// Adds the macros that `name!` can mean by their place in the text or by `#[macro_use]`.
    fn add_macros_in_scope(
        &mut self,
        module: ModuleId,
        position: Option<u32>,
        name: &Name,
        found: &mut Found,
    ) -> Option<Origin> {
        let is_imported = found.defs.iter().any(|def| def.unit().is_some());
        let textual = self.textual_macros(module, name, position);
        // A glob is no match for the prelude, so only a named import can take over from the text.
        let is_named_here = !self
            .lookup_explicit(module, name, Namespace::Macro, Viewer::In(module))
            .defs
            .iter()
            .all(Def::is_foreign);
        let is_imported = if textual.is_empty() || !std_names::is_plain_macro(name) {
            is_imported
        } else {
            is_named_here
        };
        let is_exported = |unit: &UnitId| matches!(&self[*unit].kind, Kind::Macro(definition) if definition.export.is_some());
        let mut origin = textual
            .first()
            .copied()
            .filter(is_exported)
            .filter(|&unit| !self.shadows_private_macro(unit))
            .filter(|_| self[module].krate != CrateId::SOLUTION);
        found.add(&Found::of(textual.iter().copied().map(Def::Unit).collect()));
        if textual.is_empty() && !is_imported {
            for extern_crate in self[self[module].krate].macro_use.clone().into_iter().rev() {
                if !self.brings_macro(extern_crate, name) {
                    continue;
                }
                match self.extern_crate_target(extern_crate) {
                    Some(Def::Module(root)) if origin.is_none() => {
                        let exported = self.lookup(root, name, Namespace::Macro, Viewer::Outside);
                        origin = exported.defs.iter().find_map(Def::unit);
                        found.add(&Found::of(exported.defs.clone()));
                    }
                    Some(Def::Excluded(_) | Def::ProcMacro(_)) => found.doubts.push(extern_crate),
                    _ => {}
                }
            }
        }
        origin.filter(|_| !is_imported).map(Origin::Macro)
    }

    /// Whether the `#[macro_use]` of `extern_crate` has no list, or has `name` in it.
    fn brings_macro(&self, extern_crate: UnitId, name: &str) -> bool {
        let Some(syn::Item::ExternCrate(item)) = self[extern_crate].item() else { return false };
        let mut uses = item.attrs.iter().filter(|attr| attr.path().is_ident("macro_use"));
        uses.any(|attr| {
            attr.meta
                .require_list()
                .map_or(true, |list| crate::base::syntax::mentions(list.tokens.clone(), name))
        })
    }

    /// Whether the exported macro `definition` hides one that keeps its name in a bundle.
    pub fn shadows_private_macro(&self, definition: UnitId) -> bool {
        let details = &self[definition];
        let is_private =
            |unit: UnitId| matches!(&self[unit].kind, Kind::Macro(it) if it.export.is_none());
        let visible = self.textual_macros(details.module, &details.name, None);
        visible.into_iter().any(|unit| is_private(unit) && self[unit].position < details.position)
    }

    /// The `macro_rules!` that `name!` means by its place in the text, the nearest first.
    pub fn textual_macros(
        &self,
        module: ModuleId,
        name: &str,
        position: Option<u32>,
    ) -> Vec<UnitId> {
        let Some(definitions) = self[self[module].krate].macros.get(name) else {
            return Vec::new();
        };
        let is_in_scope = |&unit: &UnitId| {
            let mut scopes = self.ancestors(self[unit].module);
            let scope =
                scopes.find(|&scope| !self[scope].macro_use || self[scope].parent.is_none());
            position.is_none_or(|position| self[unit].position <= position)
                && scope.is_some_and(|scope| self.is_within(module, scope))
        };
        let mut visible: Vec<_> = definitions.iter().copied().filter(is_in_scope).collect();
        visible.sort_by_key(|&unit| std::cmp::Reverse((self[unit].position, unit)));
        if let Some(shadowing) =
            visible.iter().position(|&unit| position.is_some() && !self[unit].conditional)
        {
            visible.truncate(shadowing + 1);
        }
        visible
    }

    /// The crate that `name` means in every module of `krate`.
    pub fn extern_prelude(&mut self, krate: CrateId, name: &str) -> Option<(Def, Option<Origin>)> {
        let target = match self[krate].extern_crates.get(name).map(|&unit| &self[unit].kind) {
            Some(Kind::ExternCrate { target }) => target.clone(),
            _ if name == "alloc" => return None,
            _ => name.into(),
        };
        match self.dependency(krate, &target) {
            Some(id) => {
                let needs_nothing = self.graph[id].is_excluded() && self.graph[id].name == name;
                Some((self.crate_def(id), (!needs_nothing).then_some(Origin::Crate(id))))
            }
            None if std_names::is_crate(&target) => {
                Some((Def::Std, (target != name || name == "alloc").then_some(Origin::Std(target))))
            }
            None => None,
        }
    }

    /// The crate that `extern crate name` means in `krate`, unless it is a standard one.
    pub fn dependency(&self, krate: CrateId, name: &str) -> Option<CrateId> {
        if name == "self" { Some(krate) } else { self.graph[krate].dependencies.get(name).copied() }
    }

    pub fn extern_crate_target(&mut self, unit: UnitId) -> Option<Def> {
        let Kind::ExternCrate { target } = &self[unit].kind else { return None };
        match self.dependency(self.crate_of(unit), target) {
            Some(krate) => Some(self.crate_def(krate)),
            None => std_names::is_crate(target).then_some(Def::Std),
        }
    }

    pub fn crate_def(&mut self, krate: CrateId) -> Def {
        match self.graph[krate].source {
            Source::ProcMacro => Def::ProcMacro(krate),
            Source::Excluded => Def::Excluded(krate),
            _ => Def::Module(self.root(krate)),
        }
    }

    /// Looks `name` up in `module` for a path in `from`. In the solution's root, the names that
    /// an earlier bundle gave to crates and their macros count too.
    fn lookup_in_root_or_module(
        &mut self,
        module: ModuleId,
        name: &Name,
        namespace: Namespace,
        from: ModuleId,
    ) -> Found {
        let viewer =
            if self[from].krate == self[module].krate { Viewer::In(from) } else { Viewer::Outside };
        let found = (*self.lookup(module, name, namespace, viewer)).clone();
        if !found.defs.is_empty() || self[CrateId::SOLUTION].root != Some(module) {
            return found;
        }
        match crate::relocate::names::meaning(&self.graph, name) {
            Some((krate, None)) if namespace == Namespace::Type => {
                Found::of(vec![self.crate_def(krate)])
            }
            Some((krate, Some(exported))) if namespace == Namespace::Macro => {
                let root = self.root(krate);
                Found::of(self.lookup(root, &exported, namespace, Viewer::Outside).defs.clone())
            }
            _ => found,
        }
    }
}
