//! The units that code is made of, and their kinds.

use super::facts::{Facts, Fault, Need};
use crate::base::error::Error;
use crate::base::name::Name;
use crate::defs::cfg::systems::Systems;
use crate::defs::resolve::impls::ImplHead;
use crate::defs::resolve::paths::Path;
use crate::defs::{CallId, Condition, MacroScope, ScopeId, UnitId};
use crate::expand::procedural::Declaration;
use crate::expand::{Failure, MacroRules};
use crate::project::CrateId;
use crate::syntax::item::{Node, Syntax};
use crate::syntax::meta;
use crate::syntax::token::TokenId;
use std::cell::{Cell, OnceCell, RefCell};
use syn::{ForeignItem, Item, StaticMutability};

/// The smallest piece of code that is kept or dropped as one.
pub struct Unit {
    pub kind: Kind,
    pub name: Name,
    /// The scope that it is declared in.
    pub scope: ScopeId,
    /// The module, impl, trait, `use`, macro call or function that it is part of.
    pub parent: Option<UnitId>,
    /// None for a crate's root, and for the names that no text declares.
    pub node: Option<Node>,
    pub condition: Condition,
    /// Whether it is in a function's body or a constant's value, and so lives as long as that.
    pub is_nested: bool,
    /// Whether it is one of the imports that put snippets in the solution's scope.
    pub is_snippet_import: bool,
    pub(in crate::defs) macros: MacroScope,
    pub(in crate::defs) children: RefCell<Vec<UnitId>>,
    /// The sites of its derives, in a crate where a procedural macro may be behind one.
    pub(in crate::defs) derives: RefCell<Vec<UnitId>>,
    /// Whether it was written to be pasted, and so is public whatever it says.
    pub(in crate::defs) is_exposed: Cell<bool>,
    pub(in crate::defs) facts: OnceCell<Box<Facts>>,
    /// For a macro, what its rules may refer to; for a function, what its signature does.
    pub(in crate::defs) other_facts: OnceCell<Box<Facts>>,
}

pub enum Kind {
    Module(ScopeId),
    /// A struct or union.
    Struct,
    Enum {
        variants: Vec<Name>,
    },
    Alias,
    Trait,
    Function,
    /// A `const` or `static`.
    Constant,
    Impl {
        of_trait: bool,
        head: OnceCell<Box<ImplHead>>,
    },
    /// An item of an impl or a trait.
    Member(Member),
    ExternBlock,
    /// A `use` item; its children are the imports.
    Use,
    Import(Import),
    ExternCrate {
        target: Name,
    },
    Macro(Macro),
    /// The name by which paths reach a macro, which has a definition for each `cfg`.
    Export {
        definitions: RefCell<Vec<UnitId>>,
    },
    ProcMacro(Declaration),
    /// What an earlier bundle's root had for a crate, or for an exported macro of it.
    RootName {
        krate: CrateId,
        exported: Option<Name>,
        /// Whether only a path suggests it. No glob passes it on then.
        is_guessed: bool,
    },
    /// A macro call that may define items; those are its children.
    Site(Site),
    /// An item that syn has no tree for. It stays while what holds it does.
    Verbatim,
    /// An item that `cfg` turns off.
    Disabled,
    /// All of a file in a plain folder that cannot be read; the other files are none the worse.
    Broken(Error),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Member {
    Function,
    Constant,
    Type,
}

pub struct Import {
    pub path: Path,
    pub is_glob: bool,
    /// Whether it has an `as`.
    pub is_renamed: bool,
    /// Whether it is `path::{}`, which binds no name.
    pub is_empty_group: bool,
    /// The `self` of `a::{self}`, which imports only a type or module.
    pub own_self: Option<TokenId>,
}

pub struct Macro {
    pub is_exported: bool,
    /// `local_inner_macros`: the macros that it calls by a lone name are its own crate's.
    pub calls_own_macros: bool,
    pub(in crate::defs) export: Cell<Option<UnitId>>,
    pub(in crate::defs) rules: OnceCell<Result<MacroRules, Failure>>,
}

pub struct Site {
    pub form: Form,
    pub(in crate::defs) outcome: OnceCell<Outcome>,
}

pub enum Form {
    /// `name!(..);` among items.
    Items,
    /// The same among statements. Its facts are with those of the code around it.
    Statement,
    /// The attribute of this number, on the item that is the unit's node.
    Attribute(usize),
    /// The derive of this path, on the unit's node.
    Derive(Path),
}

pub enum Outcome {
    /// One call for each definition that `cfg` leaves open.
    Expanded(Vec<CallId>),
    /// It stays as it is, and the items in it are its children.
    Inert,
    /// The judge's compiler or crates will expand it.
    Foreign,
    Failed(Fault),
    /// It cannot be expanded until something is built.
    Postponed(Need),
}

impl Unit {
    pub(in crate::defs) fn new(kind: Kind, name: Name, scope: ScopeId, systems: Systems) -> Self {
        Self {
            kind,
            name,
            scope,
            parent: None,
            node: None,
            condition: Condition::always(systems),
            is_nested: false,
            is_snippet_import: false,
            macros: None,
            children: Default::default(),
            derives: Default::default(),
            is_exposed: Default::default(),
            facts: Default::default(),
            other_facts: Default::default(),
        }
    }

