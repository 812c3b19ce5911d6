//! rustc sees one configuration at a time. Code is **open** if a `cfg` that was not probed changes
//! what it does. It stays, with all that `reach` finds from it.
//!
//! ```text
//! fn read() { #[cfg(windows)] read_console(); } // open, so `read_console` stays
//! ```

use super::Pruner;
use crate::base::name::Name;
use crate::defs::*;
use crate::project::CrateId;
use crate::reach::{Live, Roots, mark};
use crate::syntax::token::Tokens;
use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Default)]
pub(super) struct State {
    /// The units under a `cfg` that was not probed.
    pub conditional: FxHashSet<UnitId>,
    is_open: FxHashMap<UnitId, bool>,
    /// The code that stays with all that it reaches.
    seeds: FxHashSet<UnitId>,
    /// How many of the seeds have been followed.
    followed: usize,
}

impl Pruner<'_> {
    pub(super) fn find_conditional_code(&mut self) {
        self.other_targets.conditional =
            self.all.units.iter().copied().filter(|&it| self.is_conditional(it)).collect();
        let names = self.members_behind_conditional_imports();
        self.other_targets.seeds =
            names.into_iter().flat_map(|it| self.members_named(it)).collect();
    }

    /// Spares the code that some judge compiles otherwise than any probe has, and all that it reaches.
    pub(super) fn spare_open_code(&mut self) {
        let (model, mut seeds) = (self.model, std::mem::take(&mut self.other_targets.seeds));
        let mut followed = self.other_targets.followed;
        loop {
            self.add_open_code(&mut seeds);
            if seeds.len() == followed {
                (self.other_targets.seeds, self.other_targets.followed) = (seeds, followed);
                return;
            }
            followed = seeds.len();
            let units = seeds.iter().copied().collect();
            let reached =
                mark(model, &Roots { units, whole: self.roots.whole.clone(), ..Roots::default() });
            self.spared.extend(&reached.units);
            seeds.extend(self.members_of_escaping_types(&seeds, &reached));
            let traits: FxHashSet<_> =
                seeds.iter().flat_map(|&it| self.traits_of_parameters(it)).collect();
            let implements_one = |&&unit: &&UnitId| {
                model.impl_head(unit).is_some_and(|it| traits.contains(&it.trait_name))
            };
            let members =
                self.all.units.iter().filter(implements_one).flat_map(|&it| model.contents(it));
            seeds.extend(members.filter(|&it| {
                self.all.has(it) && model.declarations_of(it).iter().all(|&it| reached.has(it))
            }));
        }
    }

    /// What is live in the program as it is now pruned, if none of the units that `may_stay` is left out.
    pub(super) fn live_with(&self, may_stay: impl Fn(&UnitId) -> bool) -> Live {
        let mut roots = self.roots();
        if let Some(omissions) = &mut roots.omissions {
            omissions.left_out.retain(|unit| !may_stay(unit));
        }
        mark(self.model, &roots)
    }

    /// Adds to `seeds` the live code that another target compiles differently.
    fn add_open_code(&mut self, seeds: &mut FxHashSet<UnitId>) {
        let model = self.model;
        // A conditional member is live once it is mentioned, since another target may run it.
        for unit in self.live_with(|it| self.other_targets.conditional.contains(it)).units {
            let may_run = self.running.contains(&unit)
                || model.crate_of(unit) == CrateId::SOLUTION
                || !self.can_be_a_stub(unit);
            if self.other_targets.conditional.contains(&unit) || may_run && self.is_open(unit) {
                seeds.extend(model[unit].is_code().then_some(unit));
                self.add_alternatives(unit, seeds);
            }
            if may_run {
                seeds.extend(self.members_that_std_may_hide(unit));
            }
            if may_run && self.may_be_absent(unit) {
                seeds.extend(self.members_named(model[unit].name));
            }
        }
    }

    /// The traits in the bounds of the function `unit`. An open `fn f<T: Shape>(t: T)` may call any
    /// impl of `Shape`.
    fn traits_of_parameters(&self, unit: UnitId) -> Vec<Name> {
        let model = self.model;
        if !model[unit].is_function() {
            return Vec::new();
        }
        let container =
            model.container(unit).filter(|_| matches!(model[unit].kind, Kind::Member(_)));
        let own_trait = container.filter(|&it| matches!(model[it].kind, Kind::Trait));
        let mut names = self.traits_required_by([unit].into_iter().chain(container).collect());
        names.extend(own_trait.map(|it| model[it].name));
        names
    }

    /// Adds the types that a path of `unit` means on other judges, with their members.
    ///
    /// ```text
    /// #[cfg(unix)] use unix::Clock;
    /// #[cfg(windows)] use windows::Clock;
    /// ```
    fn add_alternatives(&self, unit: UnitId, seeds: &mut FxHashSet<UnitId>) {
        let model = self.model;
        let steps = self
            .all
            .facts(model, unit)
            .flat_map(|it| &it.references)
            .flat_map(|it| &it.resolution.steps);
        let chosen = steps.filter(|step| step.via.iter().any(|&it| self.is_conditional(it)));
        for def in chosen
            .flat_map(|step| &step.defs)
            .filter_map(Def::unit)
            .filter(|&it| matches!(model[it].kind, Kind::Struct | Kind::Enum { .. }))
        {
            let is_of_it = |&&it: &&UnitId| {
                model
                    .impl_head(it)
                    .is_some_and(|head| head.of_type.iter().flatten().any(|&it| it == def))
            };
            if seeds.insert(def) {
                seeds.extend(
                    self.all
                        .units
                        .iter()
                        .filter(is_of_it)
                        .flat_map(|&it| model.contents(it))
                        .filter(|&it| self.all.has(it)),
                );
            }
        }
    }

    fn tests_unprobed_flags(&self, unit: UnitId) -> bool {
        let (model, facts) = (self.model, self.model.facts(unit));
        let is_chosen = |&call: &CallId| match model[call].expander {
            Expander::Rules { definition, .. } => {
                model[call].guard.is_some() && self.is_conditional(definition)
            }
            Expander::Select => model[call].guard.is_some(),
            _ => false,
        };
        facts.open_flags.iter().any(|flag| !self.probed.contains(flag))
            || facts.calls.iter().any(is_chosen)
    }

    /// Whether a flag that was not probed decides if `unit` exists.
    fn is_conditional(&self, unit: UnitId) -> bool {
        let model = self.model;
        let holders = model.holders(unit).take_while(|&it| {
            !model[it].condition.is_certain || matches!(model[it].kind, Kind::Site(_))
        });
        !model[unit].condition.is_certain
            && holders
                .filter(|&it| {
                    model[it].condition.is_optional
                        || !model[it].is_code()
                        || !model[it].calls().is_empty()
                })
                .any(|it| self.tests_unprobed_flags(it))
    }

    /// Whether such a flag decides what `unit` does, or what a type or constant that it names is.
    fn is_open(&mut self, unit: UnitId) -> bool {
        if let Some(&known) = self.other_targets.is_open.get(&unit) {
            return known;
        }
        self.other_targets.is_open.insert(unit, false);
        let (model, facts) = (self.model, self.model.facts(unit));
        let is_open = model[unit].is_code() && self.tests_unprobed_flags(unit)
            || facts.references.iter().any(|it| self.has_open_meaning(unit, it));
        self.other_targets.is_open.insert(unit, is_open);
        is_open
    }

    fn has_open_meaning(&mut self, unit: UnitId, reference: &Reference) -> bool {
        let model = self.model;
        reference.resolution.steps.iter().any(|step| {
            step.defs.iter().filter_map(Def::unit).any(|def| match model[def].kind {
                Kind::Constant if !chooses_code(model, unit, reference, def) => false,
                Kind::Alias | Kind::Constant => {
                    self.is_conditional(def) || is_computed_boolean(model, def) || self.is_open(def)
                }
                _ => {
                    !self.is_conditional(def)
                        && step.via.iter().any(|&it| self.is_conditional(it))
                        && step.defs.len() > 1
                }
            })
        })
    }
}

