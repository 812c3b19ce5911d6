//! The snippets that have names: a library's modules or crates, or the items that its annotations name.

mod discover;
mod subjects;

pub use subjects::{much_faster_when_tuned, subject_of};

use crate::base::error::{Error, Result, did_you_mean, nearest};
use crate::base::name::{Name, intern};
use crate::defs::{Def, Kind, Model, Namespace, ScopeId, UnitId};
use crate::project::{CrateId, builtin};
use std::collections::BTreeSet;

pub struct Snippet {
    pub name: String,
    pub aliases: Vec<String>,
    pub krate: CrateId,
    pub content: Content,
    /// A private module or a hidden entry, which is only ever a dependency.
    pub is_internal: bool,
}

pub enum Content {
    Module(ScopeId),
    Annotated(Annotated),
}

#[derive(Default)]
pub struct Annotated {
    /// The items to paste. A module among them is pasted as a module.
    pub units: Vec<UnitId>,
    pub includes: Vec<String>,
    /// The snippets that together bring this one in, and that it includes.
    pub when: BTreeSet<String>,
    pub prefixes: Vec<String>,
    /// Those of `units` whose docs are left out.
    pub undocumented: Vec<UnitId>,
}

/// A snippet, or with `SNIPPET::ITEM` one item of it.
#[derive(Clone, Copy)]
pub struct Choice<'a> {
    pub snippet: &'a Snippet,
    pub item: Option<Name>,
}

pub struct Catalog {
    /// By library, then by name.
    pub snippets: Vec<Snippet>,
}

impl Catalog {
    /// The snippets that users see: not internal, and not hidden by an earlier one of their name.
    pub fn visible(&self) -> impl Iterator<Item = &Snippet> {
        let is_first = |snippet: &Snippet| {
            self.named(&snippet.name, |_| true).is_some_and(|first| std::ptr::eq(first, snippet))
        };
        self.snippets.iter().filter(move |snippet| !snippet.is_internal && is_first(snippet))
    }

