//! `--run`: the compiled bundle, on our own standard input and output.

use crate::base::console;
use crate::base::error::{Error, Result};
use crate::compiler::{Program, Source, Tracer};
use crate::testing::execute::{Conditions, Ending, execute};
use std::io::{self, IsTerminal, Read};
use std::sync::{Arc, OnceLock};
use std::time::Duration;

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

pub fn run(
    program: &Program,
    source: Source,
    feed: &Feed,
    time_limit: Option<Duration>,
) -> Result<()> {
    let conditions = Conditions { input: feed.bytes()?, time_limit, ..Conditions::default() };
    let mut tracer = Tracer::new(source);
    let run =
        execute(&program.path(), &conditions, |bytes| console::relay(&tracer.translate(bytes)))?;
    console::relay(&tracer.finish());
    match run.ending {
        Ending::Exited(status) if status.success() => Ok(()),
        Ending::Exited(status) => Err(Error::new(format!("the program failed ({status})"))),
        Ending::OutOfTime | Ending::TooMuchOutput => {
            Err(Error::new(format!("the program was stopped after {:.1?}", run.time))
                .help("`--time-limit SECONDS` sets the limit"))
        }
    }
}
