//! The features that `cargo run` would turn on.
//!
//! `cargo metadata` reports the union over a whole workspace, tests and build scripts included,
//! which can select other code than the solution is built with.

use cargo_metadata::cargo_platform::{Cfg, Platform};
use cargo_metadata::{Dependency, DependencyKind, Metadata, NodeDep, Package, PackageId};
use std::collections::{BTreeMap, BTreeSet};

pub struct Resolved<'a> {
    pub package: &'a Package,
    pub features: BTreeSet<String>,
    /// Each dependency in use, by the name that code calls it.
    pub dependencies: BTreeMap<&'a str, &'a PackageId>,
    /// The optional dependencies that are turned on, by their names in the manifest.
    optional: BTreeSet<String>,
}

pub struct Resolver<'a> {
    packages: BTreeMap<&'a PackageId, &'a Package>,
    edges: BTreeMap<&'a PackageId, &'a [NodeDep]>,
    root: &'a PackageId,
    /// Whether the root's development dependencies count.
    with_dev: bool,
    resolved: BTreeMap<&'a PackageId, Resolved<'a>>,
    /// Once set, dependencies for other targets count too, but change none of these packages.
    settled: Option<BTreeSet<&'a PackageId>>,
    changed: bool,
}

impl<'a> Resolver<'a> {
    /// Resolves `root` with its default features and `extra`.
    pub fn resolve(
        metadata: &'a Metadata,
        root: &'a PackageId,
        extra: &[String],
        with_dev: bool,
    ) -> BTreeMap<&'a PackageId, Resolved<'a>> {
        let nodes = metadata.resolve.iter().flat_map(|resolve| &resolve.nodes);
        let mut resolver = Self {
            packages: metadata.packages.iter().map(|package| (&package.id, package)).collect(),
            edges: nodes.map(|node| (&node.id, &node.deps[..])).collect(),
            root,
            with_dev,
            resolved: BTreeMap::new(),
            settled: None,
            changed: false,
        };
        resolver.enable(root, extra.iter().map(String::as_str).chain(["default"]));
        resolver.run();
        // The judge's target may be another, so code under any target's `cfg` must find its crates.
        resolver.settled = Some(resolver.resolved.keys().copied().collect());
        resolver.run();
        resolver.resolved
    }

    fn run(&mut self) {
        self.changed = true;
        while std::mem::take(&mut self.changed) {
            for id in self.resolved.keys().copied().collect::<Vec<_>>() {
                self.propagate(id);
            }
        }
    }
    fn enable<'f>(&mut self, id: &'a PackageId, features: impl IntoIterator<Item = &'f str>) {
        let Some(&package) = self.packages.get(id) else { return };
        if self.settled.as_ref().is_some_and(|settled| settled.contains(id)) {
            return;
        }
        self.changed |= !self.resolved.contains_key(id);
        let entry = self.resolved.entry(id).or_insert_with(|| Resolved {
            package,
            features: BTreeSet::new(),
            dependencies: BTreeMap::new(),
            optional: BTreeSet::new(),
        });
        for feature in
            features.into_iter().filter(|&feature| package.features.contains_key(feature))
        {
            self.changed |= entry.features.insert(feature.to_owned());
        }
    }

    /// Follows the features that are on in package `id` one step.
    fn propagate(&mut self, id: &'a PackageId) {
        let package = self.resolved[id].package;
        let implied: Vec<&'a String> = self.resolved[id]
            .features
            .iter()
            .flat_map(|feature| &package.features[feature])
            .collect();
        for value in &implied {
            let (head, is_forwarded) =
                value.split_once('/').map_or((&value[..], false), |(head, _)| (head, true));
            self.enable(id, [head]);
            let dependency = head.strip_prefix("dep:").or(Some(head).filter(|_| is_forwarded));
            if let (Some(name), Some(entry)) = (dependency, self.resolved.get_mut(id)) {
                self.changed |= entry.optional.insert(name.to_owned());
            }
        }
        for dependency in &package.dependencies {
            let key = dependency.rename.as_ref().unwrap_or(&dependency.name);
            let counts = dependency.kind == DependencyKind::Normal
                || dependency.kind == DependencyKind::Development
                    && self.with_dev
                    && id == self.root;
            let is_for_here =
                self.settled.is_some() || dependency.target.as_ref().is_none_or(is_this_machine);
            let is_on = counts
                && is_for_here
                && (!dependency.optional || self.resolved[id].optional.contains(key));
            let Some(edge) = self.edge(id, dependency).filter(|_| is_on) else { continue };
            let forwarded = implied.iter().filter_map(|value| value.split_once('/'));
            let forwarded = forwarded.filter(|(head, _)| head.trim_end_matches('?') == key);
            let features = (dependency.features.iter().map(String::as_str))
                .chain(dependency.uses_default_features.then_some("default"))
                .chain(forwarded.map(|(_, feature)| feature));
            self.enable(&edge.pkg, features);
            if let Some(entry) = self.resolved.get_mut(id) {
                entry.dependencies.insert(&edge.name, &edge.pkg);
            }
        }
    }

    /// What Cargo resolved the manifest's `dependency` to.
    fn edge(&self, id: &PackageId, dependency: &Dependency) -> Option<&'a NodeDep> {
        self.edges.get(id)?.iter().find(|edge| {
            let Some(package) = self.packages.get(&edge.pkg) else { return false };
            let has_name = match &dependency.rename {
                Some(rename) => rename.replace('-', "_") == edge.name,
                None => {
                    package.targets.iter().any(|target| target.name.replace('-', "_") == edge.name)
                }
            };
            has_name && package.name == dependency.name
        })
    }
}

fn is_this_machine(platform: &Platform) -> bool {
    use std::env::consts::{ARCH, FAMILY, OS};
    let pairs = [
        ("arch", ARCH),
        ("family", FAMILY),
        ("os", OS),
        ("pointer_width", &usize::BITS.to_string()),
        ("has_atomic", "ptr"),
    ];
    let flags = pairs
        .iter()
        .map(|(key, value)| format!("target_{key} = {value:?}"))
        .chain([FAMILY.to_owned()]);
    let flags: Vec<Cfg> = flags.filter_map(|flag| flag.parse().ok()).collect();
    platform.matches(env!("HOST_TRIPLE"), &flags)
}
