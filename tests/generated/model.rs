//! A random program: crates, modules and what they define, with no function bodies yet.

use std::collections::BTreeMap;
use std::ops::{Index, IndexMut};

pub type Name = &'static str;

/// So few names for everything that they shadow and clash all the time.
pub const NAMES: [Name; 5] = ["alpha", "beta", "gamma", "delta", "omega"];

/// Every struct has these through `Deref`, so a lost method or trait import still compiles.
pub const METHODS: [Name; 3] = ["red", "green", "blue"];

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct CrateId(pub usize);

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct ModuleId(pub usize);

/// Code uses only definitions with a lower id than its own, so every program ends.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct DefId(pub usize);

#[derive(Default)]
pub struct Program {
    /// Each after its dependencies; the solution is last.
    pub crates: Vec<Crate>,
    pub modules: Vec<Module>,
    pub defs: Vec<Def>,
}

pub struct Crate {
    pub name: Name,
    pub edition: u16,
    pub root: ModuleId,
    pub dependencies: Vec<CrateId>,
    /// The dependency under `#[macro_use] extern crate`.
    pub macro_use: Option<CrateId>,
}

/// A module, or an enum, which is one to an import.
pub struct Module {
    pub krate: CrateId,
    pub def: DefId,
    pub parent: Option<ModuleId>,
    pub items: Vec<Item>,
    /// What its items and named imports bind.
    pub bindings: Scope,
    pub globs: Vec<(ModuleId, Visibility)>,
    /// `bindings`, and what the globs add.
    pub scope: Scope,
}

pub enum Item {
    Def(DefId),
    /// A `use` item, as text.
    Use(String),
    /// An impl of a trait, with the paths by which its module names the two.
    Impl {
        of_trait: (DefId, String),
        for_type: (DefId, String),
    },
}

pub struct Def {
    pub name: Name,
    pub kind: Kind,
    pub visibility: Visibility,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Module(ModuleId),
    Enum(ModuleId),
    Variant,
    Function,
    /// A function that a macro call defines.
    ExpandedFunction,
    /// A function that counts its calls, and so shows a crate that was inlined twice.
    Counter,
    Constant,
    /// A struct with braces, which leaves its name free for a value.
    Struct,
    UnitStruct,
    /// A trait that provides one of [`METHODS`].
    Trait(Name),
    /// A trait that every type implements.
    BlanketTrait,
    TextualMacro,
    ExportedMacro,
    /// A private macro that a `use` makes reachable by path.
    ImportedMacro,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Namespace {
    Type,
    Value,
    Macro,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Visibility {
    Public,
    Within(ModuleId),
}

pub type Key = (Namespace, Name);
pub type Scope = BTreeMap<Key, Binding>;

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Binding {
    pub def: DefId,
    pub visibility: Visibility,
    /// Whether rustc may refuse a use of the name.
    pub is_ambiguous: bool,
}

impl Binding {
    pub fn new(def: DefId, visibility: Visibility) -> Self {
        Self {
            def,
            visibility,
            is_ambiguous: false,
        }
    }
}

impl Kind {
    pub fn namespaces(self) -> &'static [Namespace] {
        use Namespace::{Macro, Type, Value};
        match self {
            Self::Module(_) | Self::Enum(_) | Self::Struct => &[Type],
            Self::Trait(_) | Self::BlanketTrait => &[Type],
            Self::Variant | Self::UnitStruct => &[Type, Value],
            Self::Function | Self::ExpandedFunction | Self::Counter | Self::Constant => &[Value],
            Self::ExportedMacro | Self::ImportedMacro => &[Macro],
            Self::TextualMacro => &[],
        }
    }

    /// Where a path can go on after it.
    pub fn inside(self) -> Option<ModuleId> {
        match self {
            Self::Module(module) | Self::Enum(module) => Some(module),
            _ => None,
        }
    }

    pub fn is_function(self) -> bool {
        matches!(
            self,
            Self::Function | Self::ExpandedFunction | Self::Counter
        )
    }

    pub fn is_struct(self) -> bool {
        matches!(self, Self::Struct | Self::UnitStruct)
    }

    pub fn is_macro(self) -> bool {
        matches!(
            self,
            Self::TextualMacro | Self::ExportedMacro | Self::ImportedMacro
        )
    }
}

impl Program {
    pub fn solution(&self) -> CrateId {
        CrateId(self.crates.len() - 1)
    }

    pub fn crate_of(&self, module: ModuleId) -> &Crate {
        &self[self[module].krate]
    }

