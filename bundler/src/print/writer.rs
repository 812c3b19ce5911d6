//! Prints units token by token.

use super::output::Output;
use super::{Docs, Linked, imports};
use crate::defs::*;
use crate::lower;
use crate::syntax::edit::{Action, Edit, Effect};
use crate::syntax::item::Node;
use crate::syntax::token::{Flags, Gap, Kind as TokenKind, Token, TokenId, TokenList, Tokens};
use crate::syntax::{literal, meta};
use rustc_hash::FxHashMap;
use std::borrow::Cow;
use std::ops::Range;

pub struct Writer<'a> {
    pub linked: Linked<'a>,
    pub out: Output,
    pub(super) docs: Docs,
    /// If wanted, the offset of each token in the text.
    pub trace: Option<Vec<(usize, TokenId)>>,
    /// Where each module, function and member is in the text.
    pub spans: Vec<(UnitId, Range<usize>)>,
    /// Whether it has printed something that Cargo or a file has supplied.
    pub(super) has_supplied: bool,
    /// The units inside those being printed, by their first token.
    inner: FxHashMap<TokenId, Vec<UnitId>>,
    /// The dead leaves of the `use` item at hand.
    skipped: Vec<Range<TokenId>>,
    /// The token that was printed last.
    previous: Option<TokenId>,
}

/// How far in the line of the token at `index` is, from the brackets around it.
pub(super) fn indent_at(tokens: &[Token], mut index: usize) -> isize {
    loop {
        let Some(token) = tokens.get(index) else { return 0 };
        if let Some(indent) = token.gap.indent() {
            return indent;
        }
        index = index.wrapping_sub(1);
        match tokens.get(index) {
            Some(it) if it.kind == TokenKind::Open && it.fragment.is_none() => return 0,
            Some(it) if it.kind == TokenKind::Close => index -= it.width as usize,
            _ => {}
        }
    }
}

impl<'a> Writer<'a> {
    pub fn new(linked: Linked<'a>, docs: Docs, wants_trace: bool) -> Self {
        let trace = wants_trace.then(Vec::new);
        Self {
            linked,
            out: Output::default(),
            docs,
            trace,
            spans: Vec::new(),
            has_supplied: false,
            inner: FxHashMap::default(),
            skipped: Vec::new(),
            previous: None,
        }
    }

    /// Prints what is live of `module`, with its inner attributes unless it is a crate's root.
    pub fn contents(&mut self, module: ScopeId) {
        let Linked { model, plan, .. } = self.linked;
        let unit = &model[model[module].unit];
        if let Some(items) = model.items_of(model[module].unit) {
            let (tokens, mut head) = (&items.tokens, items.range.clone());
            head.end = items.nodes.first().map_or(head.end, Node::start_with_docs);
            let attribute =
                items.inner_attributes.first().filter(|_| model[module].parent.is_none());
            head.end = attribute.map_or(head.end, |first| meta::extent_of(first).start);
            self.out.enter(indent_at(tokens, head.start), Some(0));
            self.tokens(tokens, head);
            self.out.leave();
        }
        for import in plan.additions.in_modules.get(&module).into_iter().flatten() {
            self.out.lines(import);
        }
        unit.children().into_iter().for_each(|child| self.unit(child, Some(0)));
    }

