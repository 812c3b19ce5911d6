//! Crates for a solution that has no Cargo project: those of `--dep`, and of `[dependencies]`.
//!
//! They are the dependencies of a scratch package. Its lock file stays, so Cargo resolves them once.

use super::cargo::Project;
use super::scratch::{self, Scratch, Workspace};
use super::tool::Toolchain;
use super::{CrateGraph, CrateId};
use crate::base::console::say;
use crate::base::error::{Error, Result};
use crate::base::name::Name;
use semver::VersionReq;
use serde::{Deserialize, Serialize};
use serde_json::json;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

/// Each dependency by its key in a manifest.
pub type Dependencies = BTreeMap<String, Dependency>;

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

/// Makes each of `wanted` a library of the solution. A crate that it has already is kept as it is.
/// Cargo's settings are those that hold in `folder`.
pub(super) fn add_all(graph: &mut CrateGraph, wanted: &Dependencies, folder: &Path) -> Result<()> {
    let missing =
        Vec::from_iter(wanted.iter().filter(|(key, it)| it.find_in(graph, key).is_none()));
    if !missing.is_empty() {
        let lines: String = missing.iter().map(|(key, it)| it.line(key)).collect();
        let names = Vec::from_iter(missing.iter().map(|(key, _)| format!("`{key}`"))).join(", ");
        let workspace =
            Workspace { toolchain: Toolchain::new(folder), root: scratch::cache_folder() };
        let scratch = Scratch::depending_on(&workspace, &lines)?;
        if !scratch.folder.join("Cargo.lock").exists() {
            say(format_args!("asking Cargo for {names}; this is done once"));
        }
        let holder = Project::read_from(&scratch.manifest(), folder)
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

fn unavailable(names: &str, error: &Error) -> Error {
    let is_about_them = |line: &&str| {
        !line.contains(scratch::PACKAGE) && !line.trim_start().starts_with("Updating ")
    };
    let complaint = error.notes().iter().flat_map(|note| note.lines()).filter(is_about_them);
    Error::new(format!("Cargo cannot get {names}")).note(Vec::from_iter(complaint).join("\n")).help(
        "check each name and version in `--dep` and bundle.toml; the first use needs the network",
    )
}
