//! Decides whether the judge will compile a text, and builds it to be run.

use super::programs::{self, Profile, Program};
use super::render::render;
use super::rustc::Rustc;
use super::{Claim, Recipe, Source, Version, clippy, diagnostics, syntax, system};
use crate::base::console::say;
use crate::base::edition::Edition;
use crate::base::error::{Error, Result};
use crate::base::{cache, file};
use std::path::Path;
use std::process::Output;

/// The editions to try for a solution that does not say.
const LIKELY_EDITIONS: [Edition; 2] = [Edition::E2021, Edition::E2024];

const SHOWN_WARNINGS: usize = 3;

/// A text has compiled.
#[derive(Clone, Copy)]
pub struct Checked {
    pub edition: Edition,
    pub assurance: Assurance,
}

/// How far that speaks for the judge's version of Rust.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Assurance {
    /// That version is not known.
    Unknown,
    /// This version, which is the judge's or older, compiled it.
    Compiled(Version),
    /// Clippy found nothing newer than this version.
    Linted(Version),
    /// Neither this version nor Clippy is installed.
    Unchecked(Version),
}

/// Passes if `source` compiles in one of the recipe's editions.
pub fn check(source: Source, recipe: &Recipe) -> Result<Checked> {
    let (rustc, folder) = (Rustc::prepare(recipe)?, file::scratch_folder()?);
    check_system(source, recipe)?;
    // Some errors, such as an overflow in a constant, show only once code is generated.
    let (edition, output) = compile(&rustc, source, &["--emit=obj"], folder.path())?;
    show_warnings(&output, source);
    Ok(Checked { edition, assurance: check_version(&rustc, source, edition)? })
}

/// Checks `source` and links it, unless an earlier run has.
pub fn build(source: Source, recipe: &Recipe, profile: Profile) -> Result<(Program, Checked)> {
    let rustc = Rustc::prepare(recipe)?;
    check_system(source, recipe)?;
    let program = link(&rustc, source, profile, show_warnings)?;
    let edition = program.edition;
    let assurance = match &recipe.rust {
        Some(rust) if program.is_linted() => Assurance::Linted(rust.value),
        _ => check_version(&rustc, source, edition)?,
    };
    if matches!(assurance, Assurance::Linted(_)) {
        program.mark_linted();
    }
    Ok((program, Checked { edition, assurance }))
}

/// Builds a program that will not be submitted, so that the judge's system and version do not matter.
pub fn build_unchecked(source: Source, recipe: &Recipe, profile: Profile) -> Result<Program> {
    link(&Rustc::prepare(recipe)?, source, profile, |_, _| {})
}

fn link(
    rustc: &Rustc,
    source: Source,
    profile: Profile,
    on_compiled: fn(&Output, Source),
) -> Result<Program> {
    let flags = profile.flags(rustc.toolchain.host().unwrap_or_default());
    let key = cache::key((source.text, rustc, &flags, variables_read(source.text)));
    let flags = Vec::from_iter(flags.iter().map(String::as_str));
    programs::find_or_build(&key, |folder| {
        let (edition, output) = compile(rustc, source, &flags, folder)?;
        on_compiled(&output, source);
        Ok(edition)
    })
}

fn show_warnings(output: &Output, source: Source) {
    let warnings = diagnostics::warnings(output, source);
    for warning in warnings.iter().take(SHOWN_WARNINGS) {
        say(format_args!("{}\n", render(warning, source)));
    }
    if warnings.len() > SHOWN_WARNINGS {
        say(format_args!("note: these are {SHOWN_WARNINGS} of {} warnings", warnings.len()));
    }
}

/// The values of what `env!` and `option_env!` name.
pub(super) fn variables_read(text: &str) -> Vec<Option<std::ffi::OsString>> {
    let names = text.split("env!").skip(1).filter_map(|call| call.split('"').nth(1));
    names.map(std::env::var_os).collect()
}

