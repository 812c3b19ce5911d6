//! How to run and judge: flags, then the problem's file, then what is saved with it, then `bundle.toml`.

use crate::cli::Options;
use crate::cli::config::Config;
use crate::cli::problem_file::{ProblemFile, Received};
use crate::compiler::Profile;
use crate::judges::Judge;
use crate::testing::available_stack;
use crate::testing::checker::Checker;
use crate::testing::compare::{Comparison, Tolerance};
use crate::testing::executable::Executable;
use crate::testing::problem::Problem;
use crate::testing::verdict::Rules;
use std::num::{NonZeroU32, NonZeroU64};
use std::path::PathBuf;
use std::time::Duration;

const USUAL_TIME_LIMIT: Duration = Duration::from_secs(10);
const USUAL_STACK_MB: u32 = 256;
/// A stress test must end if there is a bundle to deliver, or a save to wait for.
const USUAL_ROUNDS: u64 = 1000;

pub struct Choices {
    pub profile: Profile,
    pub tries_samples: bool,
    pub samples: Option<PathBuf>,
    pub checker: Option<PathBuf>,
    pub interactor: Option<PathBuf>,
    pub generator: Option<PathBuf>,
    pub reference: Option<PathBuf>,
    pub rounds: Option<u64>,
    pub any_answer: bool,
    pub flagged_time_limit: Option<Duration>,
    /// The user's, in the problem's file.
    own_time_limit: Option<Duration>,
    usual_time_limit: Duration,
    /// In bytes.
    pub flagged_memory_limit: Option<u64>,
    own_memory_limit: Option<u64>,
    usual_memory_limit: Option<u64>,
    own_tolerance: Option<Tolerance>,
    usual_tolerance: Option<Tolerance>,
    ignores_case: bool,
    tolerant_integers: bool,
    /// What the browser has said of the problem.
    pub(super) received: Option<Received>,
    pub(super) is_interactive: bool,
    /// Under `--listen`, a problem that cannot be tested is delivered all the same.
    pub(super) is_listening: bool,
}

impl Choices {
    pub fn new(
        options: &Options,
        problem: &ProblemFile,
        config: &Config,
        judge: Option<&Judge>,
    ) -> Self {
        let stack = options.stack.or(config.get(|file| &file.stack));
        let stack = stack.or(judge.and_then(|it| it.stack)).map_or(USUAL_STACK_MB, NonZeroU32::get);
        let is_debug =
            options.debug || !options.no_debug && config.get(|it| &it.debug) == Some(true);
        let says_how_to_judge =
            options.checker.is_some() || options.interactor.is_some() || options.any_answer;
        // Under `--watch`, the case that a stress test has saved comes before new ones.
        let implies_samples =
            if options.stress.is_some() { options.watch } else { says_how_to_judge };
        let tries_samples = options.test || options.samples.is_some() || implies_samples;
        let is_testing = tries_samples || options.stress.is_some();
        let program = |flagged: &Option<PathBuf>, saved: &Option<PathBuf>| {
            flagged.clone().or(saved.clone().filter(|_| is_testing))
        };
        let has_sequel = options.watch || options.copy || options.run || options.output.is_some();
        let must_end = has_sequel || options.stress.is_none();
        let rounds = options.rounds.or(config.get(|file| &file.rounds)).map(NonZeroU64::get);
        let ignores_case = problem
            .ignore_case
            .or(config.get(|it| &it.ignore_case))
            .or(judge.and_then(|it| it.ignore_case));
        Self {
            profile: Profile { stack: u64::from(stack) << 20, is_debug },
            tries_samples,
            samples: options.samples.clone(),
            checker: program(&options.checker, &problem.checker),
            interactor: program(&options.interactor, &problem.interactor),
            generator: program(&options.stress, &problem.stress),
            reference: program(&options.against, &problem.against),
            rounds: rounds.or(must_end.then_some(USUAL_ROUNDS)),
            any_answer: options.any_answer || problem.any_answer,
            flagged_time_limit: options.time_limit,
            own_time_limit: problem.time_limit,
            own_memory_limit: problem.memory_limit.map(bytes_of),
            usual_time_limit: config.get(|file| &file.time_limit).unwrap_or(USUAL_TIME_LIMIT),
            flagged_memory_limit: options.memory_limit.map(bytes_of),
            usual_memory_limit: config.get(|file| &file.memory_limit).map(bytes_of),
            own_tolerance: options.tolerance.or(problem.tolerance).map(Tolerance::either),
            usual_tolerance: config.get(|file| &file.tolerance).map(Tolerance::either),
            ignores_case: options.ignore_case || ignores_case == Some(true),
            tolerant_integers: judge.is_some_and(|judge| judge.tolerant_integers == Some(true)),
            received: problem.received.clone(),
            is_interactive: problem
                .interactive
                .or(problem.received.as_ref().map(|it| it.interactive))
                == Some(true),
            is_listening: options.listen,
        }
    }

    pub fn is_testing(&self) -> bool {
        self.tries_samples || self.generator.is_some()
    }

    /// The stack of a program, and how to get more.
    pub fn stack_advice(stack: u64) -> String {
        let available = available_stack(stack);
        let remedy = match available < stack {
            true => "which is all that this system allows",
            false => "which `--stack MB` changes",
        };
        format!(
            "the recursion is endless, or too deep for {} MB of stack, {remedy}",
            available >> 20
        )
    }

    pub(super) fn rules<'a>(
        &self,
        problem: &'a Problem,
        checker: Option<&'a Checker>,
        interactor: Option<&'a Executable>,
    ) -> Rules<'a> {
        // The problem's limit is for the judge's build.
        let saved_limit = problem.time_limit.filter(|_| !self.profile.is_debug);
        let tolerance = self.own_tolerance.or(problem.comparison.tolerance);
        let tolerance = tolerance.or(self.usual_tolerance).map(|it| Tolerance {
            covers_integers: it.covers_integers || self.tolerant_integers,
            ..it
        });
        let time_limit = self.flagged_time_limit.or(self.own_time_limit).or(saved_limit);
        let memory_limit = self.flagged_memory_limit.or(self.own_memory_limit);
        Rules {
            time_limit: time_limit.unwrap_or(self.usual_time_limit),
            memory_limit: memory_limit.or(problem.memory_limit).or(self.usual_memory_limit),
            stack: self.profile.stack,
            comparison: Comparison {
                tolerance,
                ignores_case: self.ignores_case,
                ..problem.comparison
            },
            any_answer: self.any_answer,
            checker,
            interactor,
            problem,
        }
    }
}

fn bytes_of(mb: NonZeroU32) -> u64 {
    u64::from(mb.get()) << 20
}
