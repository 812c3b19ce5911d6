//! Decides what a program defines and imports.

use crate::model::*;
use crate::paths::{Path, Place, Step};
use fastrand::Rng;

const EDITIONS: [u16; 6] = [2015, 2018, 2021, 2021, 2024, 2024];
const MODULE_DEPTH: usize = 3;

pub fn program(rng: &mut Rng) -> Program {
    let mut planner = Planner {
        rng,
        program: Program::default(),
        relied_on: Vec::new(),
        implemented: Vec::new(),
        used_traits: Vec::new(),
    };
    // The crate that the others share has a name that items have too.
    let shared = planner.add_crate("delta", Vec::new());
    let mut direct = vec![planner.add_crate("left", vec![shared])];
    if planner.rng.bool() {
        direct.push(planner.add_crate("right", vec![shared]));
    }
    if planner.rng.bool() {
        direct.push(shared);
    }
    planner.add_crate("solution", direct);
    planner.program
}

/// What a name means in a module, in every namespace.
struct Lookup {
    module: ModuleId,
    name: Name,
    found: Vec<(Namespace, Binding)>,
}

struct Planner<'a> {
    rng: &'a mut Rng,
    program: Program,
    /// What the imports so far look up. A later one must not change the answers.
    relied_on: Vec<Lookup>,
    /// The methods that each struct has from a trait; a second trait would make one ambiguous.
    implemented: Vec<(DefId, Name)>,
    /// The traits that have impls, which method calls may therefore depend on.
    used_traits: Vec<DefId>,
}

