//! Snippets in the formats of editors.

mod document;
mod escape;
mod format;
mod literals;
mod places;
mod stamp;
mod write;

pub use format::Format;

use crate::base::console::{say, to_stdout};
use crate::base::error::Result;
use std::path::Path;

/// One trigger and what it expands to.
pub struct Entry {
    /// Letters, digits, `_` and `-`.
    pub trigger: String,
    /// One line of the user's own text.
    pub description: String,
    /// Rust source, ending in a line end.
    pub body: String,
}

pub enum Destination<'a> {
    Stdout,
    /// A file, or a folder where the format needs a file for each entry.
    Path {
        path: &'a Path,
        force: bool,
    },
    /// Where the editor looks.
    Editor,
}

pub fn deliver(format: Format, entries: &[Entry], destination: Destination) -> Result<()> {
    let portable = |entry: &Entry| Entry {
        trigger: entry.trigger.clone(),
        description: entry.description.replace(literals::is_unprintable, " ").replace('\t', " "),
        body: literals::protect(entry.body.trim_end(), format.whitespace(), format.markers()),
    };
    let entries: Vec<_> = entries.iter().map(portable).collect();
    match destination {
        Destination::Stdout => {
            to_stdout(&format.one_file(&entries))?;
            format.note_on_one_file().into_iter().for_each(say);
            Ok(())
        }
        Destination::Path { path, force } => write::replace(format, &entries, path, force),
        Destination::Editor => {
            for place in places::of(format)? {
                write::install(format, &entries, &place)?;
            }
            places::next_step(format).into_iter().for_each(say);
            Ok(())
        }
    }
}
