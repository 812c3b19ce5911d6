//! The body of a snippet that is a module.
//!
//! The first trigger puts the library in the solution's root, with each snippet that it reaches
//! whole, so that the second trigger of another snippet finds there what it needs. If that other
//! snippet needs more than modules of the root, it comes in a view: a module in the shape of the
//! library, where imports stand for what is in the file already.

use super::body::{Body, allowance, module_for};
use super::reroot::Reroot;
use crate::base::error::Result;
use crate::base::syntax::{Name, ident};
use crate::catalog::{Catalog, Content, Snippet};
use crate::emit::credit;
use crate::emit::printer::{Printer, format_item};
use crate::load::{Kind, ModuleId, Program, Reach, UnitId};
use crate::project::CrateId;
use crate::relocate::Layout;
use crate::resolve::{Def, Namespace};
use crate::shake::{Shaken, Shaker};
use std::collections::BTreeSet;

const MAY_BE_UNUSED: &str = "#[allow(unused_imports)]\n";

/// A snippet that is a module.
#[derive(Clone, Copy)]
struct Piece<'a> {
    snippet: &'a Snippet,
    module: ModuleId,
}

pub fn body(
    program: &mut Program,
    catalog: &Catalog,
    mut layout: Layout,
    own: &Snippet,
) -> Result<Body> {
    let (mut pieces, shaken) = reach(program, catalog, own)?;
    let merged = merged_crates(program, &shaken, own.krate);
    merged.iter().for_each(|&krate| layout.place(krate, None));
    pieces.retain(|piece| merged.contains(&piece.snippet.krate));
    let own_module = pieces[0].module;
    let (inside, needed): (Vec<Piece>, Vec<Piece>) =
        pieces.iter().partition(|piece| program.is_within(piece.module, own_module));
    let in_scope = without_clashes(program, &pieces);
    pieces.iter().for_each(|piece| program.expose(program[piece.module].unit));

    let credit = |krate| credit::of(program, &shaken, krate);
    let (own_credit, credits) = (credit(own.krate), merged.iter().copied().map(credit));
    let mut complete: String = credits.collect();
    let printer = Printer::new(program, &shaken, &layout, false);
    let allowance = allowance(&printer, own.krate);
    let mut writer =
        Writer { printer, pieces: &pieces, allowance: &allowance, parts: Parts::default() };
    let (library, view) = writer.roots(&merged);
    let Writer { mut printer, parts, .. } = writer;
    let crates = printer.bundled_crates();
    crates.iter().for_each(|&krate| printer.crate_module(krate, &BTreeSet::new()));
    let other_crates = printer.text.clone();
    printer.root_crates();
    complete.extend([library, printer.text, imports(program, &pieces, &in_scope, None)]);

    let holder = module_for(own, "snippet");
    let is_nested = pieces.iter().any(|piece| program.module_path(piece.module).len() > 1);
    let needs_view = is_nested || parts.has_imports || !other_crates.is_empty();
    let code = if needs_view {
        let view = Reroot::new(&holder, &layout, &crates).apply(&(view + &other_crates));
        let view = view.replace(OUTSIDE, "crate");
        format!("{allowance}#[macro_use]\nmod {holder} {{\npub use crate::*;\n{view}}}\n")
    } else {
        parts.own
    };
    let imports = imports(program, &inside, &in_scope, needs_view.then_some(&holder));
    Ok(Body {
        complete,
        alone: [own_credit, code, parts.exports, imports].concat(),
        needs: needed.iter().map(|piece| piece.snippet.id(program)).collect(),
        shared: parts.shared.iter().map(|&module| program.describe(module)).collect(),
    })
}

/// `own`, then the snippets that it reaches when each is kept whole.
fn reach<'a>(
    program: &mut Program,
    catalog: &'a Catalog,
    own: &'a Snippet,
) -> Result<(Vec<Piece<'a>>, Shaken)> {
    let piece = |snippet: &'a Snippet| match snippet.content {
        Content::Module(module) => Some(Piece { snippet, module }),
        Content::Annotated(_) => None,
    };
    let others = catalog.snippets.iter().filter(|other| !std::ptr::eq(*other, own));
    let mut pieces: Vec<_> = [own].into_iter().chain(others).filter_map(piece).collect();
    let parents: BTreeSet<_> =
        pieces.iter().flat_map(|piece| program.ancestors(piece.module).skip(1)).collect();
    let own_module = pieces[0].module;
    pieces.retain(|piece| piece.module == own_module || !parents.contains(&piece.module));

    // What is kept all or not at all: each snippet, and the items that a parent has of its own.
    let whole = |piece: &Piece| {
        [vec![program[piece.module].unit], exports_from(program, piece.module)].concat()
    };
    let shared = |&parent: &ModuleId| {
        program[parent].units.iter().copied().filter(|&unit| is_shared(program, unit)).collect()
    };
    let mut groups: Vec<Vec<UnitId>> =
        pieces.iter().map(whole).chain(parents.iter().map(shared)).collect();
    let mut shaker = Shaker::new(program, false);
    let mut next = Some(0);
    while let Some(index) = next {
        groups.remove(index).into_iter().for_each(|unit| shaker.keep_whole(unit));
        shaker.run()?;
        next = groups.iter().position(|group| group.iter().any(|&unit| shaker.is_live(unit)));
    }
    let shaken = shaker.finish()?;
    pieces.retain(|piece| shaken.is_live(program[piece.module].unit));
    Ok((pieces, shaken))
}

