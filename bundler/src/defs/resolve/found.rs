//! The answer to a lookup.

use crate::base::name::Name;
use crate::defs::{ForeignName, ScopeId, Shadow, UnitId, Yielded};
use crate::project::CrateId;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Namespace {
    Type,
    Value,
    Macro,
}

impl Namespace {
    pub const ALL: [Self; 3] = [Self::Type, Self::Value, Self::Macro];
}

/// A name in one namespace.
pub type Key = (Name, Namespace);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Def {
    Unit(UnitId),
    Variant(UnitId, Name),
    /// Something whose source is not bundled, and its path from the crate's name on.
    Foreign(Owner, Name),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Owner {
    Std,
    /// A crate that is left to the judge.
    Judge(CrateId),
}

impl Def {
    pub fn unit(&self) -> Option<UnitId> {
        match *self {
            Self::Unit(unit) | Self::Variant(unit, _) => Some(unit),
            Self::Foreign(..) => None,
        }
    }
}

#[derive(Clone, Default)]
pub struct Found {
    /// More than one where `cfg` leaves it open.
    pub defs: Vec<Def>,
    /// The globs that the name comes through, each followed by the binding that it leads to.
    pub via: Vec<UnitId>,
    /// Foreign globs and unexpanded calls that may supply the name, with the globs that lead to them.
    pub unknown_sources: Vec<UnitId>,
    pub shadows: Vec<Shadow>,
    pub yielded: Vec<Yielded>,
    /// Where it is from the snippets' prelude: the names that would win, if a judge's crate had them.
    pub contested: Vec<ForeignName>,
    /// Whether it surely hides the same name further out.
    pub is_final: bool,
}

impl Found {
    pub(in crate::defs) fn of(defs: Vec<Def>) -> Self {
        Self { is_final: !defs.is_empty(), defs, ..Self::default() }
    }

    pub(super) fn add(&mut self, other: &Found) {
        union(&mut self.defs, &other.defs);
        union(&mut self.via, &other.via);
        union(&mut self.unknown_sources, &other.unknown_sources);
        union(&mut self.shadows, &other.shadows);
        union(&mut self.yielded, &other.yielded);
        union(&mut self.contested, &other.contested);
        self.is_final |= other.is_final;
    }

    pub(super) fn is_empty(&self) -> bool {
        self.defs.is_empty() && self.unknown_sources.is_empty() && self.shadows.is_empty()
    }

    /// Adds what `glob` has led to.
    pub(super) fn add_through(&mut self, glob: UnitId, is_optional: bool, other: &Found) {
        self.via.extend((!other.defs.is_empty()).then_some(glob));
        self.unknown_sources.extend((!other.unknown_sources.is_empty()).then_some(glob));
        let was_final = self.is_final;
        self.add(other);
        self.is_final = was_final || other.is_final && !is_optional;
    }
}

fn union<T: Copy + PartialEq>(all: &mut Vec<T>, more: &[T]) {
    for item in more {
        if !all.contains(item) {
            all.push(*item);
        }
    }
}

/// The innermost module that holds all who must be able to see a name; None for another crate.
pub(super) type Viewer = Option<ScopeId>;
