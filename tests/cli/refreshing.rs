//! A project whose copy of the snippets is older than the built-in one, and `bundle new --refresh`.

use snipbundle_tests::{run, workspace, Sandbox};
use std::fs;

const OLD: &str = "r/snippets-0.1.0/src/binmul.rs";

/// A project whose copy has two files of release 0.1.0.
fn old_project() -> (Sandbox, String) {
    let sandbox = Sandbox::new();
    sandbox.bundle("new r a").ok();
    let manifest = sandbox
        .read("r/snippets/Cargo.toml")
        .replace(env!("CARGO_PKG_VERSION"), "0.1.0");
    fs::remove_dir_all(sandbox.path("r/snippets")).unwrap();
    sandbox.write("r/snippets/Cargo.toml", manifest);
    let [root, binmul] = ["lib", "binmul"].map(|name| {
        fs::read_to_string(workspace().join(format!("tests/stored/{name}-0.1.0.rs"))).unwrap()
    });
    sandbox.write("r/snippets/src/lib.rs", root);
    sandbox.write("r/snippets/src/binmul.rs", &binmul);
    (sandbox, binmul)
}

#[test]
fn an_older_copy_is_noted_until_it_is_refreshed() {
    let (sandbox, binmul) = old_project();
    sandbox.write(
        "r/snippets/src/binmul.rs",
        format!("\u{FEFF}{}", binmul.replace('\n', "\r\n")),
    );
    sandbox.write("r/src/bin/a.rs", "fn main() {}");
    let bundling = || {
        let run = sandbox.bundle("r/src/bin/a.rs --no-check");
        assert_eq!(run.code, Some(0), "{}", run.stderr);
        run.stderr
    };
    assert!(bundling().contains("`bundle new r --refresh`"));
    sandbox.bundle("new r --refresh").ok();
    assert_eq!(bundling(), "");
    assert!(sandbox.path(OLD).exists() && !sandbox.path("r/src/main.rs").exists());
    assert!(sandbox
        .bundle("new r --refresh")
        .stderr
        .contains("up to date"));
    assert!(sandbox
        .bundle("new typo --refresh")
        .failed(1)
        .contains("no copy"));
}

#[test]
fn an_edit_that_cannot_be_carried_over_needs_force_and_is_kept() {
    let (sandbox, binmul) = old_project();
    let edited = format!("//! Mine.\n{binmul}");
    sandbox.write("r/snippets/src/binmul.rs", &edited);
    sandbox.write(
        "r/snippets/src/fenwick.rs",
        "// A name that the snippets have since taken.",
    );
    let error = sandbox.bundle("new r --refresh").failed(1);
    assert!(
        error.contains("`src/fenwick.rs`, `src/binmul.rs`"),
        "{error}"
    );
    assert_eq!(sandbox.read("r/snippets/src/binmul.rs"), edited);
    assert!(sandbox
        .bundle("new r --refresh --force")
        .stderr
        .contains("are only in"));
    assert_eq!(sandbox.read(OLD), edited);
}

#[test]
#[ignore = "slow: Cargo checks all the snippets"]
fn additions_are_carried_over_if_they_compile() {
    let (sandbox, binmul) = old_project();
    let root =
        sandbox
            .read("r/snippets/src/lib.rs")
            .replacen("pub mod ", "pub mod mine;\npub mod ", 1);
    sandbox.write("r/snippets/src/lib.rs", root);
    sandbox.write(
        "r/snippets/src/binmul.rs",
        binmul + "pub fn two() -> u8 { 2 }\n",
    );
    sandbox.write("r/snippets/src/mine.rs", "pub use crate::gone;");
    assert!(sandbox
        .bundle("new r --refresh")
        .failed(1)
        .contains("do not compile"));
    assert!(sandbox.read("r/snippets/Cargo.toml").contains("0.1.0") && !sandbox.path(OLD).exists());

    sandbox.write("r/snippets/src/mine.rs", "pub fn one() -> u8 { 1 }");
    let solution = "fn main() { print!(\"{}\", snippets::mine::one() + snippets::binmul::two()) }";
    sandbox.write("r/src/bin/a.rs", solution);
    sandbox.bundle("new r --refresh").ok();
    let mut cargo = sandbox.command("cargo");
    run(
        cargo.args(["check", "--offline", "--manifest-path=r/Cargo.toml"]),
        b"",
    )
    .ok();
    assert_eq!(sandbox.bundle("r/src/bin/a.rs --run").ok(), "3");
}
