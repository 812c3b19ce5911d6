//! Follows the references of a live unit.

use super::facts::{Facts, Reference, Role};
use super::{Shaker, traits};
use crate::base::edition::Edition;
use crate::base::syntax::Name;
use crate::load::{Kind, ModuleId, UnitId};
use crate::project::CrateId;
use crate::resolve::{Def, Import, Namespace, Origin, Path, Resolution, std_names};
use rustc_hash::FxHashSet;

/// How many imports in blocks may lead to one another.
const LOCAL_IMPORT_DEPTH: usize = 3;

/// Where references are made.
#[derive(Clone, Copy)]
pub struct Site {
    pub unit: UnitId,
    pub module: ModuleId,
    /// None for a call that is not written yet.
    pub(super) position: Option<u32>,
    /// The macro whose body this is.
    pub definition: Option<UnitId>,
    /// Whether these are tokens that a macro may use in any way, or never.
    pub is_loose: bool,
}

/// The names that a unit's blocks add.
#[derive(Default)]
pub struct Scope {
    pub imports: Vec<Import>,
    pub locals: FxHashSet<Name>,
}

impl Scope {
    pub(super) fn add_imports(&mut self, imports: &[Import]) {
        for import in imports {
            let is_same = |known: &Import| {
                known.name == import.name && known.path.segments == import.path.segments
            };
            if !self.imports.iter().any(is_same) {
                self.imports.push(import.clone());
            }
        }
    }
}

