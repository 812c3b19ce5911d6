//! Moves the edits of expansions to tokens that are printed.
//!
//! An edit of an expansion's token is made where the token was written, in the macro's rules or in
//! the call, provided that every other copy of that token wants the same. Where that fails, the
//! call is written out: printed as its expansion, which can be edited freely.
//!
//! ```text
//! macro_rules! unit { () => { $crate::Unit }; } // `$crate` becomes `crate::algo` here, once
//! ```

use super::{Additions, Changes, hygiene, lints};
use crate::base::warning::Warnings;
use crate::defs::*;
use crate::project::CrateId;
use crate::reach::{Calls, Live};
use crate::syntax::edit::{Action, Edit, Effect};
use crate::syntax::token::{Flags, Fragment, Kind as TokenKind, TokenId, Tokens};
use rustc_hash::{FxHashMap, FxHashSet};
use std::ops::Range;

/// A call of the solution is written out only if that spares this many of a library.
const SOLUTION_WEIGHT: usize = 10_000;

/// All that the printer needs to know beyond the model.
pub struct Plan {
    /// By their first token, which is always a printed one.
    pub edits: FxHashMap<TokenId, Vec<Edit>>,
    pub written_out: FxHashSet<CallId>,
    /// The written-out calls that are not items, by their first token; several if `cfg` chooses.
    pub calls_in_code: FxHashMap<TokenId, Vec<CallId>>,
    /// The doc comments that some macro looks at.
    pub needed_docs: FxHashSet<TokenId>,
    direct_calls: FxHashSet<TokenId>,
    pub additions: Additions,
    pub warnings: Warnings,
}

impl Plan {
    pub fn calls(&self, model: &Model) -> Calls {
        Calls {
            written_out: self.written_out.iter().map(|&call| model[call].name).collect(),
            direct: self.direct_calls.clone(),
        }
    }

    /// Removes the rules that no printed call takes, of each library macro whose calls are all known.
    pub fn drop_unused_rules(&mut self, model: &Model, live: &Live) {
        let facts = live.units.iter().flat_map(|&unit| live.facts(model, unit));
        let kept = facts.flat_map(|it| &it.calls).filter(|call| !self.written_out.contains(call));
        let used: FxHashSet<_> = kept.map(|&call| model[call].expander).collect();
        let mut edits = Vec::new();
        for &definition in &live.units {
            let is_closed =
                model[definition].as_macro().is_some() && !live.open_macros.contains(&definition);
            let (Some(node), true) = (
                &model[definition].node,
                is_closed && model.crate_of(definition) != CrateId::SOLUTION,
            ) else {
                continue;
            };
            let Ok(rules) = model.rules_of(definition) else { continue };
            let unused = rules
                .rules
                .iter()
                .enumerate()
                .filter(|&(rule, _)| !used.contains(&Expander::Rules { definition, rule }));
            let unused: Vec<_> =
                unused.map(|(_, rule)| node.tokens().ids(rule.range.clone())).collect();
            match &unused[..] {
                [first, .., last] | [first @ last] if unused.len() == rules.rules.len() => {
                    edits.push(Edit::replace(
                        first.start..last.end,
                        "() => {};",
                        Effect::Restructure,
                    ));
                }
                _ => edits.extend(unused.into_iter().map(Edit::remove)),
            }
        }
        for edit in edits {
            self.edits.entry(edit.tokens.start).or_default().push(edit);
        }
    }
}

struct Placer<'a> {
    model: &'a Model,
    /// The live calls, each before the calls in its expansion.
    calls: Vec<CallId>,
    written_out: FxHashSet<CallId>,
    /// The rules that no call may change.
    frozen: Vec<Range<TokenId>>,
    /// For each token of an expansion: whether it is compiled as it stands.
    uses: Vec<Use>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Use {
    Compiled,
    /// It is an argument of another call, whose expansion has the copies that matter.
    PassedOn,
    Unread,
}

