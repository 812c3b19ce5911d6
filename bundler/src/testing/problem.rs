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

/// `name`, unless on some system it would lead out of a folder or be more than a name.
pub fn plain_file_name(name: String) -> Option<String> {
    let is_plain = |c: char| c.is_alphanumeric() || "._- ".contains(c);
    let has_word = name.contains(char::is_alphanumeric);
    (has_word && name.len() <= 255 && name.chars().all(is_plain)).then_some(name)
}
