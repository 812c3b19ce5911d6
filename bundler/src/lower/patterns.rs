//! Since 2024, a pattern that borrows implicitly may hold no `&`, `ref` or `mut`.

use super::Lowerer;
use super::walk::Shape;
use crate::base::edition::Edition::E2024;
use crate::defs::name_of;
use crate::syntax::edit::{Edit, Effect};
use crate::syntax::tree::{Node, SyntaxKind::*};

const DOUBT: &str =
    "`ref`, `mut` or `&` in a pattern that may borrow implicitly, which edition 2024 refuses";

/// The standard methods that pass their closure references, whatever the items are.
const PASSING_REFERENCES: [&str; 25] = [
    "binary_search_by",
    "binary_search_by_key",
    "dedup_by",
    "dedup_by_key",
    "filter",
    "find",
    "inspect",
    "is_sorted_by",
    "max_by",
    "max_by_key",
    "min_by",
    "min_by_key",
    "partition",
    "partition_point",
    "retain",
    "retain_mut",
    "rfind",
    "select_nth_unstable_by_key",
    "skip_while",
    "sort_by",
    "sort_by_cached_key",
    "sort_by_key",
    "sort_unstable_by",
    "sort_unstable_by_key",
    "take_while",
];

/// The ways in which patterns bind.
#[derive(Default)]
struct Modes {
    by_ref: bool,
    ref_mut: bool,
    /// By value, or in a way that a borrow would change.
    other: bool,
}

impl Modes {
    fn of(patterns: &[Node]) -> Self {
        let mut modes = Self::default();
        for part in patterns.iter().flat_map(Node::descendants) {
            match (part.kind(), part.keyword("ref"), part.keyword("mut")) {
                (IDENT_PAT, Some(_), Some(_)) => modes.ref_mut = true,
                (IDENT_PAT, Some(_), None) => modes.by_ref = true,
                (IDENT_PAT, ..) => modes.other |= !is_variant(name_of(&part)),
                (PATH_PAT, ..) => {
                    modes.other |= !is_variant(part.tokens()[part.range().end - 1].text)
                }
                (REF_PAT | MACRO_PAT, ..) => modes.other = true,
                _ => {}
            }
        }
        modes
    }
}

/// By convention. A constant, unlike a variant, does not match through a reference.
fn is_variant(name: &str) -> bool {
    name.starts_with(char::is_uppercase) && name.contains(char::is_lowercase)
}

/// The parts of `pattern` that take a value apart, and so borrow if it is a reference.
fn destructuring(pattern: &Node) -> Vec<Node> {
    match pattern.kind() {
        OR_PAT | PAREN_PAT => pattern.children().flat_map(|it| destructuring(&it)).collect(),
        TUPLE_PAT | TUPLE_STRUCT_PAT | RECORD_PAT | SLICE_PAT => vec![pattern.clone()],
        _ => Vec::new(),
    }
}

/// Moves the explicit parts of `pattern`, which matches `place`, into statements; gives what is left of it.
fn hoist(pattern: &Node, place: &str, statements: &mut String) -> String {
    match pattern.kind() {
        TUPLE_PAT if pattern.child(REST_PAT).is_none() => {
            let parts = pattern
                .children()
                .enumerate()
                .map(|(index, it)| hoist(&it, &format!("{place}.{index}"), statements) + ",");
            format!("({})", parts.collect::<Vec<_>>().join(" "))
        }
        REF_PAT | IDENT_PAT if pattern.range().len() > 1 => {
            *statements += &format!("let {} = {place}; ", pattern.line());
            "_".to_owned()
        }
        _ => pattern.line(),
    }
}

