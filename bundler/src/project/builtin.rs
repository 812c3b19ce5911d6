//! The built-in snippets: an ordinary crate whose files are in the binary.

use super::{Crate, CrateGraph, CrateId, Package, Source};
use std::path::Path;

pub const PACKAGE: &str = "snipbundle-snippets";
pub const LIBRARY: &str = "snippets";
pub const LICENSE: &str = "CC0-1.0";
pub const VERSION: &str = env!("CARGO_PKG_VERSION");
/// The feature that puts the fast kernels behind the plain algorithms.
pub const TUNED: &str = "tuned";
/// The module that re-exports every snippet, and is none itself.
pub const PRELUDE: &str = "prelude";
/// The root file, as errors name it.
pub const ROOT: &str = "<snippets>/lib.rs";

/// Each file's path below the root file's folder, and its text.
pub const FILES: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/snippets.rs"));

/// The text of the embedded file at `path`, which lies beside [`ROOT`].
pub fn file(path: &Path) -> Option<&'static str> {
    let name = path.strip_prefix(Path::new(ROOT).parent()?).ok()?.to_str()?.replace('\\', "/");
    FILES.iter().find(|(file, _)| name == *file).map(|(_, text)| *text)
}

/// Makes the snippets available to the solution. A project's own copy of them comes first.
pub fn add_to(graph: &mut CrateGraph) -> CrateId {
    if let Some(copy) = graph.ids().skip(1).find(|&id| graph[id].package.name == PACKAGE) {
        graph[copy].edition = None;
        return copy;
    }
    graph.add(Crate {
        name: LIBRARY,
        package: Package {
            name: PACKAGE.to_owned(),
            version: VERSION.parse().ok(),
            license: Some(LICENSE.to_owned()),
            ..Package::default()
        },
        source: Source::Builtin,
        features: [TUNED.to_owned()].into(),
        ..Crate::default()
    })
}

/// Turns the kernels of the snippets in `graph` on or off.
pub fn set_tuned(graph: &mut CrateGraph, is_tuned: bool) {
    for snippets in graph.crates.iter_mut().filter(|krate| krate.package.name == PACKAGE) {
        if is_tuned {
            snippets.features.insert(TUNED.to_owned());
        } else {
            snippets.features.remove(TUNED);
        }
    }
}
