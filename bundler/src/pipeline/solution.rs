//! Makes the model of a solution, and finds what is kept whether or not anything uses it.

use super::Job;
use crate::base::error::Result;
use crate::base::text::mapped::{Edit, MappedText};
use crate::base::warning::Warnings;
use crate::catalog::{Catalog, Choice};
use crate::defs::{Def, Kind, Model, Namespace, SolutionTexts, UnitId, root_names};
use crate::link::snippet_imports::SnippetImports;
use crate::print::region::{Region, RegionItem};
use crate::print::{Docs, inserts};
use crate::project::{CrateGraph, CrateId};
use crate::reach::Roots;
use crate::syntax::item::Items;
use std::collections::BTreeSet;

pub struct Solution {
    pub model: Model,
    pub roots: Roots,
    /// The library code of an earlier bundle whose source is not at hand.
    pub carried: Items,
    pub has_carried_code: bool,
    /// The items that put snippets in scope.
    pub snippet_imports: Vec<UnitId>,
    /// For the marker, sorted.
    pub snippet_ids: Vec<String>,
    pub docs: Docs,
    pub has_main: bool,
    /// Whether it keeps named snippets whole, for a solution that is still to be written.
    pub is_starter: bool,
    pub warnings: Warnings,
}

impl Solution {
    pub fn load(job: &Job, model: Model) -> Result<Self> {
        let mut warnings = Warnings::new();
        let mut texts = texts(job, &model.graph, &mut warnings)?;
        let mut ids: BTreeSet<_> =
            job.region.iter().flat_map(|region| region.snippets.iter().cloned()).collect();
        let mut chosen = Vec::new();
        if !ids.is_empty() || !job.names.is_empty() {
            let catalog = Catalog::with(&model, ids.iter().chain(job.names))?;
            for name in job.names {
                ids.insert(catalog.choose(&model, name)?.id(&model));
            }
            let (mut choices, whole): (Vec<_>, Vec<_>) = ids
                .iter()
                .filter_map(|id| catalog.by_id(&model, id))
                .partition(|it| it.item.is_some());
            choices.extend(
                catalog
                    .all_with_includes(whole.iter().map(|it| it.snippet))?
                    .into_iter()
                    .map(Choice::from),
            );
            let path_of =
                |krate: CrateId| format!("crate::{}", root_names::unhidden(model.bases[krate.0]));
            texts.snippet_imports =
                SnippetImports::of(&model, &choices)?.items(&model, path_of).join("\n");
            chosen = choices.iter().flat_map(|choice| choice.units(&model)).collect();
        }
        // A starter in which nothing is written yet stays a starter.
        let is_starter = !job.names.is_empty() || is_blank(texts.own.as_str());
        let has_carried_code = !texts.carried.as_str().is_empty();
        let carried = model.load_solution(texts)?;

        let root = model[model.root(CrateId::SOLUTION)].unit;
        let (snippet_imports, own): (Vec<_>, Vec<_>) =
            model[root].children().into_iter().partition(|&it| model[it].is_snippet_import);
        let mut roots =
            Roots { units: vec![root], keeps_crates_whole: job.keep_all, ..Roots::default() };
        own.into_iter().for_each(|unit| add_written(&model, unit, job.keep_all, &mut roots.units));
        let main = find_main(&model);
        roots.units.extend(main.iter().flatten());
        let mut docs = Docs::all_if(job.keep_docs);
        if is_starter || job.keep_all {
            chosen.iter().for_each(|&unit| docs.keep_summaries(&model, unit));
            roots.whole = [&chosen[..], &snippet_imports].concat();
        }
        let (snippet_ids, has_main) = (ids.into_iter().collect(), main.is_some());
        let is_starter = is_starter && !chosen.is_empty();
        Ok(Self {
            model,
            roots,
            carried,
            has_carried_code,
            snippet_imports,
            snippet_ids,
            docs,
            has_main,
            is_starter,
            warnings,
        })
    }

    /// Each feature that decides what `main` is or does, and whether it is on.
    pub fn features_of_main(&self) -> BTreeSet<(String, bool)> {
        let (model, root) = (&self.model, self.model[self.model.root(CrateId::SOLUTION)].unit);
        let is_main = |&unit: &UnitId| match (&model[unit].kind, &model[unit].node) {
            (Kind::Disabled | Kind::Use, Some(item)) => {
                model[unit].name == "main" || model[unit].name.is_empty() && item.has_word("main")
            }
            _ => model[unit].name == "main",
        };
        let mains = model
            .contents(root)
            .into_iter()
            .filter(is_main)
            .chain(find_main(model).into_iter().flatten());
        let deciding = mains
            .flat_map(|unit| model.holders(unit))
            .filter(|&unit| unit != root && model.crate_of(unit) == CrateId::SOLUTION);
        deciding.flat_map(|unit| model.facts(unit).features.clone()).collect()
    }
}

