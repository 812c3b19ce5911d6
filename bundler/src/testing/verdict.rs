//! Runs a program on one input, as a judge would.

use super::checker::{Checker, Ruling, save};
use super::compare::{Comparison, Difference, first_difference, has_same_lines};
use super::dialogue::Dialogue;
use super::executable::Executable;
use super::execute::{Ending, Limits, Run, execute};
use super::interactor::{Interaction, Session};
use super::problem::Problem;
use crate::base::error::{Error, Result};
use crate::base::file;
use std::fs;
use std::time::Duration;

/// Output is endless once it is this much longer than twice the answer.
const SPARE_OUTPUT_BYTES: usize = 64 << 20;

#[derive(Clone, Copy)]
pub struct Rules<'a> {
    pub time_limit: Duration,
    pub memory_limit: Option<u64>,
    pub stack: u64,
    pub comparison: Comparison,
    /// Whether an output may differ from the answer.
    pub any_answer: bool,
    pub checker: Option<&'a Checker>,
    pub interactor: Option<&'a Executable>,
    /// For the names of its files.
    pub problem: &'a Problem,
}

pub struct Case {
    pub input: String,
    pub answer: Option<String>,
}

impl Case {
    /// As a sample with these bytes would be read.
    pub fn of(input: &[u8], answer: Option<&[u8]>) -> Self {
        let as_saved = |bytes| {
            let mut text = String::from_utf8_lossy(bytes).replace("\r\n", "\n");
            if !text.is_empty() && !text.ends_with('\n') {
                text.push('\n');
            }
            text
        };
        Self { input: as_saved(input), answer: answer.map(as_saved) }
    }
}

pub enum Verdict {
    Passed,
    /// The program ended well, and there is no answer to compare with.
    NoAnswer,
    /// The output is not the answer, which the rules allow.
    OtherAnswer,
    Wrong(Difference),
    /// By the checker or the interactor, with this message.
    Rejected(String),
    /// The program did not end well.
    Failed(Ending),
    /// The checker or the interactor is broken.
    NotJudged(Error),
}

pub struct Outcome {
    pub verdict: Verdict,
    pub time: Duration,
    pub memory: Option<u64>,
    pub output: String,
    /// The end of its standard error.
    pub errors: String,
    pub dialogue: Option<Dialogue>,
    /// What the checker and the interactor said as they accepted.
    pub remark: String,
    /// Why a judge might refuse what has passed.
    pub doubt: Option<String>,
}

/// A quick build that passes a limit is tried again as the judge builds it.
pub fn try_case(solution: &Executable, case: &Case, rules: Rules) -> Result<Outcome> {
    let outcome = try_once(solution.best(), case, rules)?;
    let is_over_a_limit = matches!(
        outcome.verdict,
        Verdict::Failed(Ending::OutOfTime | Ending::OutOfMemory | Ending::StackOverflow)
    );
    if is_over_a_limit && solution.upgrade()? {
        return try_once(solution.best(), case, rules);
    }
    Ok(outcome)
}

