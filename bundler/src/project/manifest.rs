//! What can be told from `Cargo.toml` without running Cargo.

use super::Package;
use crate::base::std_names;
use crate::base::text::decode;
use serde::de::{self, DeserializeOwned};
use serde::{Deserialize, Deserializer};
use std::path::{Component, Path, PathBuf};

/// The nearest manifest in `folder` or above it.
pub fn find(folder: &Path) -> Option<PathBuf> {
    folder.ancestors().map(|folder| folder.join("Cargo.toml")).find(|path| path.is_file())
}

pub fn read(manifest: &Path) -> Option<toml::Table> {
    decode::read_file(manifest).ok()?.text.parse().ok()
}

/// Whether Cargo may build `file` as a target of `manifest`, or it only lies under its folder.
pub fn may_build(manifest: &Path, file: &Path) -> bool {
    let Some(folder) = manifest.parent() else { return false };
    let parts = file.strip_prefix(folder).into_iter().flat_map(Path::components);
    let parts: Vec<_> = parts.filter_map(|part: Component| part.as_os_str().to_str()).collect();
    if matches!(parts[..], ["src", "main.rs" | "lib.rs"] | ["src", "bin", ..] | ["examples", _, ..])
    {
        return true;
    }
    let table = read(manifest).unwrap_or_default();
    let targets =
        ["bin", "example"].into_iter().filter_map(|kind| table.get(kind)?.as_array()).flatten();
    targets.filter_map(|target| target.get("path")?.as_str()).any(|path| {
        folder.join(path).canonicalize().ok().is_some_and(|it| Some(it) == file.canonicalize().ok())
    })
}

/// `file` in its real folder, but still under its own name if it is a link.
pub fn locate_link(file: &Path) -> Option<PathBuf> {
    Some(file.parent()?.canonicalize().ok()?.join(file.file_name()?))
}

/// Whether Cargo, given `manifest` and no `--package`, works on its package and no other.
pub fn selects_its_package(manifest: &Path) -> bool {
    let table = read(manifest).unwrap_or_default();
    let default_members = table.get("workspace").and_then(|it| it.get("default-members"));
    table.contains_key("package") && default_members.is_none()
}

/// Cargo's argument that selects `package`, if its manifest does not.
/// A bare name would be ambiguous with a dependency of that name.
pub fn package_argument(package: &cargo_metadata::Package) -> Option<String> {
    // From Cargo 1.77, an id is also a specification. Before, it has spaces.
    let spec = match &package.id.repr {
        old if old.contains(' ') => format!("{}@{}", package.name, package.version),
        id => id.clone(),
    };
    (!selects_its_package(package.manifest_path.as_ref())).then(|| format!("--package={spec}"))
}

/// The root of the workspace that the package in `folder` may share with others.
pub fn shared_workspace(folder: &Path) -> Option<&Path> {
    let workspace_in = |folder: &Path| read(&folder.join("Cargo.toml"))?.remove("workspace");
    let (root, workspace) = folder.ancestors().find_map(|it| Some((it, workspace_in(it)?)))?;
    (root != folder || workspace.get("members").is_some()).then_some(root)
}

/// The lints that the package's `[lints.rust]` allows, and that would otherwise be errors.
pub fn allowed_lints(package: &Package) -> Vec<String> {
    let manifests = package
        .folder
        .iter()
        .flat_map(|folder| folder.ancestors())
        .map(|folder| folder.join("Cargo.toml"));
    let mut tables = manifests.filter_map(|path| read(&path));
    let Some(own) = tables.next() else { return Vec::new() };
    let mut lints = own.get("lints").cloned();
    if lints.as_ref().is_some_and(|lints| lints.get("workspace").is_some()) {
        lints = [own]
            .into_iter()
            .chain(tables)
            .find_map(|table| table.get("workspace")?.get("lints").cloned());
    }
    let levels = lints.iter().filter_map(|lints| lints.get("rust")?.as_table()).flatten();
    let allowed = levels.filter(|(_, level)| {
        matches!(level.get("level").unwrap_or(level).as_str(), Some("allow" | "warn"))
    });
    let names = allowed.map(|(lint, _)| lint.replace('-', "_"));
    names.filter(|lint| std_names::is_error_by_default(lint)).collect()
}

/// The folders of the packages that the one in `folder` is built from by path.
pub fn path_dependencies(folder: &Path) -> Vec<PathBuf> {
    let own = read(&folder.join("Cargo.toml")).unwrap_or_default();
    let root = shared_workspace(folder).unwrap_or(folder);
    let workspace = read(&root.join("Cargo.toml")).and_then(|mut it| it.remove("workspace"));
    let tables = ["dependencies", "build-dependencies"].map(|key| own.get(key)?.as_table());
    let folder_of = |(name, entry): (&String, &toml::Value)| match entry.get("workspace") {
        Some(_) => Some(
            root.join(workspace.as_ref()?.get("dependencies")?.get(name)?.get("path")?.as_str()?),
        ),
        None => Some(folder.join(entry.get("path")?.as_str()?)),
    };
    tables
        .into_iter()
        .flatten()
        .flatten()
        .filter_map(|it| folder_of(it)?.canonicalize().ok())
        .collect()
}

/// Reads a TOML list, or one value as a list of one.
pub fn one_or_many<'de, D: Deserializer<'de>, T: DeserializeOwned>(
    deserializer: D,
) -> Result<Option<Vec<T>>, D::Error> {
    let values = match toml::Value::deserialize(deserializer)? {
        toml::Value::Array(values) => values,
        value => vec![value],
    };
    let read = |value: toml::Value| {
        value.try_into().map_err(|error: toml::de::Error| de::Error::custom(error.message()))
    };
    values.into_iter().map(read).collect::<Result<_, _>>().map(Some)
}
