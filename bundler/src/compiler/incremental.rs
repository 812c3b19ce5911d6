//! rustc's work on the last version of a solution, which spares it the library after an edit.
//!
//! The text that it compiles is the submission with blank lines in the library code, and no more.

use super::Source;
use super::spacing::{self, Places, Spacing};
use super::store::{Entry, paths_in};
use crate::base::cache;
use serde::{Deserialize, Serialize};
use std::fs;
use std::hash::Hash;
use std::path::Path;
use walkdir::WalkDir;

/// Each takes about 20 MB.
const KEPT: usize = 12;
/// rustc's own folder.
const WORK: &str = "work";
const RECORD: &str = "record.json";

/// One run's hold on that work.
pub struct Session {
    entry: Entry,
    places: Places,
    text: String,
    pub spacing: Spacing,
}

#[derive(Serialize, Deserialize)]
struct Record {
    places: Places,
    /// Of the files that rustc left. It would link a damaged one unseen.
    stamp: String,
}

impl Session {
    /// The session for `source` with these `settings`. None if it has no library code, if there
    /// is no cache, or if another run has the session.
    pub fn open(source: Source, settings: impl Hash) -> Option<Self> {
        if source.text[source.library..].lines().all(|it| it.is_empty() || it.starts_with("//")) {
            return None;
        }
        let path = (source.locate)(0).and_then(|start| std::path::absolute(start.path).ok());
        let key = cache::key((path, settings));
        let entry = Entry::for_writing(&cache::folder("incremental").ok()?, &key, KEPT)?;
        let record = fs::read(entry.folder.join(RECORD)).ok();
        let record = record.and_then(|bytes| serde_json::from_slice::<Record>(&bytes).ok());
        let mut places = match record.filter(|record| record.stamp == stamp(&entry.folder)) {
            Some(record) => record.places,
            None => {
                entry.clear();
                Places::new()
            }
        };
        let (text, spacing) = spacing::space(source.text, source.library, &mut places);
        Some(Self { entry, places, text, spacing })
    }

    /// For rustc's input and output, whose paths must stay the same.
    pub fn folder(&self) -> &Path {
        &self.entry.folder
    }

    /// Makes rustc use the session.
    pub fn flag(&self) -> String {
        format!("-Cincremental={}", self.folder().join(WORK).display())
    }

    /// Calls `compile` with the spaced form of `source`, which the session was opened for.
    pub fn with_text<T>(&self, source: Source, compile: impl FnOnce(Source) -> T) -> T {
        let locate = |offset| (source.locate)(self.spacing.original_offset(offset));
        compile(Source { text: &self.text, locate: &locate, ..source })
    }

    /// Keeps the work of a compilation that has succeeded. rustc drops that of any other.
    pub fn keep(&self) {
        let record = Record { places: self.places.clone(), stamp: stamp(self.folder()) };
        // Without the record, the next build starts afresh.
        let _ =
            fs::write(self.folder().join(RECORD), serde_json::to_vec(&record).unwrap_or_default());
    }

    pub fn discard(self) {
        self.entry.clear();
    }
}

/// A hash of the name, size and date of each file that rustc's next run will read.
fn stamp(folder: &Path) -> String {
    let sessions = paths_in(&folder.join(WORK)).into_iter().flat_map(|it| paths_in(&it));
    let is_finished = |it: &Path| it.is_dir() && !it.to_string_lossy().ends_with("-working");
    let files = sessions.filter(|it| is_finished(it)).flat_map(WalkDir::new).flatten();
    let mut files = Vec::from_iter(files.filter(|it| it.file_type().is_file()).map(|file| {
        let state = file.metadata().ok().map(|it| (it.len(), it.modified().ok()));
        (file.into_path(), state)
    }));
    files.sort();
    cache::key(files)
}
