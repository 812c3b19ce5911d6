//! Which doc comments are printed.

use super::Writer;
use crate::defs::*;
use crate::syntax::edit::Edit;
use crate::syntax::item::Node;
use crate::syntax::token::{Flags, Kind as TokenKind, Token, TokenId, TokenList, Tokens};
use rustc_hash::FxHashSet;

/// Which doc comments are printed, besides those that some macro looks at.
#[derive(Clone, Default)]
pub struct Docs {
    pub(super) all: bool,
    /// The units that get none all the same.
    pub(super) hidden: Vec<UnitId>,
    lines: FxHashSet<TokenId>,
}

impl Docs {
    pub fn all_if(all: bool) -> Self {
        Self { all, ..Self::default() }
    }

    pub fn hiding(self, units: &[UnitId]) -> Self {
        Self { hidden: units.to_vec(), ..self }
    }

    /// Keeps the first line of each public item in `unit`, for an editor to show.
    pub fn keep_summaries(&mut self, model: &Model, unit: UnitId) {
        let items = model
            .descendants(unit)
            .into_iter()
            .filter(|&it| model[it].is_code() && !model[it].is_nested);
        for item in items.filter_map(|it| model[it].node.as_ref()) {
            let first = item.tokens().id(item.start_with_docs());
            if item.is_public() && model.sources.token(first).text.starts_with("/// ") {
                self.lines.extend(std::iter::successors(Some(first), |&it| {
                    model.sources.token(it).origin
                }));
            }
        }
    }
}

impl Writer<'_> {
    pub(super) fn has_docs_in_a_call(&self, definition: &Node) -> bool {
        let tokens = definition.tokens();
        let calls = definition
            .macro_arguments()
            .filter(|&at| tokens.kind(at) == Some(TokenKind::Open) && tokens.before(at, 1) == "!");
        calls
            .flat_map(|open| &tokens[tokens.inside(open)])
            .any(|token| token.kind == TokenKind::DocComment)
    }

    /// The end of the doc comment at `at`, or of the attribute made of one, if it is not printed.
    pub(super) fn unwanted_doc(&self, list: &TokenList, at: usize) -> Option<usize> {
        let (doc, end) = match list[at].text {
            _ if list[at].kind == TokenKind::DocComment => (at, at + 1),
            "#" if list[at].origin.is_some() => {
                let open = at + 1 + usize::from(list.text(at + 1) == "!");
                let first =
                    list.inside(open).find(|&it| list.get(it).is_some_and(Token::is_visible))?;
                (list[first].flags.contains(Flags::FROM_DOC) && list.text(open) == "[")
                    .then_some((first, list.after(open)))?
            }
            _ => return None,
        };
        let origins = || {
            std::iter::successors(Some(list.id(doc)), |&it| {
                self.linked.model.sources.token(it).origin
            })
        };
        let is_needed = origins()
            .any(|it| self.linked.plan.needed_docs.contains(&it) || self.docs.lines.contains(&it));
        // What it is about may be turned off.
        let is_orphaned = || {
            let Some(next) = (end..list.len()).find(|&it| list[it].is_visible()) else {
                return false;
            };
            let removes_more_than_an_attribute = |edit: &Edit| {
                edit.text.is_empty() && list.index(edit.tokens.end) > list.after(next + 1)
            };
            !list[at].text.starts_with("//!")
                && self.edits_at(list.id(next)).iter().any(removes_more_than_an_attribute)
        };
        (!is_needed && (!self.docs.all || is_orphaned())).then_some(end)
    }
}
