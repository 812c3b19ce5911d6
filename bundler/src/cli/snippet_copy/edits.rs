//! Finds what the user has changed in a copy of the snippets, and carries additions into a fresh one.

use super::{Files, MANIFEST};
use crate::base::error::{Error, Result};
use crate::base::text::decode;
use crate::cli::checksum::checksum;
use std::path::Path;
use walkdir::WalkDir;

/// In a copy: a line `CHECKSUM BYTES PATH` for each source file as we wrote it.
pub const CHECKSUMS: &str = "checksums.txt";
/// The same for the three releases called 0.1.0, whose copies have no such file.
const EARLY_CHECKSUMS: &str = include_str!("checksums-0.1.0.txt");
/// The files in which a module of the user's is declared or re-exported.
const INDEXES: [&str; 2] = ["src/lib.rs", "src/prelude.rs"];

pub fn checksums(files: &Files) -> String {
    files.iter().map(|(path, text)| format!("{} {} {path}\n", checksum(text), text.len())).collect()
}

/// A file as a release wrote it.
struct Original<'a> {
    checksum: &'a str,
    bytes: usize,
    path: &'a str,
}

impl<'a> Original<'a> {
    fn parse(line: &'a str) -> Option<Self> {
        let mut words = line.splitn(3, ' ');
        Some(Self {
            checksum: words.next()?,
            bytes: words.next()?.parse().ok()?,
            path: words.next()?,
        })
    }

    /// What `text` has after this file, if it starts with it.
    fn rest_of<'t>(&self, text: &'t str) -> Option<&'t str> {
        let (start, rest) = text.split_at_checked(self.bytes)?;
        (checksum(start) == self.checksum).then_some(rest)
    }
}

/// The files of the old copy that have work of the user's.
#[derive(Default)]
pub struct Edits {
    pub carried: Vec<String>,
    pub stranded: Vec<String>,
}

impl Edits {
    /// Adds to `fresh` the user's own files in `copy`, and what they have appended to ours.
    pub fn carry(copy: &Path, fresh: &mut Files) -> Result<Self> {
        let record = decode::read_file(&copy.join(CHECKSUMS)).map(|file| file.text);
        let record = record.as_deref().unwrap_or(EARLY_CHECKSUMS);
        let originals = Vec::from_iter(record.lines().filter_map(Original::parse));
        let mut edits = Self::default();
        let (ours, theirs): (Files, Files) = edits
            .read(copy)?
            .into_iter()
            .partition(|(path, _)| originals.iter().any(|it| it.path == path));
        let mut modules = Vec::new();
        for (path, text) in theirs {
            let is_taken = new_path(&path, fresh).is_some();
            if is_taken {
                edits.stranded.push(path.clone());
            } else {
                fresh.insert(path.clone(), text);
                edits.carried.push(path.clone());
            }
            modules.extend(module_of(&path).map(|name| (name.to_owned(), is_taken)));
        }
        for (path, mut text) in ours {
            let mut added = String::new();
            if INDEXES.contains(&path.as_str()) {
                (text, added) = without_modules(&text, &modules);
            }
            let versions = originals.iter().filter(|it| it.path == path);
            let rest = versions.filter_map(|it| it.rest_of(&text)).min_by_key(|rest| rest.len());
            added += rest.unwrap_or_default();
            let has_addition = !added.trim().is_empty();
            let home = new_path(&path, fresh).and_then(|path| fresh.get_mut(&path));
            let is_stranded = rest.is_none() || has_addition && home.is_none();
            if let Some(home) = home.filter(|_| has_addition) {
                *home += &added;
            }
            if is_stranded {
                edits.stranded.push(path);
            } else if has_addition {
                edits.carried.push(path);
            }
        }
        Ok(edits)
    }

    /// The text files of `copy`, but for Cargo's and hidden ones. Any other file is stranded.
    fn read(&mut self, copy: &Path) -> Result<Files> {
        let is_wanted = |entry: &walkdir::DirEntry| {
            let name = entry.file_name().to_string_lossy();
            let is_not_source = [MANIFEST, CHECKSUMS, "Cargo.lock", "target"].contains(&&*name);
            !(name.starts_with('.') || entry.depth() == 1 && is_not_source)
        };
        let mut files = Files::new();
        let entries = WalkDir::new(copy).min_depth(1).follow_links(true).sort_by_file_name();
        for entry in entries.into_iter().filter_entry(is_wanted) {
            let entry =
                entry.map_err(|cause| Error::new(format!("cannot read the snippets: {cause}")))?;
            if entry.file_type().is_file() {
                let path = entry.path().strip_prefix(copy).unwrap_or(entry.path());
                let path = Vec::from_iter(path.iter().map(|part| part.to_string_lossy())).join("/");
                match decode::read_file(entry.path()) {
                    Ok(file) => drop(files.insert(path, file.text)),
                    Err(_) => self.stranded.push(path),
                }
            }
        }
        Ok(files)
    }
}

/// The module of the crate's root whose file is at `path`.
fn module_of(path: &str) -> Option<&str> {
    let name = path.strip_prefix("src/")?;
    name.strip_suffix("/mod.rs").or(name.strip_suffix(".rs")).filter(|name| !name.contains('/'))
}

/// Where `fresh` has the file at `path`, which may have moved into a subject's folder.
fn new_path(path: &str, fresh: &Files) -> Option<String> {
    let moved = module_of(path).map(|name| format!("{name}.rs"));
    let is_it = |candidate: &&String| match Vec::from_iter(candidate.split('/'))[..] {
        ["src", _subject, file] => Some(file) == moved.as_deref(),
        _ => false,
    };
    fresh.get_key_value(path).map(|(path, _)| path).or(fresh.keys().find(is_it)).cloned()
}

/// Splits off the lines that declare or re-export `modules`, and drops those of one whose name is taken.
fn without_modules(text: &str, modules: &[(String, bool)]) -> (String, String) {
    let (mut rest, mut lines) = (String::new(), String::new());
    for line in text.split_inclusive('\n') {
        let is_named = |(name, _): &&(String, bool)| {
            line.contains(&format!("mod {name};")) || line.contains(&format!("use crate::{name}::"))
        };
        match modules.iter().find(is_named) {
            Some((_, true)) => {}
            Some((_, false)) => lines += &format!("{}\n", line.trim_end()),
            None => rest += line,
        }
    }
    (rest, lines)
}
