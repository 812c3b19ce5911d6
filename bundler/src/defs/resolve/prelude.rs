//! The snippets' prelude gives way to any other glob, as std's does.
//!
//! ```text
//! use algo::*;
//! use snippets::prelude::*; // `is_prime` is that of `algo`, if it has one
//! ```

use super::found::{Def, Found, Key, Namespace, Owner};
use crate::base::name::Name;
use crate::base::std_names;
use crate::defs::{Model, ScopeId, UnitId};
use crate::project::{CrateId, builtin};

/// What the prelude would have supplied.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Yielded {
    /// The glob that leads to the prelude, in the scope that has the other glob too.
    pub glob: UnitId,
    pub prelude: ScopeId,
    pub key: Key,
    pub definition: UnitId,
}

/// A name in a module of a crate that is left to the judge.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ForeignName {
    pub krate: CrateId,
    /// Its path, from the crate's name on.
    pub module: Name,
    pub namespace: Namespace,
    pub name: Name,
}

impl Model {
    /// The snippets' prelude, if `found` comes through it.
    pub fn prelude_behind(&self, found: &Found) -> Option<ScopeId> {
        let globs = found.via.iter().filter(|&&it| self[it].is_glob());
        globs.map(|&it| self[it].scope).find(|&module| {
            self[self[module].unit].name == builtin::PRELUDE
                && self.graph[self[module].krate].package.name == builtin::PACKAGE
        })
    }

    /// Adds `ours`, which came through the prelude, to what the `other` globs of its scope supply.
    pub(super) fn add_from_prelude(&self, key: Key, ours: &Found, other: &mut Found) {
        let mut is_taken = other.is_final && other.defs != ours.defs;
        for &glob in other.unknown_sources.iter().filter(|&&it| self[it].is_glob()) {
            for def in self.resolve_import(glob, Namespace::Type).targets() {
                match *def {
                    Def::Foreign(Owner::Std, module) => {
                        is_taken |= std_names::is_namesake_of_a_snippets(module, key.0)
                    }
                    Def::Foreign(Owner::Judge(krate), module) => {
                        let name = ForeignName { krate, module, namespace: key.1, name: key.0 };
                        match self.options.foreign_names.contains(&name) {
                            true => is_taken = true,
                            false => other.contested.push(name),
                        }
                    }
                    Def::Unit(_) | Def::Variant(..) => {}
                }
            }
        }
        match self.prelude_behind(ours).filter(|_| is_taken) {
            Some(prelude) => {
                let yielded = |definition| Yielded { glob: ours.via[0], prelude, key, definition };
                other.yielded.extend(ours.defs.iter().filter_map(Def::unit).map(yielded));
                other.contested.clear();
            }
            None => other.add(ours),
        }
    }
}
