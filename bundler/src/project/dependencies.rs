//! Crates for a solution that has no Cargo project: those of `--dep`, and of `[dependencies]`.
//!
//! They are the dependencies of a scratch package. Its lock file stays, so Cargo resolves them once.

use super::cargo::Project;
use super::config::Config;
use super::scratch::{self, Scratch, Workspace};
use super::tool::{self, Toolchain};
use super::{Crate, CrateGraph, CrateId, Provenance};
use crate::base::error::{Error, Result};
use crate::base::name::Name;
use crate::base::report;
use semver::VersionReq;
use serde::{Deserialize, Serialize};
use serde_json::json;
use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

/// From Cargo 1.84 on, the resolver "3" prefers releases that suit a package's `rust-version`.
const FIRST_WITH_RESOLVER_3: u64 = 84;

/// Each dependency by its key in a manifest.
pub type Dependencies = BTreeMap<String, Dependency>;

/// The crates to get, and what decides their releases.
#[derive(Clone, Copy)]
pub struct Request<'a> {
    pub wanted: &'a Dependencies,
    /// The solution's folder, whose Cargo settings and toolchain hold.
    pub home: &'a Path,
    /// The `N` of the judge's Rust 1.N, if that is known.
    pub rust: Option<u16>,
}

/// An entry of a manifest's `[dependencies]`, with Cargo's keys.
#[derive(Clone, Default, Deserialize, Serialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub struct Dependency {
    pub version: Option<VersionReq>,
    pub features: Option<Vec<String>>,
    pub default_features: Option<bool>,
    pub package: Option<String>,
    pub path: Option<PathBuf>,
    pub git: Option<String>,
    pub branch: Option<String>,
    pub tag: Option<String>,
    pub rev: Option<String>,
}

impl Dependency {
    /// Whether it says neither where the crate is nor which version.
    pub fn is_open(&self) -> bool {
        self.version.is_none() && self.path.is_none() && self.git.is_none()
    }

    /// Its line in a manifest.
    pub fn line(&self, key: &str) -> String {
        let version = self.is_open().then_some(VersionReq::STAR).or(self.version.clone());
        // A string, a list or a flag is spelled alike in JSON and in TOML.
        let mut fields = json!(Self { version: None, path: None, ..self.clone() });
        fields["path"] =
            json!(self.path.as_deref().map(|it| dunce::simplified(it).to_string_lossy()));
        fields["version"] =
            json!(version.map(|it| it.to_string().trim_start_matches('^').to_owned()));
        let given = fields.as_object().into_iter().flatten().filter(|(_, it)| !it.is_null());
        match &Vec::from_iter(given.map(|(name, value)| format!("{name} = {value}")))[..] {
            [_] if fields["version"].is_string() => format!("{key} = {}\n", fields["version"]),
            given => format!("{key} = {{ {} }}\n", given.join(", ")),
        }
    }

    /// The crate of `graph` that the solution has for it.
    pub fn find_in(&self, graph: &CrateGraph, key: &str) -> Option<CrateId> {
        let is_meant = |&(name, &id): &(&Name, &CrateId)| {
            *name == key.replace('-', "_")
                || self.package.is_none() && graph[id].package.name == key
        };
        graph[CrateId::SOLUTION].dependencies.iter().find(is_meant).map(|(_, &id)| id)
    }
}

/// Checks that `name` can be a package's.
pub fn package_name(name: &str) -> Result<&str, String> {
    let is_word = name.chars().all(|it| it.is_ascii_alphanumeric() || it == '-' || it == '_');
    match is_word && name.starts_with(|it: char| it.is_ascii_alphabetic() || it == '_') {
        true => Ok(name),
        false => {
            Err(format!("`{name}` cannot name a crate, which has letters, digits, `-` and `_`"))
        }
    }
}

