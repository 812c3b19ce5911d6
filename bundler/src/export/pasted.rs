//! Annotated items side by side, as cargo-snippet and codesnip paste them.

use super::body::{Body, NO_WARNINGS, module_for};
use crate::base::error::Result;
use crate::base::syntax::{Name, Tokens, has_attr, ident, name_of};
use crate::catalog::{Content, Snippet};
use crate::emit::printer::format_item;
use crate::load::{Kind, Program, Syntax, Unit, UnitId};
use crate::macros::marked_crate;
use crate::resolve::{Def, Import, Namespace, Path, imports_of, std_names};
use crate::scope::prefix_items;
use crate::shake::Shaken;
use proc_macro2::TokenStream;
use quote::ToTokens;
use std::collections::{BTreeMap, BTreeSet, HashMap};
use syn::visit_mut::VisitMut;
use syn::{Item, parse_quote};

/// `own` with and without the rest of `snippets`; None if they would not compile side by side.
pub fn body(
    program: &mut Program,
    shaken: &Shaken,
    own: &Snippet,
    snippets: &[&Snippet],
    allowance: &str,
) -> Result<Option<Body>> {
    let quiet = |item: Item| {
        // On a macro call the attribute would be a warning itself.
        let is_call = matches!(&item, Item::Macro(item) if item.ident.is_none());
        [if is_call { "" } else { allowance }, &format_item(item)].concat()
    };
    let Some(paster) = Paster::new(program, shaken, snippets) else { return Ok(None) };
    let mut body = Body::default();
    let (mut done, mut written) = (BTreeSet::new(), BTreeSet::new());
    for &snippet in snippets {
        let Content::Annotated(annotated) = &snippet.content else { return Ok(None) };
        let is_own = std::ptr::eq(snippet, own);
        let mut imports = paster.imports_for(snippet, is_own.then_some(snippets));
        let mut items = Vec::new();
        for prefix in &annotated.prefixes {
            for item in prefix_items(snippet, prefix)? {
                match item {
                    Item::Use(item) if is_from_std(&item) => {
                        imports.extend(imports_of(&item).iter().map(from_the_root))
                    }
                    item => items.extend(Some(quiet(item)).filter(|it| written.insert(it.clone()))),
                }
            }
        }
        for &unit in annotated.units.iter().filter(|&&unit| done.insert(unit)) {
            let Some(mut item) = paster.whole(unit).filter(|it| !matches!(it, Item::Use(_))) else {
                continue;
            };
            if !paster.paths_hold(item.to_token_stream(), matches!(item, Item::Mod(_))) {
                return Ok(None);
            }
            if annotated.undocumented.contains(&unit) {
                DocRemover.visit_item_mut(&mut item);
            }
            items.push(quiet(item));
        }
        let text = import_module(snippet, &imports) + &items.concat();
        body.complete += &text;
        if is_own {
            body.alone = text;
        } else {
            body.needs.push(snippet.id(paster.program));
        }
    }
    Ok(Some(body))
}

/// Imports come through a glob, so that the solution and other snippets may repeat them.
fn import_module(snippet: &Snippet, imports: &BTreeSet<String>) -> String {
    if imports.is_empty() {
        return String::new();
    }
    let module = module_for(snippet, "imports");
    let imports: String = imports.iter().map(|import| format!("    pub(crate) {import}")).collect();
    format!("{NO_WARNINGS}mod {module} {{\n{imports}}}\n{NO_WARNINGS}use self::{module}::*;\n")
}

fn is_from_std(item: &syn::ItemUse) -> bool {
    item.attrs.is_empty() && imports_of(item).iter().all(|import| import.path.first() == "std")
}

/// `import`, written for the root, as a child of the root must spell it.
fn from_the_root(import: &Import) -> String {
    let mut import = import.clone();
    if import.path.first() == "self" {
        import.path.segments[0] = "super".into();
    }
    format_item(import.to_item())
}

struct Paster<'a> {
    program: &'a Program,
    shaken: &'a Shaken,
    /// The modules around the items, which pasting does away with.
    lost_modules: BTreeSet<Name>,
    /// For each import around the items that must stay, how it is spelled now.
    imports: BTreeMap<UnitId, String>,
}

