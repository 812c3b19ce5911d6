//! What a path means. Where a `cfg` leaves it open, a path means all that it can.

use super::lookup::Viewer;
use super::{Def, Found, Kind, MacroScope, Model, Namespace, Owner, ScopeId, UnitId, Visibility};
use crate::base::edition::Edition;
use crate::base::name::{Name, intern};
use crate::base::std_names;
use crate::base::token::{Kind as TokenKind, Mark, TokenId, TokenList, Tokens};
use crate::project::CrateId;
use rustc_hash::FxHashMap;
use std::cell::{Cell, RefCell};
use std::fmt;
use std::rc::Rc;

#[derive(Clone, Default)]
pub struct Path {
    /// The first token of a leading `::`.
    pub global: Option<TokenId>,
    pub segments: Vec<Segment>,
}

#[derive(Clone, Copy)]
pub struct Segment {
    pub name: Name,
    pub token: TokenId,
    pub mark: Mark,
}

impl Segment {
    pub(super) fn at(tokens: &TokenList, index: usize) -> Self {
        Self { name: tokens[index].name(), token: tokens.id(index), mark: tokens[index].mark }
    }
}

impl Path {
    /// The path made of `trees`, which has no generic arguments.
    pub(super) fn of(tokens: &TokenList, trees: &[usize]) -> Self {
        let global = trees.first().filter(|&&at| tokens.text(at) == ":").map(|&at| tokens.id(at));
        let names = trees.iter().filter(|&&at| tokens[at].kind == TokenKind::Ident);
        Self { global, segments: names.map(|&at| Segment::at(tokens, at)).collect() }
    }

    pub fn first(&self) -> Name {
        self.segments.first().map_or("", |segment| segment.name)
    }

    pub fn last(&self) -> Name {
        self.segments.last().map_or("", |segment| segment.name)
    }

    /// Whether it is one name, with no `::`.
    pub fn is_lone(&self) -> bool {
        self.global.is_none() && self.segments.len() == 1
    }
}

impl fmt::Display for Path {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&Vec::from_iter(self.segments.iter().map(|it| it.name)).join("::"))
    }
}

/// What supplied a path's first name.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Start {
    /// A binding or a glob of this module or block.
    Scope(ScopeId),
    /// `self` or `super`.
    Relative,
    /// `crate` or `$crate`.
    Root(CrateId),
    /// A name in the root, which edition 2015 and `local_inner_macros` look for there.
    InRoot(CrateId),
    /// The list of dependencies, or an `extern crate` in the root.
    Extern,
    /// A `macro_rules!` earlier in the text.
    Textual,
    /// A `#[macro_use] extern crate`.
    MacroUse,
    /// The standard prelude, or nothing that is known.
    #[default]
    Prelude,
}

#[derive(Clone, Default)]
pub struct Resolution {
    pub start: Start,
    /// What each segment means, up to the first that is missing or is a type's member.
    pub steps: Vec<Rc<Found>>,
    /// The module in which the last step was sought in vain.
    pub missing: Option<ScopeId>,
    /// Whether the last step is the last segment, and was found.
    pub is_complete: bool,
}

impl Resolution {
    pub fn targets(&self) -> &[Def] {
        self.steps.last().map_or(&[], |last| &last.defs)
    }
}

/// Where a path is written.
#[derive(Clone, Copy)]
pub(super) struct Position {
    pub scope: ScopeId,
    pub macros: MacroScope,
}

/// Which rules find a path's first name.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Rules {
    Code,
    Import,
    /// An import of our own making, which sees private names too.
    Offer,
}

/// Imports depend on each other in cycles. One that is being resolved counts as absent, and an
/// answer that relied on that is not kept.
#[derive(Default)]
pub(super) struct ImportsInProgress {
    /// None stands for all the segments before the last, and so for every namespace.
    stack: RefCell<Vec<(UnitId, Option<Namespace>)>>,
    /// How many entries from the top of the stack reach down to the lowest that was asked for.
    lowest_asked: Cell<Option<usize>>,
    /// Failures that hold until some import succeeds, which keeps cycles from taking long.
    failed: RefCell<FxHashMap<(UnitId, Namespace), Rc<Resolution>>>,
}

impl ImportsInProgress {
    pub fn is_idle(&self) -> bool {
        self.stack.borrow().is_empty()
    }

