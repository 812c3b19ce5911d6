//! Builds the copy of a macro crate, keeps the latest builds, and asks one for expansions.

use super::copy::CrateCopy;
use crate::base::cache;
use crate::base::error::{Error, Result};
use crate::base::file::write_atomically;
use crate::base::read_log::ReadLog;
use crate::base::report;
use crate::project::inputs::{self, Inputs};
use crate::project::{Crate, manifest, scratch, script, tool};
use cargo_metadata::Message;
use serde::{Deserialize, Serialize};
use std::cell::OnceCell;
use std::fs;
use std::path::{Path, PathBuf};
use std::time::SystemTime;
use walkdir::WalkDir;

/// Each takes from 1 to 10 MB.
const KEPT_BUILDS: usize = 16;
/// In a copy's folder, the file that holds its [`Built`].
const RECORD: &str = "built.json";

pub(super) struct Runner {
    copy: CrateCopy,
    home: PathBuf,
    log: ReadLog,
    /// An earlier run's build, if nothing that it was built from has changed.
    earlier: Option<Built>,
    /// Cargo runs at most once, whether or not it succeeds.
    fresh: OnceCell<Result<Built>>,
}

#[derive(Serialize, Deserialize)]
struct Built {
    library: PathBuf,
    /// What it was built from, besides the files of the copy.
    inputs: Inputs,
    state: String,
}

impl Runner {
    pub fn new(krate: &Crate, log: &ReadLog) -> Result<Self> {
        let copy = CrateCopy::of(krate, log)?;
        let home = builds_folder().join(&copy.key);
        let record = fs::read(home.join(RECORD)).unwrap_or_default();
        let earlier = serde_json::from_slice(&record).ok().filter(|built: &Built| {
            built.inputs.note_in(log);
            built.library.is_file()
                && built.state == built.inputs.state(&copy.workspace().toolchain.variables)
        });
        cache::touch(&home.join(RECORD));
        Ok(Self { copy, home, log: log.clone(), earlier, fresh: OnceCell::new() })
    }

    /// A value that changes with anything that the macros are built from. It may take a build.
    pub fn version(&self) -> Result<(&str, &str)> {
        let built = self.earlier.as_ref().map_or_else(|| self.fresh(), Ok)?;
        Ok((&self.copy.key, &built.state))
    }

    /// The driver's reply to `source`, or what the macro complained of.
    pub fn run(&self, source: &str, caller: &Crate) -> Result<Result<String, String>> {
        if let Some(earlier) = self.earlier.as_ref().filter(|_| self.fresh.get().is_none()) {
            // Another version of rustc cannot load it, so a failure is tried again.
            if let Ok(reply) = self.ask(&earlier.library, source, caller)? {
                return Ok(Ok(reply));
            }
        }
        self.ask(&self.fresh()?.library, source, caller)
    }

    fn fresh(&self) -> Result<&Built> {
        self.fresh.get_or_init(|| self.build()).as_ref().map_err(Error::clone)
    }

    fn ask(&self, library: &Path, source: &str, caller: &Crate) -> Result<Result<String, String>> {
        let temporary = std::env::temp_dir();
        let work =
            tempfile::tempdir().map_err(|cause| Error::io("write in", &temporary, &cause))?;
        let (input, reply) = (work.path().join("input.rs"), work.path().join("reply"));
        fs::write(&input, source).map_err(|cause| Error::io("write", &input, &cause))?;
        let mut rustc = self.copy.workspace().toolchain.rustc();
        let edition = caller.edition.map_or(2021, |edition| (edition as u16).max(2018));
        rustc.args(["--crate-type=lib", "--emit=dep-info", "--error-format=json"]);
        rustc.arg(format!("--edition={edition}")).arg("--out-dir").arg(work.path());
        rustc.arg(format!("--extern=macros={}", library.display())).arg(&input);
        rustc.envs(caller.package.variables()).env("SNIPBUNDLE_REPLY", &reply);
        rustc.envs(caller.package.report().map(|report| ("OUT_DIR", &report.out_dir)));
        rustc.envs(caller.package.folder.as_ref().map(|folder| ("CARGO_MANIFEST_DIR", folder)));
        let outcome = tool::output_of(&mut rustc).map_err(|complaint| first_error(&complaint));
        Ok(outcome.and_then(|_| fs::read_to_string(&reply).map_err(|cause| cause.to_string())))
    }