    /// Prints what is live of `unit`, on a new line at `column` if there is one.
    pub fn unit(&mut self, unit: UnitId, column: Option<isize>) {
        let (Linked { model, plan, live, .. }, details) = (self.linked, &self.linked.model[unit]);
        let node = match (&details.kind, &details.node) {
            _ if !self.linked.stays(unit) => return,
            (_, None) => {
                return plan
                    .additions
                    .units
                    .get(&unit)
                    .into_iter()
                    .for_each(|text| self.out.lines(text));
            }
            (Kind::Disabled, _) => return,
            (Kind::Site(site), _)
                if !matches!(site.form, Form::Items) || self.linked.is_written_out(unit) =>
            {
                self.has_supplied |=
                    details.calls().iter().any(|&call| model[call].expander == Expander::Include);
                return details
                    .children()
                    .into_iter()
                    .for_each(|child| self.unit(child, column.or(Some(self.out.column()))));
            }
            (_, Some(node)) => node,
        };
        let is_removed = |edit: &Edit| edit.tokens == node.ids() && edit.text.is_empty();
        if matches!(details.kind, Kind::Use) {
            let leaves = details.children().into_iter().filter(|&it| self.linked.stays(it));
            self.skipped = imports::dead_parts(
                node,
                &Vec::from_iter(leaves.filter_map(|it| model[it].node.clone())),
                imports::Braces::Drop,
            );
        }
        if self.skipped == [node.ids()] || self.edits_at(node.first_id()).iter().any(is_removed) {
            return self.skipped.clear();
        }
        let keeps_all_docs = self.docs.all;
        // A macro that its rules call may look at their docs.
        self.docs.all = keeps_all_docs && !self.docs.hidden.contains(&unit)
            || live.open_macros.contains(&unit) && self.has_docs_in_a_call(node)
            || matches!(details.outcome(), Some(Outcome::Foreign | Outcome::Failed(_)));
        let (tokens, mut range) = (node.tokens(), node.start_with_docs()..node.range().end);
        let (start, indent) = (self.out.text.len(), indent_at(tokens, range.start));
        self.out
            .enter(indent, column.or((live.separates_items && !self.out.is_one_line).then_some(0)));
        if let Some(predicate) = details.condition.added.filter(|_| !self.is_in_a_call(unit)) {
            self.out.words(&format!("#[cfg({predicate})]"), Gap::SPACE);
            self.out.force_gap(Gap::line(indent));
        }
        match details.module() {
            Some(module) => {
                self.has_supplied |= model[module].file().is_some();
                range.end = node.name_index().map_or(range.end, |name| name + 1);
                self.tokens(tokens, range);
                self.out.words("{", Gap::SPACE);
                self.contents(module);
                self.out.end_module(details.name);
            }
            None => {
                self.add_inner_units(unit, node.first_id());
                self.tokens(tokens, range);
            }
        }
        self.out.leave();
        if live.separates_items {
            self.out.force_gap(Gap::line(0));
        }
        self.skipped.clear();
        self.docs.all = keeps_all_docs;
        if matches!(details.kind, Kind::Module(_) | Kind::Function | Kind::Member(_)) {
            self.spans.push((unit, start..self.out.text.len()));
        }
    }

    /// Whether `unit` is written in the arguments of a call that stays, and so has that call's `cfg`.
    fn is_in_a_call(&self, unit: UnitId) -> bool {
        let parent = self.linked.model[unit].parent.map(|it| &self.linked.model[it]);
        parent.is_some_and(|it| {
            matches!(
                (&it.kind, it.outcome()),
                (
                    Kind::Site(Site { form: Form::Items | Form::Statement, .. }),
                    Some(Outcome::Inert)
                )
            )
        })
    }

    pub(super) fn add_inner_units(&mut self, unit: UnitId, own_start: TokenId) {
        let model = self.linked.model;
        for child in model[unit].children() {
            match (&model[child].kind, &model[child].node) {
                (Kind::Site(Site { form: Form::Statement, .. }), _) => {
                    self.add_inner_units(child, own_start)
                }
                (Kind::Import(_), _) | (_, None) => {}
                (_, Some(node)) if node.first_id() == own_start => {}
                (_, Some(node)) => self
                    .inner
                    .entry(node.tokens().id(node.start_with_docs()))
                    .or_default()
                    .push(child),
            }
        }
    }

