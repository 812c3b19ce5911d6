//! Scopes and their names. Each change of the names drops the answers that were kept for them.

use super::{ScopeId, UnitId};
use crate::base::name::Name;
use crate::defs::Namespace;
use crate::defs::collect::lazy::UnreadFile;
use crate::defs::collect::module_file::ModuleFolder;
use crate::defs::resolve::cache::Cache;
use crate::project::CrateId;
use crate::syntax::item::Items;
use rustc_hash::FxHashMap;
use std::cell::{Cell, OnceCell, Ref, RefCell, RefMut};
use std::rc::Rc;

/// A module, or a block that has items.
pub struct Scope {
    pub krate: CrateId,
    pub parent: Option<ScopeId>,
    /// The module's unit, or the one whose code the block is in.
    pub unit: UnitId,
    pub is_block: bool,
    pub(in crate::defs) file: OnceCell<Items>,
    /// Set until its file is read, if that waits for a path to lead to it.
    pub(in crate::defs) unread: Cell<Option<Box<UnreadFile>>>,
    /// Whether it is one of the built-in snippets' files, which are read on demand.
    pub is_lazy: bool,
    pub(in crate::defs) folder: Option<Rc<ModuleFolder>>,
    pub(in crate::defs) cache: Cache,
    names: RefCell<Names>,
}

#[derive(Default)]
pub struct Names {
    pub bindings: FxHashMap<Name, Vec<Binding>>,
    pub globs: Vec<Binding>,
    /// Calls that are not expanded, and so may define anything.
    pub opaque_calls: Vec<UnitId>,
    /// In the solution's root: the names that an earlier bundle had there, and that it may rely on.
    pub earlier: FxHashMap<Name, UnitId>,
}

/// A name in a scope.
#[derive(Clone, Copy)]
pub struct Binding {
    pub unit: UnitId,
    /// None for an import, which is in each namespace that its target is.
    pub namespace: Option<Namespace>,
    pub visibility: Visibility,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Visibility {
    Public,
    Within(ScopeId),
}

impl Scope {
    pub(in crate::defs) fn new(krate: CrateId, parent: Option<ScopeId>, unit: UnitId) -> Self {
        let (file, unread, folder, cache, names) = Default::default();
        Self {
            krate,
            parent,
            unit,
            is_block: false,
            file,
            unread,
            is_lazy: false,
            folder,
            cache,
            names,
        }
    }

    /// The items of its file, unless it is inline.
    pub fn file(&self) -> Option<&Items> {
        self.file.get()
    }

    pub fn table(&self) -> Ref<'_, Names> {
        self.names.borrow()
    }

    pub(in crate::defs) fn table_mut(&self) -> RefMut<'_, Names> {
        self.cache.invalidate();
        self.names.borrow_mut()
    }

    pub fn bindings_of(&self, name: &str) -> Vec<Binding> {
        self.table().bindings.get(name).cloned().unwrap_or_default()
    }

    /// Its own names, in order.
    pub fn names(&self) -> Vec<Name> {
        let mut names: Vec<_> = self.table().bindings.keys().copied().collect();
        names.sort_unstable();
        names
    }

    pub fn globs(&self) -> Vec<Binding> {
        self.table().globs.clone()
    }

    pub fn opaque_calls(&self) -> Vec<UnitId> {
        self.table().opaque_calls.clone()
    }
}
