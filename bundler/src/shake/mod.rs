//! Stage 4: marks the units that the solution reaches. When in doubt, a unit is kept.
//!
//! Paths are followed exactly. A method is kept by its name, and a trait impl when its trait and
//! types are live or foreign.

mod calls;
mod facts;
mod faults;
mod impls;
mod origins;
mod reach;
mod tokens;
mod traits;

use crate::base::error::Result;
use crate::base::syntax::Name;
use crate::load::{Expansion, Kind, ModuleId, Program, UnitId};
use crate::project::CrateId;
use crate::resolve::{Def, Found, Namespace, Origin};
use facts::Facts;
use proc_macro2::{LineColumn, Span};
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::{BTreeMap, BTreeSet};

/// What is live, and what it needs that a bundle does not give by itself.
#[derive(Default)]
pub struct Shaken {
    live: Vec<bool>,
    /// The names that each module used without an import, and now needs one for.
    pub implicit: FxHashMap<ModuleId, BTreeMap<(Name, Namespace), Origin>>,
    /// For a library's `use` item, the first names that must be spelled out.
    pub rebased: FxHashMap<(UnitId, Name), Origin>,
    /// The same for other paths in a library, by module and place. Places repeat across texts.
    spelled_out: FxHashMap<(ModuleId, LineColumn), Vec<(Span, Origin)>>,
    /// The same for paths in the solution, by the offset of the first name.
    pub rebased_in_solution: BTreeMap<usize, SolutionPath>,
    /// The traits of the 2021 prelude that each module uses.
    pub prelude_2021: FxHashMap<ModuleId, BTreeSet<[&'static str; 2]>>,
    /// The crates that call each macro.
    pub callers: FxHashMap<UnitId, BTreeSet<CrateId>>,
    /// The crates that the judge must have.
    pub excluded: BTreeSet<CrateId>,
    /// The standard crates that are named from the root: `::alloc`, or `core` in an import.
    pub std_crates: BTreeSet<Name>,
    /// The flags of each published crate that its build script might have set.
    pub unset_flags: BTreeMap<CrateId, BTreeSet<Name>>,
}

/// The first name of a path in the solution.
pub struct SolutionPath {
    pub name: Name,
    pub origin: Origin,
    /// False if it is in an inner module, or in a macro that one calls.
    pub is_only_in_root: bool,
}

impl Shaken {
    /// Whether `krate` has live code.
    pub fn is_bundled(&self, program: &Program, krate: CrateId) -> bool {
        program[krate].root.is_some_and(|root| self.is_live(program[root].unit))
    }

    /// The live `macro_rules!` of every crate.
    pub fn live_macros(&self, program: &Program) -> Vec<UnitId> {
        let definitions =
            program.graph.ids().flat_map(|krate| program[krate].macros.values().flatten());
        definitions.copied().filter(|&unit| self.is_live(unit)).collect()
    }
    /// What the name at `span` in `module` must be replaced by a path to.
    pub fn origin_at(&self, module: ModuleId, span: Span) -> Option<&Origin> {
        let candidates = (!self.spelled_out.is_empty())
            .then(|| self.spelled_out.get(&(module, span.start())))??;
        candidates.iter().find(|(known, _)| known.join(span).is_some()).map(|(_, origin)| origin)
    }
    /// The names of the libraries' live `static mut` items.
    pub fn mutable_statics(&self, program: &Program) -> Vec<Name> {
        let units = program
            .graph
            .ids()
            .skip(1)
            .flat_map(|krate| &program[krate].units)
            .filter(|&&unit| self.is_live(unit));
        let is_mutable = |&&unit: &&UnitId| matches!(program[unit].item(), Some(syn::Item::Static(item)) if matches!(item.mutability, syn::StaticMutability::Mut(_)));
        units.filter(is_mutable).map(|&unit| program[unit].name.clone()).collect()
    }
    pub fn is_live(&self, unit: UnitId) -> bool {
        self.live.get(unit.index()) == Some(&true)
    }
}

pub struct Shaker<'a> {
    program: &'a mut Program,
    shaken: Shaken,
    /// Whether a crate that is used at all is kept whole.
    keep_all: bool,
    queue: Vec<UnitId>,
    /// The names that live code uses as methods or associated items.
    mentioned: FxHashSet<Name>,
    awaiting_mention: FxHashMap<Name, Vec<UnitId>>,
    awaiting_unit: FxHashMap<UnitId, Vec<Waiter>>,
    /// The modules that hold live code.
    active: FxHashSet<ModuleId>,
    traits: traits::State,
    impls: impls::State,
    macros: calls::State,
    faults: faults::Faults,
}

