//! The snippets on the oldest compiler that judges have, named by `$OLD_RUSTC`.

use snipbundle_tests::{run, snippet_names, workspace, Sandbox};
use std::path::Path;

const FORMS: [&str; 2] = ["--tuned", "--lean"];

fn compile(sandbox: &Sandbox, flags: &[&str]) {
    compile_file(sandbox, Path::new("main.rs"), flags);
}

fn compile_file(sandbox: &Sandbox, file: &Path, flags: &[&str]) {
    let rustc = std::env::var_os("OLD_RUSTC").expect("OLD_RUSTC names a rustc 1.63");
    assert!(run(sandbox.command(&rustc).arg("-V"), b"")
        .ok()
        .starts_with("rustc 1.63."));
    let compiled = run(
        sandbox
            .command(&rustc)
            .args(flags)
            .arg("-Dwarnings")
            .arg(file),
        b"",
    );
    assert_eq!(
        (compiled.code, &*compiled.stderr),
        (Some(0), ""),
        "{flags:?}"
    );
}

/// A bundle silences its library's warnings, so only the crate itself can show them.
#[test]
#[ignore = "needs Rust 1.63"]
fn the_crate_compiles_without_a_warning_in_every_edition() {
    let (sandbox, root) = (Sandbox::new(), workspace().join("snippets/src/lib.rs"));
    for features in [&["--cfg", "feature=\"tuned\""][..], &[]] {
        for edition in ["2015", "2018", "2021"] {
            let flags = ["--crate-type=lib", "--emit=metadata", "--edition", edition];
            compile_file(&sandbox, &root, &[&flags, features].concat());
        }
    }
}

/// Each edition, and each target, at least once.
const SETTINGS: [[&str; 2]; 3] = [
    ["--edition=2015", "--target=x86_64-unknown-linux-gnu"],
    ["--edition=2018", "--target=i686-unknown-linux-gnu"],
    ["--edition=2021", "--target=x86_64-pc-windows-gnu"],
];

fn compile_starter(sandbox: &Sandbox, starter: &str) {
    sandbox.write("main.rs", starter);
    for [edition, target] in SETTINGS {
        compile(sandbox, &["--emit=metadata", edition, target]);
    }
}

fn each_snippet_and_all_together_compile(form: &str) {
    let (sandbox, names) = (Sandbox::new(), snippet_names());
    for selection in names.iter().chain([&names.join(" ")]) {
        println!("{selection}");
        let starter = sandbox.bundle(&format!("{selection} {form}")).ok();
        // With no kernel, it is the lean code again.
        if form == "--lean" || starter.contains("mod tuned") {
            compile_starter(&sandbox, &starter);
        }
    }
}

#[test]
#[ignore = "needs Rust 1.63 with its i686 and Windows libraries"]
fn lean_starters_compile_without_a_warning() {
    each_snippet_and_all_together_compile("--lean");
}

#[test]
#[ignore = "needs Rust 1.63 with its i686 and Windows libraries"]
fn tuned_starters_compile_without_a_warning() {
    each_snippet_and_all_together_compile("--tuned");
}

#[test]
#[ignore = "needs Rust 1.63 with its i686 library"]
fn a_32_bit_debug_build_computes_with_64_bit_moduli() {
    let sandbox = Sandbox::with(
        r#"== a.rs
fn main() {
    let p = u64::MAX - 58;
    println!("{} {:?} {}", binpow(2, p - 1, p), factorize(u64::MAX), ModInt::<{ u32::MAX }>::new(-1) * 2);
}"#,
    );
    for form in FORMS {
        let bundle = sandbox.bundle(&format!("binpow modint prime a.rs {form}"));
        sandbox.write("main.rs", bundle.ok());
        compile(&sandbox, &["--target", "i686-unknown-linux-gnu"]);
        let factors = "[(3, 1), (5, 1), (17, 1), (257, 1), (641, 1), (65537, 1), (6700417, 1)]";
        assert_eq!(
            run(&mut sandbox.command(sandbox.path("main")), b"").ok(),
            format!("1 {factors} 4294967293\n")
        );
    }
}
