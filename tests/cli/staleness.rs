//! The caches of procedural macros never give an answer that Cargo would not.

use snipbundle_tests::Sandbox;

const MANIFEST: &str = "[package]\nname = 'macros'\nedition = '2021'\n[lib]\nproc-macro = true";

/// A project whose macro `value!()` expands to the text that `body` evaluates to.
pub fn project(body: &str, more: &str) -> Sandbox {
    let project = Sandbox::project(
        "2021",
        &format!(
            "== src/main.rs\nfn main() {{ let _ = macros::value!(); }}\n\
             == libs/macros/Cargo.toml\n{MANIFEST}\n{more}"
        ),
    );
    write_macro(&project, body);
    project
}

fn write_macro(project: &Sandbox, body: &str) {
    let source = format!(
        "use proc_macro::TokenStream;
        fn path(name: &str) -> String {{ std::env::var(\"CARGO_MANIFEST_DIR\").unwrap() + name }}
        fn read(name: &str) -> String {{ std::fs::read_to_string(path(name)).unwrap() }}
        #[proc_macro] pub fn value(_: TokenStream) -> TokenStream {{ {{ {body} }}.parse().unwrap() }}"
    );
    project.write("libs/macros/src/lib.rs", source);
}

#[track_caller]
fn assert_expands_to(project: &Sandbox, variable: &str, expected: &str) {
    let run = project.bundle_with_env("src/main.rs --no-check", &[("NUMBER", variable.as_ref())]);
    let bundle = run.ok();
    assert!(bundle.contains(expected), "{bundle}");
}

/// Reads `table.txt`, and tells Cargo so.
pub const TRACKED_FILE: &str = r#"format!("{{ const _: &str = include_str!({:?}); {}u64 }}", path("/table.txt"), read("/table.txt").trim())"#;

#[test]
fn a_file_or_variable_that_the_output_names_is_followed() {
    let project = project(TRACKED_FILE, "");
    for number in ["111", "222"] {
        project.write("table.txt", number);
        assert_expands_to(&project, "", &format!("{number}u64"));
    }
    let body =
        r#"format!("{{ let _ = option_env!(\"NUMBER\"); {} }}", std::env::var("NUMBER").unwrap())"#;
    write_macro(&project, body);
    for number in ["333", "444"] {
        assert_expands_to(&project, number, number);
    }
}

#[test]
fn a_macro_runs_again_when_its_caller_would_be_compiled_again() {
    let project = project(r#"read("/table.txt")"#, "== table.txt\n111");
    assert_expands_to(&project, "", "111");
    project.write("table.txt", "222");
    // Cargo, too, has no reason to run it again.
    assert_expands_to(&project, "", "111");
    project.write("src/main.rs", project.read("src/main.rs") + "// saved\n");
    assert_expands_to(&project, "", "222");

    project.write(
        "build.rs",
        r#"fn main() { println!("cargo:rerun-if-changed=table.txt"); }"#,
    );
    for number in ["333", "4444"] {
        project.write("table.txt", number);
        assert_expands_to(&project, "", number);
    }
}

#[test]
fn the_macro_crate_is_built_again_when_cargo_would() {
    let project = project(
        r#"format!("[{}, {}, {}]", include_str!("../../../above.txt"), env!("NUMBER"), helper::TEXT)"#,
        "[dependencies]\nhelper = { path = '../../helper' }\n== above.txt\n111\n== far.txt\n555\n\
         == helper/Cargo.toml\n[package]\nname = 'helper'\n\
         == helper/src/lib.rs\npub const TEXT: &str = include_str!(\"../../far.txt\");",
    );
    assert_expands_to(&project, "333", "111");
    assert_expands_to(&project, "444", "444");
    for (file, number) in [("above.txt", "222"), ("far.txt", "666")] {
        project.write(file, number);
        assert_expands_to(&project, "444", number);
    }
}

#[test]
fn a_broken_macro_crate_is_built_once() {
    let project = project("undefined", "");
    project.write(
        "src/main.rs",
        "fn main() { macros::value!(1); macros::value!(2); }",
    );
    let error = project.bundle("src/main.rs").failed(1);
    assert_eq!(error.matches("building the macros").count(), 1, "{error}");
}

#[test]
#[cfg(target_os = "linux")]
fn the_builds_that_were_used_longest_ago_are_removed() {
    use snipbundle_tests::files_in;
    use std::env::consts::DLL_EXTENSION;

    let project = project("\"111\"", "");
    let cache = project.home().join(".cache/snipbundle");
    let libraries = || files_in(&cache.join("build"), DLL_EXTENSION);
    assert_expands_to(&project, "", "111");
    let first = libraries();
    assert!(!first.is_empty());
    for other in 0..20 {
        std::fs::create_dir(cache.join(format!("macros/other{other}"))).unwrap();
    }
    write_macro(&project, "\"222\"");
    assert_expands_to(&project, "", "222");
    assert!(libraries().iter().all(|library| !first.contains(library)));
    assert!(cache.join("macros").read_dir().unwrap().count() < 20);
}