impl Planner<'_> {
    fn add_crate(&mut self, name: Name, dependencies: Vec<CrateId>) -> CrateId {
        let krate = CrateId(self.program.crates.len());
        let root = ModuleId(self.program.modules.len());
        let def = self.add_def(name, Kind::Module(root), Visibility::Public);
        self.add_module(krate, def, None);
        let edition = self.rng.choice(EDITIONS).unwrap();
        let macro_use = self.rng.choice(dependencies.clone());
        let macro_use = macro_use.filter(|_| self.rng.bool());
        for &dependency in &dependencies {
            if edition == 2015 || macro_use == Some(dependency) {
                let Crate {
                    name,
                    root: its_root,
                    ..
                } = self.program[dependency];
                let binding = Binding::new(self.program[its_root].def, Visibility::Within(root));
                self.program[root]
                    .bindings
                    .insert((Namespace::Type, name), binding);
            }
        }
        self.program.crates.push(Crate {
            name,
            edition,
            root,
            dependencies,
            macro_use,
        });

        let modules = self.add_definitions(root);
        self.program.resolve(krate);
        for _ in 0..modules.len() * 3 {
            let module = self.rng.choice(&modules).unwrap();
            self.add_use(*module);
        }
        for &module in &modules {
            self.add_impl(module);
            self.add_impl(module);
            self.rng.shuffle(&mut self.program[module].items);
        }
        krate
    }

    fn add_def(&mut self, name: Name, kind: Kind, visibility: Visibility) -> DefId {
        self.program.defs.push(Def {
            name,
            kind,
            visibility,
        });
        DefId(self.program.defs.len() - 1)
    }

    fn add_module(&mut self, krate: CrateId, def: DefId, parent: Option<ModuleId>) {
        self.program.modules.push(Module {
            krate,
            def,
            parent,
            items: Vec::new(),
            bindings: Scope::new(),
            globs: Vec::new(),
            scope: Scope::new(),
        });
    }

    /// Fills a crate, and returns its modules.
    fn add_definitions(&mut self, root: ModuleId) -> Vec<ModuleId> {
        let mut modules = vec![root];
        for _ in 0..self.rng.usize(2..7) {
            let parent = *self.rng.choice(&modules).unwrap();
            let module = ModuleId(self.program.modules.len());
            if self.program.ancestors(parent).len() <= MODULE_DEPTH
                && self.define(parent, Kind::Module(module))
            {
                modules.push(module);
            }
        }
        for _ in 0..modules.len() * 7 {
            let module = *self.rng.choice(&modules).unwrap();
            let method = self.rng.choice(METHODS).unwrap();
            let kinds = [
                Kind::Function,
                Kind::Function,
                Kind::Function,
                Kind::ExpandedFunction,
                Kind::Counter,
                Kind::Constant,
                Kind::Enum(ModuleId(self.program.modules.len())),
                Kind::Struct,
                Kind::UnitStruct,
                Kind::Trait(method),
                Kind::Trait(method),
                Kind::BlanketTrait,
                Kind::TextualMacro,
                Kind::ExportedMacro,
                Kind::ImportedMacro,
            ];
            let kind = self.rng.choice(kinds).unwrap();
            if kind != Kind::ImportedMacro || self.program.crate_of(module).edition > 2015 {
                self.define(module, kind);
            }
        }
        modules
    }

    /// Adds an item with a random name, unless that name is taken.
    fn define(&mut self, module: ModuleId, kind: Kind) -> bool {
        let name = self.rng.choice(NAMES).unwrap();
        let root = self.program.crate_of(module).root;
        let (home, visibility) = match (kind, self.visibility(module)) {
            (Kind::ExportedMacro, _) => (root, Visibility::Public),
            (Kind::ImportedMacro, Visibility::Public) => (module, Visibility::Within(root)),
            (_, visibility) => (module, visibility),
        };
        let keys = kind.namespaces().iter().map(|&namespace| (namespace, name));
        if keys
            .clone()
            .any(|key| self.program[home].bindings.contains_key(&key))
        {
            return false;
        }
        let def = self.add_def(name, kind, visibility);
        let bindings = keys.map(|key| (key, Binding::new(def, visibility)));
        self.program[home].bindings.extend(bindings);
        self.program[module].items.push(Item::Def(def));
        if kind.inside().is_some() {
            self.add_module(self.program[module].krate, def, Some(module));
        }
        if let Kind::Enum(inside) = kind {
            let name = self.rng.choice(NAMES).unwrap();
            let variant = Binding::new(self.add_def(name, Kind::Variant, visibility), visibility);
            let namespaces = Kind::Variant.namespaces().iter();
            self.program[inside].bindings = namespaces.map(|&it| ((it, name), variant)).collect();
        }
        true
    }

    fn visibility(&mut self, module: ModuleId) -> Visibility {
        match self.rng.u8(..5) {
            0..=2 => Visibility::Public,
            _ => Visibility::Within(self.rng.choice(self.program.ancestors(module)).unwrap()),
        }
    }

    /// Adds a `use` item with as many of a few random leaves as are valid.
    fn add_use(&mut self, module: ModuleId) {
        let visibility = self.visibility(module);
        let mut prefix = self.program.start(self.rng, module, Place::Import);
        // A lone name could also mean a textual macro.
        if prefix.segments.is_empty() || self.rng.bool() {
            let is_inner = |_, kind: Kind| kind.inside().is_some();
            match self
                .program
                .find_path(self.rng, module, Place::Import, is_inner)
            {
                Some(path) => prefix = path,
                None => return,
            }
        }
        let leaves: Vec<_> = (0..self.rng.usize(1..4))
            .filter_map(|_| self.add_leaf(module, &prefix, visibility))
            .collect();
        let tree = match &leaves[..] {
            [] => return,
            [leaf] if !leaf.starts_with("self") => leaf.clone(),
            _ => format!("{{{}}}", leaves.join(", ")),
        };
        let visibility = self.program.spell(module, visibility);
        let text = format!("{visibility}use {}::{tree};", prefix.text());
        self.program[module].items.push(Item::Use(text));
    }

    /// Adds a leaf, and takes it back if it breaks an import. Returns its text after `prefix`.
    fn add_leaf(
        &mut self,
        module: ModuleId,
        prefix: &Path,
        visibility: Visibility,
    ) -> Option<String> {
        let mut path = prefix.clone();
        for _ in 0..self.rng.choice([0, 0, 1, 1, 1, 2]).unwrap() {
            path = self.program.step(self.rng, path)?;
        }
        let (krate, relied_on) = (self.program[module].krate, self.relied_on.len());
        let Module {
            bindings, globs, ..
        } = &self.program[module];
        let before = (bindings.clone(), globs.clone());
        path.steps.iter().for_each(|step| self.rely_on(step));

        let mut rest = path.segments[prefix.segments.len()..].to_vec();
        let leaf = match self.program[path.def].kind.inside() {
            Some(source) if source != module && self.rng.u8(..4) > 0 => {
                self.program[module].globs.push((source, visibility));
                rest.push("*");
                Some(rest.join("::"))
            }
            _ => self.bind_leaf(module, &path, &rest, visibility),
        };
        self.program.resolve(krate);
        let holds = |lookup: &Lookup| self.look_up(lookup.module, lookup.name) == lookup.found;
        let is_clear = |lookup: &Lookup| lookup.found.iter().all(|(_, it)| !it.is_ambiguous);
        let contested = self.program.contested_traits();
        if leaf.is_some()
            && self.relied_on.iter().all(|it| holds(it) && is_clear(it))
            && !contested.iter().any(|it| self.used_traits.contains(it))
        {
            return leaf;
        }
        (self.program[module].bindings, self.program[module].globs) = before;
        self.relied_on.truncate(relied_on);
        self.program.resolve(krate);
        None
    }

    fn rely_on(&mut self, &(module, name): &Step) {
        let found = self.look_up(module, name);
        self.relied_on.push(Lookup {
            module,
            name,
            found,
        });
    }

    fn look_up(&self, module: ModuleId, name: Name) -> Vec<(Namespace, Binding)> {
        let namesakes = self.program[module]
            .scope
            .iter()
            .filter(|(key, _)| key.1 == name);
        namesakes.map(|(key, binding)| (key.0, *binding)).collect()
    }

    /// Binds what `path` names, in each namespace; `rest` is its part inside the braces.
    fn bind_leaf(
        &mut self,
        module: ModuleId,
        path: &Path,
        rest: &[Name],
        visibility: Visibility,
    ) -> Option<String> {
        let last = *path.segments.last()?;
        let mut sources = match path.steps.last() {
            Some(&(source, name)) => self.look_up(source, name),
            None if matches!(last, "crate" | "self" | "super") => return None,
            // It may be an `extern crate`, which is private.
            None => {
                let private = Visibility::Within(self.program.crate_of(module).root);
                vec![(Namespace::Type, Binding::new(path.def, private))]
            }
        };
        sources.retain(|(namespace, binding)| {
            self.program.can_see(Some(module), binding.visibility)
                && (*namespace == Namespace::Type || !rest.is_empty())
        });
        let is_too_narrow = |(_, binding): &(_, Binding)| {
            self.program.narrowness(binding.visibility) > self.program.narrowness(visibility)
        };
        if sources.iter().any(is_too_narrow) {
            return None;
        }

        let leaf = if rest.is_empty() {
            "self".into()
        } else {
            rest.join("::")
        };
        let name = match self.program[path.def].kind {
            Kind::Trait(_) if self.rng.bool() => return Some(format!("{leaf} as _")),
            _ if self.rng.bool() && NAMES.contains(&last) => last,
            _ => self.rng.choice(NAMES)?,
        };
        // An import that others already look past could close a cycle with them.
        if self
            .relied_on
            .iter()
            .any(|it| (it.module, it.name) == (module, name))
        {
            return None;
        }
        for (namespace, source) in sources {
            let binding = Binding::new(source.def, visibility);
            if self.program[module]
                .bindings
                .insert((namespace, name), binding)
                .is_some()
            {
                return None;
            }
        }
        Some(if name == last {
            leaf
        } else {
            format!("{leaf} as {name}")
        })
    }

    /// Implements a trait for a struct, in a module that may be far from both.
    fn add_impl(&mut self, module: ModuleId) -> Option<()> {
        let program = &self.program;
        let contested = program.contested_traits();
        let is_trait = |def, kind| matches!(kind, Kind::Trait(_)) && !contested.contains(&def);
        let of_trait = program.find_path(self.rng, module, Place::Code, is_trait)?;
        let Kind::Trait(method) = program[of_trait.def].kind else {
            return None;
        };
        let first_own = program[program.crate_of(module).root].def;
        let for_type = program.find_path(self.rng, module, Place::Code, |def, kind| {
            kind.is_struct()
                && def.max(of_trait.def) > first_own
                && !self.implemented.contains(&(def, method))
        })?;
        self.implemented.push((for_type.def, method));
        self.used_traits.push(of_trait.def);
        self.program[module].items.push(Item::Impl {
            of_trait: (of_trait.def, of_trait.text()),
            for_type: (for_type.def, for_type.text()),
        });
        Some(())
    }
}
