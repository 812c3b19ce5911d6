//! Has Cargo run one package's build script, and takes what it reports.

use super::inputs::{self, Inputs};
use super::scratch::{self, Scratch, Workspace};
use super::{Crate, CrateGraph, CrateId, FeatureFlags, Package, Provenance, manifest};
use crate::base::error::{Error, Result};
use crate::base::read_log::ReadLog;
use crate::base::report;
use cargo_metadata::{Artifact, BuildScript, Message, PackageId};
use semver::Version;
use serde_json::json;
use std::collections::{BTreeMap, BTreeSet};
use std::io::{BufReader, Read};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, OnceLock};
use std::time::Duration;

/// A script that is done sooner was built before, and is not worth a word.
const NOTICE_AFTER: Duration = Duration::from_millis(400);

/// A package's build script. All copies of the package learn of its run.
#[derive(Clone, Debug)]
pub struct Script {
    report: Arc<OnceLock<Report>>,
    /// Whether it may turn on features that Cargo knows nothing of.
    sets_features: bool,
    /// The target to run it for, if that is not this machine.
    target: Option<&'static str>,
}

impl Script {
    pub(super) fn new(source: &Path, target: Option<&'static str>) -> Self {
        let sets_features =
            std::fs::read_to_string(source).is_ok_and(|it| it.contains("rustc-cfg=feature"));
        Self { report: Arc::default(), sets_features, target }
    }
}

/// What a script has told Cargo.
#[derive(Clone, Debug)]
pub struct Report {
    /// Such as `a` and `b="c"`.
    pub flags: BTreeSet<String>,
    pub variables: BTreeMap<String, String>,
    pub out_dir: PathBuf,
    /// What would make Cargo run it again.
    pub inputs: Inputs,
}

/// What Cargo has said up to the run of a script.
struct Run {
    script: BuildScript,
    /// What it has compiled for that, the script among it.
    artifacts: Vec<Artifact>,
}

impl Package {
    pub fn report(&self) -> Option<&Report> {
        self.script.as_ref()?.report.get()
    }

    /// Whether it has a script that has not run.
    pub fn awaits_script(&self) -> bool {
        self.script.is_some() && self.report().is_none()
    }

    /// Whether it has such a script, and that may turn on features.
    pub fn awaits_features(&self) -> bool {
        self.awaits_script() && self.script.as_ref().is_some_and(|it| it.sets_features)
    }

    /// The variables under `[env]` in Cargo's settings.
    pub fn configured_variables(&self) -> Option<&BTreeMap<String, String>> {
        Some(&self.cargo.as_ref()?.workspace.toolchain.variables)
    }

    /// The variables that Cargo and the script set.
    pub fn variables(&self) -> BTreeMap<String, String> {
        let mut variables = self.configured_variables().cloned().unwrap_or_default();
        variables.extend(self.env.clone());
        variables.extend(self.report().into_iter().flat_map(|it| it.variables.clone()));
        variables
    }
}

/// Runs the script of `krate`, and gives its report to each crate of that package.
pub fn run(graph: &CrateGraph, krate: CrateId) -> Result<()> {
    let folder = &graph[krate].package.folder;
    let report = report_of(&graph[krate], *folder == graph[CrateId::SOLUTION].package.folder)?;
    let siblings = graph.crates.iter().filter(|it| it.package.folder == *folder);
    for script in siblings.filter_map(|it| it.package.script.as_ref()) {
        script.report.get_or_init(|| report.clone());
    }
    Ok(())
}

fn report_of(krate: &Crate, is_solutions: bool) -> Result<Report> {
    let ask = |target| ask_cargo(krate, is_solutions, target);
    // A script that needs another system's tools may still run for this one.
    let run = match krate.package.script.as_ref().and_then(|it| it.target) {
        Some(target) => ask(Some(target)).or_else(|_| ask(None))?,
        None => ask(None)?,
    };
    let (inputs, output) = (run.inputs(&krate.package), run.script);
    Ok(Report {
        flags: output.cfgs.into_iter().collect(),
        variables: output.env.into_iter().collect(),
        out_dir: output.out_dir.into(),
        inputs,
    })
}

/// [`run`], which also logs what the script depends on. After a failure, that may be any file.
pub fn run_and_log(graph: &CrateGraph, krate: CrateId, log: &ReadLog) -> Result<()> {
    let (outcome, package) = (run(graph, krate), &graph[krate].package);
    match (package.report(), &package.folder) {
        _ if package.provenance != Provenance::Local => {}
        (Some(report), _) => report.inputs.note_in(log),
        (None, folder) => folder.iter().for_each(|folder| inputs::note_tree(folder, log)),
    }
    outcome
}

impl Run {
    fn inputs(&self, package: &Package) -> Inputs {
        let mut inputs = Inputs::default();
        let Some((folder, cargo)) = package.folder.as_ref().zip(package.cargo.as_ref()) else {
            return inputs;
        };
        inputs.add_script_run(&self.script, folder);
        for artifact in self.artifacts.iter().filter(|it| is_local(&it.package_id)) {
            inputs.add_compilation(artifact, &cargo.workspace.root);
        }
        inputs
    }
}

