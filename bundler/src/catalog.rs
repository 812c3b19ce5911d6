//! The snippets that have names: a library's modules, or the items that its annotations name.

use crate::base::error::{Error, Result, did_you_mean};
use crate::base::text::SourceFile;
use crate::load::annotations::Membership;
use crate::load::{Kind, ModuleId, Program, Reach, UnitId};
use crate::project::{CrateId, Source, builtin};
use crate::shake::Shaker;
use std::collections::{BTreeMap, BTreeSet};

pub struct Snippet {
    pub name: String,
    pub aliases: Vec<String>,
    pub krate: CrateId,
    pub content: Content,
    /// A private module or a hidden entry, which is only ever a dependency.
    pub is_internal: bool,
}

pub enum Content {
    Module(ModuleId),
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

pub struct Catalog {
    /// By library, then by name.
    pub snippets: Vec<Snippet>,
}

impl Catalog {
    pub fn of(program: &mut Program) -> Result<Self> {
        let mut snippets = Vec::new();
        for krate in program.graph.libraries.clone() {
            program.root(krate);
            if let Some(error) = &program[krate].error {
                return Err(error.clone());
            }
            let mut own = annotated_snippets(program, krate);
            if own.is_empty() || matches!(program.graph[krate].source, Source::Folder { .. }) {
                let modules = module_snippets(program, krate);
                let is_free = |module: &Snippet| {
                    own.iter()
                        .all(|other| other.name != module.name && !module.holds(other, program))
                };
                let free: Vec<_> = modules.into_iter().filter(is_free).collect();
                own.extend(free);
            }
            own.sort_by(|a, b| a.name.cmp(&b.name));
            snippets.extend(own);
        }
        Ok(Self { snippets })
    }

    /// The snippets that users see: not internal, and not hidden by an earlier one of their name.
    pub fn visible(&self) -> impl Iterator<Item = &Snippet> {
        let is_first = |snippet: &Snippet| {
            self.named(&snippet.name, |_| true).is_some_and(|first| std::ptr::eq(first, snippet))
        };
        self.snippets.iter().filter(move |snippet| !snippet.is_internal && is_first(snippet))
    }

    /// The snippet that the user's `name` means: any case, an alias, or `library::name`.
    pub fn find(&self, program: &Program, name: &str) -> Result<&Snippet> {
        let qualified = name.split_once("::").and_then(|(library, name)| {
            self.named(name, |snippet| program.graph[snippet.krate].is_called(library))
        });
        let hidden = || {
            let is_annotated = |it: &&Snippet| matches!(it.content, Content::Annotated(_));
            self.snippets.iter().filter(is_annotated).find(|snippet| snippet.name == name)
        };
        qualified.or_else(|| self.named(name, |_| true)).or_else(hidden).ok_or_else(|| {
            let names =
                self.visible().flat_map(|snippet| snippet.aliases.iter().chain([&snippet.name]));
            let guess = crate::base::error::nearest(name, names.map(String::as_str))
                .and_then(|guess| self.named(guess, |_| true));
            let guess = guess.map_or(String::new(), |snippet| {
                did_you_mean(&snippet.name, [snippet.name.as_str()])
            });
            Error::new(format!("there is no snippet `{name}`")).help(format!(
                "{guess}`bundle list` shows them all; the name of a solution file must end in `.rs`"
            ))
        })
    }

