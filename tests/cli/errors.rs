//! Each error names its cause, its place and the way out.

use snipbundle_tests::Sandbox;

/// Snapshots what `bundle` says when it fails with `code` in a sandbox of `files`.
macro_rules! failures {
    ($($name:ident: $code:literal, $arguments:literal, $files:expr;)*) => {$(
        #[test]
        fn $name() {
            insta::assert_snapshot!(Sandbox::with($files).bundle($arguments).failed($code));
        }
    )*};
}

const TWO_BINARIES: &str =
    "== Cargo.toml\n[package]\nname = \"tables\"\n== src/bin/a.rs\n== src/bin/b.rs\n";

failures! {
    unknown_snippet: 1, "binpow modnit", "";
    unknown_snippet_in_code: 1, "a.rs", "== a.rs\nuse snippets::modpow::*;\nfn main() {}";
    unknown_item: 1, "a.rs", "== a.rs\nfn main() {\n    snippets::prime::isprime(2);\n}";
    private_item: 1, "a.rs --lib mine", "== a.rs\nuse mine::m::hidden;\nfn main() {}\n== mine/m.rs\npub fn f() {}\nfn hidden() {}";
    unknown_crate: 1, "a.rs", "== a.rs\nuse std::collections::*;\nuse proconio::input;\nfn main() {}";
    unknown_crate_in_an_attribute: 1, "a.rs", "== a.rs\n#[rustfmt::skip]\n#[proconio::fastout]\nfn main() {}";
    unknown_crate_in_a_derive: 1, "a.rs", "== a.rs\n#[derive(std::fmt::Debug, serde::Serialize)]\nstruct A;\nfn main() {}";
    unknown_crate_in_a_macro: 1, "a.rs", "== a.rs\nfn main() { println!(\"{}\", modint::ModInt::<7>::new(1)); }";
    unknown_crate_in_a_snippet: 1, "dice --lib mine", "== mine/dice.rs\npub fn roll() -> u8 {\n    rand::random()\n}";
    unknown_crate_behind_an_import: 1, "a.rs --lib mine", "== a.rs\nfn main() { mine::dice::roll(); }\n== mine/dice.rs\nuse rand::random;\npub fn roll() -> u8 { random() }";
    syntax_error: 1, "a.rs", "== a.rs\nfn main() {\n    let größe = 1\n    let b = 2;\n}";
    syntax_error_at_the_end: 1, "a.rs", "== a.rs\nfn main() {}\nfn more()";
    unclosed_brace: 1, "a.rs", "== a.rs\nfn main() {\n    if true {\n}";
    full_width_space: 1, "a.rs", "== a.rs\nfn main() {\n\u{3000}let a = 1;\n}";
    syntax_error_in_a_library: 1, "a.rs --lib mine", "== a.rs\nfn main() { mine::m::f() }\n== mine/m.rs\n/// Docs.\npub fn f() {\n    let a = ;\n}";
    syntax_error_in_a_module: 1, "a.rs", "== a.rs\nmod b;\nfn main() {}\n== b.rs\n\nstruct B { x u8 }";
    missing_module: 1, "a.rs", "== a.rs\nmod b;\nfn main() {}";
    unset_variable: 1, "a.rs", "== a.rs\nfn main() { env!(\"HOME\"); }";
    no_main: 1, "a.rs", "== a.rs\nfn solve() {}";
    unknown_binary: 1, "--bin c", TWO_BINARIES;
    no_end_marker: 1, "a.rs", "== a.rs\nfn main() {}\n// snipbundle:begin format=1 sum=0";
    newer_format: 1, "a.rs", "== a.rs\nfn main() {}\n// snipbundle:begin format=2\n// snipbundle:end";
    no_clipboard: 1, "binpow --copy", "";
    two_solutions: 2, "a.rs b.rs", "";
    nothing_to_bundle: 2, "--minify", "";
    unknown_flag: 2, "binpow --minfy", "";
    unknown_judge: 2, "binpow --judge codeforce", "";
    unknown_edition: 2, "binpow --edition 2020", "";
    watch_without_a_target: 2, "a.rs --watch", "";
    unknown_config_key: 1, "binpow", "== bundle.toml\njudge = \"cses\"\nkeep_docs = true";
    unknown_judge_key: 1, "binpow", "== bundle.toml\n[judges.mine]\nlimt = 100";
    wrong_config_value: 1, "binpow", "== bundle.toml\nminify = \"yes\"";
}

#[test]
fn a_missing_file_is_named() {
    let sandbox = Sandbox::with("== b.rs\nfn main() {\n    include_str!(\"input.txt\");\n}");
    assert!(sandbox
        .bundle("a.rs")
        .failed(1)
        .contains("cannot read `a.rs`"));
    let error = sandbox.bundle("b.rs").failed(1);
    assert!(
        error.contains("cannot read `input.txt`") && error.contains("b.rs:2:5"),
        "{error}"
    );
}

#[test]
fn what_the_judge_may_never_compile_is_no_error() {
    let solution =
        "#[cfg(local)]\nmod debug;\n#[cfg(local)]\nuse tracing::info;\nuse std::sync::*;\n\
                    fn main() { atomic::fence(atomic::Ordering::SeqCst); u64::pow(1, 2); }\n";
    assert_eq!(
        Sandbox::new()
            .bundle_with_input("-", solution.as_bytes())
            .ok(),
        solution
    );
}

#[test]
fn excluding_the_crate_is_the_way_out() {
    let sandbox = Sandbox::with("== a.rs\nuse fast::fastout;\n#[fastout]\nfn main() {}");
    assert_eq!(
        sandbox.bundle("a.rs --exclude fast").ok(),
        sandbox.read("a.rs")
    );
}
