//! `--run`: the compiled bundle, on our own standard input and output.

use super::test::Choices;
use crate::base::error::{Error, Result};
use crate::cli::console;
use crate::compiler::{Program, Source, Tracer};
use crate::testing::execute::{Ending, Limits, execute};
use std::io::{self, IsTerminal, Read};
use std::process::Command;
use std::sync::{Arc, OnceLock};

/// How the program gets our standard input.
pub enum Feed {
    Direct,
    /// Read once, and given to every run.
    Repeated(OnceLock<Arc<[u8]>>),
}

impl Feed {
    pub fn new(is_watching: bool) -> Self {
        if is_watching && !io::stdin().is_terminal() {
            Self::Repeated(OnceLock::new())
        } else {
            Self::Direct
        }
    }

    fn bytes(&self) -> Result<Option<Arc<[u8]>>> {
        let Self::Repeated(kept) = self else { return Ok(None) };
        let mut bytes = Vec::new();
        if kept.get().is_none() {
            let read = io::stdin().read_to_end(&mut bytes);
            read.map_err(|cause| Error::io("read", "<stdin>".as_ref(), &cause))?;
        }
        Ok(Some(kept.get_or_init(|| bytes.into()).clone()))
    }
}

pub fn run(program: &Program, source: Source, feed: &Feed, choices: &Choices) -> Result<()> {
    let (time, stack) = (choices.flagged_time_limit, choices.profile.stack);
    let limits = Limits { output: None, time, memory: choices.flagged_memory_limit, stack };
    let mut tracer = Tracer::new(source, program);
    let relay = |bytes: &[u8]| console::relay(&tracer.translate(bytes));
    let run = execute(&mut Command::new(program.path()), feed.bytes()?, limits, relay)?;
    console::relay(&tracer.finish());
    match run.ending {
        Ending::Exited(status) if status.success() => Ok(()),
        Ending::Exited(status) => Err(Error::new(format!("the program failed ({status})"))),
        Ending::StackOverflow => {
            let mut error = Error::new("the program had a stack overflow");
            if program.is_quick() {
                error =
                    error.note("the judge's build may need less stack; `--run --check` runs that");
            }
            Err(error.help(Choices::stack_advice(stack)))
        }
        Ending::OutOfMemory => Err(Error::new("the program took too much memory")
            .help("`--memory-limit MB` sets the limit")),
        Ending::OutOfTime | Ending::TooMuchOutput => {
            Err(Error::new(format!("the program was stopped after {:.1?}", run.time))
                .help("`--time-limit SECONDS` sets the limit"))
        }
    }
}
