//! `bundle list` and `bundle show`.

use super::settings::Settings;
use crate::base::console::say;
use crate::base::error::{Error, Result};
use crate::catalog::{Choice, Snippet};
use crate::defs::Model;
use crate::pipeline::{self, Warned};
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

/// Shows the warnings, and returns the value.
pub fn say_warnings<T>(Warned { value, warnings }: Warned<T>) -> T {
    warnings.iter().for_each(|warning| say(format_args!("warning: {warning}")));
    value
}

pub fn list(settings: &Settings, word: Option<&str>, json: bool) -> Result<String> {
    pipeline::with_catalog(&settings.snippet_job(), |model, catalog| {
        let mut rows = Vec::new();
        for snippet in catalog.visible() {
            let summary = Choice::from(snippet).summary(model);
            if word.is_none_or(|word| is_about(model, snippet, &summary, &word.to_lowercase())) {
                let (library, dependencies) = (
                    model.graph[snippet.krate].name,
                    pipeline::dependencies(model, catalog, snippet),
                );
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
    .map(say_warnings)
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
    pipeline::source_of(&settings.snippet_job(), name).map(say_warnings)
}