/// Whether `unit`, of a module that holds snippets, is code of that module's own.
fn is_shared(program: &Program, unit: UnitId) -> bool {
    program[unit].is_code() || matches!(program[unit].kind, Kind::Macro(_))
}

/// The names in the crate's root of the macros that `module` exports.
fn exports_from(program: &Program, module: ModuleId) -> Vec<UnitId> {
    let export = |unit: UnitId| match &program[unit].kind {
        Kind::Macro(definition) if definition.is_public => definition.export,
        _ => None,
    };
    program.descendants(program[module].unit).into_iter().filter_map(export).collect()
}

/// `own`, and the other libraries that fit in the root beside it. So a user's snippet and a
/// built-in one can share a built-in dependency.
fn merged_crates(program: &mut Program, shaken: &Shaken, own: CrateId) -> Vec<CrateId> {
    let mut merged = vec![own];
    for krate in program.graph.libraries.clone() {
        let root = program.root(krate);
        let is_taken = |name: &Name| {
            let mut roots = merged.iter().filter_map(|&other| program[other].root);
            roots.any(|root| !program[root].bindings_of(name).is_empty())
        };
        let mut live = program[root].units.iter().filter(|&&unit| shaken.is_live(unit)).peekable();
        let is_used = krate != own && live.peek().is_some();
        if is_used && live.all(|&unit| !is_taken(&program[unit].name)) {
            merged.push(krate);
        }
    }
    merged
}

/// The modules whose names go in scope: each public one that would make no name ambiguous.
fn without_clashes(program: &Program, pieces: &[Piece]) -> Vec<ModuleId> {
    let (mut taken, mut modules) = (Vec::new(), Vec::new());
    for Piece { snippet, module } in pieces {
        let bindings = program[*module].bindings.iter();
        let bindings = bindings.flat_map(|(name, all)| all.iter().map(move |one| (name, one)));
        let names: Vec<_> = bindings
            .filter(|(_, binding)| binding.reach != Reach::Within(*module))
            .filter_map(|(name, binding)| Some((name, binding.namespace?)))
            .collect();
        if !snippet.is_internal && !names.iter().any(|name| taken.contains(name)) {
            taken.extend(names);
            modules.push(*module);
        }
    }
    modules
}

/// What a piece is called in the root, where views look for it.
fn root_name(program: &Program, piece: Piece) -> Name {
    match &program.module_path(piece.module)[..] {
        [name] => name.clone(),
        _ => module_for(piece.snippet, "module"),
    }
}

/// Gives `pieces` their names in the root, and puts those that are `in_scope` in scope.
fn imports(
    program: &Program,
    pieces: &[Piece],
    in_scope: &[ModuleId],
    view: Option<&Name>,
) -> String {
    let mut text = String::new();
    for &piece in pieces {
        let path: Vec<_> =
            view.cloned().into_iter().chain(program.module_path(piece.module)).collect();
        let alias =
            (path.len() > 1).then(|| format!("self as {}", ident(&root_name(program, piece))));
        let glob = in_scope.contains(&piece.module).then_some("*");
        let leaves = match (alias, glob) {
            (Some(alias), Some(glob)) => format!("{{{alias}, {glob}}}"),
            (Some(alias), None) => format!("{{{alias}}}"),
            (None, Some(glob)) => glob.to_owned(),
            (None, None) => continue,
        };
        text += &format!("{MAY_BE_UNUSED}use self::{}::{leaves};\n", spelled(&path));
    }
    text
}

fn spelled(path: &[Name]) -> String {
    path.iter().map(|name| ident(name).to_string()).collect::<Vec<_>>().join("::")
}

/// Stands for `crate` in the imports that lead out of a view, until the view is rerooted.
const OUTSIDE: &str = "__outside_the_view";

/// Prints the library in full and as a view, at once, as an item can be printed only once.
struct Writer<'a> {
    printer: Printer<'a>,
    /// The first is the snippet itself.
    pieces: &'a [Piece<'a>],
    /// What goes above each item of the root.
    allowance: &'a str,
    parts: Parts,
}

