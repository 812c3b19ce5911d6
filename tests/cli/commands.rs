//! Help, `list`, `show`, `new` and `completions`.

use snipbundle_tests::{
    bundle_path, compile_and_run, files_in, run, snippet_names, workspace, Sandbox,
};
use std::collections::BTreeMap;

#[test]
fn help() {
    let sandbox = Sandbox::new();
    insta::assert_snapshot!(sandbox.bundle("--help").ok());
    assert_eq!(sandbox.bundle("").ok(), sandbox.bundle("-h").ok());
    assert_eq!(
        sandbox.bundle("--version").ok(),
        format!("bundle {}\n", env!("CARGO_PKG_VERSION"))
    );
}

#[test]
fn the_list_is_grouped_by_library_and_subject() {
    let sandbox = Sandbox::with("== mine/own.rs\npub fn f() {}");
    let listed = sandbox.bundle("list --lib mine").ok();
    let headings = Vec::from_iter(listed.lines().filter_map(|it| it.strip_prefix("# ")));
    let first = "Start with: binpow, binmul, modint, matpow, euler";
    assert_eq!(headings[..5], [first, "mine", "io", "modular", "numbers"]);
    assert!(listed.lines().any(|line| line.starts_with("own")));
}

#[test]
fn list() {
    let sandbox = Sandbox::new();
    insta::assert_snapshot!(sandbox.bundle("list").ok());
    assert!(sandbox
        .bundle("list TETRATION")
        .ok()
        .starts_with("# numbers\neuler "));
    let rows: serde_json::Value =
        serde_json::from_str(&sandbox.bundle("list qpow --json").ok()).unwrap();
    assert_eq!(
        (&rows[0]["name"], &rows[0]["dependencies"]),
        (&"binpow".into(), &["binmul"].into())
    );
    assert_eq!(rows[0]["subject"], "modular");
}

#[test]
fn show_gives_the_source_with_its_docs() {
    assert_eq!(
        Sandbox::new().bundle("show mulmod").ok(),
        include_str!("../../snippets/src/modular/binmul.rs")
    );
}

/// The files that `show` prints, put in place of the real ones, must still make a clean crate.
#[test]
#[ignore = "slow: it shows each tuned snippet twice"]
fn show_gives_one_form_with_no_cfg() {
    let (sandbox, source) = (Sandbox::new(), workspace().join("snippets/src"));
    let mut paths = BTreeMap::new();
    for file in files_in(&source, "rs") {
        let path = file.strip_prefix(&source).unwrap().to_str().unwrap();
        sandbox.write(path, std::fs::read_to_string(&file).unwrap());
        let name = file.file_stem().unwrap().to_str().unwrap();
        paths.insert(name.to_owned(), path.to_owned());
    }
    let mut names = snippet_names();
    names.retain(|name| sandbox.read(&paths[name]).contains("\"tuned\""));
    assert!(names.contains(&"prime".to_owned()));
    for form in ["lean", "tuned"] {
        for name in &names {
            let shown = sandbox.bundle(&format!("show {name} --{form}")).ok();
            assert!(
                shown.starts_with("//! ") && !shown.contains("\"tuned\""),
                "{shown}"
            );
            sandbox.write(&paths[name], shown);
        }
        let flags =
            format!("lib.rs --crate-type=lib --emit=metadata -Dwarnings --cfg=feature=\"{form}\"");
        run(sandbox.command("rustc").args(flags.split(' ')), b"").ok();
    }
    assert!(sandbox.bundle("show prime").ok().contains("fn rho_divisor"));
}

