//! The traits that are in scope for a method call, which names neither them nor their imports.

use super::found::Viewer;
use crate::base::name::Name;
use crate::base::std_names;
use crate::defs::model::facts::Shadow;
use crate::defs::{Def, Kind, Model, Namespace, Owner, ScopeId, UnitId};
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;

/// What a scope puts within reach of method calls.
#[derive(Default)]
pub struct TraitSet {
    /// By the name of a member, each trait that has one, with the imports that bring the trait.
    pub by_member: FxHashMap<Name, Vec<Rc<[UnitId]>>>,
    /// Imports of foreign traits and globs, whose members are not known.
    pub unknown: Vec<UnitId>,
    /// The name and definition of each trait.
    traits: Vec<(Name, UnitId)>,
}

impl Model {
    /// The traits of `scope` itself, and with each of its globs the traits that come through it.
    pub fn traits_in(&self, scope: ScopeId) -> Vec<(Option<UnitId>, Rc<TraitSet>)> {
        let viewer = Some(self.module_of(scope));
        let mut own = TraitSet::default();
        self.add_traits_of_bindings(scope, viewer, &[], &mut own);
        let mut all = Vec::new();
        for glob in self[scope].globs() {
            for source in self.glob_sources(glob.unit, &[], &mut own) {
                let trait_set = self.traits_exported_by(source, self.common_viewer(viewer, source));
                all.push((Some(glob.unit), trait_set));
            }
        }
        all.push((None, Rc::new(own)));
        all
    }

    /// The names beside `glob` that hide the traits which it would bring. See
    /// `shaking/shadowing-item.case`.
    pub fn shadows_on(&self, glob: UnitId) -> Vec<Shadow> {
        let (scope, viewer) = (self[glob].scope, Some(self.module_of(self[glob].scope)));
        let sources = self.glob_sources(glob, &[], &mut TraitSet::default()).into_iter();
        sources
            .flat_map(|source| {
                self.shadows_in(
                    scope,
                    &self.traits_exported_by(source, self.common_viewer(viewer, source)).traits,
                )
            })
            .collect()
    }

    fn traits_exported_by(&self, module: ScopeId, viewer: Viewer) -> Rc<TraitSet> {
        if let Some(known) = self[module].cache.answers().traits.get(&viewer) {
            return known.clone();
        }
        let mut trait_set = TraitSet::default();
        self.add_traits_of_module(module, viewer, &[], &mut FxHashSet::default(), &mut trait_set);
        let trait_set = Rc::new(trait_set);
        self[module].cache.answers().traits.insert(viewer, trait_set.clone());
        trait_set
    }

    /// Each glob is followed once. A module may be reached by several, as a trait that is hidden
    /// on one route can come by another.
    fn add_traits_of_module(
        &self,
        module: ScopeId,
        viewer: Viewer,
        route: &[UnitId],
        seen: &mut FxHashSet<(UnitId, Viewer)>,
        trait_set: &mut TraitSet,
    ) {
        self.add_traits_of_bindings(module, viewer, route, trait_set);
        for glob in self[module].globs().iter().filter(|glob| self.is_visible(glob, viewer)) {
            if !seen.insert((glob.unit, viewer)) {
                continue;
            }
            for source in self.glob_sources(glob.unit, route, trait_set) {
                let route = [route, &[glob.unit]].concat();
                self.add_traits_of_module(
                    source,
                    self.common_viewer(viewer, source),
                    &route,
                    seen,
                    trait_set,
                );
            }
        }
    }

    /// The modules that `glob` imports from. If it is foreign, it goes among the unknown.
    fn glob_sources(
        &self,
        glob: UnitId,
        route: &[UnitId],
        trait_set: &mut TraitSet,
    ) -> Vec<ScopeId> {
        let source = self.resolve_import(glob, Namespace::Type);
        let is_of_enum = |path: &str| {
            path.rsplit("::").next().is_some_and(|it| it.starts_with(char::is_uppercase))
        };
        let may_have_traits = |def: &Def| matches!(def, Def::Foreign(_, path) if !is_of_enum(path));
        if source.targets().is_empty() || source.targets().iter().any(may_have_traits) {
            trait_set.unknown.extend(route.iter().chain([&glob]));
        }
        source.targets().iter().filter_map(|def| self[def.unit()?].module()).collect()
    }

    fn shadows_in(&self, scope: ScopeId, traits: &[(Name, UnitId)]) -> Vec<Shadow> {
        let mut shadows = Vec::new();
        for &(name, hidden) in traits.iter().filter(|(name, _)| *name != "_") {
            let own = self.own_bindings(scope, name, Namespace::Type, Some(scope)).0;
            if !own.defs.contains(&Def::Unit(hidden)) {
                shadows.extend(own.via.iter().map(|&binding| Shadow { binding, hidden }));
            }
        }
        shadows
    }

    fn add_traits_of_bindings(
        &self,
        scope: ScopeId,
        viewer: Viewer,
        route: &[UnitId],
        trait_set: &mut TraitSet,
    ) {
        let may_be_trait = |unit: UnitId| matches!(self[unit].kind, Kind::Trait | Kind::Import(_));
        let table = self[scope].table();
        let visible = table
            .bindings
            .values()
            .flatten()
            .filter(|it| may_be_trait(it.unit) && self.is_visible(it, viewer));
        let mut units: Vec<_> = visible.map(|binding| binding.unit).collect();
        drop(table);
        units.sort_unstable();
        for unit in units {
            let found = self.meaning(unit, Namespace::Type);
            let needed: Rc<[UnitId]> = [route, &[unit]].concat().into();
            let last = self[unit].import().map_or("", |import| import.path.last());
            let mut members = Vec::new();
            let mut is_unknown =
                !found.unknown_sources.is_empty() && std_names::may_be_a_trait(last);
            for def in found.defs {
                match def {
                    Def::Unit(definition) if matches!(self[definition].kind, Kind::Trait) => {
                        trait_set.traits.push((self[unit].name, definition));
                        let contents = self.contents(definition);
                        is_unknown |= contents
                            .iter()
                            .any(|&it| self[it].outcome().is_some() && self[it].calls().is_empty());
                        members.extend(contents.into_iter().map(|member| self[member].name));
                    }
                    Def::Foreign(owner, path) => {
                        let name = path.rsplit("::").next().unwrap_or(path);
                        match std_names::members_of_trait(name).filter(|_| owner == Owner::Std) {
                            Some(known) => members.extend(known),
                            None => is_unknown |= std_names::may_be_a_trait(name),
                        }
                    }
                    _ => {}
                }
            }
            trait_set.unknown.extend(needed.iter().filter(|_| is_unknown));
            members
                .into_iter()
                .for_each(|name| trait_set.by_member.entry(name).or_default().push(needed.clone()));
        }
    }
}
