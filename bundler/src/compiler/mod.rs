//! Compiles a finished bundle as a judge would.
//!
//! It sees text, a map from its bytes to the user's files, and a [`Recipe`].

mod build;
mod check;
mod clippy;
mod complaint;
mod crates;
mod diagnostics;
mod incremental;
pub mod probe;
mod programs;
mod render;
mod running;
mod rustc;
mod spacing;
mod store;
mod syntax;
mod system;
mod toolchain;
mod trace;
mod type_check;
mod version;

pub use build::{Effort, build, build_unchecked};
pub use check::{Assurance, Checked, check};
pub use complaint::Complaint;
pub use crates::{Dependency, Origin};
pub use programs::{Profile, Program};
pub use toolchain::VersionQuestion;
pub use trace::Tracer;
pub use type_check::{Errors, Finding, TypeCheck, type_check};
pub use version::Version;

use crate::base::edition::Edition;
use crate::base::error::{Error, Location};
use std::path::{Path, PathBuf};

/// What to compile.
#[derive(Clone, Copy)]
pub struct Source<'a> {
    pub text: &'a str,
    /// Where the solution ends, and the library code starts.
    pub library: usize,
    pub has_main: bool,
    /// Where the byte at an offset of `text` came from.
    pub locate: &'a dyn Fn(usize) -> Option<Location>,
    /// What to add to one of rustc's errors.
    pub advise: &'a dyn Fn(&Complaint) -> Option<String>,
}

impl<'a> Source<'a> {
    /// A program that comes from no file.
    pub fn of(text: &'a str) -> Self {
        Self { text, library: text.len(), has_main: true, locate: &|_| None, advise: &|_| None }
    }
}

/// How the judge compiles.
pub struct Recipe {
    /// The solution's folder, whose toolchain and settings for Cargo hold. None for the current one.
    pub folder: Option<PathBuf>,
    /// The editions that the submission may be compiled in; empty if any.
    pub editions: Vec<Edition>,
    pub flags: Vec<String>,
    /// The judge's crates that the text uses.
    pub crates: Vec<Dependency>,
    /// Items that the judge adds to a submission.
    pub supplied: Option<String>,
    pub rust: Option<Claim<Version>>,
    /// Present if the judge compiles for Windows.
    pub windows: Option<Claim<()>>,
}

impl Recipe {
    pub fn in_folder(self, folder: &Path) -> Self {
        Self { folder: Some(folder.to_owned()), ..self }
    }
}

/// Something that is believed of the judge, and may be out of date.
pub struct Claim<T> {
    pub value: T,
    /// The claim as a sentence, with its source and date.
    pub statement: String,
    /// How the user overrides it.
    pub remedy: String,
}

impl<T> Claim<T> {
    fn explain(&self, error: Error) -> Error {
        error.note(&self.statement).help(&self.remedy)
    }
}
