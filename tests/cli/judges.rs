//! `--judge` and `bundle judges`.

use snipbundle_tests::Sandbox;

#[test]
fn the_profiles_are_listed_with_their_dates() {
    insta::assert_snapshot!(Sandbox::new().bundle("judges").ok());
}

#[test]
fn a_judges_crates_are_left_to_it() {
    let sandbox = Sandbox::with("== a.rs\nuse ac_library::Dsu;\nuse proconio::{fastout, input};\n#[fastout]\nfn main() { input!(n: usize); Dsu::new(n); }");
    assert_eq!(
        sandbox.bundle("a.rs --judge AtCoder").ok(),
        sandbox.read("a.rs")
    );
    assert!(sandbox
        .bundle("a.rs --judge codeforces")
        .failed(1)
        .contains("`ac_library` is no known crate"));
    let excluded = sandbox.bundle("a.rs --judge codeforces --exclude ac-library-rs,proconio");
    assert!(excluded
        .stderr
        .contains("codeforces is not known to have them"));
}

#[test]
fn the_users_own_crate_is_inlined_even_if_the_judge_has_one_of_its_name() {
    let project = Sandbox::project("2024", "== src/main.rs\nfn main() { counter::tick(); }\n== libs/counter/src/lib.rs\npub fn tick() {}");
    assert!(project
        .bundle("src/main.rs --judge atcoder")
        .ok()
        .contains("pub fn tick"));
}

#[test]
fn a_judge_without_main_gets_none() {
    let sandbox = Sandbox::with(
        "== a.rs\nimpl Solution { pub fn f() -> u64 { snippets::binpow::binpow(2, 3, 5) } }",
    );
    assert!(!sandbox
        .bundle("binpow --judge leetcode")
        .ok()
        .contains("fn main"));
    assert!(sandbox
        .bundle("a.rs --judge leetcode --check")
        .ok()
        .contains("fn binpow"));
}

#[test]
fn a_bundle_over_the_limit_is_an_error_that_says_what_would_help() {
    let sandbox = Sandbox::with(
        "== mine/wide.rs\npub fn f() { if true { if true { if true { let _ = [1, 2, 3]; } } } }",
    );
    let with_limit = |limit: usize, flags: &str| {
        sandbox.write(
            "bundle.toml",
            format!("judge = 'tiny'\nlib = 'mine'\n[judges.tiny]\nlimit = {limit}"),
        );
        sandbox.bundle(&format!("wide {flags}"))
    };
    let size = with_limit(1000, "").ok().len();
    with_limit(size, "").ok();
    insta::assert_snapshot!(with_limit(size - 1, "").failed(1));
    with_limit(size - 1, "--minify").ok();
    assert!(with_limit(100, "").failed(1).contains("does not fit"));
}

#[test]
fn pruning_and_lean_snippets_are_named_before_minifying() {
    let sandbox = Sandbox::with(
        "== a.rs\nfn main() { print!(\"{}\", snippets::modint::ModInt::<7>::new(3).pow(9)); }",
    );
    let size = sandbox.bundle("a.rs").ok().len();
    sandbox.write(
        "bundle.toml",
        format!("judge = 'tiny'\n[judges.tiny]\nlimit = {}", size - 1),
    );
    let error = sandbox.bundle("a.rs --tuned").failed(1);
    let places =
        ["`--prune` (", "`--lean` (", "`--minify` ("].map(|flag| error.find(flag).expect(&error));
    assert!(places.is_sorted(), "{error}");
}

#[test]
fn a_limit_in_characters_counts_characters() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "a.rs",
        format!("fn main() {{}} // {}\n", "答".repeat(30_000)),
    );
    sandbox.bundle("a.rs --judge dmoj").ok();
    sandbox.bundle("a.rs --judge codeforces").failed(1);
}

#[test]
fn dmoj_counts_a_line_end_twice() {
    let sandbox = Sandbox::new();
    sandbox.write("a.rs", format!("fn main() {{}}\n{}", "//\n".repeat(17_000)));
    sandbox.bundle("a.rs --judge codeforces").ok();
    assert!(sandbox
        .bundle("a.rs --judge dmoj")
        .failed(1)
        .contains("68014 characters"));
}

