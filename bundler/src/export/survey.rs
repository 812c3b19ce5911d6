//! Which types and traits pass between snippets, and so must be pasted once.
//!
//! A snippet and the private modules that come with it are a *group*, known by the snippet's piece.
//! Any other piece is a group by itself.

use super::interface::{Audience, has_identity, parts_of_impl};
use super::pieces::{Extent, Pieces};
use super::state;
use crate::defs::{Def, Kind, Model, UnitId};
use rustc_hash::{FxHashMap, FxHashSet};
use std::cell::RefCell;
use std::collections::BTreeSet;
use std::rc::Rc;

pub struct Survey<'a> {
    model: &'a Model,
    pub pieces: Pieces<'a>,
    /// The snippet that each private piece comes with, if any.
    owners: FxHashMap<usize, usize>,
    /// What snippets re-export from private pieces.
    published: FxHashSet<UnitId>,
    /// The types and traits that no solution can name, but that pass between snippets all the same.
    passed: FxHashSet<UnitId>,
    impls: Vec<Vec<UnitId>>,
    exposures: RefCell<FxHashMap<(usize, Audience), Rc<Exposure>>>,
}

/// The definitions that the users of a group can meet, with their impls.
type Exposure = BTreeSet<UnitId>;

impl<'a> Survey<'a> {
    pub fn of(model: &'a Model, pieces: Pieces<'a>) -> Self {
        let impls_of = |index| {
            let is_impl =
                |&it: &UnitId| matches!(model[it].kind, Kind::Impl { .. }) && !model[it].is_nested;
            pieces.contents(model, index).filter(is_impl).collect()
        };
        let mut survey = Self {
            model,
            impls: (0..pieces.all.len()).map(impls_of).collect(),
            pieces,
            owners: FxHashMap::default(),
            published: FxHashSet::default(),
            passed: FxHashSet::default(),
            exposures: RefCell::default(),
        };
        survey.own_reexports();
        survey.own_impls();
        survey.passed = survey.passed_types().into_iter().chain(survey.passed_traits()).collect();
        survey
    }

    pub fn group_of(&self, piece: usize) -> usize {
        self.owners.get(&piece).copied().unwrap_or(piece)
    }

    pub fn group_holding(&self, unit: UnitId) -> Option<usize> {
        self.pieces.holding(self.model, unit).map(|piece| self.group_of(piece))
    }

    /// The pieces of `group`, its snippet first.
    pub fn members(&self, group: usize) -> impl Iterator<Item = usize> {
        let owned =
            (0..self.pieces.all.len()).filter(move |it| self.owners.get(it) == Some(&group));
        [group].into_iter().chain(owned)
    }

    pub fn units(&self, group: usize) -> impl Iterator<Item = UnitId> {
        self.members(group).flat_map(|piece| self.pieces.contents(self.model, piece))
    }

    /// Whether the snippet `group` does nothing but re-export.
    pub fn is_facade(&self, group: usize) -> bool {
        !self.pieces.contents(self.model, group).any(|it| self.model[it].is_code())
    }

    /// The other groups whose types or traits a solution passes to `group` or gets from it.
    pub fn exchanged_with(&self, group: usize) -> BTreeSet<usize> {
        let exposure = self.exposure(group, Audience::Solution);
        let implemented = self.impls_in(group).flat_map(|it| parts_of_impl(self.model, it));
        let passed =
            exposure.iter().copied().chain(implemented).filter(|it| self.passed.contains(it));
        let mut groups = self.named_by(group);
        groups.extend(passed.filter_map(|it| self.group_holding(it)).filter(|&it| it != group));
        groups
    }

    /// The definitions of other groups that a solution meets through `group`, and cannot name.
    pub fn sealed_in(&self, group: usize) -> Vec<UnitId> {
        let is_sealed =
            |&it: &UnitId| self.group_holding(it) != Some(group) && !self.is_nameable(it);
        self.exposure(group, Audience::Solution).iter().copied().filter(is_sealed).collect()
    }

    /// The groups whose types or traits another snippet meets through `group`.
    pub fn shown_by(&self, group: usize) -> BTreeSet<usize> {
        let exposure = self.exposure(group, Audience::Crate);
        let types = exposure.iter().filter(|&&it| has_identity(self.model, it));
        types.filter_map(|&it| self.group_holding(it)).filter(|&it| it != group).collect()
    }

