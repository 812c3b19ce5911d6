//! Decides where a trigger gets each module that its code reaches.
//!
//! It *needs* a group, to be pasted by another trigger, if a copy would not do. Of all else it has
//! a trimmed copy. The exception is what a needed group shows of a third one: given
//! `impl<W: Weight> Graph<W>`, `dijkstra` must mean the very `Weight` that `graph` has a copy of.
//! So `graph` *carries* that module whole, and `dijkstra` *borrows* it.

use super::interface::parts_of_impl;
use super::state;
use super::survey::Survey;
use crate::defs::{Def, Kind, Model, UnitId};
use crate::reach::{Live, Roots, Stop, reach};
use rustc_hash::FxHashMap;
use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};

pub type Groups = BTreeSet<usize>;

/// What the trigger of some groups expects of other triggers, and offers them.
#[derive(Clone, Default)]
pub struct Ties {
    pub needed: Groups,
    /// Each with the needed group that carries it.
    pub borrowed: BTreeMap<usize, usize>,
    pub carried: Groups,
}

pub struct Arrangement {
    pub ties: Ties,
    /// The pieces of which it has copies, the carried ones among them.
    pub copies: BTreeSet<usize>,
    pub roots: Roots,
    pub live: Live,
}

pub struct Arranger<'a> {
    model: &'a Model,
    pub survey: Survey<'a>,
    ties: RefCell<FxHashMap<usize, Ties>>,
}

impl<'a> Arranger<'a> {
    /// `crates` are the pieces that are no snippets, each with the pieces that it uses.
    pub fn new(model: &'a Model, survey: Survey<'a>, crates: &[(usize, Vec<usize>)]) -> Self {
        let ties_of = |(piece, uses): &(usize, Vec<usize>)| {
            let needed = uses.iter().map(|&it| survey.group_of(it)).collect();
            (*piece, Ties { needed, ..Ties::default() })
        };
        Self { model, ties: RefCell::new(crates.iter().map(ties_of).collect()), survey }
    }

    /// The ties of `group` when it is pasted by itself.
    pub fn ties_of(&self, group: usize) -> Result<Ties, Stop> {
        if let Some(known) = self.ties.borrow().get(&group) {
            return Ok(known.clone());
        }
        // Where two groups need each other, the inner call gets this first estimate.
        let needed = self.survey.exchanged_with(group);
        let carried = self.carried_by(&[group].into(), &needed);
        self.ties.borrow_mut().insert(group, Ties { needed, carried, ..Ties::default() });
        let ties = self.arrange(&[group].into(), Groups::new()).map(|it| it.ties);
        match &ties {
            Ok(ties) => self.ties.borrow_mut().insert(group, ties.clone()),
            Err(_) => self.ties.borrow_mut().remove(&group),
        };
        ties
    }

    /// The arrangement of a trigger that has the groups `own` whole, and needs at least `needed`.
    pub fn arrange(&self, own: &Groups, mut needed: Groups) -> Result<Arrangement, Stop> {
        needed.extend(own.iter().flat_map(|&it| self.survey.exchanged_with(it)));
        loop {
            let ties = self.complete(own, needed)?;
            let roots = self.roots(own, &ties);
            let live = reach(self.model, &roots)?;
            let (copies, unique) = self.copies(own, &ties, &live);
            if unique.is_empty() {
                return Ok(Arrangement { ties, copies, roots, live });
            }
            needed = &ties.needed | &unique;
        }
    }

    /// Adds to `needed` what those need in turn, and what could not be carried.
    fn complete(&self, own: &Groups, needed: Groups) -> Result<Ties, Stop> {
        let (mut ties, mut pending) = (Ties::default(), needed);
        loop {
            while let Some(group) = pending.pop_first() {
                if !own.contains(&group) && ties.needed.insert(group) {
                    let Ties { needed, carried, .. } = self.ties_of(group)?;
                    pending.extend(needed);
                    carried.into_iter().for_each(|it| _ = ties.borrowed.entry(it).or_insert(group));
                }
            }
            ties.borrowed.retain(|it, _| !own.contains(it) && !ties.needed.contains(it));
            let provided = ties.needed.iter().chain(ties.borrowed.keys()).copied().collect();
            ties.carried = self.carried_by(own, &provided);
            pending.extend(ties.carried.iter().filter(|&&it| self.survey.is_unique(it)));
            if pending.is_empty() {
                return Ok(ties);
            }
        }
    }