    /// What the user's `name` means: a snippet, or `snippet::item`.
    pub fn choose(&self, model: &Model, name: &str) -> Result<Choice<'_>> {
        let whole = self.find(model, name).map(Choice::from);
        let part = name
            .rsplit_once("::")
            .and_then(|(snippet, item)| Some((self.find(model, snippet).ok()?, item)));
        let (Err(_), Some((snippet, item))) = (&whole, part) else { return whole };
        let choice = Choice { snippet, item: Some(intern(item)) };
        if !choice.units(model).is_empty() {
            return Ok(choice);
        }
        let (name, guess) = (&snippet.name, did_you_mean(item, snippet.item_names(model)));
        Err(Error::new(format!("the snippet `{name}` has no item `{item}`"))
            .help(format!("{guess}`bundle show {name}` shows its items")))
    }

    /// The snippet that the user's `name` means: any case, an alias, or `library::name`.
    fn find(&self, model: &Model, name: &str) -> Result<&Snippet> {
        let qualified = name.split_once("::").and_then(|(library, name)| {
            self.named(name, |snippet| model.graph[snippet.krate].is_called(library))
        });
        let hidden = || {
            let is_annotated = |it: &&Snippet| matches!(it.content, Content::Annotated(_));
            self.snippets.iter().filter(is_annotated).find(|snippet| snippet.name == name)
        };
        qualified.or_else(|| self.named(name, |_| true)).or_else(hidden).ok_or_else(|| {
            if name == builtin::PRELUDE {
                return Error::new("`prelude` is an import, and no snippet").help(
                    "write `use snippets::prelude::*;` in your solution, and run `bundle FILE`",
                );
            }
            let names =
                self.visible().flat_map(|snippet| snippet.aliases.iter().chain([&snippet.name]));
            let guess = nearest(name, names.map(String::as_str))
                .and_then(|guess| self.named(guess, |_| true));
            let guess = guess.map_or(String::new(), |snippet| {
                did_you_mean(&snippet.name, [snippet.name.as_str()])
            });
            Error::new(format!("there is no snippet `{name}`")).help(format!(
                "{guess}`bundle list` shows them all; the name of a solution file must end in `.rs`"
            ))
        })
    }

    /// What a bundle's marker means by `id`.
    pub fn by_id(&self, model: &Model, id: &str) -> Option<Choice<'_>> {
        let whole = |id: &str| self.snippets.iter().find(|snippet| snippet.id(model) == id);
        let part = || {
            id.rsplit_once("::").and_then(|(id, item)| {
                Some(Choice { snippet: whole(id)?, item: Some(intern(item)) })
            })
        };
        whole(id).map(Choice::from).or_else(part)
    }

    fn named(&self, name: &str, is_wanted: impl Fn(&Snippet) -> bool) -> Option<&Snippet> {
        let fold = |name: &str| plain_name(name).to_lowercase().replace('-', "_");
        let (candidates, folded) = (
            || self.snippets.iter().filter(|snippet| !snippet.is_internal && is_wanted(snippet)),
            fold(name),
        );
        (candidates().find(|snippet| snippet.name == name))
            .or_else(|| candidates().find(|snippet| fold(&snippet.name) == folded))
            .or_else(|| {
                candidates()
                    .find(|snippet| snippet.aliases.iter().any(|alias| fold(alias) == folded))
            })
    }

    /// `snippet` with all that its annotations include, however indirectly.
    pub fn with_includes<'a>(&'a self, snippet: &'a Snippet) -> Result<Vec<&'a Snippet>> {
        self.all_with_includes([snippet])
    }

    /// `snippets`, each after what it includes, then those whose conditions they meet together.
    pub fn all_with_includes<'a>(
        &'a self,
        snippets: impl IntoIterator<Item = &'a Snippet>,
    ) -> Result<Vec<&'a Snippet>> {
        let (mut seen, mut ordered) = (BTreeSet::new(), Vec::new());
        for snippet in snippets {
            self.include(snippet, &mut seen, &mut ordered)?;
        }
        loop {
            let is_due = |snippet: &&Snippet| {
                let Content::Annotated(Annotated { when, .. }) = &snippet.content else {
                    return false;
                };
                let is_there = |name: &String| seen.contains(&(snippet.krate, name.as_str()));
                !when.is_empty() && when.iter().all(is_there) && !is_there(&snippet.name)
            };
            let Some(due) = self.snippets.iter().find(is_due) else { return Ok(ordered) };
            self.include(due, &mut seen, &mut ordered)?;
        }
    }

    fn include<'a>(
        &'a self,
        snippet: &'a Snippet,
        seen: &mut BTreeSet<(CrateId, &'a str)>,
        ordered: &mut Vec<&'a Snippet>,
    ) -> Result<()> {
        if !seen.insert((snippet.krate, &snippet.name)) {
            return Ok(());
        }
        if let Content::Annotated(Annotated { includes, when, .. }) = &snippet.content {
            let siblings = || self.snippets.iter().filter(|other| other.krate == snippet.krate);
            for name in includes.iter().chain(when) {
                match siblings().find(|other| other.name == *name) {
                    Some(included) => self.include(included, seen, ordered)?,
                    None if when.contains(name) => {
                        let guess = did_you_mean(name, siblings().map(|other| other.name.as_str()));
                        let own = &snippet.name;
                        let message = format!("`{own}` waits for `{name}`, which is no snippet");
                        return Err(Error::new(message).help(format!("{guess}Correct its `when`")));
                    }
                    // Both tools pass over it, and what the code needs is found without it.
                    None => {}
                }
            }
        }
        ordered.push(snippet);
        Ok(())
    }
}

impl Snippet {
    /// Its name in a bundle's marker: with its library, unless that is the built-in one.
    pub fn id(&self, model: &Model) -> String {
        let library = &model.graph[self.krate];
        if library.package.name == builtin::PACKAGE {
            self.name.clone()
        } else {
            format!("{}::{}", library.name, self.name)
        }
    }

    pub fn units(&self, model: &Model) -> Vec<UnitId> {
        match &self.content {
            Content::Module(module) => vec![model[*module].unit],
            Content::Annotated(annotated) => annotated.units.clone(),
        }
    }

    pub fn module(&self) -> Option<ScopeId> {
        match self.content {
            Content::Module(module) => Some(module),
            Content::Annotated(_) => None,
        }
    }

