//! The libraries whose snippets have names: those of `--lib`, those of `--dep`, then the built-in one.

use super::cargo::{self, Member, Project};
use super::dependencies::{self, Request};
use super::scratch::{self, Scratch, Workspace};
use super::tool::Toolchain;
use super::{Crate, CrateGraph, CrateId, Package, Source, builtin, manifest};
use crate::base::error::{Error, Result, shown};
use crate::base::name::{Name, intern, spelled};
use crate::base::report;
use crate::base::text::limits::{MAX_DEPTH, MAX_FILES};
use std::collections::BTreeMap;
use std::fmt::Write;
use std::path::{Path, PathBuf};
use walkdir::WalkDir;

/// Adds the libraries in `folders`, the crates of `request` and the built-in snippets.
pub fn add_to(graph: &mut CrateGraph, folders: &[PathBuf], request: Request) -> Result<()> {
    let mut seen = Vec::new();
    for given in folders {
        let folder =
            given.canonicalize().map_err(|cause| Error::io("open the library", given, &cause))?;
        if !folder.is_dir() {
            return Err(Error::new(format!("the library `{}` is not a folder", shown(given)))
                .help("give the folder that holds its Cargo.toml, or its snippet files"));
        }
        if !seen.contains(&folder) {
            let ids = match folder.join("Cargo.toml").is_file() {
                true => add_packages(graph, &folder)?,
                false => vec![add_folder(graph, &folder)?],
            };
            graph.libraries.extend(ids);
            seen.push(folder);
        }
    }
    let builtin = builtin::add_to(graph);
    for id in graph.libraries.clone() {
        graph.offer(CrateId::SOLUTION, id);
        graph.offer(id, builtin);
    }
    dependencies::add_all(graph, request)?;
    graph.offer(CrateId::SOLUTION, builtin);
    if !graph.libraries.contains(&builtin) {
        graph.libraries.push(builtin);
    }
    Ok(())
}

/// Adds the package in `folder`, or if it has no library, each member of the workspace there.
fn add_packages(graph: &mut CrateGraph, folder: &Path) -> Result<Vec<CrateId>> {
    let manifest = folder.join("Cargo.toml");
    let own = [folder.to_owned()];
    let ids = match manifest::shared_workspace(folder) {
        None => Project::read(&manifest)?.add_libraries(graph, &own)?,
        Some(root) => {
            let mut members = cargo::members(&manifest)?;
            let is_own = |member: &Member| member.folder == dunce::simplified(folder);
            let is_one = root != folder || members.iter().any(is_own);
            members.retain(|member| !is_one || is_own(member));
            let workspace = Workspace { toolchain: Toolchain::new(folder), root: root.to_owned() };
            let ids = add_members(graph, &workspace, &members).or_else(|error| {
                let (local, others): (Vec<_>, Vec<_>) =
                    members.into_iter().partition(|it| it.is_self_contained);
                if local.is_empty() || others.is_empty() {
                    return Err(error);
                }
                let names: Vec<_> = others.into_iter().map(|member| member.name).collect();
                report::warning(format_args!(
                    "Cargo cannot get all that these crates need, so they are left out: {}",
                    names.join(", ")
                ));
                add_members(graph, &workspace, &local)
            })?;
            ids.iter().for_each(|&id| graph[id].is_one_snippet = !is_one);
            ids
        }
    };
    if ids.is_empty() {
        return Err(Error::new(format!("`{}` describes no library", shown(&manifest))).help(
            "give the folder of a package that has a src/lib.rs, or of a workspace of such",
        ));
    }
    Ok(ids)
}

/// Resolves `members` apart from the rest of their workspace, whose dependencies may not be there.
fn add_members(
    graph: &mut CrateGraph,
    workspace: &Workspace,
    members: &[Member],
) -> Result<Vec<CrateId>> {
    let line = |Member { name, folder, .. }: &Member| {
        format!("{name:?} = {{ path = {} }}\n", scratch::quoted(folder))
    };
    let scratch = Scratch::depending_on(workspace, &members.iter().map(line).collect::<String>())?;
    let folders: Vec<_> = members.iter().map(|member| member.folder.clone()).collect();
    Project::read_from(&scratch.manifest(), &workspace.toolchain.folder)?
        .add_libraries(graph, &folders)
}

