//! Which crates there are, where their source lies and what each calls the others.

pub mod builtin;
pub mod cargo;
mod config;
mod crates;
pub mod dependencies;
mod features;
pub mod inputs;
pub mod library;
pub mod manifest;
mod platforms;
pub mod scratch;
pub mod script;
pub mod tool;

pub use features::FeatureFlags;
pub use script::Script;

use crate::base::edition::Edition;
use crate::base::error::{Error, Result};
use crate::base::name::{Name, intern};
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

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
    /// The built-in snippets, whose files are in the binary.
    Builtin,
    /// A folder of files with no root file; `root` is the text that stands in for one.
    Folder { folder: PathBuf, root: String },
    /// The path of the root file of a crate of procedural macros.
    ProcMacro(PathBuf),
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
    pub script: Option<Script>,
    pub provenance: Provenance,
    /// The `CARGO_` variables that Cargo gives `env!`.
    pub env: BTreeMap<String, String>,
    pub cargo: Option<Arc<CargoPackage>>,
}

/// What it takes to have Cargo build a package.
#[derive(Debug)]
pub struct CargoPackage {
    pub package: cargo_metadata::Package,
    pub workspace: scratch::Workspace,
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
    /// Whether it is one of a library's many crates, and so a snippet as a whole.
    pub is_one_snippet: bool,
}

impl Crate {
    pub fn is_proc_macro(&self) -> bool {
        matches!(self.source, Source::ProcMacro(_))
    }

    /// Whether it is a plain folder, whose files are written to be pasted.
    pub fn is_folder(&self) -> bool {
        matches!(self.source, Source::Folder { .. })
    }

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

    /// `krate` and all that it depends on, however indirectly.
    pub fn closure(&self, krate: CrateId) -> Vec<CrateId> {
        let (mut found, mut next) = (vec![krate], 0);
        while let Some(&user) = found.get(next) {
            for &dependency in self[user].dependencies.values() {
                if !found.contains(&dependency) {
                    found.push(dependency);
                }
            }
            next += 1;
        }
        found
    }

    fn add(&mut self, krate: Crate) -> CrateId {
        self.crates.push(krate);
        CrateId(self.crates.len() - 1)
    }

    /// Lets `dependent` use `dependency` under its own name, unless that name is taken.
    fn offer(&mut self, dependent: CrateId, dependency: CrateId) {
        let name = self[dependency].name;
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
            name: intern(&library.replace('-', "_")),
            package: Package { name: package.to_owned(), ..Package::default() },
            source: Source::Excluded,
            ..Crate::default()
        });
        self.offer_to_loose_code(id);
    }

    /// Lets the solution and plain folders use `id`, whether or not a manifest lists it.
    pub fn offer_to_loose_code(&mut self, id: CrateId) {
        self.offer_to_loose_code_as(self[id].name, id);
    }

    fn offer_to_loose_code_as(&mut self, name: Name, id: CrateId) {
        for user in self.ids() {
            if matches!(self[user].source, Source::Solution | Source::Folder { .. }) {
                self[user].dependencies.entry(name).or_insert(id);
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

pub fn current_folder() -> Result<PathBuf> {
    std::env::current_dir().map_err(|cause| {
        Error::new(format!("cannot tell the current folder: {cause}"))
            .help("change to a folder that exists")
    })
}

/// The real folder of `file`; with no file, the current folder.
pub fn folder_of(file: Option<&Path>) -> Result<PathBuf> {
    let folder = file.and_then(Path::parent).and_then(|folder| folder.canonicalize().ok());
    folder.map_or_else(current_folder, Ok)
}
