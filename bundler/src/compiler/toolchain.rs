//! Finds a Rust that is installed. None is ever downloaded.

use super::Version;
use super::running::Running;
use crate::base::error::{Error, Result};
use std::env;
use std::hash::{Hash, Hasher};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

#[derive(Clone)]
pub struct Toolchain {
    /// Its name in rustup; None for whichever runs in `folder`.
    name: Option<String>,
    /// Where its tools run; None for the current folder.
    pub folder: Option<PathBuf>,
    pub version: Version,
    /// The output of `rustc -vV`.
    identity: String,
}

impl Hash for Toolchain {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (&self.name, &self.identity).hash(state);
    }
}

impl Toolchain {
    /// The one that runs in `folder`.
    pub fn own(folder: Option<&Path>) -> Result<Self> {
        VersionQuestion::ask(folder).answer()
    }

    /// The one of `version` in rustup, unless `RUSTC` has chosen a compiler.
    pub fn installed(version: Version, folder: Option<&Path>) -> Option<Self> {
        if env::var_os("RUSTC").is_some() {
            return None;
        }
        let listed = offline("rustup", folder).args(["toolchain", "list"]).output().ok()?;
        let listed = String::from_utf8_lossy(&listed.stdout);
        // `stable`, or a name of the user's, may be any version. The active one is `own`.
        let may_match = |name: &&str| match Version::parse(name) {
            Some(named) => named == version,
            None => !name.starts_with("nightly") && !name.starts_with("beta"),
        };
        let lines = listed.lines().filter(|line| !line.contains("(active"));
        let names = lines.filter_map(|line| line.split_whitespace().next()).filter(may_match);
        names
            .filter_map(|name| VersionQuestion::ask_of(Some(name), folder).answer().ok())
            .find(|toolchain| toolchain.version == version)
    }

    /// The system that it compiles for.
    pub fn host(&self) -> Option<&str> {
        crate::project::tool::host_in(&self.identity)
    }

    /// Its `rustc`, `cargo` or `clippy-driver`.
    pub fn tool(&self, program: &str) -> Command {
        tool(self.name.as_deref(), program, self.folder.as_deref())
    }
}

/// A `rustc -vV` under way. It takes as long as a small bundle does, so it can be asked first.
pub struct VersionQuestion {
    name: Option<String>,
    folder: Option<PathBuf>,
    rustc: Result<Running>,
}

impl VersionQuestion {
    /// Asks the toolchain that runs in `folder`.
    pub fn ask(folder: Option<&Path>) -> Self {
        Self::ask_of(None, folder)
    }

    fn ask_of(name: Option<&str>, folder: Option<&Path>) -> Self {
        let rustc = Running::start(tool(name, "rustc", folder).arg("-vV"));
        Self { name: name.map(str::to_owned), folder: folder.map(Path::to_owned), rustc }
    }

    pub(super) fn answer(self) -> Result<Toolchain> {
        let mut rustc = self.rustc?;
        let said = rustc.output_within(Duration::MAX)?;
        let identity = String::from_utf8_lossy(&said.stdout).into_owned();
        let version = release(&identity).filter(|_| said.status.success()).ok_or_else(|| {
            Error::new(format!("`{}` does not start", rustc.program.display()))
                .note(String::from_utf8_lossy(&said.stderr).trim())
                .help(
                    "install the toolchain that this folder asks for, or choose another with \
                     rust-toolchain.toml, `rustup override` or `RUSTUP_TOOLCHAIN`",
                )
        })?;
        Ok(Toolchain { name: self.name, folder: self.folder, version, identity })
    }
}

/// The version in the answer to `rustc -vV`.
pub fn release(identity: &str) -> Option<Version> {
    identity.lines().find_map(|line| Version::parse(line.strip_prefix("release:")?))
}

fn tool(toolchain: Option<&str>, program: &str, folder: Option<&Path>) -> Command {
    let Some(toolchain) = toolchain else {
        // `RUSTC` and `CARGO` name other programs, as they do for Cargo.
        return offline(env::var_os(program.to_uppercase()).unwrap_or(program.into()), folder);
    };
    let mut rustup = offline("rustup", folder);
    rustup.args(["run", toolchain, program]);
    rustup
}

fn offline(program: impl AsRef<Path>, folder: Option<&Path>) -> Command {
    // A relative path is from the current folder, and a bare name is on the PATH.
    let program = program.as_ref();
    let whole = std::path::absolute(program).ok().filter(|_| program.components().count() > 1);
    let mut command = Command::new(whole.as_deref().unwrap_or(program));
    command.env("RUSTUP_AUTO_INSTALL", "0").env("RUST_BACKTRACE", "0");
    if let Some(folder) = folder {
        command.current_dir(dunce::simplified(folder));
    }
    command
}
