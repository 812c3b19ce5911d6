//! The editor triggers of each snippet: one with its dependencies, and one to go below that.

use super::bodies::{Body, Exporter, Part};
use super::{hints, released};
use crate::base::edition::Edition;
use crate::base::error::Result;
use crate::base::warning::Warnings;
use crate::catalog::{Catalog, Choice, Content, Snippet};
use crate::defs::Model;
use crate::reach::Stop;
use std::collections::{BTreeMap, BTreeSet, VecDeque};

/// What the second trigger of a snippet ends in.
pub(super) const ALONE: &str = "_only";
/// The built-in snippet whose trigger users are told to start with.
const FIRST: &str = "modint";

/// A word to type in an editor, and the code that it expands to.
pub struct Trigger {
    pub name: String,
    pub description: String,
    pub body: String,
}

/// Both triggers of the snippets `names`, or with no name of all, and the second of those that
/// they depend on.
pub fn triggers(
    model: &Model,
    catalog: &Catalog,
    names: &[String],
    edition: Option<Edition>,
    keep_docs: bool,
) -> Result<(Vec<Trigger>, Warnings), Stop> {
    let chosen = choose(model, catalog, names)?;
    let mut exporter = Exporter::new(model, catalog, edition, keep_docs);
    exporter.prepare(&chosen)?;
    let pending = chosen.into_iter().map(|choice| (Part::Chosen(choice), true)).collect();
    let mut maker = Maker { exporter, pending, made: BTreeMap::new(), retired: BTreeSet::new() };
    // Whether both triggers of each name are done.
    let mut done = BTreeMap::new();
    while let Some((part, is_wanted)) = maker.pending.pop_front() {
        let name = maker.name_of(part);
        let had_both = done.get(&name).copied();
        if had_both.is_some_and(|had_both| had_both || !is_wanted) {
            continue;
        }
        done.insert(name.clone(), is_wanted);
        match maker.both(part, is_wanted) {
            // One snippet that cannot be inlined should not keep a whole library out of the editor.
            Err(Stop::Error(error)) if names.is_empty() => {
                maker.warn(format!("`{name}` is left out: {}", error.message()))
            }
            both => {
                let [complete, alone] = both?;
                let new = [is_wanted.then_some(complete), had_both.is_none().then_some(alone)];
                new.into_iter().flatten().for_each(|trigger| maker.add(&name, trigger));
            }
        }
    }
    maker.add_retired()?;
    Ok((maker.made.into_values().collect(), maker.exporter.warnings))
}

/// The snippets called `names`; with no name, all of them.
fn choose<'a>(model: &Model, catalog: &'a Catalog, names: &[String]) -> Result<Vec<Choice<'a>>> {
    if names.is_empty() {
        let bridges = catalog.snippets.iter().filter(|it| is_bridge(it));
        return Ok(catalog.visible().chain(bridges).map(Choice::from).collect());
    }
    names.iter().map(|name| catalog.choose(model, name)).collect()
}

/// Whether `snippet` is unlisted, and included only when certain other snippets are.
fn is_bridge(snippet: &Snippet) -> bool {
    snippet.is_internal && matches!(&snippet.content, Content::Annotated(it) if !it.when.is_empty())
}

struct Maker<'a> {
    exporter: Exporter<'a>,
    /// Each with whether its first trigger is wanted too.
    pending: VecDeque<(Part<'a>, bool)>,
    made: BTreeMap<String, Trigger>,
    /// The private modules that the release exported with these snippets.
    retired: BTreeSet<String>,
}

impl<'a> Maker<'a> {
    fn warn(&mut self, warning: String) {
        self.exporter.warnings.insert(warning.into());
    }

    fn add(&mut self, snippet: &str, trigger: Trigger) {
        match self.made.contains_key(&trigger.name) {
            true => self
                .warn(format!("`{snippet}` gets no trigger `{}`, as another has it", trigger.name)),
            false => drop(self.made.insert(trigger.name.clone(), trigger)),
        }
    }

    fn add_retired(&mut self) -> Result<(), Stop> {
        let (old, new) = released::RENAMED;
        for name in std::mem::take(&mut self.retired) {
            let trigger = match self.built_in(new).filter(|_| name == old) {
                Some(successor) => self.second_name(old, successor)?,
                None => released::retired(&name),
            };
            self.made.entry(trigger.name.clone()).or_insert(trigger);
        }
        Ok(())
    }

    /// The trigger of the private module `name`, as one more for the `snippet` that publishes it.
    fn second_name(&mut self, name: &str, snippet: Part<'a>) -> Result<Trigger, Stop> {
        let [_, Trigger { name: usual, body, .. }] = self.both(snippet, false)?;
        Ok(Trigger {
            name: format!("{name}{ALONE}"),
            description: format!("The same as {usual}"),
            body,
        })
    }

