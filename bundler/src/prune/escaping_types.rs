//! Types that another target's code hands to code that every target compiles. A call on one may
//! mean a member that no probe has seen run.
//!
//! ```text
//! #[cfg(windows)] fn open() -> WinHandle { .. }
//! open().close(); // keeps `WinHandle::close`
//! ```

use super::Pruner;
use super::other_targets::neighbours;
use crate::base::name::Name;
use crate::defs::*;
use crate::project::CrateId;
use crate::reach::Live;
use rustc_hash::{FxHashMap, FxHashSet};

/// The types in some signatures, with those that they hold.
#[derive(Default)]
struct Types {
    /// A trait among them stands for the type of a result.
    definitions: FxHashSet<UnitId>,
    /// The words of the signatures, by which foreign types are known.
    words: FxHashSet<Name>,
}

impl Types {
    /// Adds what the signature of `unit` names, except the definitions in `skipped`.
    fn add(&mut self, model: &Model, unit: UnitId, skipped: &FxHashSet<UnitId>) {
        let Some(node) = &model[unit].node else { return };
        let is_function = model[unit].is_function();
        let end = node.body().map_or(node.range().end, |body| body.start);
        self.words.extend((node.range().start..end).map(|at| node.tokens()[at].name()));
        let facts = if is_function { model.signature_facts(unit) } else { model.facts(unit) };
        for named in targets(facts).filter(|it| !skipped.contains(it)) {
            if matches!(model[named].kind, Kind::Trait) && model[unit].has_opaque_result() {
                self.definitions.insert(named);
            } else if is_a_type(&model[named]) && self.definitions.insert(named) {
                self.add(model, named, skipped);
            }
        }
    }
}

/// What the common code of one crate refers to.
#[derive(Default)]
struct Uses {
    members: FxHashSet<Name>,
    definitions: FxHashSet<UnitId>,
}

