//! The worklist: each unit that turns live makes live what it refers to.

use super::{Calls, Live, Roots, calls, faults, impls, members};
use crate::defs::*;
use crate::project::{CrateId, Source};
use rustc_hash::{FxHashMap, FxHashSet};

pub(super) struct Marker<'a> {
    pub model: &'a Model,
    pub roots: &'a Roots,
    pub placed_calls: Option<&'a Calls>,
    pub live: Live,
    /// How many of the live units have been followed.
    followed: usize,
    /// The names whose shadows within a module are kept already.
    guarded: FxHashSet<(ScopeId, Key)>,
    /// The lazy modules whose impls have been looked at.
    considered: FxHashSet<ScopeId>,
    pub waiting: FxHashMap<UnitId, Vec<Waiter>>,
    /// Whether the imports that turn live now are unused.
    pub names_only: bool,
    pub members: members::State,
    pub impls: impls::State,
    pub calls: calls::State,
    pub faults: faults::State,
}

/// What happens once some unit is live.
#[derive(Clone, Copy)]
pub(super) enum Waiter {
    Mark(UnitId),
    /// Marks a binding that hides the awaited unit's name.
    Shadow(UnitId),
    Reconsider(UnitId),
}

impl<'a> Marker<'a> {
    pub fn new(model: &'a Model, roots: &'a Roots, placed_calls: Option<&'a Calls>) -> Self {
        Self {
            model,
            roots,
            placed_calls,
            live: Live { separates_items: roots.separates_items, ..Live::default() },
            followed: 0,
            guarded: Default::default(),
            considered: Default::default(),
            waiting: Default::default(),
            names_only: false,
            members: Default::default(),
            impls: impls::State::new(roots.whole.is_empty()),
            calls: Default::default(),
            faults: Default::default(),
        }
    }

    /// `imports` are kept as the roots are, though nothing may use them.
    pub fn finish(mut self, mut imports: Vec<UnitId>) -> Live {
        for &unit in &self.roots.units {
            if self.may_be_unused_import(unit) { imports.push(unit) } else { self.keep(unit) }
        }
        self.roots.whole.iter().for_each(|&unit| self.keep_whole(unit));
        self.run();
        self.keep_unused_imports(imports);
        if self.roots.omissions.is_none()
            && !self.roots.separates_items
            && self.live.needs.is_empty()
        {
            self.complete_short_calls();
        }
        let Live { placeholders, is_live, .. } = &mut self.live;
        placeholders.retain(|unit| is_live.get(unit.index()) != Some(&true));
        self.live.warnings.extend(self.faults.warning().map(Into::into));
        self.live.error = self.faults.first_error();
        self.live
    }

    pub fn run(&mut self) {
        while let Some(&unit) = self.live.units.get(self.followed) {
            self.followed += 1;
            self.on_live(unit);
        }
    }

    /// Keeps `unit` because it is written there, though nothing may use it.
    pub fn keep(&mut self, unit: UnitId) {
        match self.model[unit].kind {
            Kind::Use => {}
            Kind::Import(_) if self.model.is_only_procedural(unit) => {}
            // `extern crate` alone does not make a crate live.
            Kind::ExternCrate { .. } => {
                self.check_extern_crate(unit);
                if self.model.call_of(unit).is_some() && !self.model.is_only_procedural(unit) {
                    self.mark(unit);
                }
            }
            _ => self.mark(unit),
        }
    }

    pub fn keep_whole(&mut self, unit: UnitId) {
        let details = &self.model[unit];
        if self.model.is_skipped(unit) || details.is_nested {
            return;
        }
        if details.is_unnamed_constant() {
            return self.keep_as_written(unit);
        }
        self.keep(unit);
        details.module().inspect(|&module| self.model.load_module(module));
        if details.as_macro().is_some_and(|it| it.export().is_some()) {
            self.open(unit);
        }
        details.children().into_iter().for_each(|child| self.keep_whole(child));
    }

    /// Keeps `unit` and all that it holds, since its text is printed as it stands.
    pub fn keep_as_written(&mut self, unit: UnitId) {
        self.keep(unit);
        // The items in a function's body are kept through that function's facts.
        if self.model[unit].is_unnamed_constant() {
            self.model.facts(unit);
        }
        if self.model[unit].is_unnamed_constant()
            || !matches!(self.model[unit].kind, Kind::Function | Kind::Constant | Kind::Member(_))
        {
            self.model[unit].children().into_iter().for_each(|child| self.keep_as_written(child));
        }
    }

    pub fn mark(&mut self, unit: UnitId) {
        let flags = &mut self.live.is_live;
        if flags.len() <= unit.index() {
            flags.resize(2 * unit.index() + 1, false);
        }
        if !std::mem::replace(&mut flags[unit.index()], true) {
            self.live.units.push(unit);
        }
    }

    pub fn once_live(&mut self, awaited: UnitId, waiter: Waiter) {
        match self.live.has(awaited) {
            true => self.wake(waiter),
            false => self.waiting.entry(awaited).or_default().push(waiter),
        }
    }