    /// The types that it publishes from other modules, as in `pub use crate::graph::Graph;`.
    fn reexported_types(&self, model: &Model) -> Vec<UnitId> {
        let Some(module) = self.module() else { return Vec::new() };
        let is_public = |&it: &UnitId| model[it].node.as_ref().is_some_and(|it| it.is_public());
        let uses = model
            .contents(model[module].unit)
            .into_iter()
            .filter(|&it| matches!(model[it].kind, Kind::Use));
        let mut named = Vec::new();
        for import in uses.filter(is_public).flat_map(|it| model[it].children()) {
            for target in model.meaning(import, Namespace::Type).defs.iter().filter_map(Def::unit) {
                named.extend(if model[import].is_glob() {
                    model.contents(target)
                } else {
                    vec![target]
                });
            }
        }
        named.retain(|it| is_public(it) && !model.is_within(model[*it].scope, module));
        named.retain(|&it| matches!(model[it].kind, Kind::Struct | Kind::Enum { .. }));
        named
    }

    /// The impls of its crate that give `types` their own methods.
    fn inherent_impls(&self, model: &Model, types: &[UnitId]) -> Vec<UnitId> {
        let is_of_them = |&unit: &UnitId| {
            matches!(model[unit].kind, Kind::Impl { of_trait: false, .. })
                && model
                    .impl_head(unit)
                    .is_some_and(|head| head.of_type.iter().flatten().any(|it| types.contains(it)))
        };
        types.iter().for_each(|&it| _ = model.load_subject_of(model[it].scope));
        let units = if types.is_empty() { Vec::new() } else { model[self.krate].units() };
        units.into_iter().filter(is_of_them).collect()
    }

    /// The names of the items at its top.
    pub fn item_names(&self, model: &Model) -> Vec<Name> {
        let units = self
            .units(model)
            .into_iter()
            .flat_map(|unit| [vec![unit], model.contents(unit)].concat());
        units.filter(|&unit| model[unit].is_code()).map(|unit| model[unit].name).collect()
    }

    /// Whether it is a module, and code of `other` is in it.
    pub fn holds(&self, other: &Snippet, model: &Model) -> bool {
        let Some(module) = self.module() else { return false };
        let is_inside = |&unit: &UnitId| {
            unit == model[module].unit || model.is_within(model[unit].scope, module)
        };
        other.units(model).iter().any(is_inside)
    }
}

impl<'a> From<&'a Snippet> for Choice<'a> {
    fn from(snippet: &'a Snippet) -> Self {
        Self { snippet, item: None }
    }
}

impl Choice<'_> {
    pub fn id(&self, model: &Model) -> String {
        self.item.iter().fold(self.snippet.id(model), |id, item| format!("{id}::{item}"))
    }

    /// What is kept whole for it. A type comes with its methods.
    pub fn units(&self, model: &Model) -> Vec<UnitId> {
        let Some(name) = self.item else {
            let (mut units, types) =
                (self.snippet.units(model), self.snippet.reexported_types(model));
            units.extend(self.snippet.inherent_impls(model, &types));
            return units;
        };
        let mut units: Vec<_> = match self.snippet.module() {
            Some(module) => {
                let found =
                    Namespace::ALL.map(|namespace| model.lookup_for(module, name, namespace, None));
                found.iter().flat_map(|found| &found.defs).filter_map(Def::unit).collect()
            }
            None => self
                .snippet
                .units(model)
                .into_iter()
                .filter(|&unit| model[unit].name == name)
                .collect(),
        };
        let aliased = units.iter().flat_map(|&unit| model.aliased_types(unit));
        let types: Vec<_> = aliased.chain(units.iter().copied()).collect();
        units.extend(self.snippet.inherent_impls(model, &types));
        units
    }

    /// The first line of its docs: its module's own, or else those of its first documented item.
    /// A method does not speak for a module.
    pub fn summary(&self, model: &Model) -> String {
        let units = self.units(model).into_iter().flat_map(|unit| model.descendants(unit));
        let is_a_part = |&unit: &UnitId| {
            model[unit].is_nested || matches!(model[unit].kind, Kind::Member(_) | Kind::Impl { .. })
        };
        units
            .filter(|unit| self.item.is_some() || !is_a_part(unit))
            .find_map(|unit| model.summary(unit))
            .unwrap_or_default()
            .replace(char::is_control, " ")
    }
}

/// `name` as one word, safe in a marker, a trigger and a file name.
fn plain_name(name: &str) -> String {
    name.replace("::", "_").replace(|c: char| !c.is_alphanumeric() && c != '-', "_")
}
