//! `bundle list` and `bundle show`.

use super::console::say;
use super::settings::Settings;
use crate::base::error::{Error, Result};
use crate::catalog::{Catalog, Choice, Snippet, subject_of};
use crate::defs::Model;
use crate::pipeline::{self, Warned};
use serde::Serialize;
use std::fmt::Write;

/// What most solutions begin with.
const START_WITH: [&str; 5] = ["binpow", "binmul", "modint", "matpow", "euler"];

#[derive(Serialize)]
struct Row<'a> {
    name: &'a str,
    library: &'a str,
    /// None outside the built-in snippets.
    subject: Option<String>,
    summary: String,
    aliases: &'a [String],
    dependencies: Vec<&'a str>,
}

/// Shows the warnings, and returns the value.
pub fn say_warnings<T>(Warned { value, warnings }: Warned<T>) -> T {
    warnings.iter().for_each(|warning| say(format_args!("warning: {warning}")));
    value
}

pub fn list(settings: &Settings, word: Option<&str>, json: bool) -> Result<String> {
    pipeline::with_catalog(&settings.snippet_job(), |model, catalog| {
        let mut rows = Vec::new();
        for snippet in in_listed_order(model, catalog) {
            let summary = Choice::from(snippet).summary(model);
            if word.is_none_or(|word| is_about(model, snippet, &summary, &word.to_lowercase())) {
                let (library, dependencies) = (
                    model.graph[snippet.krate].name,
                    pipeline::dependencies(model, catalog, snippet),
                );
                rows.push(Row {
                    name: &snippet.name,
                    library,
                    subject: subject(model, snippet),
                    summary,
                    aliases: &snippet.aliases,
                    dependencies,
                });
            }
        }
        Ok(table(rows, word, json)?)
    })
    .map(say_warnings)
}

fn subject(model: &Model, snippet: &Snippet) -> Option<String> {
    subject_of(model, model[snippet.module()?].unit)
}

/// By library and name, but the built-in snippets by subject, as their `lib.rs` has those.
fn in_listed_order<'a>(model: &Model, catalog: &'a Catalog) -> Vec<&'a Snippet> {
    let mut snippets = Vec::from_iter(catalog.visible());
    for library in snippets.chunk_by_mut(|a, b| a.krate == b.krate) {
        let modules = model[model[model.root(library[0].krate)].unit].children();
        let subjects = Vec::from_iter(modules.into_iter().map(|it| subject_of(model, it)));
        library.sort_by_cached_key(|snippet| {
            let own = subject(model, snippet);
            subjects.iter().position(|it| *it == own)
        });
    }
    snippets
}

/// A row starts with its snippet's name and any other line with `#`, so that a script can tell them apart.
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
    let is_listed = |name: &&str| rows.iter().any(|row| row.name == *name && row.subject.is_some());
    let first = Vec::from_iter(START_WITH.into_iter().filter(is_listed));
    if word.is_none() && !first.is_empty() {
        let _ = writeln!(text, "# Start with: {}", first.join(", "));
    }
    let mut group = None;
    for Row { name, library, subject, summary, dependencies, .. } in &rows {
        if group.replace((library, subject)) != Some((library, subject)) {
            let gap = if text.is_empty() { "" } else { "\n" };
            let _ = writeln!(text, "{gap}# {}", subject.as_deref().unwrap_or(library));
        }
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
    pipeline::source_of(&settings.snippet_job(), name).map(say_warnings)
}