    /// `module` first, its crate's root last.
    pub fn ancestors(&self, module: ModuleId) -> Vec<ModuleId> {
        std::iter::successors(Some(module), |&module| self[module].parent).collect()
    }

    /// A `viewer` of None stands for any module of any crate.
    pub fn can_see(&self, viewer: Option<ModuleId>, visibility: Visibility) -> bool {
        match visibility {
            Visibility::Public => true,
            Visibility::Within(scope) => {
                viewer.is_some_and(|viewer| self.ancestors(viewer).contains(&scope))
            }
        }
    }

    /// Orders the visibilities that hold for one module, the widest first.
    pub fn narrowness(&self, visibility: Visibility) -> usize {
        match visibility {
            Visibility::Public => 0,
            Visibility::Within(scope) => self.ancestors(scope).len(),
        }
    }

    /// Works out the scopes of `krate`, by following its globs until nothing changes.
    pub fn resolve(&mut self, krate: CrateId) {
        let modules = (0..self.modules.len()).map(ModuleId);
        let modules: Vec<_> = modules.filter(|&id| self[id].krate == krate).collect();
        for &module in &modules {
            self[module].scope = self[module].bindings.clone();
        }
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for &module in &modules {
                for (source, visibility) in self[module].globs.clone() {
                    for (key, mut offered) in self[source].scope.clone() {
                        // Within a crate, rustc may pass on the glob's name that a macro's item hides.
                        if offered.is_ambiguous
                            && self[offered.def].kind == Kind::ExpandedFunction
                            && self[source].krate == krate
                        {
                            offered.visibility = Visibility::Public;
                        }
                        changed |= self.offer(module, key, offered, visibility);
                    }
                }
            }
        }
    }

    /// Lets a glob of `module` take one name, and says whether that changed the scope.
    fn offer(&mut self, module: ModuleId, key: Key, offered: Binding, glob: Visibility) -> bool {
        if !self.can_see(Some(module), offered.visibility) {
            return false;
        }
        let by_narrowness = |visibility: &Visibility| self.narrowness(*visibility);
        let visibility = std::cmp::max_by_key(offered.visibility, glob, by_narrowness);
        let old = self[module].scope.get(&key).copied();
        let mut new = old.unwrap_or(Binding {
            visibility,
            ..offered
        });
        let clashes = offered.is_ambiguous || offered.def != new.def;
        if self[module].bindings.contains_key(&key) {
            // To an import, what a macro defines does not shadow a glob.
            new.is_ambiguous |= clashes && self[new.def].kind == Kind::ExpandedFunction;
        } else {
            new.is_ambiguous |= clashes;
            new.visibility = std::cmp::min_by_key(new.visibility, visibility, by_narrowness);
        }
        self[module].scope.insert(key, new);
        old != Some(new)
    }

    /// The traits whose name another glob of the same module also supplies. Rust does not say
    /// whether such a trait is in scope, so no method call may depend on it.
    pub fn contested_traits(&self) -> Vec<DefId> {
        let mut traits = Vec::new();
        for module in &self.modules {
            let is_contested = |key: &Key| {
                !module.bindings.contains_key(key)
                    && module.scope.get(key).is_some_and(|it| it.is_ambiguous)
            };
            let offers = module.globs.iter().flat_map(|glob| &self[glob.0].scope);
            traits.extend(offers.filter(|it| is_contested(it.0)).map(|it| it.1.def));
        }
        traits.retain(|&def| matches!(self[def].kind, Kind::Trait(_)));
        traits
    }

    /// How `module` writes `visibility`, with a space after it.
    pub fn spell(&self, module: ModuleId, visibility: Visibility) -> String {
        let Visibility::Within(scope) = visibility else {
            return "pub ".into();
        };
        let names = self.ancestors(scope).into_iter().rev().skip(1);
        let path: Vec<_> = names.map(|module| self[self[module].def].name).collect();
        match path[..] {
            _ if scope == module => String::new(),
            [] => "pub(crate) ".into(),
            _ if self[module].parent == Some(scope) => "pub(super) ".into(),
            _ => format!("pub(in crate::{}) ", path.join("::")),
        }
    }
}

macro_rules! index_by {
    ($($id:ty => $field:ident: $output:ty,)*) => {$(
        impl Index<$id> for Program {
            type Output = $output;

            fn index(&self, id: $id) -> &$output {
                &self.$field[id.0]
            }
        }

        impl IndexMut<$id> for Program {
            fn index_mut(&mut self, id: $id) -> &mut $output {
                &mut self.$field[id.0]
            }
        }
    )*};
}

index_by! {
    CrateId => crates: Crate,
    ModuleId => modules: Module,
    DefId => defs: Def,
}
