//! What a sample tool has saved about a problem, besides its samples.

use super::compare::Comparison;
use std::path::PathBuf;
use std::time::Duration;

#[derive(Clone, Default)]
pub struct Problem {
    pub time_limit: Option<Duration>,
    /// In bytes.
    pub memory_limit: Option<u64>,
    pub comparison: Comparison,
    pub checker: Option<SavedChecker>,
    /// The files that stand for standard input and output.
    pub input_file: Option<String>,
    pub output_file: Option<String>,
}

#[derive(Clone, PartialEq)]
pub enum SavedChecker {
    Cph(PathBuf),
    /// A script for bash, to be run in `folder`.
    Compete {
        script: String,
        folder: PathBuf,
    },
}
