//! The copy of a macro crate that has our driver in it, and the files that it is made from.

use super::{Flavor, declarations};
use crate::base::edition::Edition;
use crate::base::error::{Error, Result};
use crate::base::read_log::ReadLog;
use crate::base::text::decode;
use crate::project::inputs::{self, files_under};
use crate::project::library::is_rust_file;
use crate::project::scratch::{self, Scratch, Workspace};
use crate::project::{CargoPackage, Crate, Provenance, Source};
use cargo_metadata::{Dependency, DependencyKind};
use serde_json::json;
use std::collections::BTreeSet;
use std::fs;
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

const DRIVER: &str = include_str!("driver.rs.in");

pub(super) struct CrateCopy {
    /// Changes with the contents of any file that is copied.
    pub key: String,
    pub krate: Crate,
    cargo: Arc<CargoPackage>,
    folder: PathBuf,
    root: PathBuf,
}

impl CrateCopy {
    pub fn of(krate: &Crate, log: &ReadLog) -> Result<Self> {
        let (Some(cargo), Some(folder), Source::ProcMacro(root)) =
            (krate.package.cargo.clone(), krate.package.folder.clone(), &krate.source)
        else {
            return Err(Error::new(format!("`{}` is not a Cargo package", krate.name)));
        };
        let root = without_dots(root);
        let mut contents = Vec::new();
        if krate.package.provenance == Provenance::Local {
            inputs::note_tree(&folder, log);
            let files = sources(&folder, &root);
            files.iter().filter(|it| !it.starts_with(&folder)).for_each(|it| log.add(it));
            // The versions of its dependencies count as its source.
            let files = files.into_iter().chain([cargo.workspace.root.join("Cargo.lock")]);
            contents.extend(files.map(|file| (fs::read(&file).ok(), file)));
        }
        let key = scratch::fingerprint((&cargo.package.id.repr, &krate.features, contents, DRIVER));
        Ok(Self { key, krate: krate.clone(), cargo, folder, root })
    }

    pub fn workspace(&self) -> &Workspace {
        &self.cargo.workspace
    }

    /// Writes the copy under `home`. Its files lie to each other as the originals do.
    pub fn write(&self, home: &Path) -> Result<Scratch> {
        let files = sources(&self.folder, &self.root);
        let mut above = self.folder.ancestors();
        let top = above.find(|it| files.iter().all(|file| file.starts_with(it)));
        let place = |path: &Path| {
            let below_top = top.and_then(|top| path.strip_prefix(top).ok()).unwrap_or(path);
            let names = below_top.components().filter(|it| matches!(it, Component::Normal(_)));
            home.join("source").join(PathBuf::from_iter(names))
        };
        let scratch = Scratch::new(self.workspace(), place(&self.folder));
        for file in files.iter().filter(|it| **it != self.root && !it.ends_with("Cargo.toml")) {
            let contents = fs::read(file).map_err(|cause| Error::io("read", file, &cause))?;
            scratch.write(place(file), &contents)?;
        }
        scratch
            .write(place(&self.root), with_driver(&self.root, self.krate.edition)?.as_bytes())?;
        scratch.write_manifest(&self.manifest(&place(&self.root)))?;
        Ok(scratch)
    }

