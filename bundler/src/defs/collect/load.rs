//! Makes a model, and loads crates into it.

use super::module_file::ModuleFolder;
use super::{Collector, Place};
use crate::base::error::{Error, Result};
use crate::base::name::Name;
use crate::base::read_log::ReadLog;
use crate::base::text::mapped::MappedText;
use crate::base::text::{SourceFile, syntax_error};
use crate::defs::model::sources::Sources;
use crate::defs::{
    Binding, Kind, Model, Namespace, Options, ScopeId, UnitId, Visibility, root_names,
};
use crate::expand::procedural;
use crate::project::{CrateGraph, CrateId, Provenance, Source, builtin, script};
use crate::syntax::item::Items;
use crate::syntax::parse::{self, Container};
use crate::syntax::token::Tokens;
use std::collections::BTreeSet;
use std::path::Path;
use std::rc::Rc;

/// So many tokens take about as long to load and mark as Cargo takes to report a script that has run.
const LARGE_MODEL: usize = 100_000;

/// What the solution's root is made of.
#[derive(Default)]
pub struct SolutionTexts {
    pub own: MappedText,
    /// Library code of an earlier bundle, whose source is not at hand.
    pub carried: MappedText,
    /// The imports that put snippets in scope.
    pub snippet_imports: String,
    /// The modules that the earlier bundle had in its root.
    pub earlier_modules: Vec<Name>,
}

impl Model {
    /// A model in which nothing is loaded yet.
    pub fn new(graph: CrateGraph, options: Options, log: &ReadLog) -> Self {
        Self {
            bases: root_names::bases(&graph),
            crates: graph.ids().map(|_| Default::default()).collect(),
            graph,
            options,
            sources: Sources::new(log),
            scopes: Default::default(),
            units: Default::default(),
            calls: Default::default(),
            links: Default::default(),
            marks: Default::default(),
            in_progress: Default::default(),
            expanded_tokens: Default::default(),
        }
    }

    /// Loads the solution, and gives the items of its carried code.
    pub fn load_solution(&self, texts: SolutionTexts) -> Result<Items> {
        let folder =
            ModuleFolder::of_root(texts.own.file().map_or(Path::new(""), |file| &file.path));
        let mut snippet_imports = MappedText::default();
        snippet_imports.push_str(&texts.snippet_imports);
        let [own, carried, snippet_imports] = [texts.own, texts.carried, snippet_imports]
            .map(|text| self.parse_file(text, CrateId::SOLUTION));
        let (own, carried, snippet_imports) = (own?, carried?, snippet_imports?);
        let (mut collector, place) =
            Collector::for_crate(self, CrateId::SOLUTION, Some(own.clone()), Some(folder));
        collector.declare_all(&own, &place);
        collector.declare_all(&carried, &place);
        collector
            .declare_all(&snippet_imports, &Place { is_snippet_import: true, ..place.clone() });

        let after_crate = [&own, &carried, &snippet_imports]
            .map(|it| &it.tokens)
            .into_iter()
            .flat_map(|tokens| {
                let follows_crate = |&at: &usize| {
                    matches!(tokens.before(at, 3), "crate" | "super")
                        && tokens.is_path_separator(at - 2)
                };
                (3..tokens.len()).filter(follows_crate).map(|at| tokens[at].name())
            });
        let is_missing = |name: &Name| {
            Namespace::ALL
                .iter()
                .all(|&it| self.lookup(place.scope, name, it, place.scope).defs.is_empty())
        };
        // The earlier bundle had another name for that crate, since this one means something else.
        let is_displaced =
            |name: &Name| texts.earlier_modules.contains(&root_names::displaced(name));
        let after_crate: BTreeSet<_> = after_crate
            .filter(|name| !is_displaced(name))
            .filter(|name| root_names::meaning(&self.bases, name).is_some())
            .filter(is_missing)
            .collect();
        for &name in texts.earlier_modules.iter().chain(&after_crate) {
            let meaning = root_names::meaning(&self.bases, name)
                .filter(|&(krate, _)| !self.graph[krate].is_excluded());
            if let Some((krate, exported)) = meaning.filter(|_| !self.had_in_root(name)) {
                let is_guessed = !texts.earlier_modules.contains(&name);
                let kind = Kind::RootName { krate, exported, is_guessed };
                let unit = self.add_bare_unit(kind, name, place.scope);
                self[place.scope].table_mut().earlier.insert(name, unit);
            }
        }
        collector.finish();
        // A macro call may have defined the name since, or a glob that starts at another of them.
        for name in after_crate.iter().filter(|name| !texts.earlier_modules.contains(name)) {
            let guess = self[place.scope].table_mut().earlier.remove_entry(name);
            let needed = guess.filter(|_| is_missing(name));
            self[place.scope].table_mut().earlier.extend(needed);
        }
        self.drop_repeated_snippet_globs(place.scope);
        self[CrateId::SOLUTION].is_collected.set(true);
        self.export_from_functions(CrateId::SOLUTION);
        self[CrateId::SOLUTION].error().map_or(Ok(carried), |error| Err(error.clone()))
    }

