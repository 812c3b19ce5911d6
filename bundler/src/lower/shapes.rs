//! What declarations show of the types of values, without inferring any.

use super::Lowerer;
use crate::base::name::Name;
use crate::defs::Kind;
use crate::syntax::item::Node;
use crate::syntax::token::TokenList;
use syn::{Expr, GenericArgument, Item, Pat, PathArguments, Type};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Shape {
    Array,
    BoxedSlice,
    Reference,
    /// That of the fields, functions or type aliases of this name.
    Like(Name),
}

/// What tells the shapes of a pattern's variables.
#[derive(Clone, Copy)]
pub(super) enum Source<'a> {
    Type(&'a Type),
    Value(&'a Expr),
}

impl Shape {
    pub fn of_type(tokens: &TokenList, ty: &Type) -> Option<Self> {
        let holds_a_slice = |arguments: &PathArguments| {
            matches!(arguments, PathArguments::AngleBracketed(it)
                if matches!(it.args.first(), Some(GenericArgument::Type(Type::Slice(_)))))
        };
        match ty {
            Type::Array(_) => Some(Self::Array),
            Type::Reference(_) => Some(Self::Reference),
            Type::Path(it) => Some(match it.path.segments.last()? {
                last if last.ident == "Box" && holds_a_slice(&last.arguments) => Self::BoxedSlice,
                last => Self::Like(tokens.name_of(&last.ident)),
            }),
            _ => None,
        }
    }
}

impl Lowerer<'_> {
    /// The shapes of the variables of `pattern`.
    pub(super) fn shapes_in(&self, pattern: &Pat, source: Source) -> Vec<(Name, Shape)> {
        match pattern {
            Pat::Ident(it) if it.by_ref.is_none() => {
                let shape = match source {
                    Source::Type(ty) => Shape::of_type(&self.tokens, ty),
                    Source::Value(value) => self.shape_of(value),
                };
                Vec::from_iter(shape.map(|shape| (self.tokens.name_of(&it.ident), shape)))
            }
            Pat::Tuple(it) if !it.elems.iter().any(|part| matches!(part, Pat::Rest(_))) => {
                let sources = match source {
                    Source::Type(Type::Tuple(it)) => it.elems.iter().map(Source::Type).collect(),
                    Source::Value(Expr::Tuple(it)) => it.elems.iter().map(Source::Value).collect(),
                    _ => Vec::new(),
                };
                it.elems
                    .iter()
                    .zip(sources)
                    .flat_map(|(it, source)| self.shapes_in(it, source))
                    .collect()
            }
            _ => Vec::new(),
        }
    }

    pub(super) fn set_shapes(&mut self, shapes: Vec<(Name, Shape)>) {
        for (name, shape) in shapes {
            if let Some(variable) = self.variables.iter_mut().rfind(|it| it.0 == name) {
                variable.1 = Some(shape);
            }
        }
    }

    pub(super) fn shape_of(&self, value: &Expr) -> Option<Shape> {
        let tokens = &self.tokens;
        match value {
            Expr::Array(_) | Expr::Repeat(_) => Some(Shape::Array),
            Expr::Reference(_) => Some(Shape::Reference),
            Expr::Paren(it) => self.shape_of(&it.expr),
            Expr::MethodCall(it) => match tokens.name_of(&it.method) {
                "into_boxed_slice" => Some(Shape::BoxedSlice),
                "clone" => self.shape_of(&it.receiver).filter(|&it| it != Shape::Reference),
                method => Some(Shape::Like(method)),
            },
            Expr::Field(it) => Some(Shape::Like(match &it.member {
                syn::Member::Named(name) => tokens.name_of(name),
                // `pair.0.1` has one token for both.
                syn::Member::Unnamed(index) => tokens.at(index.span).text.rsplit('.').next()?,
            })),
            Expr::Call(it) => match &*it.func {
                Expr::Path(function) => match self.function_at(&function.path) {
                    Some(node) => Shape::of_type(node.tokens(), node.output()?),
                    None => Some(Shape::Like(tokens.last_name_of(&function.path))),
                },
                _ => None,
            },
            Expr::Path(it) if it.qself.is_none() => self.shape_of_path(&it.path),
            _ => None,
        }
    }

    fn function_at(&self, path: &syn::Path) -> Option<&Node> {
        let resolution = &self.reference(path)?.resolution;
        let [only] = resolution.targets() else { return None };
        let function = &self.model[only.unit()?];
        function
            .node
            .as_ref()
            .filter(|_| resolution.is_complete && matches!(function.kind, Kind::Function))
    }

    fn shape_of_path(&self, path: &syn::Path) -> Option<Shape> {
        let Some(reference) = self.reference(path) else {
            let name = self.tokens.name_of(path.get_ident()?);
            return self.variables.iter().rfind(|it| it.0 == name)?.1;
        };
        let constant = &self.model[reference.targets().first()?.unit()?];
        let node = constant.node.as_ref().filter(|_| matches!(constant.kind, Kind::Constant))?;
        match node.item()? {
            Item::Const(syn::ItemConst { ty, .. }) | Item::Static(syn::ItemStatic { ty, .. }) => {
                Shape::of_type(node.tokens(), ty)
            }
            _ => None,
        }
    }
}