    /// Runs `work`, and says whether its answer holds whatever the imports in progress turn out as.
    pub fn watch<T>(&self, work: impl FnOnce() -> T) -> (T, bool) {
        let (outer, depth) = (self.lowest_asked.take(), self.stack.borrow().len());
        let answer = work();
        let relied_on = self.lowest_asked.get().filter(|&lowest| lowest < depth);
        self.lowest_asked.set(outer.into_iter().chain(relied_on).min());
        (answer, relied_on.is_none())
    }

    fn ask(&self, depth: usize) {
        self.lowest_asked
            .set(Some(self.lowest_asked.get().map_or(depth, |lowest| lowest.min(depth))));
    }

    fn with<T>(&self, entry: (UnitId, Option<Namespace>), work: impl FnOnce() -> T) -> T {
        self.stack.borrow_mut().push(entry);
        let answer = work();
        self.stack.borrow_mut().pop();
        answer
    }
}

impl Model {
    pub(super) fn resolve(
        &self,
        path: &Path,
        at: Position,
        namespace: Namespace,
        rules: Rules,
    ) -> Resolution {
        let mut resolution = Resolution::default();
        for index in 0..path.segments.len() {
            let namespace =
                if index + 1 == path.segments.len() { namespace } else { Namespace::Type };
            if !self.step(&mut resolution, path, at, namespace, rules) {
                break;
            }
        }
        resolution
    }

    /// What the import or glob `unit` names.
    pub fn resolve_import(&self, unit: UnitId, namespace: Namespace) -> Rc<Resolution> {
        let (details, progress) = (&self[unit], &self.in_progress);
        let cache = &self[details.scope].cache;
        if let Some(known) = cache.borrow().imports.get(&(unit, namespace)) {
            return known.clone();
        }
        let is_this = |&(other, part): &(UnitId, Option<Namespace>)| {
            other == unit && part.is_none_or(|it| it == namespace)
        };
        if let Some(depth) = progress.stack.borrow().iter().position(is_this) {
            progress.ask(depth);
            return Rc::default();
        }
        if let Some(failure) = progress.failed.borrow().get(&(unit, namespace)) {
            progress.ask(0);
            return failure.clone();
        }
        let (resolution, is_settled) =
            progress.watch(|| Rc::new(self.follow_import(unit, namespace)));
        if is_settled || resolution.is_complete {
            cache.borrow_mut().imports.insert((unit, namespace), resolution.clone());
        } else {
            progress.failed.borrow_mut().insert((unit, namespace), resolution.clone());
        }
        if resolution.is_complete || progress.is_idle() {
            progress.failed.borrow_mut().clear();
        }
        resolution
    }

    fn follow_import(&self, unit: UnitId, namespace: Namespace) -> Resolution {
        let (details, mut resolution) = (&self[unit], Resolution::default());
        let Some(import) = details.import() else { return resolution };
        if namespace != Namespace::Type && (import.is_glob || import.own_self.is_some()) {
            return resolution;
        }
        let at = Position { scope: details.scope, macros: details.macros };
        let (path, rules) =
            (&import.path, if details.is_offered { Rules::Offer } else { Rules::Import });
        // In 2015, `use *;` imports the root.
        let Some(parents) = path.segments.len().checked_sub(1) else {
            let root = Rc::new(Found::of(vec![self.crate_root(self.crate_of(unit))]));
            return Resolution { steps: vec![root], is_complete: true, ..resolution };
        };
        let has_parents = self.in_progress.with((unit, None), || {
            (0..parents).all(|_| self.step(&mut resolution, path, at, Namespace::Type, rules))
        });
        self.in_progress.with((unit, Some(namespace)), || {
            if has_parents && self.step(&mut resolution, path, at, namespace, rules) {
                self.add_widest_route(unit, namespace, &mut resolution);
            }
        });
        if !resolution.is_complete && !resolution.targets().is_empty() {
            // It goes on past a type, to nothing that an import can name.
            resolution.steps.push(Rc::default());
        }
        resolution
    }

    /// A name may arrive by several globs, and a re-export needs one that is as public as itself.
    fn add_widest_route(&self, import: UnitId, namespace: Namespace, resolution: &mut Resolution) {
        let (details, count) = (&self[import], resolution.steps.len());
        let bindings = self[details.scope].bindings_of(details.name);
        let viewer = match bindings.iter().find(|it| it.unit == import).map(|it| it.visibility) {
            Some(Visibility::Within(module)) if module != details.scope => Some(module),
            Some(Visibility::Public) => None,
            _ => return,
        };
        let (Some(path), true) =
            (details.import().map(|it| &it.path), resolution.steps[count - 1].via.len() > 1)
        else {
            return;
        };
        let sources: Vec<_> = match (resolution.start, count) {
            (Start::Scope(scope), 1) => vec![scope],
            (Start::InRoot(krate), 1) => vec![self.root(krate)],
            (_, 1) => Vec::new(),
            _ => resolution.steps[count - 2]
                .defs
                .iter()
                .filter_map(|it| self[it.unit()?].module())
                .collect(),
        };
        for source in sources {
            let wide = self.lookup_for(source, path.last(), namespace, viewer);
            Rc::make_mut(&mut resolution.steps[count - 1]).add(&wide);
        }
    }

