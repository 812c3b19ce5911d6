//! `--test`: the compiled bundle, on each sample.

use super::settings::Settings;
use crate::base::console::say;
use crate::base::error::{Error, Result};
use crate::compiler::{Program, Source, Tracer};
use crate::testing::compare::Tolerance;
use crate::testing::samples::Sample;
use crate::testing::verdict::{Outcome, Rules, Verdict, try_sample};

const SHOWN_LINES: usize = 12;
const SHOWN_CHARS: usize = 160;

/// Shows each sample's verdict, and fails unless they pass.
pub fn test(
    program: &Program,
    source: Source,
    samples: &[Sample],
    settings: &Settings,
) -> Result<()> {
    let width = samples.iter().map(|sample| sample.name.chars().count()).max().unwrap_or(0);
    let rules = Rules {
        time_limit: settings.sample_limit,
        tolerance: settings.tolerance.map(Tolerance::either),
    };
    let (mut passed, mut failed) = (0, 0);
    for sample in samples {
        let outcome = try_sample(&program.path(), sample, rules)?;
        let (name, label, time) = (&sample.name, outcome.verdict.label(), outcome.time.as_millis());
        say(format_args!("{name:width$}  {label:14} {time:>5} ms"));
        show_details(&outcome, source);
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

fn show_details(outcome: &Outcome, source: Source) {
    match &outcome.verdict {
        Verdict::Passed => return,
        Verdict::Wrong(difference) => say(format_args!("  {difference}")),
        Verdict::Crashed(status) => say(format_args!("  {status}")),
        Verdict::NoAnswer | Verdict::OutOfTime | Verdict::EndlessOutput => {}
    }
    show_excerpt("input", &outcome.input, 0);
    show_excerpt("output", &outcome.output, 0);
    let mut tracer = Tracer::new(source);
    let errors = [tracer.translate(&outcome.errors), tracer.finish()].concat();
    let errors = String::from_utf8_lossy(&errors);
    // The panic is what matters most, and comes after whatever else was logged.
    let lines = Vec::from_iter(errors.lines());
    let panic = lines.iter().rposition(|line| line.contains(" panicked at "));
    let last_lines = lines.len().saturating_sub(SHOWN_LINES);
    show_excerpt("standard error", &errors, panic.map_or(last_lines, |at| at.min(last_lines)));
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
