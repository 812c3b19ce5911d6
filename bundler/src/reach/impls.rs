//! Decides when code that nothing names is live: impls, and what holds or may hold them.

use super::marker::{Marker, Waiter};
use crate::base::std_names::NAMED_TRAITS;
use crate::defs::*;
use crate::syntax::item::Node;
use crate::syntax::meta;
use crate::syntax::token::Tokens;
use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Default)]
pub(super) struct State {
    /// How many impls each crate, or each lazy module, has with each of the [`Rivalry`] keys.
    rivals: FxHashMap<ScopeId, FxHashMap<String, usize>>,
    /// The traits that some type of the live code may have, by an impl or by a bound.
    implemented: FxHashSet<UnitId>,
    /// The blanket impls that wait for the trait in their bound to be among those.
    blankets: FxHashMap<UnitId, Vec<UnitId>>,
    /// The inherent impls whose type is live.
    admitted: FxHashSet<UnitId>,
    /// For each of [`NAMED_TRAITS`] that live code has yet to name, the impls that wait for that.
    unnamed: [Option<Vec<UnitId>>; NAMED_TRAITS.len()],
}

impl State {
    /// `is_all_known` is false for a starter, whose future code may name any trait.
    pub fn new(is_all_known: bool) -> Self {
        Self { unnamed: NAMED_TRAITS.map(|_| is_all_known.then(Vec::new)), ..Self::default() }
    }
}

/// What an impl shares with the others that the compiler could choose when it infers arguments.
#[derive(Default)]
struct Rivalry {
    /// For the arguments of its type: the trait, and the type's name.
    of_type: Option<String>,
    /// For the arguments of its trait: the trait's name, and the type.
    of_trait: Option<String>,
}

impl Rivalry {
    fn of(item: &Node) -> Self {
        let Some((of_trait, of_type)) = impl_texts(item) else { return Self::default() };
        let bare_trait =
            of_trait.split_once('<').map(|(path, _)| path.rsplit("::").next().unwrap_or(path));
        Self {
            of_type: of_type.split_once('<').map(|(name, _)| format!("{of_trait} for {name}")),
            // `From` always competes with the standard library's blanket impl.
            of_trait: bare_trait
                .filter(|name| !matches!(*name, "From" | "TryFrom"))
                .map(|name| format!("{name} {of_type}")),
        }
    }
}

/// Whether the linker or the runtime uses the item.
fn is_linked(model: &Model, unit: UnitId, item: &Node) -> bool {
    const NAMES: [&str; 5] = ["global_allocator", "no_mangle", "export_name", "used", "unsafe"];
    let Some(last) = item.attributes().last() else { return false };
    let words = &item.tokens()[item.range().start..meta::extent_of(last).end];
    words.iter().any(|it| NAMES.contains(&it.name()))
        && model.attributes(unit).list.iter().any(|it| NAMES.contains(&it.name()))
}

fn has_impl_item(item: &Node) -> bool {
    let tokens = item.tokens();
    item.range().any(|at| {
        tokens.text(at) == "impl"
            && matches!(tokens.before(at, 1), ";" | "{" | "}" | "]" | "unsafe")
    })
}

