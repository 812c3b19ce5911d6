//! The imports that bring chosen snippets into the scope of a solution.

use crate::base::error::{Error, Result};
use crate::base::name::{Name, spelled};
use crate::catalog::{Choice, Content, Snippet};
use crate::defs::leaves_of;
use crate::defs::{Def, Kind, Model, Namespace, Outcome, Owner, ScopeId, UnitId};
use crate::project::CrateId;
use crate::syntax::generate::{self, code};
use crate::syntax::lexer;
use crate::syntax::parse::{self, Container};
use crate::syntax::token::{TokenList, Tokens};
use quote::quote;
use rustc_hash::FxHashMap;
use std::collections::{BTreeMap, BTreeSet};

/// A name in a module, or with None all of its names.
pub type Leaf = (ScopeId, Option<Name>);

#[derive(Default)]
pub struct SnippetImports {
    pub leaves: BTreeSet<Leaf>,
    pub prefixes: Prefixes,
}

/// What snippets want written above them.
#[derive(Default)]
pub struct Prefixes {
    /// Paths that mean the same anywhere, as they follow `use`.
    pub imports: BTreeSet<String>,
    pub items: Vec<String>,
}

impl Prefixes {
    pub fn add_those_of(&mut self, snippet: &Snippet) -> Result<()> {
        let Content::Annotated(annotated) = &snippet.content else { return Ok(()) };
        for prefix in &annotated.prefixes {
            self.add(prefix).map_err(|cause| {
                Error::new(format!(
                    "the `prefix` of the snippet `{}` is not Rust: {cause}",
                    snippet.name
                ))
                .help("make it whole items, such as `use std::io::Read;`")
            })?;
        }
        Ok(())
    }

    fn add(&mut self, prefix: &str) -> Result<(), String> {
        // It may end in an attribute or a doc comment, which needs an item to stand on.
        let text = format!("{prefix}\nstruct End;");
        let lexed = lexer::lex(&text).map_err(|fault| fault.cause)?;
        let (tokens, _) = TokenList::of_text(&lexed, None);
        let file = parse::items(&tokens, Container::Module).map_err(|fault| fault.cause)?;
        for node in &file.nodes[..file.nodes.len() - 1] {
            let leaves = match node.item() {
                Some(syn::Item::Use(item)) if item.attrs.is_empty() => leaves_of(&tokens, item),
                _ => Vec::new(),
            };
            let line = tokens.line(node.range());
            if !leaves.is_empty() && leaves.iter().all(|leaf| leaf.import.path.first() == "std") {
                self.imports.extend(leaves.iter().map(|leaf| leaf.import.spelled(leaf.name)));
            } else if !self.items.contains(&line) {
                self.items.push(line);
            }
        }
        Ok(())
    }
}

impl SnippetImports {
    pub fn of(model: &Model, choices: &[Choice]) -> Result<Self> {
        let mut imports = Self::default();
        for choice in choices {
            match (choice.snippet.module(), choice.item) {
                (Some(module), item) => {
                    imports.leaves.insert((module, item));
                }
                (None, _) => {
                    choice.units(model).into_iter().for_each(|unit| imports.add_pasted(model, unit))
                }
            }
            imports.prefixes.add_those_of(choice.snippet)?;
            choice
                .units(model)
                .into_iter()
                .for_each(|it| imports.add_macros(model, it, choice.snippet.module().is_none()));
        }
        imports.drop_unclear_names(model);
        Ok(imports)
    }

