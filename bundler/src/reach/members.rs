//! Methods and associated items, which code mentions by name alone, and the traits that supply them.

use super::marker::{Marker, Waiter};
use crate::base::name::Name;
use crate::defs::*;
use crate::project::CrateId;
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;

/// The traits of a scope, each set with the glob that it comes through.
type Traits = Rc<[(Option<UnitId>, Rc<TraitSet>)]>;

#[derive(Default)]
pub(super) struct State {
    mentioned: FxHashMap<Name, Vec<(Usage, CrateId)>>,
    /// The members whose type or trait is live, and whose name is not yet.
    pub waiting: FxHashMap<Name, Vec<UnitId>>,
    seen: FxHashSet<(Mention, CrateId)>,
    seen_uses: FxHashSet<(Name, Usage, CrateId)>,
    /// The traits of each scope that has live code.
    traits: FxHashMap<ScopeId, Traits>,
    closures: FxHashMap<CrateId, Vec<CrateId>>,
}

/// Whether a name that is used in this way may mean `member`.
pub(super) fn may_mean(model: &Model, usage: Usage, member: UnitId) -> bool {
    let head = || model.container(member).and_then(|container| model.impl_head(container));
    match usage {
        Usage::Method(count) => {
            model[member].node.as_ref().is_some_and(|it| it.is_method_with(count))
        }
        Usage::MemberOf(owner) => {
            head().is_none_or(|head| head.of_type.first().is_none_or(|it| it.contains(&owner)))
        }
        Usage::TraitMember => head().is_none(),
        Usage::Unknown => true,
    }
}

