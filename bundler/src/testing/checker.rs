//! Asks a program whether an output is right.

use super::executable::Executable;
use super::execute::{Ending, Limits, Run, execute};
use crate::base::error::{Error, Result};
use crate::base::file;
use std::fs;
use std::path::{Path, PathBuf};

/// testlib's codes for a wrong answer, a wrong format, extra output, partial points and an early end.
const REJECTIONS: [i32; 5] = [1, 2, 4, 7, 8];
/// What Kattis's and DOMjudge's validators exit with, to accept and to reject.
const KATTIS_CODES: [i32; 2] = [42, 43];
const RUST_PANIC: i32 = 101;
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
    Accepted(String),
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
        let ruling = ruling("checker", &self.program, &self.convention, &run);
        let is_testlibs = matches!(self.convention, Convention::Testlib);
        if is_testlibs && matches!(ruling, Ruling::Accepted(_)) && is_cms_score(&run) {
            return Ok(Ruling::Broken(other_convention(
                "checker",
                &self.program,
                "CMS",
                "prints a score from 0 to 1",
            )));
        }
        Ok(ruling)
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
    let errors = program.readable(&run.errors);
    let message = String::from_utf8_lossy(&run.output).into_owned() + &errors;
    let code = if let Ending::Exited(status) = run.ending { status.code() } else { None };
    let is_testlibs = matches!(convention, Convention::Testlib);
    let is_rejection = |code: i32| match is_testlibs {
        true => REJECTIONS.contains(&code),
        false => !NOT_RUN.contains(&code),
    };
    // testlib's `_pc(N)` exits with N, so with 0 for no points.
    let is_partial = errors.lines().any(|line| line.starts_with("partially correct"));
    match code {
        Some(_) if is_partial => Ruling::Rejected(message),
        _ if has_succeeded(run) => Ruling::Accepted(message),
        Some(0) if has_failed_assert(&errors) => Ruling::Rejected(message),
        Some(code) if code != 0 && is_rejection(code) && !is_python_failure(&errors) => {
            Ruling::Rejected(message)
        }
        Some(code) if KATTIS_CODES.contains(&code) => {
            let sign = format!("exits with {code}");
            Ruling::Broken(other_convention(role, program, "Kattis", &sign))
        }
        _ => Ruling::Broken(broken(role, program, run).help(
            "it must exit with 0 to accept and with 1 to reject, also if the output is malformed",
        )),
    }
}

/// In Python, Java and Rust, a program whose thread has died may still exit with 0.
pub(super) fn has_succeeded(run: &Run) -> bool {
    let is_death = |line: &str| {
        line.starts_with("Exception in thread ")
            || line.starts_with("thread '") && line.contains(" panicked at ")
    };
    run.ending.is_success() && !String::from_utf8_lossy(&run.errors).lines().any(is_death)
}

/// Whether a program that has not succeeded was stopped by a fault, and chose no exit code.
pub(super) fn has_crashed(run: &Run, errors: &str) -> bool {
    let Ending::Exited(status) = run.ending else { return true };
    match status.code() {
        None | Some(0 | RUST_PANIC) => true,
        Some(code) => code == 1 && is_python_failure(errors),
    }
}

fn has_failed_assert(errors: &str) -> bool {
    errors.lines().any(|line| line.starts_with("AssertionError"))
}

/// Python exits with 1 after any exception. Only a failed `assert` is meant as a rejection.
fn is_python_failure(errors: &str) -> bool {
    let is_sign = |line: &str| {
        line.starts_with("  File \"")
            || line.starts_with("SyntaxError: ")
            || line.contains(": can't open file ")
    };
    errors.lines().any(is_sign) && !has_failed_assert(errors)
}

/// CMS's checkers exit with 0 whatever they find. A lone `1` may be any checker's count, and is full marks.
fn is_cms_score(run: &Run) -> bool {
    let output = String::from_utf8_lossy(&run.output);
    let is_score = output.trim().parse().is_ok_and(|score: f64| (0.0..=1.0).contains(&score));
    is_score && (output.trim() != "1" || run.errors.starts_with(b"translate:"))
}

fn other_convention(role: &str, program: &Executable, judge: &str, sign: &str) -> Error {
    let arguments = if role == "checker" { "INPUT OUTPUT ANSWER" } else { "INPUT LOG [ANSWER]" };
    Error::new(format!(
        "the {role} `{}` {sign}, so it seems to follow {judge}'s convention",
        program.name
    ))
    .note(format!(
        "it is called as testlib's are, with the files {arguments}; {judge} gives others"
    ))
    .help("wrap it in a script that exits with 0 to accept and with 1 to reject")
}

/// The error for a program other than the solution that has failed.
pub(super) fn broken(role: &str, program: &Executable, run: &Run) -> Error {
    let cause = match run.ending.is_success() {
        true => "one of its threads died".to_owned(),
        false => run.ending.to_string(),
    };
    let error = Error::new(format!("the {role} `{}` is broken: {cause}", program.name));
    match program.readable(&run.errors).trim() {
        "" => error,
        errors => error.note(format!("it wrote:\n{errors}")),
    }
}
