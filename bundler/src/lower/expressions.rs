//! Expressions that a later edition added, or gave another meaning.

use super::Lowerer;
use super::walk::Shape;
use crate::base::edition::Edition::{self, E2021, E2024};
use crate::base::name::{Name, intern};
use crate::defs::*;
use crate::project::CrateId;
use crate::syntax::edit::{Edit, Effect};
use crate::syntax::literal;
use crate::syntax::token::TokenId;
use crate::syntax::tree::{Node, SyntaxKind::*};
use rustc_hash::FxHashMap;
use std::ops::Range;

fn before(node: &Node, text: impl Into<String>) -> Edit {
    Edit::before(node.tokens().id(node.outer_range().start), text)
}

fn after(node: &Node, text: impl Into<String>) -> Edit {
    Edit::after(node.tokens().id(node.outer_range().end - 1), text)
}

/// The operands of a chain of `&&`, and the operators between them.
fn chain(condition: &Node) -> (Vec<Node>, Vec<Range<TokenId>>) {
    let and = condition
        .keyword("&")
        .filter(|&at| condition.kind() == BIN_EXPR && condition.tokens()[at + 1].text == "&");
    match (and, &condition.parts()[..]) {
        (Some(at), [left, right]) if right.range().start > at + 1 => {
            let (mut links, mut operators) = chain(left);
            links.push(right.clone());
            operators.push(condition.tokens().ids(at..at + 2));
            (links, operators)
        }
        _ => (vec![condition.clone()], Vec::new()),
    }
}

fn nest(operators: &[Range<TokenId>]) -> impl Iterator<Item = Edit> {
    operators.iter().map(|and| Edit::replace(and.clone(), "{ if", Effect::Restructure))
}

/// Whether `code` calls a standard method whose result holds a borrow until it is dropped.
fn makes_a_guard(code: &Node) -> bool {
    ["borrow", "borrow_mut", "try_borrow", "try_borrow_mut", "lock", "peek_mut", "drain"]
        .iter()
        .any(|it| code.has_word(it))
}

/// The edition since which `into_iter` takes a value of this shape, rather than borrowing it.
fn consumed_since(shape: Option<Shape>) -> Option<Edition> {
    match shape? {
        Shape::Array => Some(E2021),
        Shape::BoxedSlice => Some(E2024),
        Shape::Reference | Shape::Like(_) => None,
    }
}

/// The fields, functions and type aliases of `krate` that are arrays or boxed slices.
fn sequences_of(model: &Model, krate: CrateId) -> FxHashMap<Name, Edition> {
    let items = model[krate].units().into_iter().filter(|&it| model[it].is_code());
    let mut found = FxHashMap::default();
    for item in items.filter_map(|unit| model[unit].node.as_ref()) {
        let fields = item
            .children_of(RECORD_FIELD_LIST)
            .flat_map(|list| list.children())
            .map(|it| (name_of(&it), it));
        let positions =
            item.children_of(TUPLE_FIELD_LIST).flat_map(|list| list.children().enumerate());
        let positions = positions.map(|(index, it)| (intern(&index.to_string()), it));
        let own =
            item.child(RET_TYPE).or_else(|| (item.kind() == TYPE_ALIAS).then(|| item.clone()));
        for (name, declaration) in fields.chain(positions).chain(own.map(|it| (name_of(item), it)))
        {
            found.extend(
                consumed_since(Shape::declared_by(&declaration)).map(|edition| (name, edition)),
            );
        }
    }
    found
}

