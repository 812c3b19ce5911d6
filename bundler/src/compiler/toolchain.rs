//! Finds a Rust that is installed. None is ever downloaded.

use super::Version;
use crate::base::error::{Error, Result};
use crate::base::reaper;
use std::hash::{Hash, Hasher};
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};
use std::sync::mpsc;
use std::time::Duration;
use std::{env, thread};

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
        Self::probe(None, folder)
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
            .filter_map(|name| Self::probe(Some(name.to_owned()), folder).ok())
            .find(|toolchain| toolchain.version == version)
    }

    fn probe(name: Option<String>, folder: Option<&Path>) -> Result<Self> {
        let mut rustc = tool(name.as_deref(), "rustc", folder);
        let said = output(rustc.arg("-vV"))?;
        let identity = String::from_utf8_lossy(&said.stdout).into_owned();
        let version = release(&identity).filter(|_| said.status.success()).ok_or_else(|| {
            Error::new(format!("`{}` does not start", rustc.get_program().display()))
                .note(String::from_utf8_lossy(&said.stderr).trim())
                .help(
                    "install the toolchain that this folder asks for, or choose another with \
                     rust-toolchain.toml, `rustup override` or `RUSTUP_TOOLCHAIN`",
                )
        })?;
        Ok(Self { name, folder: folder.map(Path::to_owned), version, identity })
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

/// Runs one of Rust's tools to its end, or to ours.
pub fn output(command: &mut Command) -> Result<Output> {
    output_within(command, Duration::MAX)
}

/// The same, for at most `limit`.
pub fn output_within(command: &mut Command, limit: Duration) -> Result<Output> {
    command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = reaper::spawn(command).map_err(|cause| cannot_run(command, &cause))?;
    let (stdout, stderr) = (collect(child.stdout.take()), collect(child.stderr.take()));
    let stderr = stderr.recv_timeout(limit).inspect_err(|_| _ = child.kill());
    let status = child.wait();
    reaper::release(&child);
    let status = status.map_err(|cause| cannot_run(command, &cause))?;
    let stderr = stderr.map_err(|_| {
        Error::new(format!("rustc was stopped after {limit:?}; `--check` waits for it"))
    })?;
    Ok(Output { status, stdout: stdout.recv().unwrap_or_default(), stderr })
}

/// Sends all that comes through `pipe`, once that closes.
fn collect(pipe: Option<impl Read + Send + 'static>) -> mpsc::Receiver<Vec<u8>> {
    let (sender, receiver) = mpsc::channel();
    thread::spawn(move || {
        let mut bytes = Vec::new();
        pipe.map(|mut pipe| pipe.read_to_end(&mut bytes));
        sender.send(bytes)
    });
    receiver
}

fn cannot_run(command: &Command, cause: &io::Error) -> Error {
    Error::new(format!("cannot run `{}`: {cause}", command.get_program().display()))
        .help("install Rust; `--check`, `--run` and `--test` need it")
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    #[test]
    fn a_tool_is_stopped_at_the_limit() {
        let stopped = output_within(Command::new("sleep").arg("1000"), Duration::from_millis(20));
        assert!(stopped.unwrap_err().message().contains("stopped after 20ms"));
    }
}
