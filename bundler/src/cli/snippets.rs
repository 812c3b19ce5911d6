//! `bundle list` and `bundle show`.

use super::bodies::{Exporter, Part};
use super::settings::Settings;
use super::stages::{self, Stop};
use crate::base::console::say;
use crate::base::error::{Error, Result};
use crate::base::read_log::ReadLog;
use crate::defs::catalog::{Catalog, Choice, Snippet};
use crate::defs::{self, Model, SolutionTexts};
use crate::project::{CrateGraph, builtin};
use crate::reach::{self, Roots};
use serde::Serialize;
use std::fmt::Write;

#[derive(Serialize)]
struct Row<'a> {
    name: &'a str,
    library: &'a str,
    summary: String,
    aliases: &'a [String],
    dependencies: Vec<&'a str>,
}

/// Runs `work` on the libraries, under an empty solution. The snippets are lean unless the user
/// has said otherwise, as nothing will trim them.
pub fn with_libraries<T>(
    settings: &Settings,
    work: impl Fn(&Model, &Catalog) -> Result<T, Stop>,
) -> Result<T> {
    let mut graph = settings.complete(CrateGraph::loose())?;
    builtin::set_tuned(&mut graph, settings.asks_for_tuned());
    let options = defs::Options { systems: settings.systems(), ..defs::Options::default() };
    stages::with_builds(graph, options, &ReadLog::default(), |model| {
        model.load_solution(SolutionTexts::default())?;
        let catalog = Catalog::of(&model)?;
        let done = work(&model, &catalog)?;
        for library in catalog.empty_libraries(&model) {
            say(format_args!(
                "warning: `{}` has no snippets: no public module, no crate that it re-exports, and no annotated item",
                model.graph[library].package.name
            ));
        }
        Ok(done)
    })
}

/// The other snippets whose code `snippet` reaches.
fn dependencies<'a>(model: &Model, catalog: &'a Catalog, snippet: &'a Snippet) -> Vec<&'a str> {
    let whole = catalog
        .with_includes(snippet)
        .unwrap_or_default()
        .iter()
        .flat_map(|it| it.units(model))
        .collect();
    // A fault is for bundling to report; what is reached in spite of it still counts here.
    let (live, own) =
        (reach::mark(model, &Roots { whole, ..Roots::default() }), snippet.units(model));
    let is_reached = |other: &&Snippet| {
        other.units(model).iter().any(|unit| live.has(*unit) && !own.contains(unit))
    };
    let is_apart = |other: &&Snippet| {
        !other.is_internal && !snippet.holds(other, model) && !other.holds(snippet, model)
    };
    catalog
        .snippets
        .iter()
        .filter(is_reached)
        .filter(is_apart)
        .map(|other| other.name.as_str())
        .collect()
}

pub fn list(settings: &Settings, word: Option<&str>, json: bool) -> Result<String> {
    with_libraries(settings, |model, catalog| {
        let mut rows = Vec::new();
        for snippet in catalog.visible() {
            let summary = Choice::from(snippet).summary(model);
            if word.is_none_or(|word| is_about(model, snippet, &summary, &word.to_lowercase())) {
                let (library, dependencies) =
                    (model.graph[snippet.krate].name, dependencies(model, catalog, snippet));
                rows.push(Row {
                    name: &snippet.name,
                    library,
                    summary,
                    aliases: &snippet.aliases,
                    dependencies,
                });
            }
        }
        Ok(table(rows, word, json)?)
    })
}

fn table(rows: Vec<Row>, word: Option<&str>, json: bool) -> Result<String> {
    if json {
        return serde_json::to_string_pretty(&rows)
            .map(|text| text + "\n")
            .map_err(|cause| Error::new(cause.to_string()));
    }
    if let Some(word) = word.filter(|_| rows.is_empty()) {
        return Err(Error::new(format!("no snippet has the word `{word}`"))
            .help("`bundle list` shows them all"));
    }
    let width = rows.iter().map(|row| row.name.chars().count()).max().unwrap_or(0);
    let mut text = String::new();
    for Row { name, summary, dependencies, .. } in rows {
        let uses = if dependencies.is_empty() {
            String::new()
        } else {
            format!(" [uses {}]", dependencies.join(", "))
        };
        let _ = writeln!(text, "{}", format!("{name:width$}  {summary}{uses}").trim_end());
    }
    Ok(text)
}

fn is_about(model: &Model, snippet: &Snippet, summary: &str, word: &str) -> bool {
    let names = snippet.aliases.iter().chain([&snippet.name]).map(String::as_str);
    names
        .chain(snippet.item_names(model))
        .chain([summary])
        .any(|text| text.to_lowercase().contains(word))
}

pub fn show(settings: &Settings, name: &str) -> Result<String> {
    with_libraries(settings, |model, catalog| {
        let choice = catalog.choose(model, name)?;
        let texts: Vec<_> = match (choice.snippet.module(), choice.item) {
            (Some(module), None) if model[module].file().is_some() => {
                let file = model[module]
                    .file()
                    .and_then(|file| model.sources.file_at(file.tokens().first));
                file.map(|it| it.text.trim_end().to_owned()).into_iter().collect()
            }
            (Some(_), _) => {
                choice.units(model).into_iter().filter_map(|unit| model.source_of(unit)).collect()
            }
            (None, _) => {
                let body = Exporter::new(model, catalog, None, true).body(Part::Chosen(choice))?;
                body.alone
                    .lines()
                    .filter(|line| !line.starts_with("#[allow(warnings"))
                    .map(str::to_owned)
                    .collect()
            }
        };
        Ok(texts.join("\n") + "\n")
    })
}
