//! The uses and bindings of names in a piece of code, in the order in which scoping sees them.
//!
//! Finding them takes only syn's tree, and following them only the model. So the first half can be
//! done ahead, on another thread.

use crate::base::name::Name;
use crate::defs::resolve::paths::Segment;
use crate::defs::{Namespace, Path, Usage};
use crate::syntax::call::MacroCall;
use crate::syntax::item::Node;
use crate::syntax::parse::Grammar;
use crate::syntax::token::TokenId;
use std::ops::Range;
use std::rc::Rc;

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
    pub attributes: Vec<Rc<[syn::Attribute]>>,
}

impl Trees {
    pub fn is_empty(&self) -> bool {
        self.items.is_empty() && self.attributes.is_empty()
    }
}
