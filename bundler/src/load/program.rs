//! The loaded code: crates of modules of units.

use super::annotations::Annotation;
use super::module_file::ModuleFolder;
use super::sources::Sources;
use crate::base::edition::Edition;
use crate::base::error::{Error, Location};
use crate::base::syntax::Name;
use crate::base::text::SourceFile;
use crate::macros::MacroRules;
use crate::project::{CrateGraph, CrateId};
use crate::resolve::{Namespace, Path, Resolver};
use proc_macro2::Span;
use rustc_hash::{FxHashMap, FxHashSet};
use std::ops::{Index, IndexMut, Range};
use std::rc::Rc;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ModuleId(u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct UnitId(u32);

impl UnitId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

pub struct Program {
    pub graph: CrateGraph,
    pub(super) crates: Vec<LoadedCrate>,
    pub(super) modules: Vec<Module>,
    pub(super) units: Vec<Unit>,
    pub sources: Sources,
    pub keep_docs: bool,
    pub resolver: Resolver,
}

#[derive(Default)]
pub struct LoadedCrate {
    pub root: Option<ModuleId>,
    pub error: Option<Error>,
    /// The crate's own `#![..]` attributes.
    pub attrs: Vec<syn::Attribute>,
    pub units: Vec<UnitId>,
    /// Every `macro_rules!` of each name.
    pub macros: FxHashMap<Name, Vec<UnitId>>,
    /// The root's `extern crate` items, whose names all modules see.
    pub extern_crates: FxHashMap<Name, UnitId>,
    /// Those of them that are `#[macro_use]`.
    pub macro_use: Vec<UnitId>,
    pub annotations: Vec<(UnitId, Annotation)>,
    /// Where the solution has items that `cfg` turns off.
    pub disabled: Vec<Range<usize>>,
    pub has_opaque_calls: bool,
    pub(super) unexpanded: Vec<UnitId>,
}

pub struct Module {
    pub krate: CrateId,
    pub parent: Option<ModuleId>,
    pub unit: UnitId,
    /// What is written in it, in order. What macro calls expand to hangs under the calls.
    pub units: Vec<UnitId>,
    pub bindings: FxHashMap<Name, Vec<Binding>>,
    pub globs: Vec<Binding>,
    /// Macro calls that could not be expanded, and so may define anything.
    pub opaque_calls: Vec<UnitId>,
    /// Its file, unless it is inline.
    pub file: Option<Rc<SourceFile>>,
    /// Whether its macros stay in scope after it.
    pub macro_use: bool,
    /// The values of its `#[doc(alias)]`.
    pub aliases: Vec<String>,
    pub(super) folder: Option<ModuleFolder>,
}

/// A name in a module.
#[derive(Clone, Copy)]
pub struct Binding {
    pub unit: UnitId,
    /// None for an import, which is in each namespace that its target is.
    pub namespace: Option<Namespace>,
    pub reach: Reach,
}

/// Where a name can be used.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reach {
    Public,
    Within(ModuleId),
}

/// The smallest piece of code that is kept or dropped as one.
pub struct Unit {
    pub kind: Kind,
    pub name: Name,
    pub module: ModuleId,
    /// The impl, trait, `use` or macro call that it is part of.
    pub parent: Option<UnitId>,
    pub children: Vec<UnitId>,
    /// Without the syntax of its children.
    pub syntax: Syntax,
    pub span: Span,
    /// For the solution's items, their place in its flattened text.
    pub range: Range<usize>,
    /// Its place in the order of the text. An expansion has that of its call.
    pub position: u32,
    /// Whether it is under a `cfg` that only the judge can decide.
    pub conditional: bool,
    /// Whether its body is parsed and its `cfg`s are applied.
    pub(super) prepared: bool,
}

