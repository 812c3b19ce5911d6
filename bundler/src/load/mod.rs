//! Stage 2: source files become a [`Program`] of modules and units.
//!
//! A crate is loaded when a path first leads into it, and a function's body is parsed when the
//! function is first reached.

pub mod annotations;
pub mod cfg;
mod configure;
mod declare;
mod expand;
pub mod externals;
mod module_file;
mod program;
mod skeleton;
pub mod solution;
mod sources;

pub use program::*;
pub use sources::Sources;

use crate::base::error::Result;
use crate::base::text::SourceFile;
use crate::base::text::mapped::MappedText;
use crate::project::{CrateGraph, CrateId, Source, builtin};
use declare::Site;
use module_file::ModuleFolder;
use std::path::Path;
use std::rc::Rc;

impl Program {
    /// A program of the flattened `solution`, with no library loaded yet.
    pub fn new(
        graph: CrateGraph,
        solution: &MappedText,
        sources: Sources,
        keep_docs: bool,
    ) -> Result<Self> {
        let crates = graph.ids().map(|_| LoadedCrate::default()).collect();
        let mut program = Self {
            graph,
            crates,
            modules: Vec::new(),
            units: Vec::new(),
            sources,
            keep_docs,
            resolver: Default::default(),
        };
        let file = program.sources.parse_solution(solution)?;
        let root = program.add_root(CrateId::SOLUTION);
        program.declare_crate(root, file, None);
        Ok(program)
    }

    /// The root module of `krate`, which is loaded now if it was not. What went wrong in
    /// loading is kept in [`LoadedCrate::error`], as it matters only if the crate is used.
    pub fn root(&mut self, krate: CrateId) -> ModuleId {
        if let Some(root) = self[krate].root {
            return root;
        }
        let root = self.add_root(krate);
        if let Err(error) = self.load_library(krate, root) {
            self[krate].error.get_or_insert(error);
        }
        root
    }

    fn load_library(&mut self, krate: CrateId, root: ModuleId) -> Result<()> {
        let source = self.graph[krate].source.clone();
        let file = match &source {
            Source::Disk(path) => self.sources.read(path)?,
            Source::Builtin => self.sources.read(Path::new(builtin::ROOT))?,
            Source::Folder { folder, root } => {
                Rc::new(SourceFile { path: folder.join("lib.rs"), text: root.clone() })
            }
            Source::Solution | Source::ProcMacro | Source::Excluded => return Ok(()),
        };
        let syntax = self.sources.parse_library_file(&file, &self.graph[krate], self.keep_docs)?;
        let folder = ModuleFolder::of_root(&file.path);
        self[root].file = Some(file);
        self.declare_crate(root, syntax, Some(folder));
        Ok(())
    }

    fn declare_crate(&mut self, root: ModuleId, mut file: syn::File, folder: Option<ModuleFolder>) {
        let krate = self[root].krate;
        self[root].folder = folder;
        let site = Site::new(root);
        let annotation = annotations::take(&mut file.attrs);
        self.annotate(self[root].unit, annotation);
        if self.configure_attrs(krate, &mut file.attrs) {
            self[krate].attrs = file.attrs;
            self.declare_items(site, file.items);
            self.expand_calls(krate);
            self.export_imported_macros(krate);
        }
        self.expose_pasted_code(krate);
    }
}
