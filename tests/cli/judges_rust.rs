//! `--check` against the judge's version of Rust.

use snipbundle_tests::{snippet_names, Run, Sandbox};

const ISQRT: &str =
    "== a.rs\n#![allow(clippy::all)]\nfn main() {\n    println!(\"{}\", 17u64.isqrt());\n}";

/// Runs `bundle` as if rustup had no other toolchain.
fn with_own_rust(sandbox: &Sandbox, arguments: &str) -> Run {
    sandbox.bundle_with_env(arguments, &[("RUSTC", "rustc".as_ref())])
}

#[test]
#[ignore = "needs Clippy"]
fn an_item_that_is_too_new_is_an_error_that_can_be_overridden() {
    let sandbox = Sandbox::with(ISQRT);
    insta::assert_snapshot!(with_own_rust(&sandbox, "a.rs --judge cses --check").failed(1));
    // The program is cached after the first of these; its fault is not forgotten.
    for _ in 0..2 {
        assert!(with_own_rust(&sandbox, "a.rs --judge cses --run")
            .failed(1)
            .contains("needs Rust 1.84"));
    }
    sandbox.write("bundle.toml", "[judges.cses]\nrust = '1.84'");
    assert_eq!(
        with_own_rust(&sandbox, "a.rs --judge cses --run").ok(),
        "4\n"
    );
}

#[test]
#[ignore = "needs Clippy"]
fn library_code_is_checked_too_and_the_snippets_pass() {
    let sandbox = Sandbox::with(
        "== a.rs\nfn main() { mine::m::f(); }\n== mine/m.rs\n\npub fn f() -> bool { [1].is_sorted() }",
    );
    let error = with_own_rust(&sandbox, "a.rs --lib mine --judge cses --check").failed(1);
    assert!(error.contains("mine/m.rs:2:"), "{error}");
    sandbox.write("bundle.toml", "[judges.old]\nrust = '1.63'");
    let checked = with_own_rust(
        &sandbox,
        &format!("{} --judge old --check", snippet_names().join(" ")),
    );
    assert!(
        checked.stderr.contains("nothing newer than Rust 1.63"),
        "{}",
        checked.stderr
    );
}

#[test]
#[ignore = "needs Clippy"]
fn a_newer_method_is_accepted_where_a_trait_stands_in_for_it() {
    let sandbox = Sandbox::with(
        "== mine/m.rs\npub trait Root { fn isqrt(self) -> Self; }\n\
         impl Root for u64 { fn isqrt(self) -> u64 { (self as f64).sqrt() as u64 } }",
    );
    for (call, code) in [
        ("9u64.isqrt()", 0),
        ("u64::isqrt(9)", 0),
        ("9u32.isqrt()", 1),
    ] {
        sandbox.write(
            "a.rs",
            format!("use mine::m::*;\nfn main() {{ let _ = {call}; }}"),
        );
        let run = with_own_rust(&sandbox, "a.rs --lib mine --judge cses --check");
        assert_eq!(run.code, Some(code), "{call}: {}", run.stderr);
    }
}

/// Statements, each with the first Rust that has it.
const SYNTAX: [(&str, u32); 17] = [
    ("let Some(_) = Some(1) else { return };", 65),
    ("'a: { break 'a }", 65),
    ("trait G { type A<T>; }", 65),
    ("trait R { fn f() -> impl Copy; }", 75),
    ("let _ = c\"a\";", 77),
    ("let _ = vec![const { 1 }; 2];", 79),
    ("fn b(_: impl Iterator<Item: Copy>) {}", 79),
    ("let _ = matches!(1, 0..5);", 80),
    ("println!(\"{}\", size_of::<u8>());", 80),
    ("#[expect(unused)] let x = 1;", 81),
    ("let _ = &raw const x;", 82),
    ("fn u() -> impl Copy + use<> {}", 82),
    ("unsafe extern \"C\" {}", 82),
    ("#[unsafe(no_mangle)] fn n() {}", 82),
    ("let _ = async || 1;", 85),
    ("let _: [u8; 1] = [0; _];", 89),
    ("match 1 { x if let 2 = x => {} _ => {} }", 95),
];

#[test]
fn syntax_that_is_too_new_is_an_error() {
    let sandbox = Sandbox::new();
    let lines = SYNTAX.map(|(line, _)| line).join("\n");
    sandbox.write("a.rs", format!("fn main() {{\n{lines}\n}}"));
    for version in [63, 80] {
        sandbox.write("bundle.toml", format!("[judges.old]\nrust = '1.{version}'"));
        let errors = with_own_rust(&sandbox, "a.rs --judge old --check").failed(1);
        for (number, (line, since)) in (2..).zip(SYNTAX) {
            let is_about_it = |error: &str| {
                error.contains(&format!("needs Rust 1.{since}\n"))
                    && error.contains(&format!("a.rs:{number}:"))
            };
            assert_eq!(
                errors.split("error: ").any(is_about_it),
                since > version,
                "{line}\n{errors}"
            );
        }
    }
    sandbox.write("a.rs", "fn main() { if let Some(x) = Some(1) && x > 0 {} }");
    sandbox.write("bundle.toml", "[judges.old]\nrust = '1.87'");
    let error = with_own_rust(&sandbox, "a.rs --judge old --check").failed(1);
    assert!(error.contains("`let` chain needs Rust 1.88"), "{error}");
}

