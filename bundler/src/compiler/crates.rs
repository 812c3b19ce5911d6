//! Builds the judge's crates with Cargo, once, for rustc to link.
//!
//! No submission passes through Cargo, so runs that share these builds cannot see each other's code.

use super::running;
use super::toolchain::Toolchain;
use crate::base::error::{Error, Result};
use crate::base::{cache, file};
use crate::project::manifest;
use cargo_metadata::{Artifact, Message};
use semver::VersionReq;
use serde::{Deserialize, Serialize};
use serde_json::json;
use std::fs;
use std::hash::{Hash, Hasher};
use std::path::{Path, PathBuf};
use std::process::Output;
use std::time::SystemTime;
use tempfile::TempDir;

/// A release build that a user's settings for `release` cannot make unfit to link.
const PROFILE: &str =
    "[profile.judge]\ninherits = 'release'\nopt-level = 3\nlto = false\npanic = 'unwind'\n";

const PACKAGE: &str = "submission";
/// In a package's folder, the file that holds its [`Built`].
const RECORD: &str = "built.json";

/// A crate that the submission expects the judge to have.
#[derive(Hash)]
pub struct Dependency {
    pub package: String,
    pub origin: Origin,
    pub features: Vec<String>,
}

#[derive(Hash)]
pub enum Origin {
    Registry(VersionReq),
    Folder(PathBuf),
}

#[derive(Default, Serialize, Deserialize)]
pub struct Built {
    /// What rustc needs to find them.
    pub arguments: Vec<String>,
    /// The package that depends on them, whose manifest some procedural macros read.
    pub package_folder: Option<PathBuf>,
    /// Their files, and those of the crates that they need.
    libraries: Vec<Library>,
    /// Holds the builds where there is no cache.
    #[serde(skip)]
    _scratch: Option<TempDir>,
}

/// A file as Cargo left it. Cargo itself would take a damaged one for whole.
#[derive(Hash, Serialize, Deserialize)]
struct Library {
    path: PathBuf,
    stamp: Option<(u64, SystemTime)>,
    checksum: String,
}

impl Library {
    fn at(path: &Path) -> Self {
        Self {
            path: path.to_owned(),
            stamp: stamp(path),
            checksum: cache::key(fs::read(path).ok()),
        }
    }

    fn is_untouched(&self) -> bool {
        stamp(&self.path) == self.stamp
    }
}

fn stamp(file: &Path) -> Option<(u64, SystemTime)> {
    let metadata = fs::metadata(file).ok()?;
    Some((metadata.len(), metadata.modified().ok()?))
}

impl Hash for Built {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (&self.arguments, &self.libraries).hash(state);
    }
}

pub fn build(dependencies: &[Dependency], toolchain: &Toolchain) -> Result<Built> {
    if dependencies.is_empty() {
        return Ok(Built::default());
    }
    let (root, scratch) = match cache::folder("crates") {
        Ok(root) => (root, None),
        Err(_) => file::scratch_folder().map(|it| (it.path().to_owned(), Some(it)))?,
    };
    let folder = package_folder(&root, dependencies, toolchain);
    let earlier = match recorded(&folder) {
        // Only Cargo can tell whether a local crate has been edited since.
        Some(built)
            if built.libraries.iter().all(Library::is_untouched)
                && !dependencies.iter().any(Dependency::is_local) =>
        {
            return Ok(built);
        }
        other => other.unwrap_or_default().libraries,
    };
    let (untouched, touched): (Vec<_>, Vec<_>) =
        earlier.into_iter().partition(Library::is_untouched);
    for damaged in touched.iter().filter(|it| Library::at(&it.path).checksum != it.checksum) {
        cache::remove(&damaged.path);
    }
    write_package(&folder, dependencies)?;
    let cargo = |network: &[&str]| {
        let mut cargo = toolchain.tool("cargo");
        cargo.args([
            "rustc",
            "--quiet",
            "--profile=judge",
            "--message-format=json-render-diagnostics",
        ]);
        cargo.arg("--manifest-path").arg(folder.join("Cargo.toml"));
        cargo.arg("--target-dir").arg(root.join("target")).args(network);
        // The bundle is compiled for this machine, whatever Cargo's `build.target` says.
        cargo.args(toolchain.host().map(|host| format!("--target={host}")));
        running::output(cargo.env("CARGO_RESOLVER_INCOMPATIBLE_RUST_VERSIONS", "fallback"))
    };
    let mut output = cargo(&["--offline"])?;
    if !output.status.success() {
        // It may be damaged, or name releases that are gone.
        cache::remove(&folder.join("Cargo.lock"));
        output = cargo(&["--offline"])?;
    }
    if !output.status.success() {
        output = cargo(&[])?;
    }
    if !output.status.success() {
        return Err(Error::new("Cargo cannot build the crates that are left to the judge")
            .note(String::from_utf8_lossy(&output.stderr).trim())
            .help("check their names and versions, and that they can be fetched"));
    }
    let record = folder.join(RECORD);
    let built = Built {
        package_folder: Some(folder),
        _scratch: scratch,
        ..link(dependencies, &output, untouched)?
    };
    // Without the record, only the default check is skipped.
    let _ = file::write_atomically(&record, &serde_json::to_vec(&built).unwrap_or_default());
    Ok(built)
}

/// The crates as an earlier run has built them; None if none has.
pub fn built_before(dependencies: &[Dependency], toolchain: &Toolchain) -> Option<Built> {
    if dependencies.is_empty() {
        return Some(Built::default());
    }
    recorded(&package_folder(&cache::folder("crates").ok()?, dependencies, toolchain))?;
    build(dependencies, toolchain).ok()
}

