//! `bundle export`.

use super::Options;
use super::args::ExportRequest;
use super::settings::Settings;
use super::snippets::say_warnings;
use crate::base::error::Result;
use crate::editors::{self, Destination, Entry};
use crate::pipeline::{self, Trigger};

pub fn run(request: &ExportRequest, options: &Options, settings: &Settings) -> Result<()> {
    let triggers = say_warnings(pipeline::export(&settings.snippet_job(), &request.names)?);
    let entry = |Trigger { name, description, body }| Entry { trigger: name, description, body };
    let entries: Vec<_> = triggers.into_iter().map(entry).collect();
    let destination = match &options.output {
        _ if request.install => Destination::Editor,
        Some(path) if path.as_os_str() != "-" => Destination::Path { path, force: options.force },
        _ => Destination::Stdout,
    };
    editors::deliver(request.format, &entries, destination)
}
