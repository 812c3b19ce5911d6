//! Refuses a bundle that the judge would refuse, and says what else is worth knowing.

use super::judges::Judge;
use super::make::Maker;
use super::pipeline::Bundle;
use super::recipe::recipe;
use super::run::{self, Feed};
use super::{samples, test};
use crate::base::console::say;
use crate::base::edition::Edition;
use crate::base::error::{Error, Result, shown};
use crate::compiler::{self, Assurance, Checked, Source, Version};
use std::path::Path;

/// What can be told without a compiler.
pub fn inspect(maker: &Maker, bundle: &Bundle, editions: &[Edition]) -> Result<()> {
    let (settings, judge) = (maker.settings, maker.settings.judge.as_ref());
    if !bundle.has_main && !settings.no_main {
        let lack = format!("`{}` has no `fn main`", shown(&maker.solution.path));
        // A starter that was made with `--no-main` is still valid input.
        if maker.region.is_none() {
            return Err(
                Error::new(lack).help("add one, or pass `--no-main` if the judge supplies it")
            );
        }
        say(format_args!("warning: {lack}"));
    }
    let from_judge = judge
        .iter()
        .flat_map(|judge| bundle.excluded.iter().filter_map(|krate| judge.warning_for(krate)));
    let spare_main = judge
        .filter(|judge| bundle.has_main && !judge.wants_main())
        .map(|judge| format!("{} supplies its own `fn main`; remove yours", judge.name));
    let too_new =
        judge.filter(|_| !settings.check).and_then(|judge| lacks_edition(judge, editions));
    let warnings = bundle.warnings.iter().cloned().chain(from_judge);
    for warning in warnings.chain(spare_main).chain(too_new) {
        say(format_args!("warning: {warning}"));
    }
    if settings.stats {
        say(&bundle.stats);
    }
    judge.map_or(Ok(()), |judge| {
        judge.check_size(bundle, |remedies| maker.smaller(bundle, remedies))
    })
}

fn lacks_edition(judge: &Judge, editions: &[Edition]) -> Option<String> {
    let (version, &oldest) = judge.version().zip(editions.iter().min())?;
    let (name, since) = (&judge.name, Version::of(oldest));
    (version < since)
        .then(|| format!("edition {oldest} needs Rust {since}, and {name} has {version}"))
}

/// `--check`, `--test` and `--run`, for the solution in the file at `path`.
pub fn try_out(
    maker: &Maker,
    bundle: &Bundle,
    editions: &[Edition],
    path: Option<&Path>,
    feed: &Feed,
) -> Result<()> {
    let (settings, judge) = (maker.settings, maker.settings.judge.as_ref());
    if !settings.check {
        return Ok(());
    }
    let recipe = recipe(judge, editions, &bundle.excluded);
    let locate = |offset| bundle.location(offset);
    let source = Source { text: &bundle.text, has_main: bundle.has_main, locate: &locate };
    if !settings.run && !settings.test {
        let checked = compiler::check(source, &recipe)?;
        say(summary(checked));
        warn_of_gaps(checked, judge);
        return Ok(());
    }
    if !bundle.has_main {
        return Err(Error::new(format!(
            "`{}` has no `fn main` to run",
            shown(&maker.solution.path)
        ))
        .help("add one, or use `--check`"));
    }
    let find = || samples::find(path, settings.samples.as_deref(), maker.log);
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