impl Shaker<'_> {
    pub(super) fn site_of(&self, unit: UnitId) -> Site {
        let (module, position) = (self.program[unit].module, Some(self.program[unit].position));
        Site { unit, module, position, definition: None, is_loose: false }
    }

    pub(super) fn reach_all(&mut self, unit: UnitId, facts: Facts) {
        self.follow(self.site_of(unit), facts, &mut Scope::default());
    }

    pub(super) fn follow(&mut self, site: Site, facts: Facts, scope: &mut Scope) {
        scope.add_imports(&facts.imports);
        if scope.locals.is_empty() {
            scope.locals = facts.locals;
        } else {
            scope.locals.extend(facts.locals);
        }
        for name in facts.members.iter().chain(&facts.words) {
            self.mention(name);
            self.note_prelude_use(site.module, name);
        }
        facts.words.into_iter().for_each(|word| self.add_word(word));
        facts.flags.iter().for_each(|(flag, span)| self.check_flag(site, flag, *span));
        if facts.takes_modules && !std::mem::replace(&mut self.macros.takes_modules, true) {
            for (site, reference) in std::mem::take(&mut self.macros.passed) {
                self.reach(site, &reference, &Scope::default());
            }
        }
        if facts.globs_modules && !std::mem::replace(&mut self.macros.globs_modules, true) {
            self.macros.open.clone().into_iter().for_each(|module| self.reach_every_name(module));
        }
        // Calls come first, as their arguments may hold imports that the rest needs.
        let (calls, others): (Vec<_>, Vec<_>) =
            facts.references.into_iter().partition(|it| it.arguments.is_some());
        for mut call in calls {
            let defs = self.reach(site, &call, scope);
            let arguments = call.arguments.take().unwrap_or_default();
            self.follow_call(site, &call, &defs, arguments, scope);
        }
        for reference in others {
            self.reach(site, &reference, scope);
        }
    }

    /// Marks what `reference` names, and returns that.
    fn reach(&mut self, site: Site, reference: &Reference, scope: &Scope) -> Vec<Def> {
        let mut defs = self.reach_path(site, reference, &reference.path, Some(scope));
        if scope.imports.is_empty() || reference.path.is_global {
            return defs;
        }
        let mut path = reference.path.clone();
        loop {
            self.reach_through_imports(
                site,
                reference,
                &path,
                scope,
                LOCAL_IMPORT_DEPTH,
                &mut defs,
            );
            // A module in a block may pass on what it imports.
            if path.segments.len() < 2 || !scope.locals.contains(path.first()) {
                return defs;
            }
            path.segments.remove(0);
        }
    }
    fn reach_through_imports(
        &mut self,
        site: Site,
        reference: &Reference,
        path: &Path,
        scope: &Scope,
        depth: usize,
        defs: &mut Vec<Def>,
    ) {
        for import in &scope.imports {
            let (longer, next_depth) = match &import.name {
                _ if import.path.first() == path.first()
                    && (path.is_import || import.name.is_none()) =>
                {
                    continue;
                }
                Some(name) if name == path.first() => {
                    (import.path.joined(&path.segments[1..]), depth - 1)
                }
                None if depth == LOCAL_IMPORT_DEPTH || path.is_import => {
                    (import.path.joined(&path.segments), depth - 1)
                }
                _ => continue,
            };
            defs.extend(self.reach_path(site, reference, &longer, None));
            // Globs that lead to globs are followed for one step, which keeps this from exploding.
            let next_depth = if import.name.is_none() {
                next_depth.min(usize::from(depth == LOCAL_IMPORT_DEPTH))
            } else {
                next_depth
            };
            if next_depth > 0 && !std_names::is_crate(longer.first()) {
                self.reach_through_imports(site, reference, &longer, scope, next_depth, defs);
            }
        }
    }

    /// `scope` is None if `path` is only a guess at what `reference` means.
    fn reach_path(
        &mut self,
        site: Site,
        reference: &Reference,
        path: &Path,
        scope: Option<&Scope>,
    ) -> Vec<Def> {
        use Namespace::{Macro, Type, Value};
        let is_single = reference.path.single().is_some();
        let namespaces: &[Namespace] = match reference.role {
            // A constant as a generic argument looks like a type.
            Role::Type | Role::Plain => &[Type, Value],
            Role::Value | Role::Pattern => &[Value],
            Role::Macro => &[Macro],
            Role::Prefix => &[Type],
            Role::Import | Role::Loose => &Namespace::ALL,
        };
        let is_variable =
            scope.is_some_and(|scope| is_single && scope.locals.contains(path.first()));
        let mut defs = Vec::new();
        let mut failures = Vec::new();
        for &namespace in namespaces {
            let resolution = self.resolve_at(site, path, namespace);
            if resolution.names_a_member {
                path.segments.last().into_iter().for_each(|name| self.mention(name));
                self.note_prelude_use(site.module, path.last());
            }
            if resolution.found.defs.is_empty() {
                failures.push(resolution);
            } else if self.is_meant(site, reference, &resolution, is_variable) {
                self.accept(site, reference, path, &resolution, scope);
                defs.extend(resolution.found.defs);
            }
        }
        if failures.len() == namespaces.len() {
            self.on_unresolved(site, reference, path, &failures, scope);
        }
        defs
    }

    fn resolve_at(&mut self, site: Site, path: &Path, namespace: Namespace) -> Resolution {
        let home = site.definition.map(|definition| self.program[definition].module);
        let starts_at_home = |&home: &ModuleId| {
            path.is_global
                || path.is_import && self.program.edition_of(home) == Some(Edition::E2015)
        };
        let at_home = home
            .filter(starts_at_home)
            .map(|home| self.program.resolve(home, None, path, namespace));
        let at_home = at_home.filter(|resolution| !resolution.found.defs.is_empty());
        at_home.unwrap_or_else(|| self.program.resolve(site.module, site.position, path, namespace))
    }

    /// Whether the reference can really mean what was found, not just share its name.
    fn is_meant(
        &mut self,
        site: Site,
        reference: &Reference,
        resolution: &Resolution,
        is_variable: bool,
    ) -> bool {
        let defs = &resolution.found.defs;
        let is_function = |def: &Def| {
            def.unit().is_some_and(|unit| matches!(self.program[unit].kind, Kind::Function))
        };
        let is_module = defs.iter().any(|def| matches!(def, Def::Module(_)))
            || reference.path.single().is_some()
                && matches!(resolution.origin, Some(Origin::Crate(_)));
        match reference.role {
            Role::Pattern => !defs.iter().all(is_function),
            Role::Macro => true,
            _ if defs.iter().any(|def| matches!(def, Def::ProcMacro(_))) => false,
            Role::Plain => !is_module,
            Role::Loose if is_module && !is_variable && !self.macros.takes_modules => {
                let path = reference.path.clone();
                self.macros.passed.push((site, Reference { path, arguments: None, ..*reference }));
                false
            }
            Role::Loose => !(is_module && is_variable),
            _ => true,
        }
    }

    fn accept(
        &mut self,
        site: Site,
        reference: &Reference,
        path: &Path,
        resolution: &Resolution,
        scope: Option<&Scope>,
    ) {
        let found = &resolution.found;
        if let Some(&Def::ProcMacro(krate)) =
            found.defs.iter().find(|def| matches!(def, Def::ProcMacro(_)))
        {
            return self.report_proc_macro(site, reference, krate);
        }
        self.mark_found(found);
        for &doubt in &found.doubts {
            if matches!(self.program[doubt].kind, Kind::Call(_)) && !self.cannot_be_inlined(doubt) {
                self.mark(doubt);
            }
        }
        if let Some(scope) = scope {
            self.note_origin(site, path, resolution, reference.in_block_module, scope);
        }
        for &def in &found.defs {
            match def {
                Def::Module(module)
                    if matches!(reference.role, Role::Import | Role::Loose | Role::Prefix) =>
                {
                    self.open(module);
                    self.offer_traits(
                        module,
                        traits::Access::between(self.program, site.module, module),
                    );
                }
                Def::Unit(unit) if matches!(self.program[unit].kind, Kind::Macro(_)) => {
                    self.shaken
                        .callers
                        .entry(unit)
                        .or_default()
                        .insert(self.program[site.module].krate);
                    if reference.role == Role::Loose {
                        self.scan_macro(site, unit, &[]);
                    }
                }
                _ => {}
            }
        }
    }

    pub(super) fn on_import_live(&mut self, unit: UnitId) {
        let (Kind::Import(path) | Kind::Glob(path)) = &self.program[unit].kind else { return };
        let (path, site) = (path.clone(), self.site_of(unit));
        if self.program[site.module].krate == CrateId::SOLUTION {
            // It stays in the solution's text, where the next bundling will keep all that it names.
            self.keep(unit);
        }
        let namespaces = self.namespaces_of(unit);
        let resolutions: Vec<_> = namespaces
            .iter()
            .map(|&namespace| (*self.program.resolve_import(unit, namespace)).clone())
            .collect();
        for resolution in &resolutions {
            if path.single().is_none() || !resolution.found.defs.is_empty() {
                self.note_origin(site, &path, resolution, false, &Scope::default());
            }
            if namespaces.len() == 1 {
                self.mark_found(&resolution.found);
            }
        }
        if resolutions.iter().all(|resolution| resolution.found.defs.is_empty()) {
            let reference = Reference {
                path: path.clone(),
                role: Role::Import,
                conditional: false,
                in_block_module: false,
                arguments: None,
            };
            self.on_unresolved(site, &reference, &path, &resolutions, Some(&Scope::default()));
        }
    }
}
