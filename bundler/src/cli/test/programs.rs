//! Gets the checker, the interactor, the generator and the reference solution ready to run.

use super::Choices;
use crate::base::error::{Error, Result, shown};
use crate::base::text::decode;
use crate::cli::console::say;
use crate::cli::verify;
use crate::compiler::{self, Effort, Profile, Program, Source, Tracer};
use crate::pipeline::{self, Bundle, Job};
use crate::print::region::Region;
use crate::project::library::is_rust_file;
use crate::testing::checker::{Checker, Convention};
use crate::testing::executable::Executable;
use crate::testing::problem::{Problem, SavedChecker};
use crate::testing::samples::Suite;
use crate::testing::stress::Stress;
use std::path::{Path, PathBuf};
use std::rc::Rc;

pub struct Helpers {
    flagged_checker: Option<Checker>,
    saved_checkers: Vec<(SavedChecker, Checker)>,
    pub interactor: Option<Executable>,
    pub stress: Option<Stress>,
}

impl Helpers {
    pub fn prepare(job: &Job, suite: &Suite, choices: &Choices) -> Result<Self> {
        let profile = Profile { is_debug: false, ..choices.profile };
        let given = |role, path: &Option<PathBuf>| {
            path.as_ref().map(|path| prepare(role, path, job, profile)).transpose()
        };
        let flagged_checker = given("checker", &choices.checker)?
            .map(|program| Checker { program, convention: Convention::Testlib });
        let mut saved_checkers = Vec::<(SavedChecker, _)>::new();
        let problems = suite.samples.iter().filter_map(|sample| sample.problem.as_ref());
        for saved in problems.chain([&suite.problem]).filter_map(|it| it.checker.as_ref()) {
            let is_overridden = flagged_checker.is_some() || choices.any_answer;
            if is_overridden || saved_checkers.iter().any(|(known, _)| known == saved) {
                continue;
            }
            let (program, convention) = match saved {
                SavedChecker::Cph(path) => {
                    (prepare("saved checker", path, job, profile)?, Convention::Cph)
                }
                SavedChecker::Compete { script, folder } => {
                    (Executable::shell("bash", script), Convention::Compete(folder.clone()))
                }
            };
            say(format_args!("using the problem's checker, `{}`", program.name));
            saved_checkers.push((saved.clone(), Checker { program, convention }));
        }
        let reference = given("reference solution", &choices.reference)?;
        Ok(Self {
            flagged_checker,
            saved_checkers,
            interactor: given("interactor", &choices.interactor)?,
            stress: given("generator", &choices.generator)?
                .map(|generator| Stress { generator, reference }),
        })
    }

    pub fn checker(&self, problem: &Problem) -> Option<&Checker> {
        let saved = self.saved_checkers.iter().find(|(it, _)| Some(it) == problem.checker.as_ref());
        self.flagged_checker.as_ref().or(saved.map(|(_, checker)| checker))
    }
}

fn prepare(role: &str, path: &Path, job: &Job, profile: Profile) -> Result<Executable> {
    job.log.add(path);
    let ready = if is_rust_file(path) { build(path, job, profile) } else { Executable::file(path) };
    ready.map_err(|error| error.note(format!("`{}` is the {role}", shown(path))))
}

/// Bundles and compiles a file with the solution's libraries and the judge's crates.
fn build(path: &Path, job: &Job, profile: Profile) -> Result<Executable> {
    let solution = Rc::new(decode::read_file(path)?);
    let region = Region::find(&solution)?;
    if let Some(region) = region.as_ref().filter(|region| region.is_edited) {
        return Err(region.edit_would_be_lost(&solution));
    }
    let job = Job {
        solution: &solution,
        region: region.as_ref(),
        names: &[],
        minify: false,
        prune: false,
        is_in_place: false,
        always_mark: false,
        ..*job
    };
    let bundle = pipeline::with_crates(&job, Some(path), None, pipeline::bundle)?;
    if !bundle.has_main {
        return Err(Error::new(format!("`{}` has no `fn main` to run", shown(path))));
    }
    let recipe = verify::recipe(&job, &bundle);
    // It is seldom edited, and may run for long.
    let build = |source: Source| compiler::build_unchecked(source, &recipe, profile, Effort::Full);
    let program = verify::with_hints(&job, &bundle, Some(path), build)?;
    Ok(executable(&job, Rc::new(bundle), Rc::new(program), None))
}

/// The `program` that was compiled from the job's `bundle`. If that is a quick build and passes a
/// limit, it is built in full with the profile `to_confirm`.
pub fn executable(
    job: &Job,
    bundle: Rc<Bundle>,
    program: Rc<Program>,
    to_confirm: Option<Profile>,
) -> Executable {
    let name = shown(&job.solution.path);
    let given = traced(name.clone(), bundle.clone(), program.clone());
    let Some(profile) = to_confirm.filter(|_| program.is_quick()) else { return given };
    let recipe = verify::recipe(job, &bundle);
    given.with_judges_build(Box::new(move || {
        say("note: the quick build is over a limit, so the bundle is compiled in full");
        let build =
            |source: Source| compiler::build_unchecked(source, &recipe, profile, Effort::Full);
        let program = verify::with_source(&bundle, build)?;
        Ok(traced(name, bundle, Rc::new(program)))
    }))
}

/// It holds `program`, whose file may go once that is dropped.
fn traced(name: String, bundle: Rc<Bundle>, program: Rc<Program>) -> Executable {
    let file = program.path();
    let translate = move |errors: &[u8]| {
        verify::with_source(&bundle, |source| {
            let mut tracer = Tracer::new(source, &program);
            [tracer.translate(errors), tracer.finish()].concat()
        })
    };
    Executable::compiled(name, file, Box::new(translate))
}