    /// The items, given the path to each crate.
    pub fn items(&self, model: &Model, path_of: impl Fn(CrateId) -> String) -> Vec<String> {
        let mut by_crate = BTreeMap::<_, BTreeSet<_>>::new();
        for &(module, name) in &self.leaves {
            let path = model.module_path(module).into_iter().map(|it| format!("{}::", spelled(it)));
            let path = path.collect::<String>() + &name.map_or("*".into(), spelled);
            by_crate.entry(path_of(model[module].krate)).or_default().insert(path);
        }
        let import = |(krate, leaves): (String, BTreeSet<String>)| {
            let (krate, leaves) = (code(krate), leaves.iter().map(code));
            generate::lines(quote!(use #krate::{#(#leaves),*};))
        };
        let foreign = self.prefixes.imports.iter().map(code);
        let foreign = foreign.map(|path| generate::lines(quote!(use #path;)));
        foreign
            .chain(self.prefixes.items.iter().cloned())
            .chain(by_crate.into_iter().map(import))
            .collect()
    }

    /// The modules, imports and definitions that the leaves lead through and to.
    pub fn routes(&self, model: &Model) -> Vec<UnitId> {
        let mut units = Vec::new();
        for &(module, name) in &self.leaves {
            units.extend(model.ancestors(module).map(|it| model[it].unit));
            for (name, namespace) in
                name.into_iter().flat_map(|name| Namespace::ALL.map(|it| (name, it)))
            {
                units.extend(&model.lookup(module, name, namespace, module).via);
            }
        }
        units
    }

    /// Adds the exported macros in `unit`, and if it `is_pasted` those that stay in scope after it.
    fn add_macros(&mut self, model: &Model, unit: UnitId, mut is_pasted: bool) {
        if let Some(definition) = model[unit].as_macro() {
            let export = definition.export().filter(|_| definition.is_exported || is_pasted);
            return self.leaves.extend(export.map(|it| (model[it].scope, Some(model[it].name))));
        }
        is_pasted &= model[unit].module().is_none() || model.attributes(unit).has("macro_use");
        model[unit]
            .children()
            .into_iter()
            .for_each(|inner| self.add_macros(model, inner, is_pasted));
    }

    /// Adds what pasting `unit` would bring into scope.
    fn add_pasted(&mut self, model: &Model, unit: UnitId) {
        let details = &model[unit];
        match &details.kind {
            Kind::Site(_)
                if matches!(
                    details.outcome(),
                    Some(Outcome::Foreign | Outcome::Failed(_) | Outcome::Postponed(_))
                ) =>
            {
                self.leaves.insert((details.scope, None));
            }
            Kind::Use | Kind::Site(_) | Kind::ExternBlock => {
                details.children().into_iter().for_each(|it| self.add_pasted(model, it))
            }
            Kind::Import(_) => self.add_imported(model, unit),
            Kind::Export { .. } | Kind::ExternCrate { .. } | Kind::Macro(_) | Kind::Disabled => {}
            _ => self
                .leaves
                .extend((!details.name.is_empty()).then_some((details.scope, Some(details.name)))),
        }
    }

    /// A private import cannot be imported again, so this takes what it names.
    fn add_imported(&mut self, model: &Model, unit: UnitId) {
        let (details, Some(import)) = (&model[unit], model[unit].import()) else { return };
        let resolved =
            Namespace::ALL.into_iter().map(|namespace| model.resolve_import(unit, namespace));
        match resolved.filter(|it| it.is_complete).find_map(|it| it.targets().first().copied()) {
            Some(Def::Foreign(Owner::Std | Owner::Judge(_), path)) => {
                self.prefixes.imports.insert(import.renamed(path, details.name));
            }
            Some(Def::Unit(source)) if import.is_glob => match model[source].module() {
                Some(module) => {
                    self.leaves.insert((module, None));
                }
                None => drop(
                    self.prefixes
                        .imports
                        .insert(format!("self::{}::*", spelled(model[source].name))),
                ),
            },
            Some(Def::Variant(source, name)) => {
                self.leaves.insert((model[source].scope, Some(model[source].name)));
                let path = format!("self::{}::{}", spelled(model[source].name), spelled(name));
                self.prefixes.imports.insert(import.renamed(&path, details.name));
            }
            Some(Def::Unit(source))
                if model[source].name == details.name && model[source].as_macro().is_none() =>
            {
                self.leaves.insert((model[source].scope, Some(details.name)));
            }
            _ => {
                let is_public = model
                    .lookup_for(details.scope, details.name, Namespace::Type, None)
                    .via
                    .contains(&unit);
                self.leaves.extend(
                    (is_public && details.name != "_")
                        .then_some((details.scope, Some(details.name))),
                );
            }
        }
    }

    /// Drops repeats, and the names that would mean two things.
    fn drop_unclear_names(&mut self, model: &Model) {
        let (mut meanings, mut unclear) = (FxHashMap::default(), BTreeSet::new());
        self.leaves.retain(|&(module, name)| {
            let (Some(name), mut is_new) = (name, true) else { return true };
            for namespace in Namespace::ALL {
                let Some(&def) = model.lookup(module, name, namespace, module).defs.first() else {
                    continue;
                };
                if let Some(earlier) = meanings.insert((name, namespace), def) {
                    is_new = false;
                    unclear.extend((earlier != def).then_some(name));
                }
            }
            is_new
        });
        self.leaves.retain(|(_, name)| name.is_none_or(|name| !unclear.contains(name)));
    }
}
