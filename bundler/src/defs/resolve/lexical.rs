//! What the first name of a path means where it is written.

use super::paths::*;
use crate::base::edition::Edition;
use crate::base::name::{Name, intern};
use crate::base::std_names;
use crate::defs::{Def, Found, Kind, Model, Namespace, Owner, UnitId};
use crate::project::CrateId;
use crate::syntax::token::Mark;
use std::rc::Rc;

impl Model {
    pub(in crate::defs) fn first_step(
        &self,
        path: &Path,
        at: Position,
        namespace: Namespace,
        rules: Rules,
    ) -> (Start, Rc<Found>) {
        let (first, own) = (path.segments[0], self[at.scope].krate);
        let module_only = |found: Found| {
            Rc::new(if namespace == Namespace::Type { found } else { Found::default() })
        };
        let root =
            |krate| (Start::Root(krate), module_only(Found::of(vec![self.crate_root(krate)])));
        let made_by = self
            .definition_behind(first.mark)
            .and_then(|unit| Some((self.crate_of(unit), self[unit].as_macro()?)));
        match (first.name, made_by) {
            ("$crate", _) => return root(self.written(first.token).0.krate),
            // In a macro that is not exported, `crate` is the crate that defines it. In an exported
            // one it is the caller's: see `macros/means-its-caller.case`.
            ("crate", Some((home, definition))) if !definition.is_exported => return root(home),
            ("crate", _) => return root(own),
            ("self", _) => {
                return (
                    Start::Relative,
                    module_only(Found::of(vec![Def::Unit(self[self.module_of(at.scope)].unit)])),
                );
            }
            ("super", _) => {
                return (
                    Start::Relative,
                    module_only(self.parent_module(self.module_of(at.scope))),
                );
            }
            (name, Some((home, it)))
                if it.calls_own_macros
                    && namespace == Namespace::Macro
                    && path.is_lone()
                    && rules == Rules::Code =>
            {
                return (
                    Start::InRoot(home),
                    self.lookup_for(self.root(home), name, namespace, Some(at.scope)),
                );
            }
            _ => {}
        }
        if path.global.is_none() && rules == Rules::Code {
            return self.lexical(first.name, at, namespace, rules);
        }
        let in_root = || {
            let found = self.lookup(self.root(own), first.name, namespace, at.scope);
            let is_crate = |&unit: &UnitId| {
                matches!(self[unit].kind, Kind::ExternCrate { .. })
                    && !self[unit].condition.is_optional
            };
            let is_std = first.name == "std" && found.via.is_empty();
            let is_extern =
                is_std || found.via.first().is_some_and(is_crate) || found.defs.is_empty();
            let outside = is_extern.then(|| self.extern_name(own, first.name, namespace)).flatten();
            outside.map_or((Start::InRoot(own), found), |found| (Start::Extern, Rc::new(found)))
        };
        let edition = self.edition_at(first.token).filter(|_| rules != Rules::SnippetImport);
        let (start, found) = match (edition, path.global) {
            (Some(Edition::E2015), _) => return in_root(),
            (_, Some(_)) => (
                Start::Extern,
                Rc::new(self.extern_name(own, first.name, namespace).unwrap_or_default()),
            ),
            (_, None) => self.lexical(first.name, at, namespace, rules),
        };
        // Code of no known edition may be written for 2015.
        let as_2015 = (edition.is_none() && found.defs.is_empty()).then(in_root);
        as_2015.filter(|(_, found)| !found.defs.is_empty()).unwrap_or((start, found))
    }

    /// A lone name: in the text above, the blocks around, the module, and the preludes.
    fn lexical(
        &self,
        name: Name,
        at: Position,
        namespace: Namespace,
        rules: Rules,
    ) -> (Start, Rc<Found>) {
        let krate = self[at.scope].krate;
        let mut start = None;
        let mut all: Option<Rc<Found>> = None;
        let mut take = |source: Start, found: Rc<Found>| {
            // `use std::fmt::write;` may or may not bring a type `write`, so one that is surely
            // there comes first.
            let is_sure = found.is_final || found.defs.iter().any(|def| def.unit().is_some());
            if !found.defs.is_empty()
                && start.is_none_or(|(_, was_sure): (Start, bool)| !was_sure && is_sure)
            {
                start = Some((source, is_sure));
            }
            match &mut all {
                Some(all)
                    if found.defs.len() + found.unknown_sources.len() + found.shadows.len() > 0 =>
                {
                    Rc::make_mut(all).add(&found)
                }
                Some(_) => {}
                None => all = Some(found.clone()),
            }
            found.is_final
        };
        let textual = Some(name)
            .filter(|_| namespace == Namespace::Macro)
            .and_then(|name| self.textual_macros(name, at));
        let mut is_done = textual.is_some_and(|found| take(Start::Textual, Rc::new(found)));
        // In `use rand::Rng;`, a `rand` from a glob would be ambiguous with the crate. So no glob
        // need be followed.
        let skips_globs = rules != Rules::Code
            && namespace == Namespace::Type
            && self.is_extern_name(krate, name);
        let mut scopes = self.ancestors(at.scope);
        while let Some(scope) = scopes.next().filter(|_| !is_done) {
            let found = match skips_globs {
                true => Rc::new(self.own_bindings(scope, name, namespace, Some(at.scope)).0),
                false => self.lookup_in_path(scope, name, namespace, Some(at.scope)),
            };
            if !self.is_dependency_by_its_root_name(&found, krate, name) {
                is_done = take(Start::Scope(scope), found);
            }
            if !self[scope].is_block {
                break;
            }
        }
        if !is_done {
            match namespace {
                Namespace::Macro => {
                    self.macro_use(krate, name).map(|it| take(Start::MacroUse, Rc::new(it)))
                }
                _ => self
                    .extern_name(krate, name, namespace)
                    .map(|it| take(Start::Extern, Rc::new(it))),
            };
        }
        let mut all = all.unwrap_or_default();
        // Shadows are left until the crate is collected, as each new name would make this search
        // anew.
        if start.is_some_and(|(start, _)| start == Start::Textual) && self[krate].is_collected.get()
        {
            // rustc calls a textual macro ambiguous beside a glob's namesake, so what hides that
            // one stays. See `macros/textual-and-hidden-glob.case`.
            let module = self.module_of(at.scope);
            let beside = self.lookup(module, name, namespace, at.scope);
            let shadows = self.shadows_behind(&beside, name, namespace);
            if !shadows.is_empty() {
                Rc::make_mut(&mut all).shadows.extend(shadows);
            }
        }
        if start.is_none()
            && rules != Rules::Code
            && let Some(path) = std_names::path_of_prelude_name(name)
        {
            let is_its_namespace =
                (namespace == Namespace::Macro) == std_names::is_prelude_macro(name);
            all = Rc::new(Found::of(Vec::from_iter(
                is_its_namespace.then(|| Def::Foreign(Owner::Std, intern(&format!("std::{path}")))),
            )));
        }
        (start.map_or(Start::Prelude, |(start, _)| start), all)
    }

