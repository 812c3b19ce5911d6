//! `--test` and `--stress`: the compiled bundle, on each sample and on generated cases.

mod choices;
mod programs;
mod report;
mod scores;
mod stress;

pub use choices::Choices;
pub use programs::executable;

use crate::base::error::{Error, Result, shown};
use crate::cli::console::say;
use crate::cli::problem_file::ProblemFile;
use crate::pipeline::Job;
use crate::testing::executable::Executable;
use crate::testing::execute::Ending;
use crate::testing::problem::Problem;
use crate::testing::samples::{self, Data, Sample, Suite};
use crate::testing::verdict::{Case, Outcome, Rules, Verdict, try_case};
use programs::Helpers;
use scores::{Score, Scores};
use std::cell::LazyCell;
use std::path::Path;
use std::time::Duration;

/// A build with checks is slower, so its rerun gets at least this long.
const RERUN_LIMIT: Duration = Duration::from_secs(10);

/// From here on, it matters that a quick build is slower than the judge's.
const NOTABLE_TIME: Duration = Duration::from_millis(100);

/// The solution with overflow checks, built when it is first needed.
type DebugBuild<'a> = LazyCell<Option<Executable>, Box<dyn FnOnce() -> Option<Executable> + 'a>>;

/// The samples that `choices` need, of the solution at `path`.
pub fn find_samples(job: &Job, path: Option<&Path>, choices: &Choices) -> Result<Suite> {
    let (given, has_interactor) = (choices.samples.as_deref(), choices.interactor.is_some());
    let mut suite = samples::find(path, given, has_interactor, job.log)?;
    if let Some(received) = &choices.received {
        let Problem { comparison, checker, .. } = suite.problem;
        suite.problem = Problem { comparison, checker, ..received.problem() };
        let is_transcript = |sample: &Sample| {
            let Data::File(input) = &sample.input else { return false };
            let stem = input.file_stem().unwrap_or_default().to_string_lossy();
            choices.is_interactive && received.samples.contains_key(&*stem)
        };
        suite.samples.retain(|sample| !is_transcript(sample));
    }
    if !cfg!(target_os = "linux") && choices.flagged_memory_limit.is_some() {
        say("warning: `--memory-limit` is enforced only on Linux");
    }
    if choices.is_interactive && !has_interactor {
        let file = path.map(ProblemFile::path_for).unwrap_or_default();
        let remedy = format!("add `interactor = \"PROGRAM\"` to `{}`", shown(&file));
        if !choices.is_listening || choices.generator.is_some() {
            return Err(Error::new("the problem is interactive, which samples cannot test")
                .help(format!("{remedy}, pass `--interactor PROGRAM`, or use `--run` and answer the program yourself")));
        }
        say(format_args!(
            "warning: not tested, as the problem is interactive; to test it, {remedy}"
        ));
        suite.samples.clear();
    } else if suite.samples.is_empty()
        && !has_interactor
        && choices.is_listening
        && choices.received.is_some()
    {
        say("warning: not tested, as the problem has no sample");
    } else if suite.samples.is_empty() && choices.generator.is_none() {
        if !has_interactor || given.is_some() {
            return Err(samples::none_found(path, given));
        }
        // An interactor may make up its own secret.
        suite.samples.push(Sample::new("empty input".into(), Data::Text(String::new()), None));
    }
    Ok(suite)
}

struct Tester<'a> {
    solution: &'a Executable,
    debug_build: DebugBuild<'a>,
    helpers: Helpers,
    choices: &'a Choices,
}

/// Shows the verdicts, and fails unless the solution passes.
pub fn test<'a>(
    job: &Job,
    path: Option<&Path>,
    solution: &'a Executable,
    build_with_checks: impl FnOnce() -> Option<Executable> + 'a,
    suite: &Suite,
    choices: &'a Choices,
) -> Result<()> {
    let helpers = Helpers::prepare(job, suite, choices)?;
    let debug_build: DebugBuild = LazyCell::new(Box::new(build_with_checks));
    let tester = Tester { solution, debug_build, helpers, choices };
    if choices.tries_samples && !suite.samples.is_empty() {
        tester.try_samples(suite, path)?;
    }
    tester.helpers.stress.iter().try_for_each(|stress| tester.stress(stress, &suite.problem, path))
}

