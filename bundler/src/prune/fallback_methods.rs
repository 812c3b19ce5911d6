//! A method call that runs here may mean another member of that name on another system, which no
//! probe has seen run.
//!
//! ```text
//! #[cfg(unix)] impl File { fn size(&self) .. }
//! impl Portable for File { fn size(&self) .. } // what `file.size()` calls elsewhere
//! ```

use super::Pruner;
use crate::base::name::Name;
use crate::base::std_names;
use crate::defs::*;
use rustc_hash::FxHashSet;

impl Pruner<'_> {
    pub(super) fn members_named(&self, name: Name) -> impl Iterator<Item = UnitId> {
        let model = self.model;
        let units = self.all.units.iter().copied();
        units.filter(move |&it| matches!(model[it].kind, Kind::Member(_)) && model[it].name == name)
    }

    /// The members that `unit` may call on a judge whose std is older: there, `n.isqrt()` means the
    /// library's trait.
    pub(super) fn members_that_std_may_hide(&self, unit: UnitId) -> Vec<UnitId> {
        let model = self.model;
        let is_for_std = |&member: &UnitId| {
            let head = model.container(member).and_then(|it| model.impl_head(it));
            head.is_none_or(|it| it.of_type.is_empty())
        };
        let mentions =
            model.facts(unit).mentions.iter().filter(|it| !matches!(it.usage, Usage::MemberOf(_)));
        let names = mentions.map(|it| it.name).filter(|name| std_names::is_recent_method(name));
        names.flat_map(|name| self.members_named(name)).filter(is_for_std).collect()
    }

    /// The members of the traits that only some judges import. A call may mean another on each.
    pub(super) fn members_behind_conditional_imports(&self) -> FxHashSet<Name> {
        let (model, conditional) = (self.model, &self.other_targets.conditional);
        let imports = conditional.iter().filter(|&&it| model[it].import().is_some());
        let scopes: FxHashSet<_> = imports.map(|&it| model[it].scope).collect();
        let mut names = FxHashSet::default();
        for (glob, trait_set) in scopes.into_iter().flat_map(|scope| model.traits_in(scope)) {
            for (name, routes) in &trait_set.by_member {
                let mut imports = routes.iter().flat_map(|it| it.iter()).chain(&glob);
                names.extend(imports.any(|&it| self.decides_for_others(it)).then_some(*name));
            }
        }
        names
    }

    /// Whether `import` is conditional, and code that is not under the same condition can see it.
    fn decides_for_others(&self, import: UnitId) -> bool {
        let (model, details) = (self.model, &self.model[import]);
        let is_shared = || {
            let scope = &model[details.scope];
            let bindings = if details.is_glob() {
                scope.globs()
            } else {
                scope.bindings_of(details.name).to_vec()
            };
            bindings
                .iter()
                .any(|it| it.unit == import && it.visibility != Visibility::Within(details.scope))
        };
        details.import().is_some()
            && self.other_targets.conditional.contains(&import)
            && (details.condition.is_optional || is_shared())
    }

    /// Whether `unit` is a member that its type may lack on some judge. A call of it would then mean
    /// another of that name: a trait's, or that of the type which it dereferences to.
    pub(super) fn may_be_absent(&self, unit: UnitId) -> bool {
        let model = self.model;
        let Some(container) = model.container(unit).filter(|_| {
            matches!(model[unit].kind, Kind::Member(_))
                && self.other_targets.conditional.contains(&unit)
        }) else {
            return false;
        };
        let types =
            model.impl_head(container).into_iter().flat_map(|it| it.of_type.iter().flatten());
        let comes_with = |&of_type: &UnitId| model[of_type].scope == model[container].scope;
        model[unit].condition.is_optional
            || model[container].condition.is_optional
            || !types.into_iter().any(comes_with)
    }
}
