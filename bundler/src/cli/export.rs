//! `bundle export`.

use super::Options;
use super::args::ExportRequest;
use super::console::to_stdout;
use super::settings::Settings;
use super::snippets::say_warnings;
use crate::base::error::Result;
use crate::base::report;
use crate::editors::{self, Destination, Entry, Format};
use crate::pipeline::{self, Trigger};
use std::collections::BTreeSet;

pub fn run(request: &ExportRequest, options: &Options, settings: &Settings) -> Result<()> {
    let mut triggers = say_warnings(pipeline::export(&settings.snippet_job(), &request.names)?);
    if request.install {
        triggers.extend(renewals(request.format, &triggers, settings)?);
    }
    let entry = |Trigger { name, description, body }| Entry { trigger: name, description, body };
    let entries: Vec<_> = triggers.into_iter().map(entry).collect();
    let destination = match &options.output {
        _ if request.install => Destination::Editor,
        Some(path) if path.as_os_str() != "-" => Destination::Path { path, force: options.force },
        _ => Destination::Stdout,
    };
    editors::deliver(request.format, &entries, destination)?.map_or(Ok(()), |it| to_stdout(&it))
}

/// New code for the other triggers that another release has installed, as that one's code may not
/// combine with the `fresh` ones.
fn renewals(format: Format, fresh: &[Trigger], settings: &Settings) -> Result<Vec<Trigger>> {
    let is_left_behind = |(name, text): &(String, String)| {
        pipeline::is_outdated(text) && fresh.iter().all(|it| it.name != *name)
    };
    let installed = editors::installed(format)?.into_iter().filter(is_left_behind);
    let mut outdated = BTreeSet::from_iter(installed.map(|(name, _)| name));
    if outdated.is_empty() {
        return Ok(Vec::new());
    }
    let mut renewed = pipeline::export(&settings.snippet_job(), &[])?.value;
    renewed.extend(pipeline::retired_kernels());
    renewed.retain(|it| outdated.remove(&it.name));
    if !outdated.is_empty() {
        report::warning(format_args!(
            "these triggers have built-in snippets of another release, and may not combine with \
             the new ones; install them again, with their names or `--lib`: {}",
            Vec::from_iter(outdated).join(", ")
        ));
    }
    Ok(renewed)
}