impl Marker<'_> {
    /// Marks `unit` if it is live although nothing names it, or waits for what would make it so.
    pub(super) fn consider(&mut self, unit: UnitId) {
        let (model, details) = (self.model, &self.model[unit]);
        let module = model[details.scope].unit;
        match (&details.kind, &details.node) {
            (Kind::Broken(_), _) => self.once_live(module, Waiter::Mark(unit)),
            (Kind::Verbatim, _) => {
                self.once_live(details.parent.unwrap_or(module), Waiter::Mark(unit))
            }
            (&Kind::Impl { of_trait, .. }, _) => self.consider_impl(unit, of_trait),
            (Kind::Site(Site { form: Form::Items, .. }), Some(call)) => {
                self.consider_call(unit, call)
            }
            (Kind::Function | Kind::Constant | Kind::Member(_), Some(item)) => {
                if is_linked(model, unit, item) {
                    return self.mark(unit);
                }
                let is_unnamed = details.name.is_empty();
                if !is_unnamed && !has_impl_item(item) {
                    return;
                }
                if !model.facts(unit).needs.is_empty() && is_unnamed {
                    self.once_live(module, Waiter::Mark(unit));
                }
                model
                    .descendants(unit)
                    .into_iter()
                    .skip(1)
                    .for_each(|nested| self.consider(nested));
            }
            _ => {}
        }
    }

    /// A call that is not expanded may hold an impl, or assembly that only the linker refers to.
    fn consider_call(&mut self, site: UnitId, call: &Node) {
        let (model, scope) = (self.model, self.model[site].scope);
        match model[site].outcome() {
            Some(Outcome::Foreign) if call.has_word("impl") => self.mark(site),
            // Other macros may define names, and are kept with the code that could use those.
            Some(Outcome::Foreign)
                if !model[scope].opaque_calls().contains(&site)
                    && !call.has_word("compile_error") =>
            {
                self.mark(site)
            }
            Some(Outcome::Failed(Fault::Warning(_)) | Outcome::Postponed(Need::BuildScript(_))) => {
                self.mark(site)
            }
            // Expanding these takes a build or is an error, so they wait until an item beside them is live.
            Some(Outcome::Postponed(_) | Outcome::Failed(_)) => {
                self.once_live(model[scope].unit, Waiter::Mark(site));
                for word in call.tokens()[call.range()].iter().filter(|token| token.is_name()) {
                    let named = model.lookup(scope, word.name(), Namespace::Type, scope);
                    named
                        .defs
                        .iter()
                        .filter_map(Def::unit)
                        .for_each(|it| self.once_live(it, Waiter::Mark(site)));
                }
            }
            _ => {}
        }
    }

    fn consider_impl(&mut self, unit: UnitId, of_trait: bool) {
        if of_trait && self.live.has(unit) {
            return;
        }
        self.note_if_implemented(unit);
        if self.roots.leaves_out(unit) {
            return;
        }
        match self.first_dead_part(unit, of_trait) {
            Some(part) => part
                .into_iter()
                .for_each(|awaited| self.once_live(awaited, Waiter::Reconsider(unit))),
            None if self.waits_for_its_bound(unit) => {}
            None if of_trait => {
                match self.named_trait_of(unit).and_then(|it| self.impls.unnamed[it].as_mut()) {
                    Some(waiting) => waiting.push(unit),
                    None => self.mark(unit),
                }
            }
            None if self.impls.admitted.insert(unit) => self.admit_members(unit),
            None => {}
        }
    }

    fn note_if_implemented(&mut self, unit: UnitId) {
        let Some(head) = self.model.impl_head(unit) else { return };
        if head.of_type.iter().all(|part| part.iter().any(|&it| self.live.has(it))) {
            head.of_trait.iter().filter_map(Def::unit).for_each(|it| self.note_implemented(it));
        }
    }

    /// A trait that is live only for a method's name, as `pow` in scope of the prelude, holds for no
    /// type. One that live code names may, as in `fn f<T: Modular>`, and so may its own `Self`.
    pub(super) fn note_traits_in_use(&mut self, unit: UnitId, facts: &Facts) {
        let model = self.model;
        let is_trait = |&it: &UnitId| matches!(model[it].kind, Kind::Trait);
        let references = facts.references.iter().filter(|it| it.role != Role::Import);
        let steps = references.flat_map(|it| &it.resolution.steps);
        let named = Vec::from_iter(steps.flat_map(|it| &it.defs).filter_map(Def::unit));
        let may_need_it = !named.is_empty()
            || matches!(model[unit].kind, Kind::Member(_)) && !facts.mentions.is_empty()
            || model[unit].is_function() && !model[unit].is_only_declared()
            || !self.roots.whole.is_empty()
            || self.roots.keeps_crates_whole;
        let own = model.holders(unit).filter(|_| may_need_it);
        named.iter().copied().chain(own).filter(is_trait).for_each(|it| self.note_implemented(it));
    }

    fn note_implemented(&mut self, of_trait: UnitId) {
        self.impls.implemented.insert(of_trait);
        let blankets = self.impls.blankets.remove(&of_trait).unwrap_or_default();
        blankets.into_iter().for_each(|blanket| self.consider(blanket));
    }

    /// `impl<T: Modular> Semiring for T` applies to nothing while no live type is `Modular`.
    fn waits_for_its_bound(&mut self, unit: UnitId) -> bool {
        let model = self.model;
        let Some(bound) = model.impl_head(unit).and_then(|it| it.blanket_bound) else {
            return false;
        };
        if self.impls.implemented.contains(&bound) {
            return false;
        }
        let waiting = self.impls.blankets.entry(bound).or_default();
        if !waiting.contains(&unit) {
            waiting.push(unit);
            // There may be an `impl Modular for u64` in a module that is not live.
            self.consider_subject_of(bound);
        }
        true
    }

    fn named_trait_of(&self, unit: UnitId) -> Option<usize> {
        let head = self.model.impl_head(unit).filter(|it| {
            it.of_trait.iter().all(|def| matches!(def, Def::Foreign(Owner::Std, _)))
        })?;
        NAMED_TRAITS.iter().position(|(name, _)| *name == head.trait_name)
    }

    /// Live code has the word `name`; None stands for code that cannot be seen.
    pub(super) fn note_word(&mut self, name: Option<&str>) {
        for (index, (of_trait, methods)) in NAMED_TRAITS.iter().enumerate() {
            if self.impls.unnamed[index].is_some()
                && name.is_none_or(|it| it == *of_trait || methods.contains(&it))
            {
                self.impls.unnamed[index]
                    .take()
                    .into_iter()
                    .flatten()
                    .for_each(|unit| self.mark(unit));
            }
        }
    }

    /// The first type or trait in the head of the impl `unit` that must be live and is not.
    ///
    /// An argument need not be if the compiler can infer it from this impl: `Seg::default()`
    /// can use an `impl Default for Seg<Min>`, and `bag.as_ref()` an `impl AsRef<View> for Bag`,
    /// although nothing names `Min` or `View`.
    fn first_dead_part(&mut self, unit: UnitId, of_trait: bool) -> Option<Part> {
        let (model, head) = (self.model, self.model.impl_head(unit)?);
        let first_dead = |parts: &[Part]| {
            parts.iter().find(|part| !part.iter().any(|&it| self.live.has(it))).cloned()
        };
        let own_trait = head.own_trait();
        if let Some(dead) = first_dead(&head.of_type).or_else(|| first_dead(own_trait.as_slice())) {
            return Some(dead);
        }
        let (in_type, in_trait) =
            (first_dead(&head.type_arguments), first_dead(&head.trait_arguments));
        in_type.as_ref().or(in_trait.as_ref())?;

        let rivalry = model[unit].node.as_ref().map(Rivalry::of).unwrap_or_default();
        let home =
            model.lazy_module_of(model[unit].scope).unwrap_or(model.root(model.crate_of(unit)));
        let rivals = self.impls.rivals.entry(home).or_insert_with(|| count_rivals(model, home));
        let is_alone = |key: &Option<String>| {
            key.as_ref().is_some_and(|key| rivals.get(key).is_none_or(|&count| count == 1))
        };
        let is_own_type = !head.of_type.is_empty();
        let infers_type = is_own_type && (!of_trait || is_alone(&rivalry.of_type));
        let has_own_part = is_own_type || !head.type_arguments.is_empty() || own_trait.is_some();
        // Impls of a library's own trait may also be told apart by their bounds alone.
        let infers_trait =
            has_own_part && is_alone(&rivalry.of_trait) || own_trait.is_some() && head.has_bounds;
        in_type.filter(|_| !infers_type).or(in_trait.filter(|_| !infers_trait))
    }
}

fn count_rivals(model: &Model, module: ScopeId) -> FxHashMap<String, usize> {
    let mut counts = FxHashMap::default();
    let impls = model
        .descendants(model[module].unit)
        .into_iter()
        .filter(|&it| matches!(model[it].kind, Kind::Impl { .. }) && !model[it].is_nested);
    for Rivalry { of_type, of_trait } in
        impls.filter_map(|it| model[it].node.as_ref()).map(Rivalry::of)
    {
        of_type.into_iter().chain(of_trait).for_each(|key| *counts.entry(key).or_default() += 1);
    }
    counts
}
