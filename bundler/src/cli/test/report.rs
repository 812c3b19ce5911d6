//! Shows a verdict, and what is needed to understand it.

use super::Choices;
use crate::base::terminal::{Colour, painted};
use crate::cli::console::say;
use crate::testing::compare::{Difference, Place};
use crate::testing::dialogue::{Dialogue, Speaker};
use crate::testing::execute::Ending;
use crate::testing::verdict::{Case, Outcome, Rules, Verdict};

const SHOWN_LINES: usize = 12;
const SHOWN_CHARS: usize = 160;
/// The lines on each side of a difference.
const CONTEXT_LINES: usize = 3;
/// Memory is sampled, so a smaller figure says little.
const SHOWN_MEMORY_MB: u64 = 10;

pub fn show(name: &str, case: &Case, outcome: &Outcome, score: Option<String>, rules: Rules) {
    let Outcome { verdict, output, errors, .. } = outcome;
    let colour = match verdict {
        Verdict::Passed => Colour::Green,
        _ if verdict.is_failure() => Colour::Red,
        _ => Colour::Yellow,
    };
    let label = painted(&format!("{:14}", verdict.label()), colour);
    let memory = outcome.memory.map(|bytes| bytes >> 20).filter(|&mb| mb >= SHOWN_MEMORY_MB);
    let memory = memory.map_or(String::new(), |mb| format!(" {mb:>5} MB"));
    let score = score.map_or(String::new(), |score| format!("  score {score}"));
    say(format_args!("{name}  {label} {:>5} ms{memory}{score}", outcome.time.as_millis()));
    match verdict {
        Verdict::Passed => {
            outcome.doubt.iter().for_each(|doubt| say(format_args!("  note: {doubt}")));
            let speaker = if rules.checker.is_some() { "checker" } else { "interactor" };
            match outcome.remark.trim() {
                "" => {}
                remark if remark.contains('\n') => show_excerpt(speaker, remark, 0),
                remark => say(format_args!("  {speaker}: {}", clipped(remark, 0, SHOWN_CHARS))),
            }
            return show_errors(errors);
        }
        Verdict::Wrong(difference) => say(format_args!("  {difference}")),
        Verdict::Rejected(message) => show_excerpt("reason", message, 0),
        Verdict::Failed(ending) => say(format_args!("  {}", cause(*ending, rules))),
        Verdict::NoAnswer | Verdict::OtherAnswer | Verdict::NotJudged(_) => {}
    }
    show_excerpt("input", &case.input, 0);
    let answer = case.answer.as_deref().unwrap_or_default();
    match (verdict, &outcome.dialogue) {
        (_, Some(dialogue)) => show_dialogue(dialogue),
        (Verdict::Wrong(Difference { in_output, in_answer, .. }), _) => {
            show_around("output", output, *in_output);
            show_around("answer", answer, *in_answer);
        }
        (Verdict::OtherAnswer, _) => show_side_by_side(output, answer),
        (Verdict::Rejected(_), _) => {
            show_excerpt("output", output, 0);
            show_excerpt("answer", answer, 0);
        }
        _ => show_excerpt("output", output, 0),
    }
    show_errors(errors);
}

fn cause(ending: Ending, rules: Rules) -> String {
    let limit = rules.time_limit;
    match ending {
        Ending::Exited(status) => status.to_string(),
        Ending::StackOverflow => Choices::stack_advice(rules.stack),
        Ending::OutOfTime if rules.interactor.is_some() => format!(
            "stopped after {limit:?}; if both sides were waiting, a line was not sent or not flushed; `--time-limit SECONDS` changes the limit"
        ),
        Ending::OutOfTime => {
            format!("stopped after {limit:?}; `--time-limit SECONDS` changes that")
        }
        Ending::OutOfMemory => {
            format!(
                "stopped at {} MB; `--memory-limit MB` changes that",
                rules.memory_limit.unwrap_or(0) >> 20
            )
        }
        Ending::TooMuchOutput => ending.to_string(),
    }
}

/// The index of the line that starts the last panic.
fn panic_line(errors: &str) -> Option<usize> {
    Vec::from_iter(errors.lines()).iter().rposition(|line| line.contains(" panicked at "))
}

