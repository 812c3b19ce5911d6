//! The loaded code: crates of scopes and units, and the expansions of their macro calls.

mod docs;
pub(super) mod facts;
pub(super) mod scope;
pub(super) mod sources;
pub(super) mod unit;

use crate::base::error::{Error, Location};
use crate::base::name::Name;
use crate::defs::cfg::annotations::Annotation;
use crate::defs::cfg::systems::Systems;
use crate::defs::resolve::paths::ImportsInProgress;
use crate::expand::LookedAt;
use crate::expand::procedural::ProcMacros;
use crate::project::{CrateGraph, CrateId};
use crate::syntax::item::{Items, Node};
use crate::syntax::parse::{self, Grammar, Tree};
use crate::syntax::token::{Mark, TokenId, TokenList};
use elsa::FrozenVec;
use rustc_hash::{FxHashMap, FxHashSet};
use scope::Scope;
use sources::Sources;
use std::cell::{Cell, OnceCell, RefCell};
use std::ops::{Index, Range};
use std::rc::Rc;
use unit::{Kind, Unit};

macro_rules! ids {
    ($($id:ident => $field:ident: $entry:ty),*) => {$(
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $id(pub(in crate::defs) u32);

        impl Index<$id> for Model {
            type Output = $entry;

            #[inline]
            fn index(&self, id: $id) -> &$entry {
                self.$field.get(id.0 as usize).expect("the id is of this model")
            }
        }
    )*};
}

ids!(UnitId => units: Unit, ScopeId => scopes: Scope, CallId => calls: Call, LinkId => links: MacroLink);

impl UnitId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// What a model is built for, besides its crates.
#[derive(Clone, Default)]
pub struct Options {
    pub systems: Systems,
    pub proc_macros: Rc<ProcMacros>,
    /// The procedural macro calls of libraries that are known to matter; see [`crate::defs::Need`].
    pub wanted_expansions: FxHashSet<String>,
    /// The names that the judge's crates are known to have.
    pub foreign_names: FxHashSet<crate::defs::ForeignName>,
}

pub struct Model {
    pub graph: CrateGraph,
    pub sources: Sources,
    /// Each crate's name in a bundle, unless the solution has taken that.
    pub bases: Vec<Name>,
    pub(in crate::defs) options: Options,
    pub(in crate::defs) crates: Vec<CrateData>,
    pub(in crate::defs) scopes: FrozenVec<Box<Scope>>,
    pub(in crate::defs) units: FrozenVec<Box<Unit>>,
    pub(in crate::defs) calls: FrozenVec<Box<Call>>,
    pub(in crate::defs) links: FrozenVec<Box<MacroLink>>,
    pub(in crate::defs) marks: RefCell<Vec<MarkData>>,
    pub(in crate::defs) in_progress: ImportsInProgress,
    pub(in crate::defs) expanded_tokens: Cell<usize>,
}

#[derive(Default)]
pub struct CrateData {
    pub(in crate::defs) root: Cell<Option<ScopeId>>,
    /// The predicate of the `#![cfg]` in its root. Where that is off, the crate is empty.
    pub(in crate::defs) guard: Cell<Option<Name>>,
    pub(in crate::defs) error: OnceCell<Error>,
    pub(in crate::defs) units: RefCell<Vec<UnitId>>,
    /// Every `macro_rules!` of each name.
    pub(in crate::defs) macros: RefCell<FxHashMap<Name, Vec<UnitId>>>,
    /// The root's `extern crate` items, whose names all modules see.
    pub(in crate::defs) extern_crates: RefCell<FxHashMap<Name, UnitId>>,
    /// Those that are `#[macro_use]`, with the names that they list.
    pub(in crate::defs) macro_use: RefCell<Vec<(UnitId, Vec<Name>)>>,
    pub(in crate::defs) annotations: RefCell<Vec<(UnitId, Annotation)>>,
    pub(in crate::defs) is_collected: Cell<bool>,
    /// Whether it depends on a procedural macro, however indirectly.
    pub(in crate::defs) may_use_proc_macros: OnceCell<bool>,
}

