//! A file of the built-in snippets is read only once a path leads to its module.
//!
//! That is sound while a file has no effect on code that does not name it. So it exports no macro,
//! and an impl is in the snippet of its type or trait. A public snippet may also add methods to a
//! type of its subject, as `linalg` does to `Matrix`. `tests/layers.rs` holds the snippets to that.
//! Any other crate may put an impl anywhere, and is read whole.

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

    /// The lazy modules that may add methods to the types of `scope`. They are read now.
    pub fn load_subject_of(&self, scope: ScopeId) -> Vec<ScopeId> {
        let Some(module) = self.lazy_module_of(scope) else { return Vec::new() };
        let folder = |it: ScopeId| self[it].folder.as_ref().map(|it| it.of_file());
        let mut listed =
            self[self[self[module].unit].parent.unwrap_or(self[module].unit)].children();
        listed.retain(|&it| self[it].node.as_ref().is_some_and(|it| it.is_public()));
        let modules = listed.into_iter().filter_map(|it| self[it].module());
        let beside = modules.filter(|&it| folder(it) == folder(module));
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
