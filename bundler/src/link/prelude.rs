//! Keeps the snippets' prelude from supplying a name for which it has given way to another glob.

use super::Linker;
use super::glob_filters::blank;
use crate::base::name::{absolute_path, spelled};
use crate::defs::*;
use crate::syntax::generate::{self, code};
use quote::quote;

impl Linker<'_> {
    /// A private namesake in the prelude does that, and spares the solution an edit. But if other
    /// code takes the name from the prelude, the one glob needs a filter, which is returned.
    pub(super) fn hide_yielded_names(&mut self) -> Vec<(UnitId, Key)> {
        let (model, live, mut filters) = (self.model, self.live, Vec::new());
        for &Yielded { glob, prelude, key, definition } in &live.yielded {
            let is_printed = live.has(definition) || live.placeholders.contains(&definition);
            if !is_printed || !live.has(glob) {
                continue;
            }
            if self.is_taken_from(prelude, key) {
                filters.push((glob, key));
                continue;
            }
            let items = self.changes.additions.in_modules.entry(prelude).or_default();
            items.insert(generate::lines(blank(key)));
            // Its methods stay in scope.
            if matches!(model[definition].kind, Kind::Trait) {
                let home = self.layout.place_of(model, model[definition].scope);
                let (home, name) =
                    (code(absolute_path(&home)), code(spelled(model[definition].name)));
                items.insert(generate::lines(quote!(pub use #home::#name as _;)));
            }
        }
        filters
    }

    fn is_taken_from(&self, prelude: ScopeId, key: Key) -> bool {
        let (model, live) = (self.model, self.live);
        let facts = live.units.iter().flat_map(|&unit| live.facts(model, unit));
        let mut lookups = facts.flat_map(|it| &it.references).flat_map(Reference::lookups);
        lookups.any(|(sought, found)| sought == key && model.prelude_behind(found) == Some(prelude))
    }
}