#[test]
fn older_spellings_pass() {
    let sandbox = Sandbox::with(
        "== a.rs\nuse std::mem::size_of;\nthread_local!(static A: u8 = const { 1 });\n\
         fn main() { let align_of = size_of::<u8>(); match align_of { 0..=4 | 9.. => {} _ => {} } }\n\
         == glob.rs\nuse std::mem::{self, *};\nfn main() { size_of_val(&1); }",
    );
    sandbox.bundle("a.rs --judge cses --check").ok();
    sandbox.bundle("glob.rs --judge cses --check").ok();
}

#[test]
fn an_edition_that_the_judge_cannot_have_is_not_used() {
    let chain = "fn main() { if let Some(x) = Some(1) && x > 0 {} }";
    let project = Sandbox::project("2024", "== src/main.rs\nfn main() {}");
    let checked = project.bundle("src/main.rs --judge eolymp --check");
    assert!(
        checked.stderr.contains("compiles in edition 2021"),
        "{}",
        checked.stderr
    );
    let asked = "src/main.rs --judge eolymp --edition 2024";
    assert!(project
        .bundle(asked)
        .stderr
        .contains("warning: edition 2024 needs Rust 1.85"));
    insta::assert_snapshot!(project.bundle(&format!("{asked} --check")).failed(1));

    let error = Sandbox::new()
        .bundle_with_input("- --judge eolymp --check", chain.as_bytes())
        .failed(1);
    for part in [
        "needs Rust 1.85",
        "eolymp has Rust 1.78 (reported, 2026-03)",
        "[judges.eolymp]",
    ] {
        assert!(error.contains(part), "{error}");
    }
}

#[cfg(unix)]
#[test]
fn without_clippy_it_says_what_is_not_checked() {
    let sandbox = Sandbox::with(ISQRT);
    sandbox.write_script("bin/clippy-driver", "echo 'not installed' >&2; exit 1");
    sandbox.write_script("bin/rustup", "echo \"$@\" >> asked; echo 'nightly'");
    let path = format!(
        "{}:{}",
        sandbox.path("bin").display(),
        std::env::var("PATH").unwrap()
    );
    let checked = sandbox.bundle_with_env("a.rs --judge cses --check", &[("PATH", path.as_ref())]);
    insta::assert_snapshot!(checked.stderr);
    assert_eq!(checked.ok(), sandbox.read("a.rs"));
    assert_eq!(sandbox.read("asked"), "toolchain list\n");
}

#[cfg(target_os = "linux")]
#[test]
#[ignore = "needs rustup and Rust 1.63"]
fn the_judges_toolchain_is_used_if_rustup_has_it() {
    use snipbundle_tests::run;
    use std::{fs, os::unix::fs::symlink};

    let sandbox = Sandbox::with(ISQRT);
    sandbox.write("bundle.toml", "judge = 'old'\n[judges.old]\nrust = '1.63'");
    sandbox.write("b.rs", crate::SOLUTION);
    let old = std::env::var_os("OLD_RUSTC").expect("OLD_RUSTC names a rustc 1.63");
    let own = run(sandbox.command("rustc").args(["--print", "sysroot"]), b"").ok();
    for folder in ["bin", "lib"] {
        fs::create_dir_all(sandbox.path("rustup/toolchains/debian").join(folder)).unwrap();
    }
    symlink(old, sandbox.path("rustup/toolchains/debian/bin/rustc")).unwrap();
    symlink(own.trim(), sandbox.path("rustup/toolchains/own")).unwrap();
    let home = sandbox.path("rustup");
    let rustup = [
        ("RUSTUP_HOME", home.as_ref()),
        ("RUSTUP_TOOLCHAIN", "own".as_ref()),
    ];

    let checked = sandbox.bundle_with_env("b.rs --check", &rustup);
    assert_eq!(
        checked.stderr,
        "the bundle compiles in edition 2021 with Rust 1.63\n"
    );
    assert_eq!(sandbox.bundle_with_env("b.rs --run", &rustup).ok(), "24\n");
    let error = sandbox.bundle_with_env("a.rs --check", &rustup).failed(1);
    for part in [
        "no method named `isqrt`",
        "a.rs:3:",
        "old has Rust 1.63 (bundle.toml)",
    ] {
        assert!(error.contains(part), "{error}");
    }
}
