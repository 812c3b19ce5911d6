//! A bundle as input.

use crate::{solved, SOLUTION};
use snipbundle_tests::{compile_and_run, run, workspace, Sandbox};

fn with_main(text: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("main.rs", text);
    sandbox
}

fn starter(names: &str, body: &str) -> String {
    solved(&Sandbox::new().bundle(names).ok(), body)
}

#[test]
fn the_solution_comes_first_byte_for_byte_and_bundling_twice_changes_nothing() {
    let bundle = with_main(SOLUTION).bundle("main.rs").ok();
    assert!(bundle.starts_with(SOLUTION));
    assert_eq!(with_main(&bundle).bundle("main.rs").ok(), bundle);
    assert_eq!(
        Sandbox::new()
            .bundle_with_input("-", SOLUTION.as_bytes())
            .ok(),
        bundle
    );
}

#[test]
fn an_untouched_starter_stays_whole() {
    for names in ["binpow modint", "binpow --no-main"] {
        let starter = Sandbox::new().bundle(names).ok();
        assert_eq!(with_main(&starter).bundle("main.rs").ok(), starter);
    }
}

#[test]
fn a_solved_starter_is_trimmed_and_grows_back() {
    let whole = starter("binpow modint", r#"print!("{}", binpow(2, 10, 1000));"#);
    let trimmed = with_main(&whole).bundle("main.rs").ok();
    assert!(whole.contains("ModInt") && !trimmed.contains("ModInt"));
    assert_eq!(compile_and_run(&trimmed, &["-Dwarnings"], ""), "24");
    let edited = trimmed.replacen("binpow(2, 10, 1000)", "ModInt998244353::new(-1)", 1);
    assert_eq!(
        compile_and_run(&with_main(&edited).bundle("main.rs").ok(), &[], ""),
        "998244352"
    );
}

#[test]
fn a_snippet_is_added_in_place_and_the_others_stay() {
    let body = r#"print!("{}", binpow(2, 3, 5));"#;
    let sandbox = with_main(&starter("binpow", body));
    assert_eq!(sandbox.bundle("matpow main.rs -o main.rs").ok(), "");
    assert_eq!(sandbox.read("main.rs"), starter("binpow matpow", body));
}

#[test]
fn code_below_the_region_is_kept() {
    let text = starter("binpow", r#"print!("{}", below());"#)
        + "// mine\nfn below() -> u64 { binpow(2, 2, 5) }\n";
    let bundle = with_main(&text).bundle("main.rs").ok();
    assert!(bundle.contains("// mine\nfn below()"));
    assert_eq!(compile_and_run(&bundle, &[], ""), "4");
}

#[test]
fn text_after_the_end_marker_is_kept() {
    let text = starter("binpow", "").replace("snipbundle:end", "snipbundle:end my remark");
    let bundle = with_main(&text).bundle("main.rs").ok();
    assert!(bundle.contains("\n// my remark\n"), "{bundle}");
    assert_eq!(with_main(&bundle).bundle("main.rs").ok(), bundle);
}

#[test]
fn bundling_in_place_keeps_the_links_to_other_files() {
    let solution =
        "mod util;\nfn main() { print!(\"{} {}\", util::a(), include_str!(\"word\")); }\n";
    let sandbox = with_main(solution);
    sandbox.write("util.rs", "pub fn a() -> u8 { 1 }");
    sandbox.write("word", "old");
    assert!(sandbox
        .bundle("binpow main.rs -o main.rs")
        .stderr
        .contains("submit the output of `bundle main.rs`"));
    assert!(sandbox.read("main.rs").starts_with(solution));
    sandbox.write("util.rs", "pub fn a() -> u8 { 2 }");
    sandbox.write("word", "new");
    assert_eq!(
        compile_and_run(&sandbox.bundle("main.rs").ok(), &[], ""),
        "2 new"
    );
}

#[test]
fn an_edit_in_the_region_needs_force() {
    let bundle = with_main(SOLUTION).bundle("main.rs").ok();
    for edited in [
        bundle.replace("must be positive", "must be  positive"),
        bundle.replace("pub mod binpow {", "pub mod binpow { // mine"),
    ] {
        assert_ne!(edited, bundle);
        let sandbox = with_main(&edited);
        sandbox.write("other.rs", SOLUTION);
        for arguments in ["main.rs", "main.rs -o main.rs", "other.rs -o main.rs"] {
            assert!(sandbox.bundle(arguments).failed(1).contains("--force"));
        }
        assert_eq!(sandbox.read("main.rs"), edited);
        assert_eq!(sandbox.bundle("main.rs --force").ok(), bundle);
    }
}

#[test]
fn line_ends_and_indentation_are_no_edit() {
    let bundle = with_main(SOLUTION).bundle("main.rs").ok();
    let (solution, region) = bundle.split_at(SOLUTION.len());
    let changed = solution.to_owned()
        + &region
            .replace("    ", "\t")
            .replace('\n', " \r\n")
            .replacen(" \r\n", "\n", 1);
    assert_eq!(with_main(&changed).bundle("main.rs").ok(), bundle);
}

#[test]
#[ignore = "needs rustfmt"]
fn rustfmt_is_no_edit() {
    for flags in ["", "--minify"] {
        let sandbox = with_main(&starter(
            &format!("binpow modint {flags}"),
            "let  _ = binpow(1,1,1);",
        ));
        run(sandbox.command("rustfmt").arg("main.rs"), b"").ok();
        assert!(sandbox
            .bundle("main.rs")
            .ok()
            .contains("let _ = binpow(1, 1, 1);"));
    }
}

#[test]
fn a_marker_in_a_string_is_text() {
    let solution = "fn main() { print!(\"\n// snipbundle:begin format=1\n\"); }\n";
    assert_eq!(with_main(solution).bundle("main.rs").ok(), solution);
}

#[test]
fn minifying_keeps_the_tokens_the_solution_and_the_credits() {
    let sandbox = with_main(SOLUTION);
    let (plain, packed) = (
        sandbox.bundle("matpow main.rs").ok(),
        sandbox.bundle("matpow main.rs --minify").ok(),
    );
    let squeezed = |text: &str| text.split_whitespace().collect::<String>();
    assert_eq!(squeezed(&packed), squeezed(&plain));
    assert!(packed.starts_with(SOLUTION) && packed.contains("\n// snipbundle-snippets "));
    assert!(packed.len() < plain.len() * 7 / 8 && packed.lines().all(|line| line.len() < 600));
    assert_eq!(with_main(&packed).bundle("matpow main.rs").ok(), plain);
}

#[test]
fn a_library_that_is_out_of_reach_is_kept_as_it_was() {
    let sandbox = Sandbox::with(
        "== mine/cube.rs\npub fn cube(x: u64) -> u64 { snippets::binpow::binpow(x, 3, 100) }",
    );
    sandbox.write(
        "main.rs",
        solved(
            &sandbox.bundle("cube --lib mine").ok(),
            r#"print!("{} {}", cube(5), phi(9));"#,
        ),
    );
    let extended = sandbox.bundle("euler main.rs");
    assert!(extended.stderr.contains("`mine` is not at hand"));
    assert_eq!(compile_and_run(&extended.ok(), &[], ""), "25 6");
}

/// The files in `tests/stored` were written by a released version, and must never be changed.
#[test]
fn what_users_stored_still_opens() {
    let sandbox = Sandbox::new();
    for name in ["format-1.rs", "bundle.toml"] {
        sandbox.write(
            name,
            std::fs::read(workspace().join("tests/stored").join(name)).unwrap(),
        );
    }
    assert_eq!(
        compile_and_run(&sandbox.bundle("format-1.rs").ok(), &["--edition=2021"], ""),
        "6 2 42\n"
    );
}

/// The checksum counts `1e-9` as three words.
#[test]
fn a_stored_bundle_with_signed_exponents_is_not_taken_for_edited() {
    let sandbox = Sandbox::new();
    let stored = workspace().join("tests/stored/format-1-exponents.rs");
    sandbox.write("a.rs", std::fs::read(stored).unwrap());
    assert_eq!(sandbox.bundle("a.rs").ok(), sandbox.read("a.rs"));
}