pub enum Kind {
    Module(ModuleId),
    /// A struct or union.
    Type,
    Enum {
        variants: Vec<Name>,
    },
    Alias,
    Trait,
    Function,
    /// A `const` or `static`.
    Constant,
    Impl {
        of_trait: bool,
    },
    /// An item of an impl or trait. One that is not `optional` lives as long as its parent.
    Member {
        optional: bool,
    },
    /// A `use` item; its children are the imports.
    Use,
    Import(Path),
    Glob(Path),
    ExternCrate {
        target: Name,
    },
    Macro(MacroDefinition),
    /// The name by which paths reach a `#[macro_export]` macro, which has a definition a `cfg`.
    Export {
        definitions: Vec<UnitId>,
    },
    Call(Expansion),
    /// All of a file in a plain folder that cannot be read; the other files are none the worse.
    Broken(Error),
    /// An `extern` block, or syntax that syn does not model.
    Other,
}

pub struct MacroDefinition {
    pub export: Option<UnitId>,
    /// Whether it is written with `#[macro_export]`, and so means the caller's crate by `crate`.
    pub is_public: bool,
    pub(super) rules: Option<Rc<MacroRules>>,
}

pub enum Expansion {
    Pending,
    /// The call goes into the bundle, so its items live or die together.
    Analysed,
    /// Its items go into the bundle in its place.
    Spliced,
    /// Its items are unknown; these words are in it.
    Opaque(FxHashSet<Name>),
}

#[derive(Default)]
pub enum Syntax {
    #[default]
    None,
    Item(Box<syn::Item>),
    ImplItem(Box<syn::ImplItem>),
    TraitItem(Box<syn::TraitItem>),
}

impl Unit {
    pub fn item(&self) -> Option<&syn::Item> {
        match &self.syntax {
            Syntax::Item(item) => Some(item),
            _ => None,
        }
    }

    pub fn item_mut(&mut self) -> Option<&mut syn::Item> {
        match &mut self.syntax {
            Syntax::Item(item) => Some(item),
            _ => None,
        }
    }

    /// The macro call or definition that it is.
    pub fn mac(&self) -> Option<&syn::Macro> {
        match self.item()? {
            syn::Item::Macro(item) => Some(&item.mac),
            _ => None,
        }
    }

    /// Whether it is code that runs or is type-checked, rather than a name for other code.
    pub fn is_code(&self) -> bool {
        use Kind::*;
        !matches!(
            self.kind,
            Module(_) | Use | Import(_) | Glob(_) | ExternCrate { .. } | Macro(_) | Export { .. }
        )
    }
}

impl Program {
    pub fn unit_count(&self) -> usize {
        self.units.len()
    }

    pub fn crate_of(&self, unit: UnitId) -> CrateId {
        self[self[unit].module].krate
    }

    pub fn edition_of(&self, module: ModuleId) -> Option<Edition> {
        self.graph[self[module].krate].edition
    }

    /// `module`, its parent, and so on up to the root.
    pub fn ancestors(&self, module: ModuleId) -> impl Iterator<Item = ModuleId> {
        std::iter::successors(Some(module), |&module| self[module].parent)
    }

    pub fn is_within(&self, module: ModuleId, ancestor: ModuleId) -> bool {
        self.ancestors(module).any(|module| module == ancestor)
    }

    /// The names that lead from the crate's root to `module`.
    pub fn module_path(&self, module: ModuleId) -> Vec<Name> {
        let mut path: Vec<_> =
            self.ancestors(module).map(|module| self[self[module].unit].name.clone()).collect();
        path.pop();
        path.reverse();
        path
    }

    /// `module` as messages spell it.
    pub fn describe(&self, module: ModuleId) -> String {
        let krate = self[module].krate;
        let root = if krate == CrateId::SOLUTION {
            "crate".into()
        } else {
            self.graph[krate].name.clone()
        };
        [vec![root], self.module_path(module)].concat().join("::")
    }

    pub fn location(&self, unit: UnitId) -> Option<Location> {
        self.sources.location(self[unit].span)
    }

    /// What `unit` holds: a module's items, or its own children.
    pub fn contents(&self, unit: UnitId) -> &[UnitId] {
        match self[unit].kind {
            Kind::Module(module) => &self[module].units,
            _ => &self[unit].children,
        }
    }

    /// `unit` and all that it holds, however deep.
    pub fn descendants(&self, unit: UnitId) -> Vec<UnitId> {
        let mut all = vec![unit];
        let mut next = 0;
        while let Some(&unit) = all.get(next) {
            all.extend(self.contents(unit));
            next += 1;
        }
        all
    }