impl Lowerer<'_> {
    pub(super) fn adapt_into_iter(&mut self, call: &Node) {
        let Some(name) = call.child(NAME_REF).filter(|it| it.first_token().text == "into_iter")
        else {
            return;
        };
        let (Some(step), Some(receiver)) =
            (self.move_at(name.first_id()), call.parts().into_iter().next())
        else {
            return;
        };
        let shape = self.shape_of(&receiver);
        match consumed_since(shape) {
            Some(since) if step.may_rise_to(since) => {
                self.edit(Edit::replace(name.ids(), "iter", Effect::Rename))
            }
            Some(since) if step.may_fall_below(since) => {
                let method = call.tokens().ids(name.range().start - 1..call.range().end);
                self.rebuild(
                    call,
                    [
                        before(&receiver, "IntoIterator::into_iter("),
                        Edit::replace(method, ")", Effect::Restructure),
                    ],
                );
            }
            Some(_) => {}
            None => {
                let (model, krate) = (self.model, self.model.crate_of(self.unit));
                let Some(Shape::Like(source)) = shape else { return };
                let since = self
                    .sequences
                    .entry(krate)
                    .or_insert_with(|| sequences_of(model, krate))
                    .get(source);
                if since.is_some_and(|&since| step.may_rise_to(since) || step.may_fall_below(since))
                {
                    self.doubt(name.first_id(), "`into_iter` on what may be an array or a boxed slice, whose items differ by edition");
                }
            }
        }
    }

    /// Before 2024 there are no `let` chains, and an `if let` holds its guards through `else`.
    pub(super) fn adapt_if(&mut self, branch: &Node) {
        let parts = branch.parts();
        let ([condition, then, rest @ ..], Some(keyword)) = (&parts[..], branch.keyword("if"))
        else {
            return;
        };
        let ((links, operators), keyword) = (chain(condition), branch.tokens().id(keyword));
        if !links.iter().any(|link| link.kind() == LET_EXPR)
            || !self.moves(keyword, |it| it.may_fall_below(E2024))
        {
            return;
        }
        let depth = operators.len();
        let added = match (rest, branch.keyword("else")) {
            ([], _) if depth > 0 => vec![after(then, " }".repeat(depth))],
            ([otherwise], Some(word)) if depth > 0 || makes_a_guard(condition) => {
                // A labelled block keeps the branches' coercions, but no plain `break` may cross it.
                if branch.has_word("break") || branch.has_word("continue") {
                    let taken =
                        format!(") }}{} else {{ None }};", " else { None } }".repeat(depth));
                    let taken = after(then, taken + " if let Some(__value) = __taken { __value }");
                    vec![
                        Edit::before(keyword, "{ let __taken = "),
                        before(then, "{ Some("),
                        taken,
                        after(otherwise, " }"),
                    ]
                } else {
                    let word = Edit::remove(branch.tokens().ids(word..word + 1));
                    let taken = after(then, format!("; }}{};", " }".repeat(depth)));
                    vec![
                        Edit::before(keyword, "{ '__if: { "),
                        before(then, "{ break '__if "),
                        taken,
                        word,
                        after(otherwise, " } }"),
                    ]
                }
            }
            _ => return,
        };
        self.rebuild(branch, nest(&operators).chain(added));
    }

    pub(super) fn adapt_while(&mut self, repeat: &Node) {
        let parts = repeat.parts();
        let ([condition, body], Some(keyword)) = (&parts[..], repeat.keyword("while")) else {
            return;
        };
        let ((links, operators), keyword) = (chain(condition), repeat.tokens().id(keyword));
        if links.len() > 1
            && links.iter().any(|link| link.kind() == LET_EXPR)
            && self.moves(keyword, |it| it.may_fall_below(E2024))
        {
            let added = [
                Edit::replace_one(keyword, "loop { if", Effect::Restructure),
                after(body, " else { break } }".repeat(links.len())),
            ];
            self.rebuild(repeat, nest(&operators).chain(added));
        }
    }

    /// Before 2024, the temporaries of a block's last expression outlive its variables.
    pub(super) fn release_guards_before_locals(&mut self, block: &Node) {
        let Some(value) = block.children().last().filter(|_| block.child(LET_STMT).is_some())
        else {
            return;
        };
        let is_value = !is_item(&value)
            && !matches!(
                value.kind(),
                LET_STMT | EXPR_STMT | FOR_EXPR | WHILE_EXPR | LOOP_EXPR | BLOCK_EXPR
            );
        if !is_value
            || !self.moves(block.first_id(), |it| it.may_fall_below(E2024))
            || !makes_a_guard(&value)
        {
            return;
        }
        // A variable would take the boxes' own types, not the one that they are coerced to.
        if !value.has_word("Box") {
            self.rebuild(block, [before(&value, "let __value = "), after(&value, "; __value")]);
        }
    }

    /// Before 2021, a lone message is no format string.
    pub(super) fn adapt_panic(&mut self, name: &str, call: &Node, arguments: &[Node]) {
        let (("panic" | "unreachable", [message]) | ("assert" | "debug_assert", [_, message])) =
            (name, arguments)
        else {
            return;
        };
        let Some(step) = self.move_at(call.first_id()) else { return };
        let text = Some(message)
            .filter(|it| it.kind() == LITERAL)
            .and_then(|it| literal::string_value(it.first_token().text));
        let has_braces = text.as_ref().is_some_and(|text| text.contains(['{', '}']));
        let is_made_of_literals = message.kind() == MACRO_EXPR
            && message.has_word("concat")
            && !message.line().contains(['{', '}']);
        if step.may_rise_to(E2021) && (has_braces || text.is_none() && !is_made_of_literals) {
            self.rebuild(call, [before(message, "\"{}\", ")]);
        } else if step.may_fall_below(E2021) && has_braces {
            self.rebuild(call, [before(message, "\"{}\", format_args!("), after(message, ")")]);
        }
    }
}