impl Tester<'_> {
    fn try_samples(&self, Suite { samples, problem }: &Suite, path: Option<&Path>) -> Result<()> {
        let width = samples.iter().map(|sample| sample.name.chars().count()).max().unwrap_or(0);
        let (mut passed, mut unjudged, mut failed) = (0, 0, 0);
        let (mut scores, mut may_be_too_strict) = (Scores::of(path), false);
        let mut longest = Duration::ZERO;
        for sample in samples {
            let (case, rules) =
                (sample.read()?, self.rules(sample.problem.as_ref().unwrap_or(problem)));
            let outcome = try_case(self.solution, &case, rules)?;
            longest = longest.max(outcome.time);
            let (score, remark) = Score::split_off(&outcome.remark);
            let score = score.map(|score| scores.add(&case.input, score));
            let outcome = Outcome { remark, ..outcome };
            self.show(&format!("{:width$}", sample.name), &case, &outcome, score, rules)?;
            may_be_too_strict |= matches!(
                outcome.verdict,
                Verdict::Wrong(_) | Verdict::Failed(Ending::OutOfTime | Ending::OutOfMemory)
            );
            match outcome.verdict {
                Verdict::Passed => passed += 1,
                Verdict::OtherAnswer => unjudged += 1,
                Verdict::NoAnswer => unjudged += usize::from(rules.any_answer),
                _ => failed += 1,
            }
        }
        let count = counted(samples.len() as u64, "sample");
        if self.solution.is_quick() && longest >= NOTABLE_TIME {
            say("note: these times are of a quick build; add `--check` to time the judge's");
        }
        scores.finish().iter().for_each(|total| say(format_args!("total score: {total}")));
        if failed > 0 {
            let error = Error::new(format!("{failed} of {count} failed"));
            // A flag would need a restart, and would hold for every problem.
            return Err(match path.filter(|_| self.choices.is_listening && may_be_too_strict) {
                Some(path) => error.help(format!(
                    "`{}` takes `any-answer = true`, `tolerance = 1e-6`, `ignore-case = true` or a limit",
                    shown(&ProblemFile::path_for(path))
                )),
                None => error,
            });
        }
        if passed + unjudged == 0 && self.helpers.stress.is_none() {
            return Err(Error::new("no sample has an answer to compare with")
                .help("save the answer to `NAME.in` as `NAME.out` or `NAME.ans`"));
        }
        match unjudged {
            0 => say(format_args!("{passed} of {count} passed")),
            _ if passed == 0 => say("no sample has failed; check the output yourself"),
            _ => {
                say(format_args!("{passed} of {count} passed; check the other {unjudged} yourself"))
            }
        }
        Ok(())
    }

    fn rules<'a>(&'a self, problem: &'a Problem) -> Rules<'a> {
        self.choices.rules(problem, self.helpers.checker(problem), self.helpers.interactor.as_ref())
    }

    /// Fails if the checker or the interactor is broken.
    fn show(
        &self,
        name: &str,
        case: &Case,
        outcome: &Outcome,
        score: Option<String>,
        rules: Rules,
    ) -> Result<()> {
        report::show(name, case, outcome, score, rules);
        match &outcome.verdict {
            Verdict::NotJudged(error) => Err(error.clone()),
            Verdict::Wrong(_) | Verdict::Rejected(_) | Verdict::Failed(Ending::Exited(_)) => {
                self.rerun_with_checks(case, outcome, rules)
            }
            _ => Ok(()),
        }
    }

    /// Shows the panic that overflow checks and debug assertions add, if they do.
    fn rerun_with_checks(&self, case: &Case, first: &Outcome, rules: Rules) -> Result<()> {
        let Some(program) = &*self.debug_build else { return Ok(()) };
        let time_limit = rules.time_limit.max(RERUN_LIMIT);
        let rules = Rules { time_limit, memory_limit: None, checker: None, ..rules };
        report::show_new_panic(&first.errors, &try_case(program, case, rules)?.errors);
        Ok(())
    }
}

pub fn counted(count: u64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
