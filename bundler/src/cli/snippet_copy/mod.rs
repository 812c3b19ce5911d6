//! A project's own copy of the snippets: what is in it, and `bundle new --refresh`.

mod edits;

use super::console::say;
use crate::base::error::{Error, Result, shown};
use crate::base::text::decode;
use crate::project::tool::{self, Toolchain};
use crate::project::{CrateGraph, Provenance, builtin, manifest};
use edits::Edits;
use semver::Version;
use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

const MANIFEST: &str = "Cargo.toml";

/// Texts by their paths in the copy, written with `/`.
type Files = BTreeMap<String, String>;

/// A fresh copy.
pub fn files() -> Files {
    let sources = builtin::FILES.iter();
    let mut files = Files::from_iter(
        sources.map(|(name, text)| (format!("src/{name}"), text.replace("\r\n", "\n"))),
    );
    files.insert(edits::CHECKSUMS.into(), edits::checksums(&files));
    let manifest = format!(
        "[package]\nname = \"{}\"\nversion = \"{}\"\nedition = \"2021\"\nlicense = \"{}\"\n\n[lib]\nname = \"{}\"\n\n[features]\ndefault = [\"{tuned}\"]\n{tuned} = []\n",
        builtin::PACKAGE,
        builtin::VERSION,
        builtin::LICENSE,
        builtin::LIBRARY,
        tuned = builtin::TUNED
    );
    files.insert(MANIFEST.into(), manifest);
    files
}

/// Says so if a project has a copy that is older than the built-in snippets.
pub fn note_if_older(graph: &CrateGraph) {
    let packages = graph.ids().skip(1).map(|id| &graph[id].package);
    for package in packages.filter(|it| it.name == builtin::PACKAGE) {
        let Some((version, copy)) = package.version.as_ref().zip(package.folder.as_ref()) else {
            continue;
        };
        if !is_older(version) {
            continue;
        }
        let is_copy = package.provenance == Provenance::Local && copy.ends_with(builtin::LIBRARY);
        let remedy = match copy.parent().filter(|_| is_copy) {
            Some(project) => format!("`{}` updates them, and loses no edit", command(project)),
            None => format!("update `{}` in Cargo.toml", builtin::PACKAGE),
        };
        let fault = match version.major == 0 && version.minor == 1 {
            true => ", and can make a solution take much more memory",
            false => "",
        };
        say(format_args!(
            "note: this project's snippets are {version}, older than the built-in {}{fault}; {remedy}",
            builtin::VERSION
        ));
    }
}

fn is_older(version: &Version) -> bool {
    builtin::VERSION.parse().is_ok_and(|ours: Version| *version < ours)
}

fn command(project: &Path) -> String {
    let is_here = std::env::current_dir().is_ok_and(|here| here == project);
    let folder = if is_here { ".".to_owned() } else { shown(project) };
    let quote = if folder.contains(' ') { "\"" } else { "" };
    format!("bundle new {quote}{folder}{quote} --refresh")
}

/// Replaces the copy in `project`, with what the user has added to it. The old one is kept beside it.
pub fn refresh(project: &Path, is_forced: bool) -> Result<()> {
    let copy = project.join(builtin::LIBRARY);
    let version = version_of(&copy).ok_or_else(|| {
        Error::new(format!("`{}` has no copy of the snippets to refresh", shown(project)))
            .help("give the folder of a project that `bundle new` has made")
    })?;
    if !is_older(&version) {
        say(format_args!("`{}` is up to date: it is {version}", shown(&copy)));
        return Ok(());
    }
    let mut fresh = files();
    // The manifest may have the user's dependencies.
    let manifest = decode::read_file(&copy.join(MANIFEST))?.text;
    let [old, new] =
        [&version.to_string(), builtin::VERSION].map(|it| format!("version = \"{it}\""));
    if manifest.contains(&old) {
        fresh.insert(MANIFEST.into(), manifest.replacen(&old, &new, 1));
    }
    let edits = Edits::carry(&copy, &mut fresh)?;
    let force =
        "`--force` refreshes it all the same, and keeps the old copy for you to take them from";
    if !edits.stranded.is_empty() && !is_forced {
        return Err(Error::new(format!(
            "`{}` has edits that cannot be carried over",
            shown(&copy)
        ))
        .note(format!("they are in {}", listed(&edits.stranded)))
        .help(format!("nothing is changed; {force}")));
    }
    let staged = stage(project, &fresh)?;
    let kept = free_name(project, &format!("{}-{version}", builtin::LIBRARY));
    swap(&copy, staged.path(), &kept)?;
    if let Some(complaint) = (!edits.carried.is_empty()).then(|| check(project).err()).flatten() {
        if !is_forced {
            swap(&copy, &kept, staged.path())?;
            return Err(Error::new("your additions do not compile with the new snippets")
                .note(complaint)
                .help("the old copy is in place; `--force` refreshes it, for you to mend them"));
        }
        say(format_args!("warning: your additions do not compile yet:\n{complaint}"));
    }
    let (copy, kept) = (shown(&copy), shown(&kept));
    say(format_args!("`{copy}` is now {}; the old copy is kept as `{kept}`", builtin::VERSION));
    if !edits.carried.is_empty() {
        say(format_args!("carried over what you added in {}", listed(&edits.carried)));
    }
    if !edits.stranded.is_empty() {
        say(format_args!(
            "warning: your edits of {} are only in `{kept}`",
            listed(&edits.stranded)
        ));
    }
    Ok(())
}

fn version_of(copy: &Path) -> Option<Version> {
    let package = manifest::read(&copy.join(MANIFEST))?.remove("package")?;
    let is_ours = package.get("name")?.as_str() == Some(builtin::PACKAGE);
    package.get("version")?.as_str()?.parse().ok().filter(|_| is_ours)
}

fn listed(paths: &[String]) -> String {
    Vec::from_iter(paths.iter().map(|path| format!("`{path}`"))).join(", ")
}

/// Writes `files` in a temporary folder of `project`.
fn stage(project: &Path, files: &Files) -> Result<tempfile::TempDir> {
    let staged = tempfile::Builder::new().prefix(".bundle").tempdir_in(project);
    let staged = staged.map_err(|cause| Error::io("write in", project, &cause))?;
    for (path, text) in files {
        let path = staged.path().join(path);
        let written = path.parent().map_or(Ok(()), fs::create_dir_all);
        written
            .and_then(|()| fs::write(&path, text))
            .map_err(|it| Error::io("write", &path, &it))?;
    }
    Ok(staged)
}

fn free_name(folder: &Path, name: &str) -> PathBuf {
    let names = [name.to_owned()].into_iter().chain((2..).map(|number| format!("{name}-{number}")));
    let mut paths = names.map(|name| folder.join(name));
    paths.find(|path| path.symlink_metadata().is_err()).unwrap_or_default()
}

/// Moves the folder at `place` to `away`, and `new` into its place; or neither.
fn swap(place: &Path, new: &Path, away: &Path) -> Result<()> {
    fs::rename(place, away).map_err(|cause| Error::io("move", place, &cause))?;
    fs::rename(new, place).map_err(|cause| match fs::rename(away, place) {
        Ok(()) => Error::io("write", place, &cause),
        Err(_) => Error::io("write", place, &cause).note(format!("it is now `{}`", shown(away))),
    })
}

/// Has Cargo check the project's copy.
fn check(project: &Path) -> Result<String, String> {
    let mut cargo = Toolchain::new(project).cargo("check", Path::new(MANIFEST));
    cargo.args(["--quiet", "--message-format=short", "--package", builtin::PACKAGE]);
    tool::output_even_offline(&mut cargo)
}
