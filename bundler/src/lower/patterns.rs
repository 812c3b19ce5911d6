//! Since 2024, a pattern that borrows implicitly may hold no `&`, `ref` or `mut`.

use super::Lowerer;
use super::shapes::Shape;
use crate::base::edition::Edition::E2024;
use crate::base::warning::Risk;
use crate::syntax::descendants::Descendants;
use crate::syntax::edit::{Edit, Effect};
use crate::syntax::token::TokenList;
use syn::visit::Visit;
use syn::{Expr, ExprForLoop, ExprMethodCall, Pat, PatIdent};

const PATTERN_WARNING: &str =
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
    fn of(tokens: &TokenList, patterns: &[&Pat]) -> Self {
        let mut modes = Self::default();
        for part in patterns.iter().flat_map(|it| parts_of(it)) {
            match part {
                Pat::Ident(PatIdent { by_ref: Some(_), mutability: Some(_), .. }) => {
                    modes.ref_mut = true
                }
                Pat::Ident(PatIdent { by_ref: Some(_), .. }) => modes.by_ref = true,
                Pat::Ident(it) => modes.other |= !is_variant(tokens.name_of(&it.ident)),
                Pat::Path(it) => modes.other |= !is_variant(tokens.last_name_of(&it.path)),
                _ => {
                    modes.other |= matches!(part, Pat::Reference(_) | Pat::Macro(_))
                        || is_range_of_constants(part)
                }
            }
        }
        modes
    }
}

/// `pattern` and all the patterns in it.
fn parts_of(pattern: &Pat) -> Vec<&Pat> {
    Descendants::of(|all| all.visit_pat(pattern)).patterns
}

/// By convention. A constant, unlike a variant, does not match through a reference.
fn is_variant(name: &str) -> bool {
    name.starts_with(char::is_uppercase) && name.contains(char::is_lowercase)
}

fn is_range_of_constants(pattern: &Pat) -> bool {
    matches!(pattern, Pat::Range(it) if it.start.iter().chain(&it.end).any(|it| matches!(**it, Expr::Path(_))))
}

/// The parts of `pattern` that take a value apart, and so borrow if it is a reference.
fn destructuring(pattern: &Pat) -> Vec<&Pat> {
    match pattern {
        Pat::Or(it) => it.cases.iter().flat_map(destructuring).collect(),
        Pat::Paren(it) => destructuring(&it.pat),
        Pat::Tuple(_) | Pat::TupleStruct(_) | Pat::Struct(_) | Pat::Slice(_) => vec![pattern],
        _ => Vec::new(),
    }
}

/// Moves the explicit parts of `pattern`, which matches `place`, into statements; gives what is left of it.
fn hoist(tokens: &TokenList, pattern: &Pat, place: &str, statements: &mut String) -> String {
    match pattern {
        Pat::Tuple(tuple) if !tuple.elems.iter().any(|it| matches!(it, Pat::Rest(_))) => {
            let hoisted =
                |(index, it)| hoist(tokens, it, &format!("{place}.{index}"), statements) + ",";
            format!("({})", Vec::from_iter(tuple.elems.iter().enumerate().map(hoisted)).join(" "))
        }
        Pat::Ident(PatIdent { by_ref: None, mutability: None, subpat: None, .. }) => {
            tokens.line_of(pattern)
        }
        Pat::Reference(_) | Pat::Ident(_) => {
            *statements += &format!("let {} = {place}; ", tokens.line_of(pattern));
            "_".to_owned()
        }
        _ => tokens.line_of(pattern),
    }
}