impl<'a> Paster<'a> {
    /// None if the snippets need code beside their own, or use one name for two things.
    fn new(program: &'a mut Program, shaken: &'a Shaken, snippets: &[&Snippet]) -> Option<Self> {
        let units = snippets.iter().flat_map(|snippet| snippet.units(program));
        let top: BTreeSet<_> = units.filter(|&it| !matches!(program[it].kind, Kind::Use)).collect();
        let inner: BTreeSet<_> = top.iter().flat_map(|&unit| program.descendants(unit)).collect();
        let all = program.graph.ids().flat_map(|krate| program[krate].units.clone());
        let around: Vec<_> = all.filter(|&it| shaken.is_live(it) && !inner.contains(&it)).collect();
        let mut meanings = HashMap::new();
        let mut means = |name: &Name, namespace: Namespace, meaning: String| {
            name == "_"
                || *meanings.entry((name.clone(), namespace)).or_insert(meaning.clone()) == meaning
        };
        for &unit in &top {
            let details = &program[unit];
            let bindings = program[details.module].bindings_of(&details.name).iter();
            let mut namespaces =
                bindings.filter(|it| it.unit == unit).filter_map(|it| it.namespace);
            let place = program.describe(details.module);
            let is_under_cfg = program[program[details.module].unit].conditional;
            if is_under_cfg || !namespaces.all(|it| means(&details.name, it, place.clone())) {
                return None;
            }
        }
        let (mut lost_modules, mut imports) = (BTreeSet::new(), BTreeMap::new());
        for unit in around {
            match &program[unit].kind {
                Kind::Module(_) if allows_errors(&program[unit]) => return None,
                Kind::Module(_) => lost_modules.extend([program[unit].name.clone()]),
                Kind::Use | Kind::Export { .. } => {}
                Kind::Import(_) | Kind::Glob(_) if !program[unit].conditional => {
                    let Some(import) = moved_import(program, unit, &top)? else { continue };
                    let (name, path) = (&program[unit].name, import.path.to_string());
                    if import.name.is_some() && !means(name, Namespace::Type, path) {
                        return None;
                    }
                    imports.insert(unit, from_the_root(&import));
                }
                _ => return None,
            }
        }
        Some(Self { program, shaken, lost_modules, imports })
    }

    /// The imports beside the items of `snippet`, annotated or not. With `all` the snippets, also
    /// those that are beside none of theirs.
    fn imports_for(&self, snippet: &Snippet, all: Option<&[&Snippet]>) -> BTreeSet<String> {
        let program = self.program;
        let is_beside = |import: UnitId, snippet: &Snippet| {
            snippet.units(program).iter().any(|&it| program[it].module == program[import].module)
        };
        let is_wanted = |import: UnitId| {
            is_beside(import, snippet)
                || all.is_some_and(|all| !all.iter().any(|other| is_beside(import, other)))
        };
        self.imports
            .iter()
            .filter(|(unit, _)| is_wanted(**unit))
            .map(|(_, it)| it.clone())
            .collect()
    }

