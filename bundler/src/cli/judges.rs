//! What each online judge compiles with and accepts.

use super::pipeline::Bundle;
use crate::base::edition::Edition;
use crate::base::error::{Error, Result, did_you_mean};
use crate::base::text::lexer;
use crate::compiler::Version;
use crate::project::{Crate, CrateGraph, Provenance, Source};
use semver::VersionReq;
use serde::Deserialize;
use std::collections::BTreeMap;
use std::fmt;

const BUILT_IN: &str = include_str!("../../judges.toml");
/// How many parts of a bundle the error for its size names.
const LARGEST_PARTS: usize = 5;

/// A fact that is None is not known.
#[derive(Clone, Default, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub struct Judge {
    #[serde(skip)]
    pub name: String,
    rust: Option<String>,
    #[serde(default, alias = "edition", deserialize_with = "crate::cli::config::one_or_many")]
    pub editions: Option<Vec<Edition>>,
    limit: Option<usize>,
    unit: Option<Unit>,
    main: Option<bool>,
    pub flags: Option<Vec<String>>,
    pub system: Option<System>,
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

#[derive(Clone, Copy, Default, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Unit {
    #[default]
    Bytes,
    Characters,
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
        take!(rust editions limit unit main flags system supplies crates);
        self.basis_of.append(&mut changes.basis_of);
    }

    /// Where the fact with this key comes from, and when.
    pub fn basis(&self, key: &str) -> Option<&str> {
        self.basis_of.get(key).or(self.basis.as_ref()).map(String::as_str)
    }

    pub fn version(&self) -> Option<Version> {
        Version::parse(self.rust.as_ref()?)
    }

    pub fn wants_main(&self) -> bool {
        self.main != Some(false)
    }

    pub fn offered(&self, package: &str) -> Option<&JudgeCrate> {
        self.crates.as_ref()?.get(package)
    }

    /// Leaves its crates to the judge. A crate of the user's own that shares a name is still inlined.
    pub fn exclude_crates(&self, graph: &mut CrateGraph) {
        for (package, offered) in self.crates.iter().flatten() {
            let namesakes: Vec<_> =
                graph.ids().skip(1).filter(|&id| graph[id].package.name == *package).collect();
            for &id in &namesakes {
                if graph[id].package.provenance != Provenance::Local {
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

    /// What may go wrong with a crate that a bundle expects this judge to have.
    pub fn warning_for(&self, krate: &Crate) -> Option<String> {
        let (judge, package) = (&self.name, &krate.package.name);
        match (self.offered(package).map(JudgeCrate::version), &krate.package.version) {
            (Some(offered), Some(used)) if !offered.matches(used) => {
                let offered = offered.to_string().replace('^', "");
                Some(format!(
                    "the project uses `{package}` {used}, but {judge} has {offered}, which is not compatible with it"
                ))
            }
            (None, _) if self.crates.is_some() => Some(format!(
                "`{package}` is left to the judge, but {judge} is not known to have it"
            )),
            _ => None,
        }
    }

    /// `with` gives the bundle that some more flags would make, if they are of any use.
    pub fn check_size(
        &self,
        bundle: &Bundle,
        with: impl Fn(&[Remedy]) -> Option<String>,
    ) -> Result<()> {
        use Remedy::*;
        let unit = self.unit.unwrap_or_default();
        let size = unit.measure(&bundle.text);
        let Some(limit) = self.limit.filter(|&limit| size > limit) else { return Ok(()) };
        let tiers: [&[&[Remedy]]; 4] = [
            &[&[Prune], &[Lean]],
            &[&[Prune, Lean]],
            &[&[Minify]],
            &[&[Prune, Minify], &[Lean, Minify], &[Prune, Lean, Minify]],
        ];
        let (mut fitting, mut smallest) = (Vec::new(), None::<(usize, String)>);
        for (number, tier) in tiers.into_iter().enumerate() {
            // Minifying costs no compiler run, so it is always worth a word.
            for remedies in
                tier.iter().filter(|_| fitting.is_empty() || number == 2).collect::<Vec<_>>()
            {
                let Some(size) = with(remedies).map(|text| unit.measure(&text)) else { continue };
                let flags = remedies.iter().map(|it| it.flag()).collect::<Vec<_>>().join(" ");
                fitting.extend((size <= limit).then(|| format!("`{flags}` ({size} {unit})")));
                smallest = smallest.into_iter().chain([(size, flags)]).min();
            }
        }
        let help = match (fitting.join(", or "), smallest) {
            (ways, _) if ways.contains(Minify.flag()) => {
                format!("it fits with {ways}; some contests forbid minified code")
            }
            (ways, _) if !ways.is_empty() => format!("it fits with {ways}"),
            (_, Some((size, flags))) => format!(
                "even with `{flags}` it would be {size} {unit}, which does not fit; use less library code"
            ),
            (_, None) => "no flag makes it smaller; use less library code".to_owned(),
        };
        Err(Error::new(format!(
            "the bundle is {size} {unit}, over the limit of {limit} on {}",
            self.name
        ))
        .note(format!(
            "the largest parts, in bytes: {}",
            bundle.stats.largest(LARGEST_PARTS).join(", ")
        ))
        .help(help))
    }
}

/// A flag that makes a bundle smaller.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Remedy {
    Prune,
    Lean,
    Minify,
}

impl Remedy {
    fn flag(self) -> &'static str {
        match self {
            Self::Prune => "--prune",
            Self::Lean => "--lean",
            Self::Minify => "--minify",
        }
    }
}

impl Unit {
    fn measure(self, text: &str) -> usize {
        match self {
            Self::Bytes => text.len(),
            Self::Characters => text.chars().count(),
        }
    }
}

impl fmt::Display for Unit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Bytes => "bytes",
            Self::Characters => "characters",
        })
    }
}