impl Lowerer<'_> {
    /// Adapts `patterns`, which are matched against `value`.
    pub(super) fn adapt_match(&mut self, value: &Expr, patterns: &[&Pat]) {
        let tokens = self.tokens.clone();
        let inner: Vec<_> = patterns.iter().flat_map(|it| destructuring(it)).collect();
        let explicit = inner.iter().find(|it| tokens.mentions(it, &["ref", "mut", "&"]));
        let step = explicit.and_then(|it| self.edition_change_at(tokens.ids_of(it).start));
        let Some(step) = step.filter(|it| it.may_rise_to(E2024)) else { return };
        if self.shape_of(value) == Some(Shape::Reference) {
            return inner.iter().for_each(|pattern| self.drop_refs(pattern));
        }
        // If they bind by `ref` alone, borrowing the value binds the same whether or not it is a reference.
        let modes = Modes::of(&tokens, patterns);
        let is_plain =
            |it: &&Pat| matches!(it, Pat::Lit(_) | Pat::Ident(PatIdent { by_ref: Some(_), .. }));
        let may_be_a_reference =
            matches!(value, Expr::Path(_) | Expr::MethodCall(_) | Expr::Call(_));
        // A variable may not be declared `mut`.
        let can_be_borrowed = (may_be_a_reference
            || matches!(value, Expr::Field(_) | Expr::Index(_) | Expr::Tuple(_)))
            && !(modes.ref_mut && matches!(value, Expr::Path(_)));
        if !modes.other
            && modes.by_ref != modes.ref_mut
            && can_be_borrowed
            && !patterns.iter().any(is_plain)
        {
            let borrow = if modes.ref_mut { "&mut " } else { "&" };
            self.rebuild([Edit::before(tokens.ids_of(value).start, borrow)]);
            inner.iter().for_each(|pattern| self.drop_refs(pattern));
        } else if step.rises_to(E2024)
            && may_be_a_reference
            && tokens.line_of(value) != "self"
            && let Some(pattern) = inner.iter().find(|it| self.may_borrow_a_ref(value, it))
        {
            self.warn(tokens.ids_of(pattern).start, PATTERN_WARNING, Risk::CompileError);
        }
    }

    /// Whether `pattern` may reach a `ref` through a reference in `value`. In `Some(ref x)` that
    /// takes a `&Option`, which a variable of a named type is not, and a method seldom returns.
    fn may_borrow_a_ref(&self, value: &Expr, pattern: &Pat) -> bool {
        let is_owned = match (self.shape_of(value), pattern) {
            (Some(Shape::Like(name)), _) if name.starts_with(char::is_uppercase) => true,
            (Some(Shape::Like(name)), Pat::TupleStruct(it))
                if matches!(value, Expr::MethodCall(_)) =>
            {
                matches!(self.tokens.last_name_of(&it.path), "Some" | "Ok" | "Err")
                    && !matches!(name, "unwrap" | "expect" | "deref")
            }
            _ => false,
        };
        let mut parts =
            parts_of(pattern).into_iter().filter(|it| !is_owned || !std::ptr::eq(*it, pattern));
        parts.any(|it| !destructuring(it).is_empty() && self.tokens.mentions(it, &["ref"]))
    }

    /// Removes each `ref` from `pattern`, which is matched against a reference.
    fn drop_refs(&mut self, pattern: &Pat) {
        for part in parts_of(pattern) {
            match part {
                Pat::Ident(PatIdent { by_ref: Some(word), ident, .. }) => {
                    self.rebuild([Edit::remove(
                        self.tokens.id_at(word.span)..self.tokens.id_at(ident.span()),
                    )])
                }
                Pat::Ident(PatIdent { mutability: Some(_), .. }) | Pat::Reference(_) => {
                    self.warn_in_2024(part)
                }
                _ => {}
            }
        }
    }

    fn warn_in_2024(&mut self, pattern: &Pat) {
        let first = self.tokens.ids_of(pattern).start;
        if self.edition_changes(first, |it| it.rises_to(E2024)) {
            self.warn(first, PATTERN_WARNING, Risk::CompileError);
        }
    }

    /// Rewrites `.filter(|(_, &x)| ..)` to take `x` from the tuple's field, which means the same
    /// whether or not the tuple is behind a reference.
    pub(super) fn adapt_closure_argument(&mut self, call: &ExprMethodCall) {
        let Some(Expr::Closure(closure)) = call.args.last() else { return };
        let is_borrowed = PASSING_REFERENCES.contains(&self.tokens.name_of(&call.method));
        let parameters =
            closure.inputs.iter().map(|it| if let Pat::Type(typed) = it { &typed.pat } else { it });
        let tuples = parameters.filter(|it| matches!(it, Pat::Tuple(_))).enumerate();
        let statements: String =
            tuples.map(|(index, it)| self.take_apart(it, index, is_borrowed)).collect();
        if !statements.is_empty() {
            let body = &closure.body;
            self.rebuild([self.before(body, format!("{{ {statements}")), self.after(body, " }")]);
        }
    }

    /// The same for `for (mut a, b) in ..`.
    pub(super) fn adapt_loop(&mut self, each: &ExprForLoop) {
        let Pat::Tuple(_) = *each.pat else { return };
        let statements = self.take_apart(&each.pat, 0, false);
        if !statements.is_empty() {
            let open = self.tokens.id_at(each.body.brace_token.span.open());
            self.rebuild([Edit::after(open, format!(" {statements}"))]);
        }
    }

    /// Replaces a tuple pattern that 2024 may refuse by a name, and returns statements that bind the
    /// same. An `&` in it is usual and right, unless the tuple `is_borrowed`.
    fn take_apart(&mut self, pattern: &Pat, index: usize, is_borrowed: bool) -> String {
        let (name, mut statements) = (format!("__item{index}"), String::new());
        let (tokens, ids) = (self.tokens.clone(), self.tokens.ids_of(pattern));
        let is_at_risk = tokens.mentions(pattern, &["ref", "mut"])
            || is_borrowed && tokens.mentions(pattern, &["&"]);
        if !is_at_risk || !self.edition_changes(ids.start, |it| it.may_rise_to(E2024)) {
            return statements;
        }
        // The text of a pattern with paths, or with a macro's variables, cannot simply be copied.
        let has_path = |it: &Pat| {
            matches!(it, Pat::Path(_) | Pat::Struct(_) | Pat::TupleStruct(_) | Pat::Macro(_))
                || is_range_of_constants(it)
        };
        if parts_of(pattern).into_iter().any(has_path)
            || self.model.sources.call_at(ids.start).is_some()
        {
            self.warn_in_2024(pattern);
            return statements;
        }
        let rest = hoist(&tokens, pattern, &name, &mut statements);
        if !statements.is_empty() {
            statements += &format!("let {rest} = {name}; ");
            self.edit(Edit::replace(ids, format!("mut {name}"), Effect::Restructure));
        }
        statements
    }
}
