//! Asks Cargo about a project: its programs, and the crates that one of them is built from.

use super::crates::{self, Resolution};
use super::features::{Build, EarlyQuestion, Enabled};
use super::scratch::Workspace;
use super::tool::{self, Toolchain};
use super::{CrateGraph, CrateId, FeatureFlags, Source, manifest};
use crate::base::error::{Error, Result, did_you_mean, shown};
use cargo_metadata::{Metadata, MetadataCommand, Package, Target};
use std::path::{Path, PathBuf};

pub struct Project {
    metadata: Metadata,
    manifest: PathBuf,
    toolchain: Toolchain,
    early: Option<EarlyQuestion>,
}

impl Project {
    pub fn read(manifest: &Path) -> Result<Self> {
        Self::read_from(manifest, manifest.parent().unwrap_or(manifest))
    }

    /// Reads `manifest` with the settings that hold in `folder`.
    pub(super) fn read_from(manifest: &Path, folder: &Path) -> Result<Self> {
        let mut toolchain = Toolchain::new(folder);
        let manifest = dunce::simplified(manifest).to_owned();
        let early = manifest::selects_its_package(&manifest)
            .then(|| {
                let flags = FeatureFlags::default();
                Build {
                    manifest: manifest.clone(),
                    package: None,
                    flags,
                    with_dev_dependencies: false,
                }
                .ask_early(&toolchain)
            })
            .flatten();
        let metadata = metadata(&manifest, &mut toolchain, |_| {})?;
        Ok(Self { metadata, manifest, toolchain, early })
    }

    /// The workspace's programs, those of the package that the manifest describes first.
    fn programs(&self) -> Vec<(&Package, &Target)> {
        let mut packages = self.metadata.workspace_packages();
        packages.sort_by_key(|package| package.manifest_path != self.manifest);
        let targets = packages
            .into_iter()
            .flat_map(|package| package.targets.iter().map(move |target| (package, target)));
        targets.filter(|(_, target)| target.is_bin() || target.is_example()).collect()
    }

    /// The root file of the binary `name`. As with cargo-compete, `c` also finds `abc447-c`.
    pub fn bin(&self, name: &str) -> Result<PathBuf> {
        let (bins, others): (Vec<_>, Vec<_>) =
            self.programs().into_iter().partition(|(_, target)| target.is_bin());
        let mut named: Vec<_> = bins.iter().filter(|(_, target)| target.name == name).collect();
        if named.is_empty() {
            named.extend(bins.iter().filter(|(package, target)| {
                let alias = &package.metadata["cargo-compete"]["bin"][&target.name]["alias"];
                alias == name
                    || target.name.strip_suffix(name).is_some_and(|rest| rest.ends_with(['-', '_']))
                    || target.src_path.file_stem() == Some(name) && name != "main"
            }));
        }
        if named.is_empty() {
            // cargo-compete passes an example's name as it does a binary's.
            named.extend(
                others.iter().filter(|(_, target)| target.is_example() && target.name == name),
            );
        }
        if named.iter().any(|(package, _)| package.manifest_path == self.manifest) {
            named.retain(|(package, _)| package.manifest_path == self.manifest);
        }
        let names = |bins: &mut dyn Iterator<Item = &(&Package, &Target)>| {
            bins.map(|(_, target)| target.name.clone()).collect::<Vec<_>>()
        };
        match named[..] {
            [(_, target)] => Ok(target.src_path.clone().into()),
            [] => {
                let names = names(&mut bins.iter());
                let guess = did_you_mean(name, names.iter().map(String::as_str));
                Err(Error::new(format!("the project has no binary `{name}`"))
                    .help(format!("{guess}its binaries are: {}", names.join(", "))))
            }
            _ => Err(Error::new(format!("`{name}` could mean several binaries"))
                .note(format!("they are: {}", names(&mut named.into_iter()).join(", ")))
                .help("give the path of its file, or run this in the package's folder")),
        }
    }

    /// The graph for a solution in `file`; one that is no target gets the package's dependencies.
    pub fn graph_for(mut self, file: &Path, flags: &FeatureFlags) -> Result<CrateGraph> {
        let mut graph = CrateGraph::loose();
        let programs = self.programs();
        let find = |locate: fn(&Path) -> Option<PathBuf>| {
            let wanted = locate(file)?;
            programs.iter().find(|(_, it)| locate(it.src_path.as_ref()).as_ref() == Some(&wanted))
        };
        // Several programs may be links to one file.
        let program = find(manifest::locate_link).or_else(|| find(|path| path.canonicalize().ok()));
        let package = program.map(|(package, _)| *package).or(self.metadata.root_package());
        let Some(package) = package.cloned() else { return Ok(graph) };
        let target = program.map(|(_, target)| (*target).clone());

        let mut flags = flags.clone();
        flags.features.extend(target.iter().flat_map(|target| target.required_features.clone()));
        let manifest = PathBuf::from(&package.manifest_path);
        if flags.add_any() {
            self.metadata = metadata(&manifest, &mut self.toolchain, |cargo| flags.pass_to(cargo))?;
        }
        let with_dev_dependencies = target.as_ref().is_some_and(Target::is_example);
        let build = Build {
            manifest,
            package: manifest::package_argument(&package),
            flags,
            with_dev_dependencies,
        };
        let resolution = self.resolve(&package, &build)?;
        let ids = resolution.add_libraries(&mut graph);
        graph[CrateId::SOLUTION] = resolution.describe(&package, target.as_ref(), &ids);
        graph[CrateId::SOLUTION].source = Source::Solution;
        if let Some(&own_library) = ids.get(&package.id) {
            graph.offer(CrateId::SOLUTION, own_library);
        }
        Ok(graph)
    }

