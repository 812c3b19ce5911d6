//! Compiles a finished bundle as a judge would.
//!
//! It sees text, a map from its bytes to the user's files, and a [`Recipe`].

mod check;
mod clippy;
mod crates;
mod diagnostics;
pub mod probe;
mod programs;
mod render;
mod rustc;
mod syntax;
mod system;
mod toolchain;
mod trace;
mod type_check;
mod version;

pub use check::{Assurance, Checked, build, build_unchecked, check};
pub use crates::{Dependency, Origin};
pub use programs::{Profile, Program};
pub use trace::Tracer;
pub use type_check::{Errors, TypeCheck, type_check};
pub use version::Version;

use crate::base::edition::Edition;
use crate::base::error::{Error, Location};

/// What to compile.
#[derive(Clone, Copy)]
pub struct Source<'a> {
    pub text: &'a str,
    pub has_main: bool,
    /// Where the byte at an offset of `text` came from.
    pub locate: &'a dyn Fn(usize) -> Option<Location>,
}

/// How the judge compiles.
pub struct Recipe {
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
