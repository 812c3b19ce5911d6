//! Runs a build again whenever a file that it read changes.
//!
//! It polls: that sees a save by renaming as any other, and works on network drives and in WSL,
//! where change events do not arrive.

use crate::base::read_log::ReadLog;
use crate::project::library::is_rust_file;
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};
use std::{fs, thread};

const INTERVAL: Duration = Duration::from_millis(100);

#[derive(Clone, PartialEq, Eq)]
enum Stamp {
    Missing,
    File {
        modified: Option<SystemTime>,
        created: Option<SystemTime>,
        len: u64,
    },
    /// Its Rust files, so that a new module or snippet counts as a change.
    Folder(BTreeSet<PathBuf>),
}

type Stamps = BTreeMap<PathBuf, Stamp>;

/// `build` notes what it reads in the log, and says whether it wrote to `output`.
pub fn watch(output: Option<&Path>, mut build: impl FnMut(&ReadLog) -> bool) -> ! {
    let log = ReadLog::default();
    loop {
        let (mut known, started) = (stamps(&log, output), SystemTime::now());
        let has_written = build(&log);
        // A file that was saved during the build must still look changed after it.
        for (path, stamp) in stamps(&log, output) {
            let is_own_write = has_written && is_output(&path, output);
            let is_newer = matches!(stamp, Stamp::File { modified: Some(time), .. } if time > started && time <= SystemTime::now());
            if is_own_write || !known.contains_key(&path) && !is_newer {
                known.insert(path, stamp);
            }
        }
        let mut current = stamps(&log, output);
        while current == known {
            thread::sleep(INTERVAL);
            current = stamps(&log, output);
        }
        // An editor may save in several steps.
        while current != known {
            thread::sleep(INTERVAL / 2);
            known = std::mem::replace(&mut current, stamps(&log, output));
        }
    }
}

fn is_output(path: &Path, output: Option<&Path>) -> bool {
    output.is_some_and(|output| {
        output.file_name() == path.file_name()
            && output.canonicalize().ok() == path.canonicalize().ok()
    })
}

fn stamps(log: &ReadLog, output: Option<&Path>) -> Stamps {
    let mut paths = log.paths();
    let sources = paths.iter().filter(|path| is_rust_file(path));
    let folders: Vec<_> = sources.filter_map(|path| Some(path.parent()?.join("."))).collect();
    paths.extend(folders);
    let stamp = |path: PathBuf| {
        let stamp = match fs::metadata(&path) {
            Err(_) => Stamp::Missing,
            Ok(metadata) if metadata.is_dir() => {
                let entries =
                    path.read_dir().into_iter().flatten().flatten().map(|entry| entry.path());
                let is_hidden = |path: &Path| {
                    path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."))
                };
                Stamp::Folder(
                    entries
                        .filter(|path| {
                            is_rust_file(path) && !is_hidden(path) && !is_output(path, output)
                        })
                        .collect(),
                )
            }
            Ok(metadata) => Stamp::File {
                modified: metadata.modified().ok(),
                created: metadata.created().ok(),
                len: metadata.len(),
            },
        };
        (path, stamp)
    };
    paths.into_iter().map(stamp).collect()
}
