//! A macro call that defines items is printed as it stands, with all of them live, or else as those
//! that are live anyway. This takes whichever is shorter.

use super::marker::{Marker, Waiter};
use super::members::may_mean;
use crate::defs::*;
use crate::project::CrateId;
use crate::syntax::token::Token;
use rustc_hash::{FxHashMap, FxHashSet};

/// Completing one call makes items of others live, so each is looked at twice.
const ROUNDS: usize = 2;
/// By about this much an expansion is longer than its call.
const SHARE_OF_EXPANDED: usize = 6;

#[derive(Default)]
pub(super) struct State {
    /// The live calls that could be printed either way.
    undecided: Vec<UnitId>,
    /// How many live calls share each rule of each macro.
    users: FxHashMap<(UnitId, usize), usize>,
}

/// About how many bytes `tokens` take.
fn weight(tokens: &[Token]) -> usize {
    let space = |token: &Token| token.gap.indent().map_or(1, |_| 9);
    tokens
        .iter()
        .filter(|token| token.is_visible())
        .map(|token| token.text.len() + space(token))
        .sum()
}

fn whole_weight(model: &Model, unit: UnitId) -> usize {
    model[unit].node.as_ref().map_or(0, |node| weight(&node.tokens()[node.range()]))
}

impl Marker<'_> {
    pub(super) fn on_site_live(&mut self, site: UnitId) {
        let model = self.model;
        let Some(&call) = model[site].calls().first() else { return };
        let Expander::Rules { definition, rule } = model[call].expander else { return };
        match self.placed_calls {
            _ if model.crate_of(site) == CrateId::SOLUTION => self.keep_as_written(site),
            Some(calls) if !calls.written_out.contains(&model[call].name) => {
                self.keep_as_written(site)
            }
            Some(_) => {}
            None => {
                self.calls.undecided.push(site);
                *self.calls.users.entry((definition, rule)).or_default() += 1;
            }
        }
    }

    pub(super) fn complete_short_calls(&mut self) {
        for _ in 0..ROUNDS {
            let mut tried = 0;
            while tried < self.calls.undecided.len() {
                // The calls inside another come after it, and are decided before it.
                let mut sites = self.calls.undecided[tried..].to_vec();
                tried += sites.len();
                sites.sort_unstable_by(|a, b| b.cmp(a));
                for site in sites {
                    if !self.live.is_whole(self.model, site) && self.is_shorter_as_a_call(site) {
                        self.keep_as_written(site);
                        self.run();
                    }
                }
            }
        }
    }

    fn is_shorter_as_a_call(&self, site: UnitId) -> bool {
        let (model, inside) = (self.model, self.model.descendants(site));
        if inside.iter().any(|&it| model[it].is_for_another_system() || model.is_skipped(it)) {
            return false;
        }
        let Some(mut budget) = self.printed_weight(site).checked_sub(self.call_weight(site)) else {
            return false;
        };
        let mut seen: FxHashSet<_> = inside.iter().copied().collect();
        let mut pending: Vec<_> = inside.into_iter().filter(|&unit| !self.live.has(unit)).collect();
        while let Some(unit) = pending.pop() {
            let facts = model.facts(unit);
            if !facts.needs.is_empty() || !facts.faults.is_empty() {
                return false;
            }
            let steps = facts.references.iter().flat_map(|it| &it.resolution.steps);
            let named = steps.flat_map(|step| {
                step.via.iter().copied().chain(step.defs.iter().filter_map(Def::unit))
            });
            let mentioned = facts.mentions.iter().flat_map(|mention| {
                let waiting = self.members.waiting.get(mention.name).into_iter().flatten().copied();
                waiting.filter(|&member| may_mean(model, mention.usage, member))
            });
            let woken = self
                .waiting
                .get(&unit)
                .into_iter()
                .flatten()
                .map(|&(Waiter::Mark(it) | Waiter::Shadow(it) | Waiter::Reconsider(it))| it);
            let members = model
                .contents(unit)
                .into_iter()
                .filter(|_| matches!(model[unit].kind, Kind::Impl { of_trait: true, .. }));
            for other in named
                .chain(mentioned)
                .chain(model.declarations_of(unit))
                .chain(woken)
                .chain(members)
                .filter(|&it| !self.live.has(it) && seen.insert(it))
            {
                let Some(rest) = budget.checked_sub(self.added_weight(other)) else { return false };
                budget = rest;
                pending.push(other);
            }
        }
        true
    }

    /// What it costs to make `unit` live, apart from what it holds.
    fn added_weight(&self, unit: UnitId) -> usize {
        let whole = |unit| whole_weight(self.model, unit);
        let held =
            self.model[unit].children().into_iter().filter(|&it| self.is_shakeable(it)).map(whole);
        // What another call defines may well come with that call.
        let share = if self.model.call_of(unit).is_some() { SHARE_OF_EXPANDED } else { 1 };
        whole(unit).saturating_sub(held.sum()) / share
    }

    /// The call itself, and its share of the rules that it takes.
    fn call_weight(&self, site: UnitId) -> usize {
        let model = self.model;
        let calls = model.descendants(site).into_iter().flat_map(|unit| model[unit].calls());
        let rules: FxHashSet<_> = calls
            .filter_map(|&call| match model[call].expander {
                Expander::Rules { definition, rule } => Some((definition, rule)),
                _ => None,
            })
            .collect();
        let share = |key @ (definition, rule): (UnitId, usize)| {
            let range = model.rules_of(definition).ok()?.rules[rule].range.clone();
            Some(
                weight(&model[definition].node.as_ref()?.tokens()[range])
                    / self.calls.users.get(&key).unwrap_or(&1),
            )
        };
        whole_weight(model, site) + rules.into_iter().filter_map(share).sum::<usize>()
    }

    /// What is printed of `unit` as things stand.
    fn printed_weight(&self, unit: UnitId) -> usize {
        let (model, details) = (self.model, &self.model[unit]);
        let whole = |unit| whole_weight(model, unit);
        let children = || details.children().into_iter().filter(|&it| self.is_shakeable(it));
        let held = || children().map(|child| self.printed_weight(child)).sum::<usize>();
        match details.kind {
            _ if !self.live.has(unit) => 0,
            Kind::Disabled => 0,
            Kind::Site(_) if details.calls().is_empty() => whole(unit),
            Kind::Site(_) if self.live.is_whole(model, unit) => self.call_weight(unit),
            Kind::Site(_) => held(),
            _ => whole(unit).saturating_sub(children().map(whole).sum()) + held(),
        }
    }
}
