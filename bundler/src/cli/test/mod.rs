//! `--test` and `--stress`: the compiled bundle, on each sample and on generated cases.

mod choices;
mod programs;
mod report;
mod stress;

pub use choices::Choices;
pub use programs::executable;

use crate::base::error::{Error, Result};
use crate::cli::console::say;
use crate::pipeline::Job;
use crate::testing::executable::Executable;
use crate::testing::execute::Ending;
use crate::testing::problem::Problem;
use crate::testing::samples::{self, Data, Sample, Suite};
use crate::testing::verdict::{Case, Outcome, Rules, Verdict, try_case};
use programs::Helpers;
use std::cell::LazyCell;
use std::path::Path;
use std::time::Duration;

/// A build with checks is slower, so its rerun gets at least this long.
const RERUN_LIMIT: Duration = Duration::from_secs(10);

/// The solution with overflow checks, built when it is first needed.
type DebugBuild<'a> = LazyCell<Option<Executable>, Box<dyn FnOnce() -> Option<Executable> + 'a>>;

/// The samples that `choices` need, of the solution at `path`.
pub fn find_samples(job: &Job, path: Option<&Path>, choices: &Choices) -> Result<Suite> {
    let (given, has_interactor) = (choices.samples.as_deref(), choices.interactor.is_some());
    let mut suite = samples::find(path, given, has_interactor, job.log)?;
    if suite.samples.is_empty() && choices.generator.is_none() {
        if !has_interactor || given.is_some() {
            return Err(samples::none_found(path, given));
        }
        // An interactor may make up its own secret.
        suite.samples.push(Sample::new("no sample".into(), Data::Text(String::new()), None));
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
        tester.try_samples(suite)?;
    }
    tester.helpers.stress.iter().try_for_each(|stress| tester.stress(stress, &suite.problem, path))
}

impl Tester<'_> {
    fn try_samples(&self, Suite { samples, problem }: &Suite) -> Result<()> {
        let width = samples.iter().map(|sample| sample.name.chars().count()).max().unwrap_or(0);
        let (mut passed, mut unjudged, mut failed) = (0, 0, 0);
        for sample in samples {
            let (case, rules) =
                (sample.read()?, self.rules(sample.problem.as_ref().unwrap_or(problem)));
            let outcome = try_case(self.solution, &case, rules)?;
            self.show(&format!("{:width$}", sample.name), &case, &outcome, rules)?;
            match outcome.verdict {
                Verdict::Passed => passed += 1,
                Verdict::OtherAnswer => unjudged += 1,
                Verdict::NoAnswer => unjudged += usize::from(rules.any_answer),
                _ => failed += 1,
            }
        }
        let count = counted(samples.len() as u64, "sample");
        if failed > 0 {
            return Err(Error::new(format!("{failed} of {count} failed")));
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
    fn show(&self, name: &str, case: &Case, outcome: &Outcome, rules: Rules) -> Result<()> {
        report::show(name, case, outcome, rules);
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

fn counted(count: u64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