    /// Resolves the next segment of `path`; false if there is no going on from it.
    fn step(
        &self,
        resolution: &mut Resolution,
        path: &Path,
        at: Position,
        namespace: Namespace,
        rules: Rules,
    ) -> bool {
        let index = resolution.steps.len();
        let (found, sought_in) = match resolution.steps.last() {
            None => {
                let (start, found) = self.first_step(path, at, namespace, rules);
                resolution.start = start;
                (found, Some(self.module_of(at.scope)))
            }
            Some(previous) => {
                let viewer = (rules != Rules::Offer).then_some(at.scope);
                match self.members(previous, path.segments[index].name, namespace, viewer, rules) {
                    Some(step) => step,
                    None => return false,
                }
            }
        };
        let is_found = !found.defs.is_empty();
        resolution.missing = sought_in.filter(|_| !is_found);
        resolution.is_complete = is_found && index + 1 == path.segments.len();
        resolution.steps.push(found);
        is_found
    }

    /// What `name` means after `outer::`, and the module that it is sought in. None if only types can tell.
    fn members(
        &self,
        outer: &Found,
        name: Name,
        namespace: Namespace,
        viewer: Viewer,
        rules: Rules,
    ) -> Option<(Rc<Found>, Option<ScopeId>)> {
        let mut sought_in = None;
        let mut each = outer.defs.iter().filter_map(|&def| {
            match (def, def.unit().and_then(|it| self[it].module())) {
                (_, Some(module)) => {
                    sought_in = Some(module);
                    Some(match name {
                        "super" => Rc::new(self.parent_module(module)),
                        _ => self.lookup_for(module, name, namespace, viewer.or(Some(module))),
                    })
                }
                (Def::Unit(unit), _) => {
                    Some(self.variant(unit, name, namespace)).filter(|it| it.is_final).map(Rc::new)
                }
                // Outside imports, what follows a foreign name needs no path of its own.
                (Def::Foreign(..), _) if rules != Rules::Code || namespace == Namespace::Macro => {
                    Some(Rc::new(self.foreign_member(def, name, namespace)))
                }
                _ => None,
            }
        });
        let mut found = each.next()?;
        each.for_each(|other| Rc::make_mut(&mut found).add(&other));
        Some((found, sought_in))
    }

    /// Nothing is known of a foreign crate's items, and of std's only what their names tell.
    pub(super) fn foreign_member(&self, outer: Def, name: Name, namespace: Namespace) -> Found {
        let Def::Foreign(owner, path) = outer else { return Found::default() };
        let is_type_like =
            name.starts_with(char::is_uppercase) && name.contains(char::is_lowercase);
        let (may_exist, is_final) = match (owner, namespace) {
            (Owner::Std, Namespace::Type) => (
                std_names::may_be_a_type(name),
                is_type_like || name.starts_with(char::is_lowercase),
            ),
            (Owner::Std, Namespace::Macro) => (std_names::is_macro(name), true),
            (Owner::Std, Namespace::Value) => (true, !std_names::may_be_a_type(name)),
            (Owner::Judge(_), _) => (true, is_type_like && namespace == Namespace::Type),
        };
        let defs = Vec::from_iter(
            may_exist.then(|| Def::Foreign(owner, intern(&format!("{path}::{name}")))),
        );
        Found { is_final: may_exist && is_final, ..Found::of(defs) }
    }

    fn parent_module(&self, module: ScopeId) -> Found {
        let parent = self[module].parent.map(|parent| self[self.module_of(parent)].unit);
        Found::of(Vec::from_iter(parent.map(Def::Unit)))
    }

