//! Small packages of our own, in the cache folder, through which Cargo resolves or builds just
//! one thing. None of them touches the project's `target` folder or its lock file.

use super::manifest;
use super::tool::Toolchain;
use crate::base::error::{Error, Result};
use crate::base::file::write_atomically;
use serde_json::json;
use std::fs;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::process::Command;

/// The name of a package that only holds dependencies.
pub const PACKAGE: &str = "snipbundle-scratch";

/// A project that Cargo has read: where it runs, and whose versions and patches hold.
#[derive(Clone, Debug)]
pub struct Workspace {
    pub toolchain: Toolchain,
    pub root: PathBuf,
}

pub struct Scratch {
    pub folder: PathBuf,
    workspace: Workspace,
}

pub fn cache_folder() -> PathBuf {
    dirs::cache_dir().unwrap_or_else(std::env::temp_dir).join("snipbundle")
}

/// The `target` folder that all of these packages share.
pub fn build_folder() -> PathBuf {
    cache_folder().join("build")
}

/// A file name for whatever `content` describes.
pub fn fingerprint(content: impl Hash) -> String {
    let mut hasher = DefaultHasher::new();
    (env!("CARGO_PKG_VERSION"), content).hash(&mut hasher);
    format!("{:016x}", hasher.finish())
}

/// `path` as a TOML string.
pub fn quoted(path: &Path) -> String {
    json!(dunce::simplified(path).to_string_lossy()).to_string()
}

impl Scratch {
    pub fn new(workspace: &Workspace, folder: PathBuf) -> Self {
        Self { folder, workspace: workspace.clone() }
    }

    /// An empty library with `dependencies`, which are lines of a manifest.
    pub fn depending_on(workspace: &Workspace, dependencies: &str) -> Result<Self> {
        let name = fingerprint((&workspace.root, dependencies));
        Self::named(workspace, &name, "edition = \"2021\"\n", dependencies)
    }

    /// The same in the folder `name`, with more `keys` under `[package]`.
    pub fn named(
        workspace: &Workspace,
        name: &str,
        keys: &str,
        dependencies: &str,
    ) -> Result<Self> {
        let scratch = Self::new(workspace, cache_folder().join("packages").join(name));
        scratch.write("lib.rs", b"")?;
        scratch.write_manifest(&format!(
            "[package]\nname = \"{PACKAGE}\"\nversion = \"0.0.0\"\n{keys}\
             [lib]\npath = \"lib.rs\"\n[dependencies]\n{dependencies}"
        ))?;
        Ok(scratch)
    }

    pub fn manifest(&self) -> PathBuf {
        self.folder.join("Cargo.toml")
    }

    pub fn lock_file(&self) -> PathBuf {
        self.folder.join("Cargo.lock")
    }

    /// Writes a file unless it is so already, as Cargo goes by the time of the last change.
    pub fn write(&self, name: impl AsRef<Path>, contents: &[u8]) -> Result<bool> {
        let path = self.folder.join(name);
        if fs::read(&path).is_ok_and(|old| old == contents) {
            return Ok(false);
        }
        let folder = path.parent().unwrap_or(&self.folder);
        fs::create_dir_all(folder).map_err(|cause| Error::io("create", folder, &cause))?;
        write_atomically(&path, contents).map(|()| true)
    }

    /// Writes `package` as a workspace of its own, with the project's patches and versions.
    pub fn write_manifest(&self, package: &str) -> Result<()> {
        let text = format!("{package}\n[workspace]\n{}", self.patches());
        self.write("Cargo.toml", text.as_bytes())?;
        let has_lock =
            manifest::read(&self.lock_file()).is_some_and(|it| it.contains_key("package"));
        if !has_lock {
            // If there is one, it is damaged.
            let _ = fs::remove_file(self.lock_file());
        }
        let Ok(lock) = fs::read(self.workspace.root.join("Cargo.lock")) else { return Ok(()) };
        // Cargo trims its copy, so a second one tells whether the project's has changed.
        if self.write("project.lock", &lock)? || !has_lock {
            self.write("Cargo.lock", &lock)?;
        }
        Ok(())
    }

    fn patches(&self) -> String {
        let root = &self.workspace.root;
        let table = manifest::read(&root.join("Cargo.toml")).unwrap_or_default();
        let mut text = String::new();
        for (source, patches) in
            table.get("patch").and_then(|it| it.as_table()).into_iter().flatten()
        {
            for (name, patch) in patches.as_table().into_iter().flatten() {
                text += &format!("[patch.{}.{}]\n", json!(source), json!(name));
                for (key, value) in patch.as_table().into_iter().flatten() {
                    match value.as_str() {
                        Some(path) if key == "path" => {
                            text += &format!("path = {}\n", quoted(&root.join(path)))
                        }
                        Some(value) => text += &format!("{key} = {}\n", json!(value)),
                        None => {}
                    }
                }
            }
        }
        text
    }
}

impl Workspace {
    /// A Cargo command that builds, with messages in JSON and its products in our own folder.
    pub fn build_command(&self, subcommand: &str, manifest: &Path) -> Command {
        self.build_command_for(subcommand, manifest, None)
    }

    /// The same for another `target`. Scripts run though no library compiles for want of its std.
    pub fn build_command_for(
        &self,
        subcommand: &str,
        manifest: &Path,
        target: Option<&str>,
    ) -> Command {
        let mut cargo = self.toolchain.cargo(subcommand, manifest);
        cargo.args(["--quiet", "--message-format=json-render-diagnostics", "--target-dir"]);
        cargo.arg(build_folder());
        match target {
            Some(target) => cargo.args(["--keep-going", "--target", target]),
            None => cargo.args(self.toolchain.host_argument()),
        };
        cargo.env("CARGO_PROFILE_DEV_DEBUG", "0").env("CARGO_INCREMENTAL", "0");
        cargo
    }
}