/// Whether Cargo takes the package from a folder that can be edited.
pub fn is_local(id: &PackageId) -> bool {
    id.repr.starts_with("path+") || id.repr.contains(" (path+")
}

fn ask_cargo(krate: &Crate, is_solutions: bool, target: Option<&str>) -> Result<Run> {
    let name = &krate.package.name;
    let failure = |cause: String| {
        Error::new(format!("the build script of `{name}` did not run"))
            .note(cause)
            .help(format!("mend it until `cargo build` works, or pass `--exclude {name}` if the judge has the crate"))
    };
    let cargo =
        krate.package.cargo.as_ref().ok_or_else(|| failure("Cargo has not read it".into()))?;
    let (workspace, package) = (&cargo.workspace, &cargo.package);
    let mut command = if is_solutions {
        let mut command = workspace.build_command("check", package.manifest_path.as_ref());
        command.args(manifest::package_argument(package));
        let features = krate.features.iter().cloned().collect();
        FeatureFlags { features, no_default_features: true, all_features: false }
            .pass_to(&mut command);
        command
    } else {
        let line = dependency_line(krate, workspace);
        workspace.build_command_for(
            "check",
            &Scratch::depending_on(workspace, &line)?.manifest(),
            target,
        )
    };
    // As a path dependency, the package has another id.
    let is_wanted =
        |script: &BuildScript| is_path_id(&script.package_id.repr, name, &package.version);
    let (done, waiting) = mpsc::channel::<()>();
    std::thread::scope(|scope| {
        scope.spawn(move || {
            if waiting.recv_timeout(NOTICE_AFTER) == Err(RecvTimeoutError::Timeout) {
                report::status(format_args!("running the build script of `{name}`"));
            }
        });
        let output = first_script(&mut command, is_wanted)
            .or_else(|cause| first_script(command.arg("--offline"), is_wanted).or(Err(cause)));
        drop(done);
        output.map_err(failure)
    })
}

/// The line of a manifest that depends on `krate` as a path, with just its features.
fn dependency_line(krate: &Crate, workspace: &Workspace) -> String {
    let folder = scratch::quoted(krate.package.folder.as_deref().unwrap_or(&workspace.root));
    let (name, features) = (json!(krate.package.name), json!(krate.features));
    format!("{name} = {{ path = {folder}, default-features = false, features = {features} }}\n")
}

/// Whether `id` is that of a path package with this name and version.
fn is_path_id(id: &str, name: &str, version: &Version) -> bool {
    let endings = [format!("#{name}@{version}"), format!("/{name}#{version}")];
    let is_new_form = id.starts_with("path+") && endings.iter().any(|ending| id.ends_with(ending));
    // Before Cargo 1.77: `name 1.2.3 (path+file:///...)`.
    is_new_form || id.starts_with(&format!("{name} {version} (path+"))
}

/// Runs `cargo` until it reports the wanted script. The package's own code need not be compiled.
fn first_script(
    cargo: &mut Command,
    is_wanted: impl Fn(&BuildScript) -> bool,
) -> Result<Run, String> {
    let cannot_run = |cause: std::io::Error| format!("cannot run `cargo`: {cause}");
    let mut complaints = tempfile::tempfile().map_err(cannot_run)?;
    cargo.stdout(Stdio::piped()).stderr(complaints.try_clone().map_err(cannot_run)?);
    let mut child = cargo.spawn().map_err(cannot_run)?;
    let messages =
        child.stdout.take().into_iter().flat_map(|it| Message::parse_stream(BufReader::new(it)));
    let mut artifacts = Vec::new();
    let found = messages.map_while(Result::ok).find_map(|message| match message {
        Message::BuildScriptExecuted(script) if is_wanted(&script) => Some(script),
        Message::CompilerArtifact(artifact) => {
            artifacts.push(artifact);
            None
        }
        _ => None,
    });
    if found.is_some() {
        let _ = child.kill();
    }
    let _ = child.wait();
    found.map(|script| Run { script, artifacts }).ok_or_else(|| {
        let mut text = String::new();
        let _ = std::io::Seek::rewind(&mut complaints)
            .and_then(|()| complaints.read_to_string(&mut text));
        text.trim().to_owned()
    })
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_path_package_is_known_by_each_form_of_its_id() {
        for (id, expected) in [
            ("path+file:///a/dep#0.1.0", true),
            ("path+file:///a/other#dep@0.1.0", true),
            ("dep 0.1.0 (path+file:///a/dep)", true),
            ("dep 0.2.0 (path+file:///a/dep)", false),
            ("dep 0.1.0 (registry+https://example.org/index)", false),
            ("registry+https://example.org/index#dep@0.1.0", false),
        ] {
            assert_eq!(
                super::is_path_id(id, "dep", &semver::Version::new(0, 1, 0)),
                expected,
                "{id}"
            );
        }
    }
}
