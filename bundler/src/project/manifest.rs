//! What can be told from `Cargo.toml` without running Cargo.

use super::Package;
use crate::base::text::decode;
use crate::resolve::std_names;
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
    targets
        .filter_map(|target| target.get("path")?.as_str())
        .any(|path| folder.join(path).canonicalize().is_ok_and(|target| target == file))
}

/// Whether the workspace uses the first feature resolver, under which development
/// dependencies turn features on for every build.
pub fn uses_first_resolver(workspace_manifest: &Path) -> bool {
    let table = read(workspace_manifest).unwrap_or_default();
    let key = |section: &str, key: &str| table.get(section)?.get(key);
    match key("workspace", "resolver").or(key("package", "resolver")) {
        Some(resolver) => resolver.as_str() == Some("1"),
        None => key("package", "edition")
            .is_none_or(|edition| matches!(edition.as_str(), Some("2015" | "2018"))),
    }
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
