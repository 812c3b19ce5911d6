//! Runs one of Rust's tools, and collects what it prints.

use crate::base::error::{Error, Result};
use crate::base::reaper;
use std::ffi::{OsStr, OsString};
use std::io::{self, Read};
use std::process::{Child, Command, Output, Stdio};
use std::sync::mpsc;
use std::thread;
use std::time::Duration;

/// Runs `command` to its end, or to ours.
pub fn output(command: &mut Command) -> Result<Output> {
    Running::start(command)?.output_within(Duration::MAX)
}

/// A tool that has started. Dropping this ends it.
pub struct Running {
    pub program: OsString,
    child: Child,
}

impl Running {
    pub fn start(command: &mut Command) -> Result<Self> {
        let program = command.get_program().to_owned();
        command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let child = reaper::spawn(command).map_err(|cause| cannot_run(&program, &cause))?;
        Ok(Self { program, child })
    }

    /// Waits for its end, for at most `limit`.
    pub fn output_within(&mut self, limit: Duration) -> Result<Output> {
        let (stdout, stderr) =
            (collect(self.child.stdout.take()), collect(self.child.stderr.take()));
        let stderr = stderr.recv_timeout(limit).map_err(|_| {
            Error::new(format!("rustc was stopped after {limit:?}; `--check` waits for it"))
        })?;
        let status = self.child.wait().map_err(|cause| cannot_run(&self.program, &cause))?;
        // A child of the tool's may still hold the pipe open.
        reaper::release(&self.child);
        Ok(Output { status, stdout: stdout.recv().unwrap_or_default(), stderr })
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        let _ = self.child.kill().and_then(|()| self.child.wait());
        reaper::release(&self.child);
    }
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

fn cannot_run(program: &OsStr, cause: &io::Error) -> Error {
    Error::new(format!("cannot run `{}`: {cause}", program.display()))
        .help("install Rust; `--check`, `--run` and `--test` need it")
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    fn sleep() -> Running {
        Running::start(Command::new("sleep").arg("1000")).unwrap()
    }

    #[test]
    fn a_tool_that_nobody_waits_for_is_ended() {
        let id = rustix::process::Pid::from_child(&sleep().child);
        assert!(rustix::process::test_kill_process(id).is_err());
    }

    #[test]
    fn a_tool_is_stopped_at_the_limit() {
        let stopped = sleep().output_within(Duration::from_millis(20));
        assert!(stopped.unwrap_err().message().contains("stopped after 20ms"));
    }
}
