//! Has rustc check the bundle, and runs it if that is asked for.

mod exports;
mod hints;
mod slips;

use super::run::{self, Feed};
use super::settings::Settings;
use super::{notes, test};
use crate::base::error::{Error, Result, shown};
use crate::cli::console::say;
use crate::compiler::{
    self, Assurance, Checked, Effort, Errors, Finding, Profile, Recipe, Source, TypeCheck,
    VersionQuestion,
};
use crate::judges::Judge;
use crate::pipeline::{self, Bundle, Job};
use hints::Hints;
use std::path::Path;
use std::rc::Rc;

/// How to compile `bundle`.
pub fn recipe(job: &Job, bundle: &Bundle) -> Recipe {
    job.target.recipe(&bundle.editions, &bundle.excluded).in_folder(&job.libraries.home)
}

/// Calls `work` with `bundle` as the compiler takes it.
pub fn with_source<T>(bundle: &Bundle, work: impl FnOnce(Source) -> T) -> T {
    let (library, has_main) = (bundle.region().start, bundle.has_main);
    let locate = |offset| bundle.location(offset);
    work(Source { library, has_main, locate: &locate, ..Source::of(&bundle.text) })
}

/// The same, with hints for the errors of the solution in the file at `path`.
pub fn with_hints<T>(
    job: &Job,
    bundle: &Bundle,
    path: Option<&Path>,
    work: impl FnOnce(Source) -> T,
) -> T {
    let hints = Hints::new(job, bundle, path);
    with_source(bundle, |source| work(Source { advise: &|it| hints.advise(it), ..source }))
}

/// The first step of a type check, which needs no bundle yet.
pub fn ask_version(job: &Job) -> VersionQuestion {
    VersionQuestion::ask(Some(&job.libraries.home))
}

/// For a bundle that gets no full check. Without `version`, it gets no type check either.
pub fn check_by_default(
    job: &Job,
    bundle: &Bundle,
    path: Option<&Path>,
    version: Option<VersionQuestion>,
) -> Result<()> {
    // Such a starter holds nothing that could be wrong.
    let is_untouched =
        pipeline::is_blank(&bundle.text[..bundle.region().start]) && !bundle.has_foreign_code();
    let Some(version) = version.filter(|_| !is_untouched) else {
        notes::report_doubts(bundle);
        return Ok(());
    };
    let recipe = recipe(job, bundle);
    let outcome =
        with_hints(job, bundle, path, |source| compiler::type_check(source, &recipe, version));
    if !matches!(outcome, TypeCheck::Passed) {
        notes::report_doubts(bundle);
    }
    match outcome {
        TypeCheck::Passed => {}
        TypeCheck::NotChecked(reason) => say(format_args!("note: nothing was checked: {reason}")),
        TypeCheck::SolutionFails(errors) => warn_of_solution(&errors),
        TypeCheck::LibraryFails(errors) => {
            for Finding { error, advice } in &errors.shown {
                say(format_args!("{}\n", advice.iter().fold(error.clone(), Error::help)));
            }
            return Err(library_error(job, &errors));
        }
    }
    Ok(())
}

pub fn type_check(job: &Job, bundle: &Bundle) -> TypeCheck {
    with_source(bundle, |source| {
        compiler::type_check(source, &recipe(job, bundle), ask_version(job))
    })
}

/// One line an error, as a half-written solution has many.
fn warn_of_solution(Errors { shown: findings, count, edition }: &Errors) {
    say(format_args!(
        "warning: the solution does not compile in edition {edition}; `--check` shows the errors in full"
    ));
    let mut last_advice = &None;
    for Finding { error, advice } in findings {
        let place = error.location().map(|it| format!("{}:{}: ", shown(&it.path), it.line));
        say(format_args!("  {}{}", place.unwrap_or_default(), error.message()));
        for line in advice.iter().filter(|_| advice != last_advice).flat_map(|it| it.lines()) {
            say(format_args!("    help: {line}"));
        }
        last_advice = advice;
    }
    if *count > findings.len() {
        say(format_args!("  and {} more", count - findings.len()));
    }
}