#[test]
#[ignore = "slow: Cargo builds the snippets"]
fn a_new_project_builds_offline_and_bundles() {
    let sandbox = Sandbox::new();
    sandbox.bundle("new . a b --judge atcoder").ok();
    sandbox.write("src/bin/a.rs", crate::SOLUTION);
    let built = run(
        sandbox
            .command("cargo")
            .args(["build", "--offline", "--quiet"]),
        b"",
    );
    assert_eq!((built.code, &*built.stderr), (Some(0), ""));
    let bundle = sandbox.bundle("--bin a").ok();
    assert_eq!(compile_and_run(&bundle, &["--edition=2024"], ""), "24\n");
    assert!(sandbox
        .bundle("matpow --bin b --check")
        .ok()
        .contains("struct Matrix"));

    assert!(sandbox.bundle("new . a c").stderr.contains("kept"));
    assert_eq!(sandbox.read("src/bin/a.rs"), crate::SOLUTION);
    assert_eq!(sandbox.read("src/bin/c.rs"), sandbox.read("src/bin/b.rs"));
}

#[test]
fn a_new_task_imports_the_prelude_if_its_project_has_one() {
    let sandbox = Sandbox::new();
    sandbox.bundle("new . a").ok();
    assert!(sandbox.read("src/bin/a.rs").contains("prelude::*"));
    std::fs::remove_file(sandbox.path("snippets/src/prelude.rs")).unwrap();
    sandbox.bundle("new . b").ok();
    assert!(sandbox.read("src/bin/b.rs").contains("modint::*"));
}

#[test]
#[ignore = "slow: it exports all snippets"]
fn the_prelude_is_an_import_that_costs_only_what_is_used() {
    let sandbox = Sandbox::new();
    let solution = "use snippets::prelude::*;\nfn main() { print!(\"{}\", gcd(12, 18)); }";
    sandbox.write("a.rs", solution);
    let bundle = sandbox.bundle("a.rs --lean").ok();
    assert_eq!(compile_and_run(&bundle, &[], ""), "6");
    assert_eq!(bundle.matches("fn ").count(), 2, "{bundle}");
    assert!(sandbox.bundle("prelude").failed(1).contains("prelude::*"));
    assert!(!sandbox.bundle("export vscode").ok().contains("prelude"));
}

#[test]
fn new_refuses_bad_tasks_and_other_projects() {
    let sandbox = Sandbox::with("== Cargo.toml\n[package]\nname = \"other\"");
    sandbox.bundle("new round ../a").failed(2);
    sandbox.bundle("new . a").failed(1);
    assert!(!sandbox.path("round").exists() && !sandbox.path("src").exists());
}

#[test]
fn every_shell_is_told_the_snippets() {
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        assert!(
            Sandbox::new()
                .bundle(&format!("completions {shell}"))
                .ok()
                .contains("dynmodint"),
            "{shell}"
        );
    }
}

#[test]
#[ignore = "needs bash"]
fn bash_completes_snippets_and_judges() {
    let script = r#"source <("$0" completions bash)
        try() { COMP_WORDS=(bundle "$@"); COMP_CWORD=$#; _bundle bundle "${@: -1}" "${COMP_WORDS[-2]}"; echo "${COMPREPLY[*]}"; }
        try binp; try binpow dyn; try show eu; try --judge kat"#;
    let sandbox = Sandbox::new();
    let completed = run(
        sandbox
            .command("bash")
            .args(["-c", script])
            .arg(bundle_path()),
        b"",
    )
    .ok();
    assert_eq!(completed, "binpow\ndynmodint\neuler eulertrail\nkattis\n");
}

#[test]
fn a_generator_takes_its_seed_from_its_first_argument() {
    let sandbox = Sandbox::new();
    let generator = "use snippets::random::*;
        fn main() { print!(\"{}\", Random::from_args().next_u64()); }";
    let bundle = sandbox.bundle_with_input("-", generator.as_bytes()).ok();
    sandbox.write("main.rs", bundle);
    run(sandbox.command("rustc").arg("main.rs"), b"").ok();
    let first = |args: &[&str]| run(sandbox.command(sandbox.path("main")).args(args), b"").ok();
    let seeded = snippets::random::Random::new(7).next_u64();
    assert_eq!(first(&["7"]), seeded.to_string());
    assert_eq!(first(&["ab"]), first(&["ab"]));
    assert_ne!(first(&["ab"]), first(&["ba"]));
    assert_ne!(first(&[]), first(&[]));
}
