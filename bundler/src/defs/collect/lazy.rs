//! A file of the built-in snippets is read only once a path leads to its module.
//!
//! That is sound while a file has no effect on code that does not name it. So it exports no macro,
//! and each impl is in the folder of its type or trait: once one of those is live, that folder is
//! read. `tests/layers.rs` holds the snippets to this. Any other crate may put an impl anywhere, and
//! is read whole.

use super::{Collector, Place};
use crate::defs::{Model, ScopeId};
use crate::project::{Source, builtin};
use std::path::PathBuf;

pub(in crate::defs) struct UnreadFile {
    pub path: PathBuf,
    /// Where its items go.
    pub place: Place,
}

impl Model {
    /// Whether `module` is the list of the built-in snippets, or of their kernels.
    pub(super) fn lists_lazy_modules(&self, module: ScopeId) -> bool {
        matches!(self.graph[self[module].krate].source, Source::Builtin)
            && matches!(self.module_path(module)[..], [] | [builtin::TUNED])
    }

    /// The lazy module that `scope` is, or is inside.
    pub fn lazy_module_of(&self, scope: ScopeId) -> Option<ScopeId> {
        self.ancestors(scope).find(|&it| self[it].is_lazy)
    }

    /// The lazy modules that may have impls for the types and traits of `scope`. They are read now.
    pub fn load_subject_of(&self, scope: ScopeId) -> Vec<ScopeId> {
        let is_listed =
            |it: &ScopeId| self[*it].parent.is_some_and(|it| self.lists_lazy_modules(it));
        let Some(module) = self.ancestors(scope).find(is_listed) else { return Vec::new() };
        let (list, folder) = (self[self[module].unit].scope, |it: ScopeId| {
            self[it].folder.as_ref().map(|it| it.of_file())
        });
        // A kernel has impls only for its own types and traits.
        if self[list].parent.is_some() {
            return vec![module];
        }
        let listed =
            self[self[list].unit].children().into_iter().filter_map(|it| self[it].module());
        let beside = listed.filter(|&it| self[it].is_lazy && folder(it) == folder(module));
        beside.inspect(|&it| self.load_module(it)).collect()
    }

    /// Reads the file of `module`, if that is still to be done.
    pub fn load_module(&self, module: ScopeId) {
        let Some(unread) = self[module].unread.take() else { return };
        let krate = self[module].krate;
        match self.read_items(&unread.path, krate) {
            Ok(items) => {
                let was_collected = self[krate].is_collected.replace(false);
                let mut collector = Collector::new(self, self[self[module].unit].macros);
                collector.declare_all(self[module].file.get_or_init(|| items), &unread.place);
                collector.finish();
                self[krate].is_collected.set(was_collected);
            }
            Err(error) => self.fail(krate, error),
        }
    }

    /// The same for `module` and all modules inside it.
    pub fn load_tree(&self, module: ScopeId) {
        self.load_module(module);
        let inner = self.contents(self[module].unit).into_iter().filter_map(|it| self[it].module());
        inner.for_each(|it| self.load_tree(it));
    }
}
