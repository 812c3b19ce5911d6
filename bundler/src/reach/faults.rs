//! What is wrong with live code. Dead code may be as broken as it likes.

use super::marker::Marker;
use crate::base::error::{Error, ErrorKind, did_you_mean, nearest};
use crate::base::name::Name;
use crate::base::std_names;
use crate::base::warning::{Risk, Warning};
use crate::defs::*;
use crate::project::CrateId;
use crate::syntax::token::TokenId;
use std::collections::BTreeSet;

#[derive(Default)]
pub(super) struct State {
    /// A crate that cannot be read explains the names that are missing from it.
    first: Vec<Error>,
    /// By the token of the name. The solution's come first.
    unknown_names: Vec<(TokenId, Error)>,
    displaced: BTreeSet<String>,
    /// Those in `Debug` impls, which most types have and few programs use.
    displaced_in_debug: BTreeSet<String>,
    shows_debug: bool,
}

impl State {
    pub fn add_first(&mut self, error: Error) {
        self.first.push(error);
    }

    pub fn warning(&self) -> Option<String> {
        let mut places = self.displaced.clone();
        places.extend(self.displaced_in_debug.iter().filter(|_| self.shows_debug).cloned());
        let (first, more) = (places.first()?, places.len() - 1);
        let more = if more > 0 { format!(", and {more} more like it,") } else { String::new() };
        Some(format!("{first}{more} will tell of the code's place in the bundle, not in its crate"))
    }

    pub fn first_error(&self) -> Option<Error> {
        let earliest =
            self.unknown_names.iter().min_by_key(|(token, _)| *token).map(|(_, error)| error);
        self.first.first().or(earliest).cloned()
    }
}

