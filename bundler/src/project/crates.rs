//! Turns Cargo's packages into crates.

use super::features::Enabled;
use super::platforms;
use super::scratch::Workspace;
use super::{CargoPackage, Crate, CrateGraph, CrateId, Package, Provenance, Script, Source};
use crate::base::name::intern;
use cargo_metadata::{
    DepKindInfo, DependencyKind, Metadata, Node, NodeDep, PackageId, Target, TargetKind,
};
use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;
use std::sync::Arc;

type Ids = BTreeMap<PackageId, CrateId>;

/// The packages that one build may need on some system.
pub(super) struct Resolution<'a> {
    packages: BTreeMap<&'a PackageId, (&'a cargo_metadata::Package, &'a Node)>,
    root: PackageId,
    /// Whether the development dependencies of `root` count.
    with_dev: bool,
    workspace: Workspace,
    pub enabled: Enabled,
}

impl<'a> Resolution<'a> {
    pub fn new(
        metadata: &'a Metadata,
        root: &PackageId,
        with_dev: bool,
        workspace: Workspace,
    ) -> Self {
        let nodes = metadata.resolve.iter().flat_map(|resolve| &resolve.nodes);
        let nodes: BTreeMap<_, _> = nodes.map(|node| (&node.id, node)).collect();
        let packages: BTreeMap<_, _> = metadata.packages.iter().map(|it| (&it.id, it)).collect();
        let mut resolution = Self {
            packages: BTreeMap::new(),
            with_dev,
            root: root.clone(),
            workspace,
            enabled: Enabled::default(),
        };
        let mut pending = vec![root];
        while let Some(id) = pending.pop() {
            let Some((&package, &node)) = packages.get(id).zip(nodes.get(id)) else { continue };
            let is_new = resolution.packages.insert(&package.id, (package, node)).is_none();
            if is_new && !library_of(package).is_some_and(Target::is_proc_macro) || id == root {
                pending.extend(
                    resolution.dependencies(node).map(|edge| &edge.pkg).filter(|it| *it != root),
                );
            }
        }
        resolution
    }

    /// Whether it takes `cargo tree` to tell what is on.
    pub fn has_features(&self) -> bool {
        self.packages.values().any(|(_, node)| !node.features.is_empty())
    }

    fn dependencies(&self, node: &'a Node) -> impl Iterator<Item = &'a NodeDep> + use<'a> {
        let with_dev = self.with_dev && node.id == self.root;
        let counts = move |kind| {
            kind == DependencyKind::Normal || with_dev && kind == DependencyKind::Development
        };
        node.deps.iter().filter(move |edge| edge.dep_kinds.iter().any(|it| counts(it.kind)))
    }

    /// The target that `package` is built for, if it is not built for this machine.
    fn foreign_target(&self, package: &PackageId) -> Option<&'static str> {
        let is_built_for = |target: &platforms::Target| {
            let applies = |it: &DepKindInfo| it.target.as_ref().is_none_or(|it| target.is(it));
            let (mut pending, mut seen) = (vec![&self.root], BTreeSet::new());
            while let Some(id) = pending.pop() {
                let node = self.packages.get(id).filter(|_| seen.insert(id));
                let edges = node.into_iter().flat_map(|&(_, node)| self.dependencies(node));
                pending
                    .extend(edges.filter(|it| it.dep_kinds.iter().any(applies)).map(|it| &it.pkg));
            }
            seen.contains(package)
        };
        let others =
            (!is_built_for(&platforms::Target::HOST)).then_some(platforms::Target::OTHERS)?;
        Some(others.into_iter().find(is_built_for)?.triple)
    }

    /// Adds each package's library, unless the graph has it already.
    pub fn add_libraries(&self, graph: &mut CrateGraph) -> Ids {
        let packages = self.packages.values().map(|&(package, _)| package);
        let mut libraries: Vec<_> = packages.filter_map(|it| Some((it, library_of(it)?))).collect();
        // Package ids hold local paths, which must not decide the order of the output.
        libraries.sort_by_key(|(package, _)| (&package.name, &package.version));
        let (mut ids, mut added) = (Ids::new(), Vec::new());
        for (package, target) in libraries {
            let folder = package.manifest_path.parent().map(PathBuf::from);
            let known = graph.ids().skip(1).find(|&id| graph[id].package.folder == folder);
            let id = known.unwrap_or_else(|| graph.add(Crate::default()));
            ids.insert(package.id.clone(), id);
            added.extend(known.is_none().then_some((id, package, target)));
        }
        for (id, package, target) in added {
            graph[id] = self.describe(package, Some(target), &ids);
        }
        ids
    }

    pub fn describe(
        &self,
        package: &cargo_metadata::Package,
        target: Option<&Target>,
        ids: &Ids,
    ) -> Crate {
        let node = self.packages.get(&package.id).map(|&(_, node)| node);
        let name = target.map_or(package.name.as_str(), |target| &target.name).replace('-', "_");
        let mut env = package_env(package);
        env.insert("CARGO_CRATE_NAME".to_owned(), name.clone());
        if let Some(bin) = target.filter(|target| target.is_bin()) {
            env.insert("CARGO_BIN_NAME".to_owned(), bin.name.clone());
        }
        // `cargo tree` leaves out procedural macros, and what only other systems need.
        let in_any_build =
            || node.iter().flat_map(|node| &node.features).map(ToString::to_string).collect();
        let dependencies = node.into_iter().flat_map(|node| self.dependencies(node));
        let script = package.targets.iter().find(|it| it.is_custom_build());
        Crate {
            name: intern(&name),
            package: Package {
                name: package.name.to_string(),
                version: Some(package.version.clone()),
                license: package.license.clone(),
                license_file: package.license_file().map(Into::into),
                folder: package.manifest_path.parent().map(Into::into),
                script: script
                    .map(|it| Script::new(it.src_path.as_ref(), self.foreign_target(&package.id))),
                provenance: match &package.source {
                    None => Provenance::Local,
                    Some(source) if source.repr.starts_with("git+") => Provenance::Git,
                    Some(_) => Provenance::Registry,
                },
                env,
                cargo: Some(Arc::new(CargoPackage {
                    package: package.clone(),
                    workspace: self.workspace.clone(),
                })),
            },
            source: match target {
                Some(target) if target.is_proc_macro() => {
                    Source::ProcMacro(target.src_path.clone().into())
                }
                Some(target) => Source::Disk(target.src_path.clone().into()),
                None => Source::Solution,
            },
            edition: target.map_or(package.edition, |target| target.edition).as_str().parse().ok(),
            features: self.enabled.features_of(package).unwrap_or_else(in_any_build),
            dependencies: dependencies
                .filter_map(|edge| Some((intern(&edge.name), *ids.get(&edge.pkg)?)))
                .collect(),
            is_one_snippet: false,
        }
    }
}

pub(super) fn library_of(package: &cargo_metadata::Package) -> Option<&Target> {
    let is_library = |kind: &TargetKind| {
        matches!(
            kind,
            TargetKind::Lib | TargetKind::RLib | TargetKind::DyLib | TargetKind::ProcMacro
        )
    };
    package.targets.iter().find(|target| target.kind.iter().any(is_library))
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
