//! What a path means. Where a `cfg` leaves it open, a path means all that it can.

use super::found::Viewer;
use crate::base::name::{Name, intern};
use crate::base::std_names;
use crate::defs::{Def, Found, MacroScope, Model, Namespace, Owner, ScopeId, UnitId, Visibility};
use crate::project::CrateId;
use crate::syntax::call::MacroCall;
use crate::syntax::spans;
use crate::syntax::token::{Kind as TokenKind, Mark, TokenId, TokenList, Tokens};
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
    pub(in crate::defs) fn at(tokens: &TokenList, index: usize) -> Self {
        Self { name: tokens[index].name(), token: tokens.id(index), mark: tokens[index].mark }
    }
}

impl Path {
    /// The path made of `trees`, which has no generic arguments.
    pub(in crate::defs) fn of(tokens: &TokenList, trees: &[usize]) -> Self {
        let global = trees.first().filter(|&&at| tokens.text(at) == ":").map(|&at| tokens.id(at));
        let names = trees.iter().filter(|&&at| tokens[at].kind == TokenKind::Ident);
        Self { global, segments: names.map(|&at| Segment::at(tokens, at)).collect() }
    }

    /// The names of `path`, without their generic arguments.
    pub fn of_syn(tokens: &TokenList, path: &syn::Path) -> Self {
        let names =
            path.segments.iter().map(|it| Segment::at(tokens, spans::index(it.ident.span())));
        Self {
            global: path.leading_colon.map(|it| tokens.id_at(it.spans[0])),
            segments: names.collect(),
        }
    }

    pub fn of_call(call: &MacroCall) -> Self {
        Self::of(&call.tokens, &call.tokens.trees(call.path.clone()))
    }

    /// Whether it is `name` or `crate::name`.
    pub fn is_root_name(&self, name: Name) -> bool {
        self.last() == name
            && (self.segments.len() == 1 || self.segments.len() == 2 && self.first() == "crate")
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

impl From<Segment> for Path {
    fn from(name: Segment) -> Self {
        Self { global: None, segments: vec![name] }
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
pub(in crate::defs) struct Position {
    pub scope: ScopeId,
    pub macros: MacroScope,
}

/// Which rules find a path's first name.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::defs) enum Rules {
    Code,
    Import,
    /// An import of our own making, which sees private names too.
    SnippetImport,
}

/// Imports may form cycles. One that is being resolved counts as absent, and an answer that relied
/// on that is not cached.
///
/// ```text
/// mod a { pub use crate::b::*; }
/// mod b { pub use crate::a::*; }
/// ```
#[derive(Default)]
pub(in crate::defs) struct ImportsInProgress {
    /// None stands for all the segments before the last, and so for every namespace.
    stack: RefCell<Vec<(UnitId, Option<Namespace>)>>,
    /// The lowest depth in `stack` of an import that the answer at hand has relied on.
    lowest_asked: Cell<Option<usize>>,
    /// The answers that relied on an import in progress, each with that import's depth. They keep
    /// cycles from taking exponential time. A failure also goes once another import succeeds.
    provisional: RefCell<FxHashMap<(UnitId, Namespace), Provisional>>,
}

type Provisional = (Rc<Resolution>, usize);

impl ImportsInProgress {
    pub fn is_idle(&self) -> bool {
        self.stack.borrow().is_empty()
    }

    pub fn latest(&self) -> Option<UnitId> {
        self.stack.borrow().last().map(|&(import, _)| import)
    }

    /// Whether the import `unit` is being resolved, and has led to another.
    pub fn is_waiting(&self, unit: UnitId, namespace: Namespace) -> bool {
        let stack = self.stack.borrow();
        stack.last().is_some_and(|&(latest, _)| latest != unit)
            && stack.iter().any(|&(it, part)| it == unit && part.is_none_or(|it| it == namespace))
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
        let depth = self.stack.borrow().len();
        self.provisional
            .borrow_mut()
            .retain(|_, (it, relied_on)| *relied_on < depth || !it.is_complete);
        answer
    }
}

impl Model {
    pub(in crate::defs) fn resolve(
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
        if let Some(known) = cache.answers().imports.get(&(unit, namespace)) {
            return known.clone();
        }
        let is_this = |&(other, part): &(UnitId, Option<Namespace>)| {
            other == unit && part.is_none_or(|it| it == namespace)
        };
        if let Some(depth) = progress.stack.borrow().iter().position(is_this) {
            progress.ask(depth);
            return Rc::default();
        }
        if let Some((known, relied_on)) = progress.provisional.borrow().get(&(unit, namespace)) {
            progress.ask(*relied_on);
            return known.clone();
        }
        let (resolution, is_settled) =
            progress.watch(|| Rc::new(self.follow_import(unit, namespace)));
        // An answer whose every step is final cannot be changed by an import in progress. One under
        // a `cfg` can: see `globs/from-either-of-two-cfgs.case`.
        let is_whole = resolution.is_complete && resolution.steps.iter().all(|step| step.is_final);
        if is_settled || is_whole {
            cache.answers().imports.insert((unit, namespace), resolution.clone());
        } else {
            let relied_on = progress.lowest_asked.get().filter(|_| resolution.is_complete);
            let entry = (resolution.clone(), relied_on.unwrap_or(0));
            progress.provisional.borrow_mut().insert((unit, namespace), entry);
        }
        if resolution.is_complete || progress.is_idle() {
            progress.provisional.borrow_mut().retain(|_, (it, _)| it.is_complete);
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
        let (path, rules) = (
            &import.path,
            if details.is_snippet_import { Rules::SnippetImport } else { Rules::Import },
        );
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
            // As in `use Vec::new;`: an import cannot name a member of a type.
            resolution.steps.push(Rc::default());
        }
        resolution
    }

    /// A name may arrive by several globs, and a re-export needs one that is as public as itself.
    ///
    /// ```text
    /// mod m { use crate::a::*; pub use crate::b::*; } // both have the same `f`
    /// pub use m::f;                                   // needs the second
    /// ```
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
                let viewer = (rules != Rules::SnippetImport).then_some(at.scope);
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
                        _ => self.lookup_in_path(module, name, namespace, viewer.or(Some(module))),
                    })
                }
                (Def::Unit(unit), _) => {
                    Some(self.variant(unit, name, namespace)).filter(|it| it.is_final).map(Rc::new)
                }
                // In code, `io::stdin` needs only `io` resolved. An import must know what it binds.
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
    pub(in crate::defs) fn foreign_member(
        &self,
        outer: Def,
        name: Name,
        namespace: Namespace,
    ) -> Found {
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

    pub(in crate::defs) fn parent_module(&self, module: ScopeId) -> Found {
        let parent = self[module].parent.map(|parent| self[self.module_of(parent)].unit);
        Found::of(Vec::from_iter(parent.map(Def::Unit)))
    }
}
