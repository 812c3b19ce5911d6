//! Source files as text: decoding, scanning and editing.

pub mod decode;
pub mod lexer;
pub mod limits;
pub mod mapped;
pub mod pack;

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

    /// Scans the text, refusing unbalanced brackets and nesting past the limits.
    pub fn scan(&self) -> Result<lexer::Lexed<'_>, Error> {
        let lexed = lexer::lex(&self.text)
            .map_err(|fault| syntax_error(&fault.cause).at(self.location(fault.offset)))?;
        limits::check_nesting(&lexed).map_err(|(offset, error)| error.at(self.location(offset)))?;
        Ok(lexed)
    }
}

pub fn syntax_error(cause: &dyn std::fmt::Display) -> Error {
    Error::new(format!("syntax error: {cause}")).help("correct the code and bundle again")
}
