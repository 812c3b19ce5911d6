//! The names that crates and exported macros get in a bundle's root.
//!
//! A solution that was edited for an earlier bundle uses these names, so they are part of the
//! bundle format, and depend on the crate graph alone.

use crate::base::syntax::Name;
use crate::project::{CrateGraph, CrateId};
use smol_str::format_smolstr;

const DISPLACED: &str = "_crate";

/// Each crate's name: what the solution calls it, or its own, numbered if another has that.
pub fn bases(graph: &CrateGraph) -> Vec<Name> {
    let direct = &graph[CrateId::SOLUTION].dependencies;
    let mut bases = vec![Name::default(); graph.crates.len()];
    for (name, krate) in direct {
        bases[krate.0] = name.clone();
    }
    for krate in graph.ids().skip(1).filter(|krate| !direct.values().any(|other| other == krate)) {
        let own = &graph[krate].name;
        let mut candidates =
            [own.clone()].into_iter().chain((2..).map(|number| format_smolstr!("{own}_{number}")));
        bases[krate.0] = candidates.find(|name| !bases.contains(name)).unwrap_or_default();
    }
    bases
}

/// The module of a crate whose name the solution uses for something else.
pub fn displaced(base: &str) -> Name {
    format_smolstr!("{base}{DISPLACED}")
}

pub fn exported(base: &str, path: &[Name]) -> Name {
    format_smolstr!("__{base}__{}", path.join("__"))
}

/// The crate, and the exported macro if any, that `name` is in a bundle's root.
pub fn meaning(graph: &CrateGraph, name: &str) -> Option<(CrateId, Option<Name>)> {
    graph.ids().zip(bases(graph)).skip(1).find_map(|(krate, base)| {
        if name == base || name.strip_suffix(DISPLACED) == Some(&base) {
            return Some((krate, None));
        }
        name.strip_prefix(exported(&base, &[]).as_str())
            .map(|exported| (krate, Some(exported.into())))
    })
}