    /// The snippet that a bundle's marker means by `id`.
    pub fn by_id(&self, program: &Program, id: &str) -> Option<&Snippet> {
        self.snippets.iter().find(|snippet| snippet.id(program) == id)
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

    /// The other snippets whose code `snippet` reaches, internal ones too.
    pub fn dependencies(&self, program: &mut Program, snippet: &Snippet) -> Vec<&Snippet> {
        let mut shaker = Shaker::new(program, false);
        let included = self.with_includes(snippet).unwrap_or_default();
        included
            .iter()
            .flat_map(|snippet| snippet.units(shaker.program()))
            .collect::<Vec<_>>()
            .into_iter()
            .for_each(|unit| shaker.keep_whole(unit));
        // A fault is for bundling to report; what was reached before it still counts here.
        let _ = shaker.run();
        let program = shaker.program();
        let own = snippet.units(program);
        let is_reached = |other: &&Snippet| {
            let is_needed = |unit: &UnitId| shaker.is_live(*unit) && !own.contains(unit);
            other.units(program).iter().any(is_needed)
        };
        let is_apart =
            |other: &&Snippet| !snippet.holds(other, program) && !other.holds(snippet, program);
        self.snippets.iter().filter(is_reached).filter(is_apart).collect()
    }
}

impl Snippet {
    /// Its name in a bundle's marker: with its library, unless that is the built-in one.
    pub fn id(&self, program: &Program) -> String {
        let library = &program.graph[self.krate];
        if library.package.name == builtin::PACKAGE {
            self.name.clone()
        } else {
            format!("{}::{}", library.name, self.name)
        }
    }

    pub fn units(&self, program: &Program) -> Vec<UnitId> {
        match &self.content {
            Content::Module(module) => vec![program[*module].unit],
            Content::Annotated(annotated) => annotated.units.clone(),
        }
    }

    /// Whether it is a module, and code of `other` is in it.
    pub fn holds(&self, other: &Snippet, program: &Program) -> bool {
        let Content::Module(module) = self.content else { return false };
        let is_inside = |&unit: &UnitId| {
            unit == program[module].unit || program.is_within(program[unit].module, module)
        };
        other.units(program).iter().any(is_inside)
    }

