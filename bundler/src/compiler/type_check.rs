//! The default check: one run of rustc that generates no code, and none for a text that has passed.

use super::rustc::Rustc;
use super::{Dependency, Recipe, Source, check, diagnostics};
use crate::base::edition::Edition;
use crate::base::error::{Error, Result};
use crate::base::{cache, file};
use std::ops::Range;
use std::path::PathBuf;
use std::time::Duration;
use std::{env, fs};

/// Each pass is remembered by an empty file.
const KEPT_PASSES: usize = 512;
/// Finding an error's place takes a pass over the text, and later errors often follow from the first.
const SHOWN_ERRORS: usize = 5;
/// Inference over a large table of untyped literals can take rustc minutes.
const TIME_LIMIT: Duration = Duration::from_secs(60);
/// These choose the compiler. Asking it for its version would take as long as bundling.
const COMPILER_VARIABLES: [&str; 3] = ["PATH", "RUSTC", "RUSTUP_TOOLCHAIN"];

pub enum TypeCheck {
    Passed,
    /// rustc has found errors, and none in library code. Some may hide others.
    SolutionFails(Errors),
    LibraryFails(Errors),
    /// With the reason, as one line.
    NotChecked(String),
}

pub struct Errors {
    /// The first few.
    pub shown: Vec<Error>,
    pub count: usize,
    pub edition: Edition,
}

/// Type-checks `source`, whose bytes in `library` are library code.
pub fn type_check(source: Source, library: Range<usize>, recipe: &Recipe) -> TypeCheck {
    let pass = record_of_pass(source, recipe);
    if pass.as_deref().is_some_and(cache::touch) {
        return TypeCheck::Passed;
    }
    let outcome = ask_rustc(source, library, recipe)
        .unwrap_or_else(|error| TypeCheck::NotChecked(error.message().to_owned()));
    if let (TypeCheck::Passed, Some(pass)) = (&outcome, pass) {
        pass.parent().inspect(|folder| drop(cache::trim(folder, KEPT_PASSES, "")));
        // Without the record, rustc runs again.
        let _ = fs::write(pass, "");
    }
    outcome
}

/// None if a pass cannot be remembered, as when a local crate outside the text may change.
fn record_of_pass(source: Source, recipe: &Recipe) -> Option<PathBuf> {
    let variables = (COMPILER_VARIABLES.map(env::var_os), check::variables_read(source.text));
    let key = cache::key((source.text, source.has_main, recipe, variables));
    let folder = cache::folder("checks").ok();
    Some(folder.filter(|_| !recipe.crates.iter().any(Dependency::is_local))?.join(key))
}

fn ask_rustc(source: Source, library: Range<usize>, recipe: &Recipe) -> Result<TypeCheck> {
    let (likeliest, others) = check::editions(recipe)?;
    let rustc = Rustc::if_ready(recipe, TIME_LIMIT)?.ok_or_else(|| {
        Error::new(
            "the crates that are left to the judge are not built yet; `--check` builds them, once",
        )
    })?;
    let mut outcome = in_edition(&rustc, source, &library, likeliest)?;
    for edition in others.into_iter().filter(|&it| rustc.toolchain.version.has(it)) {
        if matches!(outcome, TypeCheck::Passed) {
            break;
        }
        outcome = match (outcome, in_edition(&rustc, source, &library, edition)?) {
            (_, better @ TypeCheck::Passed)
            | (TypeCheck::LibraryFails(_), better @ TypeCheck::SolutionFails(_)) => better,
            (first, _) => first,
        };
    }
    let (used, judges) = (rustc.toolchain.version, recipe.rust.as_ref().map(|rust| rust.value));
    match (outcome, judges) {
        (TypeCheck::LibraryFails(_), Some(judges)) if used < judges => Err(Error::new(format!(
            "your Rust {used} cannot compile the library code, and the judge's {judges} may; `--check` shows the errors"
        ))),
        (outcome, _) => Ok(outcome),
    }
}

fn in_edition(
    rustc: &Rustc,
    source: Source,
    library: &Range<usize>,
    edition: Edition,
) -> Result<TypeCheck> {
    let folder = file::scratch_folder()?;
    let output = rustc.compile(source, edition, &["--emit=metadata"], folder.path())?;
    if output.status.success() {
        return Ok(TypeCheck::Passed);
    }
    let (in_library, in_solution): (Vec<_>, Vec<_>) = diagnostics::with_offsets(&output, source)
        .into_iter()
        .partition(|(offset, _)| offset.is_some_and(|offset| library.contains(&offset)));
    let errors = |all: &[_]| {
        let first = all.iter().take(SHOWN_ERRORS);
        let shown = first.map(|(_, error)| diagnostics::translate(error, source)).collect();
        Errors { shown, count: all.len(), edition }
    };
    match (&in_library[..], &in_solution[..]) {
        ([], []) => {
            let said = diagnostics::plain_text(&output);
            Err(Error::new(format!("rustc failed: {}", said.lines().next().unwrap_or_default())))
        }
        ([], _) => Ok(TypeCheck::SolutionFails(errors(&in_solution))),
        _ => Ok(TypeCheck::LibraryFails(errors(&in_library))),
    }
}
