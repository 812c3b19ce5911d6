//! The types and traits in the head of an impl.

use super::body::segments_of;
use super::items::name_of;
use super::paths::Rules;
use super::{Def, Kind, Member, Model, Namespace, UnitId};
use crate::base::name::Name;
use crate::syntax::tree::{Node, SyntaxKind};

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

fn is_type(node: &Node) -> bool {
    use SyntaxKind::*;
    !matches!(
        node.kind(),
        ATTR | VISIBILITY
            | NAME
            | GENERIC_PARAM_LIST
            | WHERE_CLAUSE
            | ASSOC_ITEM_LIST
            | TYPE_BOUND_LIST
    )
}

/// The trait and the type of the impl `item` as they are written, without spaces.
pub fn impl_texts(item: &Node) -> Option<(String, String)> {
    let mut texts = item.children().filter(is_type).map(|part| part.line().replace(' ', ""));
    texts.next().zip(texts.next())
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
        let is_alias = matches!(self[unit].kind, Kind::Alias | Kind::Member(Member::Type));
        let (mut head, item) = (ImplHead::default(), self[unit].node.as_ref().filter(|_| is_alias));
        item.and_then(|it| it.children().filter(is_type).last())
            .inspect(|ty| self.add_parts(unit, ty, false, ALIAS_DEPTH, &mut head));
        head.of_type.concat()
    }

    pub fn impl_head(&self, unit: UnitId) -> Option<&ImplHead> {
        let (Kind::Impl { of_trait, head }, Some(node)) = (&self[unit].kind, &self[unit].node)
        else {
            return None;
        };
        Some(head.get_or_init(|| {
            let (mut head, mut types) = (ImplHead::default(), node.children().filter(is_type));
            if let Some(path) =
                types.next().filter(|_| *of_trait).and_then(|it| it.child(SyntaxKind::PATH))
            {
                let written = segments_of(&path).0;
                let resolution =
                    self.resolve(&written, self.position_of(unit), Namespace::Type, Rules::Code);
                (head.of_trait, head.trait_name) = (resolution.targets().to_vec(), written.last());
                let mut inner = ImplHead::default();
                self.add_parts(unit, &path, true, ALIAS_DEPTH, &mut inner);
                head.trait_arguments = inner.type_arguments;
            }
            if let Some(ty) = node.children().filter(is_type).last() {
                self.add_parts(unit, &ty, false, ALIAS_DEPTH, &mut head);
            }
            let parameters = node
                .child(SyntaxKind::GENERIC_PARAM_LIST)
                .into_iter()
                .flat_map(|it| it.children_of(SyntaxKind::TYPE_PARAM));
            head.has_bounds = node.child(SyntaxKind::WHERE_CLAUSE).is_some()
                || parameters.into_iter().any(|it| it.child(SyntaxKind::TYPE_BOUND_LIST).is_some());
            Box::new(head)
        }))
    }

    /// Adds what is surely part of the type `node`, which is written in `unit`.
    fn add_parts(
        &self,
        unit: UnitId,
        node: &Node,
        is_argument: bool,
        depth: usize,
        head: &mut ImplHead,
    ) {
        use SyntaxKind::*;
        if let Some(path) = node.child(PATH).filter(|_| node.kind() == PATH_TYPE) {
            let (written, is_projection) = segments_of(&path);
            let generics = self[unit]
                .node
                .iter()
                .flat_map(|it| it.children_of(GENERIC_PARAM_LIST))
                .flat_map(|it| it.children());
            // A projection such as `<A as B>::C` can be any type.
            if is_projection
                || written.first() == "Self"
                || generics.into_iter().any(|it| name_of(&it) == written.first())
            {
                return;
            }
            let resolution =
                self.resolve(&written, self.position_of(unit), Namespace::Type, Rules::Code);
            let units: Option<Part> = resolution.targets().iter().map(Def::unit).collect();
            let is_alias = |unit: &UnitId| matches!(self[*unit].kind, Kind::Alias);
            match units.filter(|_| resolution.is_complete).as_deref() {
                // An alias may ignore its arguments.
                Some(&[alias]) if is_alias(&alias) => {
                    let target = self[alias]
                        .node
                        .as_ref()
                        .and_then(|it| it.children().filter(is_type).last());
                    return target
                        .filter(|_| depth > 0)
                        .into_iter()
                        .for_each(|it| self.add_parts(alias, &it, is_argument, depth - 1, head));
                }
                Some(units) if units.iter().any(is_alias) => return,
                Some(units) if units.iter().all(|&it| self[it].module().is_none()) => {
                    if is_argument { &mut head.type_arguments } else { &mut head.of_type }
                        .push(units.to_vec())
                }
                _ => {}
            }
        }
        let is_argument = is_argument || node.kind() == GENERIC_ARG_LIST;
        for child in node.children().filter(|it| !matches!(it.kind(), CONST_ARG | MACRO_TYPE)) {
            self.add_parts(unit, &child, is_argument, depth, head);
        }
    }
}
