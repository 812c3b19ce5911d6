//! Where a bundle will be compiled: in which editions, and how.

use super::{Judge, System};
use crate::base::edition::Edition;
use crate::compiler::{Claim, Dependency, Origin, Recipe};
use crate::project::{Crate, Provenance};
use semver::VersionReq;

/// For a judge whose flags are not known: every judge optimises.
const USUAL_FLAG: &str = "-O";
/// What a judge without `main` adds, unless its profile says.
const USUAL_ITEMS: &str = "pub struct Solution;";

/// What the user has said of the place where the bundle goes.
pub struct Target {
    pub judge: Option<Judge>,
    /// Overrides the judge's editions and the solution's own.
    pub edition: Option<Edition>,
}

impl Target {
    /// The editions that the bundle may be compiled in, given the solution's own; empty if any.
    pub fn editions(&self, own: Option<Edition>) -> Vec<Edition> {
        let accepted =
            self.judge.as_ref().and_then(|judge| judge.editions.clone()).unwrap_or_default();
        match (self.edition, own) {
            (Some(chosen), _) => vec![chosen],
            (None, Some(own)) if accepted.is_empty() => {
                let version = self.judge.as_ref().and_then(Judge::version);
                vec![version.map_or(own, |version| own.min(version.newest_edition()))]
            }
            (None, Some(own)) if accepted.contains(&own) => vec![own],
            (None, Some(own)) => accepted
                .into_iter()
                .min_by_key(|&edition| (edition as u16).abs_diff(own as u16))
                .into_iter()
                .collect(),
            (None, None) => accepted,
        }
    }

    /// How to compile a bundle that leaves `excluded` to the judge.
    pub fn recipe(&self, editions: &[Edition], excluded: &[Crate]) -> Recipe {
        let judge = self.judge.as_ref();
        Recipe {
            folder: None,
            editions: editions.to_vec(),
            flags: judge
                .and_then(|judge| judge.flags.clone())
                .unwrap_or(vec![USUAL_FLAG.to_owned()]),
            crates: excluded.iter().map(|krate| dependency(krate, judge)).collect(),
            supplied: judge.and_then(|judge| {
                judge.supplies.clone().or((!judge.wants_main()).then(|| USUAL_ITEMS.to_owned()))
            }),
            rust: judge.and_then(|judge| {
                let version = judge.version()?;
                Some(claim(judge, "rust", version, &format!("has Rust {version}"), "\"1.N\""))
            }),
            windows: judge
                .filter(|judge| judge.system == Some(System::Windows))
                .map(|judge| claim(judge, "system", (), "compiles for Windows", "\"linux\"")),
        }
    }
}

fn claim<T>(judge: &Judge, key: &str, value: T, predicate: &str, example: &str) -> Claim<T> {
    let (name, basis) = (&judge.name, judge.basis(key).unwrap_or("undated"));
    Claim {
        value,
        statement: format!("{name} {predicate} ({basis})"),
        remedy: format!(
            "if the judge has changed, put `{key} = {example}` under \
             `[judges.{name}]` in bundle.toml"
        ),
    }
}

/// The judge's version of `krate` if that is known, and else the project's.
fn dependency(krate: &Crate, judge: Option<&Judge>) -> Dependency {
    let package = &krate.package;
    let offered = judge.and_then(|judge| judge.offered(&package.name));
    let origin = match (offered, &package.version, &package.folder) {
        (Some(offered), ..) => Origin::Registry(offered.version().clone()),
        (None, Some(version), _) if package.provenance == Provenance::Registry => {
            Origin::Registry(format!("={version}").parse().unwrap_or_default())
        }
        (None, _, Some(folder)) => Origin::Folder(folder.clone()),
        _ => Origin::Registry(VersionReq::STAR),
    };
    let features = match offered {
        Some(offered) => offered.features().to_vec(),
        None => krate.features.iter().cloned().collect(),
    };
    Dependency { package: package.name.clone(), origin, features }
}