#[derive(Default)]
struct Parts {
    /// The snippet's module.
    own: String,
    /// The imports that name its exported macros.
    exports: String,
    /// Whether it passes through imports that are in no snippet.
    has_imports: bool,
    shared: BTreeSet<ModuleId>,
}

impl Writer<'_> {
    fn program(&mut self) -> &mut Program {
        self.printer.relocator.program
    }

    fn roots(&mut self, crates: &[CrateId]) -> (String, String) {
        let roots: Vec<_> = crates.iter().map(|&krate| self.program().root(krate)).collect();
        roots.into_iter().map(|root| self.contents(root)).unzip()
    }

    /// The contents of a module that holds snippets: in full, and in the view.
    fn contents(&mut self, module: ModuleId) -> (String, String) {
        let path = self.program().module_path(module);
        let head = if path.is_empty() { self.allowance } else { "" };
        let added = self.printer.relocator.added_imports(module).into_iter().map(format_item);
        let mut full: String = added.map(|import| format!("{head}{import}")).collect();
        let mut view = full.clone();
        self.parts.has_imports |= !full.is_empty();
        for unit in self.program()[module].units.clone() {
            if self.printer.relocator.shaken.is_live(unit) && !self.is_glob_of_root(unit) {
                let (in_full, in_view) = self.unit(unit, head);
                full += &in_full;
                view += &in_view;
            }
        }
        if self.parts.shared.contains(&module) && !path.is_empty() {
            view += &format!("pub use {OUTSIDE}::{}::*;\n", spelled(&path));
        }
        (full, view)
    }

    fn unit(&mut self, unit: UnitId, head: &str) -> (String, String) {
        let (pieces, program) = (self.pieces, &*self.printer.relocator.program);
        let (holder, own) = (program[unit].module, pieces[0].module);
        match program[unit].kind {
            Kind::Module(module) if module == own => {
                self.parts.own = self.print(unit, head);
                (self.parts.own.clone(), self.parts.own.clone())
            }
            Kind::Module(module) => {
                match pieces.iter().find(|it| program.is_within(it.module, module)) {
                    Some(&piece) if piece.module == module => {
                        let (source, name) =
                            (ident(&root_name(program, piece)), ident(&program[unit].name));
                        let import =
                            format!("pub(crate) use {OUTSIDE}::{source}::{{self as {name}}};\n");
                        (self.print(unit, head), import)
                    }
                    _ => self.parent(unit, module, head),
                }
            }
            Kind::Export { .. } if program[holder].parent.is_none() => {
                let is_own = exports_from(program, own).contains(&unit);
                let text = self.print(unit, head);
                self.parts.exports += if is_own { &text } else { "" };
                (text, String::new())
            }
            _ if is_shared(program, unit) => {
                // A view is not within the module, so it sees only what is public.
                if program[holder].parent.is_some() {
                    let inside = program.descendants(unit);
                    inside.into_iter().for_each(|unit| self.program().expose(unit));
                }
                self.parts.shared.insert(holder);
                (self.print(unit, head), String::new())
            }
            _ => {
                let text = self.print(unit, head);
                self.parts.has_imports |= !text.is_empty();
                (text.clone(), text)
            }
        }
    }

    /// A module that is not a snippet to be kept whole, but may hold some.
    fn parent(&mut self, unit: UnitId, module: ModuleId, head: &str) -> (String, String) {
        let Some(syn::Item::Mod(mut item)) = self.printer.relocator.take(unit).map(|it| it.item)
        else {
            return Default::default();
        };
        item.attrs.iter_mut().for_each(|attr| attr.style = syn::AttrStyle::Outer);
        (item.content, item.semi) = (None, Some(Default::default()));
        let opening = format_item(syn::Item::Mod(item));
        let opening = opening.trim_end().trim_end_matches(';');
        let (full, view) = self.contents(module);
        (format!("{head}{opening} {{\n{full}}}\n"), format!("{opening} {{\n{view}}}\n"))
    }

    fn print(&mut self, unit: UnitId, head: &str) -> String {
        self.printer.unit(unit);
        let text = std::mem::take(&mut self.printer.text);
        if text.is_empty() { text } else { format!("{head}{text}") }
    }

    /// Whether `unit` would import the root into itself, now that two libraries share it.
    fn is_glob_of_root(&mut self, unit: UnitId) -> bool {
        let layout = self.printer.relocator.layout;
        let program = self.program();
        let is_root = |program: &Program, module: ModuleId| {
            program[module].parent.is_none() && layout.module_of(program[module].krate).is_none()
        };
        let (Kind::Use, &[glob]) = (&program[unit].kind, &program[unit].children[..]) else {
            return false;
        };
        let is_glob = matches!(program[glob].kind, Kind::Glob(_));
        is_glob && is_root(program, program[unit].module) && {
            let found = program.resolve_import(glob, Namespace::Type);
            matches!(found.found.defs[..], [Def::Module(source)] if is_root(program, source))
        }
    }
}