/// Makes each wanted crate a library of the solution. A crate that it has already is kept as it is.
pub(super) fn add_all(graph: &mut CrateGraph, request: Request) -> Result<()> {
    let wanted = request.wanted;
    let mut missing = wanted.clone();
    missing.retain(|key, it| it.find_in(graph, key).is_none());
    if !missing.is_empty() {
        let names = Vec::from_iter(missing.keys().map(|key| format!("`{key}`"))).join(", ");
        let scratch = Request { wanted: &missing, ..request }.scratch()?;
        let holder = resolve(&scratch, request.home, &names)
            .and_then(|project| project.add_libraries(graph, std::slice::from_ref(&scratch.folder)))
            .map_err(|error| unavailable(&names, &error))?;
        let found = holder.iter().flat_map(|&id| graph[id].dependencies.clone());
        for (name, id) in Vec::from_iter(found) {
            graph.offer_to_loose_code_as(name, id);
        }
    }
    for (key, dependency) in wanted {
        let id = dependency.find_in(graph, key).ok_or_else(|| {
            Error::new(format!(
                "`{key}` has no library, or the solution has another crate of its name"
            ))
            .help("take it out of `--dep`, or of `[dependencies]` in bundle.toml")
        })?;
        graph.libraries.extend((!graph.libraries.contains(&id)).then_some(id));
    }
    Ok(())
}

impl Request<'_> {
    /// The package that depends on the crates. Folders share it where Cargo would resolve alike.
    fn scratch(&self) -> Result<Scratch> {
        let toolchain = Toolchain::new(self.home);
        let cargo = tool::output_of(toolchain.cargo_alone().arg("-V")).unwrap_or_default();
        let minor = cargo.split('.').nth(1).and_then(|it| it.parse::<u64>().ok());
        let resolver = if minor >= Some(FIRST_WITH_RESOLVER_3) { 3 } else { 2 };
        // An edition of its own would rule out the oldest judges' `rust-version`.
        let mut keys = format!("edition = \"2015\"\nresolver = \"{resolver}\"\n");
        keys.extend(self.rust.map(|minor| format!("rust-version = \"1.{minor}\"\n")));
        let lines: String = self.wanted.iter().map(|(key, it)| it.line(key)).collect();
        let name = scratch::fingerprint((&keys, &lines, cargo, Config::of(self.home).sources()));
        let workspace = Workspace { toolchain, root: scratch::cache_folder() };
        Scratch::named(&workspace, &name, &keys, &lines)
    }

    /// Gives the new project in `folder` the releases that a loose file gets, as far as Cargo can
    /// without the network. The first build repeats any complaint.
    pub fn lock_project(&self, folder: &Path) {
        if let Ok(scratch) = self.scratch() {
            let _ = fs::copy(scratch.lock_file(), folder.join("Cargo.lock"));
        }
        let mut cargo = Toolchain::new(folder).cargo("update", Path::new("Cargo.toml"));
        let _ = tool::output_of(cargo.args(["--workspace", "--offline"]));
    }
}

/// Has Cargo read `scratch`, whose dependencies are `names`. A lock file that Cargo cannot use is
/// made again, and put back if that does not help, as the fault may be the network's.
fn resolve(scratch: &Scratch, home: &Path, names: &str) -> Result<Project> {
    let read = || Project::read_from(&scratch.manifest(), home);
    let Ok(lock) = fs::read(scratch.lock_file()) else {
        report::status(format_args!("asking Cargo for {names}; this is done once"));
        return read();
    };
    read().or_else(|_| {
        let _ = fs::remove_file(scratch.lock_file());
        read().inspect_err(|_| drop(scratch.write("Cargo.lock", &lock)))
    })
}

/// A warning if the inlined `krate` asks for a newer Rust than the `judge`'s, which is 1.`rust`.
pub fn too_new(krate: &Crate, judge: &str, rust: u16) -> Option<String> {
    let package = &krate.package.cargo.as_ref()?.package;
    let needed = package.rust_version.as_ref().filter(|it| it.minor > rust.into())?;
    let (name, version) = (&package.name, &package.version);
    let remedy = match krate.package.provenance {
        Provenance::Registry => format!(
            "ask for an older release, with `--dep {name}@=VERSION`, or in a project with \
             `cargo update {name} --precise VERSION`"
        ),
        _ => "`--check` shows whether the code that you use compiles there".to_owned(),
    };
    Some(format!(
        "`{name}` {version} needs Rust 1.{}, and {judge} has 1.{rust}; {remedy}",
        needed.minor
    ))
}

fn unavailable(names: &str, error: &Error) -> Error {
    let is_about_them = |line: &&str| {
        !line.contains(scratch::PACKAGE) && !line.trim_start().starts_with("Updating ")
    };
    let complaint = error.notes().iter().flat_map(|note| note.lines()).filter(is_about_them);
    Error::new(format!("Cargo cannot get {names}")).note(Vec::from_iter(complaint).join("\n")).help(
        "check each name and version in `--dep` and bundle.toml; the first use needs the network",
    )
}
