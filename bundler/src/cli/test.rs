//! `--test`: the compiled bundle, on each sample.

use super::samples::Sample;
use super::samples::compare::{Difference, Tolerance, first_difference};
use super::settings::Settings;
use crate::base::console::say;
use crate::base::error::{Error, Result};
use crate::base::file;
use crate::compiler::execute::{Conditions, Ending, execute};
use crate::compiler::{Program, Source, Tracer};
use std::process::ExitStatus;
use std::time::Duration;

/// Output is endless once it is this much longer than twice the answer.
const SPARE_OUTPUT_BYTES: usize = 64 << 20;
/// How much of the end of standard error is kept.
const ERROR_BYTES: usize = 1 << 14;
const SHOWN_LINES: usize = 12;
const SHOWN_CHARS: usize = 160;

enum Verdict {
    Passed,
    /// The program ended well, and the sample has no answer to compare with.
    NoAnswer,
    Wrong(Difference),
    Crashed(ExitStatus),
    OutOfTime,
    EndlessOutput,
}

struct Outcome {
    verdict: Verdict,
    time: Duration,
    input: String,
    output: String,
    errors: String,
}

/// Shows each sample's verdict, and fails unless they pass.
pub fn test(
    program: &Program,
    source: Source,
    samples: &[Sample],
    settings: &Settings,
) -> Result<()> {
    let width = samples.iter().map(|sample| sample.name.chars().count()).max().unwrap_or(0);
    let (mut passed, mut failed) = (0, 0);
    for sample in samples {
        let outcome = try_sample(program, source, sample, settings)?;
        let (name, label, time) = (&sample.name, outcome.verdict.label(), outcome.time.as_millis());
        say(format_args!("{name:width$}  {label:14} {time:>5} ms"));
        outcome.show_details();
        match outcome.verdict {
            Verdict::Passed => passed += 1,
            Verdict::NoAnswer => {}
            _ => failed += 1,
        }
    }
    let count = format!("{} sample{}", samples.len(), if samples.len() == 1 { "" } else { "s" });
    if failed > 0 {
        return Err(Error::new(format!("{failed} of {count} failed")));
    }
    if passed == 0 {
        return Err(Error::new("no sample has an answer to compare with")
            .help("save the answer to `NAME.in` as `NAME.out` or `NAME.ans`"));
    }
    say(format_args!("{passed} of {count} passed"));
    Ok(())
}

fn try_sample(
    program: &Program,
    source: Source,
    sample: &Sample,
    settings: &Settings,
) -> Result<Outcome> {
    let input = sample.input.read()?;
    let answer = sample.answer.as_ref().map(|answer| answer.read()).transpose()?;
    // A program that writes files must not write over the user's.
    let folder = file::scratch_folder()?;
    let conditions = Conditions {
        input: Some(input.as_bytes().into()),
        output_limit: Some(SPARE_OUTPUT_BYTES + 2 * answer.as_ref().map_or(0, String::len)),
        time_limit: Some(settings.sample_limit),
        folder: Some(folder.path()),
    };
    let mut errors = Vec::new();
    let run = execute(program, &conditions, |bytes| {
        errors.extend(bytes);
        errors.drain(..errors.len().saturating_sub(ERROR_BYTES));
    })?;
    let output = String::from_utf8_lossy(&run.output).into_owned();
    let tolerance = settings.tolerance.map(Tolerance::either).or(sample.tolerance);
    let verdict = match (run.ending, answer) {
        (Ending::OutOfTime, _) => Verdict::OutOfTime,
        (Ending::TooMuchOutput, _) => Verdict::EndlessOutput,
        (Ending::Exited(status), _) if !status.success() => Verdict::Crashed(status),
        (Ending::Exited(_), None) => Verdict::NoAnswer,
        (Ending::Exited(_), Some(answer)) => {
            first_difference(&answer, &output, tolerance).map_or(Verdict::Passed, Verdict::Wrong)
        }
    };
    let mut tracer = Tracer::new(source);
    if matches!(verdict, Verdict::Passed) {
        errors.clear();
    }
    let errors = String::from_utf8_lossy(&[tracer.translate(&errors), tracer.finish()].concat())
        .into_owned();
    Ok(Outcome { verdict, time: run.time, input, output, errors })
}

impl Verdict {
    fn label(&self) -> &'static str {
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

impl Outcome {
    fn show_details(&self) {
        match &self.verdict {
            Verdict::Passed => return,
            Verdict::Wrong(difference) => say(format_args!("  {difference}")),
            Verdict::Crashed(status) => say(format_args!("  {status}")),
            Verdict::NoAnswer | Verdict::OutOfTime | Verdict::EndlessOutput => {}
        }
        show_excerpt("input", &self.input, 0);
        show_excerpt("output", &self.output, 0);
        // The panic is what matters most, and comes after whatever else was logged.
        let lines = Vec::from_iter(self.errors.lines());
        let panic = lines.iter().rposition(|line| line.contains(" panicked at "));
        let last_lines = lines.len().saturating_sub(SHOWN_LINES);
        show_excerpt(
            "standard error",
            &self.errors,
            panic.map_or(last_lines, |at| at.min(last_lines)),
        );
    }
}

/// Shows a few lines of `text`, from the line at index `first`.
fn show_excerpt(title: &str, text: &str, first: usize) {
    if text.trim().is_empty() {
        return;
    }
    say(format_args!("  {title}:{}", if first > 0 { " ..." } else { "" }));
    let mut lines = text.lines().skip(first).skip_while(|line| line.is_empty());
    for line in lines.by_ref().take(SHOWN_LINES) {
        // Control characters would be commands to the terminal.
        let mut chars =
            line.chars().map(|c| if c.is_control() && c != '\t' { '\u{FFFD}' } else { c });
        let start = String::from_iter(chars.by_ref().take(SHOWN_CHARS));
        say(format_args!("    {start}{}", if chars.next().is_some() { "..." } else { "" }));
    }
    if lines.next().is_some() {
        say("    ...");
    }
}
