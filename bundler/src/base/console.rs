//! Standard output and standard error, either of which may be closed.

use crate::base::error::{Error, Result};
use std::fmt::Display;
use std::io::{self, Write};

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

/// Passes on what another program wrote to its standard error.
pub fn relay(bytes: &[u8]) {
    // Windows' console takes only UTF-8.
    let mut stderr = io::stderr();
    let _ = stderr
        .write_all(bytes)
        .or_else(|_| stderr.write_all(String::from_utf8_lossy(bytes).as_bytes()));
}