/// An edit of printed tokens, and the calls whose expansions need it; none if the printed tokens do.
type PlacedEdit = (Edit, Vec<CallId>);

pub fn place_edits(model: &Model, live: &Live, mut changes: Changes) -> Plan {
    let facts: Vec<_> = live.units.iter().flat_map(|&unit| live.facts(model, unit)).collect();
    let mut placer = Placer::new(model, &facts, std::mem::take(&mut changes.written_out));
    if changes.freezes_macros {
        placer.frozen = live
            .open_macros
            .iter()
            .filter_map(|&it| Some(model[it].node.as_ref()?.ids()))
            .collect();
    }
    let placed = loop {
        placer.close_written_out();
        let known = placer.written_out.len();
        let renamings = facts
            .iter()
            .flat_map(|it| hygiene::renamings(model, &it.clashing_locals, &placer.written_out));
        let renamings: Vec<_> = renamings.collect();
        let placed = placer.lift_all(changes.edits.iter().chain(&renamings));
        if placer.written_out.len() == known {
            let welcome =
                by_first_token(changes.edits.iter().chain(&renamings).chain(&changes.harmless));
            placer.write_out_conflicts(&placed, &welcome);
        }
        if placer.written_out.len() == known {
            break placed;
        }
    };
    let mut edits = FxHashMap::<_, Vec<_>>::default();
    let placed = placed.into_values().flatten().map(|(edit, _)| edit);
    let allowance = lints::allowances(model, &facts, &placer.written_out, &changes.direct_calls);
    for edit in placed.chain(changes.tidying).chain(allowance) {
        edits.entry(edit.tokens.start).or_default().push(edit);
    }
    let mut calls_in_code = FxHashMap::<_, Vec<_>>::default();
    for &call in placer
        .calls
        .iter()
        .filter(|&&it| placer.written_out.contains(&it) && !model[it].grammar.is_items())
    {
        calls_in_code.entry(model[call].replaced.start).or_default().push(call);
    }
    let docs = placer
        .calls
        .iter()
        .flat_map(|&it| &model[it].looked_at.docs)
        .chain(facts.iter().flat_map(|it| &it.needed_docs));
    let needed_docs = docs
        .flat_map(|&doc| std::iter::successors(Some(doc), |&it| model.sources.token(it).origin))
        .collect();
    let Changes { additions, warnings, direct_calls, .. } = changes;
    Plan {
        edits,
        written_out: placer.written_out,
        calls_in_code,
        needed_docs,
        direct_calls,
        additions,
        warnings,
    }
}

fn by_first_token<'e>(edits: impl Iterator<Item = &'e Edit>) -> FxHashMap<TokenId, Vec<&'e Edit>> {
    let mut map = FxHashMap::<_, Vec<_>>::default();
    edits.for_each(|edit| map.entry(edit.tokens.start).or_default().push(edit));
    map
}

/// The tokens between the brackets of a `macro_rules!` call.
fn arguments(model: &Model, call: CallId) -> Range<TokenId> {
    let (replaced, (list, _)) = (&model[call].replaced, model.sources.list_at(model[call].name));
    let is_bracket = |&at: &usize| list[at].kind == TokenKind::Close && list[at].fragment.is_none();
    let close = (list.index(replaced.start)..list.index(replaced.end)).rfind(is_bracket);
    close
        .map_or(replaced.clone(), |close| list.ids(list.inside(close - list[close].width as usize)))
}

impl<'a> Placer<'a> {
    fn new(model: &'a Model, facts: &[&Facts], mut written_out: FxHashSet<CallId>) -> Self {
        let mut calls: Vec<_> = facts.iter().flat_map(|it| it.calls.iter().copied()).collect();
        calls.sort_unstable();
        calls.dedup();
        written_out.extend(
            calls.iter().filter(|&&call| !matches!(model[call].expander, Expander::Rules { .. })),
        );
        let mut uses =
            vec![Use::Compiled; if calls.is_empty() { 0 } else { model.sources.token_count() }];
        let passed_on = calls
            .iter()
            .filter(|&&it| model[it].parent.is_some())
            .map(|&it| (arguments(model, it), Use::PassedOn));
        let unread =
            facts.iter().flat_map(|it| &it.unread).map(|range| (range.clone(), Use::Unread));
        for (range, how) in unread.chain(passed_on).filter(|_| !calls.is_empty()) {
            uses[range.start.index()..range.end.index()].fill(how);
        }
        Self { model, calls, written_out, frozen: Vec::new(), uses }
    }

