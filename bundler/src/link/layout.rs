//! Where each crate and module goes in the one file.

use crate::base::edition::Edition;
use crate::base::name::{Name, absolute_path};
use crate::base::std_names;
use crate::defs::*;
use crate::project::CrateId;
use crate::reach::Live;
use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Clone)]
pub struct Layout {
    /// The edition that the file is compiled in, if that is known.
    pub edition: Option<Edition>,
    /// The path of each crate's root.
    pub crates: Vec<Vec<Name>>,
    /// The modules that are not where their parent is.
    pub moved: FxHashMap<ScopeId, Vec<Name>>,
    /// The moved modules of which other snippets may paste copies too.
    pub copies: FxHashSet<ScopeId>,
    /// The modules that no longer hold their child modules, so that no path can lead through them.
    pub dissolved: FxHashSet<ScopeId>,
    /// The definitions that imports beside the crates must see.
    pub(super) public: Vec<UnitId>,
    pub(super) style: Style,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Style {
    /// Each crate is a module of the root.
    Bundle,
    /// The same inside a module of this name, beside other copies of the crates.
    Held(Name),
    /// Each snippet is a module of the root, and is pasted by itself.
    Pieces,
    /// Items stand side by side in the root, as their author wrote them.
    Pasted,
}

impl Layout {
    /// Gives each crate a name that the solution does not use for something else.
    pub fn for_bundle(model: &Model, live: &Live, edition: Option<Edition>) -> Self {
        let own = live.units.iter().filter(|&&unit| model.crate_of(unit) == CrateId::SOLUTION);
        let references: Vec<_> =
            own.flat_map(|&unit| live.facts(model, unit)).flat_map(|it| &it.references).collect();
        Self::new(model, edition, Style::Bundle, |krate, base| {
            let is_taken =
                live.has_crate(model, krate) && is_taken(model, live, &references, krate, base);
            vec![if is_taken { root_names::displaced(base) } else { base }]
        })
    }

    /// Puts all crates in the module `holder`.
    pub fn held_by(
        model: &Model,
        holder: Name,
        public: &[UnitId],
        edition: Option<Edition>,
    ) -> Self {
        Self {
            public: public.to_vec(),
            ..Self::new(model, edition, Style::Held(holder), |_, base| vec![holder, base])
        }
    }

    pub fn new(
        model: &Model,
        edition: Option<Edition>,
        style: Style,
        place: impl Fn(CrateId, Name) -> Vec<Name>,
    ) -> Self {
        let libraries = model.graph.ids().skip(1).map(|krate| place(krate, model.bases[krate.0]));
        let crates = [Vec::new()].into_iter().chain(libraries).collect();
        Self {
            edition,
            crates,
            moved: Default::default(),
            copies: Default::default(),
            dissolved: Default::default(),
            public: Vec::new(),
            style,
        }
    }

    /// The last name in the path to `krate`; empty for the solution.
    pub fn name_of(&self, krate: CrateId) -> Name {
        self.crates[krate.0].last().copied().unwrap_or_default()
    }

    /// A path that means the root of `krate` anywhere in the file.
    pub fn path_to_crate(&self, krate: CrateId) -> String {
        absolute_path(&self.crates[krate.0])
    }

    /// The names that lead to the items of `module`.
    pub fn place_of(&self, model: &Model, module: ScopeId) -> Vec<Name> {
        match (self.moved.get(&module), model[module].parent) {
            (Some(path), _) => path.clone(),
            (None, None) => self.crates[model[module].krate.0].clone(),
            (None, Some(parent)) => [
                self.place_of(model, model.module_of(parent)),
                vec![model[model[module].unit].name],
            ]
            .concat(),
        }
    }

    pub fn may_be_2015(&self) -> bool {
        self.edition.is_none_or(|edition| edition == Edition::E2015)
    }

    pub(super) fn is_in_pieces(&self) -> bool {
        self.style == Style::Pieces
    }

