//! Makes library code of one edition mean the same in another, as far as syntax can tell. Where it
//! takes types to tell, a warning names the place.
//!
//! It adds edits to the linker's, and changes no tree. A token follows the edition of the crate
//! that wrote it, so a macro's expansion is adapted wherever the call is.

mod captures;
mod expressions;
mod items;
mod patterns;
mod shapes;
mod walk;

use crate::base::edition::Edition::{self, E2018, E2021, E2024};
use crate::base::warning::{Risk, Warning};
use crate::base::{
    name::{Name, intern},
    std_names,
};
use crate::defs::{
    CallId, Def, Expander, Facts, Model, Namespace, Owner, Reference, ScopeId, Start, UnitId,
};
use crate::link::Changes;
use crate::project::CrateId;
use crate::reach::Live;
use crate::syntax::edit::Edit;
use crate::syntax::generate::{self, code};
use crate::syntax::item::Node;
use crate::syntax::token::{Flags, Token, TokenId, TokenList};
use quote::quote;
use rustc_hash::{FxHashMap, FxHashSet};
use shapes::Shape;
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

/// A warning names this many places.
const PLACES_SHOWN: usize = 3;

/// The edition of some code, and that of the bundle. An unknown bundle may be compiled in any.
#[derive(Clone, Copy)]
struct EditionChange {
    from: Edition,
    to: Option<Edition>,
}

impl EditionChange {
    fn may_rise_to(self, edition: Edition) -> bool {
        self.from < edition && self.to.is_none_or(|to| to >= edition)
    }

    fn rises_to(self, edition: Edition) -> bool {
        self.to.is_some() && self.may_rise_to(edition)
    }

    fn may_fall_below(self, edition: Edition) -> bool {
        self.from >= edition && self.to.is_none_or(|to| to < edition)
    }
}

struct Lowerer<'a> {
    model: &'a Model,
    live: &'a Live,
    edition: Option<Edition>,
    changes: &'a mut Changes,
    unit: UnitId,
    /// The list that the tree at hand was parsed from.
    tokens: Rc<TokenList>,
    /// Those of `unit`, by their first token.
    references: FxHashMap<TokenId, &'a Reference>,
    /// The names of its macro calls that have expansions.
    expanded: FxHashSet<TokenId>,
    moved_calls: FxHashMap<CallId, bool>,
    /// The variables in scope, the innermost last.
    variables: Vec<(Name, Option<Shape>)>,
    /// The fields and functions of each crate whose type is an array or a boxed slice.
    sequences: FxHashMap<CrateId, FxHashMap<Name, Edition>>,
    /// For each crate and doubt, the places.
    warnings: BTreeMap<(CrateId, &'static str, Risk), BTreeSet<TokenId>>,
}

/// Whether `token` is a name that must be written raw in `edition`.
pub fn needs_escape(token: &Token, edition: Option<Edition>) -> bool {
    let reserved_since = if token.text == "gen" { E2024 } else { E2018 };
    token.flags.contains(Flags::LATER_KEYWORD)
        && edition.is_none_or(|edition| edition >= reserved_since)
}

pub fn lower(model: &Model, live: &Live, edition: Option<Edition>, changes: &mut Changes) {
    let Some(&unit) = live.units.first() else { return };
    let mut lowerer = Lowerer {
        model,
        live,
        edition,
        changes,
        unit,
        tokens: Rc::default(),
        references: Default::default(),
        expanded: Default::default(),
        moved_calls: Default::default(),
        variables: Vec::new(),
        sequences: Default::default(),
        warnings: Default::default(),
    };
    let has_moved_code =
        live.libraries(model).into_iter().any(|krate| lowerer.edition_change_of(krate).is_some());
    for &unit in &live.units {
        for facts in live.facts(model, unit) {
            lowerer.import_2021_prelude(facts);
            // `stringify!` would show the `r#`.
            let may_be_escaped = edition.is_some() || model.crate_of(unit) != CrateId::SOLUTION;
            let quoted = facts
                .quoted_keywords
                .iter()
                .filter(|it| may_be_escaped && needs_escape(&it.0, edition));
            lowerer.changes.edits.extend(quoted.map(|(_, edit)| edit.clone()));
        }
        if has_moved_code {
            lowerer.lower_unit(unit);
        }
    }
    lowerer.report_warnings();
}

impl<'a> Lowerer<'a> {
    fn edition_change_of(&self, krate: CrateId) -> Option<EditionChange> {
        let from = self.model.graph[krate]
            .edition
            .filter(|&from| krate != CrateId::SOLUTION && Some(from) != self.edition)?;
        Some(EditionChange { from, to: self.edition })
    }

    fn edition_change_at(&self, token: TokenId) -> Option<EditionChange> {
        self.edition_change_of(self.model.written(token).0.krate)
    }

    /// Whether the code at `token` makes a move that `test` is true of.
    fn edition_changes(&self, token: TokenId, test: impl Fn(EditionChange) -> bool) -> bool {
        self.edition_change_at(token).is_some_and(test)
    }