impl fmt::Display for System {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Linux => "linux",
            Self::Windows => "windows",
        })
    }
}

/// The structs and enums that `items` define.
fn type_names(items: &str) -> Vec<String> {
    let Ok(lexed) = lexer::lex(items) else { return Vec::new() };
    let names = (0..lexed.tokens.len())
        .filter(|&index| matches!(lexed.before(index, 1), "struct" | "enum"));
    names.map(|index| lexed.word(index).to_owned()).collect()
}

impl fmt::Display for Judges {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for judge in self.0.values() {
            let list = |items: Vec<String>| {
                if items.is_empty() { "none".to_owned() } else { items.join(", ") }
            };
            let versioned = |(name, krate): (&String, &JudgeCrate)| {
                format!("{name} {}", krate.version()).replace('^', "").replace(" *", "")
            };
            let facts = [
                ("rust", judge.rust.clone()),
                (
                    "editions",
                    judge
                        .editions
                        .as_ref()
                        .map(|editions| list(editions.iter().map(ToString::to_string).collect())),
                ),
                (
                    "limit",
                    judge.limit.map(|limit| format!("{limit} {}", judge.unit.unwrap_or_default())),
                ),
                ("flags", judge.flags.as_ref().map(|flags| flags.join(" "))),
                ("system", judge.system.map(|system| system.to_string())),
                ("supplies", judge.supplies.as_deref().map(|items| list(type_names(items)))),
                (
                    "crates",
                    judge
                        .crates
                        .as_ref()
                        .map(|crates| list(crates.iter().map(versioned).collect())),
                ),
                ("main", judge.main.map(|main| if main { "needed" } else { "none" }.to_owned())),
            ];
            writeln!(f, "{}", judge.name)?;
            for (fact, value) in facts {
                match (value, judge.basis(fact)) {
                    (Some(value), Some(basis)) => writeln!(f, "  {fact:<9} {value}  ({basis})")?,
                    _ if matches!(fact, "flags" | "system" | "supplies" | "main") => {}
                    _ => writeln!(f, "  {fact:<9} unknown")?,
                }
            }
        }
        Ok(())
    }
}
