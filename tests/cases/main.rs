//! Each `.case` file in the folders here is a Cargo project of a kind that bundlers get wrong.
//!
//! A case has a title, `key: value` lines, and then files as [`Sandbox::project`] reads them.
//! The keys are `edition`, `entry`, `flags` for the bundler, `keeps` or `drops` for text that the
//! bundle must or must not hold, and `slow` with its reason. The file `expected` is what the
//! program prints.

use snipbundle_tests::{compile_and_run, failures_among, files_in, run, workspace, Sandbox};
use std::collections::BTreeSet;
use std::fs;
use std::panic::catch_unwind;
use std::path::Path;

struct Case {
    head: String,
    project: Sandbox,
}

impl Case {
    fn read(path: &Path) -> Self {
        let text = fs::read_to_string(path).unwrap();
        let head = text.split("\n== ").next().unwrap().to_owned();
        let project = Sandbox::project(values(&head, "edition").next().unwrap_or("2021"), &text);
        Self { head, project }
    }

    fn value<'a>(&'a self, key: &'a str, default: &'a str) -> &'a str {
        values(&self.head, key).next().unwrap_or(default)
    }

    /// Unchecked, so that no warning of the check stands in for a bundle that compiles.
    fn bundle(&self, flags: &str) -> String {
        let own = self.value("flags", "");
        let check = if own.contains("--prune") {
            ""
        } else {
            "--no-check"
        };
        self.project
            .bundle(&format!(
                "{} {own} {check} {flags}",
                self.value("entry", "src/main.rs")
            ))
            .ok()
    }

    fn assert_prints_expected(&self, bundle: &str) {
        let flags = ["--edition", self.value("edition", "2021")];
        assert_eq!(
            compile_and_run(bundle, &flags, ""),
            self.project.read("expected"),
            "{bundle}"
        );
    }
}

fn values<'a>(head: &'a str, key: &'a str) -> impl Iterator<Item = &'a str> {
    head.lines()
        .filter_map(move |line| line.strip_prefix(key)?.strip_prefix(": "))
}

fn is_slow(path: &Path) -> bool {
    values(&fs::read_to_string(path).unwrap(), "slow")
        .next()
        .is_some()
}

fn for_each_case(is_wanted: fn(&Path) -> bool, check: fn(Case)) {
    let mut paths = files_in(&workspace().join("tests/cases"), "case");
    // `CASES=macros/leak` runs only those with that in their path.
    let wanted = std::env::var("CASES").unwrap_or_default();
    paths.retain(|path| path.to_string_lossy().contains(&wanted));
    assert!(!paths.is_empty());
    paths.retain(|path| is_wanted(path));
    let failures = failures_among(paths.iter(), |path| {
        catch_unwind(|| check(Case::read(path)))
    });
    let failed = BTreeSet::from_iter(failures.into_iter().map(|(path, _)| path));
    assert!(failed.is_empty(), "these cases failed: {failed:#?}");
}

fn assert_behaves_and_bundles_to_itself(case: Case) {
    let bundle = case.bundle("");
    case.assert_prints_expected(&bundle);
    values(&case.head, "keeps").for_each(|text| assert!(bundle.contains(text), "{text}\n{bundle}"));
    values(&case.head, "drops")
        .for_each(|text| assert!(!bundle.contains(text), "{text}\n{bundle}"));
    case.project
        .write(case.value("entry", "src/main.rs"), &bundle);
    assert_eq!(case.bundle(""), bundle);
}

#[test]
fn a_bundle_behaves_as_its_project_and_bundles_to_itself() {
    for_each_case(|path| !is_slow(path), assert_behaves_and_bundles_to_itself);
}

#[test]
#[ignore = "slow: these cases run builds, or prune"]
fn so_does_that_of_a_slow_case() {
    for_each_case(is_slow, assert_behaves_and_bundles_to_itself);
}

#[test]
#[ignore = "slow: it bundles every case twice more"]
fn so_does_a_minified_bundle_far_from_its_libraries() {
    for_each_case(
        |_| true,
        |case| {
            let elsewhere = Sandbox::new();
            elsewhere.write("main.rs", case.bundle("--minify"));
            case.assert_prints_expected(&elsewhere.bundle("main.rs --no-check --minify").ok());
        },
    );
}

#[test]
#[ignore = "slow: it builds every case with Cargo"]
fn cargo_run_prints_what_each_case_expects() {
    for_each_case(
        |_| true,
        |case| {
            let flags = case
                .value("flags", "")
                .split(' ')
                .filter(|it| it.contains("features"));
            let printed = run(
                case.project
                    .command("cargo")
                    .args(["run", "-q"])
                    .args(flags),
                b"",
            )
            .ok();
            assert_eq!(printed, case.project.read("expected"));
        },
    );
}
