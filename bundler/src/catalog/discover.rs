//! Finds the snippets of each library.

use super::{Annotated, Catalog, Content, Snippet, plain_name};
use crate::base::error::Result;
use crate::base::name::intern;
use crate::defs::Membership;
use crate::defs::{Kind, Model, Namespace, ScopeId, UnitId, Visibility};
use crate::project::{CrateId, Provenance, builtin};
use std::collections::{BTreeMap, BTreeSet};
use syn::{Item, Type};

impl Catalog {
    pub fn of(model: &Model) -> Result<Self> {
        model.graph.libraries.iter().for_each(|&krate| model.load_tree(model.root(krate)));
        Self::of_what_is_loaded(model)
    }

    /// A catalog in which `names` mean what they do in the whole one. Where each is a built-in
    /// snippet's own name, the other built-in snippets are not read.
    pub fn with<'a>(model: &Model, names: impl IntoIterator<Item = &'a String>) -> Result<Self> {
        let is_found = |name: &String| {
            let name = intern(name.split("::").next().unwrap_or(name));
            // Finding a module loads it.
            model.graph.libraries.iter().any(|&krate| {
                let found = model.lookup_for(model.root(krate), name, Namespace::Type, None);
                let mut modules = found.defs.iter().filter_map(|it| model[it.unit()?].module());
                name != builtin::PRELUDE && modules.any(|it| model[it].is_lazy)
            })
        };
        if names.into_iter().all(is_found) {
            Self::of_what_is_loaded(model)
        } else {
            Self::of(model)
        }
    }

    fn of_what_is_loaded(model: &Model) -> Result<Self> {
        let mut snippets: Vec<Snippet> = Vec::new();
        for &krate in &model.graph.libraries {
            model.root(krate);
            let is_one_snippet = model.graph[krate].is_one_snippet;
            if let Some(error) = model[krate].error().filter(|_| !is_one_snippet) {
                return Err(error.clone());
            }
            let mut own = annotated_snippets(model, krate);
            if own.is_empty() && is_one_snippet {
                own.push(crate_snippet(model, krate));
            } else if own.is_empty() || model.graph[krate].is_folder() {
                let is_free = |module: &Snippet| {
                    own.iter().all(|other| other.name != module.name && !module.holds(other, model))
                };
                let free: Vec<_> =
                    module_snippets(model, krate).into_iter().filter(is_free).collect();
                own.extend(free);
            }
            own.extend(
                reexported_crates(model, krate)
                    .into_iter()
                    .map(|other| crate_snippet(model, other)),
            );
            own.retain(|it| {
                !snippets.iter().any(|known| (known.krate, &known.name) == (it.krate, &it.name))
            });
            own.sort_by(|a, b| a.name.cmp(&b.name));
            own.dedup_by(|a, b| (a.krate, &a.name) == (b.krate, &b.name));
            snippets.extend(own);
        }
        Ok(Self { snippets })
    }

    /// The user's own libraries that give no snippet.
    pub fn empty_libraries(&self, model: &Model) -> Vec<CrateId> {
        let has_one = |krate: CrateId| {
            let sources = [vec![krate], reexported_crates(model, krate)].concat();
            self.snippets
                .iter()
                .any(|snippet| !snippet.is_internal && sources.contains(&snippet.krate))
        };
        let is_own = |krate: CrateId| model.graph[krate].package.provenance == Provenance::Local;
        model.graph.libraries.iter().copied().filter(|&it| is_own(it) && !has_one(it)).collect()
    }
}

fn crate_snippet(model: &Model, krate: CrateId) -> Snippet {
    let root = model.root(krate);
    let (name, aliases) = (model.graph[krate].name.to_owned(), model.aliases(model[root].unit));
    Snippet { name, aliases, krate, content: Content::Module(root), is_internal: false }
}

/// The author's other crates from which `krate` publishes something.
fn reexported_crates(model: &Model, krate: CrateId) -> Vec<CrateId> {
    let reexported = |unit: UnitId| {
        let (name, item) = match &model[unit].kind {
            Kind::Import(import) => (import.path.first(), model[unit].parent?),
            Kind::ExternCrate { target } => (*target, unit),
            _ => return None,
        };
        model[item].node.as_ref().filter(|it| it.is_public())?;
        model.graph[krate].dependencies.get(name).copied()
    };
    let is_authors = |&other: &CrateId| {
        let other = &model.graph[other];
        other.package.provenance != Provenance::Registry
            && other.package.name != builtin::PACKAGE
            && !other.is_excluded()
            && !other.is_proc_macro()
    };
    model[krate].units().into_iter().filter_map(reexported).filter(is_authors).collect()
}