    /// The reference that `path` is, unless it is a variable or needs no resolving.
    fn reference(&self, path: &syn::Path) -> Option<&'a Reference> {
        self.references.get(&self.tokens.id(crate::syntax::spans::start_of(path))).copied()
    }

    /// Whether the expansion `call` may hold a token that was written for another edition.
    fn has_moved_tokens(&mut self, call: CallId) -> bool {
        if let Some(&known) = self.moved_calls.get(&call) {
            return known;
        }
        let model = self.model;
        let rules = match model[call].expander {
            Expander::Rules { definition, .. } => {
                model[definition].node.as_ref().map(Node::first_id)
            }
            _ => None,
        };
        let is_moved = self.edition_change_of(model[call].krate).is_some()
            || rules.into_iter().chain([model[call].replaced.start]).any(|source| {
                match model.sources.call_at(source) {
                    Some(outer) => self.has_moved_tokens(outer),
                    None => self.edition_change_at(source).is_some(),
                }
            });
        self.moved_calls.insert(call, is_moved);
        is_moved
    }

    fn lower_unit(&mut self, unit: UnitId) {
        let (model, Some(facts)) = (self.model, self.live.facts(self.model, unit).next()) else {
            return;
        };
        let is_moved = self.edition_change_of(model.crate_of(unit)).is_some()
            || model.call_of(unit).is_some_and(|call| self.has_moved_tokens(call));
        let mut calls = facts.calls.clone();
        calls.retain(|&call| !model[call].grammar.is_items() && self.has_moved_tokens(call));
        if !is_moved && calls.is_empty() {
            return;
        }
        self.unit = unit;
        self.references = facts
            .references
            .iter()
            .filter_map(|it| Some((it.path.global.or(Some(it.path.segments.first()?.token))?, it)))
            .collect();
        self.expanded = facts.calls.iter().map(|&call| model[call].name).collect();
        model[unit].node.iter().filter(|_| is_moved).for_each(|item| self.lower_item(item));
        for call in calls {
            self.variables.clear();
            self.tokens = model[call].tokens.clone();
            model[call].tree().visit(self);
        }
    }

    /// The traits that only the prelude of 2021 has.
    fn import_2021_prelude(&mut self, facts: &Facts) {
        let model = self.model;
        if self.edition >= Some(E2021) {
            return;
        }
        let named = facts
            .references
            .iter()
            .filter(|it| it.resolution.start == Start::Prelude)
            .map(|it| (it.path.first(), it.scope));
        for (name, scope) in named.chain(facts.mentions.iter().map(|it| (it.name, it.scope))) {
            let krate = model[scope].krate;
            let had_it = krate != CrateId::SOLUTION
                && model.graph[krate].edition.is_none_or(|edition| edition >= E2021);
            if let Some(path) = std_names::added_in_2021(name).filter(|_| had_it) {
                let module = model.module_of(scope);
                if self.has_import(module, path) {
                    continue;
                }
                let is_named = path.ends_with(name)
                    && model.lookup(module, name, Namespace::Type, module).defs.is_empty();
                let (path, unnamed) = (code(path), (!is_named).then(|| quote!(as _)));
                let import = generate::lines(quote!(use std::#path #unnamed;));
                self.changes.additions.in_modules.entry(module).or_default().insert(import);
                model[model[module].unit]
                    .node
                    .iter()
                    .for_each(|it| self.changes.write_out_around(model, it.first_id()));
            }
        }
    }

    /// Whether `module` imports the standard trait at `path` itself, on every judge.
    fn has_import(&self, module: ScopeId, path: &str) -> bool {
        let (model, name) = (self.model, intern(path.rsplit("::").next().unwrap_or(path)));
        let found = model.lookup(module, name, Namespace::Type, module);
        matches!(found.defs[..], [Def::Foreign(Owner::Std, it)] if it.ends_with(path))
            && found.via.iter().all(|&it| self.live.has(it) && !model[it].condition.is_optional)
    }

    fn edit(&mut self, edit: Edit) {
        self.changes.edits.push(edit);
    }

    /// Edits that only work together, which a macro's rules and its call could not share.
    fn rebuild(&mut self, edits: impl IntoIterator<Item = Edit>) {
        self.changes.write_out_around(self.model, self.tokens.first);
        self.changes.edits.extend(edits);
    }

    fn warn(&mut self, token: TokenId, what: &'static str, risk: Risk) {
        let (file, written) = self.model.written(token);
        self.warnings.entry((file.krate, what, risk)).or_default().insert(written);
    }

    fn report_warnings(self) {
        for ((krate, what, risk), tokens) in self.warnings {
            let mut places: Vec<_> =
                tokens.iter().take(PLACES_SHOWN).map(|&token| self.model.place(token)).collect();
            places.dedup();
            let more = tokens.len().saturating_sub(PLACES_SHOWN);
            let more = if more > 0 { format!(" and {more} more") } else { String::new() };
            let (name, places) = (self.model.graph[krate].name, places.join(", "));
            self.changes
                .warnings
                .insert(Warning::of(risk, format!("`{name}` has {what}, at {places}{more}")));
        }
    }
}