    /// Whether it is code that runs or is type-checked, rather than a name for other code.
    pub fn is_code(&self) -> bool {
        use Kind::*;
        matches!(
            self.kind,
            Struct
                | Enum { .. }
                | Alias
                | Trait
                | Function
                | Constant
                | Impl { .. }
                | Member(_)
                | Site(_)
        )
    }

    pub fn module(&self) -> Option<ScopeId> {
        match self.kind {
            Kind::Module(scope) => Some(scope),
            _ => None,
        }
    }

    pub fn import(&self) -> Option<&Import> {
        match &self.kind {
            Kind::Import(import) => Some(import),
            _ => None,
        }
    }

    pub fn as_macro(&self) -> Option<&Macro> {
        match &self.kind {
            Kind::Macro(definition) => Some(definition),
            _ => None,
        }
    }

    pub fn outcome(&self) -> Option<&Outcome> {
        match &self.kind {
            Kind::Site(site) => site.outcome.get(),
            _ => None,
        }
    }

    /// The expansions of a macro call.
    pub fn calls(&self) -> &[CallId] {
        match self.outcome() {
            Some(Outcome::Expanded(calls)) => calls,
            _ => &[],
        }
    }

    pub fn is_glob(&self) -> bool {
        self.import().is_some_and(|it| it.is_glob)
    }

    /// Whether it is a function without a body.
    pub fn is_only_declared(&self) -> bool {
        self.is_function() && self.node.as_ref().is_some_and(|it| it.body().is_none())
    }

    /// Whether it is a function that returns an `impl Trait`.
    pub fn has_opaque_result(&self) -> bool {
        let is_opaque =
            |it: &Node| it.output().is_some_and(|ty| it.tokens().mentions(ty, &["impl"]));
        self.node.as_ref().is_some_and(is_opaque)
    }

    /// Whether it is a function, be that free or a member.
    pub fn is_function(&self) -> bool {
        self.node.as_ref().is_some_and(Node::is_function)
    }

    /// Whether an import's path can go on after it.
    pub fn holds_names(&self) -> bool {
        matches!(self.kind, Kind::Module(_) | Kind::Enum { .. })
    }

    /// `const _`, whose block holds items much as a module does.
    pub fn is_unnamed_constant(&self) -> bool {
        matches!(self.kind, Kind::Constant) && self.name.is_empty()
    }

    /// Whether it is turned off by a `cfg` that names a system.
    pub fn is_for_another_system(&self) -> bool {
        let names_a_system = |item: &Node| {
            let mut tokens =
                item.attributes().iter().flat_map(|it| &item.tokens()[meta::extent_of(it)]);
            tokens.any(|token| token.text.starts_with("target_"))
        };
        matches!(self.kind, Kind::Disabled) && self.node.as_ref().is_some_and(names_a_system)
    }

    pub fn is_static_mut(&self) -> bool {
        let is_mutable = |node: &Node| {
            let mutability = match node.syntax() {
                Syntax::Item(item) => {
                    if let Item::Static(it) = &**item {
                        &it.mutability
                    } else {
                        return false;
                    }
                }
                Syntax::ForeignItem(item) => {
                    if let ForeignItem::Static(it) = &**item {
                        &it.mutability
                    } else {
                        return false;
                    }
                }
                _ => return false,
            };
            matches!(mutability, StaticMutability::Mut(_))
        };
        matches!(self.kind, Kind::Constant) && self.node.as_ref().is_some_and(is_mutable)
    }

    pub fn is_exposed(&self) -> bool {
        self.is_exposed.get()
    }

    pub fn derives(&self) -> Vec<UnitId> {
        self.derives.borrow().clone()
    }

    pub fn children(&self) -> Vec<UnitId> {
        self.children.borrow().clone()
    }
}

impl Macro {
    /// The unit that gives it a name for paths.
    pub fn export(&self) -> Option<UnitId> {
        self.export.get()
    }
}