/// Splits an earlier bundle into the user's own text and the library code that has no source here.
fn texts(job: &Job, graph: &CrateGraph, warnings: &mut Warnings) -> Result<SolutionTexts> {
    let (file, mut texts) = (MappedText::of(job.solution), SolutionTexts::default());
    let mut edits =
        Vec::from_iter(job.region.map(|region| {
            Edit::new(region.range.clone(), if region.has_remark { "// " } else { "" })
        }));
    if let Some(region) = job.region {
        let outside =
            [&job.solution.text[..region.range.start], &job.solution.text[region.range.end..]]
                .concat();
        for item in carried_items(region, &job.solution.text, &outside, graph) {
            texts.carried.push_range(&file, item.range.clone());
            texts.carried.push_str("\n");
            warnings.extend(item.krate.filter(|_| item.is_module).map(|name| format!(
                "the source of `{name}` is not at hand, so its code is kept as it was; to rebuild it, bundle inside its project, or pass the `--dep CRATE` or `--lib DIR` that it came by").into()));
        }
        texts.earlier_modules = region
            .items
            .iter()
            .filter(|item| item.is_module)
            .filter_map(|item| item.krate)
            .collect();
    }
    if inserts::may_be_in(&job.solution.text) {
        match inserts::undo(&crate::syntax::lexer::scan(job.solution)?) {
            Ok(undoing) if job.expands_anew && texts.carried.as_str().is_empty() => edits.extend(undoing),
            Ok(_) if !job.solution.text.contains("/*+*/") => {}
            Ok(_) => {
                warnings.insert("the macros that were expanded in the solution are not at hand, so their code is kept as it was".to_owned().into());
            }
            Err(offset) => drop(warnings.insert(format!(
                "the code that was added at line {} has been edited, so no macro of the solution is expanded anew",
                job.solution.location(offset).line
            ).into())),
        }
    }
    texts.own = file.edited(edits);
    Ok(texts)
}

/// Adds `unit` and what it holds, but not the contents of a module file unless `with_files`.
fn add_written(model: &Model, unit: UnitId, with_files: bool, units: &mut Vec<UnitId>) {
    if matches!(model[unit].kind, Kind::Export { .. }) {
        return;
    }
    units.push(unit);
    if with_files || model[unit].module().is_none_or(|module| model[module].file().is_none()) {
        model[unit]
            .children()
            .into_iter()
            .for_each(|child| add_written(model, child, with_files, units));
    }
}

/// The units that make up `main`, which may be imported; None if there surely is none.
fn find_main(model: &Model) -> Option<Vec<UnitId>> {
    let root = model.root(CrateId::SOLUTION);
    let found = model.lookup(root, "main", Namespace::Value, root);
    let is_elsewhere =
        !model[root].opaque_calls().is_empty() || model.attributes(model[root].unit).has("no_main");
    (!found.defs.is_empty() || is_elsewhere)
        .then(|| found.defs.iter().filter_map(Def::unit).chain(found.via.clone()).collect())
}

/// Whether `graph` has the source of the crate that is the module `name` in a bundle.
pub fn can_rebuild(graph: &CrateGraph, name: &str) -> bool {
    root_names::meaning(&root_names::bases(graph), name).is_some()
}

/// The items of an earlier region that are still used, and whose source is not at hand.
fn carried_items<'a>(
    region: &'a Region,
    file: &str,
    solution: &str,
    graph: &CrateGraph,
) -> Vec<&'a RegionItem> {
    let is_lost = |item: &&RegionItem| item.krate.is_some_and(|name| !can_rebuild(graph, name));
    let mut carried: Vec<&RegionItem> = Vec::new();
    let mut waiting: Vec<_> = region.items.iter().filter(is_lost).collect();
    loop {
        let is_used = |item: &RegionItem| {
            let mut users = carried.iter().map(|user| &file[user.range.clone()]).chain([solution]);
            !item.is_module || users.any(|text| text.contains(item.krate.unwrap_or_default()))
        };
        let Some(index) = waiting.iter().position(|item| is_used(item)) else { break };
        carried.push(waiting.remove(index));
    }
    if !carried.is_empty() {
        carried.extend(region.items.iter().filter(|item| item.krate.is_none()));
    }
    carried.sort_by_key(|item| item.range.start);
    carried
}

/// Whether `solution` holds no more than an empty `fn main`.
pub fn is_blank(solution: &str) -> bool {
    matches!(&*solution.split_whitespace().collect::<String>(), "" | "fnmain(){}")
}