fn show_errors(errors: &str) {
    // The panic is what matters most, and comes after whatever else was logged.
    let last_lines = errors.lines().count().saturating_sub(SHOWN_LINES);
    let first = panic_line(errors).map_or(last_lines, |at| at.min(last_lines));
    show_excerpt("standard error", errors, first);
}

/// Shows the panic in the standard error of a `rerun`, unless the `first` run had the same.
pub fn show_new_panic(first: &str, rerun: &str) {
    let panic = |errors: &str| {
        let lines = Vec::from_iter(errors.lines().skip(panic_line(errors)?).take(2));
        // What comes before names the thread, by an id that differs from run to run.
        Some(format!("panicked at {}", lines.join("\n").split_once(" panicked at ")?.1))
    };
    if let Some(new) = panic(rerun).filter(|new| Some(new) != panic(first).as_ref()) {
        show_excerpt("run again with `--debug`", &new, 0);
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
        say(format_args!("    {}", clipped(line, 0, SHOWN_CHARS)));
    }
    if lines.next().is_some() {
        say("    ...");
    }
}

/// Shows the numbered lines around `place`, each from near its column.
fn show_around(title: &str, text: &str, place: Place) {
    if text.trim().is_empty() {
        return say(format_args!("  {title}: nothing"));
    }
    say(format_args!("  {title}:"));
    let width = (place.line + CONTEXT_LINES).to_string().len();
    let skipped = if place.column < SHOWN_CHARS / 2 { 0 } else { place.column - SHOWN_CHARS / 4 };
    let mut lines = (1..).zip(text.lines()).skip(place.line.saturating_sub(CONTEXT_LINES + 1));
    for (number, line) in lines.by_ref() {
        let mark = if number == place.line { painted(">", Colour::Red) } else { " ".into() };
        say(format_args!("  {mark} {number:width$} | {}", clipped(line, skipped, SHOWN_CHARS)));
        if number == place.line + CONTEXT_LINES {
            break;
        }
    }
    if lines.next().is_some() {
        say("    ...");
    }
}

fn show_side_by_side(output: &str, answer: &str) {
    let column = |title: &str, text: &str| {
        let mut lines = text.lines().map(|line| clipped(line, 0, SHOWN_CHARS / 2));
        let mut column = vec![title.to_owned()];
        column.extend(lines.by_ref().take(2 * SHOWN_LINES));
        column.extend(lines.next().map(|_| "...".to_owned()));
        column
    };
    let (left, right) = (column("output:", output), column("answer:", answer));
    let width = left.iter().map(|line| line.chars().count()).max().unwrap_or(0);
    for row in 0..left.len().max(right.len()) {
        let [left, right] = [&left, &right].map(|it| it.get(row).map_or("", String::as_str));
        say(format!("  {left:width$} | {right}").trim_end());
    }
}

fn show_dialogue(Dialogue { lines, earlier_lines, is_unrecorded, .. }: &Dialogue) {
    match earlier_lines {
        _ if *is_unrecorded => say("  dialogue: too long to record without slowing it down"),
        _ if lines.is_empty() => say("  dialogue: neither side wrote anything"),
        0 => say("  dialogue:"),
        _ => say(format_args!("  dialogue, from line {}:", earlier_lines + 1)),
    }
    for (speaker, line) in lines {
        let speaker = if *speaker == Speaker::Solution { "solution:" } else { "interactor:" };
        let line = clipped(String::from_utf8_lossy(line).trim_end(), 0, SHOWN_CHARS);
        say(format_args!("    {speaker:11} {line}"));
    }
}

/// At most `count` characters of `line`, after the first `skipped`.
fn clipped(line: &str, skipped: usize, count: usize) -> String {
    // Control characters would be commands to the terminal.
    let printable = |c: char| if c.is_control() && c != '\t' { '\u{FFFD}' } else { c };
    let mut chars = line.chars().skip(skipped).map(printable);
    let middle = String::from_iter(chars.by_ref().take(count));
    let dots = |is_cut| if is_cut { "..." } else { "" };
    format!("{}{middle}{}", dots(skipped > 0), dots(chars.next().is_some()))
}
