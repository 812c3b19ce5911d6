//! Decides whether the judge will compile a text.

use super::render::render;
use super::rustc::Rustc;
use super::{Claim, Recipe, Source, Version, clippy, complaint, diagnostics, syntax, system};
use crate::base::edition::Edition;
use crate::base::error::{Error, Result};
use crate::base::{file, report};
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
    let compilation = compile(&rustc, source, &["--emit=obj"], folder.path())?;
    let edition = compilation.conclude(&rustc, source, true)?;
    Ok(Checked { edition, assurance: check_version(&rustc, source, edition)? })
}

fn show_warnings(output: &Output, source: Source) {
    let warnings = diagnostics::warnings(output, source);
    for warning in warnings.iter().take(SHOWN_WARNINGS) {
        report::status(format_args!("{}\n", render(warning, source, None)));
    }
    if warnings.len() > SHOWN_WARNINGS {
        report::note(format_args!("these are {SHOWN_WARNINGS} of {} warnings", warnings.len()));
    }
}

/// The values of what `env!` and `option_env!` name.
pub(super) fn variables_read(text: &str) -> Vec<Option<std::ffi::OsString>> {
    let names = text.split("env!").skip(1).filter_map(|call| call.split('"').nth(1));
    names.map(std::env::var_os).collect()
}

/// One run of rustc.
pub(super) struct Compilation {
    edition: Edition,
    pub output: Output,
}

impl Compilation {
    /// The edition, if it has succeeded. Otherwise shows the errors, and sums them up.
    pub fn conclude(&self, rustc: &Rustc, source: Source, shows_warnings: bool) -> Result<Edition> {
        if !self.output.status.success() {
            return Err(explain(rustc, source, self.edition, &self.output)?);
        }
        if shows_warnings {
            show_warnings(&self.output, source);
        }
        Ok(self.edition)
    }
}

/// In the first edition in which it compiles, or else in the likeliest.
pub(super) fn compile(
    rustc: &Rustc,
    source: Source,
    extra: &[&str],
    folder: &Path,
) -> Result<Compilation> {
    let (first, others) = editions(rustc.recipe)?;
    let output = rustc.compile(source, first, extra, folder)?;
    for edition in others.into_iter().filter(|_| !output.status.success()) {
        let output = rustc.compile(source, edition, extra, folder)?;
        if output.status.success() {
            return Ok(Compilation { edition, output });
        }
    }
    Ok(Compilation { edition: first, output })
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

fn explain(rustc: &Rustc, source: Source, edition: Edition, output: &Output) -> Result<Error> {
    let errors = diagnostics::in_code(output);
    if errors.is_empty() {
        return Ok(Error::new("rustc failed, with no error in the code")
            .note(diagnostics::plain_text(output))
            .help("check your installation of Rust, and the judge's `flags`"));
    }
    for error in &errors {
        let advice = complaint::advice(error, source);
        report::status(format_args!("{}\n", render(error, source, advice.as_deref())));
    }
    let used = rustc.toolchain.version;
    let mut failure = Error::new(format!("the bundle does not compile in edition {edition}"));
    if errors.iter().any(diagnostics::blames_edition) {
        failure = failure.help("`--edition YEAR` chooses another edition");
    }
    let Some(rust) = &rustc.recipe.rust else { return Ok(failure) };
    let (newest, folder) = (used.newest_edition(), file::scratch_folder()?);
    let needs_newest = !rust.value.has(newest)
        && rustc.compile(source, newest, &["--emit=metadata"], folder.path())?.status.success();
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

pub(super) fn check_version(rustc: &Rustc, source: Source, edition: Edition) -> Result<Assurance> {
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

pub(super) fn check_system(source: Source, recipe: &Recipe) -> Result<()> {
    let Some(windows) = &recipe.windows else { return Ok(()) };
    refuse(&system::unix_only(source), "the bundle does not compile on Windows", windows)
}

/// Fails if there are `errors`, which follow from `claim`.
fn refuse<T>(errors: &[Error], summary: &str, claim: &Claim<T>) -> Result<()> {
    show(errors);
    if errors.is_empty() { Ok(()) } else { Err(claim.explain(Error::new(summary))) }
}

fn show(errors: &[Error]) {
    errors.iter().for_each(|error| report::status(format_args!("{error}\n")));
}
