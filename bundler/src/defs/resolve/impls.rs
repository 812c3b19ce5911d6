//! The types and traits in the head of an impl.

use super::paths::Rules;
use crate::base::name::Name;
use crate::defs::{Def, Kind, Model, Namespace, Path, Resolution, UnitId};
use crate::syntax::item::Node;
use crate::syntax::spans;
use crate::syntax::token::Tokens;
use syn::visit::{self, Visit};
use syn::{Item, TypePath};

/// Aliases of aliases are followed this far.
const ALIAS_DEPTH: usize = 16;

/// A type or trait whose source is at hand: its definition under each `cfg`.
pub type Part = Vec<UnitId>;

#[derive(Default)]
pub struct ImplHead {
    /// What the type is at its outside, as `A` in `&[A<B>]`.
    pub of_type: Vec<Part>,
    /// What is between angle brackets in it, as `B`.
    pub type_arguments: Vec<Part>,
    /// The definitions of the trait, foreign ones too; empty if it is not found.
    pub of_trait: Vec<Def>,
    pub trait_arguments: Vec<Part>,
    pub trait_name: Name,
    pub has_bounds: bool,
    /// In `impl<T: Bound> Trait for T`, that bound, if it is a trait of the same crate.
    pub blanket_bound: Option<UnitId>,
}

impl ImplHead {
    /// The trait's definitions, unless one may be foreign.
    pub fn own_trait(&self) -> Option<Part> {
        self.of_trait
            .iter()
            .map(Def::unit)
            .collect::<Option<Part>>()
            .filter(|units| !units.is_empty())
    }
}

/// The trait and the type of the impl `item` as they are written, without spaces.
pub fn impl_texts(item: &Node) -> Option<(String, String)> {
    let Some(Item::Impl(head)) = item.item() else { return None };
    let (path, keyword) = head.trait_.as_ref()?;
    let (keyword, clause) = (spans::index(keyword.span), head.generics.where_clause.as_ref());
    let end = spans::index(clause.map_or(head.brace_token.span.open(), |it| it.where_token.span));
    let text = |range| item.tokens().line(range).replace(' ', "");
    Some((text(spans::start_of(path)..keyword), text(keyword + 1..end)))
}

impl Model {
    /// What `member` stands for in its impl's trait, if the source of that is at hand.
    pub fn declarations_of(&self, member: UnitId) -> Vec<UnitId> {
        let traits = self.container(member).and_then(|it| self.impl_head(it)?.own_trait());
        let members = traits.into_iter().flatten().flat_map(|it| self.contents(it));
        members.filter(|&it| self[it].name == self[member].name).collect()
    }

    /// What the alias or associated type `unit` stands for, at its outside.
    pub fn aliased_types(&self, unit: UnitId) -> Vec<UnitId> {
        let mut head = ImplHead::default();
        if let Some(mut finder) = PartFinder::new(self, unit, &mut head) {
            finder.node.aliased_type().inspect(|ty| finder.visit_type(ty));
        }
        head.of_type.concat()
    }

    pub fn impl_head(&self, unit: UnitId) -> Option<&ImplHead> {
        let (Kind::Impl { head, .. }, Some(Item::Impl(item))) =
            (&self[unit].kind, self[unit].node.as_ref()?.item())
        else {
            return None;
        };
        Some(head.get_or_init(|| {
            let generics = &item.generics;
            let has_bounds = generics.where_clause.is_some()
                || generics.type_params().any(|it| it.colon_token.is_some());
            let mut head = ImplHead { has_bounds, ..ImplHead::default() };
            if let Some(mut finder) = PartFinder::new(self, unit, &mut head) {
                item.trait_.iter().for_each(|(path, _)| finder.add_trait(path));
                finder.visit_type(&item.self_ty);
                finder.head.blanket_bound = finder.blanket_bound(item);
            }
            Box::new(head)
        }))
    }
}