    /// Drops each snippet glob that the solution has itself, as rustc would call one of them unused.
    fn drop_repeated_snippet_globs(&self, root: ScopeId) {
        let source =
            |glob: &Binding| self.resolve_import(glob.unit, Namespace::Type).targets().to_vec();
        let (mut ours, mut own): (Vec<_>, Vec<_>) =
            self[root].globs().into_iter().partition(|glob| self[glob.unit].is_snippet_import);
        let is_repeated = |added: &Binding| {
            own.iter()
                .any(|glob| self[glob.unit].condition.is_certain && source(glob) == source(added))
        };
        for repeated in ours.extract_if(.., |added| is_repeated(added)) {
            let item = self[repeated.unit].parent.into_iter();
            item.for_each(|item| {
                self[item].children.borrow_mut().retain(|&it| it != repeated.unit)
            });
        }
        own.append(&mut ours);
        self[root].table_mut().globs = own;
    }

    /// The root module of `krate`, which is loaded now if it was not.
    pub fn root(&self, krate: CrateId) -> ScopeId {
        if let Some(root) = self[krate].root.get() {
            return root;
        }
        if self.runs_script_early(krate) {
            // A failure is reported only where the script is needed.
            let _ = script::run(&self.graph, krate);
        }
        let source = &self.graph[krate].source;
        let text = match source {
            Source::Disk(path) => self.sources.read(path),
            Source::Builtin => self.sources.read(Path::new(builtin::ROOT)),
            Source::Folder { folder, root } => Ok(MappedText::of(&Rc::new(SourceFile {
                path: folder.join("lib.rs"),
                text: root.clone(),
            }))),
            Source::Solution | Source::ProcMacro(_) | Source::Excluded => Ok(MappedText::default()),
        };
        let folder =
            text.as_ref().ok().and_then(|it| Some(ModuleFolder::of_root(&it.file()?.path)));
        let file = text.and_then(|text| self.parse_file(text, krate));
        let file = file.inspect_err(|error| self.fail(krate, error.clone())).ok();
        let (mut collector, place) = Collector::for_crate(self, krate, file.clone(), folder);
        if let Source::ProcMacro(path) = source {
            self.declare_proc_macros(path, krate).unwrap_or_else(|error| self.fail(krate, error));
        }
        file.inspect(|file| collector.declare_all(file, &place));
        collector.finish();
        self.expose_pasted_code(krate);
        self[krate].is_collected.set(true);
        self.export_from_functions(krate);
        place.scope
    }

    /// Whether the script of `krate` is to run before live code is known to need it. A published
    /// crate's does, once making the model anew would cost more.
    fn runs_script_early(&self, krate: CrateId) -> bool {
        let package = &self.graph[krate].package;
        package.provenance == Provenance::Registry
            && package.awaits_script()
            && self.sources.token_count() > LARGE_MODEL
    }

    /// A macro that a function exports is in the root before anything has reached that function.
    fn export_from_functions(&self, krate: CrateId) {
        let has_export = |&unit: &UnitId| {
            matches!(self[unit].kind, Kind::Function | Kind::Constant | Kind::Member(_))
                && self[unit].node.as_ref().is_some_and(|node| node.has_word("macro_export"))
        };
        for unit in self[krate].units().into_iter().filter(has_export) {
            self.facts(unit);
        }
    }

    fn declare_proc_macros(&self, root_file: &Path, krate: CrateId) -> Result<()> {
        let (text, root) = (self.sources.read(root_file)?, self.root(krate));
        let Some(file) = text.file() else { return Ok(()) };
        for declaration in procedural::declarations(file, self.graph[krate].edition)? {
            let name = declaration.name;
            let unit = self.add_bare_unit(Kind::ProcMacro(declaration), name, root);
            self.bind(
                root,
                name,
                Binding { unit, namespace: Some(Namespace::Macro), visibility: Visibility::Public },
            );
        }
        Ok(())
    }

    pub(in crate::defs) fn fail(&self, krate: CrateId, error: Error) {
        self[krate].error.get_or_init(|| error);
    }

    pub(in crate::defs) fn read_items(&self, file: &Path, krate: CrateId) -> Result<Items> {
        self.parse_file(self.sources.read(file)?, krate)
    }

    fn parse_file(&self, text: MappedText, krate: CrateId) -> Result<Items> {
        let tokens = self.sources.add_file(text, krate, self.graph[krate].edition, Vec::new())?;
        parse::items(&tokens, Container::Module).map_err(|fault| self.syntax_error(&fault))
    }

    pub(in crate::defs) fn syntax_error(&self, fault: &parse::Fault) -> Error {
        syntax_error(&fault.cause).at(self.location(fault.token))
    }
}
