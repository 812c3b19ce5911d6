//! The uses and bindings of names in a piece of code, in the order in which scoping sees them.
//!
//! The visitor finds them in syn's tree, without the model, so that can be done on another thread.
//! The walker then follows them.

use super::Walker;
use super::recorder::Recorder;
use crate::base::name::Name;
use crate::defs::resolve::paths::Segment;
use crate::defs::{Namespace, Path, Role, Usage};
use crate::syntax::call::MacroCall;
use crate::syntax::item::Node;
use crate::syntax::parse::Grammar;
use crate::syntax::token::TokenId;
use std::ops::Range;

pub(super) enum Step {
    /// A path that is no variable.
    Path(Path, Namespace),
    /// A lone name in an expression. `field` is set in `Type { name }`.
    Value {
        name: Segment,
        field: Option<TokenId>,
    },
    /// A generic argument that may be a constant as well as a type.
    GenericArgument(Path),
    Visibility(Path),
    Mention(Name, Usage),
    /// The label of a `break` or `continue`.
    Jump(Segment),
    /// The first token of a condition that is this path, or else a `const` block.
    Condition(TokenId, Option<Path>),
    Call(Box<MacroCall>, Grammar),
    /// Tokens that syn has no tree for.
    Verbatim(Range<usize>),

    Generic(Name),
    /// A pattern or a parameter list begins.
    Pattern,
    /// A name in a pattern, or a label. `field` is set in `Type { name }`.
    Binding {
        name: Segment,
        field: Option<TokenId>,
        may_be_constant: bool,
    },

    /// What these bind is forgotten after them.
    Scope(Vec<Step>),
    /// A block that has items, or macro calls that may define some.
    Block(Vec<Statement>),
    /// Code that only makes a message for a panic.
    Diagnostic(Vec<Step>),
    Attributed(Box<Attributed>, Vec<Step>),
    /// Those at the start of a function's body, by their index in [`Trees::attributes`].
    InnerAttributes(usize),
}

pub(super) struct Statement {
    pub kind: StatementKind,
    pub attributed: Option<Attributed>,
    pub steps: Vec<Step>,
}

pub(super) enum StatementKind {
    /// With its index in [`Trees::items`].
    Item(usize),
    Call(MacroCall),
    Code,
}

/// A node whose attributes may turn it off.
pub(super) struct Attributed {
    /// An index of [`Trees::attributes`].
    pub attributes: usize,
    pub extent: Range<usize>,
}

/// The parts of syn's tree that steps refer to. Steps that have any cannot change threads.
#[derive(Default)]
pub(super) struct Trees {
    pub items: Vec<Node>,
    pub attributes: Vec<Box<[syn::Attribute]>>,
}

impl Trees {
    pub fn is_empty(&self) -> bool {
        self.items.is_empty() && self.attributes.is_empty()
    }
}

impl Walker<'_> {
    /// Walks what `visit` finds in a tree of the tokens at hand.
    pub(super) fn walk_syntax(&mut self, visit: impl FnOnce(&mut Recorder)) {
        let mut recorder = Recorder::new(&self.tokens, &mut self.trees);
        visit(&mut recorder);
        let steps = recorder.steps;
        self.walk(steps);
    }

    pub(super) fn walk(&mut self, steps: Vec<Step>) {
        steps.into_iter().for_each(|step| self.follow(step));
    }

    fn follow(&mut self, step: Step) {
        match step {
            Step::Path(path, namespace) => self.refer_to_names(path, namespace),
            Step::Value { name, field } => {
                if !self.use_local(name, field) {
                    self.refer_to_names(name.into(), Namespace::Value);
                }
            }
            Step::GenericArgument(path) => {
                if self.is_constant(&path) {
                    self.refer_to_names(path, Namespace::Value);
                }
            }
            Step::Visibility(path) => _ = self.refer(path, Namespace::Type, Role::Visibility),
            Step::Mention(name, usage) => self.mention(name, usage),
            Step::Jump(label) => _ = self.use_local(label, None),
            Step::Condition(start, path) => {
                if path.is_none_or(|it| self.may_be_a_constant_condition(&it)) {
                    self.facts.constant_conditions.push(start);
                }
            }
            Step::Call(call, grammar) => self.expand_and_walk(&call, grammar),
            Step::Verbatim(range) => self.guess(&self.tokens.clone(), range),
            Step::Generic(name) => self.locals.add_generic(name),
            Step::Pattern => self.locals.begin_pattern(),
            Step::Binding { name, field, may_be_constant } => {
                if !(may_be_constant && self.matches_a_constant(name)) {
                    self.bind(name, field);
                }
            }
            Step::Scope(steps) => {
                let outer = self.locals.depth();
                self.walk(steps);
                self.locals.leave(outer);
            }
            Step::Block(statements) => self.walk_block(statements),
            Step::Diagnostic(steps) => {
                let outer = std::mem::replace(&mut self.is_diagnostic, true);
                self.walk(steps);
                self.is_diagnostic = outer;
            }
            Step::Attributed(node, steps) => self.if_enabled(Some(&node), |it| it.walk(steps)),
            Step::InnerAttributes(attributes) => _ = self.read_attributes(attributes),
        }
    }
}
