//! The features that `cargo run` would turn on, as `cargo tree` reports them.
//!
//! `cargo metadata` gives their union over a whole workspace, with its tests, build scripts and
//! procedural macros, which can select other code than the solution is built with.

use super::Crate;
use super::tool::{self, Toolchain};
use cargo_metadata::Package;
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};

/// Cargo's three feature flags.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct FeatureFlags {
    pub features: Vec<String>,
    pub no_default_features: bool,
    pub all_features: bool,
}

impl FeatureFlags {
    /// Whether they may turn on a dependency that is otherwise off.
    pub fn add_any(&self) -> bool {
        self.all_features || !self.features.is_empty()
    }

    pub fn pass_to(&self, cargo: &mut Command) {
        cargo.args(self.features.iter().map(|feature| format!("--features={feature}")));
        cargo.args(self.no_default_features.then_some("--no-default-features"));
        cargo.args(self.all_features.then_some("--all-features"));
    }
}

impl Crate {
    pub fn declares_feature(&self, feature: &str) -> bool {
        self.package.cargo.as_ref().is_some_and(|it| it.package.features.contains_key(feature))
    }

    /// Whether `default` is on, and lists anything.
    pub fn has_default_features(&self) -> bool {
        self.features.contains("default") && !self.entries_of("default").is_empty()
    }

    /// Whether the `required-features` of its target list `feature`, however indirectly.
    pub fn requires_feature(&self, feature: &str) -> bool {
        let targets = self.package.cargo.iter().flat_map(|it| &it.package.targets);
        let own = targets.filter(|target| target.name.replace('-', "_") == self.name);
        let mut pending = Vec::from_iter(own.flat_map(|it| &it.required_features));
        let mut required = BTreeSet::new();
        while let Some(next) = pending.pop() {
            if required.insert(next.as_str()) {
                pending.extend(self.entries_of(next));
            }
        }
        required.contains(feature)
    }

    fn entries_of(&self, feature: &str) -> &[String] {
        let cargo = self.package.cargo.as_ref();
        cargo.and_then(|it| it.package.features.get(feature)).map_or(&[], Vec::as_slice)
    }
}

/// One build to ask about.
#[derive(Clone, PartialEq, Eq)]
pub struct Build {
    pub manifest: PathBuf,
    /// The argument that selects the package, if the manifest does not.
    pub package: Option<String>,
    pub flags: FeatureFlags,
    pub with_dev_dependencies: bool,
}

impl Build {
    fn command(&self, toolchain: &Toolchain) -> Command {
        let mut cargo = toolchain.cargo("tree", &self.manifest);
        let dev = if self.with_dev_dependencies { ",dev" } else { "" };
        cargo.args(["--prefix=none", "--format={p}|{f}|"]);
        cargo.args(&self.package).args(toolchain.host_argument());
        cargo.arg(format!("--edges=normal,no-proc-macro{dev}"));
        self.flags.pass_to(&mut cargo);
        cargo
    }

    /// Asks now, so that the answer is ready when `cargo metadata` ends. It writes no file.
    pub fn ask_early(self, toolchain: &Toolchain) -> Option<EarlyQuestion> {
        let mut cargo = self.command(toolchain);
        let child = cargo.arg("--frozen").stdout(Stdio::piped()).stderr(Stdio::null()).spawn();
        Some(EarlyQuestion { build: self, child: Some(child.ok()?) })
    }

    pub fn ask(
        &self,
        toolchain: &Toolchain,
        early: Option<EarlyQuestion>,
    ) -> Result<Enabled, String> {
        let child = early.filter(|early| early.build == *self).and_then(|mut it| it.child.take());
        match child.and_then(|child| child.wait_with_output().ok()) {
            Some(output) if output.status.success() => {
                Ok(Enabled(String::from_utf8_lossy(&output.stdout).into_owned()))
            }
            _ => tool::output_even_offline(&mut self.command(toolchain)).map(Enabled),
        }
    }
}

pub struct EarlyQuestion {
    build: Build,
    child: Option<Child>,
}

impl Drop for EarlyQuestion {
    fn drop(&mut self) {
        if let Some(mut child) = self.child.take() {
            let _ = child.kill().and_then(|()| child.wait());
        }
    }
}

/// The output of `cargo tree`: a line `name v1.2.3 (source)|a,b|` for each package.
#[derive(Default)]
pub struct Enabled(String);

impl Enabled {
    /// None if the package is not built for this machine's programs.
    pub fn features_of(&self, package: &Package) -> Option<BTreeSet<String>> {
        let name = format!("{} v{}", package.name, package.version);
        let rows = self.0.lines().filter_map(|line| {
            let mut fields = line.strip_prefix(&name)?.rsplitn(3, '|').skip(1);
            let (features, source) = (fields.next()?, fields.next()?);
            (source.is_empty() || source.starts_with(' ')).then_some((source, features))
        });
        // Two packages of one name and version differ in their source.
        let folder = package.manifest_path.parent().map(Path::new);
        let (_, features) = rows.min_by_key(|(source, _)| match &package.source {
            None => Some(Path::new(source.trim_matches([' ', '(', ')']))) != folder,
            Some(remote) => source.is_empty() == remote.repr.starts_with("git+"),
        })?;
        Some(features.split(',').filter(|it| !it.is_empty()).map(str::to_owned).collect())
    }
}
