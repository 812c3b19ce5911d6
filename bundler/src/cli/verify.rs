//! Has rustc check the bundle, and runs it if that is asked for.

use super::run::{self, Feed};
use super::settings::Settings;
use super::test;
use crate::base::console::say;
use crate::base::error::{Error, Result, shown};
use crate::compiler::{self, Assurance, Checked, Source};
use crate::judges::Judge;
use crate::pipeline::{Bundle, Job};
use crate::testing::samples;
use std::path::Path;

/// `--check`, `--test` and `--run`, for the solution in the file at `path`.
pub fn try_out(
    job: &Job,
    bundle: &Bundle,
    settings: &Settings,
    path: Option<&Path>,
    feed: &Feed,
) -> Result<()> {
    let judge = job.target.judge.as_ref();
    if !settings.check {
        return Ok(());
    }
    let recipe = job.target.recipe(&bundle.editions, &bundle.excluded);
    let locate = |offset| bundle.location(offset);
    let source = Source { text: &bundle.text, has_main: bundle.has_main, locate: &locate };
    if !settings.run && !settings.test {
        let checked = compiler::check(source, &recipe)?;
        say(summary(checked));
        warn_of_gaps(checked, judge);
        return Ok(());
    }
    if !bundle.has_main {
        return Err(Error::new(format!("`{}` has no `fn main` to run", shown(&job.solution.path)))
            .help("add one, or use `--check`"));
    }
    let find = || samples::find(path, settings.samples.as_deref(), job.log);
    let samples = settings.test.then(find).transpose()?;
    let (program, checked) = compiler::build(source, &recipe)?;
    warn_of_gaps(checked, judge);
    if let Some(samples) = samples {
        test::test(&program, source, &samples, settings)?;
    }
    if settings.run {
        run::run(&program, source, feed, settings.run_limit)?;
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
