//! Which definitions are live. It walks the references that `defs` has resolved, and rewrites nothing.
//!
//! Paths are followed exactly. Where only types could tell, code is kept: a member once its name is
//! mentioned, and an impl once its trait and types are live.

mod calls;
mod faults;
mod impls;
mod marker;
mod members;
mod unused_imports;

use crate::base::error::Error;
use crate::base::warning::Warnings;
use crate::defs::{Facts, ForeignName, Kind, Model, Need, UnitId, Yielded};
use crate::project::CrateId;
use crate::syntax::token::TokenId;
use marker::Marker;
use rustc_hash::FxHashSet;
use std::collections::BTreeSet;

/// What is kept whether or not anything refers to it.
#[derive(Clone, Default)]
pub struct Roots {
    pub units: Vec<UnitId>,
    /// These are kept with all that they hold, for code that is yet to be written.
    pub whole: Vec<UnitId>,
    /// Whether a crate that is used at all is kept whole.
    pub keeps_crates_whole: bool,
    /// Whether any macro may have callers that are not known.
    pub opens_macros: bool,
    pub omissions: Option<Omissions>,
    /// Whether each item of a library is to have lines of its own, rather than come from a macro call.
    pub separates_items: bool,
}

/// Code that is known not to run, though syntax cannot tell.
#[derive(Clone, Default)]
pub struct Omissions {
    /// Functions that never run. One that must still be there loses its body.
    pub idle: FxHashSet<UnitId>,
    /// Members and impls that are left out although their names or types are live.
    pub left_out: FxHashSet<UnitId>,
}

impl Roots {
    fn is_idle(&self, function: UnitId) -> bool {
        self.omissions.as_ref().is_some_and(|it| it.idle.contains(&function))
    }

    fn leaves_out(&self, unit: UnitId) -> bool {
        self.omissions.as_ref().is_some_and(|it| it.left_out.contains(&unit))
    }
}

/// What the linker has decided about macro calls, each known by the first token of its name.
#[derive(Default)]
pub struct Calls {
    /// Those that are printed as their expansions, and so need no macro.
    pub written_out: FxHashSet<TokenId>,
    /// Those that now have a path to their macro, and so need no import.
    pub direct: FxHashSet<TokenId>,
}

#[derive(Default)]
pub struct Live {
    is_live: Vec<bool>,
    /// In the order in which they were found.
    pub units: Vec<UnitId>,
    /// The macros whose calls are not all known, so that each rule must work as it stands.
    pub open_macros: FxHashSet<UnitId>,
    /// The live functions that are printed without their bodies.
    pub stubs: FxHashSet<UnitId>,
    /// Dead items that an unused import names. Each is printed as an empty item of its name.
    pub placeholders: BTreeSet<UnitId>,
    /// Where the snippets' prelude has given way to another glob.
    pub yielded: BTreeSet<Yielded>,
    /// Where it would have to, if a judge's crate had the name.
    pub contested: BTreeSet<ForeignName>,
    /// As the roots have asked.
    pub separates_items: bool,
    /// The crates that the judge must have.
    pub excluded: BTreeSet<CrateId>,
    /// While there are any, nothing else here is final.
    pub needs: BTreeSet<Need>,
    pub error: Option<Error>,
    pub warnings: Warnings,
}

/// All that `roots` reach. Of each macro call that defines items, either all of them are live or
/// the call is longer than those that are.
pub fn mark(model: &Model, roots: &Roots) -> Live {
    Marker::new(model, roots, None).finish(Vec::new())
}

/// The same, once it is decided how the calls are printed. What is `live` of the solution stays, so
/// that bundling the bundle decides alike.
pub fn mark_again(model: &Model, roots: &Roots, live: &Live, calls: &Calls) -> Live {
    let mut marker = Marker::new(model, roots, Some(calls));
    let own = live.units.iter().filter(|&&unit| model.crate_of(unit) == CrateId::SOLUTION);
    let (imports, code): (Vec<_>, Vec<_>) = own.partition(|&&it| marker.may_be_unused_import(it));
    code.into_iter().for_each(|unit| marker.mark(unit));
    marker.finish(imports)
}

impl Live {
    pub fn has(&self, unit: UnitId) -> bool {
        self.is_live.get(unit.index()) == Some(&true)
    }

    pub fn has_crate(&self, model: &Model, krate: CrateId) -> bool {
        model[krate].loaded_root().is_some_and(|root| self.has(model[root].unit))
    }

    /// The libraries that have live code.
    pub fn libraries(&self, model: &Model) -> Vec<CrateId> {
        model.graph.ids().skip(1).filter(|&krate| self.has_crate(model, krate)).collect()
    }

    /// Whether all that the macro call `site` defines is live.
    pub fn is_whole(&self, model: &Model, site: UnitId) -> bool {
        model[site].children().into_iter().all(|child| match model[child].kind {
            Kind::Disabled => !model[child].is_for_another_system(),
            _ => self.has(child) && !self.stubs.contains(&child) && self.is_whole(model, child),
        })
    }

    /// What is known of the code of the live `unit`, as far as that is printed.
    pub fn facts<'m>(
        &self,
        model: &'m Model,
        unit: UnitId,
    ) -> impl Iterator<Item = &'m Facts> + use<'m> {
        let own = if self.stubs.contains(&unit) {
            model.signature_facts(unit)
        } else {
            model.facts(unit)
        };
        [own]
            .into_iter()
            .chain(self.open_macros.contains(&unit).then(|| model.guessed_facts(unit)).flatten())
    }
}

/// Why work on a model has ended early.
pub enum Stop {
    /// It needs a new model, with these built.
    Needs(BTreeSet<Need>),
    Error(Error),
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Error(error)
    }
}

/// Finds the code that `roots` reach, and stops at a fault in it or at what must be built first.
pub fn reach(model: &Model, roots: &Roots) -> Result<Live, Stop> {
    let mut live = mark(model, roots);
    match live.error.take() {
        _ if !live.needs.is_empty() => Err(Stop::Needs(live.needs)),
        Some(error) => Err(error.into()),
        None => Ok(live),
    }
}