impl Pruner<'_> {
    /// The members that common code mentions, of the types that `seeds` can hand to it: by name,
    /// or as a trait object of any type that they have `reached`.
    pub(super) fn members_of_escaping_types(
        &self,
        seeds: &FxHashSet<UnitId>,
        reached: &Live,
    ) -> Vec<UnitId> {
        let (model, uses) = (self.model, self.uses_by_crate());
        let (mut definitions, mut words) = (FxHashSet::default(), FxHashSet::default());
        for (&user, uses) in &uses {
            let crates = model.graph.closure(user);
            let visible = seeds.iter().copied().filter(|&it| crates.contains(&model.crate_of(it)));
            let escaping = self.types_escaping_to(user, uses, visible);
            let names = escaping.definitions.iter().map(|&it| model[it].name);
            for word in names.chain(escaping.words) {
                words.extend(crates.iter().map(|&krate| (krate, word)));
            }
            definitions.extend(escaping.definitions);
        }
        let erasing = self.erasing_traits(&definitions);
        let escapes = |&unit: &UnitId| {
            let Some(head) = model.impl_head(unit) else { return false };
            // An impl with no `cfg` of its own, for a type that each system defines, was compiled
            // in the probe too: `#[cfg(unix)] struct H; #[cfg(windows)] struct H; impl H { .. }`.
            let conditional = &self.other_targets.conditional;
            if !conditional.contains(&unit)
                && head.of_type.iter().any(|it| it.iter().all(|it| conditional.contains(it)))
            {
                return false;
            }
            let parts = [&head.of_type, &head.type_arguments, &head.trait_arguments];
            let is_reached = head.of_type.iter().all(|it| it.iter().any(|&it| reached.has(it)));
            parts.into_iter().flatten().flatten().any(|it| definitions.contains(it))
                || is_reached && erasing.contains(&head.trait_name)
                || head.of_type.is_empty() && self.may_be_for_one_of(unit, &words)
        };
        let with_its_trait = |unit: UnitId| {
            let of_trait = model.impl_head(unit).into_iter().flat_map(|it| &it.of_trait);
            of_trait.filter_map(Def::unit).chain([unit])
        };
        let callable = self.live_with(|_| true);
        let containers = callable.units.iter().copied().filter(escapes).flat_map(with_its_trait);
        containers
            .flat_map(|it| model.contents(it))
            .filter(|&it| callable.has(it) && !self.running.contains(&it))
            .filter(|&it| !model[it].is_only_declared())
            .filter(|&it| uses.values().any(|uses| uses.members.contains(&model[it].name)))
            .collect()
    }

    fn uses_by_crate(&self) -> FxHashMap<CrateId, Uses> {
        let (model, mut all) = (self.model, FxHashMap::<_, Uses>::default());
        for unit in self.running.iter().copied().chain(self.own_units()) {
            let uses = all.entry(model.crate_of(unit)).or_default();
            for facts in self.all.facts(model, unit) {
                uses.members.extend(facts.mentions.iter().map(|it| it.name));
                uses.definitions.extend(targets(facts));
            }
        }
        all
    }

    fn types_escaping_to(
        &self,
        user: CrateId,
        uses: &Uses,
        seeds: impl Iterator<Item = UnitId>,
    ) -> Types {
        let (model, mut escaping) = (self.model, Types::default());
        for seed in seeds {
            let details = &model[seed];
            let is_used = uses.definitions.contains(&seed)
                || matches!(details.kind, Kind::Member(_)) && uses.members.contains(&details.name);
            let is_at_home = model.crate_of(seed) == user;
            match details.kind {
                _ if details.is_function() && is_used => self.add_unseen_types(seed, &mut escaping),
                _ if is_a_type(details) && (is_used || is_at_home) => {
                    escaping.definitions.insert(seed);
                    escaping.add(model, seed, &FxHashSet::default());
                }
                Kind::Member(Member::Type) if is_at_home => {
                    escaping.add(model, seed, &FxHashSet::default())
                }
                Kind::Constant | Kind::Member(_) if is_used => {
                    escaping.add(model, seed, &FxHashSet::default())
                }
                _ => {}
            }
        }
        escaping
    }

    /// Adds the types in the signature of `function`, less those of a namesake that has run here
    /// with the same result: each system's `fn now() -> Instant` hands over nothing new.
    fn add_unseen_types(&self, function: UnitId, escaping: &mut Types) {
        let model = self.model;
        let result = |unit: UnitId| {
            let node = model[unit].node.as_ref()?;
            Some(node.tokens().line_of(node.output()?))
        };
        let is_twin = |&&it: &&UnitId| {
            model[it].name == model[function].name
                && result(it) == result(function)
                && !model[it].has_opaque_result()
        };
        let (mut own, mut seen) = (Types::default(), Types::default());
        own.add(model, function, &FxHashSet::default());
        for &twin in self.running.iter().filter(is_twin) {
            seen.add(model, twin, &self.other_targets.conditional);
        }
        escaping.words.extend(own.words.difference(&seen.words));
        escaping.definitions.extend(own.definitions.difference(&seen.definitions));
    }

    /// Whether the impl `unit`, which is for a foreign type or a parameter, may apply to an
    /// escaping type: `impl Shape for u32`, where a signature has the word `u32`.
    fn may_be_for_one_of(&self, unit: UnitId, words: &FxHashSet<(CrateId, Name)>) -> bool {
        let Some((_, of_type)) = self.model[unit].node.as_ref().and_then(impl_texts) else {
            return false;
        };
        let krate = self.model.crate_of(unit);
        let mut parts = of_type.split(|it: char| !it.is_alphanumeric() && it != '_');
        match self.is_blanket(unit) {
            true => words.iter().any(|&(other, _)| other == krate),
            false => parts.any(|it| !it.is_empty() && words.contains(&(krate, it))),
        }
    }

    /// The traits of `dyn Trait` and `-> impl Trait`, behind which any type may escape, and their
    /// supertraits.
    fn erasing_traits(&self, escaping: &FxHashSet<UnitId>) -> FxHashSet<Name> {
        let model = self.model;
        let is_trait = |&it: &UnitId| matches!(model[it].kind, Kind::Trait);
        let mut traits = Vec::from_iter(escaping.iter().copied().filter(is_trait));
        for &unit in &self.all.units {
            let references = self.all.facts(model, unit).flat_map(|it| &it.references);
            for reference in
                references.filter(|it| it.role == Role::Code && it.resolution.is_complete)
            {
                let named = reference.targets().iter().filter_map(Def::unit).filter(is_trait);
                traits.extend(named.filter(|_| is_an_object(model, unit, reference)));
            }
        }
        let own = Vec::from_iter(traits.iter().map(|&it| model[it].name));
        own.into_iter().chain(self.traits_required_by(traits)).collect()
    }
}

fn targets(facts: &Facts) -> impl Iterator<Item = UnitId> {
    facts.references.iter().flat_map(|it| it.targets()).filter_map(Def::unit)
}

fn is_a_type(unit: &Unit) -> bool {
    matches!(unit.kind, Kind::Struct | Kind::Enum { .. } | Kind::Alias)
}

/// Whether `reference`, which names a trait, is a type. Before edition 2021 it needs no `dyn`.
fn is_an_object(model: &Model, unit: UnitId, reference: &Reference) -> bool {
    match neighbours(model, reference) {
        ["+", _] => model[unit].node.as_ref().is_some_and(|it| it.has_word("dyn")),
        [":" | "as" | "impl" | "?" | ">", _] | [_, "for"] => false,
        _ => true,
    }
}
