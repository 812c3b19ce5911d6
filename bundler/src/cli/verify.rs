//! Has rustc check the bundle, and runs it if that is asked for.

use super::run::{self, Feed};
use super::settings::Settings;
use super::{notes, test};
use crate::base::console::say;
use crate::base::error::{Error, Result, shown};
use crate::compiler::{self, Assurance, Checked, Errors, Profile, Source, TypeCheck};
use crate::judges::Judge;
use crate::pipeline::{Bundle, Job};
use std::path::Path;
use std::rc::Rc;

/// For a bundle that gets no full check.
pub fn check_by_default(job: &Job, bundle: &Bundle, is_wanted: bool) -> Result<()> {
    if !is_wanted || !bundle.has_foreign_code() {
        notes::report_doubts(bundle);
        return Ok(());
    }
    let outcome = type_check(job, bundle);
    if !matches!(outcome, TypeCheck::Passed) {
        notes::report_doubts(bundle);
    }
    match outcome {
        TypeCheck::Passed => {}
        TypeCheck::NotChecked(reason) => say(format_args!("note: nothing was checked: {reason}")),
        TypeCheck::SolutionFails(errors) => warn_of_solution(&errors),
        TypeCheck::LibraryFails(errors) => {
            errors.shown.iter().for_each(|error| say(format_args!("{error}\n")));
            return Err(library_error(job, &errors));
        }
    }
    Ok(())
}

pub fn type_check(job: &Job, bundle: &Bundle) -> TypeCheck {
    let recipe = job.target.recipe(&bundle.editions, &bundle.excluded);
    let locate = |offset| bundle.location(offset);
    let source = Source { text: &bundle.text, has_main: bundle.has_main, locate: &locate };
    compiler::type_check(source, bundle.region(), &recipe)
}

/// One line an error, as a half-written solution has many.
fn warn_of_solution(Errors { shown: errors, count, edition }: &Errors) {
    say(format_args!(
        "warning: the solution does not compile in edition {edition}; `--check` shows the errors in full"
    ));
    for error in errors {
        let place = error.location().map(|it| format!("{}:{}: ", shown(&it.path), it.line));
        say(format_args!("  {}{}", place.unwrap_or_default(), error.message()));
    }
    if *count > errors.len() {
        say(format_args!("  and {} more", count - errors.len()));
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
) -> Result<()> {
    let judge = job.target.judge.as_ref();
    let recipe = job.target.recipe(&bundle.editions, &bundle.excluded);
    let locate = |offset| bundle.location(offset);
    let source = Source { text: &bundle.text, has_main: bundle.has_main, locate: &locate };
    let explain = |_: &Error| notes::report_causes(bundle);
    if !settings.run && !settings.test {
        let checked = compiler::check(source, &recipe).inspect_err(explain)?;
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
    let (program, checked) = compiler::build(source, &recipe, profile).inspect_err(explain)?;
    warn_of_gaps(checked, judge);
    let file = program.path();
    let executable = |program| test::executable(&job.solution.path, program, bundle.clone());
    let solution = executable(program);
    if let Some(suite) = suite {
        let with_checks = || {
            let debug = (!profile.is_debug).then_some(Profile { is_debug: true, ..profile })?;
            compiler::build_unchecked(source, &recipe, debug).ok().map(executable)
        };
        test::test(job, path, &solution, with_checks, &suite, choices)?;
    }
    if settings.run {
        run::run(&file, source, feed, choices)?;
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
