//! Builds the copy of a macro crate that can be asked for expansions, and asks it.

use super::{Flavor, declarations};
use crate::base::console::say;
use crate::base::edition::Edition;
use crate::base::error::{Error, Result};
use crate::base::text::decode;
use crate::base::text::limits::MAX_FILES;
use crate::project::scratch::{self, Scratch};
use crate::project::{
    CargoPackage, Crate, CrateGraph, CrateId, Provenance, Source, manifest, tool,
};
use cargo_metadata::{Dependency, DependencyKind, Message};
use serde_json::json;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use walkdir::WalkDir;

const DRIVER: &str = include_str!("driver.rs.in");
/// In the copy's folder, the file that holds the path of the built library.
const BUILT: &str = "snipbundle-built";

pub(super) struct Runner {
    /// Changes with anything that the macros are built from.
    pub key: String,
    krate: Crate,
    cargo: Arc<CargoPackage>,
    folder: PathBuf,
    scratch: Scratch,
}

impl Runner {
    pub fn new(graph: &CrateGraph, krate: CrateId) -> Result<Self> {
        let krate = graph[krate].clone();
        let (cargo, folder) = (krate.package.cargo.clone().zip(krate.package.folder.clone()))
            .ok_or_else(|| Error::new(format!("`{}` is not a Cargo package", krate.name)))?;
        let is_local = krate.package.provenance == Provenance::Local;
        let sources = if is_local { local_sources(&folder) } else { Vec::new() };
        let key = scratch::fingerprint((&cargo.package.id.repr, &krate.features, sources, DRIVER));
        let scratch = Scratch::new(&cargo.workspace, &key);
        Ok(Self { key, krate, cargo, folder, scratch })
    }

    /// The driver's reply to `source`, or what the macro complained of.
    pub fn run(&self, source: &str, caller: &Crate) -> Result<Result<String, String>> {
        let built = fs::read_to_string(self.scratch.folder.join(BUILT)).map(PathBuf::from);
        if let Some(library) = built.ok().filter(|library| library.is_file()) {
            // Another version of rustc cannot load it, so a failure is tried again.
            if let Ok(reply) = self.ask(&library, source, caller)? {
                return Ok(Ok(reply));
            }
        } else {
            say(format_args!(
                "building the macros of `{}`; this is done once",
                self.krate.package.name
            ));
        }
        self.ask(&self.build()?, source, caller)
    }

    fn ask(&self, library: &Path, source: &str, caller: &Crate) -> Result<Result<String, String>> {
        let temporary = std::env::temp_dir();
        let work =
            tempfile::tempdir().map_err(|cause| Error::io("write in", &temporary, &cause))?;
        let (input, reply) = (work.path().join("input.rs"), work.path().join("reply"));
        fs::write(&input, source).map_err(|cause| Error::io("write", &input, &cause))?;
        let mut rustc = self.cargo.workspace.toolchain.rustc();
        let edition = caller.edition.map_or(2021, |edition| (edition as u16).max(2018));
        rustc.args(["--crate-type=lib", "--emit=dep-info", "--error-format=json"]);
        rustc.arg(format!("--edition={edition}")).arg("--out-dir").arg(work.path());
        rustc.arg(format!("--extern=macros={}", library.display())).arg(&input);
        rustc.envs(caller.package.variables()).env("SNIPBUNDLE_REPLY", &reply);
        rustc.envs(caller.package.folder.as_ref().map(|folder| ("CARGO_MANIFEST_DIR", folder)));
        let outcome = tool::output_of(&mut rustc).map_err(|complaint| first_error(&complaint));
        Ok(outcome.and_then(|_| fs::read_to_string(&reply).map_err(|cause| cause.to_string())))
    }

    fn build(&self) -> Result<PathBuf> {
        let Source::ProcMacro(root) = &self.krate.source else {
            unreachable!("only macros are built")
        };
        let relative = |path: &Path| path.strip_prefix(&self.folder).unwrap_or(path).to_owned();
        for path in files_in(&self.folder).iter().filter(|path| *path != root) {
            if !matches!(relative(path).to_str(), Some("Cargo.toml" | "Cargo.lock")) {
                let contents = fs::read(path).map_err(|cause| Error::io("read", path, &cause))?;
                self.scratch.write(relative(path), &contents)?;
            }
        }
        let copy =
            Some(relative(root)).filter(|path| path.is_relative() && !path.starts_with(".."));
        let copy = copy.unwrap_or("lib.rs".into());
        self.scratch.write(&copy, with_driver(root, self.krate.edition)?.as_bytes())?;
        self.scratch.write_manifest(&self.manifest(&copy))?;

        let mut cargo = self.cargo.workspace.build_command("build", &self.scratch.manifest());
        cargo.args(self.krate.features.iter().map(|feature| format!("--features={feature}")));
        cargo.args(["--lib", "--no-default-features"]).env("RUSTFLAGS", "--cap-lints=allow");
        let name = &self.krate.package.name;
        let failure = |cause: String| {
            Error::new(format!("cannot build the macros of `{name}`")).note(cause).help(format!(
                "mend the project until `cargo build` works, or pass `--exclude {name}` if the judge has the crate"
            ))
        };
        let messages = tool::output_even_offline(&mut cargo).map_err(failure)?;
        let artifacts =
            Message::parse_stream(messages.as_bytes()).filter_map(|message| match message {
                Ok(Message::CompilerArtifact(it)) if it.target.is_proc_macro() => {
                    it.filenames.into_iter().next()
                }
                _ => None,
            });
        let library = artifacts.last().ok_or_else(|| failure("Cargo made no library".into()))?;
        self.scratch.write(BUILT, library.as_str().as_bytes())?;
        Ok(library.into())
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

fn files_in(folder: &Path) -> Vec<PathBuf> {
    let is_wanted = |entry: &walkdir::DirEntry| {
        let name = entry.file_name().to_string_lossy();
        let is_other_package = || entry.path().join("Cargo.toml").is_file();
        entry.depth() == 0 || !name.starts_with('.') && name != "target" && !is_other_package()
    };
    let walk = WalkDir::new(folder).follow_links(true).sort_by_file_name().into_iter();
    let files = walk.filter_entry(is_wanted).flatten().filter(|entry| entry.file_type().is_file());
    files.take(MAX_FILES).map(walkdir::DirEntry::into_path).collect()
}

/// The contents of the package in `folder`, and of those that it depends on by path.
fn local_sources(folder: &Path) -> Vec<Vec<u8>> {
    let (mut folders, mut next) = (vec![folder.to_owned()], 0);
    while let Some(folder) = folders.get(next).cloned() {
        for path in manifest::path_dependencies(&folder) {
            if !folders.contains(&path) {
                folders.push(path);
            }
        }
        next += 1;
    }
    let files = folders.iter().flat_map(|folder| files_in(folder));
    files
        .filter(|path| !path.ends_with("Cargo.lock"))
        .filter_map(|path| fs::read(path).ok())
        .collect()
}

/// The gist of rustc's messages. For a panic, that is the macro's own message.
fn first_error(messages: &str) -> String {
    let parsed =
        messages.lines().filter_map(|line| serde_json::from_str::<serde_json::Value>(line).ok());
    let error = parsed.into_iter().find(|message| message["level"] == "error");
    let Some(error) = error else { return messages.to_owned() };
    let details = error["children"].as_array().into_iter().flatten();
    let lines: Vec<_> =
        [&error].into_iter().chain(details).filter_map(|it| it["message"].as_str()).collect();
    lines.join("; ")
}
