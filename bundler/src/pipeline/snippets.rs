//! Questions about the snippets that need no solution.

use super::{SnippetJob, Stop, with_model};
use crate::base::error::Result;
use crate::base::read_log::ReadLog;
use crate::base::warning::Warnings;
use crate::catalog::{Catalog, Snippet};
use crate::defs::{Model, SolutionTexts};
use crate::export::{Exporter, Part};
use crate::print::source;
use crate::project::{CrateGraph, CrateId, builtin};
use crate::reach::{self, Roots};

/// A result, with the warnings that the user should see.
pub struct Warned<T> {
    pub value: T,
    pub warnings: Warnings,
}

/// Runs `work` on the libraries, under an empty solution.
pub fn with_catalog<T>(
    job: &SnippetJob,
    work: impl Fn(&Model, &Catalog) -> Result<T, Stop>,
) -> Result<Warned<T>> {
    let mut graph = job.libraries.add_to(CrateGraph::loose(), job.target, true)?;
    builtin::set_tuned(&mut graph, job.is_tuned);
    with_model(graph, job.target, &ReadLog::default(), |model| {
        model.load_solution(SolutionTexts::default())?;
        let catalog = Catalog::of(&model)?;
        let value = work(&model, &catalog)?;
        let warning = |library: CrateId| {
            let name = &model.graph[library].package.name;
            format!(
                "`{name}` has no snippets: no public module, no crate that it re-exports, and no annotated item"
            )
        };
        let warnings =
            catalog.empty_libraries(&model).into_iter().map(warning).map(Into::into).collect();
        Ok(Warned { value, warnings })
    })
}

/// The other snippets whose code `snippet` reaches.
pub fn dependencies<'a>(model: &Model, catalog: &'a Catalog, snippet: &'a Snippet) -> Vec<&'a str> {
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

/// The source of the snippet `name`, with its docs.
pub fn source_of(job: &SnippetJob, name: &str) -> Result<Warned<String>> {
    with_catalog(job, |model, catalog| {
        let choice = catalog.choose(model, name)?;
        let texts: Vec<_> = match (choice.snippet.module(), choice.item) {
            (Some(_), None) => {
                Vec::from_iter(source::source_of(model, choice.snippet.units(model)[0]))
            }
            (Some(_), Some(_)) => choice
                .units(model)
                .into_iter()
                .filter_map(|it| source::source_of(model, it))
                .collect(),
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
