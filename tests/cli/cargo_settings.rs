//! Cargo's `config.toml`, and packages that are hard to name to Cargo.

use snipbundle_tests::{compile_and_run, Sandbox};

#[test]
fn variables_under_env_have_the_values_that_cargo_gives_them() {
    let project = Sandbox::with(
        r#"== .cargo/config.toml
[env]
OUTER = "outer"
NEAR = "far"
SHELLS = "config"
FORCED = { value = "config", force = true }
DATA = { value = "data", relative = true }
== data/word
file
== task/.cargo/config.toml
[env]
NEAR = "near"
== task/Cargo.toml
[package]
name = "task"
== task/src/main.rs
fn main() {
    print!("{} {:?} {} ", env!("OUTER"), option_env!("NEAR"), env!("SHELLS"));
    print!("{} {}", env!("FORCED"), include_str!(concat!(env!("DATA"), "/word")));
}"#,
    );
    let shell = [("SHELLS", "shell".as_ref()), ("FORCED", "shell".as_ref())];
    let run = project.bundle_with_env("task/src/main.rs", &shell);
    insta::assert_snapshot!(run.stderr);
    assert_eq!(
        compile_and_run(&run.ok(), &[], ""),
        "outer Some(\"near\") shell config file\n"
    );
}

#[test]
fn everything_is_built_for_this_machine_whatever_build_target_says() {
    let project = Sandbox::project(
        "2021",
        r#"== .cargo/config.toml
[build]
target = "riscv32i-unknown-none-elf"
== src/main.rs
fn main() { print!("{} {}", theirs::ONE, scripted::TARGET.contains("riscv32i")); }
== libs/theirs/src/lib.rs
pub const ONE: u8 = 1;
== libs/scripted/build.rs
fn main() { println!("cargo:rustc-env=FOR={}", std::env::var("TARGET").unwrap()); }
== libs/scripted/src/lib.rs
pub const TARGET: &str = env!("FOR");"#,
    );
    assert_eq!(
        project.bundle("src/main.rs --exclude theirs --run").ok(),
        "1 false"
    );
}

#[test]
fn a_dependency_may_have_the_packages_own_name() {
    for workspace in [
        "",
        "[workspace]\nmembers = ['tool']\ndefault-members = ['tool']\nexclude = ['old']",
    ] {
        let project = Sandbox::with(&format!(
            "== Cargo.toml\n[package]\nname = 'algo'\nversion = '0.2.0'\nedition = '2021'\n\
             [dependencies]\nold = {{ package = 'algo', path = 'old', features = ['on'] }}\n{workspace}\n\
             == src/main.rs\nfn main() {{ old::f(); }}\n\
             == tool/Cargo.toml\n[package]\nname = 'tool'\n== tool/src/lib.rs\n\
             == old/Cargo.toml\n[package]\nname = 'algo'\nversion = '0.1.0'\n[features]\non = []\n\
             == old/src/lib.rs\n#[cfg(feature = \"on\")] pub fn f() {{}}"
        ));
        assert!(project
            .bundle("src/main.rs --no-check")
            .ok()
            .contains("fn f()"));
    }
}