    fn built_in(&self, name: &str) -> Option<Part<'a>> {
        let pieces = self.exporter.modules.as_ref()?.pieces();
        Some(Part::of(pieces, pieces.built_in(self.exporter.model, name)?))
    }

    /// The trigger of `part`: `dsu`, or `algo_dsu` if `dsu` means another library's snippet.
    fn name_of(&self, part: Part) -> String {
        let Exporter { model, catalog, modules, .. } = &self.exporter;
        let Choice { snippet, item } = match part {
            Part::Chosen(choice) => choice,
            Part::Piece(index) => {
                return modules.iter().map(|it| it.pieces().all[index].name).collect();
            }
        };
        let namesakes = catalog.snippets.iter().filter(|other| other.name == snippet.name);
        let name = match namesakes.min_by_key(|other| other.is_internal) {
            Some(meant) if meant.krate == snippet.krate => snippet.name.clone(),
            _ => format!("{}_{}", model.graph[snippet.krate].name, snippet.name),
        };
        item.iter().fold(name, |name, item| format!("{name}_{item}"))
    }

    fn summary(&self, part: Part) -> String {
        let Exporter { model, modules, .. } = &self.exporter;
        let summary = match part {
            Part::Chosen(choice) => choice.summary(model),
            Part::Piece(index) => {
                let module = modules.iter().map(|it| model.describe(it.pieces().all[index].module));
                format!("What snippets use of {}", String::from_iter(module))
            }
        };
        if summary.trim().is_empty() { self.name_of(part) } else { summary }
    }

    /// The triggers of `part`. The first is of use only if it `is_wanted`.
    fn both(&mut self, part: Part<'a>, is_wanted: bool) -> Result<[Trigger; 2], Stop> {
        let (model, name, summary) = (self.exporter.model, self.name_of(part), self.summary(part));
        let mut owner = None;
        if let Some(modules) = &self.exporter.modules {
            let (pieces, survey) = (modules.pieces(), &modules.arranger.survey);
            let own = part.pieces(model, pieces);
            self.retired
                .extend(own.iter().flat_map(|&it| released::retired_with(model, &pieces.all[it])));
            let group = own.first().map(|&it| survey.group_of(it)).filter(|it| !own.contains(it));
            owner = group.map(|it| survey.is_facade(it).then(|| Part::of(pieces, it)));
        }
        let (complete, alone) = match owner {
            Some(Some(facade)) => (String::new(), self.second_name(&name, facade)?),
            Some(None) => (String::new(), released::retired(&name)),
            None => {
                let body = self.exporter.body_if(part, is_wanted)?;
                let alone = self.alone(&name, &summary, &body)?;
                (body.complete, alone)
            }
        };
        Ok([Trigger { name, description: summary, body: complete }, alone])
    }

    /// The second trigger of the snippet `name`. What its comment names is exported too.
    fn alone(&mut self, name: &str, summary: &str, body: &Body<'a>) -> Result<Trigger, Stop> {
        self.pending.extend(body.needs.iter().chain(&body.dependencies).map(|&it| (it, false)));
        let mut needs = Vec::from_iter(body.needs.iter().map(|&it| self.name_of(it)));
        needs.sort();
        let brought = if needs.is_empty() { Vec::new() } else { self.brought_by_first()? };
        let mut first = None;
        if !brought.iter().any(|it| it == name) && needs.iter().any(|it| brought.contains(it)) {
            needs.retain(|it| !brought.contains(it));
            self.pending.extend(self.built_in(FIRST).map(|it| (it, true)));
            first = brought.first().map(String::as_str);
        }
        let remark = match (first, needs.join(", ")) {
            (None, needs) if needs.is_empty() => "alone".to_owned(),
            (None, needs) => format!("needs {needs}"),
            (Some(first), needs) if needs.is_empty() => format!("below {first}"),
            (Some(first), needs) => format!("below {first}, needs {needs}"),
        };
        Ok(Trigger {
            name: format!("{name}{ALONE}"),
            description: format!("{summary} ({remark})"),
            body: hints::comment(name, &needs, first) + &body.alone,
        })
    }

    /// The name of [`FIRST`], and then those of the snippets that it cannot do without.
    fn brought_by_first(&self) -> Result<Vec<String>, Stop> {
        let Some(modules) = &self.exporter.modules else { return Ok(Vec::new()) };
        let Some(first) = modules.pieces().built_in(self.exporter.model, FIRST) else {
            return Ok(Vec::new());
        };
        let all = [first].into_iter().chain(modules.arranger.ties_of(first)?.needed);
        Ok(all.map(|it| self.name_of(Part::of(modules.pieces(), it))).collect())
    }
}