/// What happens once a unit is live.
#[derive(Clone, Copy)]
enum Waiter {
    Mark(UnitId),
    Reconsider(UnitId),
}

impl<'a> Shaker<'a> {
    pub fn new(program: &'a mut Program, keep_all: bool) -> Self {
        Self {
            program,
            shaken: Shaken::default(),
            keep_all,
            queue: Vec::new(),
            mentioned: FxHashSet::default(),
            awaiting_mention: FxHashMap::default(),
            awaiting_unit: FxHashMap::default(),
            active: FxHashSet::default(),
            traits: traits::State::default(),
            impls: impls::State::default(),
            macros: calls::State::default(),
            faults: faults::Faults::default(),
        }
    }

    pub fn program(&self) -> &Program {
        self.program
    }

    pub fn is_live(&self, unit: UnitId) -> bool {
        self.shaken.is_live(unit)
    }

    /// Keeps `unit` as it is written: an import with all that it names.
    pub fn keep(&mut self, unit: UnitId) {
        match self.program[unit].kind {
            Kind::Import(_) | Kind::Glob(_) => self.keep_import(unit),
            Kind::ExternCrate { .. } => self.keep_extern_crate(unit),
            Kind::Use => {}
            _ => self.mark(unit),
        }
    }

    /// Keeps `unit` and all that it holds, with whatever its macros could need.
    pub fn keep_whole(&mut self, unit: UnitId) {
        let annotations = self.program[self.program.crate_of(unit)].annotations.iter();
        let skipped = annotations.filter(|(_, annotation)| annotation.skip);
        let skipped: FxHashSet<_> =
            skipped.flat_map(|(unit, _)| self.program.descendants(*unit)).collect();
        for unit in
            self.program.descendants(unit).into_iter().filter(|unit| !skipped.contains(unit))
        {
            self.keep(unit);
            if matches!(&self.program[unit].kind, Kind::Macro(definition) if definition.export.is_some())
            {
                self.reach_into_unused_macro(unit);
            }
        }
    }

    /// Marks all that follows from what has been kept so far.
    pub fn run(&mut self) -> Result<()> {
        while let Some(unit) = self.queue.pop() {
            self.on_live(unit)?;
        }
        Ok(())
    }

    pub fn finish(mut self) -> Result<Shaken> {
        self.run()?;
        self.check_faults()?;
        Ok(self.shaken)
    }

    fn mark(&mut self, unit: UnitId) {
        if self.shaken.live.len() <= unit.index() {
            self.shaken.live.resize(self.program.unit_count(), false);
        }
        if !std::mem::replace(&mut self.shaken.live[unit.index()], true) {
            self.queue.push(unit);
        }
    }

    fn mark_found(&mut self, found: &Found) {
        found.via.iter().for_each(|&unit| self.mark(unit));
        for &def in &found.defs {
            match def {
                Def::Module(module) => self.mark(self.program[module].unit),
                Def::Unit(unit) | Def::MemberOf(unit) => self.mark(unit),
                Def::Excluded(krate) => {
                    self.shaken.excluded.insert(krate);
                }
                Def::Std | Def::ProcMacro(_) => {}
            }
        }
    }

    fn mention(&mut self, name: &Name) {
        if !self.mentioned.contains(name) {
            self.mentioned.insert(name.clone());
            self.awaiting_mention
                .remove(name)
                .into_iter()
                .flatten()
                .for_each(|unit| self.mark(unit));
        }
    }

    fn mark_once_mentioned(&mut self, name: &Name, unit: UnitId) {
        if self.mentioned.contains(name) {
            self.mark(unit);
        } else {
            self.awaiting_mention.entry(name.clone()).or_default().push(unit);
        }
    }

    fn mark_once_live(&mut self, awaited: UnitId, unit: UnitId) {
        if self.is_live(awaited) {
            self.mark(unit);
        } else {
            self.awaiting_unit.entry(awaited).or_default().push(Waiter::Mark(unit));
        }
    }