    /// Whether another snippet may come to need `group` itself, rather than a copy.
    pub fn may_be_needed(&self, group: usize) -> bool {
        let is_shared = |unit: UnitId| {
            self.passed.contains(&unit)
                || has_identity(self.model, unit)
                    && self.is_nameable(unit)
                    && Audience::Solution.sees(self.model, unit)
        };
        self.units(group).any(is_shared) || self.is_unique(group)
    }

    /// Whether a whole copy of `group` could conflict with the original, or split its state.
    pub fn is_unique(&self, group: usize) -> bool {
        self.pieces.all[group].extent == Extent::Used
            || self.impls_in(group).any(|it| self.extends_another(it, group))
            || self.units(group).any(|it| state::is_in(self.model, it))
    }

    fn impls_in(&self, group: usize) -> impl Iterator<Item = UnitId> {
        self.members(group).flat_map(|piece| self.impls[piece].iter().copied())
    }

    /// Whether the impl `unit` is only about types and traits from outside `group`.
    fn extends_another(&self, unit: UnitId, group: usize) -> bool {
        let parts = parts_of_impl(self.model, unit);
        !parts.is_empty() && parts.iter().all(|&it| self.group_holding(it) != Some(group))
    }

    /// Whether `unit` is in a module that a solution can name, or is re-exported from one.
    fn is_nameable(&self, unit: UnitId) -> bool {
        let piece = self.pieces.holding(self.model, unit);
        piece.is_none_or(|it| self.pieces.all[it].is_open()) || self.published.contains(&unit)
    }

    fn snippets(&self) -> impl Iterator<Item = usize> {
        (0..self.pieces.all.len()).filter(|&it| self.pieces.all[it].is_public())
    }

    /// A private module comes with the first snippet that re-exports from it.
    fn own_reexports(&mut self) {
        let (model, audience) = (self.model, Audience::Solution);
        for snippet in Vec::from_iter(self.snippets()) {
            let mut pending = self.pieces.all[snippet].units(model);
            let mut seen = FxHashSet::from_iter(pending.iter().copied());
            while let Some(unit) = pending.pop() {
                let Some(piece) = self.pieces.holding(model, unit) else { continue };
                if !self.pieces.all[piece].is_open() {
                    self.owners.entry(piece).or_insert(snippet);
                    self.published.insert(unit);
                } else if piece != snippet {
                    continue;
                }
                let mut next = match model[unit].kind {
                    Kind::Import(_) => audience.interface(model, unit),
                    Kind::Module(_) | Kind::Use | Kind::Site(_) => self.visible_in(unit, audience),
                    _ => Vec::new(),
                };
                next.retain(|&it| seen.insert(it));
                pending.extend(next);
            }
        }
    }

    /// A private module that adds to a snippet's types, or implements its trait, comes with it.
    fn own_impls(&mut self) {
        let is_unowned =
            |piece: &usize| !self.pieces.all[*piece].is_open() && !self.owners.contains_key(piece);
        let owner_of = |piece: usize| {
            let mut additions = self.impls_in(piece).filter(|&it| self.extends_another(it, piece));
            let owner = additions.find_map(|addition| {
                let parts = parts_of_impl(self.model, addition);
                self.group_holding(parts[0]).filter(|&it| {
                    self.pieces.all[it].is_public() && parts.iter().all(|&it| self.is_nameable(it))
                })
            })?;
            let crate_of = |piece: usize| self.model[self.pieces.all[piece].module].krate;
            (crate_of(owner) == crate_of(piece)).then_some((piece, owner))
        };
        let owners =
            Vec::from_iter((0..self.pieces.all.len()).filter(is_unowned).filter_map(owner_of));
        self.owners.extend(owners);
    }

    /// The other groups whose nameable types or traits `group` exposes, or from which it re-exports.
    fn named_by(&self, group: usize) -> BTreeSet<usize> {
        let (model, exposure) = (self.model, self.exposure(group, Audience::Solution));
        let imports = exposure.iter().filter(|&&it| model[it].import().is_some());
        let reexported = imports.flat_map(|&it| Audience::Solution.interface(model, it));
        let types = exposure.iter().copied().filter(|&it| has_identity(model, it));
        let named = types.chain(reexported).filter(|&it| self.is_nameable(it));
        named.filter_map(|it| self.group_holding(it)).filter(|&it| it != group).collect()
    }

