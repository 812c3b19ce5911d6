//! The type check that a bundle gets when no flag says otherwise.

use crate::SOLUTION;
use snipbundle_tests::{Run, Sandbox};

const FILES: &str = "== algo/lib.rs
pub fn broken() -> u8 { \"one\" }
pub fn two() -> u8 { 2 }
#[macro_export] macro_rules! double { ($x:expr) => { $x * 2u8 } }
== broken.rs
fn main() { algo::broken(); }
== fine.rs
fn main() { algo::two(); }
== bundle.toml
lib = 'algo'";

fn without_rustc(sandbox: &Sandbox, arguments: &str) -> Run {
    sandbox.bundle_with_env(arguments, &[("RUSTC", "no-such-rustc".as_ref())])
}

#[test]
fn an_error_in_library_code_stops_the_bundle_unless_the_check_is_off() {
    let sandbox = Sandbox::with(FILES);
    insta::assert_snapshot!(sandbox.bundle("broken.rs -o out.rs").failed(1));
    assert!(!sandbox.path("out.rs").exists());
    let whole = sandbox.bundle("fine.rs --no-shake --minify").failed(1);
    assert!(
        whole.contains("algo/lib.rs:1:") && !whole.contains("--no-shake"),
        "{whole}"
    );

    let unchecked = without_rustc(&sandbox, "broken.rs --no-check");
    assert_eq!(unchecked.stderr, "");
    // Away from its library, the code that a bundle carries is checked too.
    sandbox.write("carried.rs", unchecked.ok());
    sandbox.bundle("carried.rs --no-config").failed(1);

    sandbox.write("bundle.toml", "lib = 'algo'\ncheck = false");
    let unchecked = without_rustc(&sandbox, "broken.rs");
    assert_eq!((unchecked.code, &*unchecked.stderr), (Some(0), ""));
}

#[test]
fn a_half_written_solution_is_bundled_with_a_warning() {
    let sandbox = Sandbox::with(FILES);
    sandbox.write(
        "a.rs",
        "fn main() {\n    let _: bool = algo::two();\n    algo::double!(\"x\");\n}",
    );
    let run = sandbox.bundle("a.rs");
    insta::assert_snapshot!(run.stderr);
    assert!(run.ok().contains("fn two"));
}

#[test]
fn without_a_compiler_it_says_so_and_an_empty_starter_needs_none() {
    let sandbox = Sandbox::with(FILES);
    let run = without_rustc(&sandbox, "fine.rs");
    let said = &run.stderr;
    assert!(
        said.starts_with("note: nothing was checked: cannot run"),
        "{said}"
    );
    assert_eq!((run.code, said.lines().count()), (Some(0), 1));

    for arguments in ["binpow -o a.rs", "modint a.rs -o a.rs", "a.rs"] {
        let run = without_rustc(&sandbox, arguments);
        assert_eq!((run.code, &*run.stderr), (Some(0), ""));
    }
}

#[test]
fn a_solution_with_only_snippets_or_no_library_is_checked_too() {
    let sandbox = Sandbox::new();
    for solution in [SOLUTION, "fn main() {}"] {
        sandbox.write("a.rs", format!("const N: u8 = true;\n{solution}"));
        let run = sandbox.bundle("a.rs");
        assert!(run.stderr.contains("a.rs:1: mismatched"), "{}", run.stderr);
        assert!(run.ok().starts_with("const N"));
    }
}

#[test]
#[cfg(unix)]
fn a_text_that_has_passed_is_not_checked_again() {
    let sandbox = Sandbox::with(FILES);
    sandbox.write_script("counting", "echo \"$*\" >> runs; exec rustc \"$@\"");
    let runs_after = |arguments: &str| {
        sandbox
            .bundle_with_env(arguments, &[("RUSTC", "./counting".as_ref())])
            .ok();
        sandbox.read("runs").replace("-vV\n", "")
    };
    let first = runs_after("fine.rs");
    assert_eq!(first.matches("--emit").count(), 1);
    assert!(first.contains("--emit=metadata"), "{first}");
    assert_eq!(runs_after("fine.rs"), first);
    assert!(runs_after("fine.rs --edition 2018").contains("--edition 2018"));

    // Another compiler at the same path.
    let script = "echo \"$*\" >> runs; rustc \"$@\" && if [ $1 = -vV ]; then echo other; fi";
    sandbox.write_script("counting", script);
    assert_eq!(runs_after("fine.rs").lines().count(), 3);
    for (flag, count) in [("--check", 4), ("--run", 5)] {
        let arguments = format!("fine.rs --edition 2024 {flag}");
        assert_eq!(runs_after(&arguments).lines().count(), count);
    }

    sandbox.write("algo/lib.rs", "pub fn two() -> u8 { 2.0 }");
    sandbox
        .bundle_with_env("fine.rs", &[("RUSTC", "./counting".as_ref())])
        .failed(1);
}

#[test]
fn the_judges_crates_are_used_once_a_full_check_has_built_them() {
    let project = Sandbox::project(
        "2021",
        "== src/main.rs\nfn main() { theirs::f(mine::g()); }\n\
         == libs/theirs/src/lib.rs\npub fn f(_: u8) {}\n== libs/mine/src/lib.rs\npub fn g() -> u8 { 1 }",
    );
    let said = || project.bundle("src/main.rs --exclude theirs").stderr;
    insta::assert_snapshot!(said());
    project.bundle("src/main.rs --exclude theirs --check").ok();
    assert_eq!(said(), "");
    project.write("libs/theirs/src/lib.rs", "pub fn f(_: bool) {}");
    assert!(said().contains("src/main.rs:1: mismatched types"));
}

#[test]
fn a_pass_answers_the_warnings_that_code_may_not_compile() {
    let project = Sandbox::project("2021", "== src/main.rs\nfn main() { print!(\"1\"); }");
    assert!(project
        .bundle("src/main.rs --edition 2018 --no-check")
        .stderr
        .contains("written for edition 2021"));
    let run = project.bundle("src/main.rs --edition 2018");
    assert_eq!((run.code, &*run.stderr), (Some(0), ""));
}

#[test]
fn a_passed_check_keeps_a_warning_about_meaning() {
    let sandbox = Sandbox::project(
        "2021",
        "== src/main.rs\nfn main() { old::count(&old::Pair { both: [1, 2] }); }\n\
         == libs/old/Cargo.toml\n[package]\nname = \"old\"\nversion = \"0.1.0\"\nedition = \"2018\"\n\
         == libs/old/src/lib.rs\npub struct Pair { pub both: [u8; 2] }\n\
         pub fn count(pair: &Pair) -> usize { pair.both.into_iter().count() }",
    );
    let warning = sandbox.bundle("src/main.rs").stderr;
    assert!(
        warning.contains("`into_iter`") && warning.contains("behave differently"),
        "{warning}"
    );
}