    fn wake(&mut self, waiter: Waiter) {
        match waiter {
            Waiter::Mark(unit) | Waiter::Shadow(unit) => self.mark(unit),
            Waiter::Reconsider(unit) => self.consider(unit),
        }
    }

    fn on_live(&mut self, unit: UnitId) {
        let (model, details) = (self.model, &self.model[unit]);
        match (details.parent, &details.kind) {
            (Some(parent), _) => self.mark(parent),
            (None, &Kind::Module(root)) => self.on_crate_live(model[root].krate),
            (None, _) => {}
        }
        self.waiting.remove(&unit).into_iter().flatten().for_each(|waiter| self.wake(waiter));
        if details.is_code() {
            self.activate(details.scope);
        }
        match &details.kind {
            Kind::ExternCrate { .. } => self.mark_defs(&model.meaning(unit, Namespace::Type).defs),
            Kind::Export { definitions } => {
                definitions.borrow().iter().for_each(|&it| self.mark(it))
            }
            Kind::Macro(definition) => {
                definition.export().inspect(|&export| self.mark(export));
                if self.roots.opens_macros && !details.is_nested {
                    self.open(unit);
                }
            }
            Kind::Import(import) if import.is_glob => self.keep_shadows(&model.shadows_on(unit)),
            &Kind::Module(module) if model[module].is_lazy => self.on_lazy_module_live(module),
            Kind::Struct | Kind::Enum { .. } => self.consider_subject_of(unit),
            Kind::Trait => {
                self.consider_subject_of(unit);
                self.admit_members(unit)
            }
            Kind::Impl { of_trait: true, .. } => self.on_trait_impl_live(unit),
            Kind::Member(_) => self.on_member_live(unit),
            Kind::Site(_) => self.on_site_live(unit),
            _ => {}
        }
        details.derives().into_iter().for_each(|site| self.mark(site));
        if self.roots.is_idle(unit) {
            self.live.stubs.insert(unit);
            return self.follow(unit, model.signature_facts(unit), model.crate_of(unit));
        }
        self.follow(unit, model.facts(unit), model.crate_of(unit));
        for child in details.children() {
            // A printed call still yields this item, so its `cfg` must be off on the judge too.
            if matches!(model[child].kind, Kind::Disabled) && model.call_of(child).is_some() {
                self.mark(child);
            } else if !self.is_shakeable(child) {
                self.keep_as_written(child);
            }
        }
    }

    /// Whether `unit` can be dead while what holds it is live.
    pub fn is_shakeable(&self, unit: UnitId) -> bool {
        !self.model[unit].is_nested
            || self.model.crate_of(unit) != CrateId::SOLUTION
                && self.model.is_in_unnamed_constant(unit)
    }

    fn on_crate_live(&mut self, krate: CrateId) {
        let model = self.model;
        if let Some(error) = model[krate].error() {
            return self.faults.add_first(error.clone());
        }
        if self.roots.keeps_crates_whole && krate != CrateId::SOLUTION {
            self.keep_whole(model[model.root(krate)].unit);
        }
        if let Source::Builtin = model.graph[krate].source {
            return self.consider_contents(model.root(krate));
        }
        let units = model[krate].units().into_iter().filter(|&it| !model[it].is_nested);
        units.for_each(|it| self.consider(it));
    }

    /// Its impls count from now on, and not from when it was read, which lookups also cause.
    fn on_lazy_module_live(&mut self, module: ScopeId) {
        self.model.load_module(module);
        match self.model[self.model[module].krate].error() {
            Some(error) => self.faults.add_first(error.clone()),
            None => self.consider_contents(module),
        }
    }

    /// Considers the lazy modules that may have impls for the type or trait `unit`.
    pub fn consider_subject_of(&mut self, unit: UnitId) {
        let modules = self.model.load_subject_of(self.model[unit].scope);
        modules.into_iter().for_each(|it| self.consider_contents(it));
    }

    /// Considers the units of `module`, but not those of the lazy modules in it.
    fn consider_contents(&mut self, module: ScopeId) {
        let model = self.model;
        if !self.considered.insert(module) {
            return;
        }
        let (mut units, mut next) = (model[model[module].unit].children(), 0);
        while let Some(&unit) = units.get(next) {
            if model[unit].module().is_none_or(|it| !model[it].is_lazy) {
                units.extend(model[unit].children().into_iter().filter(|&it| !model[it].is_nested));
            }
            next += 1;
        }
        units.into_iter().for_each(|it| self.consider(it));
    }

    /// From now on, whatever the rules of the macro `definition` may refer to is live.
    pub fn open(&mut self, definition: UnitId) {
        if let Some(facts) = self
            .live
            .open_macros
            .insert(definition)
            .then(|| self.model.guessed_facts(definition))
            .flatten()
        {
            self.mark(definition);
            // The macro's callers may be in any crate.
            self.follow(definition, facts, CrateId::SOLUTION);
        }
    }

