//! Finds a Rust that is installed. None is ever downloaded.

use super::Version;
use crate::base::error::{Error, Result};
use std::io::{self, Read};
use std::process::{Command, Output, Stdio};
use std::sync::mpsc;
use std::time::Duration;
use std::{env, thread};

#[derive(Clone, Hash)]
pub struct Toolchain {
    /// Its name in rustup; None for whichever runs in the current folder.
    name: Option<String>,
    pub version: Version,
    /// The output of `rustc -vV`.
    identity: String,
}

impl Toolchain {
    /// The one that runs in the current folder.
    pub fn own() -> Result<Self> {
        Self::probe(None)
    }

    /// The one of `version` in rustup, unless `RUSTC` has chosen a compiler.
    pub fn installed(version: Version) -> Option<Self> {
        if env::var_os("RUSTC").is_some() {
            return None;
        }
        let listed = offline("rustup").args(["toolchain", "list"]).output().ok()?;
        let listed = String::from_utf8_lossy(&listed.stdout);
        // `stable`, or a name of the user's, may be any version. The active one is `own`.
        let may_match = |name: &&str| match Version::parse(name) {
            Some(named) => named == version,
            None => !name.starts_with("nightly") && !name.starts_with("beta"),
        };
        let lines = listed.lines().filter(|line| !line.contains("(active"));
        let names = lines.filter_map(|line| line.split_whitespace().next()).filter(may_match);
        names
            .filter_map(|name| Self::probe(Some(name.to_owned())).ok())
            .find(|toolchain| toolchain.version == version)
    }

    fn probe(name: Option<String>) -> Result<Self> {
        let mut rustc = tool(name.as_deref(), "rustc");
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
        Ok(Self { name, version, identity })
    }

    /// The system that it compiles for.
    pub fn host(&self) -> Option<&str> {
        crate::project::tool::host_in(&self.identity)
    }

    /// Its `rustc`, `cargo` or `clippy-driver`.
    pub fn tool(&self, program: &str) -> Command {
        tool(self.name.as_deref(), program)
    }
}

/// The version in the answer to `rustc -vV`.
pub fn release(identity: &str) -> Option<Version> {
    identity.lines().find_map(|line| Version::parse(line.strip_prefix("release:")?))
}

fn tool(toolchain: Option<&str>, program: &str) -> Command {
    let Some(toolchain) = toolchain else {
        // `RUSTC` and `CARGO` name other programs, as they do for Cargo.
        return offline(env::var_os(program.to_uppercase()).unwrap_or(program.into()));
    };
    let mut rustup = offline("rustup");
    rustup.args(["run", toolchain, program]);
    rustup
}

fn offline(program: impl AsRef<std::ffi::OsStr>) -> Command {
    let mut command = Command::new(program);
    command.env("RUSTUP_AUTO_INSTALL", "0").env("RUST_BACKTRACE", "0");
    command
}

/// Runs one of Rust's tools to its end.
pub fn output(command: &mut Command) -> Result<Output> {
    command.output().map_err(|cause| cannot_run(command, &cause))
}

/// Runs a tool for at most `limit`, and collects only its standard error.
pub fn output_within(command: &mut Command, limit: Duration) -> Result<Output> {
    command.stdin(Stdio::null()).stdout(Stdio::null()).stderr(Stdio::piped());
    let mut child = command.spawn().map_err(|cause| cannot_run(command, &cause))?;
    let (pipe, (sender, receiver)) = (child.stderr.take(), mpsc::channel());
    thread::spawn(move || {
        let mut bytes = Vec::new();
        pipe.map(|mut pipe| pipe.read_to_end(&mut bytes));
        sender.send(bytes)
    });
    let stderr = receiver.recv_timeout(limit).inspect_err(|_| _ = child.kill());
    let status = child.wait().map_err(|cause| cannot_run(command, &cause))?;
    let stderr = stderr.map_err(|_| {
        Error::new(format!("rustc was stopped after {limit:?}; `--check` waits for it"))
    })?;
    Ok(Output { status, stdout: Vec::new(), stderr })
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
