//! Runs a build again whenever a file that it read, or looked for, changes.
//!
//! It polls: that sees a save by renaming as any other, and works on network drives and in WSL,
//! where change events do not arrive.

mod cargo_inputs;

pub use cargo_inputs::{note_library, note_project};

use crate::base::error::{Result, shown};
use crate::base::read_log::ReadLog;
use crate::base::terminal::{self, Colour};
use crate::cli::console::{self, say};
use crate::project::inputs::{files_under, noted_tree};
use crate::project::library::is_rust_file;
use crate::testing::samples;
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};
use std::{fs, thread};

const INTERVAL: Duration = Duration::from_millis(100);

/// What a build has delivered.
pub struct Delivery {
    pub bytes: usize,
    /// Whether it changed the output file.
    pub has_written: bool,
}

#[derive(Clone, PartialEq, Eq)]
enum Stamp {
    Missing,
    File {
        modified: Option<SystemTime>,
        created: Option<SystemTime>,
        len: u64,
    },
    /// Its entries that may be a snippet, a package or a sample.
    Folder(BTreeSet<PathBuf>),
    /// Each file under a folder that a build script or a procedural macro depends on.
    Tree(Vec<(Stamp, PathBuf)>),
}

type Stamps = BTreeMap<PathBuf, Stamp>;

/// `build` notes what it reads in the log.
pub fn watch(output: Option<&Path>, mut build: impl FnMut(&ReadLog) -> Result<Delivery>) -> ! {
    follow(output, ReadLog::default(), |log| {
        if terminal::is_capable() {
            say("compiling...");
        }
        build(log).map(Some)
    })
}

/// The same, from the files in `log`, for a `build` that may find nothing to do.
pub fn follow(
    output: Option<&Path>,
    log: ReadLog,
    mut build: impl FnMut(&ReadLog) -> Result<Option<Delivery>>,
) -> ! {
    let mut was_tree_written = false;
    loop {
        let (mut known, started) = (stamps(&log, output), SystemTime::now());
        if terminal::is_capable() {
            console::clear();
        }
        let result = build(&log).transpose();
        crate::syntax::spans::release();
        if let Some(output) = output.filter(|_| matches!(result, Some(Err(_)))) {
            // It may be in the way, or its folder missing.
            log.add(output);
            output.parent().filter(|folder| !folder.exists()).inspect(|folder| log.add(folder));
        }
        let has_written = matches!(result, Some(Ok(Delivery { has_written: true, .. })));
        // A file that was saved during the build must still look changed after it.
        let after = stamps(&log, output);
        let is_tree_written = after.iter().any(|(path, stamp)| {
            noted_tree(path).is_some() && known.get(path).is_some_and(|known| known != stamp)
        });
        // If that happens in each build, it is the program that writes there.
        let writes_in_tree = std::mem::replace(&mut was_tree_written, is_tree_written);
        for (path, stamp) in after {
            let is_own_write = has_written && is_output(&path, output)
                || writes_in_tree && noted_tree(&path).is_some()
                || path.ends_with(cargo_inputs::LOCK_FILE);
            let is_newer = matches!(stamp, Stamp::File { modified: Some(time), .. } if time > started && time <= SystemTime::now());
            if is_own_write || !known.contains_key(&path) && !is_newer {
                known.insert(path, stamp);
            }
        }
        // After the stamps are taken, so that an edit in answer to the message counts as a change.
        let is_success = result.as_ref().map(Result::is_ok);
        result.into_iter().for_each(|result| report(result, output));
        if terminal::is_capable() {
            sum_up(is_success, started.elapsed().unwrap_or_default());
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

fn report(result: Result<Delivery>, output: Option<&Path>) {
    match (result, output) {
        (Err(error), _) => say(error),
        (Ok(Delivery { bytes, has_written }), Some(output)) => {
            let verb = if has_written { "wrote" } else { "no change in" };
            say(format_args!("{verb} `{}`, {bytes} bytes", shown(output)));
        }
        (Ok(_), None) => {}
    }
}

fn sum_up(is_success: Option<bool>, time: Duration) {
    let Some(is_success) = is_success else { return say("waiting for a save, or Ctrl-C") };
    let (word, colour) = if is_success { ("ok", Colour::Green) } else { ("failed", Colour::Red) };
    let line = format!("{word} in {:.1} s; waiting for a save, or Ctrl-C", time.as_secs_f64());
    say(terminal::painted(&line, colour));
}

fn is_output(path: &Path, output: Option<&Path>) -> bool {
    output.is_some_and(|output| {
        output.file_name() == path.file_name()
            && output.canonicalize().ok() == path.canonicalize().ok()
    })
}

fn stamps(log: &ReadLog, output: Option<&Path>) -> Stamps {
    log.paths().into_iter().map(|path| (path.clone(), stamp(&path, output))).collect()
}

/// Whether it matters that a folder gains or loses this entry.
fn may_matter(entry: &Path) -> bool {
    let has_extension =
        |wanted: &&str| entry.extension().is_some_and(|it| it.eq_ignore_ascii_case(wanted));
    is_rust_file(entry) || samples::EXTENSIONS.iter().any(has_extension) || entry.is_dir()
}

fn stamp(path: &Path, output: Option<&Path>) -> Stamp {
    if let Some(folder) = noted_tree(path) {
        // Standard output and standard error may be redirected to files there.
        let streams = ["/dev/stdout", "/dev/stderr"].map(|it| Path::new(it).canonicalize().ok());
        let is_ours = |file: &PathBuf| {
            is_output(file, output) || streams.iter().flatten().any(|it| it == file)
        };
        let files = files_under(folder).into_iter().filter(|file| !is_ours(file));
        return Stamp::Tree(files.map(|file| (stamp(&file, output), file)).collect());
    }
    match fs::metadata(path) {
        Err(_) => Stamp::Missing,
        Ok(metadata) if metadata.is_dir() => {
            let entries = path.read_dir().into_iter().flatten().flatten().map(|entry| entry.path());
            // Editors keep locks and backups in hidden files; CPH its samples.
            let is_hidden = |path: &Path| {
                path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."))
                    && path.extension().is_none_or(|extension| extension != "prob")
            };
            let is_listed =
                |path: &PathBuf| !is_hidden(path) && may_matter(path) && !is_output(path, output);
            Stamp::Folder(entries.filter(is_listed).collect())
        }
        Ok(metadata) => Stamp::File {
            modified: metadata.modified().ok(),
            created: metadata.created().ok(),
            len: metadata.len(),
        },
    }
}
