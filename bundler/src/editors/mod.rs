//! Snippets in the formats of editors.

mod document;
mod escape;
mod format;
mod literals;
mod places;
mod stamp;
mod write;

pub use format::Format;

use crate::base::error::Result;
use crate::base::report;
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

/// Our snippets that are installed and unedited: the trigger and the stored text of each.
pub fn installed(format: Format) -> Result<Vec<(String, String)>> {
    Ok(places::of(format)?.iter().flat_map(|place| write::installed(format, place)).collect())
}

/// Returns the text for standard output, if that is the destination.
pub fn deliver(
    format: Format,
    entries: &[Entry],
    destination: Destination,
) -> Result<Option<String>> {
    let portable = |entry: &Entry| Entry {
        trigger: entry.trigger.clone(),
        description: entry.description.replace(literals::is_unprintable, " ").replace('\t', " "),
        body: literals::protect(entry.body.trim_end(), format.whitespace(), format.markers()),
    };
    let entries: Vec<_> = entries.iter().map(portable).collect();
    match destination {
        Destination::Stdout => {
            format.note_on_one_file().into_iter().for_each(report::note);
            return Ok(Some(format.one_file(&entries)));
        }
        Destination::Path { path, force } => write::replace(format, &entries, path, force)?,
        Destination::Editor => {
            for place in places::of(format)? {
                write::install(format, &entries, &place)?;
            }
            places::next_step(format).into_iter().for_each(report::status);
        }
    }
    Ok(None)
}
