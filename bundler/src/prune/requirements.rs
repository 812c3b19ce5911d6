//! The impls that do not run, but that others need in order to compile: `impl Ord for T` needs
//! `impl Eq for T`.

use super::Pruner;
use crate::base::name::Name;
use crate::base::std_names;
use crate::defs::*;
use crate::syntax::descendants::Descendants;
use rustc_hash::{FxHashMap, FxHashSet};

impl Pruner<'_> {
    /// The traits in the bounds of `unit`, apart from its members and body: the name of each, and
    /// its definitions if they are at hand.
    pub(super) fn bounds_of(&self, unit: UnitId) -> Vec<(Name, Vec<UnitId>)> {
        let (model, Some(node)) = (self.model, &self.model[unit].node) else { return Vec::new() };
        let bounds = Descendants::of(|all| node.visit(all)).bounds;
        let with_definitions = |name: Name| {
            let references =
                model.facts(unit).references.iter().filter(|it| it.path.last() == name);
            let units = references.flat_map(|it| it.targets()).filter_map(Def::unit);
            (name, units.filter(|&it| matches!(model[it].kind, Kind::Trait)).collect())
        };
        bounds.iter().map(|it| with_definitions(node.tokens().last_name_of(&it.path))).collect()
    }

    /// The names in the bounds of `units`, and of all that those traits require in turn.
    pub(super) fn traits_required_by(&self, mut units: Vec<UnitId>) -> Vec<Name> {
        let (mut names, mut next) = (Vec::new(), 0);
        while let Some(&unit) = units.get(next) {
            for (name, definitions) in self.bounds_of(unit) {
                names.extend(std_names::supertraits(name).iter().chain([&name]));
                for definition in definitions {
                    units.extend((!units.contains(&definition)).then_some(definition));
                }
            }
            next += 1;
        }
        names
    }

    /// An inherent constant under a bound hides a trait's only where that bound holds. So the mere
    /// presence of an impl can decide a value, and no function shows that.
    ///
    /// ```text
    /// impl<T: Clone> Probe<T> { const IS_CLONE: bool = true; }
    /// impl<T> Fallback for Probe<T> {} // whose `IS_CLONE` is false
    /// ```
    pub(super) fn impls_that_choose_constants(&self) -> FxHashSet<UnitId> {
        let (model, units) = (self.model, || self.all.units.iter().copied());
        let constants =
            units().filter(|&it| matches!(model[it].kind, Kind::Member(Member::Constant)));
        let (of_traits, of_impls): (Vec<_>, Vec<_>) = constants
            .filter_map(|it| Some((model[it].name, model.container(it)?)))
            .partition(|&(_, container)| matches!(model[container].kind, Kind::Trait));
        let choosers = of_impls.into_iter().filter(|&(name, inherent)| {
            let mut namesakes = of_traits.iter().filter(|&&(other, _)| other == name);
            matches!(model[inherent].kind, Kind::Impl { of_trait: false, .. })
                && namesakes.any(|&(_, definition)| self.may_stand_in(definition, inherent))
        });
        let (mut impls, mut pending) =
            (FxHashSet::default(), Vec::from_iter(choosers.map(|it| it.1)));
        while !pending.is_empty() {
            let names = self.traits_required_by(pending);
            let is_asked_for =
                |&it: &UnitId| model.impl_head(it).is_some_and(|it| names.contains(&it.trait_name));
            pending = units().filter(is_asked_for).filter(|&it| impls.insert(it)).collect();
        }
        impls
    }

    /// Whether the type of the impl `inherent` may have the trait `definition` where the bounds of
    /// that impl do not hold.
    fn may_stand_in(&self, definition: UnitId, inherent: UnitId) -> bool {
        let model = self.model;
        let names_of = |unit| FxHashSet::from_iter(self.bounds_of(unit).into_iter().map(|it| it.0));
        let of_type = model.impl_head(inherent).map(|it| &it.of_type);
        self.all.units.iter().any(|&unit| {
            model.impl_head(unit).is_some_and(|head| {
                head.of_trait.contains(&Def::Unit(definition))
                    && (Some(&head.of_type) == of_type || self.is_blanket(unit))
                    && !names_of(inherent).is_subset(&names_of(unit))
            })
        })
    }

    /// Spares the compiler rounds of errors about supertraits and the bounds of associated types.
    pub(super) fn keep_required_impls(&self, left_out: &mut FxHashSet<UnitId>) {
        let model = self.model;
        let (mut by_type, mut pending) = (FxHashMap::<_, Vec<_>>::default(), Vec::new());
        for &unit in self.all.units.iter().filter(|&&it| model.impl_head(it).is_some()) {
            let Some((of_trait, of_type)) = model[unit].node.as_ref().and_then(impl_texts) else {
                continue;
            };
            let argument = of_trait.split_once('<').and_then(|(_, rest)| rest.strip_suffix('>'));
            let is_plain = argument.is_none_or(|it| it == of_type || it == "Self");
            let subject = self.subject_of(unit, &of_type);
            match left_out.contains(&unit) {
                true if is_plain => by_type.entry(subject).or_default().push(unit),
                true => {}
                false => pending.push((unit, subject)),
            }
        }
        let mut required = FxHashMap::default();
        while let Some((unit, subject)) = pending.pop() {
            let Some(head) = model.impl_head(unit) else { continue };
            let traits = head.own_trait().unwrap_or_default();
            let of_trait =
                required.entry(traits.clone()).or_insert_with(|| self.traits_required_by(traits));
            let own = (subject, [of_trait, std_names::supertraits(head.trait_name)].concat());
            for (subject, names) in self.bounds_on_associated_types(unit).into_iter().chain([own]) {
                for &other in by_type.get(&subject).into_iter().flatten() {
                    let name = model.impl_head(other).map_or("", |it| it.trait_name);
                    if names.contains(&name) && left_out.remove(&other) {
                        pending.push((other, subject.clone()));
                    }
                }
            }
        }
    }

    fn subject_of(&self, unit: UnitId, of_type: &str) -> Subject {
        let outer = self.model.impl_head(unit).and_then(|head| head.of_type.first()?.first());
        match outer {
            Some(&outer) if of_type.starts_with(self.model[outer].name) => Subject::Named(outer),
            _ => Subject::Written(of_type.to_owned()),
        }
    }

    /// The type that each `type` of the impl `unit` is, and the traits that it must have.
    fn bounds_on_associated_types(&self, unit: UnitId) -> Vec<(Subject, Vec<Name>)> {
        let model = self.model;
        let bounds = |member: UnitId| {
            let &outer = model.aliased_types(member).first()?;
            let names = match model[member].name {
                "IntoIter" => vec!["Iterator"],
                _ => self.traits_required_by(model.declarations_of(member)),
            };
            Some((Subject::Named(outer), names))
        };
        model.contents(unit).into_iter().filter_map(bounds).collect()
    }
}

/// The type of an impl.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Subject {
    /// A struct or enum, with whatever arguments.
    Named(UnitId),
    Written(String),
}
