//! The editor triggers of each snippet: one with its dependencies, and one without.

use super::bodies::{Body, Exporter, Part};
use crate::base::error::Result;
use crate::catalog::{Catalog, Choice, Content, Snippet};
use crate::defs::Model;
use crate::reach::Stop;
use std::collections::{BTreeMap, BTreeSet, VecDeque};

/// What the second trigger of a snippet ends in.
const ALONE: &str = "_only";

/// A word to type in an editor, and the code that it expands to.
pub struct Trigger {
    pub name: String,
    pub description: String,
    pub body: String,
}

/// The snippets called `names`; with no name, all of them.
pub fn choose<'a>(
    model: &Model,
    catalog: &'a Catalog,
    names: &[String],
) -> Result<Vec<Choice<'a>>> {
    if names.is_empty() {
        let bridges = catalog.snippets.iter().filter(|it| is_bridge(it));
        return Ok(catalog.visible().chain(bridges).map(Choice::from).collect());
    }
    names.iter().map(|name| catalog.choose(model, name)).collect()
}

/// Both triggers of each snippet that is asked for, and the second of those that they need.
pub fn triggers<'a>(
    exporter: &mut Exporter<'a>,
    wanted: &[Choice<'a>],
    skips_failures: bool,
) -> Result<Vec<Trigger>, Stop> {
    let mut pending: VecDeque<_> =
        wanted.iter().map(|&choice| (Part::Chosen(choice), true)).collect();
    let (mut done, mut entries) = (BTreeSet::new(), BTreeMap::new());
    while let Some((part, is_wanted)) = pending.pop_front() {
        let name = name_of(exporter, part);
        if !done.insert(name.clone()) {
            continue;
        }
        let body = match exporter.body(part) {
            // One snippet that cannot be inlined should not keep a whole library out of the editor.
            Err(Stop::Error(error)) if skips_failures => {
                exporter
                    .warnings
                    .insert(format!("`{name}` is left out: {}", error.message()).into());
                continue;
            }
            body => body?,
        };
        pending.extend(body.needs.iter().chain(&body.helpers).map(|&needed| (needed, false)));
        let [complete, alone] = both_triggers(exporter, part, body);
        for entry in is_wanted.then_some(complete).into_iter().chain([alone]) {
            if entries.contains_key(&entry.name) {
                exporter.warnings.insert(
                    format!("`{name}` gets no trigger `{}`, as another has it", entry.name).into(),
                );
            } else {
                entries.insert(entry.name.clone(), entry);
            }
        }
    }
    Ok(entries.into_values().collect())
}

/// Whether `snippet` is unlisted, and included only when certain other snippets are.
fn is_bridge(snippet: &Snippet) -> bool {
    snippet.is_internal && matches!(&snippet.content, Content::Annotated(it) if !it.when.is_empty())
}

/// The trigger of `part`: `dsu`, or `algo_dsu` if `dsu` means another library's snippet.
fn name_of(exporter: &Exporter, part: Part) -> String {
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

fn both_triggers(exporter: &Exporter, part: Part, body: Body) -> [Trigger; 2] {
    let name = name_of(exporter, part);
    let summary = match part {
        Part::Chosen(choice) => choice.summary(exporter.model),
        Part::Piece(index) => format!(
            "What snippets use of {}",
            exporter.model.describe(exporter.pieces.all[index].module)
        ),
    };
    let summary = if summary.trim().is_empty() { name.clone() } else { summary };
    let needs: Vec<_> = body.needs.iter().map(|&needed| name_of(exporter, needed)).collect();
    let (remark, comment) = match needs.join(", ") {
        needs if needs.is_empty() => ("alone".to_owned(), String::new()),
        needs => (format!("without {needs}"), format!("// {name} needs: {needs}\n")),
    };
    let alone = Trigger {
        name: format!("{name}{ALONE}"),
        description: format!("{summary} ({remark})"),
        body: comment + &body.alone,
    };
    [Trigger { name, description: summary, body: body.complete }, alone]
}