/// One expansion.
pub struct Call {
    /// The crate whose code it becomes.
    pub krate: CrateId,
    /// The tokens that it stands for.
    pub replaced: Range<TokenId>,
    /// The first token of the macro's path, or of the item that has the attribute.
    pub name: TokenId,
    pub grammar: Grammar,
    pub expander: Expander,
    /// The predicate under which this is the call's expansion.
    pub guard: Option<Name>,
    /// The expansion.
    pub tokens: Rc<TokenList>,
    /// Until it has been walked. Trees take several times the memory of their tokens.
    pub(in crate::defs) tree: RefCell<Option<Rc<Tree>>>,
    pub looked_at: LookedAt,
    /// The expansion that the call is in.
    pub parent: Option<CallId>,
    pub(in crate::defs) depth: usize,
}

impl Call {
    pub fn tree(&self) -> Rc<Tree> {
        // It has been parsed once, so there is no fault now.
        let parse =
            || parse::tree(&self.tokens, self.grammar).unwrap_or(Tree::Statements(Vec::new()));
        self.tree.borrow().clone().unwrap_or_else(|| parse().into())
    }

    pub(in crate::defs) fn take_tree(&self) -> Rc<Tree> {
        self.tree.take().unwrap_or_else(|| self.tree())
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Expander {
    Rules {
        definition: UnitId,
        rule: usize,
    },
    Include,
    /// An arm of `cfg_select!`.
    Select,
    Procedural,
    /// A derive, whose expansion goes after its item.
    Derive,
}

/// The `macro_rules!` in textual scope, the nearest first.
pub(in crate::defs) type MacroScope = Option<LinkId>;

pub struct MacroLink {
    pub(in crate::defs) definition: Option<UnitId>,
    /// The next link. For a call that is expanded late, it is updated to the macros that the call defines.
    pub(in crate::defs) outer: Cell<MacroScope>,
}

#[derive(Clone, Copy)]
pub(in crate::defs) struct MarkData {
    /// The mark that the token had in the macro's body.
    pub earlier: Mark,
    pub call: CallId,
    pub definition: Option<UnitId>,
}

impl Index<CrateId> for Model {
    type Output = CrateData;

    fn index(&self, id: CrateId) -> &CrateData {
        &self.crates[id.0]
    }
}

impl CrateData {
    /// Its root, if anything has led into it.
    pub fn loaded_root(&self) -> Option<ScopeId> {
        self.root.get()
    }

    /// What went wrong in loading it, which matters only if it is used.
    pub fn error(&self) -> Option<&Error> {
        self.error.get()
    }

    pub fn units(&self) -> Vec<UnitId> {
        self.units.borrow().clone()
    }

    /// The units that name snippets.
    pub fn annotations(&self) -> Vec<(UnitId, Annotation)> {
        self.annotations.borrow().clone()
    }

    pub fn macros_named(&self, name: &str) -> Vec<UnitId> {
        self.macros.borrow().get(name).cloned().unwrap_or_default()
    }
}

impl Model {
    pub fn crate_of(&self, unit: UnitId) -> CrateId {
        self[self[unit].scope].krate
    }

    /// The items of the module `unit`, be they in its file or in its braces.
    pub fn items_of(&self, unit: UnitId) -> Option<&Items> {
        let file = self[unit].module().and_then(|module| self[module].file());
        let is_module = |it: &&Node| matches!(it.item(), Some(syn::Item::Mod(_)));
        file.or_else(|| self[unit].node.as_ref().filter(is_module)?.members())
    }

    /// `scope`, the one around it, and so on up to the crate's root.
    pub fn ancestors(&self, scope: ScopeId) -> impl Iterator<Item = ScopeId> {
        std::iter::successors(Some(scope), |&scope| self[scope].parent)
    }

    pub fn is_within(&self, scope: ScopeId, ancestor: ScopeId) -> bool {
        self.ancestors(scope).any(|scope| scope == ancestor)
    }

    /// The module that `scope` is, or is a block of.
    pub fn module_of(&self, scope: ScopeId) -> ScopeId {
        self.ancestors(scope).find(|&scope| !self[scope].is_block).unwrap_or(scope)
    }

    /// The names that lead from the crate's root to `module`.
    pub fn module_path(&self, module: ScopeId) -> Vec<Name> {
        let mut path: Vec<_> = self.ancestors(module).map(|it| self[self[it].unit].name).collect();
        path.pop();
        path.reverse();
        path
    }

    /// `module` as messages spell it.
    pub fn describe(&self, module: ScopeId) -> String {
        let krate = self[module].krate;
        let root = if krate == CrateId::SOLUTION { "crate" } else { self.graph[krate].name };
        [vec![root], self.module_path(module)].concat().join("::")
    }

    /// `unit`, its parent, and so on up to the crate's root.
    pub fn holders(&self, unit: UnitId) -> impl Iterator<Item = UnitId> {
        std::iter::successors(Some(unit), |&unit| self[unit].parent)
    }

    /// The impl, trait or module that `unit` is in, whatever macro calls lie between.
    pub fn container(&self, unit: UnitId) -> Option<UnitId> {
        self.holders(unit).skip(1).find(|&holder| !matches!(self[holder].kind, Kind::Site(_)))
    }

    /// What `unit` holds, with each macro call followed by what it defines.
    pub fn contents(&self, unit: UnitId) -> Vec<UnitId> {
        let with_its_items = |child: UnitId| match self[child].kind {
            Kind::Site(_) => [vec![child], self.contents(child)].concat(),
            _ => vec![child],
        };
        self[unit].children().into_iter().flat_map(with_its_items).collect()
    }

    /// `unit` and all that it holds, however deep.
    pub fn descendants(&self, unit: UnitId) -> Vec<UnitId> {
        let (mut all, mut next) = (vec![unit], 0);
        while let Some(&unit) = all.get(next) {
            all.extend(self[unit].children.borrow().iter());
            next += 1;
        }
        all
    }

    /// Sorts the units of one crate as their text is.
    pub fn text_order(&self, unit: UnitId) -> Vec<UnitId> {
        let mut holders: Vec<_> = self.holders(unit).collect();
        holders.reverse();
        holders
    }

    /// The expansion that `unit` is written in.
    pub fn call_of(&self, unit: UnitId) -> Option<CallId> {
        self.sources.call_at(self[unit].node.as_ref()?.first_id())
    }

    /// The expansions of the call whose macro's path begins at `name`.
    pub fn calls_named_by(&self, name: TokenId) -> impl Iterator<Item = CallId> {
        (0..self.calls.len() as u32).map(CallId).filter(move |&call| self[call].name == name)
    }

    /// The innermost function or constant of the solution whose text holds `token`.
    pub fn code_around(&self, token: TokenId) -> Option<UnitId> {
        let holds_it = |&unit: &UnitId| {
            matches!(self[unit].kind, Kind::Function | Kind::Constant | Kind::Member(_))
                && self[unit].node.as_ref().is_some_and(|node| node.ids().contains(&token))
        };
        self[CrateId::SOLUTION].units().into_iter().rfind(holds_it)
    }

    /// Whether `unit` is in a block, and in none but those of `const _` items.
    pub fn is_in_unnamed_constant(&self, unit: UnitId) -> bool {
        let mut blocks = self.ancestors(self[unit].scope).filter(|&scope| self[scope].is_block);
        self[unit].is_nested && blocks.all(|block| self[self[block].unit].is_unnamed_constant())
    }

    pub fn has_extern_crate(&self, krate: CrateId, name: &str) -> bool {
        self[krate].extern_crates.borrow().contains_key(name)
    }

    /// `call`, the expansion that it is in, and so on.
    pub fn enclosing_calls(&self, call: CallId) -> impl Iterator<Item = CallId> {
        std::iter::successors(Some(call), |&call| self[call].parent)
    }

    /// The `cfg` under which `unit` exists, those of its modules and its crate included.
    pub fn predicate_of(&self, unit: UnitId) -> Option<String> {
        let conditions = self.holders(unit).map(|unit| self[unit].condition);
        let guards = conditions
            .flat_map(|it| [it.own, it.added])
            .chain([self[self.crate_of(unit)].guard.get()]);
        crate::defs::cfg::all(guards.flatten())
    }

    /// Where `token` was written, or else the call that made it up.
    pub fn location(&self, token: TokenId) -> Option<Location> {
        let (file, written) = self.written(token);
        file.location(written)
    }
}
