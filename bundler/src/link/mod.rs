//! Where each live definition goes, what it is called, and how each reference to it is spelled.
//!
//! Bundles and editors' snippets are linked alike. A reference keeps its author's spelling where
//! that still means the same, and else gets a path from the root.

mod definitions;
mod glob_filters;
mod hygiene;
mod imports;
mod layout;
mod lints;
mod macros;
mod paths;
mod place_edits;
mod prelude;
mod rerouting;
mod root;
pub mod snippet_imports;

pub use layout::{Layout, Style};
pub use place_edits::{Plan, place_edits};
pub use root::denied_lints;

use crate::base::name::Name;
use crate::base::warning::{Risk, Warning, Warnings};
use crate::defs::{CallId, Kind, Model, ScopeId, UnitId};
use crate::project::CrateId;
use crate::reach::Live;
use crate::syntax::edit::Edit;
use crate::syntax::token::TokenId;
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::{BTreeMap, BTreeSet};

/// What live code needs to mean the same in its new place. An edit may be of an expansion's
/// tokens, which [`place_edits()`] then moves to printed tokens.
#[derive(Default)]
pub struct Changes {
    pub edits: Vec<Edit>,
    /// Edits that a token does not need but can bear, if another copy of it needs them.
    harmless: Vec<Edit>,
    /// Edits that only shorten, and are made where the tokens happen to be printed.
    tidying: Vec<Edit>,
    written_out: FxHashSet<CallId>,
    /// The lone names of macros that become paths, and so need no import.
    direct_calls: FxHashSet<TokenId>,
    /// Whether the rules of open macros must stay as they are whoever calls them.
    freezes_macros: bool,
    pub additions: Additions,
    pub warnings: Warnings,
}

/// What is printed other than by editing tokens.
#[derive(Default)]
pub struct Additions {
    /// The text of each unit that has none of its own.
    pub units: FxHashMap<UnitId, String>,
    /// Items at the end of a module.
    pub in_modules: BTreeMap<ScopeId, BTreeSet<String>>,
    /// The macros that each crate's relay passes on, with their names in the root.
    pub relayed: BTreeMap<CrateId, Vec<(UnitId, Name)>>,
    pub in_root: BTreeSet<String>,
    /// Live units that are not printed where they stand: modules that are placed elsewhere, and
    /// imports of what is already there.
    pub left_out: FxHashSet<UnitId>,
}

impl Changes {
    /// Has the macro call that `token` comes from, if any, printed as its expansion.
    pub fn write_out_around(&mut self, model: &Model, token: TokenId) {
        self.written_out.extend(model.sources.call_at(token));
    }
}

struct Linker<'a> {
    model: &'a Model,
    live: &'a Live,
    layout: &'a Layout,
    /// The macros that are not exported, but that a path must reach.
    passed_on: FxHashSet<UnitId>,
    /// The solution's macros that are still in textual scope where the libraries begin.
    leaking: FxHashSet<Name>,
    /// Whether macros are imported through their crate's relay, rather than from the root.
    are_relayed: bool,
    changes: Changes,
}

/// The edits that link all of `live`.
pub fn link(model: &Model, live: &Live, layout: &Layout) -> Changes {
    let mut linker = Linker::new(model, live, layout);
    for &unit in &live.units {
        linker.link_definition(unit);
        for facts in live.facts(model, unit) {
            linker.changes.edits.extend(facts.edits.iter().cloned());
            if model.crate_of(unit) != CrateId::SOLUTION {
                linker.changes.tidying.extend(facts.tidying.iter().cloned());
            }
            match model[unit].kind {
                Kind::Import(_) => linker.link_import(unit, &facts.references),
                _ => facts.references.iter().for_each(|reference| linker.link_reference(reference)),
            }
        }
    }
    live.placeholders.iter().for_each(|&unit| linker.add_placeholder(unit));
    linker.filter_globs();
    linker.link_root();
    linker.changes
}

/// Each of `imports`, spelled as paths that go straight to its definitions.
pub fn direct_imports(
    model: &Model,
    live: &Live,
    layout: &Layout,
    imports: Vec<UnitId>,
) -> Vec<(UnitId, BTreeSet<String>)> {
    let linker = Linker::new(model, live, layout);
    imports.into_iter().map(|import| (import, linker.direct_leaves(import))).collect()
}

impl<'a> Linker<'a> {
    fn new(model: &'a Model, live: &'a Live, layout: &'a Layout) -> Self {
        let changes = Changes { freezes_macros: layout.is_in_pieces(), ..Changes::default() };
        let (passed_on, leaking) =
            (macros::passed_on(model, live, layout), macros::leaking(model, live));
        Self {
            model,
            live,
            layout,
            passed_on,
            leaking,
            are_relayed: macros::need_a_relay(model, live, layout),
            changes,
        }
    }

    fn warn(&mut self, what: &str, token: TokenId, problem: &str, risk: Risk) {
        let place = self.model.place(token);
        self.changes.warnings.insert(Warning::of(risk, format!("{what} at {place} {problem}")));
    }
}