    /// `unit` as it was written, less tests, annotations and skipped items.
    fn whole(&self, unit: UnitId) -> Option<Item> {
        let details = &self.program[unit];
        if let Kind::Export { .. } = details.kind {
            // It has taken the place of an import, if there was one.
            let beside = self.program[details.module].units.iter().map(|&unit| &self.program[unit]);
            let uses = beside.filter(|unit| matches!(unit.kind, Kind::Use));
            let mut imports = uses.flat_map(|unit| &unit.children);
            let was_imported = imports.any(|&import| self.program[import].name == details.name);
            let name = ident(&details.name);
            return was_imported.then(|| parse_quote!(pub(crate) use #name;));
        }
        let mut item = details.item().filter(|_| self.shaken.is_live(unit))?.clone();
        let live = self.program.contents(unit).iter().filter(|&&child| self.shaken.is_live(child));
        match (&mut item, &details.kind) {
            (Item::Mod(module), _) => {
                module.attrs.iter_mut().for_each(|attr| attr.style = syn::AttrStyle::Outer);
                (module.content, module.semi) = (
                    Some((
                        Default::default(),
                        live.filter_map(|&child| self.whole(child)).collect(),
                    )),
                    None,
                );
            }
            (Item::Macro(definition), Kind::Macro(details)) if details.is_public => {
                definition.attrs.push(parse_quote!(#[macro_export]))
            }
            (item, _) => {
                for &member in live {
                    match (&mut *item, &self.program[member].syntax) {
                        (Item::Impl(parent), Syntax::ImplItem(member)) => {
                            parent.items.push((**member).clone())
                        }
                        (Item::Trait(parent), Syntax::TraitItem(member)) => {
                            parent.items.push((**member).clone())
                        }
                        _ => {}
                    }
                }
            }
        }
        Some(item)
    }

    /// Whether each path in `tokens` leads where it did.
    fn paths_hold(&self, tokens: TokenStream, is_module: bool) -> bool {
        let tokens: Vec<_> = tokens.into_iter().collect();
        (0..tokens.len()).all(|index| {
            if let Some(group) = tokens.group_at(index) {
                return self.paths_hold(group.stream(), is_module);
            }
            let Some(word) = tokens.ident_at(index).map(name_of) else { return true };
            let follows = |start: &str| {
                tokens.continues_path(index) && tokens.is_word(index.wrapping_sub(3), start)
            };
            let starts_path = tokens.is_path_sep(index + 1) && !tokens.continues_path(index);
            let may_be_lost = starts_path || ["crate", "self", "super"].into_iter().any(follows);
            let leaves_the_root = word == "super" && (!is_module || follows("super"));
            !(may_be_lost && self.lost_modules.contains(&word)
                || leaves_the_root
                || marked_crate(&word).is_some())
        })
    }
}

/// Loading has dropped each `allow` of a mere warning.
fn allows_errors(module: &Unit) -> bool {
    matches!(module.item(), Some(Item::Mod(module)) if has_attr(&module.attrs, "allow"))
}

/// What the items at the `top` need in place of the import `unit`, if anything; None if pasting
/// cannot give it to them.
fn moved_import(
    program: &mut Program,
    unit: UnitId,
    top: &BTreeSet<UnitId>,
) -> Option<Option<Import>> {
    let defs: Vec<_> = Namespace::ALL
        .iter()
        .flat_map(|&namespace| program.resolve_import(unit, namespace).found.defs.clone())
        .collect();
    let (path, name) = match &program[unit].kind {
        Kind::Import(path) => (path, Some(program[unit].name.clone())),
        Kind::Glob(path) => (path, None),
        _ => return None,
    };
    let import = |path: Path| Some(Some(Import { span: path.span, path, name: name.clone() }));
    let dependency = program.dependency(program.crate_of(unit), path.first());
    let is_left_to_the_judge =
        dependency.is_some() && defs.iter().all(|def| matches!(def, Def::Excluded(_)));
    if std_names::is_crate(path.first()) || is_left_to_the_judge {
        return import(path.clone()).filter(|_| path.first() != "alloc");
    }
    // The part of the path from the last pasted module or enum on is still good.
    let parents = &path.segments[..path.segments.len() - usize::from(name.is_some())];
    let is_pasted_parent = |segment: &Name| {
        let is_parent =
            |unit: UnitId| matches!(program[unit].kind, Kind::Module(_) | Kind::Enum { .. });
        top.iter().any(|&unit| program[unit].name == *segment && is_parent(unit))
    };
    let from_root = |rest: &[Name]| Path::named("self".into(), path.span).joined(rest);
    if let Some(start) = parents.iter().rposition(is_pasted_parent) {
        return import(from_root(&path.segments[start..]));
    }
    let is_lost = |def: &Def| match *def {
        Def::Module(module) => {
            let mut around = program.ancestors(module);
            name.is_some() && !around.any(|module| top.contains(&program[module].unit))
        }
        _ => false,
    };
    match &name {
        _ if defs.is_empty() || defs.iter().any(is_lost) => None,
        Some(name) if name != path.last() => import(from_root(&path.segments[parents.len()..])),
        _ => Some(None),
    }
}

struct DocRemover;

impl VisitMut for DocRemover {
    fn visit_attributes_mut(&mut self, attrs: &mut Vec<syn::Attribute>) {
        attrs.retain(|attr| !attr.path().is_ident("doc"));
    }
}