    /// Adds the libraries in `folders`, which the package is or depends on, with what they need.
    pub(super) fn add_libraries(
        mut self,
        graph: &mut CrateGraph,
        folders: &[PathBuf],
    ) -> Result<Vec<CrateId>> {
        let Some(package) = self.metadata.root_package().cloned() else { return Ok(Vec::new()) };
        let build = Build {
            manifest: self.manifest.clone(),
            package: manifest::package_argument(&package),
            flags: FeatureFlags::default(),
            with_dev_dependencies: false,
        };
        let ids = self.resolve(&package, &build)?.add_libraries(graph);
        let is_in = |id: &CrateId, folder: &PathBuf| {
            graph[*id].package.folder.as_deref() == Some(dunce::simplified(folder))
        };
        let find = |folder| ids.values().copied().find(|id| is_in(id, folder));
        Ok(folders.iter().filter_map(find).collect())
    }

    fn resolve(&mut self, root: &Package, build: &Build) -> Result<Resolution<'_>> {
        let workspace = Workspace {
            toolchain: self.toolchain.clone(),
            root: self.metadata.workspace_root.clone().into(),
        };
        let mut resolution =
            Resolution::new(&self.metadata, &root.id, build.with_dev_dependencies, workspace);
        let early = self.early.take();
        resolution.enabled = match resolution.has_features() {
            true => build
                .ask(&self.toolchain, early)
                .map_err(|cause| unreadable(&build.manifest, cause))?,
            false => Enabled::default(),
        };
        Ok(resolution)
    }
}

/// A library of a workspace.
pub(super) struct Member {
    pub name: String,
    pub folder: PathBuf,
    /// Whether it needs nothing from outside the workspace.
    pub is_self_contained: bool,
}

pub(super) fn members(manifest: &Path) -> Result<Vec<Member>> {
    let mut toolchain = Toolchain::new(manifest.parent().unwrap_or(manifest));
    let packages = metadata(manifest, &mut toolchain, |cargo| _ = cargo.arg("--no-deps"))?.packages;
    let is_needed =
        |it: &&cargo_metadata::Dependency| it.kind != cargo_metadata::DependencyKind::Development;
    let mut local: Vec<_> = packages.iter().collect();
    while let Some(index) = local.iter().position(|package| {
        let is_local = |name: &str| local.iter().any(|other| other.name == name);
        package
            .dependencies
            .iter()
            .filter(is_needed)
            .any(|it| it.path.is_none() || !is_local(&it.name))
    }) {
        local.remove(index);
    }
    let libraries =
        packages.iter().filter(|it| crates::library_of(it).is_some_and(|it| !it.is_proc_macro()));
    let describe = |package: &Package| {
        Some(Member {
            name: package.name.to_string(),
            folder: package.manifest_path.parent()?.into(),
            is_self_contained: local.iter().any(|other| other.id == package.id),
        })
    };
    Ok(libraries.filter_map(describe).collect())
}

/// Runs `cargo metadata`. If the project's own toolchain is missing, `toolchain` becomes the default.
fn metadata(
    manifest: &Path,
    toolchain: &mut Toolchain,
    configure: impl Fn(&mut std::process::Command),
) -> Result<Metadata> {
    let run = |toolchain: &Toolchain, options: &[&str]| {
        let mut cargo = toolchain.cargo("metadata", manifest);
        configure(cargo.arg("--format-version=1").args(options));
        tool::output_of(&mut cargo)
    };
    let json = run(toolchain, &[]).or_else(|complaint| {
        if complaint.contains("toolchain") {
            toolchain.folder = std::env::temp_dir();
            return run(toolchain, &[]);
        }
        // With no network, the crates for this machine may be here while those for others are not.
        run(toolchain, &["--offline", "--filter-platform", env!("HOST_TRIPLE")]).or(Err(complaint))
    });
    json.and_then(|json| {
        let line = json.lines().find(|line| line.starts_with('{')).unwrap_or_default();
        MetadataCommand::parse(line).map_err(|cause| cause.to_string())
    })
    .map_err(|cause| unreadable(manifest, cause))
}

fn unreadable(manifest: &Path, cause: String) -> Error {
    Error::new(format!("Cargo cannot read the project `{}`", shown(manifest)))
        .note(cause)
        .help("mend the project until `cargo metadata` works, or move the file out of it")
}
