//! What the `cfg`s around a unit leave open.

use super::attributes::Attributes;
use super::systems::Systems;
use crate::base::name::{Name, intern};

/// When a unit exists, as far as only the judge can tell.
#[derive(Clone, Copy)]
pub struct Condition {
    pub systems: Systems,
    /// Whether it exists on every judge.
    pub is_certain: bool,
    /// Whether its scope can exist without it.
    pub is_optional: bool,
    /// The predicate of its own `cfg`s.
    pub own: Option<Name>,
    /// The predicate that its text lacks: that of the calls it comes from, or of its choice of file.
    pub added: Option<Name>,
}

impl Condition {
    pub(in crate::defs) fn always(systems: Systems) -> Self {
        Self { systems, is_certain: true, is_optional: false, own: None, added: None }
    }

    /// Whether `other` has predicates, and these are the same.
    pub(in crate::defs) fn has_predicates_of(self, other: Self) -> bool {
        other.own.or(other.added).is_some() && (self.own, self.added) == (other.own, other.added)
    }

    /// The condition of what is inside a module, impl or trait with this one.
    pub(in crate::defs) fn inside(self) -> Self {
        Self { is_optional: false, own: None, added: None, ..self }
    }

    pub(in crate::defs) fn with(self, attributes: &Attributes) -> Self {
        let is_open = attributes.guard.is_some();
        Self {
            systems: attributes.systems,
            is_certain: self.is_certain && !is_open,
            is_optional: self.is_optional || is_open,
            own: attributes.guard,
            added: self.added,
        }
    }

    /// The condition of what stands in for a unit with this one, if `guard` holds.
    pub(in crate::defs) fn passed_on(self, guard: Option<Name>) -> Self {
        Self {
            is_certain: self.is_certain && guard.is_none(),
            is_optional: self.is_optional || guard.is_some(),
            own: None,
            added: super::all([self.added, self.own, guard].into_iter().flatten())
                .as_deref()
                .map(intern),
            ..self
        }
    }
}
