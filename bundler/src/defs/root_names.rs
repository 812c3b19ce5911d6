//! The names that crates and exported macros get in a bundle's root.
//!
//! A solution that was edited for an earlier bundle uses these names, so they are part of the
//! bundle format, and depend on the crate graph alone.

use crate::base::name::{Name, intern};
use crate::project::{CrateGraph, CrateId};

const DISPLACED: &str = "_crate";

/// Each crate's name: what the solution calls it, or its own, numbered if another has that.
pub fn bases(graph: &CrateGraph) -> Vec<Name> {
    let direct = &graph[CrateId::SOLUTION].dependencies;
    let mut bases = vec![Name::default(); graph.crates.len()];
    for (name, krate) in direct {
        bases[krate.0] = *name;
    }
    for krate in graph.ids().skip(1).filter(|krate| !direct.values().any(|other| other == krate)) {
        let own = &graph[krate].name;
        let mut candidates =
            [*own].into_iter().chain((2..).map(|number| intern(&format!("{own}_{number}"))));
        bases[krate.0] = candidates.find(|name| !bases.contains(name)).unwrap_or_default();
    }
    bases
}

/// The module of a crate whose name the solution uses for something else.
pub fn displaced(base: &str) -> Name {
    intern(&format!("{base}{DISPLACED}"))
}

pub fn exported(base: &str, path: &[Name]) -> Name {
    intern(&format!("__{base}__{}", path.join("__")))
}

/// A name for a crate that no item of a solution hides. It is respelled before it is printed.
pub fn unhidden(base: &str) -> Name {
    exported(base, &[])
}

/// The crate, and the exported macro if any, that `name` is in a bundle's root.
pub fn meaning(bases: &[Name], name: &str) -> Option<(CrateId, Option<Name>)> {
    (0..).map(CrateId).zip(bases.iter().copied()).skip(1).find_map(|(krate, base)| {
        if name == base || name.strip_suffix(DISPLACED) == Some(base) || name == unhidden(base) {
            return Some((krate, None));
        }
        name.strip_prefix(exported(base, &[])).map(|exported| (krate, Some(intern(exported))))
    })
}
