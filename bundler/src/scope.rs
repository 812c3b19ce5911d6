//! Brings named snippets into the scope of the solution, by imports in its root.

use crate::base::error::{Error, Result};
use crate::base::syntax::{Name, ident};
use crate::catalog::{Content, Snippet};
use crate::load::{Expansion, Kind, ModuleId, Program, UnitId};
use crate::macros::crate_marker;
use crate::project::{CrateId, Source};
use crate::resolve::{Def, Namespace, Path, imports_of};
use proc_macro2::Span;
use quote::quote;
use std::collections::{BTreeMap, BTreeSet, HashMap};
use syn::parse_quote;

/// The path to an item from its crate's root, or with no last name to all of a module's items.
type Leaf = (Vec<Name>, Option<Name>);

/// Declares the imports, and returns their `use` items and whatever else a `prefix` holds.
pub fn import(program: &mut Program, snippets: &[&Snippet]) -> Result<Vec<UnitId>> {
    let root = program.root(CrateId::SOLUTION);
    let mut leaves = BTreeMap::<CrateId, BTreeSet<Leaf>>::new();
    let mut declared = Vec::new();
    let mut prefixes = BTreeSet::new();
    for snippet in snippets {
        let units = snippet.units(program);
        units.iter().for_each(|&unit| program.expose(unit));
        if matches!(program.graph[snippet.krate].source, Source::Folder { .. }) {
            units.iter().for_each(|&unit| program.expose_to_the_solution(unit));
        }
        let leaves = leaves.entry(snippet.krate).or_default();
        match &snippet.content {
            Content::Module(module) if is_glob_imported(program, *module) => {}
            Content::Module(module) => {
                leaves.insert((program.module_path(*module), None));
            }
            Content::Annotated(annotated) => {
                for &unit in &units {
                    declared.extend(add_pasted(program, unit, leaves));
                }
                for prefix in
                    annotated.prefixes.iter().filter(|prefix| prefixes.insert(prefix.as_str()))
                {
                    declared.extend(
                        prefix_items(snippet, prefix)?
                            .into_iter()
                            .flat_map(|item| declare_unless_bound(program, item)),
                    );
                }
            }
        }
        let is_pasted = matches!(snippet.content, Content::Annotated(_));
        leaves.extend(units.iter().flat_map(|&unit| macros_of(program, unit, is_pasted)));
    }
    for (krate, leaves) in leaves {
        let leaves = importable(program, krate, leaves);
        let trees = leaves.iter().map(|(path, name)| {
            let (path, name) =
                (path.iter().map(|name| ident(name)), name.as_ref().map(|name| ident(name)));
            let last = name.map_or_else(|| quote!(*), |name| quote!(#name));
            quote!(#(#path::)* #last)
        });
        let (krate, trees): (_, Vec<_>) = (crate_marker(krate, Span::call_site()), trees.collect());
        if !trees.is_empty() {
            declared.extend(program.declare(root, parse_quote!(use #krate::{#(#trees),*};)));
        }
    }
    Ok(declared)
}

/// The exported macros in `unit`, and if it `is_pasted` those that stay in scope after it.
fn macros_of(program: &Program, unit: UnitId, is_pasted: bool) -> Vec<Leaf> {
    let is_pasted = match &program[unit].kind {
        Kind::Macro(definition) => {
            let export = definition.export.filter(|_| definition.is_public || is_pasted);
            let leaf = |export: UnitId| {
                (program.module_path(program[export].module), Some(program[export].name.clone()))
            };
            return export.into_iter().map(leaf).collect();
        }
        Kind::Module(module) => is_pasted && program[*module].macro_use,
        _ => is_pasted,
    };
    program.contents(unit).iter().flat_map(|&inner| macros_of(program, inner, is_pasted)).collect()
}

/// `leaves` less repeats, the names that the solution has, and those that would mean two things.
fn importable(program: &mut Program, krate: CrateId, leaves: BTreeSet<Leaf>) -> Vec<Leaf> {
    let (root, library) = (program.root(CrateId::SOLUTION), program.root(krate));
    let (mut kept, mut unclear) = (Vec::new(), BTreeSet::new());
    let mut meanings = HashMap::new();
    for (path, name) in leaves {
        let mut is_new = true;
        if let Some(name) = &name {
            let full = Path::named("crate".into(), Span::call_site()).joined(&path);
            let full = full.joined(std::slice::from_ref(name));
            is_new = program[root].bindings_of(name).is_empty();
            for namespace in Namespace::ALL {
                let defs = program.resolve(library, None, &full, namespace).found.defs;
                let Some(&def) = defs.first() else { continue };
                if let Some(earlier) = meanings.insert((name.clone(), namespace), def) {
                    is_new = false;
                    unclear.extend((earlier != def).then(|| name.clone()));
                }
            }
        }
        kept.extend(is_new.then_some((path, name)));
    }
    kept.retain(|(_, name)| name.as_ref().is_none_or(|name| !unclear.contains(name)));
    kept
}

pub fn prefix_items(snippet: &Snippet, prefix: &str) -> Result<Vec<syn::Item>> {
    // It may end in an attribute or a doc comment, which needs an item to stand on.
    let mut file: syn::File =
        syn::parse_str(&format!("{prefix}\nstruct End;")).map_err(|cause| {
            Error::new(format!(
                "the `prefix` of the snippet `{}` is not Rust: {cause}",
                snippet.name
            ))
            .help("make it whole items, such as `use std::io::Read;`")
        })?;
    file.items.pop();
    Ok(file.items)
}

/// Adds what pasting `unit` would bring into scope. Foreign imports are declared at once.
fn add_pasted(program: &mut Program, unit: UnitId, leaves: &mut BTreeSet<Leaf>) -> Vec<UnitId> {
    let details = &program[unit];
    match (&details.kind, details.item()) {
        (Kind::Call(Expansion::Opaque(_)), _) => {
            leaves.insert((program.module_path(details.module), None));
            Vec::new()
        }
        (Kind::Use, Some(syn::Item::Use(item))) => {
            let is_public = matches!(item.vis, syn::Visibility::Public(_));
            let (module, mut declared) = (details.module, Vec::new());
            for (import, unit) in imports_of(item).into_iter().zip(details.children.clone()) {
                match &import.name {
                    _ if is_foreign(program, import.path.first()) => {
                        declared.extend(declare_unless_bound(program, import.to_item()))
                    }
                    Some(name) if name == "_" => {}
                    Some(name) if is_public => {
                        leaves.insert((program.module_path(module), Some(name.clone())));
                    }
                    _ => leaves.extend(imported(program, unit, import.name)),
                }
            }
            declared
        }
        (Kind::Call(_), _) if !details.children.is_empty() => {
            let children = details.children.clone().into_iter();
            children.flat_map(|child| add_pasted(program, child, leaves)).collect()
        }
        (Kind::Export { .. } | Kind::ExternCrate { .. }, _) => Vec::new(),
        _ => {
            let bindings = program[details.module].bindings.iter();
            let own =
                bindings.filter(|(name, all)| *name != "_" && all.iter().any(|it| it.unit == unit));
            leaves.extend(
                own.map(|(name, _)| (program.module_path(details.module), Some(name.clone()))),
            );
            Vec::new()
        }
    }
}

/// Whether a path that starts with `first` means the same in the solution.
fn is_foreign(program: &Program, first: &str) -> bool {
    let krate = program.dependency(CrateId::SOLUTION, first);
    first == "std" || krate.is_some_and(|it| program.graph[it].is_excluded())
}

/// What `import` takes from its own crate, now public, unless it gives that another `name`.
fn imported(program: &mut Program, import: UnitId, name: Option<Name>) -> Option<Leaf> {
    let mut resolve =
        |namespace| program.resolve_import(import, namespace).found.defs.first().copied();
    let def = Namespace::ALL.into_iter().find_map(&mut resolve)?;
    let source = match def {
        Def::Module(module) => program[module].parent.map(|_| program[module].unit),
        Def::Unit(unit) | Def::MemberOf(unit) => Some(unit),
        _ => None,
    };
    let source = source.filter(|&source| {
        let is_macro = matches!(program[source].kind, Kind::Macro(_));
        let is_renamed = matches!(&program[import].kind, Kind::Import(path) if name.as_deref() != Some(path.last()));
        program.crate_of(source) == program.crate_of(import) && !is_macro && !is_renamed
    })?;
    program.expose(source);
    let mut path = program.module_path(program[source].module);
    if name.is_none() || matches!(def, Def::MemberOf(_)) {
        path.push(program[source].name.clone());
    } else if name.as_ref() != Some(&program[source].name) {
        return None;
    }
    Some((path, name))
}

/// Declares `item` in the solution's root, less the imports of names that are there already.
fn declare_unless_bound(program: &mut Program, item: syn::Item) -> Vec<UnitId> {
    let root = program.root(CrateId::SOLUTION);
    let syn::Item::Use(item) = item else { return program.declare(root, item) };
    let mut declared = Vec::new();
    for import in imports_of(&item) {
        if import
            .name
            .as_ref()
            .is_none_or(|name| name == "_" || program[root].bindings_of(name).is_empty())
        {
            declared.extend(program.declare(root, import.to_item()));
        }
    }
    declared
}

/// Whether the solution has `use ..::module::*` itself, which a second glob could make unused.
fn is_glob_imported(program: &mut Program, module: ModuleId) -> bool {
    let root = program.root(CrateId::SOLUTION);
    program[root].globs.clone().iter().any(|glob| {
        !program[glob.unit].conditional
            && program
                .resolve_import(glob.unit, Namespace::Type)
                .found
                .defs
                .contains(&Def::Module(module))
    })
}