/// The first edition in which it compiles. If there is none, the errors are those of the first.
fn compile(
    rustc: &Rustc,
    source: Source,
    extra: &[&str],
    folder: &Path,
) -> Result<(Edition, Output)> {
    let (first, others) = editions(rustc.recipe)?;
    let output = rustc.compile(source, first, extra, folder)?;
    if output.status.success() {
        return Ok((first, output));
    }
    for edition in others {
        let output = rustc.compile(source, edition, extra, folder)?;
        if output.status.success() {
            return Ok((edition, output));
        }
    }
    Err(explain(rustc, source, first, &output, folder)?)
}

/// The likeliest edition, and the others.
pub(super) fn editions(recipe: &Recipe) -> Result<(Edition, Vec<Edition>)> {
    let mut editions = recipe.editions.clone();
    if editions.is_empty() {
        editions.extend(LIKELY_EDITIONS);
    }
    editions.sort_by_key(|&edition| edition < Edition::E2021);
    let likeliest = editions[0];
    if let Some(rust) = &recipe.rust {
        editions.retain(|&edition| rust.value.has(edition));
        if editions.is_empty() && recipe.editions.is_empty() {
            editions.push(rust.value.newest_edition());
        } else if editions.is_empty() {
            let since = Version::of(likeliest);
            return Err(rust.explain(Error::new(format!("edition {likeliest} needs Rust {since}"))));
        }
    }
    Ok((editions.remove(0), editions))
}

/// Shows the errors of a failed compilation, and sums them up.
fn explain(
    rustc: &Rustc,
    source: Source,
    edition: Edition,
    output: &Output,
    folder: &Path,
) -> Result<Error> {
    let errors = diagnostics::in_code(output);
    if errors.is_empty() {
        return Ok(Error::new("rustc failed, with no error in the code")
            .note(diagnostics::plain_text(output))
            .help("check your installation of Rust, and the judge's `flags`"));
    }
    errors.iter().for_each(|error| say(format_args!("{}\n", render(error, source))));
    let used = rustc.toolchain.version;
    let mut failure = Error::new(format!("the bundle does not compile in edition {edition}"));
    if errors.iter().any(diagnostics::blames_edition) {
        failure = failure.help("`--edition YEAR` chooses another edition");
    }
    let Some(rust) = &rustc.recipe.rust else { return Ok(failure) };
    let newest = used.newest_edition();
    let needs_newest = !rust.value.has(newest)
        && rustc.compile(source, newest, &["--emit=metadata"], folder)?.status.success();
    Ok(if needs_newest {
        let since = Version::of(newest);
        rust.explain(
            failure.note(format!("it compiles in edition {newest}, which needs Rust {since}")),
        )
    } else if used == rust.value {
        rust.explain(failure.note(format!("it was compiled with Rust {used}")))
    } else if used < rust.value {
        failure.note(format!("your Rust {used} is older than the judge's {}", rust.value))
    } else {
        failure
    })
}

fn check_version(rustc: &Rustc, source: Source, edition: Edition) -> Result<Assurance> {
    let Some(rust) = &rustc.recipe.rust else { return Ok(Assurance::Unknown) };
    let (used, limit) = (rustc.toolchain.version, rust.value);
    if used <= limit {
        return Ok(Assurance::Compiled(used));
    }
    let items = clippy::newer_items(rustc, source, edition, limit)?;
    let assurance =
        if items.is_some() { Assurance::Linted(limit) } else { Assurance::Unchecked(limit) };
    let errors = [syntax::newer_than(limit, source), items.unwrap_or_default()].concat();
    refuse(&errors, &format!("the bundle is too new for Rust {limit}"), rust).map(|()| assurance)
}

fn check_system(source: Source, recipe: &Recipe) -> Result<()> {
    let Some(windows) = &recipe.windows else { return Ok(()) };
    refuse(&system::unix_only(source), "the bundle does not compile on Windows", windows)
}

/// Fails if there are `errors`, which follow from `claim`.
fn refuse<T>(errors: &[Error], summary: &str, claim: &Claim<T>) -> Result<()> {
    show(errors);
    if errors.is_empty() { Ok(()) } else { Err(claim.explain(Error::new(summary))) }
}

fn show(errors: &[Error]) {
    errors.iter().for_each(|error| say(format_args!("{error}\n")));
}
