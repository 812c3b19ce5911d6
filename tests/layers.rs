//! The layers: what each folder of the bundler, and each subject of the snippets, may refer to.

use snipbundle_tests::{files_in, workspace};
use std::borrow::Borrow;
use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;
use syn::visit::{self, Visit};

/// From the ground up.
const MAY_IMPORT: [(&str, &str); 19] = [
    ("base", ""),
    ("syntax", "base"),
    ("project", "base"),
    ("expand", "base syntax project"),
    ("defs", "base syntax project expand"),
    ("catalog", "base syntax project defs"),
    ("reach", "base syntax project defs"),
    ("link", "base syntax project defs catalog reach"),
    ("lower", "base syntax project defs reach link"),
    ("plan", "base defs reach link lower"),
    ("print", "base syntax project defs reach link lower plan"),
    ("compiler", "base syntax project"),
    (
        "export",
        "base syntax project defs catalog reach link plan print",
    ),
    ("prune", "base syntax project defs reach plan compiler"),
    ("judges", "base syntax project compiler"),
    (
        "pipeline",
        "base syntax project expand defs catalog reach link plan print compiler prune export judges",
    ),
    ("testing", "base project"),
    ("editors", "base syntax"),
    (
        "cli",
        "base syntax project defs catalog print compiler judges pipeline testing editors",
    ),
];

/// From the ground up.
const SUBJECTS: [&str; 12] = [
    "core",
    "io",
    "modular",
    "numbers",
    "polynomials",
    "matrices",
    "counting",
    "bignum",
    "structures",
    "graphs",
    "strings",
    "geometry",
];

/// What one file refers to and defines.
#[derive(Default)]
struct Uses {
    /// Each path, and each leaf of an import, as its names.
    paths: Vec<Vec<String>>,
    macros: BTreeSet<String>,
    attributes: BTreeSet<String>,
    /// The types and traits that it defines.
    types: BTreeSet<String>,
    /// The names in the head of each impl.
    impls: Vec<BTreeSet<String>>,
}

impl Uses {
    fn of(file: &Path) -> Self {
        let mut uses = Self::default();
        uses.visit_file(&syn::parse_file(&fs::read_to_string(file).unwrap()).unwrap());
        uses
    }

    /// What follows `crate::` in each path that starts so.
    fn in_crate(&self) -> impl Iterator<Item = &[String]> {
        self.paths
            .iter()
            .filter(|it| it.len() > 1 && it[0] == "crate")
            .map(|it| &it[1..])
    }

    fn add_leaves(&mut self, mut path: Vec<String>, tree: &syn::UseTree) {
        match tree {
            syn::UseTree::Path(it) => {
                path.push(it.ident.to_string());
                return self.add_leaves(path, &it.tree);
            }
            syn::UseTree::Group(it) => {
                return it
                    .items
                    .iter()
                    .for_each(|it| self.add_leaves(path.clone(), it))
            }
            syn::UseTree::Name(it) => path.push(it.ident.to_string()),
            syn::UseTree::Rename(it) => path.push(it.ident.to_string()),
            syn::UseTree::Glob(_) => path.push("*".to_owned()),
        }
        self.paths.push(path);
    }
}

impl Visit<'_> for Uses {
    fn visit_item_use(&mut self, item: &syn::ItemUse) {
        self.add_leaves(Vec::new(), &item.tree);
    }

    fn visit_path(&mut self, path: &syn::Path) {
        self.paths.push(
            path.segments
                .iter()
                .map(|it| it.ident.to_string())
                .collect(),
        );
        visit::visit_path(self, path);
    }

    /// syn has no tree for a macro's rules or arguments, so their paths are read from the text.
    fn visit_macro(&mut self, call: &syn::Macro) {
        self.macros
            .extend(call.path.segments.last().map(|it| it.ident.to_string()));
        self.visit_path(&call.path);
        for rest in call
            .tokens
            .to_string()
            .replace(" :: ", "::")
            .split("crate::")
            .skip(1)
        {
            let path = rest
                .split(|it: char| !it.is_alphanumeric() && !"_:".contains(it))
                .next()
                .unwrap();
            let names = path.split("::").filter(|it| !it.is_empty());
            self.paths.push(
                ["crate"]
                    .into_iter()
                    .chain(names)
                    .map(str::to_owned)
                    .collect(),
            );
        }
    }

    fn visit_attribute(&mut self, attribute: &syn::Attribute) {
        let bang = if let syn::AttrStyle::Inner(_) = attribute.style {
            "!"
        } else {
            ""
        };
        self.attributes
            .extend(attribute.path().get_ident().map(|it| format!("{bang}{it}")));
    }

    fn visit_item(&mut self, item: &syn::Item) {
        match item {
            syn::Item::Struct(syn::ItemStruct { ident, .. })
            | syn::Item::Enum(syn::ItemEnum { ident, .. })
            | syn::Item::Trait(syn::ItemTrait { ident, .. }) => {
                _ = self.types.insert(ident.to_string())
            }
            syn::Item::Impl(item) => {
                let mut head = Self::default();
                item.trait_
                    .iter()
                    .for_each(|(path, _)| head.visit_path(path));
                head.visit_type(&item.self_ty);
                self.impls.push(head.paths.into_iter().flatten().collect());
            }
            _ => {}
        }
        visit::visit_item(self, item);
    }
}

