//! What a definition shows to the code that uses it, as opposed to what its body uses.

use crate::defs::{Def, Kind, Model, Reference, UnitId};
use syn::Visibility;

/// Who looks at a definition.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Audience {
    /// It sees what is `pub`.
    Solution,
    /// Another snippet of the crate, which sees `pub(crate)` too.
    Crate,
}

impl Audience {
    /// Whether `unit` is visible where its container is.
    pub fn sees(self, model: &Model, unit: UnitId) -> bool {
        let (details, container) = (&model[unit], model.container(unit));
        let is_in_a_trait = container.is_some_and(|it| {
            matches!(model[it].kind, Kind::Trait | Kind::Impl { of_trait: true, .. })
        });
        match &details.kind {
            _ if details.is_nested => false,
            Kind::Import(_) | Kind::Site(_) | Kind::ExternBlock => true,
            Kind::Macro(definition) => definition.export().is_some(),
            Kind::Member(_) if is_in_a_trait => true,
            Kind::Impl { .. } | Kind::Disabled => false,
            _ => details.node.as_ref().is_some_and(|it| self.admits(model, unit, it.visibility())),
        }
    }

    fn admits(self, model: &Model, unit: UnitId, visibility: &Visibility) -> bool {
        match visibility {
            _ if model[unit].is_exposed() && !matches!(model[unit].kind, Kind::Use) => true,
            Visibility::Public(_) => true,
            Visibility::Restricted(_) => self == Self::Crate,
            Visibility::Inherited => false,
        }
    }

    /// The definitions in the signature, head or visible fields of `unit`, without its children's.
    pub fn interface(self, model: &Model, unit: UnitId) -> Vec<UnitId> {
        let details = &model[unit];
        let facts = match details.kind {
            _ if details.is_function() => Some(model.signature_facts(unit)),
            Kind::Macro(_) => model.guessed_facts(unit),
            Kind::Site(_) if !details.calls().is_empty() => None,
            _ if details.is_code() || details.import().is_some() => Some(model.facts(unit)),
            _ => None,
        };
        let mut references = Vec::from_iter(facts.into_iter().flat_map(|it| &it.references));
        if let Some(node) = &details.node {
            for field in node.fields().into_iter().filter(|it| !self.admits(model, unit, &it.vis)) {
                let tokens = node.tokens().ids_of(field);
                references
                    .retain(|it| !it.path.segments.iter().any(|it| tokens.contains(&it.token)));
            }
        }
        // Only an import hands a module on; `pub(crate)` merely names one.
        let is_meant =
            |&target: &UnitId| details.import().is_some() || model[target].module().is_none();
        references.into_iter().flat_map(targets).filter(is_meant).collect()
    }
}

fn targets(reference: &Reference) -> impl Iterator<Item = UnitId> {
    reference.targets().iter().filter_map(Def::unit)
}

/// Whether two copies of `unit` would be different things to the type checker.
pub fn has_identity(model: &Model, unit: UnitId) -> bool {
    matches!(model[unit].kind, Kind::Struct | Kind::Enum { .. } | Kind::Trait)
}

/// The libraries' types and traits in the head of the impl `unit`; none if it is no impl.
pub fn parts_of_impl(model: &Model, unit: UnitId) -> Vec<UnitId> {
    let Some(head) = model.impl_head(unit) else { return Vec::new() };
    let of_trait = head.of_trait.iter().filter_map(Def::unit);
    let arguments = head.type_arguments.iter().chain(&head.trait_arguments);
    // An inherent impl belongs to its type, whatever the arguments are.
    let arguments =
        arguments.filter(|_| matches!(model[unit].kind, Kind::Impl { of_trait: true, .. }));
    of_trait.chain(head.of_type.iter().chain(arguments).flatten().copied()).collect()
}
