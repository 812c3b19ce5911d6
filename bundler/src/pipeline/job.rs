//! What the pipeline is asked to make.

use super::Libraries;
use crate::base::edition::Edition;
use crate::base::read_log::ReadLog;
use crate::base::text::SourceFile;
use crate::judges::Target;
use crate::print::region::{Build, Region};
use crate::project::{CrateGraph, CrateId};
use std::rc::Rc;

/// One bundle.
#[derive(Clone, Copy)]
pub struct Job<'a> {
    pub solution: &'a Rc<SourceFile>,
    /// The solution's region, if it is an earlier bundle.
    pub region: Option<&'a Region>,
    /// The snippets to add, as the user spelled them.
    pub names: &'a [String],
    pub target: &'a Target,
    pub libraries: &'a Libraries,
    /// None leaves the built-in snippets as the project has them.
    pub build: Option<Build>,
    /// What a bundle gets if its marker names no build.
    pub usual_build: Build,
    pub keep_docs: bool,
    /// Whether to keep library code that nothing reaches.
    pub keep_all: bool,
    pub minify: bool,
    pub prune: bool,
    /// Whether the bundle replaces the solution's own file.
    pub is_in_place: bool,
    /// Whether to write markers even with no library code, so that the file counts as a bundle.
    pub always_mark: bool,
    /// Whether to undo an earlier bundle's expansions in the solution, and run those macros again.
    pub expands_anew: bool,
    /// Whether [`super::Bundle::location`] must work for library code too.
    pub locates_library_code: bool,
    pub log: &'a ReadLog,
    /// Called each time that pruning has rustc compile the bundle.
    pub on_probe: &'a dyn Fn(),
}

impl Job<'_> {
    pub(super) fn editions(&self, graph: &CrateGraph) -> Vec<Edition> {
        self.target.editions(graph[CrateId::SOLUTION].edition)
    }
}

/// Work on the snippets alone, with no solution.
pub struct SnippetJob<'a> {
    pub target: &'a Target,
    pub libraries: &'a Libraries,
    pub is_tuned: bool,
    pub keep_docs: bool,
}

/// The edition, if there is just one.
pub(super) fn only(editions: &[Edition]) -> Option<Edition> {
    editions.first().copied().filter(|_| editions.len() == 1)
}
