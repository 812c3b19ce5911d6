//! The compiler sees one configuration at a time. Code under a `cfg` that it has not been asked
//! about, such as another system's, stays with all that it may need by the usual rules.

use super::Pruner;
use crate::base::name::Name;
use crate::base::std_names;
use crate::base::syntax::SyntaxKind;
use crate::base::token::Tokens;
use crate::defs::*;
use crate::project::CrateId;
use crate::reach::{Roots, mark};
use rustc_hash::FxHashSet;

impl Pruner<'_> {
    /// Spares the code that some judge compiles otherwise than any probe has, and all that it reaches.
    pub(super) fn spare_open_code(&mut self) {
        let (model, running) = (self.model, self.spared.clone());
        let mut seeds: FxHashSet<UnitId> = FxHashSet::default();
        loop {
            let known = seeds.len();
            // Such code counts as live once it is mentioned, as it may be what runs there.
            let mut roots = self.roots();
            let conditional: FxHashSet<_> =
                self.all.units.iter().copied().filter(|&it| self.is_conditional(it)).collect();
            roots
                .pruning
                .iter_mut()
                .for_each(|it| it.left_out.retain(|unit| !conditional.contains(unit)));
            for unit in mark(model, &roots).units {
                let is_run = running.contains(&unit)
                    || model.crate_of(unit) == CrateId::SOLUTION
                    || !self.is_function(unit);
                let depends_on_cfg = conditional.contains(&unit) || is_run && self.is_open(unit);
                if !depends_on_cfg {
                    continue;
                }
                seeds.extend(model[unit].is_code().then_some(unit));
                self.add_alternatives(unit, &mut seeds);
            }
            let units = seeds.iter().copied().collect();
            let reached =
                mark(model, &Roots { units, whole: self.roots.whole.clone(), ..Roots::default() });
            self.spared.extend(&reached.units);
            let spared_traits: Vec<_> =
                seeds.iter().flat_map(|&it| self.traits_of_parameters(it)).collect();
            let implements_one = |&&unit: &&UnitId| {
                model.impl_head(unit).is_some_and(|it| spared_traits.contains(&it.trait_name))
            };
            let impls =
                self.all.units.iter().filter(implements_one).flat_map(|&it| model.contents(it));
            seeds.extend(
                impls
                    .filter(|&it| {
                        self.all.has(it)
                            && self.declarations_of(it).iter().all(|&it| reached.has(it))
                    })
                    .collect::<Vec<_>>(),
            );
            if seeds.len() == known {
                return;
            }
        }
    }

    /// The traits through which generic code can reach the impls of its callers' types.
    fn traits_of_parameters(&self, unit: UnitId) -> Vec<Name> {
        let model = self.model;
        if !self.is_function(unit) {
            return Vec::new();
        }
        let mut heads =
            Vec::from_iter([unit].into_iter().chain(
                model.container(unit).filter(|_| matches!(model[unit].kind, Kind::Member(_))),
            ));
        let (mut names, mut next) = (
            Vec::from_iter(
                heads
                    .iter()
                    .filter(|&&it| matches!(model[it].kind, Kind::Trait))
                    .map(|&it| model[it].name),
            ),
            0,
        );
        while let Some(item) = heads.get(next).and_then(|&it| model[it].node.as_ref()) {
            let parts = item.children().filter(|it| {
                !matches!(it.kind(), SyntaxKind::ASSOC_ITEM_LIST | SyntaxKind::BLOCK_EXPR)
            });
            let bounds = parts
                .flat_map(|it| it.descendants())
                .filter(|it| it.kind() == SyntaxKind::TYPE_BOUND);
            let own: Vec<_> = bounds
                .filter_map(|it| it.child(SyntaxKind::PATH_TYPE)?.child(SyntaxKind::PATH))
                .map(|it| segments_of(&it).0.last())
                .collect();
            let traits = self
                .bounds_of(heads[next])
                .into_iter()
                .filter(|(name, _)| own.contains(name))
                .flat_map(|it| it.1);
            heads.extend(traits.filter(|it| !heads.contains(it)).collect::<Vec<_>>());
            names.extend(own.iter().flat_map(|name| std_names::supertraits(name)).chain(&own));
            next += 1;
        }
        names
    }

    /// Adds what a path of `unit` means on other judges, with the members of a type.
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
        if let Some(&known) = self.is_open.get(&unit) {
            return known;
        }
        self.is_open.insert(unit, false);
        let (model, facts) = (self.model, self.model.facts(unit));
        let is_open = model[unit].is_code() && self.tests_unprobed_flags(unit)
            || facts.references.iter().any(|it| self.has_open_meaning(unit, it));
        self.is_open.insert(unit, is_open);
        is_open
    }

    fn has_open_meaning(&mut self, unit: UnitId, reference: &Reference) -> bool {
        let model = self.model;
        reference.resolution.steps.iter().any(|step| {
            step.defs.iter().filter_map(Def::unit).any(|def| match model[def].kind {
                Kind::Constant if !chooses_code(model, unit, reference, def) => false,
                Kind::Alias | Kind::Constant => self.is_conditional(def) || self.is_open(def),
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
fn neighbours(model: &Model, reference: &Reference) -> [Name; 2] {
    let segments = &reference.path.segments;
    let (first, last) = (segments[0].token, segments[segments.len() - 1].token);
    let list = model.sources.list_at(first).0;
    [list.before(list.index(first), 1), list.text(list.index(first) + last.since(first) + 1)]
}

fn is_boolean(model: &Model, constant: UnitId) -> bool {
    matches!(model[constant].kind, Kind::Constant)
        && model[constant].node.as_ref().is_some_and(|it| it.has_word("bool"))
}

/// Whether `reference`, in a library's function `unit`, is a boolean constant that is branched on.
/// rustc would skip the branch not taken, so the text that it is asked about disguises these.
pub fn is_constant_condition(model: &Model, unit: UnitId, reference: &Reference) -> bool {
    model.crate_of(unit) != CrateId::SOLUTION
        && model[unit].node.as_ref().is_some_and(|it| it.kind() == SyntaxKind::FN)
        && reference.role == Role::Code
        && reference.targets().iter().filter_map(Def::unit).any(|it| is_boolean(model, it))
        && matches!(neighbours(model, reference), ["if" | "!", "{" | "&" | "|"] | ["&" | "|", "{"])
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
