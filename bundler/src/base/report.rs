//! What the folders below `cli` tell the user while they work. `cli` decides how it is shown.
//!
//! A warning about a result belongs in that result, as a [`super::warning::Warning`].

use std::fmt::Display;
use std::sync::OnceLock;

#[derive(Clone, Copy)]
pub enum Level {
    /// What is being done, or what another program said, to be shown as it is.
    Status,
    Note,
    Warning,
}

pub type Reporter = fn(Level, &dyn Display);

static REPORTER: OnceLock<Reporter> = OnceLock::new();

/// Sends all later reports to `reporter`. Only the first call counts.
pub fn send_to(reporter: Reporter) {
    REPORTER.get_or_init(|| reporter);
}

pub fn status(message: impl Display) {
    report(Level::Status, &message);
}

pub fn note(message: impl Display) {
    report(Level::Note, &message);
}

pub fn warning(message: impl Display) {
    report(Level::Warning, &message);
}

fn report(level: Level, message: &dyn Display) {
    REPORTER.get().inspect(|reporter| reporter(level, message));
}