fn library_error(job: &Job, Errors { shown, count, edition }: &Errors) -> Error {
    let mut error = Error::new(format!("library code does not compile in edition {edition}"));
    if *count > shown.len() {
        error =
            error.note(format!("these are {} of {count} errors; `--check` shows all", shown.len()));
    }
    let keep_all = match job.keep_all {
        true => "",
        false => "if the library compiles by itself, try `--no-shake`, which keeps all of it; ",
    };
    error.help(format!("{keep_all}`--no-check` gives you the bundle as it is"))
}

/// `--check`, `--test` and `--run`, for the solution in the file at `path`.
pub fn check_in_full(
    job: &Job,
    bundle: &Rc<Bundle>,
    settings: &Settings,
    path: Option<&Path>,
    feed: &Feed,
    effort: Effort,
) -> Result<()> {
    let (judge, recipe) = (job.target.judge.as_ref(), recipe(job, bundle));
    let explain = |_: &Error| notes::report_causes(bundle);
    if !settings.run && !settings.test {
        let checked = with_hints(job, bundle, path, |source| compiler::check(source, &recipe));
        let checked = checked.inspect_err(explain)?;
        say(summary(checked));
        warn_of_gaps(checked, judge);
        return Ok(());
    }
    if !bundle.has_main {
        return Err(Error::new(format!("`{}` has no `fn main` to run", shown(&job.solution.path)))
            .help("add one, or use `--check`"));
    }
    let (choices, profile) = (&settings.testing, settings.testing.profile);
    let suite = settings.test.then(|| test::find_samples(job, path, choices)).transpose()?;
    // A run on our own input cannot be repeated, so its limit needs the judge's build at once.
    let is_limited_once = settings.run
        && (choices.flagged_time_limit.is_some() || choices.flagged_memory_limit.is_some());
    let effort = if is_limited_once { Effort::Full } else { effort };
    let build = |source: Source| compiler::build(source, &recipe, profile, effort);
    let (program, checked) = with_hints(job, bundle, path, build).inspect_err(explain)?;
    warn_of_gaps(checked, judge);
    let program = Rc::new(program);
    if let Some(suite) = suite {
        let with_checks = || {
            let debug = (!profile.is_debug).then_some(Profile { is_debug: true, ..profile })?;
            let build =
                |source: Source| compiler::build_unchecked(source, &recipe, debug, Effort::Quick);
            let program = with_source(bundle, build).ok()?;
            Some(test::executable(job, bundle.clone(), Rc::new(program), None))
        };
        let solution = test::executable(job, bundle.clone(), program.clone(), Some(profile));
        test::test(job, path, &solution, with_checks, &suite, choices)?;
    }
    if settings.run {
        with_source(bundle, |source| run::run(&program, source, feed, choices))?;
    }
    Ok(())
}

fn summary(Checked { edition, assurance }: Checked) -> String {
    let version = match assurance {
        Assurance::Compiled(version) => format!(" with Rust {version}"),
        Assurance::Linted(version) => {
            format!(", and Clippy finds nothing newer than Rust {version}")
        }
        Assurance::Unknown | Assurance::Unchecked(_) => String::new(),
    };
    format!("the bundle compiles in edition {edition}{version}")
}

fn warn_of_gaps(checked: Checked, judge: Option<&Judge>) {
    let Some(Judge { name, .. }) = judge else { return };
    match checked.assurance {
        Assurance::Unchecked(version) => say(format_args!(
            "warning: it is not checked that Rust {version}, on {name}, has all of `std` that the \
             bundle uses; run `rustup toolchain install {version}` or `rustup component add clippy`"
        )),
        Assurance::Unknown => say(format_args!(
            "warning: it is not checked against the Rust on {name}, whose version is not known; \
             set `rust` under `[judges.{name}]` in bundle.toml"
        )),
        Assurance::Compiled(_) | Assurance::Linted(_) => {}
    }
}
