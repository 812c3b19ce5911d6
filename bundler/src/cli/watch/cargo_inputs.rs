//! The files and folders that decide what a bundle is made from, whether or not they are there.
//!
//! Cargo names none of them when it fails, which is when a watch needs them most.

use crate::base::read_log::ReadLog;
use crate::base::text::limits::MAX_FILES;
use crate::project::manifest;
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use toml::Value;
use walkdir::WalkDir;

pub const LOCK_FILE: &str = "Cargo.lock";
const MANIFEST: &str = "Cargo.toml";
/// What Cargo and rustup look for in a folder and each one above it.
const SETTINGS: [&str; 4] =
    [".cargo/config", ".cargo/config.toml", "rust-toolchain", "rust-toolchain.toml"];
/// What Cargo looks for beside a manifest.
const IN_A_PACKAGE: [&str; 3] = [LOCK_FILE, "build.rs", "src"];
/// Where it takes each `NAME.rs` and `NAME/main.rs` for a target.
const TARGET_FOLDERS: [&str; 2] = ["examples", "src/bin"];

/// Logs each manifest in or above `folder`, and those that they lead to.
pub fn note_project(folder: &Path, log: &ReadLog) {
    let mut pending = Vec::from_iter(folder.ancestors().map(Path::to_owned));
    for above in &pending {
        SETTINGS.iter().for_each(|name| log.add(&above.join(name)));
    }
    let mut seen = BTreeSet::new();
    while let Some(package) = pending.pop() {
        let package = package.canonicalize().unwrap_or(package);
        let path = package.join(MANIFEST);
        log.add(&path);
        if !path.is_file() || !seen.insert(package.clone()) {
            continue;
        }
        IN_A_PACKAGE.iter().for_each(|name| log.add(&package.join(name)));
        let targets = TARGET_FOLDERS.iter().flat_map(|name| subfolders(&package.join(name), log));
        targets.for_each(|target| log.add(&target.join("main.rs")));
        // A path dependency may belong to a workspace of its own.
        pending.extend(package.ancestors().skip(1).map(Path::to_owned));
        let table = Value::Table(manifest::read(&path).unwrap_or_default());
        for named in paths_in(&table) {
            match named.split_once('*') {
                Some((before, _)) => {
                    let start = package.join(before);
                    let parent =
                        if start.is_dir() { &start } else { start.parent().unwrap_or(&start) };
                    pending.extend(subfolders(parent, log));
                }
                None if named.ends_with(".rs") => log.add(&package.join(named)),
                None => pending.push(package.join(named)),
            }
        }
    }
}

/// Logs the manifests of a `--lib`, or if it has none, each of its folders.
pub fn note_library(folder: &Path, log: &ReadLog) {
    log.add(folder);
    note_project(&std::path::absolute(folder).unwrap_or(folder.to_owned()), log);
    if folder.join(MANIFEST).is_file() {
        return;
    }
    let is_wanted = |entry: &walkdir::DirEntry| {
        let name = entry.file_name().to_string_lossy();
        entry.depth() == 0
            || entry.file_type().is_dir() && !name.starts_with('.') && name != "target"
    };
    let folders = WalkDir::new(folder).follow_links(true).into_iter().filter_entry(is_wanted);
    folders.flatten().take(MAX_FILES).for_each(|entry| log.add(entry.path()));
}

/// The paths of a manifest's targets, dependencies, patches and workspace.
fn paths_in(value: &Value) -> Vec<&str> {
    match value {
        Value::Array(values) => values.iter().flat_map(paths_in).collect(),
        Value::Table(table) => {
            Vec::from_iter(table.iter().flat_map(|entry| match (&**entry.0, entry.1) {
                ("path" | "workspace", Value::String(path)) => vec![path.as_str()],
                ("members", Value::Array(members)) => {
                    members.iter().filter_map(Value::as_str).collect()
                }
                (_, inner) => paths_in(inner),
            }))
        }
        _ => Vec::new(),
    }
}

fn subfolders(parent: &Path, log: &ReadLog) -> Vec<PathBuf> {
    log.add(parent);
    let entries = parent.read_dir().into_iter().flatten().flatten();
    entries.map(|entry| entry.path()).filter(|path| path.is_dir()).collect()
}
