//! The default check: one run of rustc that generates no code, and none for a text that has passed.

use super::rustc::Rustc;
use super::{Recipe, Source, VersionQuestion, check, complaint, diagnostics};
use crate::base::edition::Edition;
use crate::base::error::{Error, Result};
use crate::base::{cache, file};
use std::fs;
use std::time::Duration;

/// Each pass is remembered by an empty file.
const KEPT_PASSES: usize = 512;
/// Finding an error's place takes a pass over the text, and later errors often follow from the first.
const SHOWN_ERRORS: usize = 5;
/// Inference over a large table of untyped literals can take rustc minutes.
const TIME_LIMIT: Duration = Duration::from_secs(60);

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
    pub shown: Vec<Finding>,
    pub count: usize,
    pub edition: Edition,
}

pub struct Finding {
    pub error: Error,
    pub advice: Option<String>,
}

/// `version` is asked in the recipe's folder.
pub fn type_check(source: Source, recipe: &Recipe, version: VersionQuestion) -> TypeCheck {
    recall_or_ask(source, recipe, version)
        .unwrap_or_else(|error| TypeCheck::NotChecked(error.message().to_owned()))
}

fn recall_or_ask(source: Source, recipe: &Recipe, version: VersionQuestion) -> Result<TypeCheck> {
    let editions = check::editions(recipe)?;
    let rustc = Rustc::if_ready(recipe, version, TIME_LIMIT)?.ok_or_else(|| {
        Error::new(
            "the crates that are left to the judge are not built yet; `--check` builds them, once",
        )
    })?;
    let key =
        cache::key((source.text, source.has_main, &rustc, check::variables_read(source.text)));
    let folder = cache::folder("checks").ok();
    if folder.as_ref().is_some_and(|folder| cache::touch(&folder.join(&key))) {
        return Ok(TypeCheck::Passed);
    }
    let outcome = ask(&rustc, source, editions)?;
    if let (TypeCheck::Passed, Some(folder)) = (&outcome, folder) {
        cache::trim(&folder, KEPT_PASSES, "");
        // Without the record, rustc runs again.
        let _ = fs::write(folder.join(key), "");
    }
    Ok(outcome)
}

fn ask(
    rustc: &Rustc,
    source: Source,
    (likeliest, others): (Edition, Vec<Edition>),
) -> Result<TypeCheck> {
    let mut outcome = in_edition(rustc, source, likeliest)?;
    for edition in others.into_iter().filter(|&it| rustc.toolchain.version.has(it)) {
        if matches!(outcome, TypeCheck::Passed) {
            break;
        }
        outcome = match (outcome, in_edition(rustc, source, edition)?) {
            (_, better @ TypeCheck::Passed)
            | (TypeCheck::LibraryFails(_), better @ TypeCheck::SolutionFails(_)) => better,
            (first, _) => first,
        };
    }
    let (used, judges) =
        (rustc.toolchain.version, rustc.recipe.rust.as_ref().map(|rust| rust.value));
    match (outcome, judges) {
        (TypeCheck::LibraryFails(_), Some(judges)) if used < judges => Err(Error::new(format!(
            "your Rust {used} cannot compile the library code, and the judge's {judges} may; `--check` shows the errors"
        ))),
        (outcome, _) => Ok(outcome),
    }
}

fn in_edition(rustc: &Rustc, source: Source, edition: Edition) -> Result<TypeCheck> {
    let folder = file::scratch_folder()?;
    let output = rustc.compile(source, edition, &["--emit=metadata"], folder.path())?;
    if output.status.success() {
        return Ok(TypeCheck::Passed);
    }
    let (in_library, in_solution): (Vec<_>, Vec<_>) =
        diagnostics::with_offsets(&output, source).into_iter().partition(|(offset, _)| {
            offset.is_some_and(|offset| (source.library..source.text.len()).contains(&offset))
        });
    let errors = |all: &[_]| {
        let first = all.iter().take(SHOWN_ERRORS);
        let finding = |(_, error): &(_, _)| Finding {
            error: diagnostics::translate(error, source),
            advice: complaint::advice(error, source),
        };
        let shown = first.map(finding).collect();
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
