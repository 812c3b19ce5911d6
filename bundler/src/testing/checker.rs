//! Asks a program whether an output is right.

use super::executable::Executable;
use super::execute::{Ending, Limits, Run, execute};
use crate::base::error::{Error, Result};
use crate::base::file;
use std::fs;
use std::path::{Path, PathBuf};

/// testlib's codes for a wrong answer, a wrong format, extra output, partial points and an early end.
const REJECTIONS: [i32; 5] = [1, 2, 4, 7, 8];
/// A shell's codes for a command that it cannot run.
const NOT_RUN: [i32; 2] = [126, 127];

pub struct Checker {
    pub program: Executable,
    pub convention: Convention,
}

pub enum Convention {
    /// `CHECKER INPUT OUTPUT ANSWER`
    Testlib,
    /// `CHECKER INPUT OUTPUT`
    Cph,
    /// The paths are in variables, and it runs in this folder.
    Compete(PathBuf),
}

/// What a checker or an interactor has decided, with its message.
pub enum Ruling {
    Accepted,
    Rejected(String),
    Broken(Error),
}

impl Checker {
    pub fn ask(&self, input: &str, output: &str, answer: &str, stack: u64) -> Result<Ruling> {
        let folder = file::scratch_folder()?;
        let input = save(folder.path(), "input", input)?;
        let output = save(folder.path(), "output", output)?;
        let answer = save(folder.path(), "answer", answer)?;
        let mut command = self.program.command();
        match &self.convention {
            Convention::Testlib => command.args([input, output, answer]),
            Convention::Cph => command.args([input, output]),
            Convention::Compete(home) => command.current_dir(home).envs([
                ("INPUT", input),
                ("ACTUAL_OUTPUT", output),
                ("EXPECTED_OUTPUT", answer),
            ]),
        };
        let run = execute(&mut command, Some([].into()), Limits::of_helper(stack), |_| {})?;
        Ok(ruling("checker", &self.program, &self.convention, &run))
    }
}

pub(super) fn save(folder: &Path, name: &str, text: &str) -> Result<PathBuf> {
    let path = folder.join(name);
    fs::write(&path, text).map_err(|cause| Error::io("write", &path, &cause))?;
    Ok(path)
}

pub(super) fn ruling(
    role: &str,
    program: &Executable,
    convention: &Convention,
    run: &Run,
) -> Ruling {
    if run.ending.is_success() {
        return Ruling::Accepted;
    }
    let errors = program.readable(&run.errors);
    let is_rejection = |code: i32| match convention {
        Convention::Testlib => REJECTIONS.contains(&code),
        Convention::Cph | Convention::Compete(_) => !NOT_RUN.contains(&code),
    };
    match run.ending {
        Ending::Exited(status)
            if status.code().is_some_and(is_rejection) && !is_python_failure(&errors) =>
        {
            Ruling::Rejected(String::from_utf8_lossy(&run.output).into_owned() + &errors)
        }
        _ => Ruling::Broken(broken(role, program, run).help(
            "it must exit with 0 to accept and with 1 to reject, also if the output is malformed",
        )),
    }
}

/// Python exits with 1 after any exception. Only a failed `assert` is meant as a rejection.
fn is_python_failure(errors: &str) -> bool {
    errors.lines().any(|line| line.starts_with("  File \""))
        && !errors.lines().any(|line| line.starts_with("AssertionError"))
}

/// The error for a program other than the solution that has failed.
pub(super) fn broken(role: &str, program: &Executable, run: &Run) -> Error {
    let error = Error::new(format!("the {role} `{}` is broken: {}", program.name, run.ending));
    match program.readable(&run.errors).trim() {
        "" => error,
        errors => error.note(format!("it wrote:\n{errors}")),
    }
}
