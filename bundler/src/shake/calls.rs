//! Follows macro calls: their arguments, their bodies, and the paths that they may put together.

use super::Shaker;
use super::facts::{Facts, Reference, Role};
use super::reach::{Scope, Site};
use super::tokens::with_crate;
use crate::base::syntax::Name;
use crate::load::{Kind, ModuleId, UnitId};
use crate::macros;
use crate::project::CrateId;
use crate::resolve::{Def, Import, Namespace, std_names};
use proc_macro2::TokenStream;
use rustc_hash::{FxHashMap, FxHashSet};

/// All that decides what the names in a macro's body mean at a call.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Setting {
    module: ModuleId,
    macros_above: usize,
    /// The calling unit, if its blocks import anything.
    importer: Option<UnitId>,
}

#[derive(Default)]
pub struct State {
    /// The imports in each macro's body, for each setting that it has been called in.
    scanned: FxHashMap<(UnitId, Setting), Vec<Import>>,
    /// The positions of each crate's macro definitions, in order.
    definitions: FxHashMap<CrateId, Vec<u32>>,
    /// Every word in live macros and their arguments.
    pub words: FxHashSet<Name>,
    /// Modules in which a macro may look up any of those words.
    pub open: Vec<ModuleId>,
    /// Modules that are arguments of a macro; they open if any macro begins a path with a variable.
    pub passed: Vec<(Site, Reference)>,
    pub takes_modules: bool,
    /// Whether a macro may import all of an open module.
    pub globs_modules: bool,
}

impl Shaker<'_> {
    pub(super) fn follow_call(
        &mut self,
        site: Site,
        call: &Reference,
        defs: &[Def],
        arguments: TokenStream,
        scope: &mut Scope,
    ) {
        let name = call.path.last();
        let is_own = defs.iter().any(|def| *def != Def::Std)
            || scope.locals.contains(name) && !std_names::is_plain_macro(name);
        let mut facts = Facts::default();
        let is_plain = !is_own && std_names::is_plain_macro(name);
        if is_plain && name.starts_with("write") {
            facts.members.push("write_fmt".into());
        }
        match name {
            "stringify" if is_plain => return,
            "cfg" if is_plain => facts.add_flags(arguments),
            _ if is_plain => {
                self.check_external(site, call, &arguments);
                facts.scan(arguments, if site.is_loose { Role::Loose } else { Role::Plain });
            }
            _ => facts.scan_loose(arguments),
        }
        for reference in &mut facts.references {
            reference.conditional |= call.conditional;
            reference.in_block_module = call.in_block_module;
        }
        self.follow(Site { is_loose: site.is_loose || !is_plain, ..site }, facts, scope);
        for definition in defs.iter().filter_map(Def::unit) {
            // An import in a macro that stands as a statement holds for the block around the call.
            let imports = self.scan_macro(site, definition, &scope.imports);
            scope.add_imports(&imports);
        }
    }

    /// Follows the body of the macro `definition`, whose names mean what they do at the call,
    /// where `imports` are in scope. Returns the imports that the body makes.
    pub(super) fn scan_macro(
        &mut self,
        call: Site,
        definition: UnitId,
        imports: &[Import],
    ) -> Vec<Import> {
        let (Kind::Macro(details), Some(mac)) =
            (&self.program[definition].kind, self.program[definition].mac())
        else {
            return Vec::new();
        };
        let krate = self.program[call.module].krate;
        let positions = self.macros.definitions.entry(krate).or_insert_with(|| {
            let mut positions: Vec<_> = self.program[krate]
                .macros
                .values()
                .flatten()
                .map(|&unit| self.program[unit].position)
                .collect();
            positions.sort();
            positions
        });
        let macros_above = positions
            .partition_point(|&position| call.position.is_none_or(|call| position <= call));
        let importer = (!imports.is_empty()).then_some(call.unit);
        let key = (definition, Setting { module: call.module, macros_above, importer });
        if let Some(own_imports) = self.macros.scanned.get(&key) {
            return own_imports.clone();
        }
        let body =
            with_crate(mac.tokens.clone(), self.program.crate_of(definition), !details.is_public);
        let mut facts = Facts::default();
        macros::transcribers(body).for_each(|tokens| facts.scan_loose(tokens));
        self.macros.scanned.insert(key, Vec::new());
        let site = Site { definition: Some(definition), is_loose: true, ..call };
        let mut scope = Scope { imports: imports.to_vec(), ..Scope::default() };
        self.follow(site, facts, &mut scope);
        self.macros.scanned.insert(key, scope.imports.clone());
        scope.imports
    }

    /// Keeps what the macro `definition` would need if the solution called it.
    pub(super) fn reach_into_unused_macro(&mut self, definition: UnitId) {
        let module = self.program.root(CrateId::SOLUTION);
        self.scan_macro(
            Site { module, position: None, ..self.site_of(definition) },
            definition,
            &[],
        );
    }

    pub(super) fn add_word(&mut self, word: Name) {
        if self.macros.words.insert(word.clone()) {
            for index in 0..self.macros.open.len() {
                self.reach_word(self.macros.open[index], &word);
            }
        }
    }

    /// Keeps each item of `module` that has the name of a word in a live macro.
    pub(super) fn open(&mut self, module: ModuleId) {
        if !self.macros.open.contains(&module) {
            self.macros.open.push(module);
            for word in self.macros.words.clone() {
                self.reach_word(module, &word);
            }
            if self.macros.globs_modules {
                self.reach_every_name(module);
            }
        }
    }

    /// Keeps what a glob could take from `module`, less the modules in it.
    pub(super) fn reach_every_name(&mut self, module: ModuleId) {
        let bindings =
            self.program[module].bindings.values().flatten().chain(&self.program[module].globs);
        let units: Vec<_> = bindings
            .map(|binding| binding.unit)
            .filter(|&unit| !matches!(self.program[unit].kind, Kind::Module(_)))
            .collect();
        units.into_iter().for_each(|unit| self.keep(unit));
    }

    pub(super) fn reach_word(&mut self, module: ModuleId, word: &Name) {
        for namespace in Namespace::ALL {
            let found = self.program.lookup_here(module, word, namespace);
            // A crate's name is in the solution's modules only once it has been bundled, and bundling
            // again must not keep more.
            let is_skipped = |def: &Def| match *def {
                Def::Module(root) => {
                    self.program[module].krate == CrateId::SOLUTION
                        && self.program[root].parent.is_none()
                }
                def => matches!(def, Def::ProcMacro(_)),
            };
            if found.defs.iter().any(is_skipped) {
                continue;
            }
            self.mark_found(&found);
            for &def in &found.defs {
                match def {
                    Def::Module(inner) => self.open(inner),
                    Def::Unit(unit) if namespace == Namespace::Macro => {
                        self.scan_macro(self.site_of(unit), unit, &[]);
                    }
                    _ => {}
                }
            }
        }
    }
}
