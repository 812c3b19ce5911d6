//! Variables and labels, which are hygienic: each is seen only under the mark that it was bound with.

use super::Walker;
use crate::base::name::Name;
use crate::defs::resolve::paths::{Rules, Segment};
use crate::defs::*;
use crate::syntax::token::{Mark, TokenId};

#[derive(Default)]
pub(super) struct Locals {
    /// What is in scope, the innermost last.
    ribs: Vec<Rib>,
    /// Where in `ribs` the pattern or parameter list at hand begins.
    pattern: usize,
    all: Vec<Local>,
}

#[derive(Clone, Copy)]
enum Rib {
    /// With its index in [`Locals::all`].
    Local(Name, Mark, usize),
    Generic(Name),
    /// A macro defined here sees the variables above.
    Macro(UnitId),
    /// A block's items hide the variables outside it.
    Block(ScopeId),
}

impl Locals {
    pub fn begin_pattern(&mut self) {
        self.pattern = self.ribs.len();
    }

    pub fn add_generic(&mut self, name: Name) {
        self.ribs.push(Rib::Generic(name));
    }

    pub fn add_macro(&mut self, definition: UnitId) {
        self.ribs.push(Rib::Macro(definition));
    }

    pub fn add_block(&mut self, block: ScopeId) {
        self.ribs.push(Rib::Block(block));
    }

    pub fn into_clashes(self) -> Vec<Local> {
        self.all.into_iter().filter(|local| !local.calls.is_empty()).collect()
    }
}

fn place_of(name: TokenId, field: Option<TokenId>) -> LocalUse {
    field.map_or(LocalUse::Plain(name), |field| LocalUse::Shorthand { name, field })
}

impl Walker<'_> {
    /// Runs `walk`, and then forgets what it has bound.
    pub(super) fn scoped(&mut self, walk: impl FnOnce(&mut Self)) {
        let outer = self.locals.ribs.len();
        walk(self);
        self.locals.ribs.truncate(outer);
    }

    /// Whether `name` is a generic parameter, which hides any item outside.
    pub(super) fn is_generic(&self, name: Name, namespace: Namespace) -> bool {
        let ribs = &self.locals.ribs;
        let is_it = |rib: &Rib| matches!(rib, Rib::Generic(it) if *it == name);
        let generics = ribs.iter().take_while(|rib| matches!(rib, Rib::Generic(_)));
        generics.into_iter().any(is_it)
            && !ribs.iter().any(|rib| self.is_item_of_block(rib, name, namespace))
    }

    fn is_item_of_block(&self, rib: &Rib, name: Name, namespace: Namespace) -> bool {
        matches!(*rib, Rib::Block(block) if !self.model.lookup(block, name, namespace, block).defs.is_empty())
    }

    pub(super) fn is_local(&self, name: Name) -> bool {
        self.locals.ribs.iter().any(|rib| matches!(*rib, Rib::Local(bound, ..) if name == bound))
    }

    /// `field` is the first token of the field, if `name` is a shorthand for one.
    pub(super) fn use_local(&mut self, name: Segment, field: Option<TokenId>) -> bool {
        self.find_local(name.name, name.mark, place_of(name.token, field))
    }

    /// Records `place` as a use of the variable or label `name`; false if there is none in scope.
    pub(super) fn find_local(&mut self, name: Name, used_as: Mark, place: LocalUse) -> bool {
        let mut mark = used_as;
        for index in (0..self.locals.ribs.len()).rev() {
            match self.locals.ribs[index] {
                Rib::Local(bound, bound_as, local) if bound == name && bound_as == mark => {
                    self.locals.all[local].places.push(place);
                    return true;
                }
                Rib::Local(bound, bound_as, local) if bound == name => {
                    self.note_clash(local, [bound_as, used_as])
                }
                Rib::Macro(definition)
                    if self.model.definition_behind(mark) == Some(definition) =>
                {
                    mark = self.model.marks.borrow()[mark.0 as usize - 1].earlier;
                }
                // A foreign import may be a type only, so the search goes on past it.
                Rib::Block(block)
                    if self.model.lookup(block, name, Namespace::Value, block).is_final =>
                {
                    return false;
                }
                _ => {}
            }
        }
        false
    }

    fn note_clash(&mut self, local: usize, marks: [Mark; 2]) {
        let table = self.model.marks.borrow();
        let data = |mark: Mark| table.get((mark.0 as usize).checked_sub(1)?);
        for mark in marks {
            let history = std::iter::successors(data(mark), |entry| data(entry.earlier));
            self.locals.all[local].calls.extend(history.map(|entry| entry.call));
        }
    }

    pub(super) fn bind(&mut self, Segment { name, token, mark }: Segment, field: Option<TokenId>) {
        let place = place_of(token, field);
        for index in self.locals.pattern..self.locals.ribs.len() {
            match self.locals.ribs[index] {
                // Each side of `A(x) | B(x)` binds the same variable.
                Rib::Local(bound, bound_as, local) if bound == name && bound_as == mark => {
                    return self.locals.all[local].places.push(place);
                }
                Rib::Local(bound, bound_as, local) if bound == name => {
                    self.note_clash(local, [bound_as, mark])
                }
                _ => {}
            }
        }
        self.locals.ribs.push(Rib::Local(name, mark, self.locals.all.len()));
        self.locals.all.push(Local { name, places: vec![place], calls: Vec::new() });
    }

    /// Whether a lone `name` in a pattern is a constant or a variant, and so no new variable.
    pub(super) fn matches_a_constant(&mut self, name: Segment) -> bool {
        let (model, path) = (self.model, Path::from(name));
        let found = model.first_step(&path, self.at, Namespace::Value, Rules::Code).1;
        let is_pattern =
            |def: &Def| def.unit().is_some_and(|it| !matches!(model[it].kind, Kind::Function));
        if found.defs.iter().any(is_pattern)
            || name.name.starts_with(char::is_uppercase) && !found.is_final
        {
            self.refer(path, Namespace::Value, Role::Guess);
            return !found.defs.is_empty();
        }
        let shadows = model.shadows_behind(&found, name.name, Namespace::Value);
        // A variable may hide one function, but two of its name are ambiguous.
        let hidden = shadows.iter().map(|it| Def::Unit(it.hidden));
        let mut all = found.defs.iter().copied().chain(hidden);
        let are_several = all.next().is_some_and(|first| all.any(|it| it != first));
        let is_needed = |it: &Shadow| are_several || is_pattern(&Def::Unit(it.hidden));
        self.facts.shadows.extend(shadows.into_iter().filter(is_needed));
        false
    }
}
