//! Turns what `cargo metadata` says of a project into crates.

use super::features::{Resolved, Resolver};
use super::{Crate, CrateGraph, CrateId, Package, Provenance, Source, manifest};
use crate::base::error::{Error, Result, did_you_mean, shown};
use cargo_metadata::{Metadata, MetadataCommand, Target, TargetKind};
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

pub struct Project {
    metadata: Metadata,
    manifest: PathBuf,
}

impl Project {
    pub fn read(manifest: &Path) -> Result<Self> {
        let run = |folder: &Path, options: &[&str]| {
            let options: Vec<_> = options.iter().map(|&option| option.to_owned()).collect();
            let mut command = MetadataCommand::new();
            // A toolchain that the project pins is not worth a download just to read manifests.
            command.env("RUSTUP_AUTO_INSTALL", "0").env("RUST_BACKTRACE", "0");
            command.current_dir(folder).manifest_path(manifest).other_options(options).exec()
        };
        // Cargo and rustup look for their settings upward from where they run.
        let folder = manifest.parent().unwrap_or(manifest);
        let metadata = run(folder, &[]).or_else(|error| {
            let lacks_toolchain = error.to_string().contains("toolchain");
            // With no network, the crates for this machine may be here while those for others are not.
            let offline = || {
                run(folder, &["--offline", "--filter-platform", env!("HOST_TRIPLE")]).or(Err(error))
            };
            if lacks_toolchain { run(&std::env::temp_dir(), &[]) } else { offline() }
        });
        let metadata = metadata.map_err(|error| {
            let cause = match error {
                cargo_metadata::Error::CargoMetadata { stderr } => stderr.trim().to_owned(),
                other => format!("cannot run `cargo`: {other}"),
            };
            Error::new(format!("Cargo cannot read the project `{}`", shown(manifest)))
                .note(cause)
                .help("mend the project until `cargo metadata` works, or move the file out of it")
        })?;
        Ok(Self { metadata, manifest: manifest.to_owned() })
    }

    /// The workspace's programs, those of the package that the manifest describes first.
    fn programs(&self) -> Vec<(&cargo_metadata::Package, &Target)> {
        let mut packages = self.metadata.workspace_packages();
        packages.sort_by_key(|package| package.manifest_path != self.manifest);
        let targets = packages
            .into_iter()
            .flat_map(|package| package.targets.iter().map(move |target| (package, target)));
        targets.filter(|(_, target)| target.is_bin() || target.is_example()).collect()
    }

    /// The root file of the binary target `name`.
    pub fn bin(&self, name: &str) -> Result<PathBuf> {
        let bins: Vec<_> =
            self.programs().into_iter().filter(|(_, target)| target.is_bin()).collect();
        let named: Vec<_> = bins.iter().filter(|(_, target)| target.name == name).collect();
        match named[..] {
            [(package, target), ..]
                if named.len() == 1 || package.manifest_path == self.manifest =>
            {
                Ok(target.src_path.clone().into())
            }
            [] => {
                let names: Vec<_> = bins.iter().map(|(_, target)| target.name.as_str()).collect();
                let guess = did_you_mean(name, names.iter().copied());
                Err(Error::new(format!("the project has no binary `{name}`"))
                    .help(format!("{guess}its binaries are: {}", names.join(", "))))
            }
            _ => {
                Err(Error::new(format!("several packages of the workspace have a binary `{name}`"))
                    .help("give the path of its file, or run this in the package's folder"))
            }
        }
    }

    /// The graph for a solution in `file`; one that is no target gets the package's dependencies.
    pub fn graph_for(&self, file: &Path) -> CrateGraph {
        let mut graph = CrateGraph::loose();
        let is_file =
            |target: &Target| target.src_path.canonicalize().is_ok_and(|path| path == file);
        let program = self.programs().into_iter().find(|(_, target)| is_file(target));
        let Some(package) = program.map(|(package, _)| package).or(self.own_package()) else {
            return graph;
        };
        let target = program.map(|(_, target)| target);
        let with_dev = target.is_some_and(Target::is_example)
            || manifest::uses_first_resolver(
                self.metadata.workspace_root.join("Cargo.toml").as_ref(),
            );
        let required = target.map_or(&[][..], |target| &target.required_features);
        let resolved = Resolver::resolve(&self.metadata, &package.id, required, with_dev);
        let ids = add_libraries(&mut graph, &resolved);

        let mut solution = describe(&resolved[&package.id], target, &ids);
        solution.source = Source::Solution;
        graph[CrateId::SOLUTION] = solution;
        if let Some(&own_library) = ids.get(&package.id) {
            graph.offer(CrateId::SOLUTION, own_library);
        }
        graph
    }

