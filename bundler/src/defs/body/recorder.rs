//! Writes down the steps that the visitor finds in a tree.

use super::steps::{Attributed, Statement, StatementKind, Step, Trees};
use crate::defs::Path;
use crate::defs::resolve::paths::Segment;
use crate::syntax::call::MacroCall;
use crate::syntax::item::Node;
use crate::syntax::meta::statement_attributes;
use crate::syntax::spans;
use crate::syntax::token::TokenList;
use proc_macro2::Span;
use quote::ToTokens;
use std::sync::Arc;
use syn::visit::Visit;
use syn::{Attribute, ExprBlock, Generics, Stmt};

pub(super) struct Recorder<'a> {
    /// The list that the tree was parsed from.
    pub tokens: &'a Arc<TokenList>,
    pub steps: Vec<Step>,
    trees: &'a mut Trees,
    /// The first token of the attributes that were met last.
    last_attributes: Option<usize>,
}

impl<'a> Recorder<'a> {
    pub fn new(tokens: &'a Arc<TokenList>, trees: &'a mut Trees) -> Self {
        Self { tokens, steps: Vec::new(), trees, last_attributes: None }
    }

    pub fn add(&mut self, step: Step) {
        self.steps.push(step);
    }

    /// The steps of `visit`, which are not added.
    pub fn steps_of(&mut self, visit: impl FnOnce(&mut Self)) -> Vec<Step> {
        let start = self.steps.len();
        visit(self);
        self.steps.drain(start..).collect()
    }

    pub fn scoped(&mut self, visit: impl FnOnce(&mut Self)) {
        let steps = self.steps_of(visit);
        self.add(Step::Scope(steps));
    }

    /// Visits a `node` that begins with `attributes`.
    pub fn attributed(
        &mut self,
        node: &dyn ToTokens,
        attributes: &[Attribute],
        visit: impl FnOnce(&mut Self),
    ) {
        let Some(attributed) = self.claim(node, attributes) else { return visit(self) };
        let steps = self.steps_of(visit);
        self.add(Step::Attributed(attributed.into(), steps));
    }

    /// Attributes belong to the outermost node that they begin.
    fn claim(&mut self, node: &dyn ToTokens, attributes: &[Attribute]) -> Option<Attributed> {
        let first = spans::index(attributes.first()?.pound_token.span);
        (self.last_attributes.replace(first) != Some(first)).then(|| Attributed {
            attributes: self.keep(attributes),
            extent: self.tokens.with_attributes(spans::extent(&node)),
        })
    }

    fn keep(&mut self, attributes: &[Attribute]) -> usize {
        self.trees.attributes.push(attributes.into());
        self.trees.attributes.len() - 1
    }

    pub fn segment(&self, span: Span) -> Segment {
        Segment::at(self.tokens, spans::index(span))
    }

    pub fn path(&self, path: &syn::Path) -> Path {
        Path::of_syn(self.tokens, path)
    }

    pub fn add_generics(&mut self, generics: &Generics) {
        self.steps.extend(self.tokens.parameter_names(generics).into_iter().map(Step::Generic));
    }

    pub fn add_body(&mut self, body: &ExprBlock) {
        if !body.attrs.is_empty() {
            let attributes = self.keep(&body.attrs);
            self.add(Step::InnerAttributes(attributes));
        }
        self.visit_block(&body.block);
    }

    pub fn statement(&mut self, statement: &Stmt) -> Statement {
        let kind = match statement {
            Stmt::Item(item) => return self.item(Node::of_statement(self.tokens, item)),
            Stmt::Macro(it) => StatementKind::Call(MacroCall::new(self.tokens, &it.mac)),
            Stmt::Local(_) | Stmt::Expr(..) => StatementKind::Code,
        };
        let attributed = self.claim(statement, statement_attributes(statement));
        Statement { kind, attributed, steps: self.steps_of(|it| it.visit_stmt(statement)) }
    }

    pub fn item(&mut self, node: Node) -> Statement {
        let kind = StatementKind::Item(self.trees.items.len());
        self.trees.items.push(node);
        Statement { kind, attributed: None, steps: Vec::new() }
    }
}
