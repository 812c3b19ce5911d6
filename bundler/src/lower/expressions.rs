//! Expressions that a later edition added, or gave another meaning.

use super::Lowerer;
use super::shapes::Shape;
use crate::base::edition::Edition::{self, E2021, E2024};
use crate::base::name::{Name, intern};
use crate::base::warning::Risk;
use crate::defs::*;
use crate::project::CrateId;
use crate::syntax::call::MacroCall;
use crate::syntax::edit::{Edit, Effect};
use crate::syntax::{literal, spans};
use quote::ToTokens;
use rustc_hash::FxHashMap;
use syn::{BinOp, Block, Expr, ExprBinary, ExprIf, ExprMethodCall, ExprWhile, Stmt};

/// The standard methods whose result holds a borrow until it is dropped.
const GUARD_MAKERS: [&str; 7] =
    ["borrow", "borrow_mut", "try_borrow", "try_borrow_mut", "lock", "peek_mut", "drain"];

/// The `&&`s of `condition`, if one of its operands is a `let`.
fn let_chain(mut condition: &Expr) -> Option<Vec<&syn::Token![&&]>> {
    let (mut operators, mut has_let) = (Vec::new(), false);
    while let Expr::Binary(ExprBinary { op: BinOp::And(and), left, right, .. }) = condition {
        operators.insert(0, and);
        has_let |= matches!(**right, Expr::Let(_));
        condition = left;
    }
    (has_let || matches!(condition, Expr::Let(_))).then_some(operators)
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
        let fields = item.fields().into_iter().enumerate().map(|(index, field)| {
            let name = field.ident.as_ref().map(|it| item.tokens().name_of(it));
            (name.unwrap_or_else(|| intern(&index.to_string())), &field.ty)
        });
        let own = item.output().or(item.aliased_type()).map(|ty| (item.name(), ty));
        for (name, ty) in fields.chain(own) {
            found.extend(
                consumed_since(Shape::of_type(item.tokens(), ty)).map(|since| (name, since)),
            );
        }
    }
    found
}

