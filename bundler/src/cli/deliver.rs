//! Sends a finished bundle to the clipboard, a file or standard output.

use super::settings::Settings;
use super::{Options, clipboard};
use crate::base::error::{Result, shown};
use crate::base::file::Snapshot;
use crate::cli::console::{self, say};
use crate::pipeline::Bundle;
use std::io::{self, IsTerminal};

/// True if that changed the `target` file.
pub fn deliver(
    bundle: &Bundle,
    target: Option<&Snapshot>,
    options: &Options,
    settings: &Settings,
) -> Result<bool> {
    let text = &bundle.text;
    target.map_or(Ok(()), Snapshot::ensure_unchanged)?;
    // The clipboard comes first, so that its failure leaves the file as it was.
    if settings.copy {
        let place = clipboard::copy(text)?;
        say(format_args!("copied {} bytes to {place}", text.len()));
    }
    match target {
        Some(target) => {
            if bundle.with_links.is_some() {
                let name = shown(target.path());
                say(format_args!(
                    "warning: `{name}` still takes modules, includes or features from its project; submit the output of `bundle {name}`"
                ));
            }
            target.replace(bundle.with_links.as_ref().unwrap_or(text).as_bytes())
        }
        None if wants_stdout(options, settings) => console::to_stdout(text).map(|()| false),
        None => Ok(false),
    }
}

/// Whether the bundle goes to standard output, given that `-o` names no file.
fn wants_stdout(options: &Options, settings: &Settings) -> bool {
    if options.output.is_some() {
        true
    } else if options.copy || options.watch || settings.run {
        false
    } else if settings.copy || settings.test {
        // A standing `copy` must not leave `bundle binpow > main.rs` with an empty file.
        !io::stdout().is_terminal()
    } else {
        true
    }
}
