//! Finds the crates that a solution may use, and bundles it with them.

use super::folder_of;
use super::judges::Remedy;
use super::pipeline::{self, Bundle, Job};
use super::prune::{self, Pruned};
use super::recipe::recipe;
use super::settings::Settings;
use super::solution::can_rebuild;
use crate::base::console::say;
use crate::base::edition::Edition;
use crate::base::error::{ErrorKind, Result};
use crate::base::read_log::ReadLog;
use crate::base::text::SourceFile;
use crate::print::inserts;
use crate::print::region::{Build, Region};
use crate::project::cargo::Project;
use crate::project::{CrateGraph, CrateId, builtin, manifest};
use std::path::Path;
use std::rc::Rc;

/// One solution, read and ready to be bundled.
#[derive(Clone, Copy)]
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
    /// Whether the macro calls that an earlier bundle has expanded are taken up again.
    pub expands_anew: bool,
    pub log: &'a ReadLog,
}

impl Maker<'_> {
    /// The bundle, and the editions that it may be compiled in.
    pub fn make(
        &self,
        path: Option<&Path>,
        project: Option<Project>,
    ) -> Result<(Bundle, Vec<Edition>)> {
        match self.find_crates(path, project) {
            // Away from its project, a bundle does without the macros that it has been through.
            Err(error)
                if error.kind() == ErrorKind::UnknownCrate
                    && inserts::may_be_in(&self.solution.text) =>
            {
                Self { expands_anew: false, ..*self }.find_crates(path, None).map_err(|_| error)
            }
            result => result,
        }
    }

    /// Asks Cargo only for a project's own target, or once a crate turns out to be missing.
    fn find_crates(
        &self,
        path: Option<&Path>,
        project: Option<Project>,
    ) -> Result<(Bundle, Vec<Edition>)> {
        let folder = folder_of(path)?;
        let file =
            path.map(|path| folder.join(path.file_name().unwrap_or_default())).unwrap_or_default();
        let in_project = |project: Project| {
            self.make_with(
                self.settings.complete(project.graph_for(&file, &self.settings.features)?)?,
            )
        };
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
        if crates.any(|name| !can_rebuild(&loose, name)) {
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
        let (bundle, editions) = self.make_as(graph, &[])?;
        for (feature, is_on) in bundle.source.features_of_main() {
            let (state, remedy) = match is_on {
                true if self.settings.features.add_any() => ("on", "it is off without `--features` and `--all-features`, or with `--no-default-features`".to_owned()),
                true => ("on", "`--no-default-features` turns it off".to_owned()),
                false => ("off", format!("`--features {feature}` turns it on")),
            };
            say(format_args!(
                "note: `main` depends on the feature `{feature}`, which is {state} in the bundle; {remedy}"
            ));
        }
        Ok((bundle, editions))
    }

    /// What `bundle` would be with `remedies`; None if one of them is of no use.
    pub fn smaller(&self, bundle: &Bundle, remedies: &[Remedy]) -> Option<String> {
        let (model, settings) = (&bundle.source.model, self.settings);
        let is_tuned = |&krate: &CrateId| {
            model.graph[krate].package.name == builtin::PACKAGE
                && model.graph[krate].features.contains(builtin::TUNED)
        };
        let is_of_use = |remedy: &Remedy| match remedy {
            Remedy::Prune => {
                !settings.prune && bundle.has_main && bundle.source.roots.whole.is_empty()
            }
            Remedy::Lean => bundle.decided.live.libraries(model).iter().any(is_tuned),
            Remedy::Minify => !settings.minify,
        };
        match remedies {
            _ if !remedies.iter().all(is_of_use) => None,
            [Remedy::Minify] => Some(bundle.minified()),
            _ => self.make_as(model.graph.clone(), remedies).ok().map(|(bundle, _)| bundle.text),
        }
    }

    fn make_as(
        &self,
        mut graph: CrateGraph,
        remedies: &[Remedy],
    ) -> Result<(Bundle, Vec<Edition>)> {
        let Self { names, settings, solution, region, log, .. } = *self;
        let own = graph[CrateId::SOLUTION].edition;
        let editions = settings.editions(own);
        let lean = remedies.contains(&Remedy::Lean).then_some(Build::Lean);
        let build = lean.or(settings.build(region.and_then(|region| region.build)));
        build.inspect(|&build| builtin::set_tuned(&mut graph, build == Build::Tuned));
        let job = Job {
            solution,
            region,
            names,
            edition: editions.first().copied().filter(|_| editions.len() == 1),
            systems: settings.systems(),
            build: build.filter(|&it| it == Build::Lean || settings.usual_build() == Build::Lean),
            is_in_place: self.is_in_place,
            expands_anew: self.expands_anew,
            drops_unused_features: settings.features.no_default_features,
            keep_docs: settings.keep_docs,
            keep_all: settings.no_shake,
            minify: settings.minify || remedies.contains(&Remedy::Minify),
            always_mark: self.has_output && !self.is_in_place,
            will_check: settings.check,
            log,
        };
        let mut bundle = pipeline::bundle(&job, graph)?;
        if settings.prune || remedies.contains(&Remedy::Prune) {
            match prune::prune(
                &job,
                &bundle,
                recipe(settings.judge.as_ref(), &editions, &bundle.excluded),
            )? {
                Pruned::Smaller(pruned) => bundle = *pruned,
                Pruned::NoSmaller => {}
                Pruned::Impossible(cause) => {
                    bundle.warnings.insert(format!("the bundle is not pruned, as {cause}"));
                }
            }
        }
        if let Some((own, target)) =
            own.zip(job.edition).filter(|(own, target)| own != target && !settings.check)
        {
            bundle.warnings.insert(format!("the solution is written for edition {own} and will be compiled as {target}; `--check` shows whether that matters"));
        }
        Ok((bundle, editions))
    }
}
