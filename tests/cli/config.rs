//! `bundle.toml`.

use crate::files::variants;
use snipbundle_tests::{compile_and_run, Sandbox};

#[test]
fn it_is_found_above_the_solution_and_its_paths_are_relative_to_it() {
    let sandbox = Sandbox::with("== contest/round/a.rs\nfn main() { print!(\"{}\", mine::m::V); }\n== contest/mine/m.rs\npub const V: u8 = 4;");
    for bytes in variants("# größe\nlib = [\"mine\"]\nminify = true\n") {
        sandbox.write("contest/bundle.toml", bytes);
        assert!(sandbox
            .bundle("contest/round/a.rs")
            .ok()
            .contains("const V:u8=4;"));
    }
    assert!(sandbox
        .bundle("contest/round/a.rs --no-minify")
        .ok()
        .contains("const V: u8 = 4;"));
    sandbox.bundle("contest/round/a.rs --no-config").failed(1);
}

#[cfg(target_os = "linux")]
#[test]
fn the_nearest_file_wins_over_the_users_and_flags_over_both() {
    let sandbox = Sandbox::new();
    let folder = sandbox.home().join(".config/snipbundle");
    std::fs::create_dir_all(&folder).unwrap();
    std::fs::write(
        folder.join("bundle.toml"),
        "judge = 'leetcode'\nkeep-docs = true",
    )
    .unwrap();
    let has_main = |flags: &str| {
        sandbox
            .bundle(&format!("binmul {flags}"))
            .ok()
            .contains("fn main")
    };
    assert!(!has_main(""));
    sandbox.write("bundle.toml", "judge = 'cses'");
    assert!(has_main("") && !has_main("--judge leetcode"));
    assert!(sandbox.bundle("binmul").ok().contains("///"));
}

#[test]
fn it_changes_one_fact_of_a_judge_and_keeps_the_rest() {
    let listed = Sandbox::with("== bundle.toml\n[judges.cses]\nlimit = 5\nedition = 2024")
        .bundle("judges")
        .ok();
    assert!(listed.contains("cses\n  rust      1.75  (own, 2026-11)\n  editions  2024  (bundle.toml)\n  limit     5 bytes  (bundle.toml)"), "{listed}");
}

#[test]
fn a_template_starts_each_solution_and_may_use_snippets() {
    let template =
        "// $NAME {x}\nfn main() { print!(\"{}\", snippets::euler::phi(9) + binpow(2, 3, 9)); }\n";
    let sandbox = Sandbox::with("== bundle.toml\ntemplate = 'start.rs'");
    sandbox.write("start.rs", template);
    for _ in 0..2 {
        sandbox.bundle("binpow -o main.rs").ok();
    }
    assert!(sandbox.read("main.rs").starts_with(template));
    assert_eq!(compile_and_run(&sandbox.read("main.rs"), &[], ""), "14");
    assert!(sandbox
        .bundle("binpow -o start.rs")
        .failed(1)
        .contains("--force"));
}

#[test]
fn a_new_project_with_a_judge_inherits_the_file_above() {
    let sandbox = Sandbox::with("== bundle.toml\nminify = true\n[judges.club]\nlimit = 50000");
    sandbox.bundle("new round a --judge club").ok();
    let lines = || {
        sandbox
            .bundle("binmul round/src/bin/a.rs --no-check")
            .ok()
            .lines()
            .count()
    };
    let packed = lines();
    sandbox.write("round/bundle.toml", "judge = 'cses'");
    assert!(packed < lines());
}
