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
#[ignore = "slow: Cargo builds the snippets"]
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

/// A folder whose Cargo settings offer the crate `dep` in `releases`: each a version and the Rust
/// that it needs.
fn vendor(sandbox: &Sandbox, folder: &str, releases: &[(&str, &str)]) {
    for (version, rust) in releases {
        let write = |file: &str, text: &str| {
            sandbox.write(&format!("{folder}/vendor/dep-{version}/{file}"), text)
        };
        let package = "[package]\nname = \"dep\"\nedition = \"2021\"";
        write(
            "Cargo.toml",
            &format!("{package}\nversion = {version:?}\nrust-version = {rust:?}"),
        );
        write(
            "src/lib.rs",
            &format!("pub const VERSION: &str = {version:?};"),
        );
        write(".cargo-checksum.json", r#"{"files": {}}"#);
    }
    sandbox.write(
        &format!("{folder}/.cargo/config.toml"),
        "[source.crates-io]\nreplace-with = \"own\"\n[source.own]\ndirectory = \"vendor\"",
    );
    sandbox.write(
        &format!("{folder}/a.rs"),
        "fn main() { print!(\"{}\", dep::VERSION); }",
    );
}

/// The release of `dep` that is in the bundle, and what `bundle` says.
#[track_caller]
fn release_for(sandbox: &Sandbox, arguments: &str) -> (String, String) {
    let run = sandbox.bundle(&format!("{arguments} --no-check"));
    let said = run.stderr.clone();
    let bundle = run.ok();
    let (_, rest) = bundle.split_once("VERSION: &str = \"").expect(&bundle);
    (rest.split('"').next().unwrap().to_owned(), said)
}

const RELEASES: [(&str, &str); 2] = [("1.0.0", "1.70"), ("1.1.0", "1.84")];
const OLD_JUDGE: &str = "[judges.old]\nrust = \"1.75\"\ncrates = {}\n";

#[test]
fn the_release_suits_the_judges_rust_or_else_there_is_a_warning() {
    let sandbox = Sandbox::new();
    vendor(&sandbox, ".", &RELEASES);
    sandbox.write("bundle.toml", OLD_JUDGE);
    assert_eq!(release_for(&sandbox, "a.rs --dep dep").0, "1.1.0");
    let (release, said) = release_for(&sandbox, "a.rs --dep dep --judge old");
    assert!(
        release == "1.0.0" && !said.contains("needs Rust"),
        "{release} {said}"
    );

    let (release, said) = release_for(&sandbox, "a.rs --dep dep@1.1 --judge old");
    assert_eq!(release, "1.1.0");
    assert!(
        said.contains("`dep` 1.1.0 needs Rust 1.84, and old has 1.75"),
        "{said}"
    );
    let export = sandbox.bundle("export zed binmul --dep dep@1.1 --judge old");
    assert!(export.stderr.contains("needs Rust 1.84"), "{export:?}");
}

#[test]
fn a_new_project_and_a_renamed_crate_get_such_a_release_too() {
    let sandbox = Sandbox::new();
    vendor(&sandbox, ".", &RELEASES);
    let renamed = "[dependencies]\nmine = { package = \"dep\" }";
    sandbox.write("bundle.toml", format!("{OLD_JUDGE}{renamed}"));
    sandbox.write("a.rs", sandbox.read("a.rs").replace("dep::", "mine::"));
    assert_eq!(release_for(&sandbox, "a.rs --judge old").0, "1.0.0");

    sandbox.bundle("new round --judge old").ok();
    let lock = sandbox.read("round/Cargo.lock");
    assert!(
        lock.contains("name = \"dep\"\nversion = \"1.0.0\""),
        "{lock}"
    );
    assert!(
        lock.contains("contest-round") && !lock.contains("scratch"),
        "{lock}"
    );
}

#[test]
fn each_folders_cargo_settings_have_their_own_lock_file() {
    let sandbox = Sandbox::new();
    vendor(&sandbox, "new", &RELEASES);
    vendor(&sandbox, "old", &RELEASES[..1]);
    for _ in 0..2 {
        assert_eq!(release_for(&sandbox, "new/a.rs --dep dep").0, "1.1.0");
        assert_eq!(release_for(&sandbox, "old/a.rs --dep dep").0, "1.0.0");
    }
    // The same settings hold in a folder below, so Cargo has nothing to resolve.
    sandbox.write("old/next/a.rs", sandbox.read("old/a.rs"));
    assert_eq!(release_for(&sandbox, "old/next/a.rs --dep dep").1, "");
}

#[test]
#[cfg(target_os = "linux")]
fn a_damaged_lock_file_is_made_again() {
    let sandbox = Sandbox::new();
    vendor(&sandbox, ".", &RELEASES);
    release_for(&sandbox, "a.rs --dep dep");
    let locks = snipbundle_tests::files_in(&sandbox.home().join(".cache/snipbundle"), "lock");
    let [lock] = &locks[..] else {
        panic!("{locks:?}")
    };
    let intact = std::fs::read_to_string(lock).unwrap();
    for damaged in ["\0[[pack".to_owned(), intact.replace("1.1.0", "1.7.0")] {
        std::fs::write(lock, damaged).unwrap();
        assert_eq!(release_for(&sandbox, "a.rs --dep dep").0, "1.1.0");
        assert_eq!(std::fs::read_to_string(lock).unwrap(), intact);
    }
}

#[test]
fn the_advice_for_a_crate_that_is_not_at_hand_names_dep() {
    let sandbox = Sandbox::new();
    vendor(&sandbox, ".", &RELEASES);
    sandbox.bundle("a.rs --dep dep --no-check -o b.rs").ok();
    let (_, said) = release_for(&sandbox, "b.rs");
    assert!(
        said.contains("not at hand") && said.contains("--dep"),
        "{said}"
    );
}
