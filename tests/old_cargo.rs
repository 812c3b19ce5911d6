//! A project and a loose file, with the Cargo and rustc of CSES. Package ids had another form then.
#![cfg(target_os = "linux")]

use snipbundle_tests::{run, toolchain, Sandbox};

const PROJECT: &str = r#"== Cargo.toml
[package]
name = "task"
version = "0.2.0"
edition = "2021"
[dependencies]
old = { package = "task", path = "old", features = ["on"] }
macros = { path = "macros" }
tables = { path = "tables" }
== .cargo/config.toml
[env]
MODULUS = "7"
== build.rs
fn main() { println!("cargo:rustc-env=OWN=own"); }
== src/main.rs
fn main() {
    print!("{} {} {} {} {}", old::ON, macros::word!(), tables::WORD, env!("OWN"), env!("MODULUS"));
}
== old/Cargo.toml
[package]
name = "task"
version = "0.1.0"
[features]
on = []
== old/src/lib.rs
pub const ON: bool = cfg!(feature = "on");
== macros/Cargo.toml
[package]
name = "macros"
version = "0.1.0"
edition = "2021"
[lib]
proc-macro = true
== macros/src/lib.rs
#[proc_macro]
pub fn word(_: proc_macro::TokenStream) -> proc_macro::TokenStream {
    format!("{:?}", env!("WORD")).parse().unwrap()
}
== tables/Cargo.toml
[package]
name = "tables"
version = "0.1.0"
== tables/build.rs
fn main() { println!("cargo:rustc-env=MADE=made"); }
== tables/src/lib.rs
pub const WORD: &str = env!("MADE");"#;

#[test]
#[ignore = "needs Rust 1.75"]
fn a_project_is_bundled_checked_and_pruned_with_cargo_1_75() {
    let (project, folder) = (Sandbox::with(PROJECT), toolchain(&["1.75"]));
    let [cargo, rustc] = ["cargo", "rustc"].map(|name| folder.join(name));
    assert!(run(project.command(&cargo).arg("-V"), b"")
        .ok()
        .starts_with("cargo 1.75."));
    for (word, flags) in [
        ("one", ""),
        ("two", "--prune --judge cses"),
        ("two", "--exclude tables"),
    ] {
        let variables = [
            ("CARGO", cargo.as_os_str()),
            ("RUSTC", rustc.as_os_str()),
            ("WORD", word.as_ref()),
        ];
        let printed = project.bundle_with_env(&format!("src/main.rs --run {flags}"), &variables);
        assert_eq!(printed.ok(), format!("true {word} made own 7"), "{flags}");
    }
}

#[test]
#[ignore = "needs Rust 1.75 and the registry"]
fn a_bundle_with_indexmap_for_cses_runs_on_rust_1_75() {
    let sandbox = Sandbox::with(
        "== a.rs\nfn main() {
            let map = indexmap::IndexMap::from([(3, 'c'), (1, 'a')]);
            print!(\"{:?}\", map);
        }",
    );
    let made = sandbox.bundle("a.rs --dep indexmap --judge cses -o main.rs");
    assert!(!made.stderr.contains("needs Rust"), "{}", made.stderr);
    made.ok();
    let mut rustc = sandbox.command(toolchain(&["1.75"]).join("rustc"));
    run(rustc.args(["--edition=2021", "main.rs"]), b"").ok();
    let printed = run(&mut sandbox.command(sandbox.path("main")), b"").ok();
    assert_eq!(printed, "{3: 'c', 1: 'a'}");
}