impl Marker<'_> {
    /// `facts` are those of `unit`.
    pub(super) fn note_faults(&mut self, unit: UnitId, facts: &Facts) {
        let model = self.model;
        let heads = || model.holders(unit).filter_map(|it| model.impl_head(it));
        let is_in_debug = || heads().any(|it| it.trait_name == "Debug");
        // An error's message is no answer to a problem.
        let describes_an_error = || {
            let mut types = heads().flat_map(|it| it.of_type.iter().flatten());
            types.any(|&it| model[it].name.ends_with("Error"))
                && model[unit].node.as_ref().is_some_and(|it| it.has_word("Formatter"))
        };
        self.faults.shows_debug |= facts.shows_debug && !is_in_debug();
        for fault in &facts.faults {
            match fault {
                Fault::Error(error) => self.faults.add_first(error.clone()),
                Fault::Warning(warning) => _ = self.live.warnings.insert(warning.clone()),
                Fault::Displaced(_) if describes_an_error() => {}
                Fault::Displaced(place) if is_in_debug() => {
                    _ = self.faults.displaced_in_debug.insert(place.clone())
                }
                Fault::Displaced(place) => _ = self.faults.displaced.insert(place.clone()),
            }
        }
    }

    /// Reports the paths that lead nowhere. An import has a reference for each namespace.
    pub(super) fn check_references(&mut self, references: &[Reference]) {
        for reference in references {
            self.warn_if_ambiguous(reference);
            self.warn_if_hidden_late(reference);
        }
        let is_lost = |it: &&Reference| it.resolution.missing.is_some();
        let is_import = references.first().is_some_and(|it| it.role == Role::Import);
        if is_import && !references.iter().all(|it| is_lost(&it)) {
            return;
        }
        for reference in references.iter().filter(is_lost) {
            let unknown_sources =
                reference.resolution.steps.last().map_or(&[][..], |step| &step.unknown_sources);
            if is_import {
                unknown_sources.iter().for_each(|&unknown_source| self.mark(unknown_source));
            }
            let is_sure =
                reference.is_certain && matches!(reference.role, Role::Code | Role::Import);
            if is_sure && (!is_import || reference.namespace == Namespace::Type) {
                let has_other_source =
                    is_import && references.iter().any(|it| self.may_be_generated(it));
                self.report_lost(reference, unknown_sources, has_other_source);
            }
        }
    }

    /// rustc still lets some names pass that two globs supply, and takes the one that it met first.
    fn warn_if_ambiguous(&mut self, reference: &Reference) {
        let model = self.model;
        let is_ambiguous = |((_, namespace), step): (Key, _)| model.is_ambiguous(step, namespace);
        if reference.role == Role::Code
            && let Some(index) = reference.lookups().position(is_ambiguous)
        {
            let segment = reference.path.segments[index];
            let (name, place) = (segment.name, model.place(segment.token));
            self.live.warnings.insert(format!(
                "two globs may supply `{name}` at {place}, so it may mean the other in the bundle; import the one that you mean by name"
            ).into());
        }
    }

    /// rustc may pass a glob's name on before a macro call defines the private item that hides it.
    /// Only a glob of that same crate can have taken it so early.
    fn warn_if_hidden_late(&mut self, reference: &Reference) {
        let model = self.model;
        let is_late = |&hider: &UnitId| {
            model[hider].is_code()
                && model.call_of(hider).is_some()
                && model.is_globbed_in_its_crate(model[hider].scope)
        };
        let steps = reference.path.segments.iter().zip(&reference.resolution.steps);
        for (segment, step) in steps {
            if matches!(reference.role, Role::Code | Role::Import)
                && step.shadows.iter().map(|it| &it.binding).any(is_late)
            {
                let (name, place) = (segment.name, model.place(segment.token));
                self.live.warnings.insert(format!(
                    "a macro defines a private `{name}` that hides a glob's, so `{name}` at {place} may mean another in the bundle; rename the private one"
                ).into());
            }
        }
    }

    fn may_be_generated(&self, reference: &Reference) -> bool {
        let mut unknown_sources =
            reference.resolution.steps.iter().flat_map(|step| &step.unknown_sources);
        unknown_sources
            .any(|&unknown_source| matches!(self.model[unknown_source].kind, Kind::Site(_)))
    }

    fn report_lost(
        &mut self,
        reference: &Reference,
        unknown_sources: &[UnitId],
        has_other_source: bool,
    ) {
        let (model, Reference { path, resolution, role, .. }) = (self.model, reference);
        let (index, user) = (resolution.steps.len() - 1, model[reference.scope].krate);
        let (Some(segment), Some(module), false) =
            (path.segments.get(index), resolution.missing, has_other_source)
        else {
            return;
        };
        // Outside imports, the path may mean a primitive, or be one that rustc explains better.
        let may_be_other = *role != Role::Import
            && (model[module].krate == CrateId::SOLUTION || std_names::is_primitive(path.first()));
        let error = match index {
            0 if self.must_be_a_crate(reference, unknown_sources) => {
                self.unknown_crate(segment.name, user)
            }
            1.. if unknown_sources.is_empty() && !may_be_other => {
                self.unknown_item(segment.name, module)
            }
            _ => return,
        };
        // Cargo has compiled the other crates, so there a name that is not found may be our mistake.
        if user != CrateId::SOLUTION
            && model.graph[user].edition.is_some()
            && !model.graph[model[module].krate].is_proc_macro()
        {
            let place = model.place(segment.token);
            self.live.warnings.insert(Warning::of(
                Risk::CompileError,
                format!("`{path}` at {place} is not found"),
            ));
        } else {
            self.faults
                .unknown_names
                .push((model.call_site(segment.token), error.at(model.location(segment.token))));
        }
    }

    /// Whether only a crate could supply the first name of `reference`, which was not found.
    fn must_be_a_crate(&self, reference: &Reference, unknown_sources: &[UnitId]) -> bool {
        let (model, path, name) = (self.model, &reference.path, reference.path.first());
        let is_crate_like = (reference.role == Role::Import || path.segments.len() > 1)
            && !name.starts_with(char::is_uppercase)
            && !std_names::is_primitive_or_tool(name);
        let may_be_std = !unknown_sources.is_empty()
            && (std_names::may_be_a_type(name) || path.segments.len() == 1);
        // A glob of a module whose source we have adds no names of its own.
        let supplies_no_crate = |&unknown_source: &UnitId| match model[unknown_source].import() {
            Some(glob) if glob.is_glob => {
                let source = model.resolve_import(unknown_source, Namespace::Type);
                let is_known = |def: &Def| !matches!(def, Def::Foreign(Owner::Judge(_), _));
                source.targets().iter().all(is_known)
                    && (source.is_complete || glob.path.first() == name)
            }
            Some(import) => import.path.first() == name,
            None => false,
        };
        is_crate_like && !may_be_std && unknown_sources.iter().all(supplies_no_crate)
    }

    pub(super) fn check_extern_crate(&mut self, unit: UnitId) {
        let (model, details) = (self.model, &self.model[unit]);
        let (Kind::ExternCrate { target }, Some(node)) = (&details.kind, &details.node) else {
            return;
        };
        if details.condition.is_certain && !model.knows_crate(model.crate_of(unit), target) {
            let error = self.unknown_crate(target, model.crate_of(unit));
            let name = match node.item() {
                Some(syn::Item::ExternCrate(item)) => node.tokens().id_at(item.ident.span()),
                _ => node.first_id(),
            };
            self.faults.unknown_names.push((name, error.at(model.location(name))));
        }
    }

    fn unknown_crate(&self, name: Name, user: CrateId) -> Error {
        let (model, dependencies) = (self.model, &self.model.graph[user].dependencies);
        let mut libraries =
            dependencies.iter().filter(|(_, krate)| model.graph.libraries.contains(krate));
        let guess = match libraries
            .find(|&(_, &krate)| !model[model.root(krate)].bindings_of(name).is_empty())
        {
            Some((library, _)) => format!("did you mean `{library}::{name}`? "),
            None => did_you_mean(name, dependencies.keys().copied()),
        };
        Error::new(format!("`{name}` is no known crate or module"))
            .of_kind(ErrorKind::UnknownCrate)
            .help(format!(
                "{guess}to inline a crate, pass `--dep CRATE` or `--lib DIR`, or add it to the project's Cargo.toml; \
             if the judge has it, pass `--exclude {name}` or `--judge NAME`"
            ))
    }

    /// The feature that is off, and under which a library's `module` has `name` or a public glob.
    fn feature_that_hides(&self, name: Name, module: ScopeId) -> Option<String> {
        let model = self.model;
        let is_misspelled = nearest(name, model[module].names()).is_some();
        let may_supply = |&unit: &UnitId| match (&model[unit].kind, &model[unit].node) {
            (Kind::Disabled, Some(item)) if item.is_public() => match item.item() {
                Some(syn::Item::Use(_)) => {
                    item.has_word(name) || item.has_word("*") && !is_misspelled
                }
                _ => item.name() == name,
            },
            _ => false,
        };
        let hidden = model.contents(model[module].unit).into_iter().filter(may_supply);
        let mut features = hidden.flat_map(|unit| &model.facts(unit).features);
        let is_declared = |it: &str| model.graph[model[module].krate].declares_feature(it);
        let (feature, _) = features.find(|(feature, is_on)| !is_on && is_declared(feature))?;
        (model[module].krate != CrateId::SOLUTION).then(|| feature.clone())
    }

    fn unknown_item(&self, name: Name, module: ScopeId) -> Error {
        let (model, place) = (self.model, self.model.describe(module));
        if model.graph[model[module].krate].is_proc_macro()
            && nearest(name, model[module].names()).is_none()
        {
            return Error::new(format!("`{place}` has no function that is marked as the procedural macro `{name}`"))
                .note("a macro that another macro declares cannot be run")
                .help("write the code without it, or pass `--exclude CRATE` for the crate that uses it, if the judge has that");
        }
        if let Some(feature) = self.feature_that_hides(name, module) {
            let package = &model.graph[model[module].krate].package.name;
            return Error::new(format!("`{place}` has no `{name}` while its feature `{feature}` is off")).help(format!(
                "turn that on in Cargo.toml, or for a crate of `--dep` pass `--features {package}/{feature}`"
            ));
        }
        let is_root = model[module].parent.is_none();
        let is_library = is_root && model.graph.libraries.contains(&model[module].krate);
        // A module's aliases are in its file.
        model.load_tree(module);
        let mut children = model.contents(model[module].unit).into_iter();
        let aliased = children.find(|&it| {
            model[it].module().is_some() && model.aliases(it).iter().any(|alias| alias == name)
        });
        let guess = aliased.map(|unit| model[unit].name).or(nearest(name, model[module].names()));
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
        // The solution's root may have had a crate of that name in an earlier bundle.
        let may_be_a_crate = is_library || is_root && model[module].krate == CrateId::SOLUTION;
        Error::new(message).help(guess + remedy).of_kind(if may_be_a_crate {
            ErrorKind::UnknownCrate
        } else {
            ErrorKind::Failure
        })
    }
}