impl Marker<'_> {
    pub(super) fn mention(&mut self, mention: &Mention, user: CrateId) {
        if !self.members.seen.insert((*mention, user)) {
            return;
        }
        let &Mention { name, scope, usage } = mention;
        self.note_word(Some(name));
        for scope in self.scopes_around(scope) {
            self.keep_traits_with(scope, name, usage);
        }
        if self.members.seen_uses.insert((name, usage, user)) {
            self.members.mentioned.entry(name).or_default().push((usage, user));
            self.members
                .waiting
                .remove(name)
                .into_iter()
                .flatten()
                .for_each(|it| self.mark_once_mentioned(it));
        }
    }

    fn mark_once_mentioned(&mut self, member: UnitId) {
        let (model, name, krate) =
            (self.model, self.model[member].name, self.model.crate_of(member));
        let State { mentioned, closures, waiting, .. } = &mut self.members;
        let mut depends_on_it = |user: CrateId| {
            user == CrateId::SOLUTION
                || closures
                    .entry(user)
                    .or_insert_with(|| model.graph.closure(user))
                    .contains(&krate)
        };
        // The latest use is the likeliest to fit.
        let mut uses = mentioned.get(name).into_iter().flatten().rev();
        match uses.any(|&(usage, user)| depends_on_it(user) && may_mean(model, usage, member)) {
            true => self.mark(member),
            false => waiting.entry(name).or_default().push(member),
        }
    }

    /// The blocks around `scope`, and their module.
    fn scopes_around(&self, scope: ScopeId) -> Vec<ScopeId> {
        let model = self.model;
        std::iter::successors(Some(scope), |&it| model[it].parent.filter(|_| model[it].is_block))
            .collect()
    }

    /// Keeps the traits in `scope` that have a member `name`, and the imports that bring them.
    fn keep_traits_with(&mut self, scope: ScopeId, name: Name, usage: Usage) {
        let model = self.model;
        for (glob, trait_set) in self.traits_of(scope).iter() {
            for route in trait_set.by_member.get(name).into_iter().flatten() {
                let binding = route[route.len() - 1];
                let defs = model.meaning(binding, Namespace::Type).defs;
                let has_it = |def: &Def| {
                    def.unit().is_none_or(|it| {
                        let is_used =
                            |it: UnitId| may_mean(model, usage, it) && !self.roots.leaves_out(it);
                        model
                            .contents(it)
                            .into_iter()
                            .any(|member| model[member].name == name && is_used(member))
                    })
                };
                if !defs.iter().any(has_it) {
                    continue;
                }
                glob.iter().chain(route.iter()).for_each(|&unit| self.mark(unit));
                self.mark_defs(&defs);
                // Nothing hides or contests what is imported `as _`.
                if model[binding].name == "_" {
                    continue;
                }
                // The trait may be hidden on this route, and still arrive by another glob.
                let found = model.lookup(scope, model[binding].name, Namespace::Type, scope);
                self.live.yielded.extend(&found.yielded);
                if !found.defs.iter().any(|def| defs.contains(def)) {
                    continue;
                }
                let is_contested = glob.is_some() && model.is_ambiguous(&found, Namespace::Type);
                if route.len() > 1 || is_contested {
                    self.mark_found(&found);
                }
                if let Some(glob) = glob.filter(|_| is_contested) {
                    self.warn_of_contested_trait(glob, model[binding].name, name);
                }
            }
        }
    }

    /// Of two globs' items of one name, rustc takes the one that it happens to meet first.
    fn warn_of_contested_trait(&mut self, glob: UnitId, name: Name, method: Name) {
        if let Some(import) = &self.model[glob].node {
            let place = self.model.place(import.first_id());
            self.live.warnings.insert(format!(
                "the glob at {place} brings a trait `{name}`, and another glob something else of that name, so `{method}` may call another method in the bundle; import the one that you mean by name"
            ).into());
        }
    }

    /// Keeps what code in `scope` can use without naming it.
    pub(super) fn activate(&mut self, scope: ScopeId) {
        self.scopes_around(scope).into_iter().for_each(|scope| drop(self.traits_of(scope)));
    }

    fn traits_of(&mut self, scope: ScopeId) -> Traits {
        if let Some(traits) = self.members.traits.get(&scope) {
            return traits.clone();
        }
        let (model, traits) = (self.model, Traits::from(self.model.traits_in(scope)));
        self.members.traits.insert(scope, traits.clone());
        for (glob, trait_set) in traits.iter() {
            let route = glob.iter().filter(|_| !trait_set.unknown.is_empty());
            for &unit in route.chain(&trait_set.unknown) {
                self.keep(unit);
                if self.names_only && !model[unit].is_glob() {
                    self.mark_defs(&model.meaning(unit, Namespace::Type).defs);
                }
            }
        }
        let is_unexpanded = |&call: &UnitId| {
            matches!(
                model[call].outcome(),
                Some(Outcome::Foreign | Outcome::Failed(Fault::Warning(_)))
            )
        };
        model[scope]
            .opaque_calls()
            .into_iter()
            .filter(is_unexpanded)
            .for_each(|call| self.mark(call));
        traits
    }

    /// From now on, each member of the trait or inherent impl `container` is live once it is mentioned.
    pub(super) fn admit_members(&mut self, container: UnitId) {
        let model = self.model;
        for member in model.contents(container) {
            match model[member].kind {
                Kind::Member(Member::Type) => self.mark(member),
                Kind::Member(_) if self.roots.leaves_out(member) => {}
                Kind::Member(_) => self.mark_once_mentioned(member),
                Kind::Site(_) if model[member].children().is_empty() => {
                    self.mark_unless_empty(member)
                }
                _ => {}
            }
        }
    }

    /// A call among members that is not expanded may define any.
    fn mark_unless_empty(&mut self, site: UnitId) {
        if !matches!(self.model[site].outcome(), Some(Outcome::Expanded(_))) {
            self.mark(site);
        }
    }

    /// Each member of the impl lives as long as the one that it stands for in the trait.
    pub(super) fn on_trait_impl_live(&mut self, unit: UnitId) {
        // Where a `cfg` may make it a foreign trait, all members stay, in the trait too.
        if let Some(head) = self.model.impl_head(unit).filter(|it| it.own_trait().is_none()) {
            head.of_trait.iter().filter_map(Def::unit).for_each(|it| self.keep_as_written(it));
        }
        for member in self.model.contents(unit) {
            match self.model[member].kind {
                Kind::Member(_) if self.roots.leaves_out(member) => {}
                Kind::Member(_) => match &self.model.declarations_of(member)[..] {
                    [] => self.mark(member),
                    declared => {
                        declared.iter().for_each(|&it| self.once_live(it, Waiter::Mark(member)))
                    }
                },
                Kind::Site(_) if self.model[member].children().is_empty() => {
                    self.mark_unless_empty(member);
                    if self.live.has(member) {
                        let traits = self.model.impl_head(unit).and_then(ImplHead::own_trait);
                        traits.into_iter().flatten().for_each(|it| self.keep_as_written(it));
                    }
                }
                _ => {}
            }
        }
    }

    pub(super) fn on_member_live(&mut self, member: UnitId) {
        self.model.declarations_of(member).into_iter().for_each(|declared| self.mark(declared));
    }
}
