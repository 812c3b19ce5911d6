//! `bundle export`.

use super::Options;
use super::args::ExportRequest;
use super::snippets::libraries;
use crate::base::console::say;
use crate::base::error::Result;
use crate::catalog::{Catalog, Content, Snippet};
use crate::cli::settings::Settings;
use crate::editors::{self, Destination, Entry};
use crate::export::body::{self, Body};
use crate::load::Program;
use crate::project::CrateGraph;
use std::collections::{BTreeMap, BTreeSet, VecDeque};

/// What the second trigger of a snippet ends in.
const ALONE: &str = "_only";

pub fn run(request: &ExportRequest, options: &Options, settings: &Settings) -> Result<()> {
    let entries = entries(&request.names, settings)?;
    let destination = match &options.output {
        _ if request.install => Destination::Editor,
        Some(path) if path.as_os_str() != "-" => Destination::Path { path, force: options.force },
        _ => Destination::Stdout,
    };
    editors::deliver(request.format, &entries, destination)
}

/// Both triggers of each snippet that is asked for, and the second of those that they need.
fn entries(names: &[String], settings: &Settings) -> Result<Vec<Entry>> {
    let graph = settings.complete(CrateGraph::loose())?;
    let load = || libraries(&graph, settings.keep_docs);
    let (mut program, catalog) = load()?;
    let mut pending: VecDeque<&Snippet> = match names {
        [] => catalog.visible().chain(catalog.snippets.iter().filter(|it| is_bridge(it))).collect(),
        _ => names.iter().map(|name| catalog.find(&program, name)).collect::<Result<_>>()?,
    };
    let wanted: BTreeSet<_> = pending.iter().map(|snippet| snippet.id(&program)).collect();
    let editions = settings.editions(None);
    let edition = editions.first().copied().filter(|_| editions.len() == 1);
    let (mut done, mut entries) = (BTreeSet::new(), BTreeMap::new());
    while let Some(snippet) = pending.pop_front() {
        let (name, id) = (&snippet.name, snippet.id(&program));
        if !done.insert(id.clone()) {
            continue;
        }
        let body = body::if_pasted(&mut program, &catalog, snippet, edition).transpose();
        let body = match body.unwrap_or_else(|| body::of(load()?, &id, edition)) {
            // One snippet that cannot be inlined should not keep a whole library out of the editor.
            Err(error) if names.is_empty() => {
                say(format_args!("warning: `{name}` is left out: {}", error.message()));
                // A program reports some faults only once.
                program = load()?.0;
                continue;
            }
            body => body?,
        };
        pending.extend(body.needs.iter().filter_map(|id| catalog.by_id(&program, id)));
        let [complete, alone] = both_entries(&program, &catalog, snippet, body);
        let complete = Some(complete).filter(|_| wanted.contains(&id));
        for entry in complete.into_iter().chain([alone]) {
            if entries.contains_key(&entry.trigger) {
                let trigger = &entry.trigger;
                say(format_args!("warning: `{id}` gets no trigger `{trigger}`, as another has it"));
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
fn trigger(program: &Program, catalog: &Catalog, snippet: &Snippet) -> String {
    let namesakes = catalog.snippets.iter().filter(|other| other.name == snippet.name);
    match namesakes.min_by_key(|other| other.is_internal) {
        Some(meant) if meant.krate == snippet.krate => snippet.name.clone(),
        _ => format!("{}_{}", program.graph[snippet.krate].name, snippet.name),
    }
}

fn both_entries(program: &Program, catalog: &Catalog, snippet: &Snippet, body: Body) -> [Entry; 2] {
    let name = trigger(program, catalog, snippet);
    let summary = Some(snippet.summary(program)).filter(|summary| !summary.trim().is_empty());
    let summary = summary.unwrap_or_else(|| name.clone());
    let needed = body.needs.iter().filter_map(|id| catalog.by_id(program, id));
    let shared = body.shared.iter().map(|module| format!("the items of {module}"));
    let needs: Vec<_> =
        needed.map(|other| trigger(program, catalog, other)).chain(shared).collect();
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
