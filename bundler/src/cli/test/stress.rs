//! `--stress`: generated cases, until one fails.

use super::{Tester, counted};
use crate::base::error::{Error, Result, shown};
use crate::cli::console::{Progress, say};
use crate::project::folder_of;
use crate::testing::problem::Problem;
use crate::testing::samples;
use crate::testing::stress::Stress;
use crate::testing::verdict::{Case, Verdict, try_case};
use std::io::{self, IsTerminal};
use std::path::Path;

/// A generator that gives one input this many times ignores its seed.
const SAME_INPUTS: u64 = 20;

impl Tester<'_> {
    pub(super) fn stress(
        &self,
        stress: &Stress,
        problem: &Problem,
        path: Option<&Path>,
    ) -> Result<()> {
        let (rules, rounds) = (self.rules(problem), self.choices.rounds);
        if stress.reference.is_none() && rules.checker.is_none() && rules.interactor.is_none() {
            say("note: only crashes and limits count; `--against SOLUTION` compares the answers");
        }
        if rounds.is_none() {
            say("stress testing until a round fails; press Ctrl-C to stop");
        }
        let (progress, mut only_input) = (Progress::default(), None);
        for seed in 1..=rounds.unwrap_or(u64::MAX) {
            progress.step("stress testing");
            let tried = stress.case(seed, rules)?;
            let outcome = try_case(self.solution, &tried, rules)?;
            if outcome.verdict.is_failure() || matches!(outcome.verdict, Verdict::NotJudged(_)) {
                drop(progress);
                self.show(&format!("seed {seed}"), &tried, &outcome, rules)?;
                let failure = Error::new(format!("the stress test failed at seed {seed}"));
                return Err(failure.note(self.keep(&tried, path)));
            }
            if seed == 1 || only_input.as_ref() != Some(&tried.input) {
                only_input = (seed == 1).then_some(tried.input);
            } else if seed == SAME_INPUTS {
                let name = &stress.generator.name;
                say(format_args!(
                    "\rwarning: `{name}` prints the same input each time; its first argument is the seed"
                ));
            }
            let is_milestone = seed >= 100 && seed == 10_u64.pow(seed.ilog10());
            if is_milestone && Some(seed) != rounds && !io::stderr().is_terminal() {
                say(format_args!("{seed} rounds so far"));
            }
        }
        drop(progress);
        say(format_args!("{} passed", counted(rounds.unwrap_or(u64::MAX), "round")));
        Ok(())
    }

    /// Saves a case where `--test` will find it, and says what became of it.
    fn keep(&self, case: &Case, solution: Option<&Path>) -> String {
        let Some(solution) = solution else {
            return "the case is not saved, as the solution is not a file".into();
        };
        let given = self.choices.samples.clone().filter(|place| place.is_dir());
        let folder = given.map_or_else(|| folder_of(Some(solution)), Ok);
        match folder.and_then(|folder| samples::save(case, solution, &folder)) {
            Ok(path) => format!("the case is saved as `{}`, which `--test` runs", shown(&path)),
            Err(error) => format!("the case is not saved: {}", error.message()),
        }
    }
}