/// The modules in the root, and the module files below them.
fn module_snippets(model: &Model, krate: CrateId) -> Vec<Snippet> {
    let is_snippet = |&(unit, module): &(UnitId, ScopeId)| {
        let is_top_level = model[model[unit].scope].parent.is_none();
        model[unit].parent.is_some()
            && (model.graph[krate].package.name != builtin::PACKAGE
                || is_top_level && model[unit].name != builtin::PRELUDE)
            && !model[unit].is_nested
            && model[unit].children().iter().any(|&it| !matches!(model[it].kind, Kind::Disabled))
            && (is_top_level || model[module].file().is_some() && is_public(model, unit))
    };
    let modules =
        model[krate].units().into_iter().filter_map(|unit| Some((unit, model[unit].module()?)));
    let modules: Vec<_> = modules.filter(is_snippet).collect();
    let snippet = |&(unit, module): &(UnitId, ScopeId)| {
        let is_unique =
            modules.iter().filter(|(other, _)| model[*other].name == model[unit].name).count() == 1;
        Snippet {
            name: if is_unique {
                model[unit].name.to_owned()
            } else {
                model.module_path(module).join("_")
            },
            aliases: model.aliases(unit),
            krate,
            content: Content::Module(module),
            is_internal: !is_public(model, unit),
        }
    };
    modules.iter().map(snippet).collect()
}

/// Whether the module `unit` is public, or its parent publishes something from it.
fn is_public(model: &Model, unit: UnitId) -> bool {
    let parent = model[model[unit].scope].table();
    let (bindings, globs) = (&parent.bindings, &parent.globs);
    let mut public = bindings
        .values()
        .flatten()
        .chain(globs.iter())
        .filter(|it| it.visibility == Visibility::Public);
    public.any(|binding| match model[binding.unit].import() {
        Some(import) => import.path.segments.iter().any(|segment| segment.name == model[unit].name),
        None => binding.unit == unit,
    })
}

fn annotated_snippets(model: &Model, krate: CrateId) -> Vec<Snippet> {
    let annotations = model[krate].annotations();
    // Neither tool looks into an impl, a trait or a function.
    let items = annotations.iter().filter(|(unit, annotation)| {
        !annotation.skip && !matches!(model[*unit].kind, Kind::Member(_)) && !model[*unit].is_nested
    });
    let mut by_name = BTreeMap::<String, (Annotated, bool)>::new();
    for &(unit, ref annotation) in items {
        for membership in &annotation.memberships {
            let (snippet, is_hidden) = by_name.entry(name_in(model, unit, membership)).or_default();
            let is_inline = membership.inline && model[unit].module().is_some();
            let mut units = if is_inline { model[unit].children() } else { vec![unit] };
            units.retain(|&it| {
                !model.is_skipped(it)
                    && !matches!(model[it].kind, Kind::Disabled | Kind::Export { .. })
            });
            snippet.undocumented.extend(units.iter().filter(|_| membership.hide_docs));
            snippet.units.extend(units);
            snippet.includes.extend(membership.includes.iter().map(|name| plain_name(name)));
            snippet.when.extend(membership.when.iter().map(|name| plain_name(name)));
            snippet.prefixes.extend(membership.prefixes.iter().cloned());
            *is_hidden |= membership.is_hidden;
        }
    }
    by_name.remove("");
    let snippet = |(name, (mut annotated, is_internal)): (String, (Annotated, bool))| {
        annotated.units.sort_by_cached_key(|&unit| model.text_order(unit));
        annotated.units.dedup();
        Snippet {
            name,
            aliases: Vec::new(),
            krate,
            content: Content::Annotated(annotated),
            is_internal,
        }
    };
    by_name.into_iter().map(snippet).collect()
}

/// The name of the snippet that `membership` puts `unit` in.
fn name_in(model: &Model, unit: UnitId, membership: &Membership) -> String {
    let conditions: BTreeSet<_> = membership.when.iter().map(String::as_str).collect();
    plain_name(&match &membership.name {
        Some(name) => name.clone(),
        None if conditions.is_empty() => own_name(model, unit).to_owned(),
        None => format!("when_{}", Vec::from_iter(conditions).join("_and_")),
    })
}

/// The item's name; for an impl, its type's.
fn own_name(model: &Model, unit: UnitId) -> &'static str {
    match model[unit].node.as_ref().and_then(|node| Some((node.tokens(), node.item()?))) {
        Some((tokens, Item::Impl(item))) => match (&*item.self_ty, &item.trait_) {
            (Type::Path(syn::TypePath { path, .. }), _) | (_, Some((path, _))) => {
                tokens.last_name_of(path)
            }
            _ => "",
        },
        _ => model[unit].name,
    }
}
