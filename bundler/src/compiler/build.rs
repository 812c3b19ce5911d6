//! Builds a text into a program that runs here.

use super::check::{self, Assurance, Checked};
use super::incremental::Session;
use super::programs::{self, Made, Profile, Program};
use super::rustc::Rustc;
use super::{Recipe, Source, diagnostics};
use crate::base::cache;
use crate::base::error::Result;
use std::path::Path;

/// Inlining across modules would tie the library's machine code to the solution's.
const QUICK_FLAGS: [&str; 2] = ["-Clto=off", "-Ccodegen-units=256"];

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Effort {
    /// Reuses the library's machine code from the last build. The program may run slower.
    Quick,
    /// Compiles all of the text, as the judge does.
    Full,
}

/// Checks `source` and links it, unless an earlier run has.
pub fn build(
    source: Source,
    recipe: &Recipe,
    profile: Profile,
    effort: Effort,
) -> Result<(Program, Checked)> {
    let rustc = Rustc::prepare(recipe)?;
    check::check_system(source, recipe)?;
    let program = Builder::new(&rustc, source, profile, true).program(effort)?;
    let edition = program.made.edition;
    let assurance = match &recipe.rust {
        Some(rust) if program.is_linted() => Assurance::Linted(rust.value),
        _ => check::check_version(&rustc, source, edition)?,
    };
    if matches!(assurance, Assurance::Linted(_)) {
        program.mark_linted();
    }
    Ok((program, Checked { edition, assurance }))
}

/// Builds a program that will not be submitted, so that the judge's system and version do not matter.
pub fn build_unchecked(
    source: Source,
    recipe: &Recipe,
    profile: Profile,
    effort: Effort,
) -> Result<Program> {
    Builder::new(&Rustc::prepare(recipe)?, source, profile, false).program(effort)
}

struct Builder<'a> {
    rustc: &'a Rustc<'a>,
    source: Source<'a>,
    flags: Vec<String>,
    shows_warnings: bool,
}

impl<'a> Builder<'a> {
    fn new(rustc: &'a Rustc, source: Source<'a>, profile: Profile, shows_warnings: bool) -> Self {
        let flags =
            profile.flags(rustc.toolchain.host().unwrap_or_default(), rustc.toolchain.version);
        Self { rustc, source, flags, shows_warnings }
    }

    /// A full build serves for a quick one too.
    fn program(&self, effort: Effort) -> Result<Program> {
        let (text, settings) = (self.source.text, (self.rustc, &self.flags));
        let key = |effort| cache::key((text, settings, check::variables_read(text), effort));
        let (full, quick) = (key(Effort::Full), key(Effort::Quick));
        let is_quick = effort == Effort::Quick;
        if let Some(found) =
            programs::find(&full).or_else(|| is_quick.then(|| programs::find(&quick))?)
        {
            return Ok(found);
        }
        match is_quick.then(|| Session::open(self.source, settings)).flatten() {
            Some(session) => programs::make(&quick, |folder| self.quickly(session, folder)),
            None => programs::make(&full, |folder| self.in_full(folder)),
        }
    }

    fn in_full(&self, folder: &Path) -> Result<Made> {
        let flags = Vec::from_iter(self.flags.iter().map(String::as_str));
        let compilation = check::compile(self.rustc, self.source, &flags, folder)?;
        let edition = compilation.conclude(self.rustc, self.source, self.shows_warnings)?;
        Ok(Made { edition, spacing: None })
    }

    fn quickly(&self, session: Session, folder: &Path) -> Result<Made> {
        let own = session.flag();
        let flags = self.flags.iter().chain([&own]).map(String::as_str).chain(QUICK_FLAGS);
        let flags = Vec::from_iter(flags);
        let edition = session.with_text(self.source, |source| {
            let compilation = check::compile(self.rustc, source, &flags, session.folder())?;
            let output = &compilation.output;
            let is_about_code = output.status.success() || !diagnostics::in_code(output).is_empty();
            let conclude = || compilation.conclude(self.rustc, source, self.shows_warnings);
            is_about_code.then(conclude).transpose()
        })?;
        // A crash of rustc or a failure to link may come from the session.
        let Some(edition) = edition else {
            session.discard();
            return self.in_full(folder);
        };
        session.keep();
        programs::transfer(session.folder(), folder)?;
        Ok(Made { edition, spacing: Some(session.spacing) })
    }
}
