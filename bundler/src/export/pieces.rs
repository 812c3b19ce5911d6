//! Cuts libraries into the pieces that an editor pastes one by one.
//!
//! Each piece is a module of the solution's root, and has the same text whatever is pasted beside
//! it. A module that holds snippets is dissolved: each child is a piece, and so are its own items.

use crate::base::edition::Edition;
use crate::base::name::{Name, intern};
use crate::catalog::{Catalog, Snippet};
use crate::defs::{Kind, Model, Namespace, ScopeId, UnitId, Visibility};
use crate::link::{Layout, Style};
use crate::project::{CrateId, builtin};
use crate::reach::Live;
use rustc_hash::{FxHashMap, FxHashSet};

pub struct Pieces<'a> {
    pub layout: Layout,
    pub all: Vec<Piece<'a>>,
    by_module: FxHashMap<ScopeId, usize>,
}

pub struct Piece<'a> {
    /// The name of its module in the root.
    pub name: Name,
    pub module: ScopeId,
    pub extent: Extent,
    pub snippet: Option<&'a Snippet>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Extent {
    Whole,
    /// The module's items other than modules.
    OwnItems,
    /// A crate that is no snippet, as far as snippets use it.
    Used,
}

/// `text` as part of an identifier.
pub fn identifier(text: &str) -> String {
    text.replace(|c| !unicode_ident::is_xid_continue(c), "_")
}

impl<'a> Pieces<'a> {
    pub fn of(model: &Model, catalog: &'a Catalog, edition: Option<Edition>) -> Self {
        let snippets: FxHashMap<_, _> =
            catalog.snippets.iter().filter_map(|it| Some((it.module()?, it))).collect();
        let mut dissolved: FxHashSet<_> =
            snippets.keys().flat_map(|&it| model.ancestors(it).skip(1)).collect();
        let only_holds_files = |&module: &ScopeId| {
            let children = model[model[module].unit].children();
            let is_file =
                |&it: &UnitId| model[it].module().is_some_and(|it| model[it].file().is_some());
            children.iter().any(is_file) && !children.iter().any(|&it| model[it].is_code())
        };
        dissolved.extend(
            snippets
                .iter()
                .filter(|(_, it)| it.is_internal)
                .map(|(&module, _)| module)
                .filter(only_holds_files),
        );
        let mut layout = Layout::new(model, edition, Style::Pieces, |krate, base| {
            let is_snippet =
                model[krate].loaded_root().is_some_and(|root| snippets.contains_key(&root));
            vec![if is_snippet { base } else { intern(&format!("crate_{base}")) }]
        });
        layout.dissolved = dissolved;
        let mut pieces = Self { layout, all: Vec::new(), by_module: FxHashMap::default() };
        let mut roots: Vec<_> = catalog
            .snippets
            .iter()
            .filter(|it| it.module().is_some())
            .map(|it| model.root(it.krate))
            .collect();
        roots.dedup();
        roots.into_iter().for_each(|root| pieces.add(model, root, &snippets));
        pieces
    }

    fn add(&mut self, model: &Model, module: ScopeId, snippets: &FxHashMap<ScopeId, &'a Snippet>) {
        let (snippet, is_dissolved) =
            (snippets.get(&module).copied(), self.layout.dissolved.contains(&module));
        let full = identifier(&model.describe(module).replace("::", "_"));
        let name = match snippet {
            _ if self.by_module.contains_key(&module) => return,
            _ if is_dissolved => format!("items_of_{full}"),
            Some(snippet) if self.all.iter().all(|piece| piece.name != snippet.name) => {
                identifier(&snippet.name)
            }
            _ => full,
        };
        let extent = if is_dissolved { Extent::OwnItems } else { Extent::Whole };
        self.layout.moved.insert(module, vec![intern(&name)]);
        self.by_module.insert(module, self.all.len());
        self.all.push(Piece { name: intern(&name), module, extent, snippet });
        for child in model
            .contents(model[module].unit)
            .into_iter()
            .filter(|_| is_dissolved)
            .filter_map(|it| model[it].module())
        {
            self.add(model, child, snippets);
        }
    }

    /// The pieces of `module`: its own, and those inside it.
    pub fn within(&self, model: &Model, module: ScopeId) -> Vec<usize> {
        let is_empty =
            |piece: &Piece| piece.extent == Extent::OwnItems && piece.units(model).is_empty();
        (0..self.all.len())
            .filter(|&it| model.is_within(self.all[it].module, module) && !is_empty(&self.all[it]))
            .collect()
    }

    /// The piece that `unit` is in, or is.
    pub fn holding(&self, model: &Model, unit: UnitId) -> Option<usize> {
        let module = model[unit].module().unwrap_or(model[unit].scope);
        model.ancestors(module).find_map(|it| self.by_module.get(&it).copied())
    }

    /// The piece whose text has `unit`. None for what is left of a dissolved module.
    pub fn printing(&self, model: &Model, unit: UnitId) -> Option<usize> {
        self.holding(model, unit).filter(|_| self.is_printed(model, unit))
    }