    fn first_step(
        &self,
        path: &Path,
        at: Position,
        namespace: Namespace,
        rules: Rules,
    ) -> (Start, Rc<Found>) {
        let (first, own) = (path.segments[0], self[at.scope].krate);
        let module_only = |found: Found| {
            Rc::new(if namespace == Namespace::Type { found } else { Found::default() })
        };
        let root =
            |krate| (Start::Root(krate), module_only(Found::of(vec![self.crate_root(krate)])));
        let made_by = self
            .definition_behind(first.mark)
            .and_then(|unit| Some((self.crate_of(unit), self[unit].as_macro()?)));
        match (first.name, made_by) {
            ("$crate", _) => return root(self.written(first.token).0.krate),
            // A macro that was written to be pasted knows of no other crate than its own.
            ("crate", Some((home, definition))) if !definition.is_exported => return root(home),
            ("crate", _) => return root(own),
            ("self", _) => {
                return (
                    Start::Relative,
                    module_only(Found::of(vec![Def::Unit(self[self.module_of(at.scope)].unit)])),
                );
            }
            ("super", _) => {
                return (
                    Start::Relative,
                    module_only(self.parent_module(self.module_of(at.scope))),
                );
            }
            (name, Some((home, it)))
                if it.calls_own_macros
                    && namespace == Namespace::Macro
                    && path.is_lone()
                    && rules == Rules::Code =>
            {
                return (
                    Start::InRoot(home),
                    self.lookup_for(self.root(home), name, namespace, Some(at.scope)),
                );
            }
            _ => {}
        }
        if path.global.is_none() && rules == Rules::Code {
            return self.lexical(first.name, at, namespace, rules);
        }
        let in_root = || {
            let found = self.lookup(self.root(own), first.name, namespace, at.scope);
            let is_crate = |&unit: &UnitId| {
                matches!(self[unit].kind, Kind::ExternCrate { .. })
                    && !self[unit].condition.is_optional
            };
            let is_std = first.name == "std" && found.via.is_empty();
            let is_extern =
                is_std || found.via.first().is_some_and(is_crate) || found.defs.is_empty();
            let outside = is_extern.then(|| self.extern_name(own, first.name, namespace)).flatten();
            outside.map_or((Start::InRoot(own), found), |found| (Start::Extern, Rc::new(found)))
        };
        let edition = self.edition_at(first.token).filter(|_| rules != Rules::Offer);
        let (start, found) = match (edition, path.global) {
            (Some(Edition::E2015), _) => return in_root(),
            (_, Some(_)) => (
                Start::Extern,
                Rc::new(self.extern_name(own, first.name, namespace).unwrap_or_default()),
            ),
            (_, None) => self.lexical(first.name, at, namespace, rules),
        };
        // Code of no known edition may be written for 2015.
        let as_2015 = (edition.is_none() && found.defs.is_empty()).then(in_root);
        as_2015.filter(|(_, found)| !found.defs.is_empty()).unwrap_or((start, found))
    }

    /// A lone name: in the text above, the blocks around, the module, and the preludes.
    fn lexical(
        &self,
        name: Name,
        at: Position,
        namespace: Namespace,
        rules: Rules,
    ) -> (Start, Rc<Found>) {
        let krate = self[at.scope].krate;
        let mut start = None;
        let mut all: Option<Rc<Found>> = None;
        let mut take = |source: Start, found: Rc<Found>| {
            // What a foreign import may or may not bring does not outweigh what is surely there.
            let is_sure = found.is_final || found.defs.iter().any(|def| def.unit().is_some());
            if !found.defs.is_empty()
                && start.is_none_or(|(_, was_sure): (Start, bool)| !was_sure && is_sure)
            {
                start = Some((source, is_sure));
            }
            match &mut all {
                Some(all) if found.defs.len() + found.doubts.len() + found.shadows.len() > 0 => {
                    Rc::make_mut(all).add(&found)
                }
                Some(_) => {}
                None => all = Some(found.clone()),
            }
            found.is_final
        };
        let textual = Some(name)
            .filter(|_| namespace == Namespace::Macro)
            .and_then(|name| self.textual_macros(name, at));
        let mut is_done = textual.is_some_and(|found| take(Start::Textual, Rc::new(found)));
        // To an import, a glob that supplies a crate's name is an error, so none need be followed.
        let skips_globs = rules != Rules::Code
            && namespace == Namespace::Type
            && self.is_extern_name(krate, name);
        let mut scopes = self.ancestors(at.scope);
        while let Some(scope) = scopes.next().filter(|_| !is_done) {
            let found = match skips_globs {
                true => Rc::new(self.own_bindings(scope, name, namespace, Some(at.scope)).0),
                false => self.lookup(scope, name, namespace, at.scope),
            };
            is_done = take(Start::Scope(scope), found);
            if !self[scope].is_block {
                break;
            }
        }
        if !is_done {
            match namespace {
                Namespace::Macro => {
                    self.macro_use(krate, name).map(|it| take(Start::MacroUse, Rc::new(it)))
                }
                _ => self
                    .extern_name(krate, name, namespace)
                    .map(|it| take(Start::Extern, Rc::new(it))),
            };
        }
        let mut all = all.unwrap_or_default();
        if let Some(path) = std_names::path_of_prelude_name(name)
            .filter(|_| start.is_none() && rules != Rules::Code)
        {
            let is_its_namespace =
                (namespace == Namespace::Macro) == std_names::is_prelude_macro(name);
            all = Rc::new(Found::of(Vec::from_iter(
                is_its_namespace.then(|| Def::Foreign(Owner::Std, intern(&format!("std::{path}")))),
            )));
        }
        (start.map_or(Start::Prelude, |(start, _)| start), all)
    }

