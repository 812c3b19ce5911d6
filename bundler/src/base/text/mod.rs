//! Source files as text: decoding and editing.

pub mod decode;
pub mod limits;
pub mod mapped;

use crate::base::error::{Error, Location};
use std::path::PathBuf;

/// A decoded file: UTF-8, with `\n` line ends.
#[derive(Debug)]
pub struct SourceFile {
    pub path: PathBuf,
    pub text: String,
}

impl SourceFile {
    pub fn location(&self, offset: usize) -> Location {
        Location::at(&self.path, &self.text, offset)
    }
}

pub fn syntax_error(cause: &dyn std::fmt::Display) -> Error {
    Error::new(format!("syntax error: {cause}")).help("correct the code and bundle again")
}