    pub(super) fn is_dissolved(&self, model: &Model, def: &Def) -> bool {
        def.unit()
            .and_then(|unit| model[unit].module())
            .is_some_and(|module| self.dissolved.contains(&module))
    }
}

/// Whether a module `name` in the root would clash with, or hide, a name that the solution has.
fn is_taken(
    model: &Model,
    live: &Live,
    references: &[&Reference],
    krate: CrateId,
    name: Name,
) -> bool {
    let root = model.root(CrateId::SOLUTION);
    let is_other = |def: &Def| *def != Def::Unit(model[model.root(krate)].unit);
    let found = model.lookup(root, name, Namespace::Type, root);
    // `use facade::name;` binds the name even if it leads to this very crate. See
    // `crates/facade.case`.
    let is_imported = model[root].bindings_of(name).iter().any(|binding| {
        found.via.contains(&binding.unit)
            && model[binding.unit].import().is_some_and(|it| !it.path.is_root_name(name))
    });
    let is_a_namesake = |(key, step): (Key, &Found)| {
        key == (name, Namespace::Type) && step.defs.iter().any(is_other)
    };
    // With `use super::*`, an inner module would have the name from two globs.
    let comes_by_a_glob = |reference: &Reference| {
        let is_own_glob =
            |&unit: &UnitId| model.crate_of(unit) == CrateId::SOLUTION && model[unit].is_glob();
        reference.lookups().any(|it| is_a_namesake(it) && it.1.via.iter().any(is_own_glob))
    };
    // In a block, such a glob would hide the name that is further out. See
    // `crates/hidden-by-a-blocks-glob.case`.
    let is_beyond_a_glob = |reference: &Reference| {
        let mut passed = model.ancestors(reference.scope).take_while(|&scope| {
            model[scope].is_block && reference.resolution.start != Start::Scope(scope)
        });
        reference.lookups().next().is_some_and(is_a_namesake)
            && passed.any(|block| !model[block].globs().is_empty())
    };
    // An import of a function or macro of that name would bring the module along. See
    // `crates/name-reimported.case`.
    let imports_a_namesake = |reference: &&Reference| {
        let source = reference.resolution.steps.last().and_then(|step| step.via.first());
        let passes_the_root = source.is_some_and(|&unit| model.crate_of(unit) == CrateId::SOLUTION);
        reference.role == Role::Import
            && reference.path.last() == name
            && reference.namespace != Namespace::Type
            && reference.resolution.is_complete
            && passes_the_root
    };
    // A glob from the standard library may supply it, or it may be a primitive type. See
    // `crates/named-like-std-module.case`.
    let is_indirect = model.graph[CrateId::SOLUTION].dependencies.get(name) != Some(&krate);
    let is_standard =
        is_indirect && (std_names::may_be_a_type(name) || std_names::is_primitive_or_tool(name));
    // A trait is used without being named, and a module of its name would make it ambiguous. See
    // `crates/named-like-a-trait.case`.
    let brings_a_trait = |glob: Binding| {
        let is_trait = |it: UnitId| matches!(model[it].kind, Kind::Trait) && live.has(it);
        let supply = model.supply_of(&glob, name, Namespace::Type, &|it| live.has(it));
        supply.is_some_and(|(found, _)| found.defs.iter().filter_map(Def::unit).any(is_trait))
    };
    let imports = references.iter().filter(|it| it.role == Role::Import);
    let scopes: FxHashSet<_> = imports.map(|it| it.scope).collect();
    is_imported
        || scopes.into_iter().flat_map(|it| model[it].globs()).any(brings_a_trait)
        || model.had_in_root(root_names::displaced(name))
        || is_standard
        || found.defs.iter().any(is_other)
        || references
            .iter()
            .any(|it| comes_by_a_glob(it) || is_beyond_a_glob(it) || imports_a_namesake(it))
}