    /// Adds the calls that must be written out because others are.
    fn close_written_out(&mut self) {
        let model = self.model;
        let around: Vec<_> = self
            .written_out
            .iter()
            .flat_map(|&call| {
                model.enclosing_calls(call).skip(1).take_while(|it| !self.written_out.contains(it))
            })
            .collect();
        self.written_out.extend(around);
        let mut names: FxHashSet<_> =
            self.written_out.iter().map(|&call| model[call].name).collect();
        for &call in &self.calls {
            let is_printed =
                model[call].parent.is_some_and(|parent| self.written_out.contains(&parent));
            // A call that is written out under one `cfg` is under all. So is one whose arguments
            // hold a `$e:expr`, which would no longer be one token tree as text.
            if names.contains(&model[call].name) || is_printed && !self.takes_plain_text(call) {
                names.insert(model[call].name);
                self.written_out.insert(call);
            }
        }
        self.written_out
            .extend(self.calls.iter().filter(|&&call| names.contains(&model[call].name)));
    }

    fn takes_plain_text(&self, call: CallId) -> bool {
        let (model, arguments) = (self.model, arguments(self.model, call));
        let (list, _) = model.sources.list_at(arguments.start);
        let range = list.index(arguments.start)..list.index(arguments.end);
        let Expander::Rules { definition, .. } = model[call].expander else { return true };
        list[range.clone()].iter().all(|token| token.fragment.is_none())
            || model.rules_of(definition).is_ok_and(|rules| rules.ignores_fragments(list, range))
    }

    /// The call that is printed as a call, and whose expansion `token` is part of.
    fn hidden_in(&self, token: TokenId) -> Option<CallId> {
        self.model.sources.call_at(token).filter(|call| !self.written_out.contains(call))
    }