    /// The package's manifest, with nothing inherited and nothing for tests.
    fn manifest(&self, root: &Path) -> String {
        let package = &self.cargo.package;
        let script = package.targets.iter().find(|target| target.is_custom_build());
        let mut text = format!(
            "[package]\nname = {}\nversion = \"{}\"\nedition = \"{}\"\nbuild = {}\n\
             autobins = false\nautoexamples = false\nautotests = false\nautobenches = false\n\
             [lib]\nname = \"macros_{}\"\nproc-macro = true\npath = {}\n[features]\n",
            json!(package.name),
            package.version,
            package.edition,
            script.map_or("false".to_owned(), |script| scratch::quoted(script.src_path.as_ref())),
            self.key,
            scratch::quoted(root),
        );
        let is_kept = |dependency: &&Dependency| dependency.kind != DependencyKind::Development;
        let key_of =
            |dependency: &Dependency| dependency.rename.clone().unwrap_or(dependency.name.clone());
        let kept: Vec<_> = package.dependencies.iter().filter(is_kept).collect();
        for (feature, implied) in &package.features {
            let exists = |entry: &&String| match entry.split_once('/') {
                Some((key, _)) => kept.iter().any(|it| key_of(it) == key.trim_end_matches('?')),
                None => true,
            };
            text += &format!(
                "{} = {}\n",
                json!(feature),
                json!(Vec::from_iter(implied.iter().filter(exists)))
            );
        }
        for dependency in kept {
            let system =
                dependency.target.as_ref().map(|it| format!("target.{}.", json!(it.to_string())));
            let table = if dependency.kind == DependencyKind::Build {
                "build-dependencies"
            } else {
                "dependencies"
            };
            text += &format!(
                "[{}{table}.{}]\npackage = {}\noptional = {}\ndefault-features = {}\nfeatures = {}\n{}\n",
                system.unwrap_or_default(),
                json!(key_of(dependency)),
                json!(dependency.name),
                dependency.optional,
                dependency.uses_default_features,
                json!(dependency.features),
                source_of(dependency),
            );
        }
        text
    }
}

fn source_of(dependency: &Dependency) -> String {
    let git = dependency.source.as_ref().and_then(|source| source.repr.strip_prefix("git+"));
    match (&dependency.path, git) {
        (Some(path), _) => format!("path = {}", scratch::quoted(path.as_ref())),
        (None, Some(address)) => {
            let (address, query) = address.split_once('?').unwrap_or((address, ""));
            let choice =
                query.split_once('=').map(|(key, value)| format!("\n{key} = {}", json!(value)));
            format!("git = {}{}", json!(address), choice.unwrap_or_default())
        }
        (None, None) => {
            let registry =
                dependency.registry.as_ref().map(|it| format!("\nregistry-index = {}", json!(it)));
            format!("version = \"{}\"{}", dependency.req, registry.unwrap_or_default())
        }
    }
}

/// The root file with its macros as private functions, and the driver after it.
fn with_driver(root: &Path, edition: Option<Edition>) -> Result<String> {
    let file = decode::read_file(root)?;
    let (mut text, mut calls) = (file.text.clone(), String::new());
    for declaration in declarations(&file, edition)?.into_iter().rev() {
        declaration.marks.into_iter().rev().for_each(|mark| text.replace_range(mark, ""));
        let arguments = if declaration.flavor == Flavor::Attribute { "inside(1), " } else { "" };
        let (conditions, function) = (declaration.conditions, declaration.function);
        calls +=
            &format!("{conditions} {function:?} => super::{function}({arguments}inside(2)),\n");
    }
    Ok(text + &DRIVER.replace("/* CALLS */", &calls))
}

/// The files of the package in `folder`, and those outside it that its code names by a `../` path.
fn sources(folder: &Path, root: &Path) -> BTreeSet<PathBuf> {
    let mut pending = files_under(folder);
    pending.push(root.to_owned());
    // The modules of a root file that is outside its package lie beside it.
    pending.extend(
        root.parent().filter(|_| !root.starts_with(folder)).into_iter().flat_map(files_under),
    );
    let mut files = BTreeSet::new();
    while let Some(file) = pending.pop() {
        if !files.insert(file.clone()) || !is_rust_file(&file) && !file.ends_with("Cargo.toml") {
            continue;
        }
        let text = fs::read_to_string(&file).unwrap_or_default();
        for named in text.split('"').filter(|it| it.contains("../") && !it.contains('\n')) {
            // A path starts at its file, or follows `env!("CARGO_MANIFEST_DIR")`.
            for base in [file.parent().unwrap_or(folder), folder] {
                let path = without_dots(&base.join(named.trim_start_matches('/')));
                if path.is_file() {
                    pending.push(path);
                } else if is_rust_file(&file) && !folder.starts_with(&path) {
                    pending.extend(files_under(&path));
                }
            }
        }
    }
    files
}

/// `path` with each `..` applied, whether or not it exists.
fn without_dots(path: &Path) -> PathBuf {
    let mut plain = PathBuf::new();
    for part in path.components() {
        match part {
            Component::ParentDir => _ = plain.pop(),
            _ => plain.push(part),
        }
    }
    plain
}
