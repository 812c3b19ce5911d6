//! The hint about default features, for a bundle that is too large.

use crate::pipeline::Bundle;
use crate::project::{Crate, CrateId, builtin};

/// None if neither the solution nor a dependency of its own in the bundle has default features on.
pub fn hint(bundle: &Bundle) -> Option<String> {
    let (graph, solution) = (bundle.graph(), &bundle.graph()[CrateId::SOLUTION]);
    // For the built-in snippets there is `--lean`.
    let has_some = |krate: &&Crate| {
        krate.has_default_features()
            && krate.package.name != builtin::PACKAGE
            && solution.dependencies.values().any(|&it| std::ptr::eq(&graph[it], *krate))
    };
    let names = bundle.libraries().filter(has_some).map(|it| format!("`{}`", it.package.name));
    let names = Vec::from_iter(names).join(", ");
    let of_libraries = format!(
        "give {names} `default-features = false` under `[dependencies]`, in Cargo.toml or bundle.toml"
    );
    let way = match (solution.has_default_features(), names.is_empty()) {
        (false, true) => return None,
        (false, false) => of_libraries,
        (true, true) => "pass `--no-default-features`".to_owned(),
        (true, false) => format!("pass `--no-default-features`, or {of_libraries}"),
    };
    Some(format!("it may be smaller without default features: {way}"))
}
