//! A template's import that the solution does not use. It stays, so it must name something, but
//! an empty placeholder will do for a function, a type or a trait, and for all that those reach.

use super::marker::{Marker, Waiter};
use crate::defs::*;
use crate::project::CrateId;

impl Marker<'_> {
    /// Whether `unit` is an import of the solution that can wait until all code is followed.
    pub(super) fn may_be_unused_import(&self, unit: UnitId) -> bool {
        self.roots.whole.is_empty()
            && !self.roots.keeps_crates_whole
            && self.model.crate_of(unit) == CrateId::SOLUTION
            && self.model[unit].import().is_some_and(|it| !it.is_glob)
    }

    pub(super) fn keep_unused_imports(&mut self, imports: Vec<UnitId>) {
        // The expansion of a macro whose calls are not known could use any import.
        self.names_only = self.live.open_macros.is_empty();
        imports.into_iter().for_each(|import| self.keep(import));
        self.run();
        self.names_only = false;
    }

    /// Keeps what the last segment of an import leads to, as a placeholder where one will do.
    pub(super) fn keep_name_of(&mut self, definition: UnitId) {
        let (model, details) = (self.model, &self.model[definition]);
        let is_plain_item = matches!(
            details.kind,
            Kind::Function
                | Kind::Constant
                | Kind::Struct
                | Kind::Enum { .. }
                | Kind::Alias
                | Kind::Trait
        ) && details.parent == Some(model[details.scope].unit)
            && !details.is_nested
            && !details.condition.is_optional
            && model.call_of(definition).is_none();
        let is_public =
            details.is_exposed() || details.node.as_ref().is_some_and(|it| it.is_public());
        if !is_plain_item || !is_public || model.crate_of(definition) == CrateId::SOLUTION {
            return self.mark(definition);
        }
        self.live.placeholders.insert(definition);
        self.mark(model[details.scope].unit);
        // Whatever hides this name from a glob is needed as much as if it were live.
        let waiting = self.waiting.get(&definition).cloned().unwrap_or_default();
        for waiter in waiting {
            if let Waiter::Shadow(binding) = waiter {
                self.mark(binding);
            }
        }
    }
}
