//! Standard output and standard error, either of which may be closed.

use crate::base::error::{Error, Result};
use crate::base::report::Level;
use std::cell::Cell;
use std::fmt::Display;
use std::io::{self, IsTerminal, Write};

/// Writes the product. A reader that has seen enough is no failure.
pub fn to_stdout(text: &str) -> Result<()> {
    let mut stdout = io::stdout().lock();
    match stdout.write_all(text.as_bytes()).and_then(|()| stdout.flush()) {
        Err(cause) if cause.kind() != io::ErrorKind::BrokenPipe => {
            Err(Error::new(format!("cannot write to standard output: {cause}"))
                .help("check where it is redirected to, or use `-o FILE`"))
        }
        _ => Ok(()),
    }
}

/// Writes a line to standard error, which may be closed.
pub fn say(message: impl Display) {
    let _ = writeln!(io::stderr(), "{message}");
}

/// Shows what the other folders report.
pub fn show(level: Level, message: &dyn Display) {
    match level {
        Level::Status => say(message),
        Level::Note => say(format_args!("note: {message}")),
        Level::Warning => say(format_args!("warning: {message}")),
    }
}

/// Passes on what another program wrote to its standard error.
pub fn relay(bytes: &[u8]) {
    // Windows' console takes only UTF-8.
    let mut stderr = io::stderr();
    let _ = stderr
        .write_all(bytes)
        .or_else(|_| stderr.write_all(String::from_utf8_lossy(bytes).as_bytes()));
}

/// Clears a terminal that [`crate::base::terminal::is_capable`].
pub fn clear() {
    relay(b"\x1b[2J\x1b[H");
}

/// A line on a terminal that counts the steps of some work, and goes when that ends.
#[derive(Default)]
pub struct Progress {
    steps: Cell<usize>,
    width: Cell<usize>,
}

impl Progress {
    pub fn step(&self, what: &str) {
        self.steps.update(|steps| steps + 1);
        if io::stderr().is_terminal() {
            let line = format!("{what} ({})", self.steps.get());
            self.width.set(line.len());
            let _ = write!(io::stderr(), "\r{line}");
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if self.width.get() > 0 {
            let _ = write!(io::stderr(), "\r{}\r", " ".repeat(self.width.get()));
        }
    }
}