fn folders_in(folder: &Path) -> BTreeSet<String> {
    let entries = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap());
    entries
        .filter(|it| it.path().is_dir())
        .map(|it| it.file_name().into_string().unwrap())
        .collect()
}

#[test]
fn each_folder_imports_only_what_it_may() {
    let source = workspace().join("bundler/src");
    assert_eq!(
        folders_in(&source),
        MAY_IMPORT.map(|(name, _)| name.to_owned()).into()
    );
    let mut faults = BTreeSet::new();
    for (folder, allowed) in MAY_IMPORT {
        for file in files_in(&source.join(folder), "rs") {
            let uses = Uses::of(&file);
            let others = uses
                .in_crate()
                .map(|it| &it[0])
                .filter(|it| source.join(it).is_dir() || *it == "*");
            let refused =
                others.filter(|&name| name != folder && !allowed.split(' ').any(|it| it == name));
            faults.extend(refused.map(|name| format!("{} imports {name}", file.display())));
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
fn only_cli_prints() {
    let prints = |file: &Path| {
        let uses = Uses::of(file);
        // `base/terminal.rs` asks whether standard error is a terminal, and writes nothing.
        let has_stream = !file.ends_with("base/terminal.rs")
            && uses.paths.iter().any(|it| {
                matches!(&**it.last().unwrap(), "stdout" | "stderr")
                    && it.contains(&"io".to_owned())
            });
        has_stream
            || ["print", "println", "eprint", "eprintln", "dbg"]
                .iter()
                .any(|it| uses.macros.contains(*it))
    };
    let source = workspace().join("bundler/src");
    let mut printers = files_in(&source, "rs");
    printers.retain(|it| prints(it));
    assert!(printers.contains(&source.join("cli").join("console.rs")));
    printers.retain(|it| !it.starts_with(source.join("cli")));
    assert!(printers.is_empty(), "{printers:#?}");
}

/// A file of the snippets.
struct SnippetFile {
    /// Its subject's place in [`SUBJECTS`].
    rank: usize,
    /// The snippet or kernel that it is, or is a part of, as `modint` or `tuned::lanes`.
    module: String,
    uses: Uses,
}

fn snippet_files() -> Vec<SnippetFile> {
    let (source, mut all) = (workspace().join("snippets/src"), Vec::new());
    for subject in folders_in(&source) {
        let rank = SUBJECTS
            .iter()
            .position(|it| *it == subject)
            .expect(&subject);
        for file in files_in(&source.join(&subject), "rs") {
            let path = file
                .strip_prefix(source.join(&subject))
                .unwrap()
                .with_extension("");
            let names = Vec::from_iter(path.iter().map(|it| it.to_str().unwrap()));
            all.push(SnippetFile {
                rank,
                module: module_of(&names),
                uses: Uses::of(&file),
            });
        }
    }
    all
}

fn module_of(path: &[impl Borrow<str>]) -> String {
    let length = if path[0].borrow() == "tuned" { 2 } else { 1 };
    path[..length.min(path.len())].join("::")
}

/// A kernel lies in its snippet's subject, so those two may refer to each other.
#[test]
fn each_subject_refers_only_to_those_before_it() {
    let files = snippet_files();
    let ranks = BTreeMap::from_iter(files.iter().map(|it| (&it.module, it.rank)));
    let (mut faults, mut allowed) = (BTreeSet::new(), 0);
    for SnippetFile { rank, module, uses } in &files {
        for other in uses.in_crate().map(module_of) {
            match ranks.get(&other) {
                Some(theirs) if theirs <= rank => allowed += 1,
                _ => _ = faults.insert(format!("{module} refers to {other}")),
            }
        }
    }
    assert!(faults.is_empty() && allowed > 100, "{faults:#?}");
}

/// The bundler reads a snippet only once a path leads to it; see `defs/collect/lazy.rs`.
#[test]
fn a_snippet_has_no_effect_on_code_that_does_not_name_it() {
    let (files, mut faults) = (snippet_files(), Vec::new());
    let is_kernel = |module: &str| module.starts_with("tuned::");
    for SnippetFile { rank, module, uses } in &files {
        let reaching = ["macro_export", "!cfg", "global_allocator", "no_mangle"];
        let reaching = reaching
            .into_iter()
            .filter(|it| uses.attributes.contains(*it));
        faults.extend(reaching.map(|it| format!("{module} has #[{it}]")));
        for head in &uses.impls {
            let is_home = |it: &&SnippetFile| {
                it.module == *module
                    || it.rank == *rank && !is_kernel(module) && !is_kernel(&it.module)
            };
            let mut homes = files.iter().filter(is_home);
            if homes.all(|it| it.uses.types.is_disjoint(head)) {
                faults.push(format!("{module} has an impl of others' {head:?}"));
            }
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
}
