//! What live code needs and a bundle cannot have.

use super::Shaker;
use super::facts::{Reference, Role};
use super::reach::{Scope, Site};
use crate::base::error::{Error, ErrorKind, Result, did_you_mean, nearest};
use crate::base::syntax::Name;
use crate::base::text::decode;
use crate::load::{Kind, ModuleId, UnitId, externals};
use crate::project::{CrateId, Provenance};
use crate::resolve::{Def, Namespace, Path, Resolution, std_names};
use proc_macro2::{Span, TokenStream};
use rustc_hash::FxHashMap;

#[derive(Default)]
pub struct Faults {
    /// Each error, and the name that would excuse it if a macro could have defined it.
    errors: Vec<(UnitOrder, Error, Option<Name>)>,
    build_scripts: FxHashMap<CrateId, String>,
}

/// Errors in the solution come first, from its top.
type UnitOrder = (bool, usize);

impl Shaker<'_> {
    pub(super) fn check_faults(&mut self) -> Result<()> {
        let is_excused = |name: &Name| self.macros.words.contains(name);
        let errors =
            self.faults.errors.iter().filter(|(_, _, name)| !name.as_ref().is_some_and(is_excused));
        errors.min_by_key(|(order, ..)| *order).map_or(Ok(()), |(_, error, _)| Err(error.clone()))
    }

    fn report(&mut self, error: Error, span: Span, excuse: Option<Name>) {
        let range = self.program.sources.solution_range(span);
        let order = (range.is_none(), range.map_or(0, |range| range.start));
        self.faults.errors.push((order, error.at(self.program.sources.location(span)), excuse));
    }

    /// Whether `reference` is compiled on every judge.
    fn is_certain(&self, site: Site, reference: &Reference) -> bool {
        !reference.conditional && !self.program[site.unit].conditional
    }

    /// Keeps whatever may supply `path`, or reports that nothing does.
    pub(super) fn on_unresolved(
        &mut self,
        site: Site,
        reference: &Reference,
        path: &Path,
        failures: &[Resolution],
        scope: Option<&Scope>,
    ) {
        let Some((index, module)) = failures.iter().filter_map(|failure| failure.missing).max()
        else {
            return;
        };
        let name = &path.segments[index];
        self.note_prelude_use(site.module, name);
        let is_declared = |scope: &Scope| {
            let imports_it = |import: &crate::resolve::Import| {
                import.name.as_ref() == Some(name) && import.path.first() != name
            };
            scope.locals.contains(name) && !path.is_import || scope.imports.iter().any(imports_it)
        };
        let may_be_a_constant = name.starts_with(char::is_uppercase);
        let is_known = index == 0
            && (std_names::is_in_prelude(name) && !path.is_import
                || scope.is_some_and(is_declared));
        if is_known && !may_be_a_constant {
            return;
        }
        let doubts: Vec<_> =
            failures.iter().flat_map(|failure| &failure.found.doubts).copied().collect();
        let procedural =
            doubts.iter().filter_map(|&doubt| self.proc_macro_crate(doubt)).collect::<Vec<_>>();
        if let Some(&krate) = procedural.first() {
            let may_be_excluded =
                doubts.iter().any(|&doubt| matches!(self.supplier(doubt), Some(Def::Excluded(_))));
            if reference.role == Role::Macro && !is_known && !may_be_excluded {
                self.report_proc_macro(site, reference, krate);
            }
        }
        for &doubt in &doubts {
            if self.proc_macro_crate(doubt).is_none()
                && !(is_known && self.cannot_be_inlined(doubt))
            {
                self.mark(doubt);
            }
        }
        if !doubts.is_empty() {
            for failure in failures {
                failure.found.via.iter().for_each(|&unit| self.mark(unit));
            }
        }
        let is_guess =
            matches!(reference.role, Role::Pattern | Role::Loose | Role::Prefix) || site.is_loose;
        let Some(scope) = scope.filter(|_| !is_known && !is_guess) else { return };
        if index > 0 {
            // Its crate may have failed to load, which is then the error to give.
            self.mark(self.program[module].unit);
        }
        let is_word = reference.role == Role::Plain && path.single().is_some();
        if is_word || self.mark_generated_code(module) || !self.is_certain(site, reference) {
            return;
        }
        // Cargo has compiled the other crates, so there a name that is not found is our mistake.
        let krate = self.program[site.module].krate;
        if krate != CrateId::SOLUTION && self.program.graph[krate].edition.is_some() {
            return;
        }
        if index == 0 && self.must_be_a_crate(path, &doubts, scope) {
            let excuse = (!path.is_import && reference.role != Role::Macro).then(|| name.clone());
            let error = self.unknown_crate(name, krate);
            self.report(error, path.span, excuse);
        } else if index > 0 && doubts.is_empty() && !reference.in_block_module {
            // Outside imports, the path may mean a primitive, a local type, or what a derive adds.
            let is_own = self.program[module].krate == CrateId::SOLUTION;
            let may_be_other = is_own
                || scope.locals.contains(path.first())
                || std_names::is_primitive(path.first());
            if path.is_import || !may_be_other {
                self.report(self.unknown_item(name, module), path.span, None);
            }
        }
    }

    /// Whether only a crate could supply the first name of `path`, which was not found.
    fn must_be_a_crate(&mut self, path: &Path, doubts: &[UnitId], scope: &Scope) -> bool {
        let name = path.first();
        let is_crate_like = (path.is_import || path.segments.len() > 1)
            && !name.starts_with(char::is_uppercase)
            && !std_names::is_primitive_or_tool(name);
        let mut globs = scope
            .imports
            .iter()
            .filter(|import| import.name.is_none())
            .map(|glob| glob.path.first());
        let has_globs = !doubts.is_empty() || globs.clone().next().is_some();
        let may_be_std = has_globs && (std_names::is_module(name) || path.segments.len() == 1);
        is_crate_like
            && !may_be_std
            && globs.all(|source| std_names::is_crate(source) || source == name)
            && doubts.iter().all(|&doubt| self.supplier(doubt) == Some(Def::Std))
    }
    /// What the glob or `#[macro_use] extern crate` `unit` takes its names from.
    fn supplier(&mut self, unit: UnitId) -> Option<Def> {
        let found = self.program.meaning(unit, Namespace::Type);
        let is_supplier =
            matches!(self.program[unit].kind, Kind::Glob(_) | Kind::ExternCrate { .. });
        match found.defs.first().copied().filter(|_| is_supplier) {
            // A glob of a local module only passes on what other doubts supply.
            Some(Def::Module(_)) => Some(Def::Std),
            supplier => supplier,
        }
    }

    fn proc_macro_crate(&mut self, unit: UnitId) -> Option<CrateId> {
        match self.supplier(unit) {
            Some(Def::ProcMacro(krate)) => Some(krate),
            _ => None,
        }
    }

    /// Whether `unit` is a call of a procedural macro, or an `include!` that was not filled in.
    pub(super) fn cannot_be_inlined(&mut self, unit: UnitId) -> bool {
        let Some(mac) = self.program[unit].mac() else { return false };
        let path = Path::of(&mac.path);
        let found =
            self.program.resolve(self.program[unit].module, None, &path, Namespace::Macro).found;
        path.last() == "include"
            || found.defs.iter().any(|def| matches!(def, Def::ProcMacro(_)))
            || found.defs.is_empty()
                && found.doubts.iter().any(|&doubt| self.proc_macro_crate(doubt).is_some())
    }

    /// Marks the unexpanded calls that may define a name in `module`; false if there is none.
    fn mark_generated_code(&mut self, module: ModuleId) -> bool {
        let mut modules = vec![module];
        let mut next = 0;
        while let Some(&module) = modules.get(next) {
            for glob in self.program[module].globs.clone() {
                for def in &self.program.resolve_import(glob.unit, Namespace::Type).found.defs {
                    match def {
                        Def::Module(source)
                            if self.program[self.program[*source].krate].has_opaque_calls
                                && !modules.contains(source) =>
                        {
                            modules.push(*source)
                        }
                        _ => {}
                    }
                }
            }
            next += 1;
        }
        let calls: Vec<_> =
            modules.iter().flat_map(|&module| self.program[module].opaque_calls.clone()).collect();
        let generating: Vec<_> =
            calls.into_iter().filter(|&call| self.cannot_be_inlined(call)).collect();
        generating.iter().for_each(|&call| self.mark(call));
        !generating.is_empty()
    }

    pub(super) fn report_unknown_crate(&mut self, name: &str, span: Span, krate: CrateId) {
        let error = self.unknown_crate(name, krate);
        self.report(error, span, None);
    }

    fn unknown_crate(&mut self, name: &str, user: CrateId) -> Error {
        let dependencies = self.program.graph[user].dependencies.clone();
        let libraries = self.program.graph.libraries.clone();
        let holder = dependencies.iter().filter(|(_, krate)| libraries.contains(krate)).find(
            |&(_, &krate)| {
                let root = self.program.root(krate);
                !self.program[root].bindings_of(name).is_empty()
            },
        );
        let guess = match holder {
            Some((library, _)) => format!("did you mean `{library}::{name}`? "),
            None => did_you_mean(name, dependencies.keys().map(Name::as_str)),
        };
        Error::new(format!("`{name}` is no known crate or module"))
            .of_kind(ErrorKind::UnknownCrate)
            .help(format!(
                "{guess}to inline a crate, add it to the project's Cargo.toml or pass `--lib DIR`; \
             if the judge has it, pass `--exclude {name}` or `--judge NAME`"
            ))
    }

    fn unknown_item(&self, name: &str, module: ModuleId) -> Error {
        let place = self.program.describe(module);
        let names = self.program[module].bindings.keys().map(Name::as_str);
        let is_library = self.program[module].parent.is_none()
            && self.program.graph.libraries.contains(&self.program[module].krate);
        let aliased =
            self.program[module].units.iter().find(|&&unit| match self.program[unit].kind {
                Kind::Module(inner) => {
                    self.program[inner].aliases.iter().any(|alias| alias == name)
                }
                _ => false,
            });
        let guess = aliased.map(|&unit| self.program[unit].name.as_str()).or(nearest(name, names));
        let (message, remedy) = match guess {
            Some(guess) if guess == name => {
                return Error::new(format!(
                    "`{name}` in `{place}` is private, or not of the kind that is needed here"
                ))
                .help("make it `pub`, or use another item");
            }
            _ if is_library => (
                format!("`{place}` has no snippet or item `{name}`"),
                "`bundle list` shows the snippets",
            ),
            _ => (
                format!("`{place}` has no `{name}`"),
                "check the spelling, and the features that are turned on",
            ),
        };
        let guess = guess.map(|guess| format!("did you mean `{guess}`? ")).unwrap_or_default();
        let is_earlier_crate = self.program[CrateId::SOLUTION].root == Some(module);
        Error::new(message).help(guess + remedy).of_kind(if is_earlier_crate || is_library {
            ErrorKind::UnknownCrate
        } else {
            ErrorKind::Failure
        })
    }

    pub(super) fn report_proc_macro(&mut self, site: Site, reference: &Reference, krate: CrateId) {
        if !self.is_certain(site, reference) {
            return;
        }
        let graph = &self.program.graph;
        let user = self.program[site.module].krate;
        let is_direct = graph[user].dependencies.values().any(|&dependency| dependency == krate);
        let re_exporter = graph[user]
            .dependencies
            .values()
            .find(|&&other| graph[other].dependencies.values().any(|&it| it == krate));
        let to_exclude = if is_direct { krate } else { re_exporter.copied().unwrap_or(krate) };
        let (package, to_exclude) = (&graph[krate].package.name, &graph[to_exclude].package.name);
        let error = Error::new(format!("`{}` is a procedural macro of `{package}`, which cannot be inlined", reference.path))
            .help(format!("write the code without it, or pass `--exclude {to_exclude}` if the judge has that crate"));
        self.report(error, reference.path.span, None);
    }

    /// Reports an `include!`, `env!` or the like that loading could not fill in.
    pub(super) fn check_external(&mut self, site: Site, call: &Reference, arguments: &TokenStream) {
        let name = call.path.last();
        // One rule of a published macro may never be used.
        let is_published = |definition: UnitId| {
            self.program.graph[self.program.crate_of(definition)].package.provenance
                == Provenance::Registry
        };
        if externals::needs_the_outside(name)
            && self.is_certain(site, call)
            && !site.definition.is_some_and(is_published)
        {
            let file = self
                .program
                .sources
                .location(call.path.span)
                .map(|location| location.path)
                .unwrap_or_default();
            let package = &self.program.graph[self.program[site.module].krate].package;
            self.report(
                externals::explain(name, arguments.clone(), &file, package),
                call.path.span,
                None,
            );
        }
    }

    /// Reports a `cfg` flag that the crate's build script sets.
    pub(super) fn check_flag(&mut self, site: Site, flag: &Name, span: Span) {
        let krate = self.program.crate_of(site.definition.unwrap_or(site.unit));
        let package = &self.program.graph[krate].package;
        let Some(path) = &package.build_script else { return };
        let script =
            self.faults.build_scripts.entry(krate).or_insert_with(|| {
                decode::read_file(path).map(|file| file.text).unwrap_or_default()
            });
        let is_compilers = flag.starts_with("target_")
            || matches!(
                flag.as_str(),
                "all"
                    | "any"
                    | "not"
                    | "feature"
                    | "test"
                    | "unix"
                    | "windows"
                    | "debug_assertions"
                    | "panic"
                    | "miri"
                    | "ONLINE_JUDGE"
            );
        let may_set =
            |line: &&str| !line.contains("check-cfg") && !line.trim_start().starts_with("//");
        let words = || {
            script
                .lines()
                .filter(may_set)
                .flat_map(|line| line.split(|c: char| !c.is_alphanumeric() && c != '_'))
        };
        if is_compilers || !words().any(|word| word == flag) {
            return;
        }
        let name = &package.name;
        if package.provenance == Provenance::Registry {
            // Such flags tell compiler versions apart, and the code has a way to do without.
            self.shaken.unset_flags.entry(krate).or_default().insert(flag.clone());
        } else {
            let error = Error::new(format!(
                "`cfg({flag})` is set by the build script of `{name}`, which cannot be inlined"
            ))
            .help(format!(
                "make it a Cargo feature, or pass `--exclude {name}` if the judge has the crate"
            ));
            self.report(error, span, None);
        }
    }
}
