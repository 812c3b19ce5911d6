//! `--dep`, and `[dependencies]` in `bundle.toml`.

use snipbundle_tests::{compile_and_run, run, Sandbox};

const SHAPES: &str = r#"== shapes/Cargo.toml
[package]
name = "plane-shapes"
version = "0.3.0"
edition = "2021"
[features]
round = []
== shapes/src/lib.rs
/// Squares.
pub mod square { pub fn area(side: u32) -> u32 { side * side } }
#[cfg(feature = "round")]
pub fn circle() -> u32 { 3 }
== bundle.toml
[dependencies]
geometry = { package = "plane-shapes", path = "shapes" }"#;

const DSU: &str = "fn main() { print!(\"{}\", ac_library::Dsu::new(3).groups().len()); }";

#[test]
fn a_loose_file_gets_the_crates_of_bundle_toml_with_their_features_and_snippets() {
    let sandbox = Sandbox::with(SHAPES);
    let main = "fn main() { print!(\"{}\", geometry::square::area(geometry::circle())); }";
    sandbox.write("round/a.rs", main);
    let error = sandbox.bundle("round/a.rs").failed(1);
    assert!(error.contains("its feature `round` is off"), "{error}");

    let bundle = sandbox.bundle("round/a.rs --features geometry/round").ok();
    assert_eq!(compile_and_run(&bundle, &[], ""), "9");
    assert!(sandbox.bundle("square").ok().contains("pub fn area"));

    sandbox.bundle("new contest a").ok();
    sandbox.write(
        "contest/src/bin/a.rs",
        main.replace("geometry::circle()", "4"),
    );
    let cargo = "run --quiet --frozen --manifest-path contest/Cargo.toml";
    assert_eq!(
        run(sandbox.command("cargo").args(cargo.split(' ')), b"").ok(),
        "16"
    );
    let bundled = sandbox.bundle("contest/src/bin/a.rs");
    assert_eq!((bundled.code, &*bundled.stderr), (Some(0), ""));
}

#[test]
fn a_malformed_dependency_is_refused_before_cargo_sees_it() {
    let sandbox = Sandbox::new();
    for (argument, cause) in [("a\"b", "cannot name a crate"), ("a@one", "such as `0.2`")] {
        let error = sandbox.bundle(&format!("list --dep {argument}")).failed(2);
        assert!(error.contains(cause), "{error}");
    }
    for (entry, cause) in [
        ("\"a = 1\\nb\" = \"1\"", "cannot name a crate"),
        ("a = { feature = [] }", "did you mean `features`?"),
        ("a = \"one\"", "is not valid"),
    ] {
        sandbox.write("bundle.toml", format!("[dependencies]\n{entry}\n"));
        let error = sandbox.bundle("list").failed(1);
        assert!(
            error.contains(cause) && error.contains("bundle.toml:2"),
            "{error}"
        );
    }
}

#[test]
#[ignore = "needs the registry"]
fn a_registry_crate_is_resolved_once_and_then_needs_no_network() {
    let sandbox = Sandbox::with(&format!("== a.rs\n{DSU}"));
    let first = sandbox.bundle("a.rs --dep ac_library@0.2");
    assert!(first.stderr.contains("asking Cargo for `ac-library-rs`"));
    assert_eq!(compile_and_run(&first.stdout, &["--edition=2021"], ""), "3");

    let offline = [("CARGO_NET_OFFLINE", "true".as_ref())];
    let again = sandbox.bundle_with_env("a.rs --dep ac-library-rs@0.2", &offline);
    assert_eq!((again.stdout, &*again.stderr), (first.stdout, ""));

    let error = sandbox.bundle("a.rs --dep ac-library-rs@99").failed(1);
    assert!(
        error.contains("Cargo cannot get `ac-library-rs`"),
        "{error}"
    );
    assert!(!error.contains("scratch"), "{error}");
}

#[test]
#[ignore = "needs the registry"]
fn a_judge_keeps_its_crate_unless_snippets_are_named() {
    let sandbox = Sandbox::with(&format!("== a.rs\n{DSU}"));
    sandbox.write(
        "bundle.toml",
        "judge = \"atcoder\"\n[dependencies]\nac-library-rs = {}",
    );
    assert_eq!(sandbox.bundle("a.rs").ok(), sandbox.read("a.rs"));

    let starter = sandbox.bundle("dsu").ok();
    sandbox.write(
        "b.rs",
        crate::solved(&starter, "print!(\"{}\", Dsu::new(2).size(0));"),
    );
    let submission = sandbox.bundle("b.rs").ok();
    assert_eq!(compile_and_run(&submission, &["--edition=2024"], ""), "1");
}
