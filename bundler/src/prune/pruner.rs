//! What can go, once the compiler has said which functions run.

use super::other_targets;
use crate::base::std_names;
use crate::defs::*;
use crate::project::CrateId;
use crate::reach::{Live, Omissions, Roots};
use rustc_hash::FxHashSet;

pub struct Pruner<'a> {
    pub(super) model: &'a Model,
    /// What is live without pruning.
    pub(super) all: &'a Live,
    pub(super) roots: &'a Roots,
    /// The flags that the compiler has been run with and without.
    pub(super) probed: &'a [OpenFlag],
    /// The functions that the compiler has instantiated.
    pub(super) running: FxHashSet<UnitId>,
    /// The units that stay as they are.
    pub(super) spared: FxHashSet<UnitId>,
    /// Those that do not run, but that the compiler has asked for.
    pub(super) restored: FxHashSet<UnitId>,
    pub(super) other_targets: other_targets::State,
}

impl<'a> Pruner<'a> {
    pub fn new(
        model: &'a Model,
        all: &'a Live,
        roots: &'a Roots,
        probed: &'a [OpenFlag],
        running: FxHashSet<UnitId>,
    ) -> Self {
        let mut pruner = Self {
            model,
            all,
            roots,
            probed,
            spared: running.clone(),
            running,
            restored: Default::default(),
            other_targets: Default::default(),
        };
        pruner.restored = pruner.impls_that_choose_constants();
        pruner.find_conditional_code();
        pruner.spare_open_code();
        pruner
    }

    /// The roots of the pruned program.
    pub fn roots(&self) -> Roots {
        let idle = self.unspared().filter(|&unit| self.can_be_a_stub(unit)).collect();
        let omissions = Some(Omissions { idle, left_out: self.left_out() });
        let mut roots = Roots { omissions, ..self.roots.clone() };
        // The solution's own code is never pruned: bundling the bundle again could not restore it.
        roots.units.extend(self.own_units().filter(|&it| self.model[it].is_code()));
        // A trait object has each method, whether or not a call of it is left.
        roots.units.extend(self.all.units.iter().filter(|it| self.running.contains(it)));
        roots
    }

    pub(super) fn own_units(&self) -> impl Iterator<Item = UnitId> {
        self.all.units.iter().copied().filter(|&it| self.model.crate_of(it) == CrateId::SOLUTION)
    }

    /// The units of the libraries that may be pruned.
    fn unspared(&self) -> impl Iterator<Item = UnitId> {
        let model = self.model;
        self.all.units.iter().copied().filter(move |&unit| {
            model.crate_of(unit) != CrateId::SOLUTION
                && !self.spared.contains(&unit)
                && (!model[unit].is_nested || model.is_in_unnamed_constant(unit))
        })
    }

    pub(super) fn left_out(&self) -> FxHashSet<UnitId> {
        let can_go = |unit: &UnitId| !self.restored.contains(unit) && self.may_be_needless(*unit);
        let mut left_out: FxHashSet<_> = self.unspared().filter(can_go).collect();
        // A trait keeps the members that run in an impl.
        for unit in self.spared.iter().copied().chain(self.own_units()) {
            for declared in self.model.declarations_of(unit) {
                left_out.remove(&declared);
            }
        }
        self.keep_required_impls(&mut left_out);
        left_out
    }

    fn may_be_needless(&self, unit: UnitId) -> bool {
        let model = self.model;
        match (&model[unit].kind, model.container(unit).map(|it| &model[it].kind)) {
            (Kind::Impl { of_trait: true, .. }, _) => self.is_unused_impl(unit),
            (Kind::Member(_), _) if !model[unit].is_function() => false,
            (Kind::Member(_), Some(Kind::Impl { of_trait: true, .. })) => self.is_an_override(unit),
            (Kind::Member(_), _) => true,
            _ => false,
        }
    }

    /// Whether the trait has a body of its own for `member`.
    fn is_an_override(&self, member: UnitId) -> bool {
        let (model, declared) = (self.model, self.model.declarations_of(member));
        let Some(head) = model.container(member).and_then(|it| model.impl_head(it)) else {
            return false;
        };
        let has_body = |&it: &UnitId| model[it].node.as_ref().is_some_and(|it| it.body().is_some());
        match head.of_trait[..] {
            [] | [Def::Foreign(Owner::Std, _)] => std_names::required_members(head.trait_name)
                .is_some_and(|required| !required.contains(&model[member].name)),
            _ => !declared.is_empty() && declared.iter().all(has_body),
        }
    }

    /// Whether the body may become `unreachable!()`. Not for a `const fn`, whose evaluation no probe
    /// sees; nor if it returns `impl Trait`; nor if it holds an impl, which applies outside it.
    pub(super) fn can_be_a_stub(&self, unit: UnitId) -> bool {
        let model = self.model;
        let Some(item) = model[unit].node.as_ref().filter(|_| model[unit].is_function()) else {
            return false;
        };
        let holds_an_item = |&it: &UnitId| {
            matches!(model[it].kind, Kind::Impl { .. })
                || model[it].as_macro().is_some_and(|it| it.is_exported)
        };
        !model[unit].is_only_declared()
            && item.signature().is_some_and(|it| it.constness.is_none())
            && !model[unit].has_opaque_result()
            && !model
                .descendants(unit)
                .iter()
                .filter(|&&it| !self.is_about_own_types(it, unit))
                .any(holds_an_item)
    }

    fn is_about_own_types(&self, unit: UnitId, function: UnitId) -> bool {
        let is_own = |&it: &UnitId| self.model.holders(it).any(|holder| holder == function);
        self.model.impl_head(unit).is_some_and(|head| head.of_type.iter().flatten().any(is_own))
    }

    pub(super) fn is_blanket(&self, unit: UnitId) -> bool {
        let Some(item) = &self.model[unit].node else { return false };
        impl_texts(item).is_some_and(|(_, of_type)| item.parameter_names().contains(&&*of_type))
    }

    /// `Drop` and `Copy` change the meaning of code that never names them. Constants and a trait's
    /// own bodies are used without a trace in the impl.
    fn is_unused_impl(&self, unit: UnitId) -> bool {
        let (model, members) = (self.model, self.model.contents(unit));
        let is_constant = |&it: &UnitId| matches!(model[it].kind, Kind::Member(Member::Constant));
        let is_likely_used = !members.iter().any(|&it| model[it].is_function())
            && (members.iter().any(is_constant) || self.is_blanket(unit));
        !members.iter().any(|it| self.spared.contains(it))
            && !is_likely_used
            && !model.impl_head(unit).is_some_and(|it| matches!(it.trait_name, "Drop" | "Copy"))
    }
}