    /// The private types of which two snippets take or give values, if neither needs the other.
    fn passed_types(&self) -> Vec<UnitId> {
        let mut exposers = FxHashMap::<_, Vec<_>>::default();
        for snippet in self.snippets() {
            // No solution can call the methods of a trait that it cannot name.
            let is_sealed_trait =
                |it: UnitId| matches!(self.model[it].kind, Kind::Trait) && !self.is_nameable(it);
            for unit in self.expose(snippet, Audience::Solution, is_sealed_trait) {
                if has_identity(self.model, unit) && !self.is_nameable(unit) {
                    exposers.entry(unit).or_default().push(snippet);
                }
            }
        }
        exposers.retain(|_, snippets| {
            let borrows =
                |&snippet: &usize| self.named_by(snippet).iter().any(|it| snippets.contains(it));
            snippets.iter().filter(|it| !borrows(it)).count() > 1
        });
        exposers.into_keys().collect()
    }

    /// The private traits that one snippet implements for its type, and that another asks for.
    fn passed_traits(&self) -> Vec<UnitId> {
        let (model, mut traits) = (self.model, Vec::new());
        for snippet in self.snippets() {
            for head in self.impls_in(snippet).filter_map(|it| model.impl_head(it)) {
                let mut types = head.of_type.iter().flatten();
                let is_of_a_public_type = types.any(|&it| Audience::Solution.sees(model, it));
                let is_asked_for = |unit: &UnitId| {
                    self.snippets().any(|other| {
                        other != snippet
                            && self.exposure(other, Audience::Solution).contains(unit)
                            && !self.named_by(other).contains(&snippet)
                    })
                };
                let sealed =
                    head.of_trait.iter().filter_map(Def::unit).filter(|&it| !self.is_nameable(it));
                traits.extend(sealed.filter(|it| is_of_a_public_type && is_asked_for(it)));
            }
        }
        traits
    }

    fn exposure(&self, group: usize, audience: Audience) -> Rc<Exposure> {
        if let Some(known) = self.exposures.borrow().get(&(group, audience)) {
            return known.clone();
        }
        let exposure = Rc::new(self.expose(group, audience, |_| false));
        self.exposures.borrow_mut().insert((group, audience), exposure.clone());
        exposure
    }

    /// Follows the interfaces of `group`, up to what `is_left_out` or is another group's to expose.
    fn expose(
        &self,
        group: usize,
        audience: Audience,
        is_left_out: impl Fn(UnitId) -> bool,
    ) -> Exposure {
        let (model, own) = (self.model, Vec::from_iter(self.members(group)));
        let starts = own.iter().filter(|&&it| it == group || audience == Audience::Crate);
        let mut pending = Vec::from_iter(starts.flat_map(|&it| self.pieces.all[it].units(model)));
        // The private items of a module that holds snippets are there for those.
        pending.retain(|&it| {
            model[it].module().is_some() || audience == Audience::Crate || audience.sees(model, it)
        });
        let (mut exposure, mut entered) =
            (Exposure::new(), BTreeSet::from_iter(own.iter().copied()));
        while !pending.is_empty() {
            while let Some(unit) = pending.pop() {
                let Some(piece) = self.pieces.holding(model, unit) else { continue };
                let is_another_groups = !own.contains(&piece)
                    && self.is_nameable(unit)
                    && (has_identity(model, unit) || model[unit].module().is_some());
                if !is_left_out(unit) && exposure.insert(unit) && !is_another_groups {
                    entered.extend(has_identity(model, unit).then_some(piece));
                    pending.extend(audience.interface(model, unit));
                    pending.extend(self.visible_in(unit, audience));
                }
            }
            let is_visible = |unit: &UnitId| {
                exposure.contains(unit)
                    || audience.sees(model, *unit)
                        && (audience == Audience::Crate || self.is_nameable(*unit))
            };
            for &piece in &entered {
                pending.extend(self.impls[piece].iter().filter(|&&it| {
                    let parts = parts_of_impl(model, it);
                    let is_sealed_part =
                        |it: &UnitId| exposure.contains(it) && !self.is_nameable(*it);
                    !exposure.contains(&it)
                        && parts.iter().all(is_visible)
                        && (own.contains(&piece) || parts.iter().any(is_sealed_part))
                }));
            }
        }
        exposure
    }

    /// The children of `unit` that `audience` sees.
    fn visible_in(&self, unit: UnitId, audience: Audience) -> Vec<UnitId> {
        let mut children = self.model[unit].children();
        children.retain(|&it| audience.sees(self.model, it));
        children
    }
}
