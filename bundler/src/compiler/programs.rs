//! The latest programs, kept so that an unchanged bundle is not compiled again.

use super::Version;
use super::rustc::CRATE;
use super::spacing::Spacing;
use super::store::Entry;
use crate::base::edition::Edition;
use crate::base::error::{Error, Result};
use crate::base::{cache, file};
use serde::{Deserialize, Serialize};
use std::path::{Path, PathBuf};
use std::{env, fs};

/// Each takes up to 5 MB.
const KEPT: usize = 16;
/// Written last, so a program without it is not whole.
const RECORD: &str = "record.json";
const LINTED_FILE: &str = "linted";
const STRIP_SINCE: Version = Version(59);
const LINE_TABLES_SINCE: Version = Version(71);
/// The most that macOS's linker gives on arm64.
const MAX_APPLE_STACK: u64 = 512 << 20;

/// How a program is built to be run here, beyond the judge's flags.
#[derive(Clone, Copy)]
pub struct Profile {
    /// In bytes.
    pub stack: u64,
    /// With overflow checks and debug assertions.
    pub is_debug: bool,
}

impl Profile {
    pub(super) fn flags(self, host: &str, version: Version) -> Vec<String> {
        // Only backtraces need debug information, which is slow to make and to link.
        let shows_backtraces = env::var_os("RUST_BACKTRACE").is_some_and(|it| it != "0");
        let mut flags = Vec::new();
        if shows_backtraces {
            let level = if version >= LINE_TABLES_SINCE { "line-tables-only" } else { "1" };
            flags.push(format!("-Cdebuginfo={level}"));
        } else if host.contains("linux") && version >= STRIP_SINCE {
            flags.push("-Cstrip=debuginfo".to_owned());
        }
        if self.is_debug {
            flags.extend(["-Coverflow-checks=on", "-Cdebug-assertions=on"].map(String::from));
        }
        // On other systems, the stack is set when the program starts.
        if host.ends_with("windows-msvc") {
            flags.push(format!("-Clink-arg=/STACK:{}", self.stack));
        } else if host.contains("windows-gnu") {
            flags.push(format!("-Clink-arg=-Wl,--stack,{}", self.stack));
        } else if host.ends_with("apple-darwin") {
            flags
                .push(format!("-Clink-arg=-Wl,-stack_size,{:#x}", self.stack.min(MAX_APPLE_STACK)));
        }
        flags
    }
}

/// What a build tells of its program.
#[derive(Clone)]
pub(super) struct Made {
    pub edition: Edition,
    /// Present for a quick build.
    pub spacing: Option<Spacing>,
}

#[derive(Serialize, Deserialize)]
struct Record {
    edition: String,
    spacing: Option<Spacing>,
    checksum: String,
}

/// Its file stays until this is dropped.
pub struct Program {
    home: Home,
    pub(super) made: Made,
}

enum Home {
    Cache(Entry),
    Scratch(tempfile::TempDir),
}

impl Home {
    fn folder(&self) -> &Path {
        match self {
            Self::Cache(entry) => &entry.folder,
            Self::Scratch(folder) => folder.path(),
        }
    }
}

impl Program {
    pub fn path(&self) -> PathBuf {
        executable_in(self.home.folder())
    }

    /// Whether it may be slower than the judge's build, and take more memory.
    pub fn is_quick(&self) -> bool {
        self.made.spacing.is_some()
    }

    pub(super) fn is_linted(&self) -> bool {
        self.home.folder().join(LINTED_FILE).exists()
    }

    pub(super) fn mark_linted(&self) {
        // Without the mark, Clippy runs again.
        let _ = fs::write(self.home.folder().join(LINTED_FILE), "");
    }
}

/// The program called `key`, unless it is missing or damaged.
pub(super) fn find(key: &str) -> Option<Program> {
    let entry = Entry::for_reading(&cache::folder("programs").ok()?, key)?;
    let record: Record = serde_json::from_slice(&fs::read(entry.folder.join(RECORD)).ok()?).ok()?;
    let made = Made { edition: record.edition.parse().ok()?, spacing: record.spacing };
    (checksum(&entry.folder)? == record.checksum)
        .then(|| Program { home: Home::Cache(entry), made })
}

/// Has `build` make the program called `key`, in the folder that it is given.
pub(super) fn make(key: &str, build: impl FnOnce(&Path) -> Result<Made>) -> Result<Program> {
    let root = cache::folder("programs").ok();
    let Some(entry) = root.and_then(|root| Entry::for_writing(&root, key, KEPT)) else {
        let folder = file::scratch_folder()?;
        return Ok(Program { made: build(folder.path())?, home: Home::Scratch(folder) });
    };
    entry.clear();
    let made = build(&entry.folder).inspect_err(|_| _ = cache::remove(&entry.folder))?;
    let record = Record {
        edition: made.edition.to_string(),
        spacing: made.spacing.clone(),
        checksum: checksum(&entry.folder).unwrap_or_default(),
    };
    // Without the record, it is built again next time.
    let _ = fs::write(entry.folder.join(RECORD), serde_json::to_vec(&record).unwrap_or_default());
    entry.share();
    Ok(Program { home: Home::Cache(entry), made })
}

/// Moves the program in `from` to `to`, with any debug information that lies beside it.
pub(super) fn transfer(from: &Path, to: &Path) -> Result<()> {
    for extension in ["pdb", "dSYM"] {
        let name = Path::new(CRATE).with_extension(extension);
        let _ = fs::rename(from.join(&name), to.join(&name));
    }
    let (from, to) = (executable_in(from), executable_in(to));
    let moved = fs::rename(&from, &to).or_else(|_| fs::copy(&from, &to).map(drop));
    moved.map_err(|cause| Error::io("write", &to, &cause))
}

fn executable_in(folder: &Path) -> PathBuf {
    folder.join(format!("{CRATE}{}", env::consts::EXE_SUFFIX))
}

/// Of the program's bytes, and of its permission to run.
fn checksum(folder: &Path) -> Option<String> {
    let path = executable_in(folder);
    Some(cache::key((fs::read(&path).ok()?, format!("{:?}", path.metadata().ok()?.permissions()))))
}

#[cfg(test)]
mod tests {
    use super::{Profile, Version};

    #[test]
    fn the_linker_sets_the_stack_where_no_limit_can() {
        let last_flag = |megabytes: u64, host| {
            Profile { stack: megabytes << 20, is_debug: false }
                .flags(host, Version(89))
                .pop()
                .unwrap()
        };
        assert!(last_flag(1, "x86_64-pc-windows-msvc").ends_with("/STACK:1048576"));
        assert!(last_flag(256, "x86_64-apple-darwin").ends_with("-stack_size,0x10000000"));
        assert!(last_flag(1024, "aarch64-apple-darwin").ends_with("-stack_size,0x20000000"));
    }
}
