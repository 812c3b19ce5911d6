//! Walks code, and knows of each variable what its declaration shows of its type.

use super::Lowerer;
use crate::base::edition::Edition::{E2021, E2024};
use crate::base::name::Name;
use crate::base::std_names;
use crate::defs::*;
use crate::syntax::arguments::standard_arguments;
use crate::syntax::edit::{Edit, Effect};
use crate::syntax::token::Tokens;
use crate::syntax::tree::{Node, SyntaxKind, SyntaxKind::*};

/// What is known of a value's type without inferring it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Shape {
    Array,
    BoxedSlice,
    Reference,
    /// That of the fields, functions or type aliases of this name.
    Like(Name),
}

impl Shape {
    /// Of the type among the children of `declaration`.
    pub fn declared_by(declaration: &Node) -> Option<Self> {
        declaration.children().find_map(|ty| Self::of_type(&ty))
    }

    fn of_type(ty: &Node) -> Option<Self> {
        let is_slice =
            |it: Node| it.kind() == SLICE_TYPE && it.range().start == ty.range().start + 2;
        match ty.kind() {
            ARRAY_TYPE => Some(Self::Array),
            REF_TYPE => Some(Self::Reference),
            PATH_TYPE if ty.first_token().text == "Box" && ty.descendants().any(is_slice) => {
                Some(Self::BoxedSlice)
            }
            PATH_TYPE => last_name(ty).map(Self::Like),
            _ => None,
        }
    }
}

/// The last name of the path that `node` consists of.
fn last_name(node: &Node) -> Option<Name> {
    Some(node.child(PATH)?.child(PATH_SEGMENT)?.child(NAME_REF)?.first_token().name())
}

