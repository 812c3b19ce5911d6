//! `bundle export`.

use super::Options;
use super::args::ExportRequest;
use super::bodies::{Body, Exporter, Part};
use super::settings::Settings;
use super::snippets::with_libraries;
use super::stages::Stop;
use crate::base::console::say;
use crate::base::error::Result;
use crate::defs::catalog::{Choice, Content, Snippet};
use crate::editors::{self, Destination, Entry};
use std::collections::{BTreeMap, BTreeSet, VecDeque};

/// What the second trigger of a snippet ends in.
const ALONE: &str = "_only";

pub fn run(request: &ExportRequest, options: &Options, settings: &Settings) -> Result<()> {
    let editions = settings.editions(None);
    let edition = editions.first().copied().filter(|_| editions.len() == 1);
    let (entries, warnings) = with_libraries(settings, |model, catalog| {
        let mut exporter = Exporter::new(model, catalog, edition, settings.keep_docs);
        Ok((entries(&request.names, &mut exporter)?, exporter.warnings))
    })?;
    warnings.iter().for_each(|warning| say(format_args!("warning: {warning}")));
    let destination = match &options.output {
        _ if request.install => Destination::Editor,
        Some(path) if path.as_os_str() != "-" => Destination::Path { path, force: options.force },
        _ => Destination::Stdout,
    };
    editors::deliver(request.format, &entries, destination)
}

/// Both triggers of each snippet that is asked for, and the second of those that they need.
fn entries(names: &[String], exporter: &mut Exporter) -> Result<Vec<Entry>, Stop> {
    let (model, catalog) = (exporter.model, exporter.catalog);
    let wanted: Vec<Choice> = match names {
        [] => catalog
            .visible()
            .chain(catalog.snippets.iter().filter(|it| is_bridge(it)))
            .map(Choice::from)
            .collect(),
        _ => names.iter().map(|name| catalog.choose(model, name)).collect::<Result<_>>()?,
    };
    for &choice in &wanted {
        // An error comes again with its body.
        if let Err(needs @ Stop::Needs(_)) = exporter.prepare(choice) {
            return Err(needs);
        }
    }
    exporter.finish_preparing()?;
    let mut pending: VecDeque<_> =
        wanted.iter().map(|&choice| (Part::Chosen(choice), true)).collect();
    let (mut done, mut entries) = (BTreeSet::new(), BTreeMap::new());
    while let Some((part, is_wanted)) = pending.pop_front() {
        let name = trigger(exporter, part);
        if !done.insert(name.clone()) {
            continue;
        }
        let body = match exporter.body(part) {
            // One snippet that cannot be inlined should not keep a whole library out of the editor.
            Err(Stop::Error(error)) if names.is_empty() => {
                exporter.warnings.insert(format!("`{name}` is left out: {}", error.message()));
                continue;
            }
            body => body?,
        };
        pending.extend(body.needs.iter().map(|&needed| (needed, false)));
        let [complete, alone] = both_entries(exporter, part, body);
        for entry in is_wanted.then_some(complete).into_iter().chain([alone]) {
            if entries.contains_key(&entry.trigger) {
                exporter.warnings.insert(format!(
                    "`{name}` gets no trigger `{}`, as another has it",
                    entry.trigger
                ));
            } else {
                entries.insert(entry.trigger.clone(), entry);
            }
        }
    }
    Ok(entries.into_values().collect())
}

/// Whether `snippet` has no name to be listed by, but joins others that a file may hold.
fn is_bridge(snippet: &Snippet) -> bool {
    snippet.is_internal && matches!(&snippet.content, Content::Annotated(it) if !it.when.is_empty())
}

/// Its name, after that of its library if the name alone means another snippet.
fn trigger(exporter: &Exporter, part: Part) -> String {
    let Choice { snippet, item } = match part {
        Part::Chosen(choice) => choice,
        Part::Piece(index) => return exporter.pieces.all[index].name.to_owned(),
    };
    let namesakes = exporter.catalog.snippets.iter().filter(|other| other.name == snippet.name);
    let name = match namesakes.min_by_key(|other| other.is_internal) {
        Some(meant) if meant.krate == snippet.krate => snippet.name.clone(),
        _ => format!("{}_{}", exporter.model.graph[snippet.krate].name, snippet.name),
    };
    item.iter().fold(name, |name, item| format!("{name}_{item}"))
}

fn both_entries(exporter: &Exporter, part: Part, body: Body) -> [Entry; 2] {
    let name = trigger(exporter, part);
    let summary = match part {
        Part::Chosen(choice) => choice.summary(exporter.model),
        Part::Piece(index) => format!(
            "What snippets use of {}",
            exporter.model.describe(exporter.pieces.all[index].module)
        ),
    };
    let summary = if summary.trim().is_empty() { name.clone() } else { summary };
    let needs: Vec<_> = body.needs.iter().map(|&needed| trigger(exporter, needed)).collect();
    let (remark, comment) = match needs.join(", ") {
        needs if needs.is_empty() => ("alone".to_owned(), String::new()),
        needs => (format!("without {needs}"), format!("// {name} needs: {needs}\n")),
    };
    let alone = Entry {
        trigger: format!("{name}{ALONE}"),
        description: format!("{summary} ({remark})"),
        body: comment + &body.alone,
    };
    [Entry { trigger: name, description: summary, body: body.complete }, alone]
}