    fn build(&self) -> Result<Built> {
        let (krate, workspace) = (&self.copy.krate, self.copy.workspace());
        let name = &krate.package.name;
        if self.earlier.is_none() {
            report::status(format_args!(
                "building the macros of `{name}`; later runs use this build"
            ));
        }
        let (scratch, started) = (self.copy.write(&self.home)?, SystemTime::now());
        remove_old_builds();
        let cargo = |network: &[&str]| {
            let mut cargo = workspace.build_command("rustc", &scratch.manifest());
            cargo.args(krate.features.iter().map(|feature| format!("--features={feature}")));
            // With its macros private, the crate has new warnings, which it may deny.
            cargo.args(network).args(["--lib", "--no-default-features", "--", "--cap-lints=allow"]);
            cargo
        };
        let failure = |cause: String| {
            krate.package.folder.iter().for_each(|folder| self.note_path_dependencies(folder));
            Error::new(format!("cannot build the macros of `{name}`")).note(cause).help(format!(
                "mend the project until `cargo build` works, or pass `--exclude {name}` if the judge has the crate"
            ))
        };
        let messages = tool::output_of(&mut cargo(&[]))
            .or_else(|cause| tool::output_of(&mut cargo(&["--offline"])).or(Err(cause)))
            .map_err(failure)?;
        let (library, inputs) = read_messages(&messages, &scratch.folder);
        let library = library.ok_or_else(|| failure("Cargo made no library".into()))?;
        inputs.note_in(&self.log);
        let built = Built { library, state: inputs.state(&workspace.toolchain.variables), inputs };
        if !built.inputs.changed_since(started) {
            write_atomically(
                &self.home.join(RECORD),
                &serde_json::to_vec(&built).unwrap_or_default(),
            )?;
        }
        Ok(built)
    }

    /// After a failure, Cargo does not say what it has read.
    fn note_path_dependencies(&self, folder: &Path) {
        let (mut folders, mut next) = (vec![folder.to_owned()], 0);
        while let Some(folder) = folders.get(next) {
            inputs::note_tree(folder, &self.log);
            let mut found = manifest::path_dependencies(folder);
            found.retain(|it| !folders.contains(it));
            folders.append(&mut found);
            next += 1;
        }
    }
}

/// The library that Cargo has built in `root`, and what it has read of the user's.
fn read_messages(messages: &str, root: &Path) -> (Option<PathBuf>, Inputs) {
    let (mut library, mut inputs, mut artifacts) = (None, Inputs::default(), Vec::new());
    for message in Message::parse_stream(messages.as_bytes()).flatten() {
        match message {
            Message::CompilerArtifact(artifact) if script::is_local(&artifact.package_id) => {
                inputs.add_compilation(&artifact, root);
                inputs.add_path(artifact.manifest_path.as_ref());
                // The copy is the last to be built.
                library = artifact.filenames.first().map(PathBuf::from);
                artifacts.push(artifact);
            }
            Message::BuildScriptExecuted(run) => {
                let script = artifacts.iter().find(|it| it.package_id == run.package_id);
                if let Some(folder) = script.and_then(|it| it.manifest_path.parent()) {
                    inputs.add_script_run(&run, folder.as_ref());
                }
            }
            _ => {}
        }
    }
    (library, inputs)
}

fn builds_folder() -> PathBuf {
    scratch::cache_folder().join("macros")
}

/// Removes the copies that have gone unused longest, and their products, which have their keys as names.
fn remove_old_builds() {
    let removed = cache::trim(&builds_folder(), KEPT_BUILDS, RECORD);
    for key in removed.iter().filter_map(|home| home.file_name()?.to_str()) {
        let products = WalkDir::new(scratch::build_folder()).max_depth(4).into_iter().flatten();
        let products = products.filter(|it| it.file_name().to_string_lossy().contains(key));
        Vec::from_iter(products).iter().for_each(|product| _ = cache::remove(product.path()));
    }
}

/// The gist of rustc's messages. For a panic, that is the macro's own message.
fn first_error(messages: &str) -> String {
    let parsed =
        messages.lines().filter_map(|line| serde_json::from_str::<serde_json::Value>(line).ok());
    let error = parsed.into_iter().find(|message| message["level"] == "error");
    let Some(error) = error else { return messages.to_owned() };
    let details = error["children"].as_array().into_iter().flatten();
    let lines: Vec<_> =
        [&error].into_iter().chain(details).filter_map(|it| it["message"].as_str()).collect();
    lines.join("; ")
}
