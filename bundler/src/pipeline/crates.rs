//! Finds the crates that a solution may use.

use super::Job;
use super::solution::can_rebuild;
use crate::base::error::{ErrorKind, Result};
use crate::judges::Target;
use crate::print::inserts;
use crate::project::cargo::Project;
use crate::project::dependencies::{Dependencies, Request};
use crate::project::{CrateGraph, FeatureFlags, folder_of, library, manifest};
use std::path::{Path, PathBuf};

/// Where library code comes from, besides the solution's project.
pub struct Libraries {
    pub folders: Vec<PathBuf>,
    pub dependencies: Dependencies,
    /// The solution's folder, whose settings Cargo takes for `dependencies`.
    pub home: PathBuf,
    /// For the solution's own package.
    pub features: FeatureFlags,
    pub excluded: Vec<Excluded>,
}

/// A crate that the user leaves to the judge.
pub struct Excluded {
    pub package: String,
    /// What code calls it.
    pub library: String,
}

impl Libraries {
    /// The crates of `--dep`, in releases that suit `target`.
    pub fn request(&self, target: &Target) -> Request<'_> {
        let rust = target.judge.as_ref().and_then(|judge| judge.version()).map(|it| it.0);
        Request { wanted: &self.dependencies, home: &self.home, rust }
    }

    /// Adds the libraries to `graph`, and marks the crates that are left to the judge.
    /// Where snippets are named, the dependencies are not, as a snippet may be theirs.
    pub fn add_to(
        &self,
        mut graph: CrateGraph,
        target: &Target,
        has_named_snippets: bool,
    ) -> Result<CrateGraph> {
        library::add_to(&mut graph, &self.folders, self.request(target))?;
        let named = self.dependencies.iter().filter(|_| has_named_snippets);
        let named = named.filter_map(|(key, dependency)| dependency.find_in(&graph, key));
        let inlined = Vec::from_iter(named.flat_map(|it| graph.closure(it)));
        target.judge.iter().for_each(|judge| judge.exclude_crates(&mut graph, &inlined));
        self.excluded.iter().for_each(|it| graph.exclude(&it.package, &it.library));
        Ok(graph)
    }
}

/// Runs `work` with the crates of the solution at `path`. Give its `project`, if that is read already.
pub fn with_crates<T>(
    job: &Job,
    path: Option<&Path>,
    project: Option<Project>,
    work: fn(&Job, CrateGraph) -> Result<T>,
) -> Result<T> {
    match with_cheapest_graph(job, path, project, work) {
        // A bundle that has left its project cannot run its procedural macros again.
        Err(error)
            if error.kind() == ErrorKind::UnknownCrate
                && inserts::may_be_in(&job.solution.text) =>
        {
            let job = Job { expands_anew: false, ..*job };
            with_cheapest_graph(&job, path, None, work).map_err(|_| error)
        }
        result => result,
    }
}

/// Asks Cargo only for a project's own target, or once a crate turns out to be missing.
fn with_cheapest_graph<T>(
    job: &Job,
    path: Option<&Path>,
    project: Option<Project>,
    work: fn(&Job, CrateGraph) -> Result<T>,
) -> Result<T> {
    let folder = folder_of(path)?;
    let file =
        path.map(|path| folder.join(path.file_name().unwrap_or_default())).unwrap_or_default();
    let has_named_snippets =
        !job.names.is_empty() || job.region.is_some_and(|it| !it.snippets.is_empty());
    let with_libraries = |graph| {
        job.libraries.add_to(graph, job.target, has_named_snippets).inspect(|graph| {
            let packages = graph.crates.iter().filter_map(|krate| krate.package.folder.as_ref());
            packages.for_each(|folder| job.log.add(&folder.join("Cargo.toml")));
        })
    };
    let in_project = |project: Project| {
        work(job, with_libraries(project.graph_for(&file, &job.libraries.features)?)?)
    };
    if let Some(project) = project {
        return in_project(project);
    }
    let manifest = manifest::find(&folder);
    manifest.iter().for_each(|manifest| job.log.add(manifest));
    if let Some(manifest) = manifest.as_ref().filter(|it| manifest::may_build(it, &file)) {
        return in_project(Project::read(manifest)?);
    }
    let loose = with_libraries(CrateGraph::loose())?;
    let Some(manifest) = manifest else { return work(job, loose) };
    let items = job.region.iter().flat_map(|region| &region.items);
    if items.filter_map(|item| item.krate).any(|name| !can_rebuild(&loose, name)) {
        return Project::read(&manifest).map_or_else(|_| work(job, loose), in_project);
    }
    match work(job, loose) {
        Err(error) if error.kind() == ErrorKind::UnknownCrate => match Project::read(&manifest) {
            Ok(project) => in_project(project),
            Err(cause) => Err(error.note(cause.message())),
        },
        result => result,
    }
}