#[test]
fn a_solution_that_is_too_long_by_itself_is_told_so() {
    let sandbox = Sandbox::with("== bundle.toml\njudge = 'tiny'\n[judges.tiny]\nlimit = 50");
    sandbox.write("a.rs", format!("fn main() {{}} // {}\n", "x".repeat(50)));
    insta::assert_snapshot!(sandbox.bundle("a.rs").failed(1));
}

#[test]
fn all_the_crates_of_other_versions_share_a_line() {
    let project = Sandbox::project(
        "2021",
        "== bundle.toml\njudge = 'club'\n[judges.club]\ncrates = { a = '2', b = '0.3', c = '0.1' }\n\
         == src/main.rs\nfn main() { (a::f(), b::f(), c::f(), d::f(), e::f()); }\n\
         == libs/a/src/lib.rs\n== libs/b/src/lib.rs\n== libs/c/src/lib.rs",
    );
    insta::assert_snapshot!(
        project
            .bundle("src/main.rs --exclude a,b,c,d,e --no-check")
            .stderr
    );
}

#[test]
#[ignore = "slow: it bundles a convolution many times, and prunes it"]
fn a_bundle_that_fits_only_lean_is_lean_for_as_long_as_it_must_be() {
    let sandbox = Sandbox::with(
        "== a.rs\nuse snippets::prelude::*;\n\
         fn main() { convolution(&[ModInt998244353::new(1)], &[]); }\n== bundle.toml\ncheck = false",
    );
    let [lean, tuned] = ["--lean", "--tuned"].map(|it| sandbox.bundle(&format!("a.rs {it}")).ok());
    let limit = (lean.len() + tuned.len()) / 2;
    let settings = format!("check = false\n[judges.club]\nlimit = {limit}");
    sandbox.write("bundle.toml", &settings);
    for _ in 0..2 {
        let said = sandbox.bundle("a.rs --judge club -o a.rs").stderr;
        let slower = said.lines().find(|it| it.contains("much slower on"));
        assert!(
            slower.is_some_and(|it| it.contains("`convolution`")),
            "{said}"
        );
        assert_eq!(sandbox.read("a.rs"), lean.replace(" build=lean", ""));
    }
    assert_eq!(sandbox.bundle("a.rs").ok(), tuned);
    sandbox.bundle("a.rs --judge club --tuned").failed(1);
    sandbox.write("bundle.toml", format!("tuned = true\n{settings}"));
    sandbox.bundle("a.rs --judge club").failed(1);
}

#[test]
#[cfg(target_os = "linux")]
fn its_crates_are_built_under_the_settings_of_the_solutions_folder_and_again_if_damaged() {
    let round = |name: &str| {
        format!(
            "== {name}/vendor/only/Cargo.toml\n[package]\nname = 'only'\nversion = '1.0.0'\n\
             == {name}/vendor/only/src/lib.rs\npub const ROUND: &str = \"{name}\";\n\
             == {name}/vendor/only/.cargo-checksum.json\n{{\"files\": {{}}}}\n\
             == {name}/.cargo/config.toml\n\
             source.crates-io.replace-with = 'own'\nsource.own.directory = 'vendor'\n\
             == {name}/a.rs\nfn main() {{ print!(\"{{}}\", only::ROUND); }}\n"
        )
    };
    let settings = "== bundle.toml\njudge = 'club'\njudges.club.crates.only = '1'";
    let sandbox = Sandbox::with(&(round("one") + &round("two") + settings));
    let run = |name: &str| sandbox.bundle(&format!("{name}/a.rs --run")).ok();
    assert_eq!([run("one"), run("two")], ["one", "two"]);
    let cache = sandbox.home().join(".cache/snipbundle/crates");
    let files = ["rlib", "lock"].map(|it| snipbundle_tests::files_in(&cache, it));
    for file in files.concat() {
        std::fs::write(file, "damaged").unwrap();
    }
    assert_eq!(run("one"), "one");
}
