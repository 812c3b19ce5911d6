//! Looks for a default feature without which a bundle would fit.

use crate::cli::verify;
use crate::compiler::TypeCheck;
use crate::judges::SizeLimit;
use crate::pipeline::{self, Bundle, Job};
use crate::project::{CrateId, builtin, defaults};

/// Each is a whole bundling.
const MAX_TRIALS: usize = 12;

/// Default features that the solution does not need.
pub struct Needless {
    krate: CrateId,
    features: Vec<String>,
    /// The crate's other default features.
    kept: Vec<String>,
    /// The size of the bundle without `features`.
    size: usize,
}

/// Tries the solution's own features, and then those of its dependencies: all of a crate's, and then each.
pub fn find(job: &Job, bundle: &Bundle, limit: SizeLimit) -> Option<Needless> {
    let (graph, mut trials) = (bundle.graph(), 0..MAX_TRIALS);
    // For the built-in snippets there is `--lean`.
    let is_bundled = |&id: &CrateId| {
        graph[id].package.name != builtin::PACKAGE
            && bundle.libraries().any(|it| std::ptr::eq(it, &graph[id]))
    };
    let dependencies = graph[CrateId::SOLUTION].dependencies.values().copied().filter(is_bundled);
    [CrateId::SOLUTION].into_iter().chain(dependencies).find_map(|krate| {
        let all = graph[krate].default_features();
        let mut without = |features: &[String]| {
            trials.next()?;
            let kept = Vec::from_iter(all.iter().filter(|it| !features.contains(it)).cloned());
            let smaller =
                pipeline::bundle(job, defaults::with_defaults_cut(graph, krate, &kept)).ok()?;
            let size = limit.measure(&smaller.text);
            let compiles = || {
                matches!(
                    verify::type_check(job, &smaller),
                    TypeCheck::Passed | TypeCheck::NotChecked(_)
                )
            };
            let fits = limit.allows(size);
            let needless = Needless { krate, features: features.to_vec(), kept, size };
            (!fits || smaller.has_main == bundle.has_main && compiles()).then_some((fits, needless))
        };
        let with_none = if all.is_empty() { return None } else { without(&all) };
        if matches!(with_none, Some((false, _))) {
            return None;
        }
        let singles = all.chunks(1).filter(|_| all.len() > 1).filter_map(without);
        singles.chain(with_none).find(|(fits, _)| *fits).map(|(_, needless)| needless)
    })
}

impl Needless {
    /// Names the features, and says how to turn them off.
    pub fn advice(&self, bundle: &Bundle, limit: SizeLimit) -> String {
        let Self { krate, features, kept, size } = self;
        let names = Vec::from_iter(features.iter().map(|it| format!("`{it}`"))).join(", ");
        let (plural, package) =
            (if features.len() == 1 { "" } else { "s" }, &bundle.graph()[*krate].package.name);
        let way = match (*krate == CrateId::SOLUTION, &kept[..]) {
            (true, []) => "pass `--no-default-features`".to_owned(),
            (true, _) => format!("pass `--no-default-features --features {}`", kept.join(",")),
            (false, []) => "give it `default-features = false` in Cargo.toml".to_owned(),
            (false, _) => format!(
                "in Cargo.toml, give it `default-features = false` and add {kept:?} to its `features`"
            ),
        };
        format!(
            "it fits without the default feature{plural} {names} of `{package}` ({size} {}); {way}",
            limit.unit
        )
    }
}