    /// Moves `edits` to printed tokens, and writes out the calls where that cannot be done.
    fn lift_all<'e>(
        &mut self,
        edits: impl Iterator<Item = &'e Edit>,
    ) -> FxHashMap<TokenId, Vec<PlacedEdit>> {
        let (mut placed, mut stuck) = (FxHashMap::<_, Vec<PlacedEdit>>::default(), Vec::new());
        for edit in edits {
            let (requester, mut edit) = (self.hidden_in(edit.tokens.start), edit.clone());
            while let Some(call) = self.hidden_in(edit.tokens.start) {
                match self.lift(&edit, call) {
                    Some(origin) => edit = edit.moved_to(origin),
                    None => {
                        stuck.push(call);
                        break;
                    }
                }
            }
            let here = placed.entry(edit.tokens.start).or_default();
            // Two constructs may end at one token, and each needs its own closing brace.
            let may_repeat = edit.action == Action::InsertAfter
                && requester.is_none()
                && edit.effect == Effect::Restructure;
            match here.iter_mut().find(|(known, _)| *known == edit && !may_repeat) {
                Some((_, requesters)) if requesters.is_empty() => {}
                Some((_, requesters)) if requester.is_none() => requesters.clear(),
                Some((_, requesters)) => requesters.extend(requester),
                None => here.push((edit, Vec::from_iter(requester))),
            }
        }
        for (token, edits) in &placed {
            let requesters = edits.iter().flat_map(|(_, requesters)| requesters);
            stuck.extend(
                requesters.filter(|_| self.frozen.iter().any(|rules| rules.contains(token))),
            );
        }
        self.written_out.extend(stuck);
        placed
    }

    /// The place in the rules or arguments of `call` that the tokens of `edit` are a copy of. None
    /// if the macro would not match the edited tokens alike: `$f:ident` takes `gcd`, but not
    /// `crate::algo::gcd`.
    fn lift(&self, edit: &Edit, call: CallId) -> Option<TokenId> {
        let list = &self.model[call].tokens;
        let start = list.index(edit.tokens.start);
        let tokens = &list[start..start + edit.len()];
        let origin = tokens[0].origin?;
        let is_one_run = (0..)
            .zip(tokens)
            .all(|(offset, it)| it.origin == Some(origin.plus(offset)) && it.fragment.is_none());
        let is_around = |&at: &usize| list[at].fragment.is_some() && list.after(at) > start;
        let is_in_a_fragment = || (0..start).rev().any(|at| is_around(&at));
        let starts_a_path = start
            .checked_sub(1)
            .filter(is_around)
            .is_some_and(|at| list[at].fragment == Some(Fragment::Path));
        let is_taken_alike = match edit.effect {
            _ if tokens[0].text == "$crate" && !edit.text.starts_with("crate") => false,
            _ if !self.model[call].replaced.contains(&origin) => true,
            Effect::Rename => true,
            Effect::Respell | Effect::Supply => {
                !tokens.iter().any(|token| token.flags.contains(Flags::PINNED))
                    || is_in_a_fragment()
            }
            // `dyn Trait` is a type, and no longer a path.
            Effect::Restructure if edit.action == Action::InsertBefore && starts_a_path => false,
            Effect::Restructure => is_in_a_fragment(),
        };
        (is_one_run && is_taken_alike).then_some(origin)
    }

    /// Writes out calls until no copy of a token gets an edit that it does not want. See
    /// `macros/matches-a-path.case`.
    fn write_out_conflicts(
        &mut self,
        placed: &FxHashMap<TokenId, Vec<PlacedEdit>>,
        welcome: &FxHashMap<TokenId, Vec<&Edit>>,
    ) {
        let model = self.model;
        // For each token, the printed and edited one that it is a copy of.
        let mut sources: FxHashMap<_, _> = placed.keys().map(|&token| (token, token)).collect();
        let mut objectors = FxHashMap::<(TokenId, usize), Vec<CallId>>::default();
        for &call in self.calls.iter().filter(|call| !self.written_out.contains(call)) {
            for &source in model[call].looked_at.words.iter().filter_map(|word| sources.get(word)) {
                (0..placed[&source].len())
                    .for_each(|number| objectors.entry((source, number)).or_default().push(call));
            }
            let list = &model[call].tokens;
            for (at, token) in list.iter().enumerate() {
                let (id, Some(&source)) =
                    (list.id(at), token.origin.and_then(|origin| sources.get(&origin)))
                else {
                    continue;
                };
                sources.insert(id, source);
                for (number, (edit, _)) in placed[&source].iter().enumerate() {
                    let is_alike = |wanted: &&Edit| {
                        (wanted.action, &wanted.text, wanted.len())
                            == (edit.action, &edit.text, edit.len())
                    };
                    // A `cfg` that turns code off is read, though that code is not.
                    let is_read = self.uses[id.index()] == Use::Compiled
                        || self.uses[id.index()] == Use::Unread && edit.text == "all()";
                    if is_read
                        && !welcome.get(&id).is_some_and(|changes| changes.iter().any(is_alike))
                    {
                        objectors.entry((source, number)).or_default().push(call);
                    }
                }
            }
        }
        let cost = |calls: &[CallId]| -> usize {
            calls
                .iter()
                .map(
                    |&call| {
                        if model[call].krate == CrateId::SOLUTION { SOLUTION_WEIGHT } else { 1 }
                    },
                )
                .sum()
        };
        for ((source, number), objectors) in objectors {
            let requesters = &placed[&source][number].1;
            self.written_out.extend(
                if !requesters.is_empty() && cost(requesters) < cost(&objectors) {
                    requesters
                } else {
                    &objectors
                },
            );
        }
    }
}
