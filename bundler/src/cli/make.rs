//! Finds the crates that a solution may use, and bundles it with them.

use super::folder_of;
use super::settings::Settings;
use crate::base::edition::Edition;
use crate::base::error::{ErrorKind, Result};
use crate::base::read_log::ReadLog;
use crate::base::text::SourceFile;
use crate::emit::region::Region;
use crate::pipeline::{self, Bundle, Job};
use crate::project::cargo::Project;
use crate::project::{CrateGraph, CrateId, manifest};
use std::path::Path;
use std::rc::Rc;

/// One solution, read and ready to be bundled.
pub struct Maker<'a> {
    /// The snippets to add, as the user spelled them.
    pub names: &'a [String],
    pub settings: &'a Settings,
    pub solution: &'a Rc<SourceFile>,
    pub region: Option<&'a Region>,
    /// Whether the bundle goes to a file.
    pub has_output: bool,
    /// Whether that file is the solution's own.
    pub is_in_place: bool,
    pub log: &'a ReadLog,
}

impl Maker<'_> {
    /// Asks Cargo only for a project's own target, or once a crate turns out to be missing.
    pub fn make(
        &self,
        path: Option<&Path>,
        project: Option<Project>,
    ) -> Result<(Bundle, Vec<Edition>)> {
        let folder = folder_of(path)?;
        let file =
            path.map(|path| folder.join(path.file_name().unwrap_or_default())).unwrap_or_default();
        let in_project =
            |project: Project| self.make_with(self.settings.complete(project.graph_for(&file))?);
        if let Some(project) = project {
            return in_project(project);
        }
        let manifest = manifest::find(&folder);
        manifest.iter().for_each(|manifest| self.log.add(manifest));
        if let Some(manifest) =
            manifest.as_ref().filter(|manifest| manifest::may_build(manifest, &file))
        {
            return in_project(Project::read(manifest)?);
        }
        let loose = self.settings.complete(CrateGraph::loose())?;
        let Some(manifest) = manifest else { return self.make_with(loose) };
        let mut crates = self
            .region
            .iter()
            .flat_map(|region| &region.items)
            .filter_map(|item| item.krate.as_ref());
        if crates.any(|name| !pipeline::can_rebuild(&loose, name)) {
            return Project::read(&manifest).map_or_else(|_| self.make_with(loose), in_project);
        }
        match self.make_with(loose) {
            Err(error) if error.kind() == ErrorKind::UnknownCrate => match Project::read(&manifest)
            {
                Ok(project) => in_project(project),
                Err(cause) => Err(error.note(cause.message())),
            },
            result => result,
        }
    }

    fn make_with(&self, graph: CrateGraph) -> Result<(Bundle, Vec<Edition>)> {
        let Self { names, settings, solution, region, log, .. } = *self;
        let own = graph[CrateId::SOLUTION].edition;
        let editions = settings.editions(own);
        let job = Job {
            solution,
            region,
            names,
            edition: editions.first().copied().filter(|_| editions.len() == 1),
            keep_docs: settings.keep_docs,
            keep_all: settings.no_shake,
            minify: settings.minify,
            always_mark: self.has_output && !self.is_in_place,
            will_check: settings.check,
            log,
        };
        let mut bundle = pipeline::bundle(&job, graph)?;
        if let Some((own, target)) =
            own.zip(job.edition).filter(|(own, target)| own != target && !settings.check)
        {
            bundle.warnings.insert(format!("the solution is written for edition {own} and will be compiled as {target}; `--check` shows whether that matters"));
        }
        Ok((bundle, editions))
    }
}