    /// Adds a unit under `parent`, or else at the end of `module`.
    pub(super) fn add_unit(
        &mut self,
        module: ModuleId,
        parent: Option<UnitId>,
        kind: Kind,
        span: Span,
    ) -> UnitId {
        let id = UnitId(self.units.len() as u32);
        let holder = parent.unwrap_or(self[module].unit);
        let is_expanded = self.outermost_call(holder).is_some();
        let position = if is_expanded { self[holder].position } else { id.0 };
        let conditional = self[holder].conditional;
        self.units.push(Unit { parent, position, conditional, ..Unit::new(kind, module, span) });
        match parent {
            Some(parent) => self[parent].children.push(id),
            None => self[module].units.push(id),
        }
        let krate = self[module].krate;
        self[krate].units.push(id);
        id
    }

    /// The unit that `unit` is written in: its parent, or its module's unit.
    pub fn holder(&self, unit: UnitId) -> Option<UnitId> {
        self[unit].parent.or(Some(self[self[unit].module].unit)).filter(|&holder| holder != unit)
    }

    /// `unit`, its holder, and so on up to the crate's root.
    pub fn holders(&self, unit: UnitId) -> impl Iterator<Item = UnitId> {
        std::iter::successors(Some(unit), |&unit| self.holder(unit))
    }

    /// The written macro call that `unit` is, or comes from.
    pub fn outermost_call(&self, unit: UnitId) -> Option<UnitId> {
        self.holders(unit).filter(|&unit| matches!(self[unit].kind, Kind::Call(_))).last()
    }

    /// Whether `unit` comes from a macro call, rather than being written out.
    pub fn is_expanded(&self, unit: UnitId) -> bool {
        self.outermost_call(unit).is_some_and(|call| call != unit)
    }

    pub(super) fn add_root(&mut self, krate: CrateId) -> ModuleId {
        let (module, unit) = (ModuleId(self.modules.len() as u32), UnitId(self.units.len() as u32));
        self.units.push(Unit::new(Kind::Module(module), module, Span::call_site()));
        self.modules.push(Module::new(krate, None, unit));
        self[krate].root = Some(module);
        module
    }

    /// Makes `unit` a new module.
    pub(super) fn add_module(&mut self, unit: UnitId) -> ModuleId {
        let (module, parent) = (ModuleId(self.modules.len() as u32), self[unit].module);
        self.modules.push(Module::new(self[parent].krate, Some(parent), unit));
        self[unit].kind = Kind::Module(module);
        module
    }
}

impl Unit {
    fn new(kind: Kind, module: ModuleId, span: Span) -> Self {
        Self {
            kind,
            name: Name::default(),
            module,
            parent: None,
            children: Vec::new(),
            syntax: Syntax::None,
            span,
            range: 0..0,
            position: 0,
            conditional: false,
            prepared: false,
        }
    }
}

impl Module {
    fn new(krate: CrateId, parent: Option<ModuleId>, unit: UnitId) -> Self {
        Self {
            krate,
            parent,
            unit,
            units: Vec::new(),
            bindings: FxHashMap::default(),
            globs: Vec::new(),
            opaque_calls: Vec::new(),
            file: None,
            macro_use: false,
            aliases: Vec::new(),
            folder: None,
        }
    }

    pub fn bindings_of(&self, name: &str) -> &[Binding] {
        self.bindings.get(name).map_or(&[], Vec::as_slice)
    }
}

macro_rules! index_by {
    ($($id:ty => $field:ident: $output:ty),*) => {$(
        impl Index<$id> for Program {
            type Output = $output;

            fn index(&self, id: $id) -> &$output {
                &self.$field[id.0 as usize]
            }
        }

        impl IndexMut<$id> for Program {
            fn index_mut(&mut self, id: $id) -> &mut $output {
                &mut self.$field[id.0 as usize]
            }
        }
    )*};
}

index_by!(CrateId => crates: LoadedCrate, ModuleId => modules: Module, UnitId => units: Unit);