fn try_once(solution: &Executable, case: &Case, rules: Rules) -> Result<Outcome> {
    let answer = case.answer.as_deref();
    let limits = Limits {
        output: Some(SPARE_OUTPUT_BYTES + 2 * answer.map_or(0, str::len)),
        time: Some(rules.time_limit),
        memory: rules.memory_limit,
        stack: rules.stack,
    };
    let outcome = |(verdict, remark), run: &Run, output| Outcome {
        verdict,
        remark,
        time: run.time,
        memory: run.memory,
        output,
        errors: solution.readable(&run.errors),
        dialogue: None,
        doubt: None,
    };
    if let Some(interactor) = rules.interactor {
        let session = Session { solution, interactor, input: &case.input, answer };
        let Interaction { solution: run, ruling, dialogue, log } = session.run(limits)?;
        let verdict = match ruling {
            Some(Ruling::Accepted(first)) if rules.checker.is_some() => {
                let (verdict, second) = judge(&log, case, rules)?;
                (verdict, format!("{}\n{second}", first.trim_end()))
            }
            Some(ruling) => verdict_of(ruling),
            None => (Verdict::Failed(run.ending), String::new()),
        };
        return Ok(Outcome { dialogue: Some(dialogue), ..outcome(verdict, &run, String::new()) });
    }
    let (run, missing_file) = solve(solution, &case.input, rules.problem, limits)?;
    let output = String::from_utf8_lossy(&run.output).into_owned();
    let verdict = match run.ending.is_success() {
        true => judge(&output, case, rules)?,
        false => (Verdict::Failed(run.ending), String::new()),
    };
    let has_other_lines = matches!(verdict, (Verdict::Passed, _))
        && rules.checker.is_none()
        && answer.is_some_and(|answer| !has_same_lines(answer, &output));
    let doubt = match missing_file {
        Some(name) => {
            Some(format!("the problem wants the output in `{name}`, which was not written"))
        }
        None => has_other_lines
            .then(|| "the line breaks differ from the answer's, which some judges refuse".into()),
    };
    Ok(Outcome { doubt, ..outcome(verdict, &run, output) })
}

/// Runs `program` with the problem's files. Also gives the output file that it has not written.
pub(super) fn solve<'a>(
    program: &Executable,
    input: &str,
    problem: &'a Problem,
    limits: Limits,
) -> Result<(Run, Option<&'a String>)> {
    // A program that writes files must not write over the user's.
    let (folder, mut command) = (file::scratch_folder()?, program.command());
    if let Some(name) = &problem.input_file {
        save(folder.path(), name, input)?;
    }
    let run = execute(command.current_dir(&folder), Some(input.as_bytes().into()), limits, |_| {})?;
    let name = problem.output_file.as_ref();
    Ok(match name.and_then(|name| fs::read(folder.path().join(name)).ok()) {
        Some(output) => (Run { output, ..run }, None),
        None => (run, name),
    })
}

/// The verdict, and the remark of a checker that accepts.
fn judge(output: &str, case: &Case, rules: Rules) -> Result<(Verdict, String)> {
    let answer = case.answer.as_deref();
    if let Some(checker) = rules.checker {
        return checker.ask(&case.input, output, answer.unwrap_or(""), rules.stack).map(verdict_of);
    }
    let verdict = match answer.map(|answer| first_difference(answer, output, rules.comparison)) {
        None => Verdict::NoAnswer,
        Some(None) => Verdict::Passed,
        Some(Some(_)) if rules.any_answer => Verdict::OtherAnswer,
        Some(Some(difference)) => Verdict::Wrong(difference),
    };
    Ok((verdict, String::new()))
}

fn verdict_of(ruling: Ruling) -> (Verdict, String) {
    match ruling {
        Ruling::Accepted(remark) => (Verdict::Passed, remark),
        Ruling::Rejected(message) => (Verdict::Rejected(message), String::new()),
        Ruling::Broken(error) => (Verdict::NotJudged(error), String::new()),
    }
}

impl Verdict {
    pub fn label(&self) -> &'static str {
        match self {
            Self::Passed => "passed",
            Self::NoAnswer => "no answer",
            Self::OtherAnswer => "other answer",
            Self::Wrong(_) | Self::Rejected(_) => "wrong answer",
            Self::Failed(Ending::Exited(_)) => "runtime error",
            Self::Failed(Ending::StackOverflow) => "stack overflow",
            Self::Failed(Ending::OutOfTime) => "time limit",
            Self::Failed(Ending::OutOfMemory) => "memory limit",
            Self::Failed(Ending::TooMuchOutput) => "endless output",
            Self::NotJudged(_) => "not judged",
        }
    }

    /// Whether the solution is at fault.
    pub fn is_failure(&self) -> bool {
        matches!(self, Self::Wrong(_) | Self::Rejected(_) | Self::Failed(_))
    }
}
