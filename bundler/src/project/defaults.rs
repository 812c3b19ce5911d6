//! What a graph would be with fewer default features. This serves advice only: Cargo decides the real one.

use super::{Crate, CrateGraph, CrateId};
use cargo_metadata::{Dependency, DependencyKind};
use std::collections::{BTreeMap, BTreeSet};

const DEFAULT: &str = "default";

impl Crate {
    pub fn declares_feature(&self, feature: &str) -> bool {
        self.package.cargo.as_ref().is_some_and(|it| it.package.features.contains_key(feature))
    }

    /// Its own features that `default` lists, if that is on.
    pub fn default_features(&self) -> Vec<String> {
        let listed = self.entries_of(DEFAULT).iter().filter(|_| self.features.contains(DEFAULT));
        listed.filter(|it| self.declares_feature(it)).cloned().collect()
    }

    /// Whether the `required-features` of its target turn `feature` on.
    pub fn requires_feature(&self, feature: &str) -> bool {
        let targets = self.package.cargo.iter().flat_map(|it| &it.package.targets);
        let own = targets.filter(|target| target.name.replace('-', "_") == self.name);
        self.implied_by(own.flat_map(|it| &it.required_features).map(String::as_str))
            .contains(feature)
    }

    fn entries_of(&self, feature: &str) -> &[String] {
        let cargo = self.package.cargo.as_ref();
        cargo.and_then(|it| it.package.features.get(feature)).map_or(&[], Vec::as_slice)
    }

    /// `features`, and all that they list, however indirectly.
    fn implied_by<'a>(&'a self, features: impl IntoIterator<Item = &'a str>) -> BTreeSet<&'a str> {
        let (mut pending, mut found) = (Vec::from_iter(features), BTreeSet::new());
        while let Some(feature) = pending.pop() {
            if found.insert(feature) {
                pending.extend(self.entries_of(feature).iter().map(String::as_str));
            }
        }
        found
    }

    fn declared_dependencies(&self) -> impl Iterator<Item = &Dependency> {
        let all = self.package.cargo.iter().flat_map(|it| &it.package.dependencies);
        all.filter(|it| it.kind == DependencyKind::Normal)
    }
}

/// `graph` if the solution asked for only `kept` of the default features of `krate`, which is the
/// solution or one of its own dependencies.
pub fn with_defaults_cut(graph: &CrateGraph, krate: CrateId, kept: &[String]) -> CrateGraph {
    let mut resolver = Resolver { graph, cut: krate, enabled: BTreeMap::new() };
    for root in [CrateId::SOLUTION].into_iter().chain(graph.libraries.iter().copied()) {
        resolver.activate(root);
        let defaults = graph[root].implied_by((root == krate).then_some(DEFAULT));
        let chosen = graph[root].features.iter().filter(|it| !defaults.contains(it.as_str()));
        chosen.for_each(|feature| resolver.enable(root, feature));
    }
    kept.iter().for_each(|feature| resolver.enable(krate, feature));
    let mut cut = graph.clone();
    resolver.enabled.into_iter().for_each(|(id, features)| cut[id].features = features);
    cut
}

/// Cargo's feature resolution, over the features that Cargo has already found to be on.
struct Resolver<'a> {
    graph: &'a CrateGraph,
    cut: CrateId,
    enabled: BTreeMap<CrateId, BTreeSet<String>>,
}

impl Resolver<'_> {
    fn activate(&mut self, krate: CrateId) {
        if self.enabled.contains_key(&krate) {
            return;
        }
        self.enabled.insert(krate, BTreeSet::new());
        for dependency in self.graph[krate].declared_dependencies().filter(|it| !it.optional) {
            self.depend(krate, dependency);
        }
    }

    fn depend(&mut self, user: CrateId, dependency: &Dependency) {
        let Some(id) = self.find(user, dependency) else { return };
        self.activate(id);
        dependency.features.iter().for_each(|feature| self.enable(id, feature));
        if dependency.uses_default_features && (user, id) != (CrateId::SOLUTION, self.cut) {
            self.enable(id, DEFAULT);
        }
    }

    fn find(&self, user: CrateId, dependency: &Dependency) -> Option<CrateId> {
        self.graph[user].dependencies.values().copied().find(|&id| {
            let package = &self.graph[id].package;
            package.name == dependency.name
                && package.version.as_ref().is_some_and(|it| dependency.req.matches(it))
        })
    }

    fn enable(&mut self, id: CrateId, feature: &str) {
        let krate = &self.graph[id];
        self.activate(id);
        if !krate.features.contains(feature)
            || !self.enabled.entry(id).or_default().insert(feature.to_owned())
        {
            return;
        }
        // An entry is `feature`, `dep:name`, `name/feature` or `name?/feature`.
        for entry in krate.entries_of(feature) {
            let (first, inner) = entry.split_once('/').unwrap_or((entry, ""));
            self.enable(id, first);
            if first == entry && !first.starts_with("dep:") {
                continue;
            }
            let name = first.trim_start_matches("dep:").trim_end_matches('?');
            let is_named = |it: &&Dependency| it.rename.as_ref().unwrap_or(&it.name) == name;
            for dependency in krate.declared_dependencies().filter(is_named) {
                if !first.ends_with('?') {
                    self.depend(id, dependency);
                }
                self.find(id, dependency).into_iter().for_each(|other| self.enable(other, inner));
            }
        }
    }
}