fn recorded(folder: &Path) -> Option<Built> {
    serde_json::from_slice(&fs::read(folder.join(RECORD)).ok()?).ok()
}

/// Named after all that decides which releases Cargo takes, and how it builds them.
fn package_folder(root: &Path, dependencies: &[Dependency], toolchain: &Toolchain) -> PathBuf {
    let folder = toolchain.folder.clone().or_else(|| std::env::current_dir().ok());
    let settings = folder
        .iter()
        .flat_map(|folder| folder.ancestors())
        .flat_map(|above| [".cargo/config", ".cargo/config.toml"].map(|name| above.join(name)));
    let settings = Vec::from_iter(settings.filter_map(|path| Some((fs::read(&path).ok()?, path))));
    root.join(cache::key((dependencies, toolchain, settings)))
}

/// An empty package with these dependencies.
fn write_package(folder: &Path, dependencies: &[Dependency]) -> Result<()> {
    let lines: String = dependencies.iter().map(Dependency::manifest_line).collect();
    let manifest = format!(
        "[workspace]\n[package]\nname = '{PACKAGE}'\nversion = '0.0.0'\nedition = '2021'\n\
         [lib]\npath = 'lib.rs'\n{PROFILE}[dependencies]\n{lines}"
    );
    fs::create_dir_all(folder).map_err(|cause| Error::io("create", folder, &cause))?;
    for (name, text) in [("lib.rs", ""), ("Cargo.toml", &manifest)] {
        let path = folder.join(name);
        // Another run may write the same text at the same time.
        file::write_atomically(&path, text.as_bytes())
            .or_else(|_| file::write_atomically(&path, text.as_bytes()))?;
    }
    Ok(())
}

/// Reads from Cargo's messages where it put each of `dependencies`.
/// The files that are `known` are not read again.
fn link(dependencies: &[Dependency], output: &Output, mut known: Vec<Library>) -> Result<Built> {
    let (mut built, mut artifacts) = (Built::default(), Vec::new());
    for message in Message::parse_stream(&output.stdout[..]).flatten() {
        match message {
            Message::CompilerArtifact(artifact) if !artifact.target.is_custom_build() => {
                artifacts.push(artifact);
            }
            Message::BuildScriptExecuted(script) => {
                built.arguments.extend(script.linked_paths.iter().map(|path| format!("-L{path}")));
            }
            _ => {}
        }
    }
    let folders = artifacts.iter().filter_map(|artifact| artifact.filenames.first()?.parent());
    built.arguments.extend(folders.map(|folder| format!("-Ldependency={folder}")));
    // Cargo reports them in the order in which they finish.
    built.arguments.sort();
    built.arguments.dedup();
    for dependency in dependencies {
        let (name, library) = dependency.library_among(&artifacts).ok_or_else(|| {
            Error::new(format!("Cargo built no library for `{}`", dependency.package))
                .help("check the names of the crates that are left to the judge")
        })?;
        built.arguments.push(format!("--extern={name}={}", library.display()));
    }
    // The empty package's own file is shared with every other such package.
    let others = artifacts.iter().filter(|artifact| artifact.target.name != PACKAGE);
    for path in others.flat_map(|artifact| &artifact.filenames).map(|it| it.as_std_path()) {
        let same = known.extract_if(.., |it| it.path == path && it.is_untouched()).next();
        built.libraries.push(same.unwrap_or_else(|| Library::at(path)));
    }
    built.libraries.sort_by(|a, b| a.path.cmp(&b.path));
    Ok(built)
}

impl Dependency {
    fn is_local(&self) -> bool {
        matches!(self.origin, Origin::Folder(_))
    }

    fn manifest_line(&self) -> String {
        let (key, value) = match &self.origin {
            Origin::Registry(versions) => ("version", versions.to_string()),
            Origin::Folder(folder) => ("path", folder.display().to_string()),
        };
        // JSON's strings and arrays are TOML's too.
        let (name, value, features) = (json!(self.package), json!(value), json!(self.features));
        format!("{name} = {{ {key} = {value}, features = {features} }}\n")
    }

    /// Its library's name and file. Other crates may need other versions of it, and procedural
    /// macros another build, which is not optimised.
    fn library_among<'a>(&self, artifacts: &'a [Artifact]) -> Option<(String, &'a Path)> {
        let ranked = artifacts.iter().filter_map(|artifact| {
            let path = artifact.manifest_path.as_std_path();
            let version = match &self.origin {
                Origin::Registry(versions) => {
                    Some(self.version_in(path).filter(|it| versions.matches(it))?)
                }
                Origin::Folder(folder) if path.parent() == Some(folder) => None,
                Origin::Folder(_) => return None,
            };
            Some(((version, artifact.profile.opt_level != "0"), artifact))
        });
        let (_, artifact) = ranked.max_by(|a, b| a.0.cmp(&b.0))?;
        let files = &artifact.filenames;
        let file = files.iter().find(|file| file.extension() == Some("rlib")).or(files.first())?;
        Some((artifact.target.name.replace('-', "_"), file.as_std_path()))
    }

    /// The version in the manifest at `path`, if that is of this package.
    fn version_in(&self, path: &Path) -> Option<semver::Version> {
        let table = manifest::read(path)?;
        let field = |key: &str| table.get("package")?.get(key)?.as_str();
        (field("name")? == self.package).then(|| field("version")?.parse().ok())?
    }
}
