//! The files and variables whose change would make Cargo build something again.

use super::scratch;
use crate::base::read_log::ReadLog;
use crate::base::text::limits::MAX_FILES;
use cargo_metadata::{Artifact, BuildScript};
use serde::{Deserialize, Serialize};
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::time::SystemTime;
use std::{env, fs};
use walkdir::{DirEntry, WalkDir};

/// In a [`ReadLog`], `folder/**` stands for all the [`files_under`] that folder.
const EVERY_FILE: &str = "**";

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Inputs {
    /// A folder stands for the files under it.
    paths: BTreeSet<PathBuf>,
    variables: BTreeSet<String>,
}

impl Inputs {
    pub fn add_path(&mut self, path: &Path) {
        // Our own copies and products change only when their sources do.
        if !path.starts_with(scratch::cache_folder()) {
            self.paths.insert(path.to_owned());
        }
    }

    /// Adds what rustc has read for `artifact`. It ran in `root`.
    pub fn add_compilation(&mut self, artifact: &Artifact, root: &Path) {
        for text in dep_info_files(artifact).iter().filter_map(|it| fs::read_to_string(it).ok()) {
            for line in text.lines() {
                if let Some(variable) = line.strip_prefix("# env-dep:") {
                    self.variables.extend(variable.split('=').next().map(str::to_owned));
                } else if let Some(path) = line.strip_suffix(':') {
                    self.add_path(&root.join(path.replace("\\ ", " ")));
                }
            }
        }
    }

    /// Adds what the script of the package in `folder` has named with `rerun-if-..`.
    /// If it names nothing, Cargo follows the whole package.
    pub fn add_script_run(&mut self, script: &BuildScript, folder: &Path) {
        // Where Cargo keeps the script's output depends on its release.
        let mut places =
            ["output", "run/stdout"].into_iter().map(|it| script.out_dir.with_file_name(it));
        let output = places.find_map(|path| fs::read(path).ok()).unwrap_or_default();
        let output = String::from_utf8_lossy(&output);
        let directives = output.lines().filter_map(|line| {
            line.trim().strip_prefix("cargo:")?.trim_start_matches(':').split_once('=')
        });
        let mut names_any = false;
        for (key, value) in directives {
            match key {
                "rerun-if-changed" => self.add_path(&folder.join(value)),
                "rerun-if-env-changed" => _ = self.variables.insert(value.to_owned()),
                _ => continue,
            }
            names_any = true;
        }
        if !names_any {
            self.add_path(folder);
        }
    }

    /// A value that changes with any of them. `configured` are the variables under `[env]`.
    pub fn state(&self, configured: &BTreeMap<String, String>) -> String {
        let files = Vec::from_iter(self.files().map(|file| (stamp(&file), file)));
        let variables = self.variables.iter().map(|name| (configured.get(name), env::var_os(name)));
        scratch::fingerprint((files, Vec::from_iter(variables)))
    }

    /// Whether a file has been saved between `start` and now.
    pub fn changed_since(&self, start: SystemTime) -> bool {
        let mut times = self.files().filter_map(|file| Some(stamp(&file)?.0));
        times.any(|time| start < time && time <= SystemTime::now())
    }

    pub fn note_in(&self, log: &ReadLog) {
        for path in &self.paths {
            if path.is_dir() { note_tree(path, log) } else { log.add(path) }
        }
    }

    fn files(&self) -> impl Iterator<Item = PathBuf> {
        let files =
            |path: &PathBuf| if path.is_dir() { files_under(path) } else { vec![path.clone()] };
        self.paths.iter().flat_map(files)
    }
}

/// When a file was last changed, and its length.
pub fn stamp(file: &Path) -> Option<(SystemTime, u64)> {
    let metadata = fs::metadata(file).ok()?;
    Some((metadata.modified().ok()?, metadata.len()))
}

/// The files in and below `folder`, less hidden ones, build products and other packages.
pub fn files_under(folder: &Path) -> Vec<PathBuf> {
    let is_wanted = |entry: &DirEntry| {
        let name = entry.file_name().to_string_lossy();
        let is_other_package = || entry.path().join("Cargo.toml").is_file();
        let is_product = name == "target" || name == "Cargo.lock";
        entry.depth() == 0 || !name.starts_with('.') && !is_product && !is_other_package()
    };
    let walk = WalkDir::new(folder).follow_links(true).sort_by_file_name().into_iter();
    let files = walk.filter_entry(is_wanted).flatten().filter(|entry| entry.file_type().is_file());
    files.take(MAX_FILES).map(DirEntry::into_path).collect()
}

/// Logs every file under `folder`, those that are yet to be made included.
pub fn note_tree(folder: &Path, log: &ReadLog) {
    log.add(&folder.join(EVERY_FILE));
}

/// The folder, if [`note_tree`] has logged this path.
pub fn noted_tree(logged: &Path) -> Option<&Path> {
    logged.parent().filter(|_| logged.ends_with(EVERY_FILE))
}

/// The files in which rustc has listed what it read: `NAME-HASH.d`.
fn dep_info_files(artifact: &Artifact) -> Vec<PathBuf> {
    let Some(product) = artifact.filenames.first() else { return Vec::new() };
    let prefix = format!("{}-", artifact.target.name.replace('-', "_"));
    let stem = product.file_stem().unwrap_or_default();
    let mut stems = [Some(stem), stem.strip_prefix("lib")].into_iter().flatten();
    if let Some(stem) = stems.find(|stem| stem.starts_with(&prefix)) {
        return vec![product.with_file_name(format!("{stem}.d")).into()];
    }
    // A build script or a final product is a link with no hash in its name.
    let folders = [product.with_file_name(""), product.with_file_name("deps")];
    let entries = folders.iter().flat_map(|it| it.read_dir().into_iter().flatten().flatten());
    let is_wanted = |name: &str| name.starts_with(&prefix) && name.ends_with(".d");
    entries.filter(|it| is_wanted(&it.file_name().to_string_lossy())).map(|it| it.path()).collect()
}