impl Lowerer<'_> {
    /// Adapts `patterns`, which are matched against `value`.
    pub(super) fn adapt_match(&mut self, value: &Node, patterns: &[Node]) {
        let inner: Vec<_> = patterns.iter().flat_map(destructuring).collect();
        let has_modifier = |it: &Node| ["ref", "mut", "&"].iter().any(|word| it.has_word(word));
        let Some(step) =
            inner.iter().find(|it| has_modifier(it)).and_then(|it| self.move_at(it.first_id()))
        else {
            return;
        };
        if !step.may_rise_to(E2024) {
            return;
        }
        if self.shape_of(value) == Some(Shape::Reference) {
            return inner.iter().for_each(|pattern| self.drop_refs(pattern));
        }
        // If they bind by `ref` alone, borrowing the value binds the same whether or not it is a reference.
        let modes = Modes::of(patterns);
        let is_plain = |it: &Node| {
            it.kind() == LITERAL_PAT || it.kind() == IDENT_PAT && it.keyword("ref").is_some()
        };
        // `*x` is as good as never a reference, and a variable may not be declared `mut`.
        let is_settled = value.kind() == PREFIX_EXPR || modes.ref_mut && value.kind() == PATH_EXPR;
        let binds_tightly = matches!(
            value.kind(),
            PATH_EXPR | FIELD_EXPR | INDEX_EXPR | METHOD_CALL_EXPR | CALL_EXPR | TUPLE_EXPR
        );
        if !modes.other
            && modes.by_ref != modes.ref_mut
            && !is_settled
            && binds_tightly
            && !patterns.iter().any(is_plain)
        {
            self.rebuild(
                value,
                [Edit::before(value.first_id(), if modes.ref_mut { "&mut " } else { "&" })],
            );
            inner.iter().for_each(|pattern| self.drop_refs(pattern));
        } else if step.rises_to(E2024)
            && matches!(value.kind(), PATH_EXPR | METHOD_CALL_EXPR | CALL_EXPR)
        {
            let is_by_value = value.line() == "self";
            inner
                .iter()
                .filter(|it| !is_by_value && it.has_word("ref"))
                .take(1)
                .for_each(|it| self.doubt(it.first_id(), DOUBT));
        }
    }

    /// Removes each `ref` from `pattern`, which is matched against a reference.
    fn drop_refs(&mut self, pattern: &Node) {
        for part in pattern.descendants().filter(|it| matches!(it.kind(), IDENT_PAT | REF_PAT)) {
            match (part.keyword("ref"), part.child(NAME)) {
                (Some(at), Some(name)) => {
                    self.rebuild(&part, [Edit::remove(part.tokens().id(at)..name.first_id())])
                }
                _ if part.kind() == IDENT_PAT && part.keyword("mut").is_none() => {}
                _ if self.moves(part.first_id(), |it| it.rises_to(E2024)) => {
                    self.doubt(part.first_id(), DOUBT)
                }
                _ => {}
            }
        }
    }

    /// Rewrites `.filter(|(_, &x)| ..)` to take `x` from the tuple's field, which means the same
    /// whether or not the tuple is behind a reference.
    pub(super) fn adapt_closure_argument(&mut self, call: &Node) {
        let last = call.child(ARG_LIST).and_then(|list| list.children().last());
        let Some((closure, method)) =
            last.filter(|it| it.kind() == CLOSURE_EXPR).zip(call.child(NAME_REF))
        else {
            return;
        };
        let is_borrowed = PASSING_REFERENCES.contains(&method.first_token().text);
        let parameters = closure
            .children_of(PARAM_LIST)
            .flat_map(|list| list.children())
            .filter_map(|it| it.child(TUPLE_PAT));
        let statements: String = parameters
            .enumerate()
            .map(|(index, it)| self.take_apart(&it, index, is_borrowed))
            .collect();
        if let Some(body) = closure.parts().pop().filter(|_| !statements.is_empty()) {
            let ends = body.tokens().ids(body.outer_range().start..body.outer_range().end - 1);
            self.rebuild(
                &closure,
                [Edit::before(ends.start, format!("{{ {statements}")), Edit::after(ends.end, " }")],
            );
        }
    }

    /// The same for `for (mut a, b) in ..`.
    pub(super) fn adapt_loop(&mut self, each: &Node) {
        let Some((pattern, body)) = each.child(TUPLE_PAT).zip(each.parts().pop()) else { return };
        let statements = self.take_apart(&pattern, 0, false);
        if !statements.is_empty() {
            self.rebuild(each, [Edit::after(body.first_id(), format!(" {statements}"))]);
        }
    }

    /// Replaces a tuple pattern that 2024 may refuse by a name, and returns statements that bind the
    /// same. An `&` in it is usual and right, unless the tuple `is_borrowed`.
    fn take_apart(&mut self, pattern: &Node, index: usize, is_borrowed: bool) -> String {
        let (name, mut statements) = (format!("__item{index}"), String::new());
        let is_at_risk = pattern.has_word("ref")
            || pattern.has_word("mut")
            || is_borrowed && pattern.has_word("&");
        if !is_at_risk || !self.moves(pattern.first_id(), |it| it.may_rise_to(E2024)) {
            return statements;
        }
        // The text of a pattern with paths, or with a macro's variables, cannot simply be copied.
        if pattern.descendants().any(|it| it.kind() == PATH)
            || self.model.sources.call_at(pattern.first_id()).is_some()
        {
            if self.moves(pattern.first_id(), |it| it.rises_to(E2024)) {
                self.doubt(pattern.first_id(), DOUBT);
            }
            return statements;
        }
        let rest = hoist(pattern, &name, &mut statements);
        if !statements.is_empty() {
            statements += &format!("let {rest} = {name}; ");
            self.edit(Edit::replace(pattern.ids(), format!("mut {name}"), Effect::Restructure));
        }
        statements
    }
}
