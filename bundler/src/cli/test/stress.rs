//! `--stress`: generated cases, until one fails, and then a search for a smaller one.

use super::{Tester, counted};
use crate::base::error::{Error, Result, shown};
use crate::cli::console::{Progress, say};
use crate::project::folder_of;
use crate::testing::problem::Problem;
use crate::testing::samples;
use crate::testing::stress::{Draw, Stress};
use crate::testing::verdict::{Case, Outcome, Rules, Verdict, try_case};
use std::io::{self, IsTerminal};
use std::path::Path;
use std::time::{Duration, Instant};

/// A generator that gives one input this many times ignores its seed.
const SAME_INPUTS: u64 = 20;
/// The search for a smaller failure takes this long, or on a slow machine enough for a few seeds.
const SEARCH_TIME: Duration = Duration::from_secs(3);
const FEWEST_SEEDS: u64 = 20;
const LONGEST_SEARCH: Duration = Duration::from_secs(10);
/// It ends sooner if this many seeds in a row bring nothing, or if the input is one digit.
const FRUITLESS_SEEDS: u64 = 1000;
const SMALLEST_INPUT_BYTES: usize = 2;
/// For the generator's second argument, in turn.
const SIZES: [u32; 12] = [1, 2, 3, 4, 5, 6, 8, 12, 20, 50, 200, 1000];

struct Failure {
    draw: Draw,
    case: Case,
    outcome: Outcome,
}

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
            let draw = Draw { seed, size: None };
            let tried = stress.answer(stress.generate(draw, rules)?, draw, rules)?;
            let outcome = try_case(self.solution, &tried, rules)?;
            if outcome.verdict.is_failure() || matches!(outcome.verdict, Verdict::NotJudged(_)) {
                drop(progress);
                let mut failure = Failure { draw, case: tried, outcome };
                if failure.outcome.verdict.is_failure() {
                    say(format_args!("{draw} fails; looking for a smaller input that does"));
                    self.shrink(&mut failure, stress, rules);
                }
                let Failure { draw, case, outcome } = failure;
                self.show(&draw.to_string(), &case, &outcome, None, rules)?;
                let mut error = Error::new(format!("the stress test failed at seed {seed}"));
                if draw.seed != seed {
                    error = error.note(format!("the smallest failing input is that of {draw}"));
                }
                return Err(error.note(self.keep(&case, path)));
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

    /// Tries the next seeds, each also with a size, and keeps the shortest input that fails.
    fn shrink(&self, smallest: &mut Failure, stress: &Stress, rules: Rules) {
        let (started, first) = (Instant::now(), smallest.draw.seed);
        let last = self.choices.rounds.unwrap_or(u64::MAX);
        for (seed, size) in (first + 1..=last).zip(SIZES.into_iter().cycle()) {
            let allowed = if seed - first <= FEWEST_SEEDS { LONGEST_SEARCH } else { SEARCH_TIME };
            let is_done = smallest.case.input.len() <= SMALLEST_INPUT_BYTES
                || seed - smallest.draw.seed > FRUITLESS_SEEDS;
            if is_done || started.elapsed() > allowed {
                break;
            }
            for size in [None, Some(size)] {
                if let Some(smaller) = self.smaller(smallest, Draw { seed, size }, stress, rules) {
                    *smallest = smaller;
                }
            }
        }
    }

    /// A helper's failure is no error here: there is a failure to show, and a generator may refuse a size.
    fn smaller(
        &self,
        known: &Failure,
        draw: Draw,
        stress: &Stress,
        rules: Rules,
    ) -> Option<Failure> {
        let is_smaller = |case: &Case| {
            case.input.len() < known.case.input.len() && !case.input.trim().is_empty()
        };
        let case = stress.generate(draw, rules).ok().filter(is_smaller)?;
        let case = stress.answer(case, draw, rules).ok()?;
        let outcome = try_case(self.solution, &case, rules).ok()?;
        // A size that the generator's author did not foresee may give an input that is not valid.
        let is_alike =
            draw.size.is_none() || outcome.verdict.label() == known.outcome.verdict.label();
        (outcome.verdict.is_failure() && is_alike).then_some(Failure { draw, case, outcome })
    }

    /// Saves a case where `--test` will find it, and says what became of it.
    fn keep(&self, case: &Case, solution: Option<&Path>) -> String {
        let Some(solution) = solution else {
            return "the case is not saved, as the solution is not a file".into();
        };
        let given = self.choices.samples.clone().filter(|place| place.is_dir());
        let folder = given.map_or_else(|| folder_of(Some(solution)), Ok);
        let prefix = solution.file_stem().unwrap_or_default().to_string_lossy();
        match folder.and_then(|folder| samples::save(case, &prefix, &folder)) {
            Ok(path) => format!("the case is saved as `{}`, which `--test` runs", shown(&path)),
            Err(error) => format!("the case is not saved: {}", error.message()),
        }
    }
}
