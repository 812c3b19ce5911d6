//! Stage 1: which crates there are, where their source lies and what each calls the others.

pub mod builtin;
pub mod cargo;
mod features;
pub mod library;
pub mod manifest;

use crate::base::edition::Edition;
use crate::base::syntax::Name;
use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct CrateId(pub usize);

impl CrateId {
    pub const SOLUTION: Self = Self(0);
}

/// Where a crate's code is, or why it is not to be had.
#[derive(Clone, Debug, Default)]
pub enum Source {
    #[default]
    Solution,
    /// The path of the root file.
    Disk(PathBuf),
    Builtin,
    /// A folder of files with no root file; `root` is the text that stands in for one.
    Folder {
        folder: PathBuf,
        root: String,
    },
    ProcMacro,
    /// The judge has it.
    Excluded,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Provenance {
    /// The user's own.
    #[default]
    Local,
    Git,
    Registry,
}

#[derive(Clone, Debug, Default)]
pub struct Package {
    pub name: String,
    pub version: Option<semver::Version>,
    pub license: Option<String>,
    pub license_file: Option<PathBuf>,
    /// The folder of the manifest.
    pub folder: Option<PathBuf>,
    pub build_script: Option<PathBuf>,
    pub provenance: Provenance,
    /// What Cargo gives `env!`.
    pub env: BTreeMap<String, String>,
}

#[derive(Clone, Debug, Default)]
pub struct Crate {
    /// The name of the library, as code spells it unless a dependent renames it.
    pub name: Name,
    pub package: Package,
    pub source: Source,
    /// None for code that is written for whatever edition compiles it.
    pub edition: Option<Edition>,
    pub features: BTreeSet<String>,
    pub dependencies: BTreeMap<Name, CrateId>,
}

impl Crate {
    /// Whether it is left to the judge.
    pub fn is_excluded(&self) -> bool {
        matches!(self.source, Source::Excluded)
    }
    /// Whether the user's `name` means this crate; `-` and `_` are alike.
    pub fn is_called(&self, name: &str) -> bool {
        let name = name.replace('-', "_");
        self.name == name || self.package.name.replace('-', "_") == name
    }
}

#[derive(Clone)]
pub struct CrateGraph {
    /// The solution is first.
    pub crates: Vec<Crate>,
    /// The crates whose snippets have names, the first to have a name winning.
    pub libraries: Vec<CrateId>,
}

impl CrateGraph {
    /// A graph of only a solution, which belongs to no project.
    pub fn loose() -> Self {
        Self { crates: vec![Crate::default()], libraries: Vec::new() }
    }

    pub fn ids(&self) -> impl Iterator<Item = CrateId> + use<> {
        (0..self.crates.len()).map(CrateId)
    }

    fn add(&mut self, krate: Crate) -> CrateId {
        self.crates.push(krate);
        CrateId(self.crates.len() - 1)
    }

    /// Lets `dependent` use `dependency` under its own name, unless that name is taken.
    fn offer(&mut self, dependent: CrateId, dependency: CrateId) {
        let name = self[dependency].name.clone();
        self[dependent].dependencies.entry(name).or_insert(dependency);
    }

    /// Leaves every crate called `name` to the judge.
    /// If the graph has none, code calls it `library`.
    pub fn exclude(&mut self, name: &str, library: &str) {
        let renamed = self[CrateId::SOLUTION].dependencies.get(name).copied();
        let known: Vec<_> = self
            .ids()
            .skip(1)
            .filter(|&id| self[id].is_called(name) || renamed == Some(id))
            .collect();
        for &id in &known {
            self[id].source = Source::Excluded;
        }
        if known.is_empty() {
            self.add_excluded(name, library);
        }
    }

    /// Adds a crate that only the judge has.
    pub fn add_excluded(&mut self, package: &str, library: &str) {
        let id = self.add(Crate {
            name: library.replace('-', "_").into(),
            package: Package { name: package.to_owned(), ..Package::default() },
            source: Source::Excluded,
            ..Crate::default()
        });
        self.offer_to_loose_code(id);
    }

    /// Lets the solution and plain folders use `id`, whether or not a manifest lists it.
    pub fn offer_to_loose_code(&mut self, id: CrateId) {
        for user in self.ids() {
            if matches!(self[user].source, Source::Solution | Source::Folder { .. }) {
                self.offer(user, id);
            }
        }
    }
}

impl std::ops::Index<CrateId> for CrateGraph {
    type Output = Crate;

    fn index(&self, id: CrateId) -> &Crate {
        &self.crates[id.0]
    }
}

impl std::ops::IndexMut<CrateId> for CrateGraph {
    fn index_mut(&mut self, id: CrateId) -> &mut Crate {
        &mut self.crates[id.0]
    }
}
