//! The latest programs, kept so that an unchanged bundle is not compiled again.
//!
//! Each is built in a folder of its own, which gets its name only once it is whole.

use super::rustc::CRATE;
use crate::base::edition::Edition;
use crate::base::error::{Error, Result};
use crate::base::{cache, file};
use std::fs;
use std::path::{Path, PathBuf};
use tempfile::TempDir;

/// Each takes about 4 MB.
const KEPT: usize = 16;
/// Holds the edition; its date is the program's last use.
const EDITION_FILE: &str = "edition";
const LINTED_FILE: &str = "linted";

/// How a program is built to be run here, beyond the judge's flags.
#[derive(Clone, Copy)]
pub struct Profile {
    /// In bytes.
    pub stack: u64,
    /// With overflow checks and debug assertions.
    pub is_debug: bool,
}

impl Profile {
    pub(super) fn flags(self, host: &str) -> Vec<String> {
        // The line numbers are for backtraces.
        let mut flags = vec!["-Cdebuginfo=1".to_owned()];
        if self.is_debug {
            flags.extend(["-Coverflow-checks=on", "-Cdebug-assertions=on"].map(String::from));
        }
        // On other systems, the stack is set when the program starts.
        if host.ends_with("windows-msvc") {
            flags.push(format!("-Clink-arg=/STACK:{}", self.stack));
        } else if host.contains("windows-gnu") {
            flags.push(format!("-Clink-arg=-Wl,--stack,{}", self.stack));
        }
        flags
    }
}

pub struct Program {
    folder: PathBuf,
    pub(super) edition: Edition,
    /// The temporary folder of a program that is not in the cache.
    _scratch: Option<TempDir>,
}

impl Program {
    pub fn path(&self) -> PathBuf {
        self.folder.join(format!("{CRATE}{}", std::env::consts::EXE_SUFFIX))
    }

    pub(super) fn is_linted(&self) -> bool {
        self.folder.join(LINTED_FILE).exists()
    }

    pub(super) fn mark_linted(&self) {
        // Without the mark, Clippy runs again.
        let _ = fs::write(self.folder.join(LINTED_FILE), "");
    }

    fn open(folder: PathBuf) -> Option<Self> {
        let record = folder.join(EDITION_FILE);
        let edition = fs::read_to_string(&record).ok()?.parse().ok()?;
        cache::touch(&record);
        Some(Self { folder, edition, _scratch: None }).filter(|program| program.path().is_file())
    }
}

/// The program called `key`. If there is none, `build` makes it in the folder that it is given.
pub fn find_or_build(key: &str, build: impl FnOnce(&Path) -> Result<Edition>) -> Result<Program> {
    let root = cache::folder("programs").ok();
    let home = root.as_ref().map(|root| root.join(key));
    if let Some(program) = home.clone().and_then(Program::open) {
        return Ok(program);
    }
    root.iter().for_each(|root| drop(cache::trim(root, KEPT - 1, EDITION_FILE)));
    let in_cache = root.and_then(|root| tempfile::tempdir_in(root).ok());
    let mut scratch = in_cache.map_or_else(file::scratch_folder, Ok)?;
    let (edition, record) = (build(scratch.path())?, scratch.path().join(EDITION_FILE));
    fs::write(&record, edition.to_string()).map_err(|cause| Error::io("write", &record, &cause))?;
    // Another run may have built the same program first.
    Ok(match home.filter(|home| fs::rename(scratch.path(), home).is_ok()) {
        Some(folder) => {
            scratch.disable_cleanup(true);
            Program { folder, edition, _scratch: None }
        }
        None => Program { folder: scratch.path().to_owned(), edition, _scratch: Some(scratch) },
    })
}