/// The text of the token before `reference`, and of the one after it.
pub(super) fn neighbours(model: &Model, reference: &Reference) -> [Name; 2] {
    let segments = &reference.path.segments;
    let (first, last) = (segments[0].token, segments[segments.len() - 1].token);
    let list = model.sources.list_at(first).0;
    [list.before(list.index(first), 1), list.text(list.index(first) + last.since(first) + 1)]
}

fn is_boolean(model: &Model, constant: UnitId) -> bool {
    matches!(model[constant].kind, Kind::Constant)
        && model[constant].node.as_ref().is_some_and(|it| it.has_word("bool"))
}

/// Whether `reference` is the `WIDE` of an `if WIDE` in the function `unit`. The probed text has
/// `if *&WIDE`, so rustc compiles both branches.
fn is_constant_condition(model: &Model, unit: UnitId, reference: &Reference) -> bool {
    let first = reference.path.global.unwrap_or(reference.path.segments[0].token);
    model[unit].is_function() && model.facts(unit).constant_conditions.contains(&first)
}

/// Whether `unit` is a boolean that is computed, perhaps from the size of a pointer.
fn is_computed_boolean(model: &Model, unit: UnitId) -> bool {
    let item = model[unit].node.as_ref().and_then(|it| it.item());
    matches!(item, Some(syn::Item::Const(it)) if !matches!(*it.expr, syn::Expr::Lit(_)))
        && is_boolean(model, unit)
}

/// Whether the value of `constant` can decide what is instantiated: through a branch that rustc
/// skips, or as part of a type.
fn chooses_code(model: &Model, unit: UnitId, reference: &Reference, constant: UnitId) -> bool {
    let is_in_a_type = reference.namespace == Namespace::Type
        || matches!(neighbours(model, reference), [";", "]"] | ["<" | ",", ">"]);
    is_in_a_type
        || matches!(model[unit].kind, Kind::Constant | Kind::Alias)
        || is_boolean(model, constant) && !is_constant_condition(model, unit, reference)
}
