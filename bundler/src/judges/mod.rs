//! What each online judge compiles with and accepts.

mod listing;
mod size;
mod target;

pub use size::SizeLimit;
pub use target::Target;

use crate::base::edition::Edition;
use crate::base::error::{Error, Result, did_you_mean};
use crate::compiler::Version;
use crate::project::{Crate, CrateGraph, CrateId, Package, Provenance, Source};
use semver::VersionReq;
use serde::Deserialize;
use size::Unit;
use std::collections::BTreeMap;
use std::num::NonZeroU32;

const BUILT_IN: &str = include_str!("../../judges.toml");

/// A judge's profile. A field is None if that fact is not known.
#[derive(Clone, Default, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub struct Judge {
    #[serde(skip)]
    pub name: String,
    rust: Option<String>,
    #[serde(
        default,
        alias = "edition",
        deserialize_with = "crate::project::manifest::one_or_many"
    )]
    pub editions: Option<Vec<Edition>>,
    limit: Option<usize>,
    unit: Option<Unit>,
    crlf: Option<bool>,
    main: Option<bool>,
    pub flags: Option<Vec<String>>,
    pub system: Option<System>,
    /// In MB.
    pub stack: Option<NonZeroU32>,
    /// Whether its usual comparison does.
    pub ignore_case: Option<bool>,
    /// Whether that comparison applies a tolerance to whole numbers too.
    pub tolerant_integers: Option<bool>,
    /// The domains of its problems' pages.
    hosts: Option<Vec<String>>,
    /// The Rust items that it adds to a submission.
    pub supplies: Option<String>,
    crates: Option<BTreeMap<String, JudgeCrate>>,
    basis: Option<String>,
    #[serde(default)]
    basis_of: BTreeMap<String, String>,
}

#[derive(Clone, Copy, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum System {
    Linux,
    Windows,
}

#[derive(Clone, Deserialize)]
#[serde(
    untagged,
    deny_unknown_fields,
    expecting = "expected a version such as \"0.8\", or a table with `version`, `lib` and `features`"
)]
pub enum JudgeCrate {
    Version(VersionReq),
    Detailed {
        version: VersionReq,
        /// What code calls it, if not by the package's name.
        lib: Option<String>,
        #[serde(default)]
        features: Vec<String>,
    },
}

impl JudgeCrate {
    pub fn version(&self) -> &VersionReq {
        let (Self::Version(version) | Self::Detailed { version, .. }) = self;
        version
    }

    pub fn features(&self) -> &[String] {
        if let Self::Detailed { features, .. } = self { features } else { &[] }
    }

    fn library<'a>(&'a self, package: &'a str) -> &'a str {
        if let Self::Detailed { lib: Some(lib), .. } = self { lib } else { package }
    }
}

/// A judge that pins one release still suits a project with a compatible one.
fn is_compatible(theirs: &VersionReq, ours: &semver::Version) -> bool {
    match &theirs.comparators[..] {
        [pin] if pin.op == semver::Op::Exact => {
            pin.major == ours.major
                && (ours.major > 0 || pin.minor.is_none_or(|it| it == ours.minor))
        }
        _ => theirs.matches(ours),
    }
}

pub struct Judges(BTreeMap<String, Judge>);

impl Judges {
    /// The built-in profiles, changed or added to by each of `overrides` in turn.
    pub fn new<'a>(overrides: impl Iterator<Item = (&'a String, &'a Judge)>) -> Result<Self> {
        let mut judges: BTreeMap<String, Judge> = toml::from_str(BUILT_IN)
            .map_err(|cause| Error::new(format!("the built-in judges are not valid: {cause}")))?;
        for (name, changes) in overrides {
            judges.entry(name.to_lowercase()).or_default().change(changes.clone());
        }
        judges.iter_mut().for_each(|(name, judge)| judge.name.clone_from(name));
        Ok(Self(judges))
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.0.keys().map(String::as_str)
    }

    pub fn get(&self, name: &str) -> Result<&Judge> {
        self.0.get(&name.to_lowercase()).ok_or_else(|| {
            let guess = did_you_mean(name, self.names());
            Error::usage(format!("there is no judge `{name}`"))
                .help(format!("{guess}`bundle judges` lists them; bundle.toml can add one"))
        })
    }

    /// The judge whose problems are at `host`, which is in lower case.
    pub fn at_host(&self, host: &str) -> Option<&Judge> {
        let covers = |domain: &String| {
            host.strip_suffix(&domain.to_lowercase())
                .is_some_and(|it| it.is_empty() || it.ends_with('.'))
        };
        self.0.values().find(|judge| judge.hosts.iter().flatten().any(covers))
    }

    /// The package and library names of the crate that the user calls `name`, as far as any judge tells.
    pub fn crate_names<'a>(&'a self, name: &'a str) -> (&'a str, &'a str) {
        let crates = self.0.values().flat_map(|judge| judge.crates.iter().flatten());
        let mut names = crates.map(|(package, krate)| (package.as_str(), krate.library(package)));
        let is_meant = |known: &str| known.replace('-', "_") == name.replace('-', "_");
        names
            .find(|(package, library)| is_meant(package) || is_meant(library))
            .unwrap_or((name, name))
    }
}