    fn carried_by(&self, own: &Groups, provided: &Groups) -> Groups {
        let mut pending =
            Vec::from_iter(own.iter().copied().filter(|&it| self.survey.may_be_needed(it)));
        let mut carried = Groups::new();
        while let Some(group) = pending.pop() {
            let shown = self.survey.shown_by(group).into_iter();
            pending.extend(shown.filter(|&it| !provided.contains(&it) && carried.insert(it)));
        }
        &carried - own
    }

    fn roots(&self, own: &Groups, ties: &Ties) -> Roots {
        let (model, survey) = (self.model, &self.survey);
        let pieces = own.iter().chain(&ties.carried).flat_map(|&it| survey.members(it));
        let mut whole = Vec::from_iter(pieces.flat_map(|it| survey.pieces.all[it].units(model)));
        whole.extend(own.iter().flat_map(|&it| survey.sealed_in(it)));
        // A trait that is pasted elsewhere is whole, so a copy's impl of it must have all members.
        let elsewhere = ties.needed.iter().chain(ties.borrowed.keys());
        let traits = elsewhere.flat_map(|&it| survey.units(it));
        whole.extend(traits.filter(|&it| matches!(model[it].kind, Kind::Trait)));
        Roots { whole, opens_macros: true, ..Roots::default() }
    }

    /// The pieces to copy, and the groups that turn out to be needed.
    fn copies(&self, own: &Groups, ties: &Ties, live: &Live) -> (BTreeSet<usize>, Groups) {
        let (model, survey) = (self.model, &self.survey);
        let is_provided = |piece: usize| {
            let group = survey.group_of(piece);
            own.contains(&group)
                || ties.needed.contains(&group)
                || ties.borrowed.contains_key(&group)
        };
        let piece_of = |unit: UnitId| survey.pieces.printing(model, unit);
        let mut units = FxHashMap::<_, Vec<_>>::default();
        let mut impls = Vec::new();
        for (unit, piece) in live.units.iter().filter_map(|&it| Some((it, piece_of(it)?))) {
            units.entry(piece).or_default().push(unit);
            let parts = Vec::from_iter(parts_of_impl(model, unit).into_iter().filter_map(piece_of));
            impls.extend((!parts.is_empty() && !is_provided(piece)).then_some((piece, parts)));
        }
        let units_of = |piece: usize| units.get(&piece).into_iter().flatten().copied();

        // What only the code of a needed group reaches is live too, but is that group's concern.
        let mut pending =
            Vec::from_iter(own.iter().chain(&ties.carried).flat_map(|&it| survey.members(it)));
        let mut copies =
            BTreeSet::from_iter(pending.iter().copied().filter(|&it| !is_provided(it)));
        while let Some(piece) = pending.pop() {
            let references =
                units_of(piece).flat_map(|it| live.facts(model, it)).flat_map(|it| &it.references);
            let named = references.flat_map(|it| &it.resolution.steps).flat_map(|step| {
                step.defs.iter().filter_map(Def::unit).chain(step.via.iter().copied())
            });
            let extending =
                impls.iter().filter(|(_, parts)| !is_provided(piece) && parts.contains(&piece));
            let next = named
                .filter(|&it| live.has(it))
                .filter_map(piece_of)
                .chain(extending.map(|it| it.0));
            pending.extend(next.filter(|&it| !is_provided(it) && copies.insert(it)));
        }

        // A second `impl Matrix` would conflict with the first, unless that type is a copy too.
        let additions = impls.iter().filter(|(_, parts)| parts.iter().all(|&it| is_provided(it)));
        let has_state = |&piece: &usize| units_of(piece).any(|it| state::is_in(model, it));
        let unique = copies.iter().copied().filter(has_state).chain(additions.map(|it| it.0));
        let unique = unique.map(|it| survey.group_of(it)).collect();
        (copies, unique)
    }
}