    /// Adds the package's library and what it depends on.
    pub fn add_library(&self, graph: &mut CrateGraph) -> Option<CrateId> {
        let package = self.own_package()?;
        let resolved = Resolver::resolve(&self.metadata, &package.id, &[], false);
        add_libraries(graph, &resolved).get(&package.id).copied()
    }

    fn own_package(&self) -> Option<&cargo_metadata::Package> {
        self.metadata.root_package()
    }
}

type Ids<'a> = BTreeMap<&'a cargo_metadata::PackageId, CrateId>;

/// Adds each package's library, unless the graph has it already.
fn add_libraries<'a>(
    graph: &mut CrateGraph,
    resolved: &BTreeMap<&'a cargo_metadata::PackageId, Resolved<'a>>,
) -> Ids<'a> {
    let mut libraries: Vec<_> =
        resolved.values().filter_map(|entry| Some((entry, library_of(entry.package)?))).collect();
    // Package ids hold local paths, which must not decide the order of the output.
    libraries.sort_by_key(|(entry, _)| (&entry.package.name, &entry.package.version));
    let mut ids = Ids::new();
    let mut added = Vec::new();
    for (entry, target) in libraries {
        let folder = entry.package.manifest_path.parent().map(PathBuf::from);
        let known = graph.ids().skip(1).find(|&id| graph[id].package.folder == folder);
        let id = known.unwrap_or_else(|| graph.add(Crate::default()));
        ids.insert(&entry.package.id, id);
        added.extend(known.is_none().then_some((id, entry, target)));
    }
    for (id, entry, target) in added {
        graph[id] = describe(entry, Some(target), &ids);
    }
    ids
}

fn library_of(package: &cargo_metadata::Package) -> Option<&Target> {
    let is_library = |kind: &TargetKind| {
        matches!(
            kind,
            TargetKind::Lib | TargetKind::RLib | TargetKind::DyLib | TargetKind::ProcMacro
        )
    };
    package.targets.iter().find(|target| target.kind.iter().any(is_library))
}

fn describe(resolved: &Resolved, target: Option<&Target>, ids: &Ids) -> Crate {
    let package = resolved.package;
    let name = target.map_or(package.name.as_str(), |target| &target.name).replace('-', "_");
    let mut env = package_env(package);
    env.insert("CARGO_CRATE_NAME".to_owned(), name.clone());
    if let Some(bin) = target.filter(|target| target.is_bin()) {
        env.insert("CARGO_BIN_NAME".to_owned(), bin.name.clone());
    }
    let dependencies = resolved.dependencies.iter();
    let build_script = package.targets.iter().find(|target| target.is_custom_build());
    Crate {
        name: name.into(),
        package: Package {
            name: package.name.to_string(),
            version: Some(package.version.clone()),
            license: package.license.clone(),
            license_file: package.license_file().map(Into::into),
            folder: package.manifest_path.parent().map(Into::into),
            build_script: build_script.map(|target| target.src_path.clone().into()),
            provenance: match &package.source {
                None => Provenance::Local,
                Some(source) if source.repr.starts_with("git+") => Provenance::Git,
                Some(_) => Provenance::Registry,
            },
            env,
        },
        source: match target {
            Some(target) if target.is_proc_macro() => Source::ProcMacro,
            Some(target) => Source::Disk(target.src_path.clone().into()),
            None => Source::Solution,
        },
        edition: target.map_or(package.edition, |target| target.edition).as_str().parse().ok(),
        features: resolved.features.clone(),
        dependencies: dependencies
            .filter_map(|(&name, id)| Some((name.into(), *ids.get(id)?)))
            .collect(),
    }
}

fn package_env(package: &cargo_metadata::Package) -> BTreeMap<String, String> {
    fn or_empty(value: &Option<impl ToString>) -> String {
        value.as_ref().map(ToString::to_string).unwrap_or_default()
    }
    let version = &package.version;
    [
        ("NAME", package.name.to_string()),
        ("VERSION", version.to_string()),
        ("VERSION_MAJOR", version.major.to_string()),
        ("VERSION_MINOR", version.minor.to_string()),
        ("VERSION_PATCH", version.patch.to_string()),
        ("VERSION_PRE", version.pre.to_string()),
        ("AUTHORS", package.authors.join(":")),
        ("DESCRIPTION", or_empty(&package.description)),
        ("HOMEPAGE", or_empty(&package.homepage)),
        ("REPOSITORY", or_empty(&package.repository)),
        ("LICENSE", or_empty(&package.license)),
        ("LICENSE_FILE", or_empty(&package.license_file)),
        ("README", or_empty(&package.readme)),
        ("RUST_VERSION", or_empty(&package.rust_version)),
    ]
    .into_iter()
    .map(|(key, value)| (format!("CARGO_PKG_{key}"), value))
    .collect()
}
