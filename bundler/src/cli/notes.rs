//! What the user should know about a bundle, so far as that needs no compiler.

use super::settings::{Check, Settings};
use crate::base::edition::Edition;
use crate::base::error::{Error, Result, shown};
use crate::cli::console::say;
use crate::compiler::Version;
use crate::judges::Judge;
use crate::pipeline::{Bundle, Job};
use crate::project::{CrateId, FeatureFlags, dependencies};

/// Fails if the solution lacks `fn main`, and otherwise prints all but the doubts.
pub fn report(job: &Job, bundle: &Bundle, settings: &Settings) -> Result<()> {
    let judge = job.target.judge.as_ref();
    super::snippet_copy::note_if_older(bundle.graph());
    note_features_of_main(bundle, &job.libraries.features);
    note_configured_variables(job, bundle);
    if !bundle.has_main && !settings.no_main {
        let lack = format!("`{}` has no `fn main`", shown(&job.solution.path));
        // A starter that was made with `--no-main` is still valid input.
        if job.region.is_none() {
            return Err(
                Error::new(lack).help("add one, or pass `--no-main` if the judge supplies it")
            );
        }
        say(format_args!("warning: {lack}"));
    }
    let from_judge = judge.iter().flat_map(|judge| judge.warnings_for(&bundle.excluded));
    let spare_main = judge
        .filter(|judge| bundle.has_main && !judge.wants_main())
        .map(|judge| format!("{} supplies its own `fn main`; remove yours", judge.name));
    let too_new = judge
        .filter(|_| settings.check != Check::Full)
        .and_then(|judge| lacks_edition(judge, &bundle.editions));
    let newer_crates = judge.and_then(|it| Some((&it.name, it.version()?))).into_iter().flat_map(
        |(name, Version(minor))| {
            bundle.libraries().filter_map(move |it| dependencies::too_new(it, name, minor))
        },
    );
    let warnings = bundle
        .warnings
        .iter()
        .filter(|it| !it.is_doubt())
        .map(ToString::to_string)
        .chain(from_judge);
    for warning in warnings.chain(spare_main).chain(too_new).chain(newer_crates) {
        say(format_args!("warning: {warning}"));
    }
    bundle.notes.iter().for_each(|note| say(format_args!("note: {note}")));
    if settings.stats {
        say(&bundle.stats);
    }
    Ok(())
}

/// Prints the warnings that say only that the bundle may not compile.
pub fn report_doubts(bundle: &Bundle) {
    let doubts = bundle.warnings.iter().filter(|it| it.is_doubt()).map(ToString::to_string);
    doubts.chain(edition_warning(bundle)).for_each(|doubt| say(format_args!("warning: {doubt}")));
}

/// Prints the doubts as notes. After a full check has failed, one may be the cause.
pub fn report_causes(bundle: &Bundle) {
    for doubt in bundle.warnings.iter().filter(|it| it.is_doubt()) {
        say(format_args!("note: {}", doubt.text));
    }
}

fn lacks_edition(judge: &Judge, editions: &[Edition]) -> Option<String> {
    let (version, &oldest) = judge.version().zip(editions.iter().min())?;
    let (name, since) = (&judge.name, Version::of(oldest));
    (version < since)
        .then(|| format!("edition {oldest} needs Rust {since}, and {name} has {version}"))
}

/// Library code is adapted to another edition, and the solution is not.
fn edition_warning(bundle: &Bundle) -> Option<String> {
    let target = bundle.edition()?;
    let own = bundle.graph()[CrateId::SOLUTION].edition.filter(|&own| own != target)?;
    Some(format!(
        "the solution is written for edition {own} and will be compiled as {target}; `--check` shows whether that matters"
    ))
}

/// A template may test for such a variable to tell its author's machine from the judge.
fn note_configured_variables(job: &Job, bundle: &Bundle) {
    let variables = bundle.graph()[CrateId::SOLUTION].package.configured_variables();
    for name in variables.into_iter().flat_map(|it| it.keys()) {
        if job.solution.text.contains(&format!("option_env!({name:?})")) {
            say(format_args!(
                "warning: `option_env!({name:?})` is `Some` on the judge too, as Cargo's `[env]` sets it; \
                 to have it only here, set it in your shell instead"
            ));
        }
    }
}

fn note_features_of_main(bundle: &Bundle, flags: &FeatureFlags) {
    let solution = &bundle.graph()[CrateId::SOLUTION];
    for (feature, is_on) in bundle.features_of_main() {
        let state = if is_on { "on" } else { "off" };
        let remedy = match is_on {
            true if solution.requires_feature(&feature) => "the `required-features` of this target turn it on".to_owned(),
            true if flags.add_any() => "it is off without `--features` and `--all-features`, or with `--no-default-features`".to_owned(),
            true => "`--no-default-features` turns it off".to_owned(),
            false if solution.declares_feature(&feature) => format!("`--features {feature}` turns it on"),
            false if solution.package.cargo.is_some() => "Cargo.toml does not declare it".to_owned(),
            false => "only a target of a Cargo package has features".to_owned(),
        };
        say(format_args!(
            "note: `main` depends on the feature `{feature}`, which is {state} in the bundle; {remedy}"
        ));
    }
}