    pub(super) fn textual_macros(&self, name: Name, at: Position) -> Option<Found> {
        self[self[at.scope].krate].macros.borrow().get(name)?;
        let links = std::iter::successors(at.macros, |&link| self[link].outer.get());
        let mut found = Found::default();
        for definition in
            links.filter_map(|link| self[link].definition).filter(|&it| self[it].name == name)
        {
            found.defs.push(Def::Unit(definition));
            // Whatever `cfg` is around both the definition and the call decides nothing between them.
            let is_shared = |holder: UnitId| {
                self[holder].module().is_some_and(|it| self.is_within(at.scope, it))
                    || holder == self[at.scope].unit
            };
            let mut holders = self.holders(definition).take_while(|&holder| !is_shared(holder));
            found.is_final = holders.all(|holder| !self[holder].condition.is_optional);
            if found.is_final {
                break;
            }
        }
        Some(found)
    }

    /// Whether a `#[macro_use] extern crate` gives `krate` a macro `name`.
    pub fn is_macro_used(&self, krate: CrateId, name: Name) -> bool {
        self.macro_use(krate, name).is_some_and(|found| !found.defs.is_empty())
    }

    fn macro_use(&self, krate: CrateId, name: Name) -> Option<Found> {
        let mut found = Found::default();
        for (unit, listed) in self[krate].macro_use.borrow().clone().into_iter().rev() {
            if !listed.is_empty() && !listed.contains(&name) {
                continue;
            }
            match self.meaning(unit, Namespace::Type).defs.first() {
                Some(&Def::Unit(root)) => {
                    let offered =
                        self.lookup_for(self[root].module()?, name, Namespace::Macro, None);
                    found.add(&Found { via: Vec::new(), ..Found::clone(&offered) });
                }
                Some(Def::Foreign(Owner::Std, _)) => {}
                _ => found.doubts.push(unit),
            }
            if !found.defs.is_empty() {
                break;
            }
        }
        Some(found)
    }

    fn is_extern_name(&self, krate: CrateId, name: Name) -> bool {
        self[krate].extern_crates.borrow().contains_key(name)
            || self.graph[krate].dependencies.contains_key(name)
            || matches!(name, "std" | "core")
    }

    fn extern_name(&self, krate: CrateId, name: Name, namespace: Namespace) -> Option<Found> {
        if namespace != Namespace::Type {
            return None;
        }
        let declared = self[krate].extern_crates.borrow().get(name).copied();
        let defs = match declared {
            Some(unit) => self.meaning(unit, namespace).defs,
            None => Vec::from_iter(self.dependency(krate, name)),
        };
        Some(Found::of(defs)).filter(|found| found.is_final)
    }

    /// The crate that `user` depends on as `name`.
    pub(super) fn dependency(&self, user: CrateId, name: Name) -> Option<Def> {
        let declared = self.graph[user].dependencies.get(name).map(|&krate| self.crate_root(krate));
        declared.or(std_names::is_crate(name).then_some(Def::Foreign(Owner::Std, name)))
    }

    pub(super) fn crate_root(&self, krate: CrateId) -> Def {
        match self.graph[krate].is_excluded() {
            true => Def::Foreign(Owner::Judge(krate), self.graph[krate].name),
            false => Def::Unit(self[self.root(krate)].unit),
        }
    }

    /// The macro whose body supplied the tokens with `mark`.
    pub fn definition_behind(&self, mark: Mark) -> Option<UnitId> {
        self.marks.borrow().get((mark.0 as usize).checked_sub(1)?)?.definition
    }
}
