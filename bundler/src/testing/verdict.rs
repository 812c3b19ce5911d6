//! Runs a program on one sample, as a judge would.

use super::compare::{Difference, Tolerance, first_difference};
use super::execute::{Conditions, Ending, execute};
use super::samples::Sample;
use crate::base::error::Result;
use crate::base::file;
use std::path::Path;
use std::process::ExitStatus;
use std::time::Duration;

/// Output is endless once it is this much longer than twice the answer.
const SPARE_OUTPUT_BYTES: usize = 64 << 20;
/// How much of the end of standard error is kept.
const ERROR_BYTES: usize = 1 << 14;

#[derive(Clone, Copy)]
pub struct Rules {
    pub time_limit: Duration,
    /// Overrides the sample's own.
    pub tolerance: Option<Tolerance>,
}

pub enum Verdict {
    Passed,
    /// The program ended well, and the sample has no answer to compare with.
    NoAnswer,
    Wrong(Difference),
    Crashed(ExitStatus),
    OutOfTime,
    EndlessOutput,
}

pub struct Outcome {
    pub verdict: Verdict,
    pub time: Duration,
    pub input: String,
    pub output: String,
    /// The end of its standard error.
    pub errors: Vec<u8>,
}

pub fn try_sample(program: &Path, sample: &Sample, rules: Rules) -> Result<Outcome> {
    let input = sample.input.read()?;
    let answer = sample.answer.as_ref().map(|answer| answer.read()).transpose()?;
    // A program that writes files must not write over the user's.
    let folder = file::scratch_folder()?;
    let conditions = Conditions {
        input: Some(input.as_bytes().into()),
        output_limit: Some(SPARE_OUTPUT_BYTES + 2 * answer.as_ref().map_or(0, String::len)),
        time_limit: Some(rules.time_limit),
        folder: Some(folder.path()),
    };
    let mut errors = Vec::new();
    let run = execute(program, &conditions, |bytes| {
        errors.extend(bytes);
        errors.drain(..errors.len().saturating_sub(ERROR_BYTES));
    })?;
    let output = String::from_utf8_lossy(&run.output).into_owned();
    let tolerance = rules.tolerance.or(sample.tolerance);
    let verdict = match (run.ending, answer) {
        (Ending::OutOfTime, _) => Verdict::OutOfTime,
        (Ending::TooMuchOutput, _) => Verdict::EndlessOutput,
        (Ending::Exited(status), _) if !status.success() => Verdict::Crashed(status),
        (Ending::Exited(_), None) => Verdict::NoAnswer,
        (Ending::Exited(_), Some(answer)) => {
            first_difference(&answer, &output, tolerance).map_or(Verdict::Passed, Verdict::Wrong)
        }
    };
    Ok(Outcome { verdict, time: run.time, input, output, errors })
}

impl Verdict {
    pub fn label(&self) -> &'static str {
        match self {
            Self::Passed => "passed",
            Self::NoAnswer => "no answer",
            Self::Wrong(_) => "wrong answer",
            Self::Crashed(_) => "runtime error",
            Self::OutOfTime => "time limit",
            Self::EndlessOutput => "endless output",
        }
    }
}
