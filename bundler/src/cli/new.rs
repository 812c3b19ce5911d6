//! `bundle new`: a Cargo project with a copy of the snippets, so that it builds offline.

use super::{Options, snippet_copy};
use crate::base::edition::Edition;
use crate::base::error::{Error, Result, shown};
use crate::base::file;
use crate::cli::config;
use crate::cli::console::say;
use crate::cli::settings::Settings;
use crate::project::dependencies::Dependency;
use crate::project::{CrateGraph, Source, builtin, manifest};
use serde_json::json;
use std::path::{Path, PathBuf};

/// The text of a new task in `folder`: the user's template, or an empty `main`.
pub fn task_text(folder: &Path, settings: &Settings) -> Result<String> {
    if let Some(template) = settings.template()? {
        return Ok(template.text);
    }
    if is_other_project(folder) {
        return Ok("fn main() {}\n".to_owned());
    }
    // An older project's copy of the snippets may have no prelude.
    let copy = folder.join(builtin::LIBRARY).join("src");
    let has_prelude = !copy.exists() || copy.join("prelude.rs").exists();
    let imports = if has_prelude { "prelude::*" } else { "{fastio::*, modint::*}" };
    Ok(format!("#[allow(unused_imports)]\nuse snippets::{imports};\n\nfn main() {{}}\n"))
}

/// Whether `folder` has a Cargo project that does not depend on the snippets.
fn is_other_project(folder: &Path) -> bool {
    let path = folder.join("Cargo.toml");
    let snippets = || manifest::read(&path)?.get("dependencies")?.get(builtin::LIBRARY).cloned();
    path.exists() && snippets().is_none()
}

pub fn run(folder: &Path, tasks: &[String], options: &Options, settings: &Settings) -> Result<()> {
    // Cargo keeps these names for folders of its own.
    let is_valid = |task: &&String| {
        let is_word = task.chars().all(|c| c.is_ascii_alphanumeric() || c == '_' || c == '-');
        is_word && !matches!(task.as_str(), "" | "build" | "deps" | "examples" | "incremental")
    };
    if let Some(task) = tasks.iter().find(|task| !is_valid(task)) {
        return Err(Error::usage(format!("`{task}` cannot name a task"))
            .help("use letters, digits, `_` and `-`, such as `a b c`"));
    }
    let start = task_text(folder, settings)?;
    let mut files: Vec<_> = tasks
        .iter()
        .map(|task| (PathBuf::from(format!("src/bin/{task}.rs")), start.clone()))
        .collect();
    if tasks.is_empty() {
        files.push(("src/main.rs".into(), start));
    }
    let existing = folder.join("Cargo.toml");
    if !existing.exists() {
        files.extend(project_files(folder, options, settings)?);
    } else if is_other_project(folder) {
        return Err(Error::new(format!("`{}` holds another Cargo project", shown(folder)))
            .help("choose a new folder; `bundle FILE` works in that project as it is"));
    }
    let (kept, new): (Vec<_>, Vec<_>) = files
        .into_iter()
        .map(|(path, text)| (folder.join(path), text))
        .partition(|(path, _)| path.exists());
    if let Some((path, _)) =
        kept.iter().find(|(path, _)| path.starts_with(folder.join(builtin::LIBRARY)))
    {
        return Err(Error::new(format!("`{}` is in the way of the snippets", shown(path)))
            .help("choose a new folder"));
    }
    for (path, text) in &new {
        let parent = path.parent().unwrap_or(folder);
        std::fs::create_dir_all(parent).map_err(|cause| Error::io("create", parent, &cause))?;
        file::write_atomically(path, text.as_bytes())?;
    }
    if !options.dep.is_empty() && !new.iter().any(|(path, _)| *path == existing) {
        say(
            "warning: `--dep` does not change a project that is there already; run `cargo add` in it",
        );
    } else if !settings.libraries.dependencies.is_empty() && !folder.join("Cargo.lock").exists() {
        // With its versions locked, the first build needs no network.
        settings.libraries.request(&settings.target).lock_project(folder);
    }
    kept.iter().for_each(|(path, _)| say(format_args!("kept `{}` as it was", shown(path))));
    let example = tasks.first().map_or("cargo run`, then `bundle src/main.rs".to_owned(), |task| {
        format!("cargo run --bin {task}`, then `bundle --bin {task}")
    });
    say(format_args!("`{}` is ready; in it, try `{example}`", shown(folder)));
    Ok(())
}

fn project_files(
    folder: &Path,
    options: &Options,
    settings: &Settings,
) -> Result<Vec<(PathBuf, String)>> {
    let editions = settings.target.editions(None);
    let edition = if editions.is_empty() || editions.contains(&Edition::E2021) {
        Edition::E2021
    } else {
        editions[0]
    };
    let graph = settings.libraries.add_to(CrateGraph::loose(), &settings.target, true)?;
    let mut dependencies = format!(
        "{} = {{ package = \"{}\", path = \"{0}\" }}\n",
        builtin::LIBRARY,
        builtin::PACKAGE
    );
    let mut listed = Vec::new();
    for (key, dependency) in &settings.libraries.dependencies {
        let id = dependency.find_in(&graph, key);
        let resolved =
            id.and_then(|id| graph[id].package.version.as_ref()?.to_string().parse().ok());
        let version = resolved.filter(|_| dependency.is_open()).or(dependency.version.clone());
        dependencies += &Dependency { version, ..dependency.clone() }.line(key);
        listed.extend(id);
    }
    for library in graph
        .libraries
        .iter()
        .filter(|id| !listed.contains(id))
        .map(|&id| &graph[id])
        .filter(|library| library.edition.is_some() && library.name != builtin::LIBRARY)
    {
        if let (Source::Disk(_), Some(path)) = (&library.source, &library.package.folder) {
            dependencies += &format!(
                "{} = {{ path = {} }}\n",
                library.package.name,
                json!(path.to_string_lossy())
            );
        }
    }
    let name = folder
        .file_name()
        .unwrap_or_default()
        .to_string_lossy()
        .replace(|c: char| !c.is_ascii_alphanumeric(), "-");
    let name = format!("contest-{name}");
    let manifest = format!(
        "[package]\nname = \"{}\"\nversion = \"0.1.0\"\nedition = \"{edition}\"\npublish = false\n\n[dependencies]\n{dependencies}\n[workspace]\n",
        name.trim_end_matches('-')
    );
    let mut files = vec![(".gitignore".into(), "/target\n".to_owned())];
    let library = Path::new(builtin::LIBRARY);
    files.extend(snippet_copy::files().into_iter().map(|(path, text)| (library.join(path), text)));
    files.extend(options.judge.iter().map(|judge| {
        (config::FILE_NAME.into(), format!("judge = {}\ninherit = true\n", json!(judge)))
    }));
    // Last, so that a project that was cut short is not taken for a whole one.
    files.push(("Cargo.toml".into(), manifest));
    Ok(files)
}