impl Lowerer<'_> {
    /// Children come first, so that what is inserted around them ends up outside what is inserted in them.
    pub(super) fn walk(&mut self, node: &Node) {
        let depth = self.variables.len();
        match node.kind() {
            LET_STMT | LET_EXPR => return self.walk_let(node),
            MATCH_EXPR => {
                let arms =
                    node.children_of(MATCH_ARM_LIST).flat_map(|list| list.children_of(MATCH_ARM));
                let patterns: Vec<_> =
                    arms.filter_map(|arm| arm.parts().into_iter().next()).collect();
                node.parts().first().inspect(|value| self.adapt_match(value, &patterns));
            }
            MACRO_CALL => return self.walk_standard_call(node),
            _ => {}
        }
        for child in node.children().filter(|child| {
            !is_item(child) || child.kind() == MACRO_CALL && node.kind() != MACRO_ITEMS
        }) {
            self.walk_in(node.kind(), &child);
        }
        match node.kind() {
            IDENT_PAT => self.variables.push((name_of(node), None)),
            PARAM => self.bind_parameter(node),
            SELF_PARAM => self
                .variables
                .push(("self", (node.first_token().text == "&").then_some(Shape::Reference))),
            RANGE_PAT => self.adapt_range(node),
            METHOD_CALL_EXPR => {
                self.adapt_into_iter(node);
                self.adapt_closure_argument(node);
            }
            FOR_EXPR => self.adapt_loop(node),
            IF_EXPR => self.adapt_if(node),
            WHILE_EXPR => self.adapt_while(node),
            STMT_LIST => self.release_guards_before_locals(node),
            PATH_EXPR => self.doubt_newly_unsafe(node),
            _ => {}
        }
        if matches!(
            node.kind(),
            STMT_LIST | MATCH_ARM | CLOSURE_EXPR | IF_EXPR | WHILE_EXPR | FOR_EXPR
        ) {
            self.variables.truncate(depth);
        }
    }

    /// Walks `node`, whose parent is of the kind `parent`.
    pub(super) fn walk_in(&mut self, parent: SyntaxKind, node: &Node) {
        let is_bound = parent == TYPE_BOUND
            || node.tokens().before(node.range().start, 1) == "as" && parent == TYPE_ANCHOR;
        let is_bare = match node.kind() {
            DYN_TRAIT_TYPE => node.first_token().text != "dyn",
            PATH_TYPE => !is_bound && parent != FOR_TYPE && self.is_trait(node),
            _ => false,
        };
        self.walk(node);
        if is_bare && self.moves(node.first_id(), |it| it.may_rise_to(E2021)) {
            self.edit(Edit::before(node.first_id(), "dyn "));
        }
    }

    fn walk_let(&mut self, node: &Node) {
        let mut parts = node.parts();
        let pattern = parts.remove(0);
        let value = node
            .keyword("=")
            .and_then(|equals| parts.iter().find(|part| part.range().start > equals));
        let is_typed = node.keyword(":").is_some();
        value
            .filter(|_| !is_typed)
            .inspect(|value| self.adapt_match(value, std::slice::from_ref(&pattern)));
        let mut shapes = Vec::new();
        if let Some(source) = if is_typed { parts.first() } else { value } {
            self.bind(&pattern, source, &mut shapes);
        }
        parts.iter().chain([&pattern]).for_each(|part| self.walk_in(node.kind(), part));
        self.set_shapes(shapes);
    }

    fn bind_parameter(&mut self, parameter: &Node) {
        if let [pattern, ty] = &parameter.parts()[..] {
            let mut shapes = Vec::new();
            self.bind(pattern, ty, &mut shapes);
            self.set_shapes(shapes);
        }
    }

    /// Finds the shapes of the variables of `pattern` in `source`, which is its type or its value.
    fn bind(&self, pattern: &Node, source: &Node, shapes: &mut Vec<(Name, Shape)>) {
        match (pattern.kind(), source.kind()) {
            (IDENT_PAT, _) if pattern.first_token().text != "ref" => {
                let shape = Shape::of_type(source).or_else(|| self.shape_of(source));
                shapes.extend(shape.map(|shape| (name_of(pattern), shape)));
            }
            (TUPLE_PAT, TUPLE_TYPE | TUPLE_EXPR) if pattern.child(REST_PAT).is_none() => {
                for (pattern, source) in pattern.parts().iter().zip(&source.parts()) {
                    self.bind(pattern, source, shapes);
                }
            }
            _ => {}
        }
    }

    fn set_shapes(&mut self, shapes: Vec<(Name, Shape)>) {
        for (name, shape) in shapes {
            if let Some(variable) = self.variables.iter_mut().rfind(|it| it.0 == name) {
                variable.1 = Some(shape);
            }
        }
    }

    /// The arguments of a standard macro are expressions like any other.
    fn walk_standard_call(&mut self, call: &Node) {
        let Some(path) =
            call.child(PATH).map(|path| segments_of(&path).0).filter(|it| !it.segments.is_empty())
        else {
            return;
        };
        let (name, is_expanded) = (path.last(), self.expanded.contains(&path.segments[0].token));
        let takes_code = std_names::is_prelude_macro(name)
            && !matches!(name, "stringify" | "cfg" | "thread_local");
        if let Some(arguments) =
            (takes_code && !is_expanded).then(|| standard_arguments(name, call)).flatten()
        {
            arguments
                .descendants()
                .filter(|_| name == "matches")
                .filter(|it| it.kind() == RANGE_PAT)
                .for_each(|it| self.adapt_range(&it));
            arguments
                .children()
                .filter(|it| it.kind() != MATCH_ARM_LIST)
                .for_each(|argument| self.walk(&argument));
            self.adapt_panic(name, call, &arguments.parts());
        }
    }

    pub(super) fn shape_of(&self, value: &Node) -> Option<Shape> {
        match value.kind() {
            ARRAY_EXPR => Some(Shape::Array),
            REF_EXPR => Some(Shape::Reference),
            PAREN_EXPR => self.shape_of(&value.parts().pop()?),
            METHOD_CALL_EXPR if value.child(NAME_REF)?.first_token().text == "into_boxed_slice" => {
                Some(Shape::BoxedSlice)
            }
            METHOD_CALL_EXPR if value.child(NAME_REF)?.first_token().text == "clone" => {
                self.shape_of(value.parts().first()?).filter(|&it| it != Shape::Reference)
            }
            METHOD_CALL_EXPR | FIELD_EXPR => {
                Some(Shape::Like(value.child(NAME_REF)?.first_token().name()))
            }
            CALL_EXPR => last_name(&value.child(PATH_EXPR)?).map(Shape::Like),
            PATH_EXPR => match self.references.get(&value.first_id()) {
                Some(it) => {
                    let constant = it
                        .targets()
                        .first()?
                        .unit()
                        .filter(|&it| matches!(self.model[it].kind, Kind::Constant))?;
                    Shape::declared_by(self.model[constant].node.as_ref()?)
                }
                None => {
                    self.variables
                        .iter()
                        .rfind(|(name, _)| {
                            value.range().len() == 1 && *name == value.first_token().name()
                        })?
                        .1
                }
            },
            _ => None,
        }
    }

    /// The path that `node` begins with, from its crate's name on if it is a foreign one.
    fn foreign_path(&self, node: &Node) -> Option<String> {
        let path = segments_of(&node.child(PATH)?).0;
        let Some(reference) = self.references.get(&node.first_id()) else {
            return Some(path.to_string());
        };
        let rest = path.segments.iter().skip(reference.resolution.steps.len());
        match reference.targets() {
            [] => Some(path.to_string()),
            [Def::Foreign(Owner::Std, known)] => {
                Some(rest.fold(known.to_string(), |path, it| path + "::" + it.name))
            }
            _ => None,
        }
    }

    fn is_trait(&self, ty: &Node) -> bool {
        let is_own = self.references.get(&ty.first_id()).is_some_and(|it| {
            it.resolution.is_complete
                && it.targets().iter().all(|def| {
                    def.unit().is_some_and(|it| matches!(self.model[it].kind, Kind::Trait))
                })
        });
        let last = last_name(ty).unwrap_or_default();
        let is_foreign = || {
            self.foreign_path(ty)
                .is_some_and(|path| last != "Error" || path.ends_with("error::Error"))
        };
        is_own
            || (std_names::is_object_trait(last) || last == "Error")
                && ty.first_token().text != "<"
                && ty.first_token().text != "Self"
                && is_foreign()
    }

    fn adapt_range(&mut self, pattern: &Node) {
        let dots = pattern.keyword(".").filter(|&at| {
            (pattern.tokens().text(at + 1), pattern.tokens().text(at + 2)) == (".", ".")
        });
        if let Some(at) =
            dots.filter(|&at| self.moves(pattern.tokens().id(at), |it| it.may_rise_to(E2021)))
        {
            self.edit(Edit::replace(pattern.tokens().ids(at..at + 3), "..=", Effect::Restructure));
        }
    }

    fn doubt_newly_unsafe(&mut self, path: &Node) {
        let is_candidate =
            matches!(path.tokens().text(path.range().end - 1), "set_var" | "remove_var");
        if is_candidate
            && self.foreign_path(path).is_some()
            && self.moves(path.first_id(), |it| it.rises_to(E2024))
        {
            self.doubt(
                path.first_id(),
                "a change of the environment, which edition 2024 makes unsafe",
            );
        }
    }
}
