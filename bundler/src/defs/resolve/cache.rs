//! The answers that are kept for one scope, and the one rule for dropping them.

use super::found::{Found, Namespace, Viewer};
use super::glob_index::GlobIndex;
use super::paths::Resolution;
use super::traits::TraitSet;
use crate::base::name::Name;
use crate::defs::UnitId;
use rustc_hash::FxHashMap;
use std::cell::{Cell, RefCell, RefMut};
use std::rc::Rc;

/// A crate's root or a block shares a version with the modules in it. A change to the names of one
/// makes the answers of all stale.
#[derive(Default)]
pub(in crate::defs) struct Cache {
    version: Rc<Cell<u32>>,
    answers: RefCell<Answers>,
}

#[derive(Default)]
pub(super) struct Answers {
    version: u32,
    pub lookups: FxHashMap<(Name, Namespace, Viewer), Rc<Found>>,
    pub indexes: FxHashMap<Viewer, Rc<GlobIndex>>,
    pub imports: FxHashMap<(UnitId, Namespace), Rc<Resolution>>,
    pub traits: FxHashMap<Viewer, Rc<TraitSet>>,
}

impl Cache {
    /// That of a module inside this one's scope.
    pub fn for_child(&self) -> Self {
        Self { version: self.version.clone(), answers: RefCell::default() }
    }

    pub fn invalidate(&self) {
        self.version.update(|version| version + 1);
    }

    pub(super) fn answers(&self) -> RefMut<'_, Answers> {
        let mut answers = self.answers.borrow_mut();
        if answers.version != self.version.get() {
            *answers = Answers { version: self.version.get(), ..Answers::default() };
        }
        answers
    }
}
