//! Runs Cargo and rustc as they would run in a project's folder.

use super::config::Config;
use std::collections::BTreeMap;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::Arc;

#[derive(Clone, Debug)]
pub struct Toolchain {
    /// Cargo and rustup look upward from here for their settings.
    pub folder: PathBuf,
    /// The variables under `[env]` in Cargo's settings.
    pub variables: Arc<BTreeMap<String, String>>,
    has_target: bool,
}

impl Toolchain {
    pub fn new(folder: &Path) -> Self {
        let config = Config::of(folder);
        Self {
            folder: folder.to_owned(),
            variables: config.variables().into(),
            has_target: config.has_target(),
        }
    }

    /// Cargo's argument that overrides a `build.target`, as a bundle is compiled for this machine.
    pub fn host_argument(&self) -> Option<String> {
        let identity = self.has_target.then(|| output_of(self.rustc().arg("-vV")))?.ok()?;
        Some(format!("--target={}", host_in(&identity)?))
    }

    pub fn cargo(&self, subcommand: &str, manifest: &Path) -> Command {
        let mut cargo = self.command("CARGO", "cargo");
        // Cargo cannot match a workspace's globs below a `\\?\` path.
        cargo
            .args([subcommand, "--color=never", "--manifest-path"])
            .arg(dunce::simplified(manifest));
        cargo
    }

    /// Cargo, with no subcommand.
    pub fn cargo_alone(&self) -> Command {
        self.command("CARGO", "cargo")
    }

    pub fn rustc(&self) -> Command {
        self.command("RUSTC", "rustc")
    }

    fn command(&self, variable: &str, program: &str) -> Command {
        let mut command =
            Command::new(std::env::var_os(variable).unwrap_or(OsString::from(program)));
        // A toolchain that the project pins is not worth a download.
        command.env("RUSTUP_AUTO_INSTALL", "0").env("RUST_BACKTRACE", "0");
        command.current_dir(dunce::simplified(&self.folder)).stdin(Stdio::null());
        command
    }
}

/// The target triple in the answer to `rustc -vV`.
pub fn host_in(identity: &str) -> Option<&str> {
    identity.lines().find_map(|line| line.strip_prefix("host:")).map(str::trim)
}

/// What `command` prints, or else its complaint.
pub fn output_of(command: &mut Command) -> Result<String, String> {
    let program = command.get_program().to_string_lossy().into_owned();
    let output = command.output().map_err(|cause| format!("cannot run `{program}`: {cause}"))?;
    if output.status.success() {
        Ok(String::from_utf8_lossy(&output.stdout).into_owned())
    } else {
        Err(String::from_utf8_lossy(&output.stderr).trim().to_owned())
    }
}

/// Runs Cargo, and after a failure again with `--offline`, as the crates may be downloaded already.
pub fn output_even_offline(command: &mut Command) -> Result<String, String> {
    output_of(command).or_else(|complaint| output_of(command.arg("--offline")).or(Err(complaint)))
}