    fn on_live(&mut self, unit: UnitId) -> Result<()> {
        let module = self.program[unit].module;
        match self.program.holder(unit) {
            Some(holder) => self.mark(holder),
            None => self.on_crate_live(self.program[module].krate)?,
        }
        for waiter in self.awaiting_unit.remove(&unit).unwrap_or_default() {
            match waiter {
                Waiter::Mark(unit) => self.mark(unit),
                Waiter::Reconsider(unit) => self.consider(unit),
            }
        }
        if self.program[unit].is_code() {
            self.activate(module);
        }
        self.program.prepare(unit)?;
        match &self.program[unit].kind {
            Kind::Import(_) | Kind::Glob(_) => self.on_import_live(unit),
            Kind::ExternCrate { .. } => {
                let target = self.program.extern_crate_target(unit);
                self.mark_found(&Found { defs: target.into_iter().collect(), ..Found::default() });
            }
            Kind::Export { definitions } => {
                definitions.clone().into_iter().for_each(|unit| self.mark(unit))
            }
            Kind::Call(Expansion::Analysed) => {
                self.program.descendants(unit).into_iter().for_each(|unit| self.keep(unit))
            }
            Kind::Broken(error) => return Err(error.clone()),
            Kind::Trait => self.admit_members(unit),
            Kind::Impl { of_trait: true } => self.on_trait_impl_live(unit),
            _ => {}
        }
        let facts = Facts::of(&self.program[unit]);
        self.reach_all(unit, facts);
        Ok(())
    }

    fn on_crate_live(&mut self, krate: CrateId) -> Result<()> {
        if let Some(error) = &self.program[krate].error {
            return Err(error.clone());
        }
        if self.keep_all {
            let root = self.program.root(krate);
            self.keep_whole(self.program[root].unit);
        }
        self.count_impls(krate);
        for unit in self.program[krate].units.clone() {
            self.consider(unit);
        }
        Ok(())
    }

    /// Keeps what code in `module` can use without naming it.
    fn activate(&mut self, module: ModuleId) {
        if self.active.insert(module) {
            self.offer_traits(module, traits::Access::Inside);
            for call in self.program[module].opaque_calls.clone() {
                if !self.cannot_be_inlined(call) {
                    self.mark(call);
                }
            }
        }
    }

    /// Keeps the members of `parent` that must be there, and the others once they are mentioned.
    fn admit_members(&mut self, parent: UnitId) {
        for member in self.program[parent].children.clone() {
            match self.program[member].kind {
                Kind::Member { optional: true } => {
                    self.mark_once_mentioned(&self.program[member].name.clone(), member)
                }
                _ => self.mark(member),
            }
        }
    }

    /// An import of nothing but a procedural macro is dropped: using that is the error.
    fn keep_import(&mut self, unit: UnitId) {
        let resolutions: Vec<_> = self
            .namespaces_of(unit)
            .iter()
            .map(|&namespace| self.program.resolve_import(unit, namespace))
            .collect();
        let is_procedural =
            |found: &Found| found.defs.iter().any(|def| matches!(def, Def::ProcMacro(_)));
        let (procedural, usable): (Vec<_>, Vec<_>) =
            resolutions.iter().map(|it| &it.found).partition(|found| is_procedural(found));
        let is_resolved = usable.iter().any(|found| !found.defs.is_empty());
        for found in &usable {
            if !found.defs.is_empty() {
                self.mark_found(found);
            } else if !is_resolved && procedural.is_empty() {
                found.via.iter().chain(&found.doubts).for_each(|&unit| self.mark(unit));
            }
        }
        if is_resolved || procedural.is_empty() {
            self.mark(unit);
        }
    }

    fn namespaces_of(&self, import: UnitId) -> &'static [Namespace] {
        if matches!(self.program[import].kind, Kind::Glob(_)) {
            &[Namespace::Type]
        } else {
            &Namespace::ALL
        }
    }

    /// An `extern crate` alone is no use of a crate; only an unknown one is of interest.
    fn keep_extern_crate(&mut self, unit: UnitId) {
        let krate = self.program.crate_of(unit);
        let Kind::ExternCrate { target } = &self.program[unit].kind else { return };
        let is_known = self.program.dependency(krate, target).is_some()
            || crate::resolve::std_names::is_crate(target);
        let is_expanded = self.program[unit].parent.is_some();
        if !is_known && !self.program[unit].conditional {
            self.report_unknown_crate(&target.clone(), self.program[unit].span, krate);
        } else if is_expanded {
            self.mark(unit);
        }
    }
}