    /// Follows the `facts` of `unit`, whose code can use the members of the crates that `user` depends on.
    fn follow(&mut self, unit: UnitId, facts: &'a Facts, user: CrateId) {
        for reference in &facts.references {
            self.follow_reference(reference);
        }
        self.note_traits_in_use(unit, facts);
        self.check_references(&facts.references);
        facts.mentions.iter().for_each(|mention| self.mention(mention, user));
        self.keep_shadows(&facts.shadows);
        self.live.needs.extend(facts.needs.iter().cloned());
        self.note_faults(unit, facts);
    }

    fn follow_reference(&mut self, reference: &Reference) {
        let model = self.model;
        let is_in_solution = model[reference.scope].krate == CrateId::SOLUTION;
        if model.are_procedural(reference.targets()) {
            // The solution's call is expanded anew each time, so what leads to its macro stays.
            let route = reference.resolution.steps.iter().flat_map(|step| &step.via);
            let own =
                route.filter(|&&it| is_in_solution && model.crate_of(it) == CrateId::SOLUTION);
            return own.for_each(|&unit| self.keep(unit));
        }
        let name = reference.path.segments.first().map(|segment| segment.token);
        let is_written_out = self
            .placed_calls
            .zip(name)
            .is_some_and(|(calls, name)| calls.written_out.contains(&name));
        if reference.role == Role::Call && is_written_out && !is_in_solution {
            return;
        }
        if reference.role == Role::Call
            && self.placed_calls.zip(name).is_some_and(|(calls, name)| calls.direct.contains(&name))
        {
            return self.mark_defs(reference.targets());
        }
        if reference.role != Role::Import
            && reference.targets().iter().all(|def| def.unit().is_none())
        {
            let imported = reference.targets().iter().filter_map(|def| {
                if let Def::Foreign(_, path) = def { path.rsplit("::").next() } else { None }
            });
            imported.chain([reference.path.last()]).for_each(|name| self.note_word(Some(name)));
        }
        // A bundled crate is named by a path from the root, which nothing can hide.
        let from_root = reference.resolution.start == Start::Extern
            && reference.resolution.steps[0].defs.iter().all(|def| def.unit().is_some());
        for (index, step) in reference.resolution.steps.iter().enumerate() {
            let is_only_named = self.names_only
                && reference.role == Role::Import
                && index + 1 == reference.path.segments.len()
                && step.defs.iter().all(|def| matches!(def, Def::Unit(it) if model[*it].is_code()));
            match index {
                _ if is_only_named => {
                    self.mark_route(step);
                    step.defs.iter().filter_map(Def::unit).for_each(|it| self.keep_name_of(it));
                }
                0 if from_root => self.mark_defs(&step.defs),
                _ => self.mark_found(step),
            }
            let is_worth_a_build = |&&unknown_source: &&UnitId| {
                reference.role != Role::Import
                    || !matches!(model[unknown_source].outcome(), Some(Outcome::Postponed(_)))
            };
            step.unknown_sources
                .iter()
                .filter(|_| step.defs.is_empty())
                .filter(is_worth_a_build)
                .for_each(|&it| self.mark(it));
        }
        for (key, step) in reference.lookups() {
            for module in model.junctions(step) {
                if self.guarded.insert((module, key)) {
                    self.keep_shadows(&model.shadows_within(module, key));
                }
            }
        }
        if !matches!(reference.role, Role::Call | Role::Import)
            && reference.namespace == Namespace::Macro
        {
            let macros = reference
                .targets()
                .iter()
                .filter_map(Def::unit)
                .filter(|&it| model[it].as_macro().is_some());
            macros.for_each(|definition| self.open(definition));
        }
    }

    pub fn mark_found(&mut self, found: &Found) {
        self.mark_route(found);
        self.mark_defs(&found.defs);
    }

    /// Keeps what makes a name mean `found`, but not the definitions.
    fn mark_route(&mut self, found: &Found) {
        let route = found.via.iter().filter(|&&it| !found.defs.contains(&Def::Unit(it)));
        route.for_each(|&unit| self.mark(unit));
        self.keep_shadows(&found.shadows);
        self.live.yielded.extend(&found.yielded);
        self.live.contested.extend(&found.contested);
    }

    pub fn mark_defs(&mut self, defs: &[Def]) {
        for def in defs {
            match *def {
                Def::Unit(unit) | Def::Variant(unit, _) => self.mark(unit),
                Def::Foreign(Owner::Judge(krate), _) => {
                    self.live.excluded.insert(krate);
                    self.note_word(None);
                }
                Def::Foreign(Owner::Std, _) => {}
            }
        }
    }

    pub fn keep_shadows(&mut self, shadows: &[Shadow]) {
        for &Shadow { binding, hidden } in shadows {
            // When a bundle is bundled again, its libraries are whole once more.
            let is_own = |unit| self.model.crate_of(unit) == CrateId::SOLUTION;
            match is_own(binding) && !is_own(hidden) || self.live.placeholders.contains(&hidden) {
                true => self.mark(binding),
                false => self.once_live(hidden, Waiter::Shadow(binding)),
            }
        }
    }
}