    pub(super) fn edits_at(&self, token: TokenId) -> &'a [Edit] {
        self.linked.plan.edits.get(&token).map_or(&[], Vec::as_slice)
    }

    pub(super) fn tokens(&mut self, list: &TokenList, range: Range<usize>) {
        let mut at = range.start;
        while at < range.end {
            at = self.step(list, at);
        }
    }

    /// Prints what begins at `at`, and gives the index after it.
    fn step(&mut self, list: &TokenList, at: usize) -> usize {
        let (Linked { model, plan, .. }, id, token) = (self.linked, list.id(at), &list[at]);
        if token.flags.contains(Flags::AFTER_BLANK_LINE) {
            self.out.leave_blank_line();
        }
        if let Some(units) = self.inner.remove(&id) {
            let end = model[units[0]].node.as_ref().map_or(at + 1, |node| node.range().end);
            let (column, printed) =
                (token.gap.indent().map(|it| self.out.base() + it), self.out.text.len());
            for unit in units {
                self.out.leave_gap(Gap::SPACE);
                self.unit(unit, column);
            }
            if self.out.text.len() == printed {
                self.out.forget_gap();
                self.out.leave_gap(token.gap);
            }
            return end;
        }
        if let Some(end) =
            self.skipped.iter().find(|it| it.start == id).map(|it| list.index(it.end))
        {
            // What follows stays close to the `::` or `{` before.
            if matches!(list.before(at, 1), ":" | "{") && token.gap.indent().is_none()
                || token.text == "{"
            {
                self.out.force_gap(token.gap);
            }
            return end;
        }
        if let Some(end) = self.unwanted_doc(list, at) {
            self.out.leave_gap(token.gap);
            return end;
        }
        let edits = self.edits_at(id);
        for edit in edits.iter().rev().filter(|edit| edit.action == Action::InsertBefore) {
            self.words(&edit.text, token.gap, id);
            self.out.force_gap(Gap::NONE);
        }
        let replacement = edits
            .iter()
            .rev()
            .filter(|edit| edit.action == Action::Replace)
            .max_by_key(|edit| edit.len());
        let calls = plan.calls_in_code.get(&id).filter(|calls| {
            replacement.is_none_or(|it| it.tokens.end < model[calls[0]].replaced.end)
        });
        let end = match (calls, replacement) {
            (Some(calls), _) => self.call(list, calls),
            (_, Some(edit)) => {
                self.has_supplied |= edit.effect == Effect::Supply;
                match edit.text.is_empty() {
                    true => self.out.leave_gap(token.gap),
                    false => self.words(&edit.text, token.gap, id),
                }
                self.skip_parts(list, at..at + edit.len())
            }
            _ => {
                self.token(token, id);
                at + 1
            }
        };
        let last = if end == at + 1 { edits } else { self.edits_at(list.id(end - 1)) };
        for edit in last.iter().filter(|edit| edit.action == Action::InsertAfter) {
            self.out.forget_gap();
            self.words(&edit.text, Gap::NONE, id);
        }
        end
    }

    /// Passes over replaced tokens. The bracket of a fragment that goes on past them still counts.
    fn skip_parts(&mut self, list: &TokenList, range: Range<usize>) -> usize {
        for at in range.clone().filter(|&at| list[at].fragment.is_some()) {
            let partner = if list[at].kind == TokenKind::Open {
                at + list[at].width as usize
            } else {
                at - list[at].width as usize
            };
            if !range.contains(&partner) {
                self.token(&list[at], list.id(at));
            }
        }
        range.end
    }

    pub(super) fn words(&mut self, text: &str, gap: Gap, place: TokenId) {
        let start = self.out.words(text, gap);
        self.trace.iter_mut().for_each(|trace| trace.push((start, place)));
    }

    fn token(&mut self, token: &Token, id: TokenId) {
        let text: Cow<str> = match token.text {
            "" if token.kind == TokenKind::Open => return self.out.leave_gap(token.gap),
            "" => return,
            "$crate" => "crate".into(),
            _ if self.out.is_one_line && token.kind == TokenKind::DocComment => {
                let bang = if token.is_outer_doc() { "" } else { "!" };
                format!("#{bang}[doc = {}]", literal::string(token.doc_text())).into()
            }
            text if self.out.is_one_line && text.contains('\n') => {
                literal::on_one_line(text).into()
            }
            text if lower::needs_escape(token, self.linked.layout.edition) => {
                format!("r#{text}").into()
            }
            text => text.into(),
        };
        let previous = self.previous.replace(id).filter(|_| self.out.ends_in_a_token());
        let was_adjacent = || previous.is_some_and(|it| self.linked.model.are_adjacent(it, id));
        let start = self.out.token(token, &text, was_adjacent);
        self.trace.iter_mut().for_each(|trace| trace.push((start, id)));
    }
}
