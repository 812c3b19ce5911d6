//! Finds the snippet that has a name which a solution uses and lacks.

use crate::base::error::shown;
use crate::base::name::{Name, intern};
use crate::catalog::{Catalog, Snippet};
use crate::compiler::Complaint;
use crate::defs::{Def, Kind, Model, Namespace, UnitId};
use crate::pipeline::{self, Job, SnippetJob};
use std::collections::BTreeMap;
use std::path::Path;

/// rustc's errors for a name that is not in scope.
const UNKNOWN_NAME: [&str; 7] = ["E0404", "E0405", "E0412", "E0422", "E0425", "E0433", "E0531"];
const UNKNOWN_METHOD: &str = "E0599";
const AMBIGUOUS_NAME: &str = "E0659";

/// Why a name is looked for.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Lack {
    Item,
    /// Of an integer, so that only a trait can supply it.
    Method,
    /// Two globs import it.
    Choice,
}

/// Each name is looked up once, as that loads every snippet.
#[derive(Default)]
pub struct Exports(BTreeMap<(Lack, Name), Option<String>>);

impl Exports {
    /// Names the snippet, and says how the solution in the file at `path` gets it.
    pub fn hint(
        &mut self,
        complaint: &Complaint,
        job: &Job,
        path: Option<&Path>,
    ) -> Option<String> {
        let message = complaint.text.lines().next()?;
        let lack = match complaint.code {
            code if UNKNOWN_NAME.contains(&code) => Lack::Item,
            "" if message.starts_with("cannot find macro") => Lack::Item,
            UNKNOWN_METHOD if is_about_an_integer(message) => Lack::Method,
            AMBIGUOUS_NAME => Lack::Choice,
            _ => return None,
        };
        let name = intern(complaint.marked);
        let look_up = || {
            let (target, libraries) = (job.target, job.libraries);
            let snippets = SnippetJob { target, libraries, is_tuned: false, keep_docs: false };
            let advise = |model: &Model, catalog: &Catalog| {
                let (snippet, item) = find(model, catalog, lack, name)?;
                advice(model, snippet, item, (lack, name), job, path)
            };
            pipeline::with_catalog(&snippets, |model, catalog| Ok(advise(model, catalog)))
                .ok()?
                .value
        };
        self.0.entry((lack, name)).or_insert_with(look_up).clone()
    }
}

/// Whether the last type in "no method named `f` found for reference `&u8`" is an integer.
fn is_about_an_integer(message: &str) -> bool {
    let name = message.rsplit('`').nth(1).and_then(|it| it.rsplit(['&', ' ']).next());
    let width = name.and_then(|name| name.strip_prefix(['i', 'u']));
    name == Some("{integer}") || width.is_some_and(|it| it == "size" || it.parse::<u8>().is_ok())
}

/// The snippet and the item to import. One that defines the item beats one that re-exports it.
fn find<'a>(
    model: &Model,
    catalog: &'a Catalog,
    lack: Lack,
    name: Name,
) -> Option<(&'a Snippet, Name)> {
    let has_method = |&unit: &UnitId| {
        matches!(model[unit].kind, Kind::Trait)
            && model.contents(unit).into_iter().any(|member| model[member].name == name)
    };
    let offer = |snippet: &'a Snippet| {
        let unit = match lack {
            Lack::Item | Lack::Choice => exported(model, snippet, name).pop()?,
            Lack::Method => {
                let names = snippet.item_names(model).into_iter();
                names.flat_map(|item| exported(model, snippet, item)).find(has_method)?
            }
        };
        let is_foreign = snippet.module().is_some_and(|it| !model.is_within(model[unit].scope, it));
        Some((is_foreign, snippet, if lack == Lack::Method { model[unit].name } else { name }))
    };
    let (_, snippet, item) = catalog.visible().filter_map(offer).min_by_key(|found| found.0)?;
    Some((snippet, item))
}

fn exported(model: &Model, snippet: &Snippet, name: Name) -> Vec<UnitId> {
    let Some(module) = snippet.module() else {
        return snippet.units(model).into_iter().filter(|&it| model[it].name == name).collect();
    };
    let found = Namespace::ALL.map(|namespace| model.lookup_for(module, name, namespace, None));
    found.iter().flat_map(|found| &found.defs).filter_map(Def::unit).collect()
}

fn advice(
    model: &Model,
    snippet: &Snippet,
    item: Name,
    (lack, name): (Lack, Name),
    job: &Job,
    path: Option<&Path>,
) -> Option<String> {
    let import = snippet.module().map(|module| {
        let path = [vec![model.graph[snippet.krate].name], model.module_path(module), vec![item]];
        format!("`use {};`", path.concat().join("::"))
    });
    let is_starter = job.region.is_some_and(|region| !region.snippets.is_empty());
    let remedy = match import {
        Some(import) if lack == Lack::Choice => format!("to choose that one, add {import}"),
        None if lack == Lack::Choice => return None,
        Some(import) if !is_starter => format!("add {import}"),
        _ => {
            let file = path.map_or("FILE".to_owned(), shown);
            let file = if file.contains(' ') { format!("\"{file}\"") } else { file };
            format!("add it with `bundle {} {file} -o {file}`", snippet.name)
        }
    };
    Some(format!("`{name}` is in the snippet `{}`; {remedy}", snippet.name))
}