    /// When a bundle is bundled again, its root has a `mod algo` for the crate `algo`. That name
    /// still counts as the dependency, so that it is linked as it was the first time.
    fn is_dependency_by_its_root_name(&self, found: &Found, krate: CrateId, name: Name) -> bool {
        let is_root_name =
            |&it: &UnitId| matches!(self[it].kind, Kind::RootName { exported: None, .. });
        found.via.iter().any(is_root_name)
            && self
                .extern_name(krate, name, Namespace::Type)
                .is_some_and(|it| it.defs == found.defs)
    }

    pub(in crate::defs) fn textual_macros(&self, name: Name, at: Position) -> Option<Found> {
        self[self[at.scope].krate].macros.borrow().get(name)?;
        let links = std::iter::successors(at.macros, |&link| self[link].outer.get());
        let mut found = Found::default();
        for definition in
            links.filter_map(|link| self[link].definition).filter(|&it| self[it].name == name)
        {
            found.defs.push(Def::Unit(definition));
            // A `cfg` on a module that holds both the definition and the call does not make the
            // definition optional.
            let is_shared = |holder: UnitId| {
                self[holder].module().is_some_and(|it| self.is_within(at.scope, it))
                    || holder == self[at.scope].unit
            };
            let mut holders = self.holders(definition).take_while(|&holder| !is_shared(holder));
            found.is_final = holders.all(|holder| !self[holder].condition.is_optional);
            if found.is_final {
                break;
            }
        }
        Some(found)
    }

    /// Whether a `#[macro_use] extern crate` gives `krate` a macro `name`.
    pub fn is_macro_used(&self, krate: CrateId, name: Name) -> bool {
        self.macro_use(krate, name).is_some_and(|found| !found.defs.is_empty())
    }

    fn macro_use(&self, krate: CrateId, name: Name) -> Option<Found> {
        let mut found = Found::default();
        for (unit, listed) in self[krate].macro_use.borrow().clone().into_iter().rev() {
            if !listed.is_empty() && !listed.contains(&name) {
                continue;
            }
            match self.meaning(unit, Namespace::Type).defs.first() {
                Some(&Def::Unit(root)) => {
                    let exported =
                        self.lookup_for(self[root].module()?, name, Namespace::Macro, None);
                    found.add(&Found { via: Vec::new(), ..Found::clone(&exported) });
                }
                Some(Def::Foreign(Owner::Std, _)) => {}
                _ => found.unknown_sources.push(unit),
            }
            if !found.defs.is_empty() {
                break;
            }
        }
        Some(found)
    }

    fn is_extern_name(&self, krate: CrateId, name: Name) -> bool {
        self[krate].extern_crates.borrow().contains_key(name)
            || self.graph[krate].dependencies.contains_key(name)
            || matches!(name, "std" | "core")
    }

    fn extern_name(&self, krate: CrateId, name: Name, namespace: Namespace) -> Option<Found> {
        if namespace != Namespace::Type {
            return None;
        }
        let declared = self[krate].extern_crates.borrow().get(name).copied();
        let defs = match declared {
            Some(unit) => self.meaning(unit, namespace).defs,
            None => Vec::from_iter(self.dependency(krate, name)),
        };
        Some(Found::of(defs)).filter(|found| found.is_final)
    }

    /// The crate that `user` depends on as `name`.
    pub(in crate::defs) fn dependency(&self, user: CrateId, name: Name) -> Option<Def> {
        let declared = self.graph[user].dependencies.get(name).map(|&krate| self.crate_root(krate));
        declared.or(std_names::is_crate(name).then_some(Def::Foreign(Owner::Std, name)))
    }

    pub(in crate::defs) fn crate_root(&self, krate: CrateId) -> Def {
        match self.graph[krate].is_excluded() {
            true => Def::Foreign(Owner::Judge(krate), self.graph[krate].name),
            false => Def::Unit(self[self.root(krate)].unit),
        }
    }

    /// The macro whose body supplied the tokens with `mark`.
    pub fn definition_behind(&self, mark: Mark) -> Option<UnitId> {
        self.marks.borrow().get((mark.0 as usize).checked_sub(1)?)?.definition
    }
}
