//! Each folder of the bundler imports only from those that its rule allows.

use snipbundle_tests::{files_in, workspace};
use std::collections::BTreeSet;
use std::fs;
use syn::visit::{self, Visit};

/// From the ground up.
const MAY_IMPORT: [(&str, &str); 18] = [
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
    ("judges", "base syntax project compiler"),
    (
        "pipeline",
        "base syntax project expand defs catalog reach link plan print compiler export judges",
    ),
    ("testing", "base project"),
    ("editors", "base syntax"),
    (
        "cli",
        "base syntax project defs catalog print compiler judges pipeline testing editors",
    ),
];

/// What one file refers to.
#[derive(Default)]
struct Uses {
    /// The names after `crate::`.
    folders: BTreeSet<String>,
    borrows_the_model_mutably: bool,
}

impl Uses {
    fn add_first_names(&mut self, tree: &syn::UseTree) {
        match tree {
            syn::UseTree::Path(path) => {
                self.folders.insert(path.ident.to_string());
            }
            syn::UseTree::Name(name) => {
                self.folders.insert(name.ident.to_string());
            }
            syn::UseTree::Rename(name) => {
                self.folders.insert(name.ident.to_string());
            }
            syn::UseTree::Glob(_) => {
                self.folders.insert("*".to_owned());
            }
            syn::UseTree::Group(group) => {
                group.items.iter().for_each(|it| self.add_first_names(it))
            }
        }
    }
}

impl Visit<'_> for Uses {
    fn visit_use_path(&mut self, path: &syn::UsePath) {
        if path.ident == "crate" {
            self.add_first_names(&path.tree);
        }
    }

    fn visit_path(&mut self, path: &syn::Path) {
        if path.segments.len() > 1 && path.segments[0].ident == "crate" {
            self.folders.insert(path.segments[1].ident.to_string());
        }
        visit::visit_path(self, path);
    }

    fn visit_type_reference(&mut self, reference: &syn::TypeReference) {
        let is_model = matches!(&*reference.elem, syn::Type::Path(ty) if ty.path.is_ident("Model"));
        self.borrows_the_model_mutably |= is_model && reference.mutability.is_some();
        visit::visit_type_reference(self, reference);
    }
}

#[test]
fn each_folder_imports_only_what_it_may() {
    let source = workspace().join("bundler/src");
    let folders = fs::read_dir(&source)
        .unwrap()
        .map(|entry| entry.unwrap())
        .filter(|it| it.path().is_dir());
    let folders: BTreeSet<_> = folders
        .map(|entry| entry.file_name().into_string().unwrap())
        .collect();
    assert_eq!(folders, MAY_IMPORT.map(|(name, _)| name.to_owned()).into());
    for (folder, allowed) in MAY_IMPORT {
        for path in files_in(&source.join(folder), "rs") {
            let mut uses = Uses::default();
            uses.visit_file(&syn::parse_file(&fs::read_to_string(&path).unwrap()).unwrap());
            uses.folders
                .retain(|name| name != folder && !allowed.split(' ').any(|it| it == name));
            assert!(
                uses.folders.is_empty(),
                "{} imports {:?}",
                path.display(),
                uses.folders
            );
            assert!(
                !uses.borrows_the_model_mutably,
                "{} changes the model",
                path.display()
            );
        }
    }
}

#[test]
fn the_pipeline_prints_nothing() {
    for path in files_in(&workspace().join("bundler/src/pipeline"), "rs") {
        let text = fs::read_to_string(&path).unwrap();
        let prints = text.contains("console") || text.contains("println!");
        assert!(!prints, "{}", path.display());
    }
}