/// Adds to an [`ImplHead`] what is surely part of the types that it visits.
struct PartFinder<'a> {
    model: &'a Model,
    /// The impl or alias that they are written in.
    unit: UnitId,
    node: &'a Node,
    head: &'a mut ImplHead,
    is_in_arguments: bool,
    aliases_left: usize,
}

impl<'a> PartFinder<'a> {
    fn new(model: &'a Model, unit: UnitId, head: &'a mut ImplHead) -> Option<Self> {
        let node = model[unit].node.as_ref()?;
        Some(Self { model, unit, node, head, is_in_arguments: false, aliases_left: ALIAS_DEPTH })
    }

    fn resolve(&self, path: &Path) -> Resolution {
        self.model.resolve(path, self.model.position_of(self.unit), Namespace::Type, Rules::Code)
    }

    fn blanket_bound(&self, item: &syn::ItemImpl) -> Option<UnitId> {
        let syn::Type::Path(TypePath { qself: None, path, .. }) = &*item.self_ty else {
            return None;
        };
        let parameter = item.generics.type_params().find(|it| path.is_ident(&it.ident))?;
        parameter.bounds.iter().find_map(|bound| {
            let syn::TypeParamBound::Trait(syn::TraitBound { path, .. }) = bound else {
                return None;
            };
            // Another crate could implement a trait that has arguments for a foreign type.
            path.segments.last().filter(|it| it.arguments.is_none())?;
            let resolution = self.resolve(&Path::of_syn(self.node.tokens(), path));
            let &[Def::Unit(bound)] = resolution.targets() else { return None };
            (self.model.crate_of(bound) == self.model.crate_of(self.unit)).then_some(bound)
        })
    }

    fn add_trait(&mut self, path: &syn::Path) {
        let written = Path::of_syn(self.node.tokens(), path);
        self.head.of_trait = self.resolve(&written).targets().to_vec();
        self.head.trait_name = written.last();
        self.is_in_arguments = true;
        visit::visit_path(self, path);
        self.is_in_arguments = false;
        self.head.trait_arguments = std::mem::take(&mut self.head.type_arguments);
    }
}

impl Visit<'_> for PartFinder<'_> {
    fn visit_type_path(&mut self, ty: &TypePath) {
        // A projection such as `<A as B>::C` can be any type.
        if ty.qself.is_none() {
            self.visit_path(&ty.path);
        }
    }

    fn visit_path(&mut self, path: &syn::Path) {
        let (model, written) = (self.model, Path::of_syn(self.node.tokens(), path));
        if written.first() == "Self" || self.node.parameter_names().contains(&written.first()) {
            return;
        }
        let resolution = self.resolve(&written);
        let units: Option<Part> = resolution.targets().iter().map(Def::unit).collect();
        let is_alias = |unit: &UnitId| matches!(model[*unit].kind, Kind::Alias);
        match units.filter(|_| resolution.is_complete).as_deref() {
            // An alias may ignore its arguments.
            Some(&[alias]) if is_alias(&alias) => {
                if let Some(aliases_left) = self.aliases_left.checked_sub(1)
                    && let Some(finder) = PartFinder::new(model, alias, self.head)
                    && let Some(ty) = finder.node.aliased_type()
                {
                    let is_in_arguments = self.is_in_arguments;
                    PartFinder { is_in_arguments, aliases_left, ..finder }.visit_type(ty);
                }
                return;
            }
            Some(units) if units.iter().any(is_alias) => return,
            Some(units) if units.iter().all(|&it| model[it].module().is_none()) => {
                let ImplHead { type_arguments, of_type, .. } = self.head;
                if self.is_in_arguments { type_arguments } else { of_type }.push(units.to_vec())
            }
            _ => {}
        }
        visit::visit_path(self, path);
    }

    fn visit_generic_argument(&mut self, argument: &syn::GenericArgument) {
        let outer = std::mem::replace(&mut self.is_in_arguments, true);
        visit::visit_generic_argument(self, argument);
        self.is_in_arguments = outer;
    }

    fn visit_expr(&mut self, _: &syn::Expr) {}

    fn visit_macro(&mut self, _: &syn::Macro) {}
}
