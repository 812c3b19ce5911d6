//! Stage 5: rewrites live code so that it means the same as a module of another crate.

pub mod editions;
mod imports;
mod items;
mod macros;
pub mod names;
pub mod solution;
mod tokens;
pub mod verbatim;

pub use items::{Relocated, Relocator};

use crate::base::edition::Edition;
use crate::base::syntax::{Name, ident};
use crate::load::{Kind, ModuleId, Program, UnitId};
use crate::project::CrateId;
use crate::resolve::{Def, Namespace, Origin, std_names};
use crate::shake::Shaken;
use proc_macro2::{Ident, TokenStream};
use quote::quote;

/// Where each crate goes in the bundle.
pub struct Layout {
    bases: Vec<Name>,
    /// The module of the root that each crate becomes; None if its items are in the root itself.
    modules: Vec<Option<Name>>,
    /// The edition that the bundle is compiled in, if that is known.
    pub edition: Option<Edition>,
}

impl Layout {
    /// Gives each crate a name that the solution's root does not use for something else.
    pub fn new(program: &mut Program, edition: Option<Edition>) -> Self {
        let bases = names::bases(&program.graph);
        let root = program.root(CrateId::SOLUTION);
        let mut modules = vec![None];
        for (krate, base) in program.graph.ids().zip(&bases).skip(1) {
            let is_taken = is_taken_in_root(program, root, krate, base);
            modules.push(Some(if is_taken { names::displaced(base) } else { base.clone() }));
        }
        Self { bases, modules, edition }
    }

    /// Makes `krate` the module `name`, or with None puts its items in the root itself.
    pub fn place(&mut self, krate: CrateId, name: Option<Name>) {
        self.modules[krate.0] = name;
    }

    pub fn module_of(&self, krate: CrateId) -> Option<&Name> {
        self.modules[krate.0].as_ref()
    }

    /// What follows `crate` in the path to the root of `krate`: `::name`, or nothing.
    fn suffix(&self, krate: CrateId) -> TokenStream {
        let module = self.module_of(krate).map(|name| ident(name)).into_iter();
        quote!(#(::#module)*)
    }

    /// The name that the exported macro `definition` has in the root, where all such macros land.
    fn exported_name(&self, program: &Program, definition: UnitId) -> Option<Ident> {
        let Kind::Macro(details) = &program[definition].kind else { return None };
        let export = &program[details.export?];
        let krate = program[export.module].krate;
        let path = [program.module_path(export.module), vec![export.name.clone()]].concat();
        Some(ident(&if krate == CrateId::SOLUTION {
            export.name.clone()
        } else {
            names::exported(&self.bases[krate.0], &path)
        }))
    }

    /// A path that means `origin` anywhere in the bundle.
    fn path_to(&self, program: &Program, origin: &Origin) -> TokenStream {
        match origin {
            Origin::Crate(krate) if !program.graph[*krate].is_excluded() => {
                let suffix = self.suffix(*krate);
                quote!(crate #suffix)
            }
            Origin::Crate(krate) => {
                let name = ident(&program.graph[*krate].name);
                quote!(::#name)
            }
            Origin::Glob(module) => {
                let (suffix, path) =
                    (self.suffix(program[*module].krate), program.module_path(*module));
                let path = path.iter().map(|name| ident(name));
                quote!(crate #suffix #(::#path)*)
            }
            Origin::Std(name) => {
                let name = ident(name);
                quote!(::#name)
            }
            Origin::Macro(definition) => {
                let name = self.exported_name(program, *definition);
                quote!(crate::#name)
            }
        }
    }

    /// An import that gives `origin` the name `name`, wherever it exists.
    fn import(&self, program: &Program, name: &str, origin: &Origin) -> syn::Item {
        let (alias, path) = (ident(name), self.path_to(program, origin));
        let foreign = match origin {
            Origin::Std(krate) => Some(krate),
            Origin::Crate(krate) => {
                program.graph[*krate].is_excluded().then(|| &program.graph[*krate].name)
            }
            Origin::Macro(_) | Origin::Glob(_) => None,
        };
        let last = path.clone().into_iter().last().map(|last| last.to_string());
        let rename = (last != Some(alias.to_string())).then(|| quote!(as #alias));
        match foreign.map(|krate| ident(krate)) {
            Some(krate) => syn::parse_quote!(extern crate #krate #rename;),
            // The root may have a function or macro of the crate's name, which is not meant.
            None if matches!(origin, Origin::Crate(krate) if self.module_of(*krate).is_some())
                || matches!(origin, Origin::Glob(_)) =>
            {
                syn::parse_quote!(use #path::{self #rename};)
            }
            None => {
                let condition = match origin {
                    Origin::Macro(definition) => export_condition(program, *definition),
                    _ => None,
                };
                syn::parse_quote!(#condition use #path #rename;)
            }
        }
    }

    /// The imports that `module` needs for the names that it used without one.
    pub fn implicit_imports(
        &self,
        program: &Program,
        shaken: &Shaken,
        module: ModuleId,
    ) -> Vec<syn::Item> {
        let is_in_root = self.is_root(program, module);
        let needed = shaken.implicit.get(&module).into_iter().flatten();
        let needed = needed.filter(|((name, _), origin)| {
            !(is_in_root && self.is_already_in_root(program, name, origin))
        });
        needed.map(|((name, _), origin)| self.import(program, name, origin)).collect()
    }

    /// Whether `module` is, or is merged into, the bundle's root.
    fn is_root(&self, program: &Program, module: ModuleId) -> bool {
        program[module].parent.is_none() && self.module_of(program[module].krate).is_none()
    }

    fn is_already_in_root(&self, program: &Program, name: &str, origin: &Origin) -> bool {
        matches!(origin, Origin::Crate(krate)
            if self.module_of(*krate).is_some_and(|module| module == name) && !program.graph[*krate].is_excluded())
    }
}

/// Whether the solution's root needs `name` for anything but `krate` under its own name.
fn is_taken_in_root(program: &mut Program, root: ModuleId, krate: CrateId, name: &Name) -> bool {
    let found = program.lookup_here(root, name, Namespace::Type);
    let is_other =
        |def: &Def| !matches!(*def, Def::Module(module) if program[krate].root == Some(module));
    // `use facade::name;` binds the name even if it leads to this very crate.
    let is_imported = program[root].bindings_of(name).iter().any(|binding| {
        found.via.contains(&binding.unit)
            && matches!(&program[binding.unit].kind, Kind::Import(path) if path.segments.len() > 1)
    });
    // A glob from the standard library may supply it, or it may be a primitive type.
    let is_indirect = program.dependency(CrateId::SOLUTION, name) != Some(krate);
    let is_standard =
        is_indirect && (std_names::is_module(name) || std_names::is_primitive_or_tool(name));
    is_imported || is_standard || found.defs.iter().any(is_other)
}

/// The `cfg` under which some definition of the exported macro `definition` exists, if it needs one.
fn export_condition(program: &Program, definition: UnitId) -> Option<TokenStream> {
    let Kind::Macro(details) = &program[definition].kind else { return None };
    let Kind::Export { definitions } = &program[details.export?].kind else { return None };
    let predicates = definitions.iter().map(|&definition| program.predicate_of(definition));
    let is_conditional = definitions.iter().all(|&definition| program[definition].conditional);
    is_conditional.then(|| quote!(#[cfg(any(#(#predicates),*))]))
}