impl Lowerer<'_> {
    pub(super) fn before(&self, node: &impl ToTokens, text: impl Into<String>) -> Edit {
        Edit::before(self.tokens.id(self.tokens.with_fragments(spans::extent(node)).start), text)
    }

    pub(super) fn after(&self, node: &impl ToTokens, text: impl Into<String>) -> Edit {
        Edit::after(self.tokens.id(self.tokens.with_fragments(spans::extent(node)).end - 1), text)
    }

    /// Turns each `&&` of a chain into an `if` of its own.
    fn nest(&self, operators: &[&syn::Token![&&]]) -> Vec<Edit> {
        let nested = |and| Edit::replace(self.tokens.ids_of(and), "{ if", Effect::Restructure);
        operators.iter().map(nested).collect()
    }

    pub(super) fn adapt_into_iter(&mut self, call: &ExprMethodCall) {
        let Some(name) =
            (call.method == "into_iter").then(|| self.tokens.id_at(call.method.span()))
        else {
            return;
        };
        let Some(step) = self.edition_change_at(name) else { return };
        let shape = self.shape_of(&call.receiver);
        match (consumed_since(shape), shape) {
            (Some(since), _) if step.may_rise_to(since) => {
                self.edit(Edit::replace_one(name, "iter", Effect::Rename))
            }
            (Some(since), _) if step.may_fall_below(since) => {
                let [dot, close] = [call.dot_token.span, call.paren_token.span.close()]
                    .map(|it| self.tokens.id_at(it));
                self.rebuild([
                    self.before(&call.receiver, "IntoIterator::into_iter("),
                    Edit::replace(dot..close.plus(1), ")", Effect::Restructure),
                ]);
            }
            (None, Some(Shape::Like(source))) => {
                let (model, krate) = (self.model, self.model.crate_of(self.unit));
                let sequences =
                    self.sequences.entry(krate).or_insert_with(|| sequences_of(model, krate));
                if sequences
                    .get(source)
                    .is_some_and(|&since| step.may_rise_to(since) || step.may_fall_below(since))
                {
                    self.warn(name, "`into_iter` on what may be an array or a boxed slice, whose items differ by edition", Risk::OtherMeaning);
                }
            }
            _ => {}
        }
    }

    /// Before 2024 there are no `let` chains, and an `if let` holds its guards through `else`.
    pub(super) fn adapt_if(&mut self, branch: &ExprIf) {
        let (keyword, then) = (self.tokens.id_at(branch.if_token.span), &branch.then_branch);
        let Some(operators) = let_chain(&branch.cond)
            .filter(|_| self.edition_changes(keyword, |it| it.may_fall_below(E2024)))
        else {
            return;
        };
        let depth = operators.len();
        let added = match &branch.else_branch {
            None if depth > 0 => vec![self.after(then, " }".repeat(depth))],
            Some((word, otherwise))
                if depth > 0 || self.tokens.mentions(&branch.cond, &GUARD_MAKERS) =>
            {
                // A labelled block keeps the branches' coercions, but no plain `break` may cross it.
                if self.tokens.mentions(branch, &["break", "continue"]) {
                    let taken =
                        format!(") }}{} else {{ None }};", " else { None } }".repeat(depth));
                    vec![
                        Edit::before(keyword, "{ let __taken = "),
                        self.before(then, "{ Some("),
                        self.after(then, taken + " if let Some(__value) = __taken { __value }"),
                        self.after(otherwise, " }"),
                    ]
                } else {
                    vec![
                        Edit::before(keyword, "{ '__if: { "),
                        self.before(then, "{ break '__if "),
                        self.after(then, format!("; }}{};", " }".repeat(depth))),
                        Edit::remove(self.tokens.ids_of(word)),
                        self.after(otherwise, " } }"),
                    ]
                }
            }
            _ => return,
        };
        self.rebuild(self.nest(&operators).into_iter().chain(added));
    }

    pub(super) fn adapt_while(&mut self, repeat: &ExprWhile) {
        let keyword = self.tokens.id_at(repeat.while_token.span);
        if let Some(operators) = let_chain(&repeat.cond).filter(|it| !it.is_empty())
            && self.edition_changes(keyword, |it| it.may_fall_below(E2024))
        {
            let added = [
                Edit::replace_one(keyword, "loop { if", Effect::Restructure),
                self.after(&repeat.body, " else { break } }".repeat(operators.len() + 1)),
            ];
            self.rebuild(self.nest(&operators).into_iter().chain(added));
        }
    }

    /// Before 2024, the temporaries of a block's last expression outlive its variables.
    pub(super) fn release_guards_before_locals(&mut self, block: &Block) {
        let Some(Stmt::Expr(value, None)) = block.stmts.last() else { return };
        if block.stmts.iter().any(|it| matches!(it, Stmt::Local(_)))
            && !matches!(value, Expr::ForLoop(_) | Expr::While(_) | Expr::Loop(_) | Expr::Block(_) | Expr::Unsafe(_))
            && self.edition_changes(self.tokens.id_at(block.brace_token.span.open()), |it| it.may_fall_below(E2024))
            && self.tokens.mentions(value, &GUARD_MAKERS)
            // A variable would take the boxes' own types, not the one that they are coerced to.
            && !self.tokens.mentions(value, &["Box"])
        {
            self.rebuild([self.before(value, "let __value = "), self.after(value, "; __value")]);
        }
    }

    /// Before 2021, a lone message is no format string.
    pub(super) fn adapt_panic(&mut self, call: &MacroCall, arguments: &[Expr]) {
        let (("panic" | "unreachable", [message]) | ("assert" | "debug_assert", [_, message])) =
            (call.name(), arguments)
        else {
            return;
        };
        let Some(step) = self.edition_change_at(call.ids().start) else { return };
        let text = match message {
            Expr::Lit(it) => literal::string_value(self.tokens.at(it.lit.span()).text),
            _ => None,
        };
        let has_braces = text.as_ref().is_some_and(|text| text.contains(['{', '}']));
        let is_made_of_literals = matches!(message, Expr::Macro(_))
            && self.tokens.mentions(message, &["concat"])
            && !self.tokens.line_of(message).contains(['{', '}']);
        if step.may_rise_to(E2021) && (has_braces || text.is_none() && !is_made_of_literals) {
            self.rebuild([self.before(message, "\"{}\", ")]);
        } else if step.may_fall_below(E2021) && has_braces {
            self.rebuild([self.before(message, "\"{}\", format_args!("), self.after(message, ")")]);
        }
    }
}