    /// The first line of its docs: its file's own, or else those of its first documented item.
    pub fn summary(&self, program: &Program) -> String {
        let units = self.units(program).into_iter().flat_map(|unit| program.descendants(unit));
        let mut docs = units.filter_map(|unit| {
            let inner = match program[unit].kind {
                Kind::Module(module) => program[module].file.as_deref().and_then(file_summary),
                _ => None,
            };
            let file = program
                .ancestors(program[unit].module)
                .find_map(|module| program[module].file.as_deref())?;
            inner.or_else(|| summary_above(file, program[unit].span.start().line))
        });
        docs.next().unwrap_or_default().replace(char::is_control, " ")
    }
}

fn file_summary(file: &SourceFile) -> Option<String> {
    let lexed = file.scan().ok()?;
    let docs = lexed
        .comments
        .iter()
        .map(|comment| &file.text[comment.range()])
        .filter(|text| text.starts_with("//!") || text.starts_with("/*!"));
    let mut lines = docs.flat_map(|text| text[3..].trim_end_matches("*/").lines());
    lines.find_map(|line| {
        Some(line.trim().trim_start_matches("# ").to_owned()).filter(|line| !line.is_empty())
    })
}

/// The first line of the doc comment above line number `line`.
fn summary_above(file: &SourceFile, line: usize) -> Option<String> {
    let above: Vec<_> = file.text.lines().take(line.saturating_sub(1)).map(str::trim).collect();
    let head =
        above.iter().rev().take_while(|line| line.starts_with("///") || line.starts_with("#["));
    let docs = head
        .filter_map(|line| line.strip_prefix("///"))
        .map(str::trim)
        .filter(|text| !text.is_empty());
    docs.last().map(|text| text.trim_start_matches("# ").to_owned())
}

/// `name` as one word, safe in a marker, a trigger and a file name.
fn plain_name(name: &str) -> String {
    name.replace("::", "_").replace(|c: char| !c.is_alphanumeric() && c != '-', "_")
}

/// The modules in the root, and the module files below them.
fn module_snippets(program: &Program, krate: CrateId) -> Vec<Snippet> {
    let modules = program[krate].units.iter().filter_map(|&unit| match program[unit].kind {
        Kind::Module(module) if !program[module].units.is_empty() => Some((unit, module)),
        _ => None,
    });
    let is_top_level = |unit: UnitId| program[program[unit].module].parent.is_none();
    let modules: Vec<_> = modules
        .filter(|&(unit, module)| {
            is_top_level(unit) || program[module].file.is_some() && is_offered(program, unit)
        })
        .collect();
    let snippet = |&(unit, module): &(UnitId, ModuleId)| {
        let is_unique =
            modules.iter().filter(|(other, _)| program[*other].name == program[unit].name).count()
                == 1;
        Snippet {
            name: if is_unique {
                program[unit].name.to_string()
            } else {
                program.module_path(module).join("_")
            },
            aliases: program[module].aliases.clone(),
            krate,
            content: Content::Module(module),
            is_internal: !is_offered(program, unit),
        }
    };
    modules.iter().map(snippet).collect()
}

/// Whether the module `unit` is public, or its parent publishes something from it.
fn is_offered(program: &Program, unit: UnitId) -> bool {
    let parent = &program[program[unit].module];
    let mut public = parent
        .bindings
        .values()
        .flatten()
        .chain(&parent.globs)
        .filter(|binding| binding.reach == Reach::Public);
    public.any(|binding| match &program[binding.unit].kind {
        Kind::Import(path) | Kind::Glob(path) => path.segments.contains(&program[unit].name),
        _ => binding.unit == unit,
    })
}

fn annotated_snippets(program: &Program, krate: CrateId) -> Vec<Snippet> {
    let annotations = &program[krate].annotations;
    let skipped: BTreeSet<_> = annotations
        .iter()
        .filter(|(_, annotation)| annotation.skip)
        .map(|(unit, _)| unit)
        .collect();
    // Neither tool looks into an impl or a trait.
    let items = annotations.iter().filter(|(unit, annotation)| {
        !annotation.skip && !matches!(program[*unit].kind, Kind::Member { .. })
    });
    let mut by_name = BTreeMap::<String, (Annotated, bool)>::new();
    for (unit, annotation) in items {
        for membership in &annotation.memberships {
            let (snippet, is_hidden) =
                by_name.entry(name_in(program, *unit, membership)).or_default();
            let is_inline = membership.inline && matches!(program[*unit].kind, Kind::Module(_));
            let units =
                if is_inline { program.contents(*unit) } else { std::slice::from_ref(unit) };
            snippet.units.extend(units.iter().filter(|unit| !skipped.contains(unit)));
            snippet.undocumented.extend(units.iter().filter(|_| membership.hide_docs));
            snippet.includes.extend(membership.includes.iter().map(|name| plain_name(name)));
            snippet.when.extend(membership.when.iter().map(|name| plain_name(name)));
            snippet.prefixes.extend(membership.prefixes.iter().cloned());
            *is_hidden |= membership.is_hidden;
        }
    }
    by_name.remove("");
    let snippet = |(name, (mut annotated, is_internal)): (String, (Annotated, bool))| {
        annotated.units.sort_by_key(|&unit| (program[unit].position, unit));
        annotated.units.dedup();
        let content = Content::Annotated(annotated);
        Snippet { name, aliases: Vec::new(), krate, content, is_internal }
    };
    by_name.into_iter().map(snippet).collect()
}

/// The name of the snippet that `membership` puts `unit` in.
fn name_in(program: &Program, unit: UnitId, membership: &Membership) -> String {
    let conditions: BTreeSet<_> = membership.when.iter().map(String::as_str).collect();
    plain_name(&match &membership.name {
        Some(name) => name.clone(),
        None if conditions.is_empty() => own_name(program, unit),
        None => format!("when_{}", Vec::from_iter(conditions).join("_and_")),
    })
}

/// The item's name; for an impl, its type's.
fn own_name(program: &Program, unit: UnitId) -> String {
    match program[unit].item() {
        Some(syn::Item::Impl(item)) => match &*item.self_ty {
            syn::Type::Path(ty) => crate::resolve::Path::of(&ty.path).last().to_owned(),
            _ => String::new(),
        },
        _ => program[unit].name.to_string(),
    }
}