impl Judge {
    fn change(&mut self, mut changes: Self) {
        let basis = changes.basis.take().unwrap_or_else(|| "bundle.toml".to_owned());
        macro_rules! take {
            ($($fact:ident)*) => {$(
                if changes.$fact.is_some() {
                    self.$fact = changes.$fact;
                    self.basis_of.insert(stringify!($fact).to_owned(), basis.clone());
                }
            )*};
        }
        take!(rust editions limit unit crlf main flags system stack supplies crates);
        take!(ignore_case tolerant_integers hosts);
        self.basis_of.append(&mut changes.basis_of);
    }

    /// Where the fact with this key comes from, and when.
    pub fn basis(&self, key: &str) -> Option<&str> {
        self.basis_of.get(key).or(self.basis.as_ref()).map(String::as_str)
    }

    pub fn version(&self) -> Option<Version> {
        Version::parse(self.rust.as_ref()?)
    }

    /// Its operating system, as `target_os` spells it.
    pub fn os(&self) -> Option<&'static str> {
        self.system.map(|system| match system {
            System::Linux => "linux",
            System::Windows => "windows",
        })
    }

    pub fn wants_main(&self) -> bool {
        self.main != Some(false)
    }

    pub fn offered(&self, package: &str) -> Option<&JudgeCrate> {
        self.crates.as_ref()?.get(package)
    }

    /// Leaves its crates to the judge, but for `inlined`. A crate of the user's own that shares a name is still inlined.
    pub fn exclude_crates(&self, graph: &mut CrateGraph, inlined: &[CrateId]) {
        for (package, offered) in self.crates.iter().flatten() {
            let namesakes: Vec<_> =
                graph.ids().skip(1).filter(|&id| graph[id].package.name == *package).collect();
            for &id in &namesakes {
                if graph[id].package.provenance != Provenance::Local && !inlined.contains(&id) {
                    graph[id].source = Source::Excluded;
                }
            }
            match namesakes.iter().find(|&&id| graph[id].is_excluded()) {
                Some(&id) => graph.offer_to_loose_code(id),
                None if namesakes.is_empty() => {
                    graph.add_excluded(package, offered.library(package))
                }
                None => {}
            }
        }
    }

    /// What may go wrong with the crates that a bundle expects this judge to have: a line for
    /// those of another version, and a line for those that it lacks.
    pub fn warnings_for(&self, crates: &[Crate]) -> Vec<String> {
        let (mut used, mut offered, mut lacking) = (Vec::new(), Vec::new(), Vec::new());
        for Package { name, version, .. } in crates.iter().map(|krate| &krate.package) {
            match (self.offered(name).map(JudgeCrate::version), version) {
                (Some(theirs), Some(ours)) if !is_compatible(theirs, ours) => {
                    used.push(format!("`{name}` {ours}"));
                    offered
                        .push((name, theirs.to_string().trim_start_matches(['^', '=']).to_owned()));
                }
                (None, _) if self.crates.is_some() => lacking.push(format!("`{name}`")),
                _ => {}
            }
        }
        let judge = &self.name;
        let versions = match &offered[..] {
            [] => None,
            [(_, theirs)] => Some(format!("{theirs}, which is not compatible with it")),
            _ => {
                let theirs =
                    Vec::from_iter(offered.iter().map(|(name, it)| format!("`{name}` {it}")));
                Some(format!("{}, which are not compatible with them", theirs.join(", ")))
            }
        };
        let versions = versions.map(|theirs| {
            format!("the project uses {}, but {judge} has {theirs}", used.join(", "))
        });
        let (verb, pronoun) = if lacking.len() == 1 { ("is", "it") } else { ("are", "them") };
        let lacks = (!lacking.is_empty()).then(|| {
            format!(
                "{} {verb} left to the judge, but {judge} is not known to have {pronoun}",
                lacking.join(", ")
            )
        });
        versions.into_iter().chain(lacks).collect()
    }

    pub fn size_limit(&self) -> Option<SizeLimit> {
        self.limit.map(|amount| SizeLimit {
            amount,
            unit: self.unit.unwrap_or_default(),
            crlf: self.crlf == Some(true),
        })
    }
}