    fn is_printed(&self, model: &Model, unit: UnitId) -> bool {
        let module = model[unit].module().unwrap_or(model[unit].scope);
        !self.layout.dissolved.contains(&module) || is_own_item(model, unit)
    }

    /// All units that the piece `index` keeps whole, however deep.
    pub fn contents<'m>(
        &self,
        model: &'m Model,
        index: usize,
    ) -> impl Iterator<Item = UnitId> + use<'m> {
        self.all[index].units(model).into_iter().flat_map(|unit| model.descendants(unit))
    }

    /// The piece of the built-in snippet `name`.
    pub fn built_in(&self, model: &Model, name: &str) -> Option<usize> {
        let is_it = |it: &Snippet| {
            it.name == name && model.graph[it.krate].package.name == builtin::PACKAGE
        };
        self.all.iter().position(|piece| piece.is_public() && piece.snippet.is_some_and(is_it))
    }

    /// The copy that the piece `user` has of the piece `index`.
    pub fn copy(&self, index: usize, user: usize) -> Piece<'a> {
        let name = intern(&format!("{}_for_{}", self.all[index].name, self.all[user].name));
        Piece { name, ..self.all[index] }
    }

    /// The layout in which `copies` stand for their originals.
    pub fn layout_with<'c>(
        &self,
        model: &Model,
        copies: impl Iterator<Item = &'c Piece<'c>>,
    ) -> Layout {
        let mut layout = self.layout.clone();
        for copy in copies {
            layout.moved.insert(copy.module, vec![copy.name]);
            layout.copies.insert(copy.module);
            if model[copy.module].parent.is_none() && copy.extent != Extent::OwnItems {
                layout.crates[model[copy.module].krate.0] = vec![copy.name];
            }
        }
        layout
    }

    /// The pieces that hold code of `live`.
    pub fn touched_by(&mut self, model: &Model, live: &Live) -> Vec<usize> {
        let mut touched = Vec::new();
        for &unit in live.units.iter().filter(|&&unit| model.crate_of(unit) != CrateId::SOLUTION) {
            if self.is_printed(model, unit) {
                let known = self.holding(model, unit);
                touched.push(known.unwrap_or_else(|| self.add_crate(model, model.crate_of(unit))));
            }
        }
        touched.sort_unstable();
        touched.dedup();
        touched
    }

    fn add_crate(&mut self, model: &Model, krate: CrateId) -> usize {
        let module = model.root(krate);
        self.by_module.insert(module, self.all.len());
        self.all.push(Piece {
            name: self.layout.name_of(krate),
            module,
            extent: Extent::Used,
            snippet: None,
        });
        self.all.len() - 1
    }
}

/// Whether `unit`, of a dissolved module, goes in the piece of that module's own items.
fn is_own_item(model: &Model, unit: UnitId) -> bool {
    match model[unit].kind {
        Kind::Site(_) => model[unit].calls().is_empty(),
        Kind::Macro(_) | Kind::ExternBlock | Kind::Broken(_) => true,
        _ => model[unit].is_code(),
    }
}

impl Piece<'_> {
    /// Whether it is a snippet that users see.
    pub fn is_public(&self) -> bool {
        self.snippet.is_some_and(|it| !it.is_internal)
    }

    /// Whether a solution can name its public items.
    pub fn is_open(&self) -> bool {
        self.snippet.map_or(self.extent != Extent::Whole, |it| !it.is_internal)
    }

    /// The units that the piece keeps whole.
    pub fn units(&self, model: &Model) -> Vec<UnitId> {
        let unit = model[self.module].unit;
        match self.extent {
            Extent::Whole => vec![unit],
            Extent::OwnItems => {
                model.contents(unit).into_iter().filter(|&it| is_own_item(model, it)).collect()
            }
            Extent::Used => Vec::new(),
        }
    }

    /// The names that a glob of it brings.
    pub fn public_names(&self, model: &Model) -> Vec<(Name, Namespace)> {
        let scope = &model[self.module];
        let bindings = scope
            .names()
            .into_iter()
            .flat_map(|name| scope.bindings_of(name).into_iter().map(move |it| (name, it)));
        let public = bindings.filter(|(_, it)| it.visibility != Visibility::Within(self.module));
        public.filter_map(|(name, binding)| Some((name, binding.namespace?))).collect()
    }

    /// The names in its crate's root of the macros that it exports.
    pub fn exports(&self, model: &Model) -> Vec<UnitId> {
        let inside = self.units(model).into_iter().flat_map(|unit| model.descendants(unit));
        let mut exports: Vec<_> = inside
            .filter_map(|it| model[it].as_macro().filter(|it| it.is_exported)?.export())
            .collect();
        exports.retain(|&export| {
            self.extent == Extent::OwnItems || model[export].scope != self.module
        });
        exports.dedup();
        exports
    }
}
