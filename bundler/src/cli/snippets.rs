//! `bundle list` and `bundle show`.

use crate::base::error::{Error, Result};
use crate::base::text::mapped::MappedText;
use crate::catalog::{Catalog, Content, Snippet};
use crate::cli::settings::Settings;
use crate::export::body;
use crate::load::{Program, Sources};
use crate::project::CrateGraph;
use serde::Serialize;
use std::fmt::Write;

#[derive(Serialize)]
struct Row<'a> {
    name: &'a str,
    library: String,
    summary: String,
    aliases: &'a [String],
    dependencies: Vec<&'a str>,
}

/// The libraries, under an empty solution.
pub fn libraries(graph: &CrateGraph, keep_docs: bool) -> Result<(Program, Catalog)> {
    let mut program =
        Program::new(graph.clone(), &MappedText::default(), Sources::default(), keep_docs)?;
    let catalog = Catalog::of(&mut program)?;
    Ok((program, catalog))
}

pub fn list(settings: &Settings, word: Option<&str>, json: bool) -> Result<String> {
    let (mut program, catalog) = libraries(&settings.complete(CrateGraph::loose())?, false)?;
    let mut rows = Vec::new();
    for snippet in catalog.visible() {
        let summary = snippet.summary(&program);
        if word.is_none_or(|word| is_about(&program, snippet, &summary, &word.to_lowercase())) {
            let dependencies = catalog
                .dependencies(&mut program, snippet)
                .into_iter()
                .filter(|other| !other.is_internal);
            let dependencies = dependencies.map(|other| other.name.as_str()).collect();
            let library = program.graph[snippet.krate].name.to_string();
            rows.push(Row {
                name: &snippet.name,
                library,
                summary,
                aliases: &snippet.aliases,
                dependencies,
            });
        }
    }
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

fn is_about(program: &Program, snippet: &Snippet, summary: &str, word: &str) -> bool {
    let units = snippet.units(program);
    let items = units
        .iter()
        .flat_map(|unit| program.contents(*unit).iter().chain([unit]))
        .filter(|&&unit| program[unit].is_code());
    let names = snippet
        .aliases
        .iter()
        .chain([&snippet.name])
        .map(String::as_str)
        .chain(items.map(|&unit| program[unit].name.as_str()));
    names.chain([summary]).any(|text| text.to_lowercase().contains(word))
}

pub fn show(settings: &Settings, name: &str) -> Result<String> {
    let graph = settings.complete(CrateGraph::loose())?;
    let (program, catalog) = libraries(&graph, true)?;
    let snippet = catalog.find(&program, name)?;
    let file = match snippet.content {
        Content::Module(module) => program[module].file.as_ref(),
        Content::Annotated(_) => None,
    };
    match file {
        Some(file) => Ok(file.text.trim_end().to_owned() + "\n"),
        None => {
            let id = snippet.id(&program);
            Ok(body::of(libraries(&graph, true)?, &id, None)?.for_reading())
        }
    }
}