fn add_folder(graph: &mut CrateGraph, folder: &Path) -> Result<CrateId> {
    let root = ["lib.rs", "src/lib.rs"]
        .map(|file| folder.join(file))
        .into_iter()
        .find(|file| file.is_file());
    let source = match root {
        Some(root) => Source::Disk(root),
        None => Source::Folder { folder: folder.to_owned(), root: root_text(folder)? },
    };
    let name = module_name(folder.file_name().unwrap_or_default());
    let package =
        Package { name: name.to_string(), folder: Some(folder.to_owned()), ..Package::default() };
    Ok(graph.add(Crate { name, package, source, ..Crate::default() }))
}

/// A root file for a folder that has none: a module for each file and subfolder. The
/// built-in snippets show through, so that `crate::modint` works as it does among them.
fn root_text(folder: &Path) -> Result<String> {
    let is_wanted = |entry: &walkdir::DirEntry| {
        let name = entry.file_name().to_string_lossy();
        entry.depth() == 0 || !name.starts_with('.') && name != "target"
    };
    let walk = WalkDir::new(folder).follow_links(true).max_depth(MAX_DEPTH).sort_by_file_name();
    let mut root = Folder::default();
    for (count, entry) in walk.into_iter().filter_entry(is_wanted).enumerate() {
        let entry = entry.map_err(|cause| {
            Error::new(format!("cannot read the library `{}`: {cause}", shown(folder)))
                .help("remove or mend that entry")
        })?;
        if count > MAX_FILES {
            return Err(Error::new(format!(
                "`{}` holds more than the limit of {MAX_FILES} files",
                shown(folder)
            ))
            .help("give the folder that holds just the snippets"));
        }
        if entry.file_type().is_file() && is_rust_file(entry.path()) {
            root.insert(entry.path().strip_prefix(folder).unwrap_or(entry.path()));
        }
    }
    if root.files.is_empty() && root.folders.is_empty() {
        return Err(Error::new(format!("the library `{}` holds no .rs file", shown(folder)))
            .help("give the folder that holds its Cargo.toml, or its snippet files"));
    }
    let mut text = format!("pub use ::{}::*;\n", builtin::LIBRARY);
    root.write(&mut text);
    Ok(text)
}

pub fn is_rust_file(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("rs"))
}

#[derive(Default)]
struct Folder {
    files: Vec<String>,
    folders: BTreeMap<String, Folder>,
}

impl Folder {
    fn insert(&mut self, path: &Path) {
        let mut parts = path.iter().map(|part| part.to_string_lossy().into_owned());
        let file = parts.next_back();
        parts.fold(self, |folder, part| folder.folders.entry(part).or_default()).files.extend(file);
    }

    fn write(&self, text: &mut String) {
        let declare = |text: &mut String, path: &str, name: &str, rest: &str| {
            let _ = writeln!(
                text,
                "#[path = {path:?}] pub mod {}{rest}",
                spelled(module_name(name.as_ref()))
            );
        };
        let stem = |file: &str| file[..file.len() - ".rs".len()].to_owned();
        for file in self.files.iter().filter(|file| *file != "main.rs") {
            if self.folders.contains_key(&stem(file)) {
                // It declares the files in its folder itself.
                let _ = writeln!(text, "pub mod {};", spelled(module_name(stem(file).as_ref())));
            } else {
                declare(text, file, &stem(file), ";");
            }
        }
        for (name, folder) in &self.folders {
            if folder.files.iter().any(|file| file == "mod.rs") {
                declare(text, &format!("{name}/mod.rs"), name, ";");
            } else if !self.files.iter().any(|file| stem(file) == *name) {
                declare(text, name, name, " {");
                folder.write(text);
                text.push_str("}\n");
            }
        }
    }
}

/// A file's or folder's name as an identifier.
fn module_name(name: &std::ffi::OsStr) -> Name {
    let letter = |c: char| if unicode_ident::is_xid_continue(c) { c } else { '_' };
    let name: String = name.to_string_lossy().chars().map(letter).collect();
    let reserved = matches!(&*name, "_" | "crate" | "self" | "Self" | "super" | "std" | "core");
    let starts_well = name.starts_with(|c| c == '_' || unicode_ident::is_xid_start(c));
    if starts_well && !reserved { intern(&name) } else { intern(&format!("_{name}_")) }
}
